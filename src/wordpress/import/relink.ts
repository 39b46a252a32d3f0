import { setImmediate as breathe } from 'node:timers/promises';
import type { Database } from '../../db/database.js';
import { sql } from '../../db/sql.js';
import type { PostRow } from '../../db/tables.js';
import { mediaFields } from '../../query/media.js';
import { DETAILS_KEY, FILE_KEY } from '../imported.js';
import { type MapLink, mapContentLinks, mapHtmlLinks, mapStoredLinks } from '../links.js';

const BATCH = 500;
const FILE_KEYS = [...Object.keys(mediaFields), FILE_KEY, DETAILS_KEY];

/** The posts that hold any of these texts, a batch at a time. */
export async function* postsHolding(db: Database, texts: readonly string[]): AsyncGenerator<PostRow[]> {
  const tests = ['content', 'excerpt', 'fields'].flatMap((column) =>
    texts.map((text) => db.syntax.contains(sql.ref(column), text)),
  );
  // One statement over all posts would keep requests waiting.
  for (let after = 0; ; await breathe()) {
    const ids = await db.all(sql<{ id: number }>`
      select id from posts where id > ${after} order by id limit ${BATCH}`);
    const last = ids.at(-1)?.id;
    if (last === undefined) return;
    yield await db.all(sql<PostRow>`
      select * from posts where id > ${after} and id <= ${last} and (${sql.join(tests, sql` or `)}) order by id`);
    after = last;
  }
}

/** The JSON of stored fields with their links replaced. */
export function relinkFields(json: string, map: MapLink, untouched: readonly string[] = []): string {
  const entries = Object.entries(JSON.parse(json));
  return JSON.stringify(
    Object.fromEntries(
      entries.map(([key, value]) => [key, untouched.includes(key) ? value : mapStoredLinks(value, map)]),
    ),
  );
}

/** A stored post's texts with their links replaced. An attachment's own addresses are no links. */
export function relinkPost(row: PostRow, map: MapLink): Pick<PostRow, 'content' | 'excerpt' | 'fields'> {
  return {
    content: mapContentLinks(row.content, map),
    excerpt: mapHtmlLinks(row.excerpt, map),
    fields: relinkFields(row.fields, map, row.type === 'attachment' ? FILE_KEYS : []),
  };
}
