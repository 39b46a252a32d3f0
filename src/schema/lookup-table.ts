import type { Database } from '../db/database.js';
import { quoteName, sql } from '../db/sql.js';
import type { PostRow } from '../db/tables.js';
import { indexPosts, unindexPosts } from './indexer.js';
import { fieldsChangedAside, type Lookup } from './lookup.js';
import { indexesOf, syncIndexes } from './lookup-indexes.js';
import { type Misfit, MisfitReport } from './misfits.js';
import type { ResolvedType, Schema } from './schema.js';

const BATCH = 200;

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

/**
 * Brings all that is derived from these types' posts up to their declarations, and returns the stored values that do
 * not fit. `isLive` says that this process answers visitors meanwhile.
 */
export function rebuildLookups(
  db: Database,
  types: readonly ResolvedType[],
  { isLive = false } = {},
): Promise<Misfit[]> {
  return db.transaction(async () => {
    const [misfits, replacements]: [Misfit[], [Lookup, string][]] = [[], []];
    for (const declared of types) {
      const { name, lookup } = declared;
      const built = await db.kysely
        .selectFrom('lookups')
        .selectAll()
        .where('type', '=', name)
        .executeTakeFirst();
      // A field that is not queryable matters only to the posts that have a value for it, which is or was an undeclared key.
      const aside = built && fieldsChangedAside(built.signature, lookup.signature);
      // Where dropping a table stops its readers until the commit, that is left to the very end.
      const table = !aside && db.syntax.renameIndex ? `rebuilt_${name}` : lookup.table;
      const type = { ...declared, lookup: { ...lookup, table } };
      if (table !== lookup.table) replacements.push([lookup, table]);
      if (!aside) await createTable(db, type.lookup);
      // Indexing a full table is quicker, but is one long step, and SQLite takes it on this thread.
      if (isLive && !db.syntax.renameIndex) await syncIndexes(db, type.lookup);
      if (aside?.length !== 0) misfits.push(...(await indexAll(db, type, aside)));
      await syncIndexes(db, type.lookup);
      await markStale(db, name);
      await db.insert('lookups', [{ type: name, signature: lookup.signature, indexed: 1 }]);
    }
    for (const [lookup, table] of replacements) await replaceTable(db, lookup, table);
    return misfits;
  });
}

async function indexAll(db: Database, type: ResolvedType, keys?: readonly string[]): Promise<Misfit[]> {
  const report = new MisfitReport(type);
  for await (const posts of postsOfType(db, type.name, keys)) {
    const ids = posts.map(({ id }) => id);
    await unindexPosts(db, type, ids);
    await indexPosts(db, type, posts);
    for (const post of posts) report.inspect(post);
  }
  return report.misfits;
}

async function replaceTable(db: Database, lookup: Lookup, rebuilt: string): Promise<void> {
  const { table } = lookup;
  await db.run(`drop table if exists ${quoteName(table)}`);
  await db.run(`alter table ${quoteName(rebuilt)} rename to ${quoteName(table)}`);
  for (const { suffix } of indexesOf(lookup))
    if (db.syntax.renameIndex) await db.run(db.syntax.renameIndex(rebuilt + suffix, table + suffix));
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
      .limit(BATCH)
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
  await db.run(`drop table if exists ${quoteName(table)}`);
  await db.run(`create table ${quoteName(table)} (${columns.join(', ')})`);
}
