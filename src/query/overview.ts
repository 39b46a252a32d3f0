import { sql } from 'kysely';
import type { Scalar, Sql } from '../db/backend.js';
import type { Query } from './model.js';
import { orderedIds } from './order.js';
import { prepareQuery } from './prepare.js';
import { queryIds } from './run.js';
import { type Branch, branchesOf } from './selection.js';
import { columnOf, resolveKey } from './source.js';
import type { Store } from './store.js';
import { figuresOf, type Totals, toTotals, totalsOf } from './totals.js';

/** How many rows of the order are tried, in turn, before all matches are sorted. */
const WINDOWS = [400, 2000];

/** A page of ids, how many match, and the totals of some keys. */
export interface Overview {
  readonly ids: number[];
  readonly total: number;
  readonly totals: Totals<unknown>[][];
}

/** Where many match, a page is usually among the first rows of its order's index. Nothing, if it is not. */
async function pageNearStart(
  store: Store,
  query: Query,
  limit: number,
  skip: number,
  window: number,
): Promise<number[] | undefined> {
  const [branch] = branchesOf(store, query, { isRowByRow: true }) as [Branch];
  const { scope, id, from } = branch;
  const [[name = '', direction] = [], ...more] = Object.entries(
    typeof query.orderBy === 'object' ? query.orderBy : scope.type.orderBy,
  );
  const key = resolveKey(scope, name);
  const column =
    key?.kind === 'field'
      ? key.key.column
      : key?.kind === 'core' && ['date', 'title'].find((one) => one === key.name);
  if (!column || more.length > 0 || query.search || (direction !== 'asc' && direction !== 'desc'))
    return undefined;
  const first = sql`
    select id from ${sql.id(scope.type.lookup.table)} where ${sql.id(column)} is not null
    order by ${sql.id(column)} ${sql.raw(direction)}, id ${sql.raw(direction)} limit cast(${window} as bigint) + 0`;
  const near = orderedIds([{ ...branch, from: sql`${from} and ${id} in (${first})` }], query);
  const rows = await store.db.all(
    sql<{ id: number }>`${near} limit cast(${limit} as bigint) + 0 offset cast(${skip} as bigint) + 0`,
  );
  return rows.length === limit ? rows.map((row) => row.id) : undefined;
}

/** What `queryIds` and `totalsOf` give for one type, from one pass over the matches where that is possible. */
export async function overviewOf(
  store: Store,
  given: Query & { limit: number; page: number },
  names: readonly string[],
): Promise<Overview> {
  const query = await prepareQuery(store, given);
  const [branch] = branchesOf(store, query) as [Branch];
  const { scope, from, onlyStatus } = branch;
  const { lookup, capabilities } = scope.type;
  // Someone who may not read every value has totals over fewer posts than their list.
  const readsAll = given.as?.can(capabilities.editOthers) ?? true;
  const keys = names.map((name) => {
    const key = resolveKey(scope, name);
    return readsAll && key?.kind === 'field' && key.key.column && key.key.total ? key.key : undefined;
  });
  // Where nearly all rows match, the least and the most are at the ends of a column's own index.
  const end = (name: string, value: Sql): Sql =>
    onlyStatus ? sql`(select ${sql.raw(name)}(${value}) ${from})` : sql`${sql.raw(name)}(${value})`;
  const selected = keys.flatMap((key, at) => {
    if (!key?.column) return [];
    const [value, group] = [
      columnOf(scope, key.column),
      lookup.keys.get(`${key.path}.${key.totalBy}`)?.column,
    ];
    const by = group
      ? ['min', 'max'].map((name) => sql`${end(name, columnOf(scope, group))} as ${sql.id(`${name}By${at}`)}`)
      : [];
    return [...figuresOf(value, key.storage, String(at), end), ...by];
  });
  const isCounted = !onlyStatus || selected.length > 0;
  const [row = {}] = isCounted
    ? await store.db.all(
        sql<Record<string, Scalar>>`select ${sql.join([sql`count(*) as total`, ...selected])} ${from}`,
      )
    : [];

  const totals: Overview['totals'] = [];
  for (const [at, key] of keys.entries()) {
    const group = row[`minBy${at}`] ?? null;
    const isOneGroup = key && group === (row[`maxBy${at}`] ?? null);
    totals.push(
      isOneGroup
        ? toTotals(key, row, group as string | null, String(at))
        : await totalsOf(store, given, names[at] ?? ''),
    );
  }
  const { limit, page } = given;
  const total = Number(row.total);
  const isPlain = !onlyStatus && query.limit === limit && !query.offset;
  for (const window of WINDOWS.filter((rows) => isPlain && total >= rows / 2 && page * limit <= rows / 4)) {
    const ids = await pageNearStart(store, query, limit, (page - 1) * limit, window);
    if (ids) return { ids, total, totals };
  }
  return { ...(await queryIds(store, given, undefined, isCounted ? total : undefined)), totals };
}
