import { createHash } from 'node:crypto';

const BLOCK = 512;
const MAX_PLAIN_SIZE = 8 ** 11 - 1;
const MAX_EXTENSION = 64 * 1024;

/** The bytes are no tar archive, or stop too early. */
export class TarError extends Error {}

export const paddingAfter = (size: number): Buffer => Buffer.alloc((BLOCK - (size % BLOCK)) % BLOCK);

export const TAR_END = Buffer.alloc(2 * BLOCK);

// The eight bytes of the sum count as spaces.
const sumOf = (block: Buffer): number =>
  block.reduce((sum, byte, at) => sum + (at >= 148 && at < 156 ? 32 : byte), 0);

function blockOf(name: string, size: number, modified: Date, type: '0' | 'x'): Buffer {
  const block = Buffer.alloc(BLOCK);
  const number = (at: number, digits: number, value: number): number =>
    block.write(Math.min(Math.max(value, 0), MAX_PLAIN_SIZE).toString(8).padStart(digits, '0'), at);
  block.write(name, 0, 100);
  number(100, 7, 0o644);
  number(108, 7, 0);
  number(116, 7, 0);
  number(124, 11, size);
  number(136, 11, Math.floor(modified.getTime() / 1000) || 0);
  block.write(type, 156);
  block.write('ustar\u000000', 257);
  number(148, 7, sumOf(block));
  return block;
}

/** A pax record starts with its own length, the digits of which count too. */
function recordOf(key: string, value: string | number): string {
  const rest = ` ${key}=${value}\n`;
  const length = Buffer.byteLength(rest);
  return `${length + String(length + String(length).length).length}${rest}`;
}

/** What stands before a file's bytes. A long or foreign name and a huge size go into a pax extension. */
export function headerOf(name: string, size: number, modified: Date): Buffer {
  const plain = blockOf(name, size, modified, '0');
  if (/^[ -~]{1,100}$/.test(name) && size <= MAX_PLAIN_SIZE) return plain;
  const records = Buffer.from(recordOf('path', name) + recordOf('size', size));
  return Buffer.concat([
    blockOf('PaxHeader', records.length, modified, 'x'),
    records,
    paddingAfter(records.length),
    plain,
  ]);
}

export interface TarEntry {
  readonly name: string;
  readonly size: number;
  readonly isFile: boolean;
  /** The bytes that have not been read yet. */
  content(): AsyncGenerator<Buffer>;
  /** Passes over the rest, and gives the SHA-256 of all its bytes. */
  digest(): Promise<string>;
}

export async function bytesOf(pieces: AsyncIterable<Buffer>): Promise<Buffer> {
  const all: Buffer[] = [];
  for await (const piece of pieces) all.push(piece);
  return Buffer.concat(all);
}

/** Each entry can be read until the next is asked for. */
export async function* readTar(source: AsyncIterable<Buffer>): AsyncGenerator<TarEntry> {
  const chunks = source[Symbol.asyncIterator]();
  let rest: Buffer = Buffer.alloc(0);
  async function upTo(count: number): Promise<Buffer> {
    while (rest.length === 0) {
      const next = await chunks.next();
      if (next.done) throw new TarError('it is cut short');
      rest = next.value;
    }
    const piece = rest.subarray(0, count);
    rest = rest.subarray(piece.length);
    return piece;
  }
  async function exactly(count: number): Promise<Buffer> {
    let bytes: Buffer = Buffer.alloc(0);
    while (bytes.length < count) bytes = Buffer.concat([bytes, await upTo(count - bytes.length)]);
    return bytes;
  }

  for (let extension = ''; ; ) {
    const block = await exactly(BLOCK);
    if (block.every((byte) => byte === 0)) break;
    const text = (at: number, length: number): string =>
      block.toString('utf8', at, at + length).replace(/\0.*/s, '');
    const extended = (key: string): string | undefined =>
      new RegExp(`(?:^|\n)\\d+ ${key}=([^\n]*)`).exec(extension)?.[1];
    const [type, size] = [text(156, 1), Number(extended('size') ?? Number.parseInt(text(124, 12), 8))];
    const isSound =
      Number.parseInt(text(148, 8), 8) === sumOf(block) && Number.isSafeInteger(size) && size >= 0;
    if (!isSound || (type === 'x' && size > MAX_EXTENSION))
      throw new TarError('a header in it cannot be read');

    if (type === 'x') extension = (await exactly(size)).toString();
    else {
      const hash = createHash('sha256');
      let [left, digest] = [size, ''];
      const next = async (): Promise<Buffer> => {
        const piece = await upTo(left);
        left -= piece.length;
        hash.update(piece);
        return piece;
      };
      const entry: TarEntry = {
        name: extended('path') ?? text(0, 100),
        size,
        isFile: type === '0',
        async *content() {
          while (left > 0) yield await next();
        },
        async digest() {
          while (left > 0) await next();
          digest ||= hash.digest('hex');
          return digest;
        },
      };
      yield entry;
      await entry.digest();
      extension = '';
    }
    await exactly(paddingAfter(size).length);
  }
  // A compressed stream is checked at its very end.
  while (!(await chunks.next()).done);
}
