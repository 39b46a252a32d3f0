// Where many posts match, sorting them all costs far more than walking the order's index until a page is full. A planner
// cannot tell how many match, so they are counted first, and the walk is given up if it does not pay.
import type { Scalar } from '../db/backend.js';
import { type Sql, sql } from '../db/sql.js';
import { countOf, matchesOf, sizeOf } from './count.js';
import type { Query } from './model.js';
import { orderedIds, paged } from './order.js';
import { type Branch, branchOf, statusTest } from './selection.js';
import { columnOf, resolveKey, tableOf } from './source.js';
import type { Store } from './store.js';

const MAX_MERGED = 1000;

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
  if (orderBy === 'random' || (search?.trim() && given.length === 0)) return undefined;
  const [[name = '', direction] = [], more] = given.length > 0 ? given : Object.entries(scope.type.orderBy);
  const key = more ? undefined : resolveKey(scope, name);
  const column =
    key?.kind === 'field'
      ? key.key.column
      : key?.kind === 'core' && ['date', 'title'].find((one) => one === key.name);
  if (!column || (direction !== 'asc' && direction !== 'desc')) return undefined;
  // With no filter an index gives the order by itself, unless its empty values would come first.
  const startsEmpty = scope.syntax.nullsAreHighest && key?.kind === 'field' && direction === 'desc';
  if (only === 'status' && !startsEmpty) return undefined;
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
  { status }: Query,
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
    select id, status, ${place} as place from ${tableOf(scope)} where ${place} ${from} and ${statusTest(scope, status)}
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
  // A database may read all the rows that it is allowed before it stops, so a short walk is tried first.
  const short = 3 * stretchOf(survey, slice) + 50;
  for (const length of short < survey.total / 4 ? [short, survey.total] : [survey.total]) {
    const first = firstRows(branch, query, walk, length, survey.start);
    // A term is tested by the id alone, so the rows are not looked up.
    const select = branch.only
      ? sql`select ${id} from (${first}) ${sql.id(scope.alias)} where ${test} order by place ${way}, id ${way}`
      : sql`
        select w.id from (${first}) w cross join ${tableOf(scope)}
        where ${id} = w.id and ${test} order by w.place ${way}, w.id ${way}`;
    const rows = await store.db.all(sql<{ id: number }>`${select} ${paged(slice.limit, slice.skip)}`);
    if (rows.length === slice.limit) return rows.map((row) => row.id);
  }
  return undefined;
}

const among = (branch: Branch, ids: readonly number[]): Branch => ({
  ...branch,
  from: sql`from ${tableOf(branch.scope)} where ${branch.scope.syntax.isIn(branch.id, ids)}`,
});

/** The page, found by sorting all matches. */
export async function sorted(
  { db }: Store,
  branches: readonly Branch[],
  query: Query,
  { limit, skip }: Slice,
): Promise<number[]> {
  const rows = await db.all(sql<{ id: number }>`${orderedIds(branches, query)} ${paged(limit, skip)}`);
  return rows.map(({ id }) => id);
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
      sql<{
        ids: string;
      }>`select ${db.syntax.idsAsJson(firstRows(branch, query, walk, stretch + 50))} as ids`,
    );
    const isMatch = new Set(matches);
    const ids = (JSON.parse(first?.ids ?? '[]') as number[]).filter((id) => isMatch.has(id));
    if (ids.length >= end) return { total, ids: ids.slice(slice.skip, end) };
  }
  return { total, ids: await sorted(store, [among(branch, matches)], query, slice) };
}

type Walked = { total: number; ids?: number[] | undefined };

/** The total of a query, and its page too unless that has to be found by sorting. Gives nothing where no walk can help. */
export async function countAndWalk(
  store: Store,
  branches: readonly Branch[],
  query: Query,
  slice: Slice,
): Promise<Walked | undefined> {
  const [first, second] = branches;
  if (!second) {
    const walk = first && walkOf(first, query);
    return walk && walkBranch(store, first, query, walk, slice);
  }
  // A term that several types share: the page is among the first posts of each.
  const start = { skip: 0, limit: slice.skip + slice.limit };
  if (query.orderBy || start.limit > MAX_MERGED || branches.some(({ only }) => typeof only !== 'object'))
    return undefined;
  const byDate: Query = { ...query, orderBy: { date: 'desc' } };
  const [found, walk]: [Branch[], Walk] = [[], { column: 'date', direction: 'desc', isCarried: false }];
  let total = 0;
  for (const branch of branches) {
    const walked = await walkBranch(store, branch, byDate, walk, start);
    total += walked.total;
    if (walked.total > 0) found.push(walked.ids ? among(branch, walked.ids) : branch);
  }
  return { total, ids: total > 0 ? await sorted(store, found, byDate, slice) : [] };
}

async function walkBranch(
  store: Store,
  branch: Branch,
  query: Query,
  walk: Walk,
  slice: Slice,
): Promise<Walked> {
  if (query.search?.trim()) return walkSearch(store, branch, query, walk, slice);
  const [survey = { total: 0, size: 0 }] = await store.db.all<Survey>(
    branch.only
      ? sql`select ${countOf(branch, query)} as total, ${sizeOf(branch)} as size`
      : sql`select ${surveyColumns(branch, walk)} ${branch.from}`,
  );
  const { total } = survey;
  return { total, ids: slice.skip >= total ? [] : await walkTo(store, branch, query, walk, survey, slice) };
}
