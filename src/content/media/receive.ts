import { mkdtemp, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { t } from '../../kernel/translate.js';
import { refusal, tooLarge } from './upload-error.js';

/** A file to add, with the name that its owner gave it. A `path` is copied and left in place. */
export type MediaFile = { readonly name: string } & (
  | { readonly path: string }
  | { readonly content: Uint8Array }
  | { readonly stream: Readable }
);

/** Has the file on disk, and within its limit, for as long as `work` runs. */
export async function withFileOnDisk<Result>(
  file: MediaFile,
  limit: number,
  work: (path: string) => Promise<Result>,
): Promise<Result> {
  async function measured(path: string): Promise<Result> {
    const found = await stat(path).catch(() => undefined);
    if (!found?.isFile())
      throw refusal(file.name, (named) => t('"{name}" cannot be read: there is no file at its path.', named));
    if (found.size === 0) throw refusal(file.name, (named) => t('"{name}" is empty.', named));
    if (found.size > limit) throw tooLarge(file.name, limit);
    return work(path);
  }
  if ('path' in file) return measured(file.path);

  const folder = await mkdtemp(join(tmpdir(), 'quoin-media-'));
  try {
    const path = join(folder, 'file');
    await writeFile(path, limited(file.name, 'content' in file ? [file.content] : file.stream, limit));
    return await measured(path);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function* limited(
  name: string,
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array | string>,
  limit: number,
): AsyncGenerator<Uint8Array | string> {
  let size = 0;
  for await (const chunk of chunks) {
    size += Buffer.byteLength(chunk);
    if (size > limit) throw tooLarge(name, limit);
    yield chunk;
  }
}
