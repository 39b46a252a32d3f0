import type { Scalar } from '../db/backend.js';
import { type Sql, sql } from '../db/sql.js';
import type { Query } from './model.js';
import { prepareQuery } from './prepare.js';
import { queryIds } from './run.js';
import { type Branch, branchesOf } from './selection.js';
import { columnOf, resolveKey } from './source.js';
import type { Store } from './store.js';
import { figuresOf, type Totals, toTotals, totalsOf } from './totals.js';
import { type Survey, surveyColumns, walkOf, walkTo } from './walk.js';

/** A page of ids, how many match, and the totals of some keys. */
export interface Overview {
  readonly ids: number[];
  readonly total: number;
  readonly totals: Totals<unknown>[][];
}

/** What `queryIds` and `totalsOf` give for one type, from one pass over the matches where that is possible. */
export async function overviewOf(
  store: Store,
  given: Query & { limit: number; page: number },
  names: readonly string[],
): Promise<Overview> {
  if (names.length === 0) return { ...(await queryIds(store, given)), totals: [] };
  const query = await prepareQuery(store, given);
  const [branch] = branchesOf(store, query) as [Branch];
  const { scope, from } = branch;
  const onlyStatus = branch.only === 'status';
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
  const walk = query.search ? undefined : walkOf(branch, query);
  const [row] =
    selected.length > 0
      ? await store.db.all(
          sql<
            Survey & Record<string, Scalar>
          >`select ${sql.join([surveyColumns(branch, walk), ...selected])} ${from}`,
        )
      : [];

  const totals: Overview['totals'] = [];
  for (const [at, key] of keys.entries()) {
    const group = row?.[`minBy${at}`] ?? null;
    const isOneGroup = key && row && group === (row[`maxBy${at}`] ?? null);
    totals.push(
      isOneGroup
        ? toTotals(key, row, group as string | null, String(at))
        : await totalsOf(store, given, names[at] ?? ''),
    );
  }
  const { limit, page } = given;
  const isWalked = row && walk && limit > 0 && query.limit === limit && !query.offset;
  const ids =
    isWalked && (await walkTo(store, branch, query, walk, row, { limit, skip: (page - 1) * limit }));
  return ids
    ? { ids, total: row.total, totals }
    : { ...(await queryIds(store, given, undefined, row?.total)), totals };
}
