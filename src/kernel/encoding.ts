/** The form of Unicode that a file's first bytes show, by a byte-order mark or by the zeros around a plain letter. */
export function markedEncoding(bytes: Buffer): string | undefined {
  const marks = bytes.subarray(0, 4).toString('hex');
  if (marks.startsWith('efbbbf')) return 'utf-8';
  if (/^(fffe0000|..000000)/.test(marks)) return 'utf-32le';
  if (marks.startsWith('0000')) return 'utf-32be';
  if (/^(fffe|..00)/.test(marks)) return 'utf-16le';
  return /^(feff|00)/.test(marks) ? 'utf-16be' : undefined;
}
