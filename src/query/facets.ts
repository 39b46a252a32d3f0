import { sql } from '../db/sql.js';
import type { Query } from './model.js';
import { prepareQuery } from './prepare.js';
import { type Branch, branchesOf } from './selection.js';
import { columnOf } from './source.js';
import type { Store } from './store.js';
import type { ValueCount } from './totals.js';

async function branchOf(store: Store, query: Query, keys: readonly string[] = []): Promise<Branch> {
  return branchesOf(store, await prepareQuery(store, query, { keys }))[0] as Branch;
}

/** How many posts of a query on one type each term has, its descendants included, by its id. */
export async function termCounts(store: Store, query: Query, taxonomy: string): Promise<Map<number, number>> {
  const { id, from } = await branchOf(store, query, [`terms.${taxonomy}`]);
  const rows = await store.db.all(sql<{ top: number; count: number }>`
    with recursive tree (id, top) as (
      select id, id from terms where taxonomy = ${taxonomy}
      union select child.id, tree.top from tree join terms child on child.parent_id = tree.id
    )
    select top, count(distinct filed.post_id) as count
    from tree join post_terms filed on filed.term_id = tree.id
    where filed.post_id + 0 in (select ${id} ${from})
    group by top`);
  return new Map(rows.map(({ top, count }) => [top, count]));
}

/** The months that a query on one type has posts in, such as `2026-03`, the latest first. */
export async function monthCounts(store: Store, query: Query): Promise<ValueCount<string>[]> {
  const { scope, from } = await branchOf(store, query);
  return store.db.all(sql<ValueCount<string>>`
    select substr(${columnOf(scope, 'date')}, 1, 7) as value, count(*) as count ${from}
    group by 1 order by 1 desc`);
}
