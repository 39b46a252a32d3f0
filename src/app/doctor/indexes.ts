import type { Row } from '../../db/backend.js';
import type { Database } from '../../db/database.js';
import { sql } from '../../db/sql.js';
import type { PostRow } from '../../db/tables.js';
import type { Scan, SearchComparer } from '../../db/upkeep.js';
import { isRecord } from '../../kernel/check.js';
import { groupBy } from '../../kernel/collections.js';
import type { Store } from '../../query/store.js';
import { derivedRows } from '../../schema/indexer.js';
import { indexesOf, syncIndexes } from '../../schema/lookup-indexes.js';
import { markStale, postsOfType, rebuildLookups } from '../../schema/lookup-table.js';
import { describeMisfit, MisfitReport } from '../../schema/misfits.js';
import type { ResolvedType } from '../../schema/schema.js';
import { about, type Finding } from './check.js';
import { checkKeys } from './keys.js';
import { dangling, idsIn } from './references.js';

export function fieldsIn({ fields }: Pick<PostRow, 'fields'>): Record<string, unknown> | undefined {
  try {
    const parsed: unknown = JSON.parse(fields);
    return isRecord(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

/** Those of these posts whose rows in the derived tables are not what indexing them now would give. */
async function wronglyIndexed(
  db: Database,
  type: ResolvedType,
  posts: readonly PostRow[],
  compare: SearchComparer,
): Promise<number[]> {
  const ids = posts.map(({ id }) => id);
  const { rows, values, texts, documents } = derivedRows(db, type, posts);
  const wrong = new Set(await compare(documents));
  for (const [table, column, derived] of [
    [type.lookup.table, 'id', rows],
    ['post_values', 'post_id', values],
    ['post_texts', 'post_id', texts],
  ] as [string, string, Row[]][]) {
    const stored = await db.all(sql<Row>`select * from ${sql.id(table)} where ${db.isIn(column, ids)}`);
    const columns = Object.keys(derived[0] ?? {});
    const [wanted, found] = [derived, stored].map((side) => groupBy(side, (row) => row[column]));
    const textOf = (some: readonly Row[] = []): string =>
      some
        .map((row) => JSON.stringify(columns.map((name) => row[name])))
        .sort()
        .join();
    for (const id of ids) if (textOf(wanted?.get(id)) !== textOf(found?.get(id))) wrong.add(id);
  }
  return ids.filter((id) => wrong.has(id));
}

async function checkType(store: Store, type: ResolvedType, compare: SearchComparer): Promise<Finding[]> {
  const [{ db }, { name, lookup }] = [store, type];
  const subject = `Type "${name}"`;
  async function repair(): Promise<void> {
    await markStale(db, name);
    await rebuildLookups(db, [store.schema.type(name)]);
  }
  if (!(await db.all(db.syntax.countTables(lookup.table)))[0]?.count)
    return [{ message: `${subject} has no lookup table.`, repair }];

  const [misfits, unreadable, wrong]: [MisfitReport, number[], number[]] = [new MisfitReport(type), [], []];
  for await (const batch of postsOfType(db, name)) {
    const posts = batch.filter(fieldsIn);
    unreadable.push(...batch.flatMap((post) => (posts.includes(post) ? [] : post.id)));
    if (posts.length > 0) wrong.push(...(await wronglyIndexed(db, type, posts, compare)));
    for (const post of posts) misfits.inspect(post);
  }
  const strays = sql`from ${sql.id(lookup.table)} listed
    where not exists (select 1 from posts where posts.id = listed.id and posts.type = ${name})`;
  const present = (await db.all(db.syntax.indexesOf(lookup.table))).map((index) => index.name);
  const missing = indexesOf(lookup).filter(({ suffix }) => !present.includes(lookup.table + suffix));
  return [
    ...about(unreadable, `${subject}: the fields of posts are not a JSON object. Mend them in the database.`),
    ...about(wrong, `${subject}: posts are not indexed as they are stored.`, { repair }),
    ...about(await idsIn(db, 'id', strays), `${subject}: posts that do not exist are indexed.`, { repair }),
    ...about(
      missing.map(({ definition }) => definition),
      `${subject}: indexes are missing.`,
      { repair: () => syncIndexes(db, store.schema.type(name).lookup) },
    ),
    ...misfits.misfits.map((misfit) => ({ message: describeMisfit(misfit), isWarning: true })),
  ];
}

/** Compares the lookup tables, their side tables and the search index with the posts. */
export async function checkIndexes(store: Store, scan: Scan): Promise<Finding[]> {
  const { db, schema } = store;
  const compare = await db.upkeep.searchComparer(db.all.bind(db), scan);
  const found: Finding[] = [];
  for (const type of schema.types.values()) found.push(...(await checkType(store, type, compare)));
  for (const [table, column] of [
    ['post_values', 'post_id'],
    ['post_texts', 'post_id'],
    ['search', db.syntax.searchId],
  ] as const) {
    const rows = dangling(table, column, 'posts');
    found.push(
      ...about(await idsIn(db, column, rows), `The table "${table}" holds posts that do not exist.`, {
        repair: () => db.run(sql`delete ${rows}`),
      }),
    );
  }
  return [...found, ...(await checkKeys(db))];
}
