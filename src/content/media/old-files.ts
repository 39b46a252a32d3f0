import type { Database } from '../../db/database.js';
import type { Tables } from '../../db/tables.js';
import type { Media } from '../../fields/media.js';
import { loadMedia } from '../../query/media.js';
import { fitsKey } from '../redirects.js';

const UPLOADS = /\/(?:uploads|files)\/(.+\.\w+)$/s;
const SIZE = /-(\d{1,5})x(\d{1,5})(?=\.\w+$)/;

/** Whether a decoded path leads into a folder in which WordPress keeps uploads. */
export const isUploadPath = (path: string): boolean => UPLOADS.test(path);

/** A decoded path from that folder on: `2020/05/a.jpg`. Some hosts have nothing but uploads. */
export const uploadPathOf = (path: string): string =>
  (/\/wp-content\/uploads\/(.+)/s.exec(path)?.[1] ?? UPLOADS.exec(path)?.[1] ?? path.slice(1)).normalize(
    'NFC',
  );

/** A path, and those of the files that WordPress would have made it from: by resizing, editing and scaling down. */
export function withOriginals(path: string): string[] {
  const unsized = path.replace(SIZE, '');
  const unedited = unsized.replace(/-e\d{10,14}(?=\.\w+$)/, '');
  return [...new Set([path, unsized, unedited, unedited.replace(/-(?:scaled|rotated)(?=\.\w+$)/, '')])];
}

/** With `isOwn`, the path is the file's very own, and not only one that it is likely meant by. */
export async function rememberOldFile(db: Database, row: Tables['old_files'], isOwn: boolean): Promise<void> {
  if (!fitsKey(row.path)) return;
  const { post_id, link } = row;
  await db.kysely
    .insertInto('old_files')
    .values(row)
    .onConflict((conflict) =>
      isOwn
        ? conflict.columns(['path', 'source']).doUpdateSet(link ? { link } : { post_id })
        : conflict.doNothing(),
    )
    .execute();
}

/** What an old path stands for. */
export interface OldFile {
  /** Set if the file is here. */
  readonly link?: string | undefined;
  /** Whether the path itself has been seen to: it is an attachment's, or a file of its own here. */
  readonly isKnown?: boolean;
}

/** The file for a path in an old site's uploads folder, in the size nearest to the one that the path or `?w=` names. */
export async function findOldFile(
  db: Database,
  path: string,
  parameters: URLSearchParams,
  source?: string,
): Promise<OldFile> {
  if (!fitsKey(path)) return {};
  const paths = withOriginals(path);
  const rows = await db.kysely.selectFrom('old_files').selectAll().where(db.isIn('path', paths)).execute();
  const [row] = paths.flatMap((one) =>
    rows.filter((row) => row.path === one && row.source === (source ?? row.source)),
  );
  if (!row) return {};
  const media = row.post_id === null ? undefined : (await loadMedia(db, [row.post_id])).get(row.post_id);
  const isKnown = row.post_id !== null || row.path === path;
  if (!media?.url.startsWith('/')) return { link: row.link ?? undefined, isKnown };

  const asked = /^(\d{1,5})(?:,(\d{1,5}))?$/.exec(parameters.get('resize') ?? parameters.get('w') ?? '');
  const named = SIZE.exec(path);
  // An attachment's own name may end like a size.
  const isOwnName = named && row.path === path && media.url.includes(named[0]);
  const [, width, height] = asked ?? (isOwnName ? undefined : named) ?? [];
  return { link: width ? nearestSize(media, Number(width), Number(height ?? 0)) : media.url, isKnown };
}

/** The smallest size that is as wide and has the wanted shape, or failing that the image's own shape. */
function nearestSize(media: Media, width: number, height: number): string {
  const shaped = (wide: number, high: number): string | undefined =>
    media.sizes
      .filter((size) => size.width >= width - 1 && Math.abs(size.height - (size.width * high) / wide) <= 2)
      .sort((a, b) => a.width - b.width)[0]?.url;
  return shaped(width, height) ?? shaped(media.width ?? 0, media.height ?? 0) ?? media.url;
}
