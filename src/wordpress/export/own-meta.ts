import { keyOfLink } from '../../content/media/placement.js';
import type { PostRow } from '../../db/tables.js';
import type { Values } from '../../fields/field.js';
import { readFields } from '../../fields/field-set.js';
import { isRecord } from '../../kernel/check.js';
import { decodePercent } from '../../kernel/text.js';
import { mediaFields, mediaOf } from '../../query/media.js';
import type { Store } from '../../query/store.js';
import {
  ALT_KEY,
  DETAILS_KEY,
  FILE_KEY,
  FORMER_STATUS_KEY,
  IMAGE_KEY,
  type Imported,
  TEMPLATE_KEY,
} from '../imported.js';
import { serialize, unserialize } from '../php.js';
import { type Meta, plainName } from '../wxr/records.js';
import { toHtml } from './markup.js';

/** Adds what Quoin keeps in columns, and WordPress in meta, to the meta of a post's fields. */
export function withOwnMeta(
  store: Store,
  row: PostRow,
  stored: Values,
  imported: Imported,
  meta: Meta,
): Meta {
  const own = new Map<string, string>(
    row.type === 'attachment' ? fileMeta(store, row, stored, imported) : [],
  );
  if (row.image_id) own.set(IMAGE_KEY, String(row.image_id));
  if (row.template) own.set(TEMPLATE_KEY, row.template);
  if (row.previous_status)
    own.set(FORMER_STATUS_KEY, statusOf({ ...row, status: row.previous_status }, imported));
  const aside = imported.meta?.filter(([key]) => own.has(key) || Object.hasOwn(mediaFields, key)) ?? [];
  return [...meta.filter(([key]) => !own.has(key)), ...own, ...aside];
}

export const statusOf = ({ type, status }: Pick<PostRow, 'type' | 'status'>, imported: Imported): string =>
  type === 'attachment' && status === 'publish' ? (imported.status ?? 'inherit') : status;

function fileMeta(store: Store, row: PostRow, stored: Values, imported: Imported): [string, string][] {
  const media = mediaOf({ ...row, fields: readFields(mediaFields, stored) });
  const alt = String(stored.alt ?? '');
  const written = imported.alt !== undefined && plainName(imported.alt) === alt ? imported.alt : toHtml(alt);
  const meta: [string, string][] = written ? [[ALT_KEY, written]] : [];
  // A file that is still at the old site has the meta that it came with.
  const file = media && keyOfLink(store, media.url);
  if (!file) return meta;
  meta.push([FILE_KEY, file]);
  if (!media.width) return meta;

  const earlier = unserialize(String(stored[DETAILS_KEY]))?.value;
  const { original_image: _, ...kept } = isRecord(earlier) ? earlier : {};
  const sizes = media.sizes.map(({ name, url, width, height }) => [
    name,
    { file: decodePercent(url.slice(url.lastIndexOf('/') + 1)), width, height, 'mime-type': 'image/webp' },
  ]);
  const details = {
    ...kept,
    width: media.width,
    height: media.height,
    file,
    sizes: Object.fromEntries(sizes),
  };
  return [...meta, [DETAILS_KEY, serialize(details)]];
}
