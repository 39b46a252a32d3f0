import { type Sql, sql } from '../db/sql.js';
import { searchKind } from '../schema/indexer.js';
import type { PostType } from '../schema/post-type.js';
import type { Actor } from '../users/roles.js';
import type { Query } from './model.js';
import { queryFilter } from './prepare.js';
import { searchIds } from './search.js';
import { type Branch, HIDDEN_STATUSES, statusTest } from './selection.js';
import type { Store } from './store.js';

/** How many posts a type has, in all statuses. */
export const sizeOf = ({ scope }: Branch): Sql =>
  sql`(select coalesce(sum(count), 0) from post_counts where term_id = 0 and type = ${scope.type.name})`;

/** Selects the `id` of each match. A search for published posts and nothing else is answered by the search index alone. */
export function matchesOf({ scope, id, from, only }: Branch, { search = '' }: Query): Sql {
  const direct = only === 'search' && searchIds(scope.syntax, search, searchKind(scope.type.name, true));
  return direct || sql`select ${id} as id ${from}`;
}

/** How many posts of a branch match. Counters know that where only the status, or that and one term, narrows it. */
export function countOf(branch: Branch, query: Query): Sql {
  const { scope, from, only } = branch;
  if (only === undefined) return sql`(select count(*) ${from})`;
  if (only === 'search') return sql`(select count(*) from (${matchesOf(branch, query)}) found)`;
  const term = only === 'status' ? sql`0` : only.term;
  return sql`(
    select coalesce(sum(p.within), 0) from post_counts p
    where p.term_id = ${term} and p.type = ${scope.type.name} and ${statusTest(scope, query.status)})`;
}

export async function countMatches(
  { db }: Store,
  branches: readonly Branch[],
  query: Query,
): Promise<number> {
  if (branches.length === 0) return 0;
  const counts = branches.map((branch) => countOf(branch, query));
  const [row] = await db.all(sql<{ total: number }>`select ${sql.join(counts, sql` + `)} as total`);
  return Number(row?.total);
}

/** Gives a type's count for any status from one statement, unless the actor or a filter would leave posts out. */
export async function statusCounter(
  { db, hooks }: Store,
  { name, capabilities }: PostType,
  actor: Actor,
): Promise<((status: string) => number) | undefined> {
  if (hooks.has(queryFilter) || !actor.can(capabilities.editOthers) || !actor.can(capabilities.readPrivate))
    return undefined;
  const rows = await db.all(sql<{ status: string; count: number }>`
    select status, count from post_counts where term_id = 0 and type = ${name}`);
  return (wanted) =>
    rows
      .filter(({ status }) => (wanted === 'any' ? !HIDDEN_STATUSES.includes(status) : status === wanted))
      .reduce((sum, { count }) => sum + count, 0);
}
