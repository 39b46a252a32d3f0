// Where many posts match, sorting them all costs far more than walking the order's index until a page is full. A planner
// cannot tell how many match, so they are counted first, and the walk is given up if it does not pay.
import type { Scalar } from '../db/backend.js';
import { type Sql, sql } from '../db/sql.js';
import { countOf, matchesOf, sizeOf } from './count.js';
import type { Query } from './model.js';
import { orderedIds, paged } from './order.js';
import { type Branch, branchOf } from './selection.js';
import { columnOf, resolveKey, tableOf } from './source.js';
import type { Store } from './store.js';

/** An order by one column that has an index. */
export interface Walk {
  readonly column: string;
  readonly direction: 'asc' | 'desc';
  /** Whether it is a number, which the indexes of other fields carry. */
  readonly isCarried: boolean;
}

/** What one pass over the matches has found. */
export interface Survey {
  readonly total: number;
  /** Of the whole type. */
  readonly size: number;
  /** The first value in the order that any match has. */
  readonly start?: Scalar | null;
}

export interface Slice {
  readonly limit: number;
  readonly skip: number;
}

export function walkOf({ scope, only }: Branch, { orderBy, search }: Query): Walk | undefined {
  const given = Object.entries(typeof orderBy === 'object' ? orderBy : {}).filter(
    ([, sort]) => sort !== undefined,
  );
  if (only === 'status' || orderBy === 'random' || (search?.trim() && given.length === 0)) return undefined;
  const [[name = '', direction] = [], more] = given.length > 0 ? given : Object.entries(scope.type.orderBy);
  const key = more ? undefined : resolveKey(scope, name);
  const column =
    key?.kind === 'field'
      ? key.key.column
      : key?.kind === 'core' && ['date', 'title'].find((one) => one === key.name);
  if (!column || (direction !== 'asc' && direction !== 'desc')) return undefined;
  return { column, direction, isCarried: key?.kind === 'field' && key.key.total !== undefined };
}

/** The columns of a `Survey`, for a pass `from` the matches. */
export function surveyColumns(branch: Branch, walk: Walk | undefined): Sql {
  const end =
    walk?.isCarried &&
    sql`${sql.raw(walk.direction === 'asc' ? 'min' : 'max')}(${columnOf(branch.scope, walk.column)})`;
  return sql`count(*) as total, ${sizeOf(branch)} as size, ${end || sql`null`} as start`;
}

/** How many rows a walk is expected to pass before its page is full. */
const stretchOf = ({ total, size }: Survey, { limit, skip }: Slice): number =>
  ((skip + limit) * size) / total;

function firstRows(
  { scope }: Branch,
  { column, direction }: Walk,
  count: number,
  start?: Scalar | null,
): Sql {
  const [place, way] = [sql.id(column), sql.raw(direction)];
  const from =
    start === null || start === undefined
      ? sql`is not null`
      : sql`${sql.raw(direction === 'asc' ? '>=' : '<=')} ${start}`;
  return sql`
    select id, ${place} as place from ${sql.id(scope.type.lookup.table)} where ${place} ${from}
    order by ${place} ${way}, id ${way} ${paged(Math.ceil(count), 0)}`;
}

/** The page, if it is among the first rows of the order. */
export async function walkTo(
  store: Store,
  branch: Branch,
  query: Query,
  walk: Walk,
  survey: Survey,
  slice: Slice,
): Promise<number[] | undefined> {
  if (slice.skip + slice.limit > survey.total || stretchOf(survey, slice) > survey.total / 2)
    return undefined;
  const { scope, id, test } = branchOf(store, query, branch.scope.type, { isRowByRow: true });
  const way = sql.raw(walk.direction);
  const rows = await store.db.all(sql<{ id: number }>`
    select w.id from (${firstRows(branch, walk, survey.total, survey.start)}) w cross join ${tableOf(scope)}
    where ${id} = w.id and ${test}
    order by w.place ${way}, w.id ${way} ${paged(slice.limit, slice.skip)}`);
  return rows.length === slice.limit ? rows.map((row) => row.id) : undefined;
}

/** Finding the matches of a search is dear, so it is done once, and their ids are then put in order. */
async function walkSearch(
  store: Store,
  branch: Branch,
  query: Query,
  walk: Walk,
  slice: Slice,
): Promise<{ total: number; ids: number[] }> {
  const { db } = store;
  const [found] = await db.all(sql<{ ids: string; size: number }>`
    select ${db.syntax.idsAsJson(matchesOf(branch, query))} as ids, ${sizeOf(branch)} as size`);
  const matches: number[] = JSON.parse(found?.ids ?? '[]');
  const [total, end] = [matches.length, slice.skip + slice.limit];
  if (slice.skip >= total) return { total, ids: [] };
  const stretch = 2 * stretchOf({ total, size: Number(found?.size) }, slice);
  // Passing a row of the index is several times cheaper than looking one up.
  if (end <= total && stretch < 4 * total) {
    const [first] = await db.all(
      sql<{ ids: string }>`select ${db.syntax.idsAsJson(firstRows(branch, walk, stretch + 50))} as ids`,
    );
    const isMatch = new Set(matches);
    const ids = (JSON.parse(first?.ids ?? '[]') as number[]).filter((id) => isMatch.has(id));
    if (ids.length >= end) return { total, ids: ids.slice(slice.skip, end) };
  }
  const among = {
    ...branch,
    from: sql`from ${tableOf(branch.scope)} where ${db.syntax.isIn(branch.id, matches)}`,
  };
  const rows = await db.all(
    sql<{ id: number }>`${orderedIds([among], query)} ${paged(slice.limit, slice.skip)}`,
  );
  return { total, ids: rows.map((row) => row.id) };
}

/** The total of a branch, and its page too unless that has to be found by sorting. */
export async function countAndWalk(
  store: Store,
  branch: Branch,
  query: Query,
  walk: Walk,
  slice: Slice,
): Promise<{ total: number; ids?: number[] | undefined }> {
  if (query.search?.trim()) return walkSearch(store, branch, query, walk, slice);
  const [survey = { total: 0, size: 0 }] = await store.db.all<Survey>(
    branch.only
      ? sql`select ${countOf(branch, query)} as total, ${sizeOf(branch)} as size`
      : sql`select ${surveyColumns(branch, walk)} ${branch.from}`,
  );
  const { total } = survey;
  return { total, ids: slice.skip >= total ? [] : await walkTo(store, branch, query, walk, survey, slice) };
}
