// Cutting the metadata out of the container leaves the pixels as they are, which encoding again would not.

/** The image without its metadata, or `undefined` if only encoding it again can remove that. */
export function stripMetadata(mimeType: string, bytes: Buffer): Buffer | undefined {
  if (mimeType === 'image/jpeg') return stripJpeg(bytes);
  if (mimeType === 'image/png') return stripPng(bytes);
  if (mimeType === 'image/webp') return stripWebp(bytes);
  if (mimeType === 'image/gif') return bytes.includes('XMP DataXMP') ? undefined : bytes;
  return undefined;
}

const JPEG = { scan: 0xda, end: 0xd9 };
/** The application segments that say how to read the colours. */
const COLOUR_SEGMENTS = new Map([
  [0xe0, 'JFIF'],
  [0xe2, 'ICC_PROFILE'],
  [0xee, 'Adobe'],
]);

function stripJpeg(bytes: Buffer): Buffer | undefined {
  const kept = [bytes.subarray(0, 2)];
  for (let at = 2; bytes[at] === 0xff; ) {
    const marker = bytes[at + 1] ?? 0;
    // Phones put further pictures and films after the end, each with its own location.
    if (marker === JPEG.end) return Buffer.concat([...kept, bytes.subarray(at, at + 2)]);
    if (marker === 0xff || at + 4 > bytes.length) return undefined;
    const afterHeader = at + 2 + bytes.readUInt16BE(at + 2);
    const end = marker === JPEG.scan ? endOfScan(bytes, afterHeader) : afterHeader;
    const label = COLOUR_SEGMENTS.get(marker);
    const isPicture =
      marker < 0xe0 || (label && bytes.toString('latin1', at + 4, at + 4 + label.length) === label);
    if (isPicture) kept.push(bytes.subarray(at, end));
    at = end;
  }
  return undefined;
}

function endOfScan(bytes: Buffer, start: number): number {
  for (let at = bytes.indexOf(0xff, start); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const next = bytes[at + 1] ?? 0;
    const isRestart = next >= 0xd0 && next <= 0xd7;
    if (next !== 0 && next !== 0xff && !isRestart) return at;
  }
  return bytes.length;
}

const PNG_CHUNKS = new Set(
  'IHDR PLTE IDAT IEND tRNS cHRM gAMA iCCP sBIT sRGB cICP mDCV cLLI bKGD pHYs acTL fcTL fdAT'.split(' '),
);

function stripPng(bytes: Buffer): Buffer | undefined {
  const kept = [bytes.subarray(0, 8)];
  for (let at = 8; at + 12 <= bytes.length; ) {
    const name = bytes.toString('latin1', at + 4, at + 8);
    const end = at + 12 + bytes.readUInt32BE(at);
    if (PNG_CHUNKS.has(name)) kept.push(bytes.subarray(at, end));
    if (name === 'IEND') return Buffer.concat(kept);
    at = end;
  }
  return undefined;
}

const WEBP_CHUNKS = new Set(['VP8 ', 'VP8L', 'VP8X', 'ALPH', 'ICCP', 'ANIM', 'ANMF']);
const HAS_EXIF_OR_XMP = 0b1100;

function stripWebp(bytes: Buffer): Buffer {
  const kept = [bytes.subarray(0, 12)];
  const length = Math.min(bytes.length, bytes.readUInt32LE(4) + 8);
  for (let at = 12; at + 8 <= length; ) {
    const size = bytes.readUInt32LE(at + 4);
    const end = at + 8 + size + (size % 2);
    if (WEBP_CHUNKS.has(bytes.toString('latin1', at, at + 4))) kept.push(bytes.subarray(at, end));
    at = end;
  }
  const stripped = Buffer.concat(kept);
  stripped.writeUInt32LE(stripped.length - 8, 4);
  if (stripped.toString('latin1', 12, 16) === 'VP8X')
    stripped.writeUInt8(stripped.readUInt8(20) & ~HAS_EXIF_OR_XMP, 20);
  return stripped;
}
