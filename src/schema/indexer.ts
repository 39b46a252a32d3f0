import { isDeepStrictEqual } from 'node:util';
import type { Row, SearchDocument } from '../db/backend.js';
import type { Database } from '../db/database.js';
import { sql } from '../db/sql.js';
import type { PostRow, PostValueRow, Tables } from '../db/tables.js';
import { type Field, isEmpty, type Values } from '../fields/field.js';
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

/** The rows that posts of one type have in its lookup table, the side tables and the search index. */
export function derivedRows(
  db: Database,
  type: ResolvedType,
  posts: readonly PostRow[],
): SideRows & { rows: Row[]; documents: Row[] } {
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
  return { ...side, rows, documents };
}

/** Writes all that is derived from these posts, which are of one type and not indexed yet. */
export async function indexPosts(db: Database, type: ResolvedType, posts: readonly PostRow[]): Promise<void> {
  const { rows, values, texts, documents } = derivedRows(db, type, posts);
  await db.insert(type.lookup.table, rows);
  await db.insert('post_values', values);
  await db.insert('post_texts', texts);
  await db.insert('search', documents);
}

export function changedColumns(before: object, after: object): Row {
  const changed: Row = {};
  for (const column in after) {
    const value = (after as Row)[column] ?? null;
    if ((before as Row)[column] !== value) changed[column] = value;
  }
  return changed;
}

const computes = (field: Field): boolean =>
  field.compute !== undefined || Object.values(field.inner ?? {}).some(computes);

/** Brings what is derived from one post up to date, and leaves alone what its change has not touched. */
export async function reindexPost(
  db: Database,
  type: ResolvedType,
  before: PostRow,
  after: PostRow,
): Promise<void> {
  const derive = (post: PostRow): { row: Row; side: SideRows; values: Values; text: unknown[] } => {
    const [side, stored]: [SideRows, Values] = [{ values: [], texts: [] }, JSON.parse(post.fields)];
    const values = readFields(type.fields, stored);
    const row = lookupRow(type, post, values, side);
    addUndeclared(post.id, stored, values, side);
    return {
      row,
      side,
      values,
      text: [isOpen(post), post.title, post.excerpt, post.content, searchableTexts(type, values)],
    };
  };
  const [old, now, { id }] = [derive(before), derive(after), after];
  // A computed value may have been another when it was indexed.
  const computed = [...type.lookup.keys.values()].filter((key) => computes(type.fields[key.field] as Field));
  const isUnsure =
    computed.some(({ column }) => !column) ||
    Object.values(type.fields).some((field) => field.options.searchable && computes(field));
  for (const { column } of computed) if (column) delete old.row[column];
  await db.update(type.lookup.table, id, changedColumns(old.row, now.row));

  const rewrite = async (table: string, column: string, rows: readonly object[]): Promise<void> => {
    await db.run(sql`delete from ${sql.id(table)} where ${sql.id(column)} = ${id}`);
    await db.insert(table, rows);
  };
  const differs = (a: unknown, b: unknown): boolean => isUnsure || !isDeepStrictEqual(a, b);
  if (differs(old.side.values, now.side.values)) await rewrite('post_values', 'post_id', now.side.values);
  if (differs(old.side.texts, now.side.texts)) await rewrite('post_texts', 'post_id', now.side.texts);
  if (differs(old.text, now.text))
    await rewrite('search', db.syntax.searchId, [
      db.syntax.searchRow(searchDocument(type, after, now.values)),
    ]);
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

const searchableTexts = ({ fields }: ResolvedType, values: Values): string[] =>
  Object.entries(fields).flatMap(([name, field]) =>
    field.options.searchable ? field.toText(values[name]) : [],
  );

const isOpen = ({ status, password }: PostRow): boolean => status === 'publish' && password === '';

/** What the search index knows of a post beside its words, so that the usual search needs no other table. */
export const searchKind = (type: string, isOpen: boolean): string => (isOpen ? type : `${type} closed`);

function searchDocument(type: ResolvedType, post: PostRow, values: Values): SearchDocument {
  const body = [htmlToText(post.content.replace(SHORTCODE, ' ')), ...searchableTexts(type, values)];
  return {
    id: post.id,
    kind: searchKind(type.name, isOpen(post)),
    title: wordsOf(post.title).join(' '),
    excerpt: wordsOf(htmlToText(post.excerpt)).join(' '),
    body: wordsOf(body.join(' ')).join(' '),
  };
}
