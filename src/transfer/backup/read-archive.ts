import { createHash } from 'node:crypto';
import { open, stat } from 'node:fs/promises';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { isFileKey } from '../../content/media/files.js';
import { MIGRATIONS } from '../../db/migrations.js';
import { describeIssues, isRecord, issuesOf } from '../../kernel/check.js';
import { messageOf, QuoinError, quote } from '../../kernel/errors.js';
import {
  ABOUT,
  type About,
  aboutShape,
  CHECKSUMS,
  checksumLine,
  END,
  endOf,
  FORMAT,
  MAX_ENTRY_BYTES,
  MAX_LISTED,
  ROWS,
  UPLOADS,
} from './format.js';
import { bytesOf, readTar, type TarEntry, TarError } from './tar.js';

export type Part =
  | { readonly kind: 'about'; readonly about: About }
  | { readonly kind: 'rows'; readonly table: string; readonly entry: TarEntry }
  | { readonly kind: 'upload'; readonly key: string; readonly entry: TarEntry };

/** An archive that has been checked from end to end. */
export interface Archive {
  readonly about: About;
  /** Reads it again. */
  parts(): AsyncIterable<Part>;
}

/** A browser may have unzipped it on the way. */
async function bytesIn(file: string): Promise<Readable> {
  const found = await stat(file).catch(() => undefined);
  if (!found?.isFile()) throw new QuoinError(found ? `${file} is not a file.` : `There is no file ${file}.`);
  if (found.size === 0) throw new QuoinError(`${file} is empty.`);
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(2), 0, 2, 0);
  const stream = handle.createReadStream({ start: 0, highWaterMark: 256 * 1024 });
  if (buffer.readUInt16BE() !== 0x1f8b) return stream;
  return pipeline(stream, createGunzip({ chunkSize: 256 * 1024 }), () => undefined);
}

async function textOf(entry: TarEntry): Promise<string> {
  return (await bytesOf(entry.content())).toString();
}

function aboutIn(file: string, text: string): About {
  const about: unknown = JSON.parse(text);
  if (isRecord(about) && (Number(about.format) > FORMAT || Number(about.database) > MIGRATIONS.length))
    throw new QuoinError(`${file} was written by a newer Quoin, ${quote(about.quoin)}. Upgrade Quoin.`);
  const issues = issuesOf(aboutShape, about);
  if (issues.length > 0) throw new TarError(`its ${ABOUT} is wrong (${describeIssues(issues)})`);
  return aboutShape.parse(about);
}

function requireSame(listed: string, found: readonly string[]): void {
  if (listed === found.join('')) return;
  const wrong = found.find((line) => !listed.includes(line));
  throw new TarError(wrong ? `${wrong.slice(66, -1)} does not match its checksum` : 'an entry is missing');
}

async function* partsOf(file: string, entries: AsyncIterable<TarEntry>): AsyncGenerator<Part> {
  const allLists = createHash('sha256');
  let about: About | undefined;
  let lines: string[] = [];
  let [hasUploads, hasEnded] = [false, false];
  for await (const entry of entries) {
    const { name, size, isFile } = entry;
    if (!about && name !== ABOUT) throw new TarError(`it does not start with ${ABOUT}`);
    const key = name.startsWith(UPLOADS) ? name.slice(UPLOADS.length) : undefined;
    const table = ROWS.exec(name)?.[1];
    const stray = (): TarError => new TarError(`it holds ${quote(name)}, which has no place in a backup`);
    if (!isFile || hasEnded || (key === undefined ? size > MAX_ENTRY_BYTES : !isFileKey(key))) throw stray();

    if (name === END) {
      if (lines.length > 0 || (await textOf(entry)) !== endOf(allLists.digest('hex')))
        throw new TarError('entries have been added or taken out');
      hasEnded = true;
    } else if (CHECKSUMS.test(name)) {
      const list = await textOf(entry);
      requireSame(list, lines);
      allLists.update(list);
      lines = [];
    } else {
      if (!about) {
        about = aboutIn(file, await textOf(entry));
        yield { kind: 'about', about };
      } else if (key !== undefined) {
        hasUploads = true;
        yield { kind: 'upload', key, entry };
      } else if (table && !hasUploads && about.tables.some((one) => one.name === table))
        yield { kind: 'rows', table, entry };
      else throw stray();
      if (lines.push(checksumLine(await entry.digest(), name)) > MAX_LISTED)
        throw new TarError('its checksums are missing');
    }
  }
  if (!hasEnded) throw new TarError('it is cut short');
}

async function* readArchive(file: string, signal?: AbortSignal): AsyncGenerator<Part> {
  let bytes: Readable | undefined;
  try {
    bytes = await bytesIn(file);
    for await (const part of partsOf(file, readTar(bytes))) {
      signal?.throwIfAborted();
      yield part;
    }
  } catch (error) {
    const { code = '', syscall } = error as NodeJS.ErrnoException;
    if (syscall) throw new QuoinError(`${file} cannot be read: ${messageOf(error)}.`);
    if (!(error instanceof TarError || error instanceof SyntaxError || code.startsWith('Z_'))) throw error;
    if (error instanceof TarError && !(await isArchive(file)))
      throw new QuoinError(`${file} is not an archive that quoin backup wrote.`);
    const cause = code === 'Z_BUF_ERROR' ? 'it is cut short' : messageOf(error);
    throw new QuoinError(`${file} is damaged: ${cause}. Copy it again, or use another backup.`);
  } finally {
    bytes?.destroy();
  }
}

/** Whether a file starts as a backup does, be it a damaged or a newer one. */
export async function isArchive(file: string): Promise<boolean> {
  const bytes = await bytesIn(file).catch(() => undefined);
  const first =
    bytes &&
    (await readTar(bytes)
      .next()
      .catch(() => undefined));
  bytes?.destroy();
  return first?.value?.name === ABOUT;
}

/** Reads all of an archive, and throws unless it is whole and this Quoin can restore it. */
export async function checkArchive(file: string, signal?: AbortSignal): Promise<Archive> {
  let about: About | undefined;
  async function* parts(): AsyncGenerator<Part> {
    for await (const part of readArchive(file, signal)) {
      if (part.kind === 'about') {
        if (about && about.created !== part.about.created)
          throw new QuoinError(`${file} was replaced while it was being read.`);
        about = part.about;
      }
      yield part;
    }
  }
  for await (const _part of parts());
  return { about: about as About, parts };
}
