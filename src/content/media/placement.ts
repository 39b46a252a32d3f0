import { randomBytes } from 'node:crypto';
import type { Readable } from 'node:stream';
import { sql } from 'kysely';
import type { Media } from '../../fields/media.js';
import { decodePercent, shorten, slugify } from '../../kernel/text.js';
import { toLocalTime } from '../../kernel/time.js';
import type { Store } from '../../query/store.js';
import { type FileStore, isFileKey } from './files.js';

/** The start of the address of every upload. */
export const UPLOADS_PATH = '/uploads/';

/** A store with a place for uploads. */
export type MediaStore = Store & { readonly files: FileStore };

/** The files of one upload, by what follows the name that they share: `.jpg`, `-300x200.webp`. */
export type FileSet = ReadonlyMap<string, () => Uint8Array | Readable>;

const NUMBERED_TRIES = 20;
// A file system allows 255 bytes, and a UTF-16 unit takes up to three.
const MAX_STEM_LENGTH = 70;

/** Stores all of the files under a name that is free for each, or none. Returns the start of their keys. */
export async function placeFiles(store: MediaStore, stem: string, files: FileSet): Promise<string> {
  const month = toLocalTime(store.clock(), store.settings.timeZone).slice(0, 7).replace('-', '/');
  const name = shorten(slugify(stem), MAX_STEM_LENGTH).replace(/-$/, '') || 'file';
  for (let count = 1; ; count++) {
    const mark = count > NUMBERED_TRIES ? randomBytes(4).toString('hex') : count;
    const start = count === 1 ? `${month}/${name}` : `${month}/${name}-${mark}`;
    if (await putAll(store, start, files)) return start;
  }
}

async function putAll(store: MediaStore, start: string, files: FileSet): Promise<boolean> {
  const stored: string[] = [];
  try {
    for (const [ending, content] of files) {
      if (!(await store.files.put(start + ending, content))) return false;
      stored.push(start + ending);
    }
    return true;
  } finally {
    if (stored.length < files.size) await discard(store, stored);
  }
}

/** Removes what it can. A file that stays is logged, since the caller's own outcome matters more. */
export async function discard({ files, log }: MediaStore, keys: readonly string[]): Promise<void> {
  for (const key of keys)
    await files.remove(key).catch((err: unknown) => log.warn({ err }, `The upload ${key} was not removed`));
}

/** Removes the files of a deleted attachment from the uploads folder, except those that another one has too. */
export async function removeFiles(store: MediaStore, media: Media): Promise<void> {
  const { db, addresses } = store;
  const prefix = addresses.link(UPLOADS_PATH);
  const keyOf = (url: string): string[] => {
    const key = url.startsWith(prefix) ? decodePercent(url.slice(prefix.length)) : '';
    return isFileKey(key) ? [key] : [];
  };
  const keys = [...new Set([media, ...media.sizes].flatMap(({ url }) => keyOf(url)))];
  if (keys.length === 0) return;

  // The address is a field, so whoever may edit one attachment can point it at another's file.
  const links = new Map(keys.map((key) => [key, JSON.stringify(addresses.link(UPLOADS_PATH + key))]));
  const others = await db.kysely
    .selectFrom('posts')
    .select('fields')
    .where('type', '=', 'attachment')
    .where('id', '!=', media.id)
    .where(({ or }) => or([...links.values()].map((link) => db.syntax.contains(sql.ref('fields'), link))))
    .execute();
  const unshared = [...links].filter(([, link]) => !others.some(({ fields }) => fields.includes(link)));
  await discard(
    store,
    unshared.map(([key]) => key),
  );
}
