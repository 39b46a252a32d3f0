import type { TextFile } from './decode.js';
import { type Entry, Scanner } from './scanner.js';

/** The entries of an export, a few at a time. Throws `FileFault`. */
export async function* readEntries(file: TextFile): AsyncGenerator<Entry[]> {
  const scanner = new Scanner();
  for await (const chunk of file.chunks()) yield scanner.write(chunk);
  yield scanner.write('', true);
}
