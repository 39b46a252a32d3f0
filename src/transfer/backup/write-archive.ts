import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { syncFolder } from '../../kernel/disk.js';
import { messageOf, QuoinError } from '../../kernel/errors.js';
import { checksumLine, checksumsName, END, endOf, MAX_ENTRY_BYTES, MAX_LISTED } from './format.js';
import { headerOf, paddingAfter, TAR_END } from './tar.js';

type Pieces = AsyncIterable<Buffer> | Iterable<Buffer>;

/** Adds entries to an archive, and their checksums after them. */
export class ArchiveWriter {
  readonly #write: (bytes: Buffer) => Promise<void>;
  readonly #allLists = createHash('sha256');
  #lines: string[] = [];
  #lists = 0;

  constructor(write: (bytes: Buffer) => Promise<void>) {
    this.#write = write;
  }

  async addText(name: string, text: string): Promise<void> {
    const bytes = Buffer.from(text);
    if (bytes.length > MAX_ENTRY_BYTES) throw new QuoinError(`A row for ${name} is too large for a backup.`);
    await this.add(name, bytes.length, [bytes]);
  }

  async add(name: string, size: number, pieces: Pieces, modified?: Date): Promise<void> {
    this.#lines.push(checksumLine(await this.#entry(name, size, pieces, modified), name));
    if (this.#lines.length === MAX_LISTED) await this.listChecksums();
  }

  async listChecksums(): Promise<void> {
    const list = Buffer.from(this.#lines.join(''));
    if (list.length === 0) return;
    this.#lines = [];
    this.#allLists.update(list);
    await this.#entry(checksumsName(++this.#lists), list.length, [list]);
  }

  async end(): Promise<void> {
    await this.listChecksums();
    const end = Buffer.from(endOf(this.#allLists.digest('hex')));
    await this.#entry(END, end.length, [end]);
    await this.#write(TAR_END);
  }

  async #entry(name: string, size: number, pieces: Pieces, modified = new Date()): Promise<string> {
    const hash = createHash('sha256');
    let written = 0;
    await this.#write(headerOf(name, size, modified));
    for await (const piece of pieces) {
      hash.update(piece);
      written += piece.length;
      await this.#write(piece);
    }
    if (written !== size) throw new QuoinError(`${name} changed while it was read. Try again.`);
    await this.#write(paddingAfter(size));
    return hash.digest('hex');
  }
}

/** The file gets its name only once it is whole and on the disk. Only its owner may read it. */
export async function writeArchive<Result>(
  file: string,
  fill: (archive: ArchiveWriter) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  const partial = `${file}.${randomUUID().slice(0, 8)}.part`;
  const unwritable = (error: unknown): never => {
    throw new QuoinError(`${file} cannot be written: ${messageOf(error).replaceAll(partial, file)}.`);
  };
  // Most of the bytes are images, on which a higher level only spends time.
  const gzip = createGzip({ level: 1, chunkSize: 256 * 1024 });
  const saved = pipeline(gzip, createWriteStream(partial, { flags: 'wx', mode: 0o600 }));
  const settled = saved.catch(() => undefined);
  const archive = new ArchiveWriter(async (bytes) => {
    signal?.throwIfAborted();
    if (gzip.destroyed) await saved.catch(unwritable);
    if (!gzip.write(bytes)) await once(gzip, 'drain').catch(unwritable);
  });
  async function keep(): Promise<void> {
    await saved;
    const written = await open(partial, 'r+');
    await written.sync().finally(() => written.close());
    await rename(partial, file);
    await syncFolder(dirname(file));
  }
  try {
    const result = await fill(archive);
    await archive.end();
    gzip.end();
    await keep().catch(unwritable);
    return result;
  } catch (error) {
    gzip.destroy();
    await settled;
    await rm(partial, { force: true }).catch(() => undefined);
    throw error;
  }
}
