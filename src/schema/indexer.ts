import { sql } from 'kysely';
import type { Row, SearchDocument } from '../db/backend.js';
import type { Database } from '../db/database.js';
import type { PostRow, PostValueRow, Tables } from '../db/tables.js';
import { isEmpty, type Values } from '../fields/field.js';
import { readFields } from '../fields/field-set.js';
import { textIndex } from '../fields/kinds/text.js';
import { own, toList } from '../kernel/check.js';
import { fold, htmlToText } from '../kernel/text.js';
import { wordsOf } from '../kernel/words.js';
import { fieldTextKey, metaTextKey } from './lookup.js';
import type { ResolvedType } from './schema.js';

interface SideRows {
  readonly values: PostValueRow[];
  readonly texts: Tables['post_texts'][];
}

/** Writes all that is derived from these posts, which are of one type and not indexed yet. */
export async function indexPosts(db: Database, type: ResolvedType, posts: readonly PostRow[]): Promise<void> {
  const side: SideRows = { values: [], texts: [] };
  const rows: Row[] = [];
  const documents: Row[] = [];
  for (const post of posts) {
    const stored: Values = JSON.parse(post.fields);
    const values = readFields(type.fields, stored);
    rows.push(lookupRow(type, post, values, side));
    addUndeclared(post.id, stored, values, side);
    documents.push(db.syntax.searchRow(searchDocument(type, post, values)));
  }
  await db.insert(type.lookup.table, rows);
  await db.insert('post_values', side.values);
  await db.insert('post_texts', side.texts);
  await db.insert('search', documents);
}

export async function unindexPosts(db: Database, type: ResolvedType, ids: readonly number[]): Promise<void> {
  if (ids.length === 0) return;
  const tables = [
    [type.lookup.table, 'id'],
    ['post_values', 'post_id'],
    ['post_texts', 'post_id'],
    ['search', db.syntax.searchId],
  ] as const;
  for (const [table, column] of tables) {
    await db.run(sql`delete from ${sql.id(table)} where ${db.isIn(column, ids)}`);
  }
}

function lookupRow({ lookup }: ResolvedType, post: PostRow, values: Values, side: SideRows): Row {
  const title = String(textIndex.encode(post.title));
  const row: Row = {
    id: post.id,
    status: post.status,
    slug: post.slug,
    title,
    bare_title: title.replace(lookup.article, ''),
    author_id: post.author_id,
    parent_id: post.parent_id,
    image_id: post.image_id,
    menu_order: post.menu_order,
    comment_count: post.comment_count,
    sticky: post.sticky,
    has_password: post.password === '' ? 0 : 1,
    date: post.date,
    date_utc: post.date_utc,
    modified: post.modified,
    modified_utc: post.modified_utc,
  };
  for (const key of lookup.keys.values()) {
    const encoded = key.parts(values[key.field]).map((part) => key.encode(part));
    if (key.column) row[key.column] = encoded[0] ?? null;
    else {
      for (const [position, value] of encoded.entries()) {
        const [text_value, number_value] = typeof value === 'string' ? [value, null] : [null, value];
        if (key.storage === 'longText') {
          side.texts.push({ post_id: post.id, key: fieldTextKey(key.path), position, value: String(value) });
        } else side.values.push({ post_id: post.id, key: key.path, position, text_value, number_value });
      }
    }
  }
  return row;
}

// A stored value that its field cannot read is found in the same way as an undeclared key's.
function addUndeclared(id: number, stored: Values, values: Values, side: SideRows): void {
  for (const [key, value] of Object.entries(stored)) {
    if (value === null || !isEmpty(own(values, key))) continue;
    for (const [position, item] of toList(value).entries()) {
      side.texts.push({ post_id: id, key: metaTextKey(key), position, value: metaText(item) });
    }
  }
}

/** An undeclared value as it is compared. */
export function metaText(value: unknown): string {
  if (typeof value === 'boolean') return value ? '1' : '0';
  return fold(typeof value === 'object' ? JSON.stringify(value) : String(value));
}

// A shortcode's name and attributes are not words of the post.
const SHORTCODE = /\[\/[a-z][\w-]*\]|\[[a-z][\w-]*\s[^[\]=]*=[^[\]]*\]/gi;

function searchDocument(type: ResolvedType, post: PostRow, values: Values): SearchDocument {
  const searchable = Object.entries(type.fields).filter(([, field]) => field.options.searchable);
  const body = [
    htmlToText(post.content.replace(SHORTCODE, ' ')),
    ...searchable.map(([name, field]) => field.toText(values[name])),
  ];
  return {
    id: post.id,
    title: wordsOf(post.title).join(' '),
    excerpt: wordsOf(htmlToText(post.excerpt)).join(' '),
    body: wordsOf(body.join(' ')).join(' '),
  };
}
