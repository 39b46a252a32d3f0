import { hash } from 'node:crypto';
import type { Database } from '../db/database.js';
import { quoteName } from '../db/sql.js';
import type { Lookup, LookupKey } from './lookup.js';
import type { ResolvedType } from './schema.js';

const MIN_BULK = 5000;
const MAX_CARRIED = 4;

// Each index ends in the id, which breaks ties, and the status, which nearly every query tests.
// None starts with the status: a planner without statistics would choose that one, and sort.
export function indexesOf({ keys, composites }: Lookup): { suffix: string; definition: string }[] {
  const inTable = [...keys.values()].filter(({ column }) => column);
  const numbers = inTable.filter(({ total }) => total).slice(0, MAX_CARRIED);
  const carried = numbers.map(({ column = '' }) => column);
  const on = (...columns: string[]): string => `(${[...new Set(columns)].map(quoteName).join(', ')})`;
  // A filter by kind or term often comes with a range or a total of numbers. Carrying those spares reading the rows.
  const ofField = ({ column = '', total, periods }: LookupKey): string =>
    on(column, 'id', 'status', 'has_password', ...(total || periods ? [] : carried));
  return [
    on('author_id', 'date', 'id', 'status'),
    `${on('parent_id', 'id', 'status')} where parent_id is not null`,
    `${on('sticky', 'status')} where sticky = 1`,
    on('date', 'id', 'status'),
    // Scheduled posts are the newest, and every archive would have to pass them.
    `${on('date', 'id', 'status')} where status = 'publish'`,
    on('title', 'id', 'status'),
    ...(numbers.length > 0 ? [on('id', 'status', 'has_password', ...carried)] : []),
    ...inTable.map(ofField),
    ...composites.map((columns) => on(...columns, 'id', 'status', 'has_password', ...carried)),
  ].map((definition) => ({ suffix: `:${hash('sha1', definition).slice(0, 8)}`, definition }));
}

/** Creates the indexes that a table lacks, and drops those that are no longer declared. */
export async function syncIndexes(db: Database, lookup: Lookup): Promise<void> {
  const { table } = lookup;
  const wanted = new Map(indexesOf(lookup).map(({ suffix, definition }) => [table + suffix, definition]));
  const present = (await db.all(db.syntax.indexesOf(table))).map(({ name }) => name);
  for (const [name, definition] of wanted)
    if (!present.includes(name))
      await db.run(`create index ${quoteName(name)} on ${quoteName(table)} ${definition}`);
  for (const name of present)
    if (name.startsWith(`${table}:`) && !wanted.has(name)) await db.run(`drop index ${quoteName(name)}`);
}

/** Creates the indexes that are missing, as they are after an import was killed. */
export async function restoreIndexes(db: Database, types: Iterable<ResolvedType>): Promise<void> {
  const rows = await db.kysely.selectFrom('lookups').selectAll().where('indexed', '=', 0).execute();
  for (const { name, lookup } of types) {
    if (!rows.some(({ type, signature }) => type === name && signature === lookup.signature)) continue;
    await db.transaction(async () => {
      await syncIndexes(db, lookup);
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
      for (const index of indexesOf(lookup))
        await db.run(`drop index if exists ${quoteName(lookup.table + index.suffix)}`);
      await db.kysely.updateTable('lookups').set({ indexed: 0 }).where('type', '=', name).execute();
    }
  });
  try {
    await work();
  } finally {
    await restoreIndexes(db, coming.keys());
  }
}
