import { createHash, randomBytes } from 'node:crypto';
import type { Readable } from 'node:stream';
import { sql } from '../../db/sql.js';
import type { Media } from '../../fields/media.js';
import { distinct } from '../../kernel/collections.js';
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

/** Where files go, if not under the present month. A file that is there with the same bytes is then used as it is. */
export interface Placing {
  readonly folder: string;
}

/** Files that are stored. */
export interface Placed {
  /** The start of their keys. */
  readonly start: string;
  /** The keys that were not there before. */
  readonly added: readonly string[];
}

/** Stores all of the files under a name that is free for each, or none. */
export async function placeFiles(
  store: MediaStore,
  stem: string,
  files: FileSet,
  placing?: Placing,
): Promise<Placed> {
  const folder = placing?.folder ?? monthFolder(toLocalTime(store.clock(), store.settings.timeZone));
  const name = shorten(slugify(stem), MAX_STEM_LENGTH).replace(/-$/, '') || 'file';
  for (let count = 1; ; count++) {
    const mark = count > NUMBERED_TRIES ? randomBytes(4).toString('hex') : count;
    const start = count === 1 ? `${folder}/${name}` : `${folder}/${name}-${mark}`;
    const added = await putAll(store, start, files, placing !== undefined);
    if (added) return { start, added };
  }
}

export const monthFolder = (date: string): string => date.slice(0, 7).replace('-', '/');

/** The key of the upload that a link leads to, if it leads to one. */
export function keyOfLink({ addresses }: Pick<Store, 'addresses'>, link: string): string | undefined {
  const prefix = addresses.link(UPLOADS_PATH);
  const key = link.startsWith(prefix) ? decodePercent(link.slice(prefix.length)) : '';
  return isFileKey(key) ? key : undefined;
}

async function putAll(
  store: MediaStore,
  start: string,
  files: FileSet,
  mayShare: boolean,
): Promise<string[] | undefined> {
  const added: string[] = [];
  let isWhole = false;
  try {
    for (const [ending, content] of files) {
      const key = start + ending;
      if (await store.files.put(key, content)) added.push(key);
      else if (!mayShare || (await digestOf(await store.files.open(key))) !== (await digestOf(content())))
        return undefined;
    }
    isWhole = true;
    return added;
  } finally {
    if (!isWhole) await discard(store, added);
  }
}

async function digestOf(content: Uint8Array | Readable | undefined): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of content instanceof Uint8Array ? [content] : (content ?? [])) hash.update(chunk);
  return hash.digest('hex');
}

/** Removes what it can. A file that stays is logged, since the caller's own outcome matters more. */
export async function discard({ files, log }: MediaStore, keys: readonly string[]): Promise<void> {
  for (const key of keys)
    await files.remove(key).catch((err: unknown) => log.warn({ err }, `The upload ${key} was not removed`));
}

/** Removes the files of a deleted attachment from the uploads folder, except those that another one has too. */
export async function removeFiles(store: MediaStore, media: Media): Promise<void> {
  const { db, addresses } = store;
  const keys = distinct([media, ...media.sizes].map(({ url }) => keyOfLink(store, url)));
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
