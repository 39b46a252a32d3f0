import { setImmediate as breathe } from 'node:timers/promises';
import type { Database } from '../db/database.js';
import { quoteName, sql } from '../db/sql.js';
import type { PostRow } from '../db/tables.js';
import { indexPosts, unindexPosts } from './indexer.js';
import { fieldsChangedAside, type Lookup, type LookupKey } from './lookup.js';
import { type Misfit, MisfitReport } from './misfits.js';
import type { ResolvedType, Schema } from './schema.js';

const MIN_BULK = 5000;
const MAX_CARRIED = 4;

/** The types whose lookup table is missing, or was built for another declaration. */
export async function staleTypes(db: Database, schema: Schema): Promise<ResolvedType[]> {
  const rows = await db.kysely.selectFrom('lookups').selectAll().execute();
  const built = new Map(rows.map(({ type, signature }) => [type, signature]));
  return schema.typesWhere((type) => built.get(type.name) !== type.lookup.signature);
}

/** Has the lookup table of a type rebuilt when the type is next declared. */
export async function markStale(db: Database, type: string): Promise<void> {
  await db.kysely.deleteFrom('lookups').where('type', '=', type).execute();
}

/** For a type that is no longer declared. Its table is built again if it comes back. */
export async function dropLookup(db: Database, type: string): Promise<void> {
  await db.run(`drop table if exists ${quoteName(`lookup_${type}`)}`);
  await markStale(db, type);
}

/** Brings all that is derived from a type's posts up to its declaration, and returns the stored values that do not fit. */
export function rebuildLookup(db: Database, type: ResolvedType): Promise<Misfit[]> {
  return db.transaction(async () => {
    const [report, { signature }] = [new MisfitReport(type), type.lookup];
    const built = await db.kysely
      .selectFrom('lookups')
      .selectAll()
      .where('type', '=', type.name)
      .executeTakeFirst();
    // A field that is not queryable matters only to the posts that have a value for it, which is or was an undeclared key.
    const aside = built && fieldsChangedAside(built.signature, signature);
    if (!aside) {
      await db.run(`drop table if exists ${quoteName(type.lookup.table)}`);
      await createTable(db, type.lookup);
    }
    for await (const posts of postsOfType(db, type.name, aside)) {
      await unindexPosts(
        db,
        type,
        posts.map(({ id }) => id),
      );
      await indexPosts(db, type, posts);
      for (const post of posts) report.inspect(post);
    }
    await createIndexes(db, type.lookup);
    await markStale(db, type.name);
    await db.insert('lookups', [{ type: type.name, signature, indexed: 1 }]);
    return report.misfits;
  });
}

/** With `keys`, it passes over the posts that store none of them. */
export async function* postsOfType(
  db: Database,
  type: string,
  keys?: readonly string[],
): AsyncGenerator<PostRow[]> {
  const holding = (keys ?? []).map((key) => db.syntax.contains(sql`fields`, `${JSON.stringify(key)}:`));
  for (let after = 0; ; ) {
    const posts = await db.kysely
      .selectFrom('posts')
      .selectAll()
      .where('type', '=', type)
      .where('id', '>', after)
      .$if(keys !== undefined, (all) =>
        all.where(sql<boolean>`(${sql.join([sql`1 = 0`, ...holding], sql` or `)})`),
      )
      .orderBy('id')
      .limit(500)
      .execute();
    const last = posts.at(-1);
    if (!last) return;
    after = last.id;
    yield posts;
  }
}

async function createTable(db: Database, { table, keys }: Lookup): Promise<void> {
  const { integer, text } = db.syntax.types;
  const fieldColumns = [...keys.values()].flatMap(({ column, storage }) =>
    column && storage !== 'longText' ? [`${quoteName(column)} ${db.syntax.types[storage]}`] : [],
  );
  const columns = [
    `id ${integer} primary key`,
    `status ${text} not null`,
    ...fieldColumns,
    ...['author_id', 'parent_id', 'image_id'].map((name) => `${name} ${integer}`),
    ...['menu_order', 'comment_count', 'sticky', 'has_password'].map((name) => `${name} ${integer} not null`),
    ...['date', 'date_utc', 'modified', 'modified_utc'].map((name) => `${name} ${text} not null`),
    ...['slug', 'title', 'bare_title'].map((name) => `${name} ${text} not null`),
  ];
  await db.run(`create table ${quoteName(table)} (${columns.join(', ')})`);
}

// Each index ends in the id, which breaks ties, and the status, which nearly every query tests.
// None starts with the status: a planner without statistics would choose that one, and sort.
function indexesOf({ table, keys }: Lookup): { name: string; definition: string }[] {
  const inTable = [...keys.values()].filter(({ column }) => column);
  const numbers = inTable.filter(({ total }) => total).slice(0, MAX_CARRIED);
  const carried = numbers.map(({ column = '' }) => quoteName(column));
  // A filter by kind or term often comes with a range or a total of numbers. Carrying those spares reading the rows.
  const ofField = ({ column = '', total, periods }: LookupKey): string[] => [
    quoteName(column),
    'id',
    'status',
    'has_password',
    ...(total || periods ? [] : carried),
  ];
  return [
    '(author_id, date, id, status)',
    '(parent_id, id, status) where parent_id is not null',
    '(sticky, status) where sticky = 1',
    '(date, id, status)',
    '(title, id, status)',
    ...(numbers.length > 0 ? [`(id, status, has_password, ${carried.join(', ')})`] : []),
    ...inTable.map((key) => `(${ofField(key).join(', ')})`),
  ].map((columns, number) => ({
    name: quoteName(`${table}:${number}`),
    definition: `${quoteName(table)} ${columns}`,
  }));
}

async function createIndexes(db: Database, lookup: Lookup): Promise<void> {
  for (const { name, definition } of indexesOf(lookup)) {
    await db.run(`create index if not exists ${name} on ${definition}`);
    await breathe();
  }
}

/** Creates the indexes that are missing, as they are after an import was killed. */
export async function restoreIndexes(db: Database, types: Iterable<ResolvedType>): Promise<void> {
  const rows = await db.kysely.selectFrom('lookups').selectAll().where('indexed', '=', 0).execute();
  for (const { name, lookup } of types) {
    if (!rows.some(({ type, signature }) => type === name && signature === lookup.signature)) continue;
    await db.transaction(async () => {
      await createIndexes(db, lookup);
      await db.kysely.updateTable('lookups').set({ indexed: 1 }).where('type', '=', name).execute();
    });
  }
}

/**
 * Runs work that adds the given numbers of posts. Where that is many times what a type has, its indexes
 * are dropped meanwhile: one that is built at once costs a fraction of one that is kept up row by row.
 */
export async function withoutIndexes(
  db: Database,
  coming: ReadonlyMap<ResolvedType, number>,
  work: () => Promise<void>,
): Promise<void> {
  await db.transaction(async () => {
    const counts = await db.kysely.selectFrom('post_counts').selectAll().where('term_id', '=', 0).execute();
    for (const [{ name, lookup }, count] of coming) {
      const present = counts.reduce((sum, row) => sum + (row.type === name ? row.count : 0), 0);
      if (count < MIN_BULK || count < present * 4) continue;
      for (const index of indexesOf(lookup)) await db.run(`drop index if exists ${index.name}`);
      await db.kysely.updateTable('lookups').set({ indexed: 0 }).where('type', '=', name).execute();
    }
  });
  try {
    await work();
  } finally {
    await restoreIndexes(db, coming.keys());
  }
}
