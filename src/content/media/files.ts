import { mkdir, open, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { syncFolder } from '../../kernel/disk.js';
import { QuoinError, quote } from '../../kernel/errors.js';

/** What is known of a stored file without reading it. */
export interface FileInfo {
  readonly size: number;
  readonly modified: Date;
}

/** A file in a store's list. */
export interface ListedFile extends FileInfo {
  readonly key: string;
}

/** An S3-compatible bucket for a site's uploads. */
export interface BucketOptions {
  /** Such as `https://BUCKET.s3.REGION.amazonaws.com` or `https://HOST/BUCKET`. */
  readonly url: string;
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string | undefined;
  /** Needed where the address does not tell it. The default is `us-east-1`. */
  readonly region?: string | undefined;
  /** A folder in the bucket, for one that several sites share. */
  readonly prefix?: string | undefined;
}

/** The first and the last byte of a part, counted from 0. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** Where uploads are kept. A key is a relative path such as `2026/06/cat.jpg`. */
export interface FileStore {
  /** Stores a new file. If the key is taken, it reads and changes nothing and returns `false`. */
  put(key: string, content: () => Uint8Array | Readable): Promise<boolean>;
  info(key: string): Promise<FileInfo | undefined>;
  open(key: string, range?: ByteRange): Promise<Readable | undefined>;
  /** A file that is already gone is no fault. */
  remove(key: string): Promise<void>;
  /** Every file, in no set order. */
  list(): AsyncIterable<ListedFile>;
}

/** Whether a key stays inside the store and names nothing hidden. */
export const isFileKey = (key: string): boolean =>
  key.split('/').every((part) => /^[^.\\:\p{Cc}][^\\:\p{Cc}]*$/u.test(part));

export function requireFileKey(key: string): string {
  if (isFileKey(key)) return key;
  throw new QuoinError(`${quote(key)} is not a path inside the uploads folder.`);
}

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

function ifMissing(error: unknown): undefined {
  if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(codeOf(error))) return undefined;
  throw error;
}

/** The uploads of a site, in a folder that is made when the first one arrives. */
export class Files implements FileStore {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = resolve(folder);
  }

  async put(key: string, content: () => Uint8Array | Readable): Promise<boolean> {
    const path = this.#path(key);
    const made = await mkdir(dirname(path), { recursive: true });
    const file = await open(path, 'wx').catch((error: unknown) => {
      if (codeOf(error) !== 'EEXIST') throw error;
    });
    if (!file) return false;
    try {
      await writeFile(file, content());
      // The database is about to promise that this file exists.
      await file.datasync();
      for (let name = path; name.length >= (made ?? path).length; name = dirname(name))
        await syncFolder(dirname(name));
      return true;
    } catch (error) {
      await rm(path, { force: true });
      throw error;
    } finally {
      await file.close();
    }
  }

  async info(key: string): Promise<FileInfo | undefined> {
    const found = await stat(this.#path(key)).catch(ifMissing);
    return found?.isFile() ? { size: found.size, modified: found.mtime } : undefined;
  }

  async open(key: string, range?: ByteRange): Promise<Readable | undefined> {
    return (await open(this.#path(key)).catch(ifMissing))?.createReadStream(range);
  }

  async remove(key: string): Promise<void> {
    if (await this.info(key)) await rm(this.#path(key), { force: true });
  }

  async *list(within = ''): AsyncGenerator<ListedFile> {
    for (const name of (await readdir(join(this.#folder, within)).catch(ifMissing)) ?? []) {
      const key = within + name;
      const found = isFileKey(key) ? await stat(this.#path(key)).catch(ifMissing) : undefined;
      if (found?.isDirectory()) yield* this.list(`${key}/`);
      else if (found?.isFile()) yield { key, size: found.size, modified: found.mtime };
    }
  }

  #path(key: string): string {
    return join(this.#folder, requireFileKey(key));
  }
}
