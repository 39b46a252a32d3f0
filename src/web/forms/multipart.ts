import { once } from 'node:events';
import { mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import busboy from 'busboy';
import { MAX_UPLOAD_BYTES } from '../../content/media/add.js';
import { QuoinError } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { urlencodedParser } from './urlencoded.js';

/** A file that came with a form. It is on disk until the form is disposed of. */
export interface FormFile {
  /** The name of its input. */
  readonly field: string;
  /** The name that it had on the sender's computer, without folders. */
  readonly name: string;
  readonly path: string;
  /** The bytes that were sent. */
  readonly size: number;
  /** Over the limit. Nothing of it was kept, and the file at `path` is empty. */
  readonly tooLarge: boolean;
}

/** A submitted form. */
export interface Form {
  /** In the order in which they were sent. */
  readonly fields: [name: string, value: string][];
  readonly files: FormFile[];
  /** Removes the temporary files. */
  dispose(): Promise<void>;
}

/** How much a form may hold. */
export interface FormLimits {
  /** For each file. The default is 256 MB. */
  readonly maxFileBytes?: number;
  /** The default is 100. With 0, files are passed over and nothing is written to disk. */
  readonly maxFiles?: number;
  /** For all names and values together. The default is 32 MB. */
  readonly maxTextBytes?: number;
}

/** A request's body is no whole form (400), or is too large (413). */
export class FormError extends QuoinError {
  readonly status: 400 | 413;

  constructor(status: 400 | 413, message: string) {
    super(message);
    this.status = status;
  }
}

const MAX_FIELDS = 200_000;
/** Each part of a name such as `a.b` or `a[b]` may become a node of a tree. */
const MAX_NAME_PARTS = 500_000;
/** How much of files over the limit is read and dropped to reach the fields behind them. */
const MAX_DROPPED_BYTES = 4 * 1024 ** 3;
const FRAMING_BYTES = 1024 ** 2;

const broken = (): FormError => new FormError(400, t('The form did not arrive whole. Send it again.'));
const tooManyFields = (): FormError =>
  new FormError(413, t('The form holds more than this site accepts: it has too many fields.'));

export function oversized(maxBytes: number): FormError {
  const size =
    maxBytes < 1024 ** 2 ? `${Math.ceil(maxBytes / 1024)} KB` : `${Math.round(maxBytes / 1024 ** 2)} MB`;
  return new FormError(
    413,
    t('What was sent is more than this site accepts. The limit is {size}.', { size }),
  );
}

/** Reads a multipart or URL-encoded body, with its files streamed to disk. Call `dispose` when done. */
export async function readForm(request: Request, limits: FormLimits = {}): Promise<Form> {
  const { maxFileBytes = MAX_UPLOAD_BYTES, maxFiles = 100, maxTextBytes = 32 * 1024 ** 2 } = limits;
  return new FormReader({ maxFileBytes, maxFiles, maxTextBytes }).read(request);
}

/** Reads a body as text, up to a limit. */
export async function readText(request: Request, maxBytes: number): Promise<string> {
  const [chunks, reader]: [Uint8Array[], ReadableStreamDefaultReader<Uint8Array> | undefined] = [
    [],
    request.body?.getReader(),
  ];
  const next = async (): Promise<Uint8Array | undefined> =>
    (await reader?.read().catch(() => Promise.reject(broken())))?.value;
  for (let size = 0, chunk = await next(); chunk; chunk = await next()) {
    size += chunk.length;
    if (size > maxBytes) throw oversized(maxBytes);
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

class FormReader {
  readonly #limits: Required<FormLimits>;
  readonly #fields: Form['fields'] = [];
  readonly #files: Promise<FormFile>[] = [];
  /** Its reason is the first thing that went wrong. */
  readonly #failure = new AbortController();
  #folder: Promise<string> | undefined;
  #textBytes = 0;
  #nameParts = 0;

  constructor(limits: Required<FormLimits>) {
    this.#limits = limits;
  }

  async read(request: Request): Promise<Form> {
    const dispose = (): Promise<void> => this.#dispose();
    const type = request.headers.get('content-type');
    if (!request.body || (!type && request.headers.get('content-length') === '0'))
      return { fields: [], files: [], dispose };

    const parser = this.#createParser(type ?? '').on('error', () => this.#failure.abort(broken()));
    try {
      await this.#feed(parser, request.body, request.signal);
      const files = await Promise.all(this.#files);
      this.#failure.signal.throwIfAborted();
      return { fields: this.#fields, files, dispose };
    } catch {
      this.#failure.abort(broken());
      parser.destroy(broken());
      await Promise.allSettled(this.#files);
      await dispose();
      throw this.#failure.signal.reason;
    }
  }

  #createParser(type: string): Writable {
    if (/^application\/x-www-form-urlencoded\s*(?:;|$)/i.test(type))
      return urlencodedParser((name, value) => this.#addField(name, value));
    try {
      const limits = { fieldSize: this.#limits.maxTextBytes + 1 };
      return busboy({ headers: { 'content-type': type }, defParamCharset: 'utf8', limits })
        .on('field', (name, value, { valueTruncated }) =>
          valueTruncated
            ? this.#failure.abort(oversized(this.#limits.maxTextBytes))
            : this.#addField(name, value),
        )
        .on('file', (field, stream, { filename }) => this.#addFile(field, filename, stream));
    } catch {
      throw new FormError(400, t('Send a form as multipart/form-data or application/x-www-form-urlencoded.'));
    }
  }

  async #feed(parser: Writable, body: ReadableStream<Uint8Array>, aborted: AbortSignal): Promise<void> {
    const { maxFiles, maxFileBytes, maxTextBytes } = this.#limits;
    const { signal } = this.#failure;
    // Percent-encoding makes three bytes of one.
    const forText = 3 * maxTextBytes + FRAMING_BYTES;
    const forFiles = (): number => Math.min(this.#files.length, maxFiles) * maxFileBytes + MAX_DROPPED_BYTES;
    const reader = body.getReader();
    // Cancelling the body would close the connection before the sender is told what was wrong.
    signal.addEventListener('abort', () => reader.releaseLock());
    aborted.addEventListener('abort', () => this.#failure.abort(broken()), { signal });
    aborted.throwIfAborted();

    let received = 0;
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      received += chunk.value.length;
      if (!parser.write(chunk.value)) await once(parser, 'drain', { signal });
      const hasFiles = this.#files.length > 0;
      if (received > forText + (hasFiles ? forFiles() : 0))
        this.#failure.abort(oversized(hasFiles ? maxFileBytes : maxTextBytes));
    }
    await finished(parser.end(), { signal });
  }

  #addField(name: string | undefined, value: string | undefined): void {
    // Busboy gives no value for a character set that it does not know.
    if (value === undefined) this.#failure.abort(broken());
    if (this.#failure.signal.aborted) return;
    this.#fields.push([name ?? '', value ?? '']);
    this.#textBytes += Buffer.byteLength(name ?? '') + Buffer.byteLength(value ?? '');
    if (this.#textBytes > this.#limits.maxTextBytes)
      this.#failure.abort(oversized(this.#limits.maxTextBytes));
    this.#nameParts += (name ?? '').split(/[.[]/, MAX_NAME_PARTS + 1).length;
    if (this.#fields.length > MAX_FIELDS || this.#nameParts > MAX_NAME_PARTS)
      this.#failure.abort(tooManyFields());
  }

  #addFile(field: string | undefined, name: string | undefined, stream: Readable): void {
    const { maxFiles } = this.#limits;
    stream.on('error', () => this.#failure.abort(broken()));
    if (name && maxFiles > 0 && this.#files.length === maxFiles)
      this.#failure.abort(
        new FormError(413, t('Too many files were sent. The limit is {most} at a time.', { most: maxFiles })),
      );
    if (!name || maxFiles === 0 || this.#failure.signal.aborted) {
      stream.resume();
      return;
    }
    const file = this.#spool(stream, this.#files.length).then((kept) => ({
      field: field ?? '',
      name,
      ...kept,
    }));
    file.catch((error: unknown) => this.#failure.abort(error));
    this.#files.push(file);
  }

  async #spool(stream: Readable, number: number): Promise<Omit<FormFile, 'field' | 'name'>> {
    const { maxFileBytes } = this.#limits;
    this.#folder ??= mkdtemp(join(tmpdir(), 'quoin-form-'));
    const path = join(await this.#folder, String(number));
    const file = await open(path, 'wx');
    try {
      let size = 0;
      // If the disk fails, that is the error to report, and not the stream's early end.
      for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        size += chunk.length;
        if (size <= maxFileBytes) await file.appendFile(chunk);
      }
      if (size > maxFileBytes) await file.truncate();
      return { path, size, tooLarge: size > maxFileBytes };
    } finally {
      await file.close();
    }
  }

  async #dispose(): Promise<void> {
    const folder = await this.#folder?.catch(() => undefined);
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}
