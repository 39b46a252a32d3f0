import type { Database } from '../db/database.js';
import { sql } from '../db/sql.js';
import type { PostRow } from '../db/tables.js';
import { field } from '../fields/catalogue.js';
import type { FieldValues } from '../fields/field.js';
import { readFields } from '../fields/field-set.js';
import type { ImageSize, Media } from '../fields/media.js';
import { byId } from '../kernel/collections.js';
import { htmlToText } from '../kernel/text.js';
import { t } from '../kernel/translate.js';

const unindexed = { queryable: false, hidden: true };

/** The fields of the type `attachment`. */
export const mediaFields = {
  url: field.url({ label: t.later('File'), required: true, hidden: true }),
  mimeType: field.text({ label: t.later('Kind of file'), hidden: true, public: true }),
  alt: field.longText({
    label: t.later('Alternative text'),
    description: t.later('What the image shows, for those who cannot see it.'),
    box: t.later('File'),
  }),
  width: field.integer({ min: 1, ...unindexed }),
  height: field.integer({ min: 1, ...unindexed }),
  sizes: field.repeater(
    {
      name: field.text({ required: true }),
      url: field.url({ required: true }),
      width: field.integer({ required: true }),
      height: field.integer({ required: true }),
    },
    unindexed,
  ),
};

/** The file of an attachment, if it has one. */
export function mediaOf(post: {
  id: number;
  title: string;
  excerpt: string;
  fields: object;
}): Media | undefined {
  const { url, mimeType, alt, width, height, sizes } = post.fields as FieldValues<typeof mediaFields>;
  if (!url) return undefined;
  return {
    id: post.id,
    title: post.title,
    caption: htmlToText(post.excerpt),
    url,
    mimeType: mimeType ?? 'application/octet-stream',
    alt: alt ?? '',
    width,
    height,
    sizes: sizes.filter((size): size is ImageSize => !!(size.url && size.width && size.height)),
  };
}

export async function loadMedia(db: Database, ids: readonly number[]): Promise<Map<number, Media>> {
  if (ids.length === 0) return new Map();
  const rows = await db.all(sql<Pick<PostRow, 'id' | 'type' | 'status' | 'title' | 'excerpt' | 'fields'>>`
    select id, type, status, title, excerpt, fields from posts where ${db.isIn('id', ids)}`);
  return byId(
    rows
      .filter(({ type, status }) => type === 'attachment' && status === 'publish')
      .flatMap((row) => mediaOf({ ...row, fields: readFields(mediaFields, JSON.parse(row.fields)) }) ?? []),
  );
}
