import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { createGunzip } from 'node:zlib';
import iconv from 'iconv-lite';
import { markedEncoding } from '../../kernel/encoding.js';
import { messageOf } from '../../kernel/errors.js';
import { countLines } from '../../kernel/text.js';
import { FileFault } from './errors.js';

const CHUNK_BYTES = 512 * 1024;
/** Exports shrink to a tenth or a fiftieth. Gzip can do a thousandth. */
const MAX_EXPANSION = 300;
const ANY_EXPANSION_BYTES = 32 * 1024 ** 2;
// What XML cannot hold. Tabs and line ends are not among them.
const FORBIDDEN = /[^\t\n\r -\ufffd]/g;

/** A file as text with plain line ends, however it was saved, and what had to be changed to get there. */
export class TextFile {
  size = 0;
  bytesRead = 0;
  controlCharacters = 0;
  /** Bytes that are not valid in the file's encoding, and the line of the first. */
  unreadable = 0;
  firstUnreadableLine = 1;
  readonly #path: string;
  readonly #encoding: string | undefined;
  #readable = 0;

  constructor(path: string, encoding?: string) {
    this.#path = path;
    this.#encoding = encoding;
  }

  async *chunks(): AsyncGenerator<string> {
    let decoder: Decoder | undefined;
    let held = '';
    for await (const bytes of this.#bytes()) {
      decoder ??= decoderFor(this.#encoding ?? detectEncoding(bytes));
      const text = held + decoder.write(bytes);
      held = text.endsWith('\r') ? '\r' : '';
      yield this.#clean(held ? text.slice(0, -1) : text);
    }
    yield this.#clean(held + (decoder?.end() ?? ''));
  }

  /** Throws if so much was unreadable that the file must be in another encoding. */
  checkEncoding(): void {
    if (this.#encoding !== undefined || this.unreadable <= this.#readable) return;
    throw new FileFault(
      'The text here is not UTF-8, though the file says so or says nothing. Export it again, or name its ' +
        'encoding, as in --encoding windows-1252.',
      this.firstUnreadableLine,
    );
  }

  async *#bytes(): AsyncGenerator<Buffer> {
    try {
      const stats = await stat(this.#path);
      if (!stats.isFile()) throw new FileFault('This is not a file.');
      this.size = stats.size;
      const handle = await open(this.#path);
      const { buffer: magic } = await handle.read(Buffer.alloc(2), 0, 2, 0).finally(() => handle.close());
      const file = createReadStream(this.#path, { highWaterMark: CHUNK_BYTES });
      const isZipped = magic[0] === 0x1f && magic[1] === 0x8b;
      let room = Math.max(MAX_EXPANSION * this.size, ANY_EXPANSION_BYTES);
      for await (const bytes of isZipped
        ? pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined)
        : file) {
        this.bytesRead = file.bytesRead;
        room -= bytes.length;
        if (room < 0)
          throw new FileFault(
            `It unpacks to over ${MAX_EXPANSION} times its size. If you trust it, unpack it first.`,
          );
        yield bytes;
      }
    } catch (error) {
      if (error instanceof FileFault) throw error;
      const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
      throw new FileFault(isMissing ? 'There is no such file.' : `It cannot be read: ${messageOf(error)}.`);
    }
  }

  #clean(chunk: string): string {
    const lines = chunk.includes('\r') ? chunk.replace(/\r\n?/g, '\n') : chunk;
    const text = lines.replace(FORBIDDEN, '');
    this.controlCharacters += lines.length - text.length;
    const first = text.indexOf('\ufffd');
    if (this.unreadable === 0)
      this.firstUnreadableLine += countLines(text, 0, first < 0 ? text.length : first);
    if (first >= 0) this.unreadable += text.split('\ufffd').length - 1;
    if (this.#readable <= this.unreadable * 2) this.#readable += text.replace(/[\t-~\ufffd]+/g, '').length;
    return text;
  }
}

type Decoder = Pick<ReturnType<typeof iconv.getDecoder>, 'write' | 'end'>;

function decoderFor(encoding: string): Decoder {
  if (encoding === 'utf-8') {
    // Unlike TextDecoder, it gives strings of one byte a character where it can, which all later steps are quicker on.
    return new StringDecoder();
  }
  if (!iconv.encodingExists(encoding))
    throw new FileFault(`"${encoding}" is not an encoding that Quoin knows.`);
  return iconv.getDecoder(encoding);
}

function detectEncoding(start: Buffer): string {
  const marked = markedEncoding(start);
  if (marked) return marked;
  const text = start.toString('latin1');
  const declared = /<\?xml[^<>]*\sencoding\s*=\s*["']([^"']+)/.exec(text)?.[1];
  // An editor that saves as UTF-8 leaves the declaration as it was.
  const whole = start.subarray(0, text.search(/(?<![\x80-\xff])[\x80-\xff]*$/));
  const isPlainlyUtf8 = /[\x80-\xff][ -~]/.test(text) && isUtf8(whole);
  if (!declared || isPlainlyUtf8 || /^(utf|unicode|us-ascii)/i.test(declared)) return 'utf-8';
  // Files that say Latin-1 hold Windows's quotation marks and dashes.
  return /^(iso-8859-1|latin1)$/i.test(declared) ? 'windows-1252' : declared;
}
