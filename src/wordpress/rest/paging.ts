import { z } from 'zod';
import type { Scalar } from '../../db/backend.js';
import type { Database } from '../../db/database.js';
import { type Sql, sql } from '../../db/sql.js';
import { and, not, TRUE } from '../../query/logic.js';
import { contextArgs, ids, ifAny, integer, text } from './args.js';
import type { ListPlace } from './call.js';
import { RestError } from './errors.js';

const PER_PAGE = 'Expected a number from 1 to 100';

export const pagingArgs = {
  page: integer(z.int('Expected a whole number').min(1)).default(1),
  per_page: integer(z.int('Expected a whole number').min(1, PER_PAGE).max(100, PER_PAGE)).default(10),
  offset: integer(z.int('Expected a whole number').min(0))
    .optional()
    .describe('How many items to skip, in place of "page".'),
};

/** What every list of `wp/v2` takes. */
export const listArgs = {
  ...contextArgs,
  ...pagingArgs,
  search: text.optional(),
  include: ids.optional().describe('Only these ids.'),
  exclude: ids.optional().describe('Not these ids.'),
};

export const direction = z.enum(['asc', 'desc']);

export type PagingParams = z.output<z.ZodObject<typeof pagingArgs>>;

export const skipOf = ({ page, per_page, offset }: PagingParams): number =>
  offset ?? Math.min((page - 1) * per_page, 2 ** 50);

export const placeOf = ({ page, per_page, offset }: PagingParams, total: number): ListPlace => ({
  total,
  page,
  perPage: per_page,
  offset,
});

/** WordPress refuses a page past the end of posts and revisions, and gives an empty one of anything else. */
export function requirePage({ total, page, perPage }: ListPlace, code: string): void {
  const pages = Math.ceil(total / perPage);
  if (total > 0 && page > pages) throw new RestError(400, code, `The last page is ${pages}.`);
}

/** The totals, and links to the pages on either side. */
export function pagingHeaders(url: URL, { total, page, perPage, offset }: ListPlace): Record<string, string> {
  const pages = Math.ceil(total / perPage);
  const link = (rel: string, name: string, value: number): string => {
    const to = new URL(url);
    to.searchParams.set(name, String(value));
    return `<${to}>; rel="${rel}"`;
  };
  const links =
    offset === undefined
      ? [
          page > 1 && pages > 0 && link('prev', 'page', Math.min(page - 1, pages)),
          page < pages && link('next', 'page', page + 1),
        ]
      : [
          offset > 0 && link('prev', 'offset', Math.max(offset - perPage, 0)),
          offset + perPage < total && link('next', 'offset', offset + perPage),
        ];
  const joined = links.filter(Boolean).join(', ');
  return { 'X-WP-Total': String(total), 'X-WP-TotalPages': String(pages), ...(joined && { Link: joined }) };
}

/** The test for a pair of parameters such as `include` and `exclude`. */
export function among(
  db: Database,
  value: Sql,
  wanted: readonly Scalar[] | undefined,
  unwanted?: readonly Scalar[],
): Sql {
  return and([
    wanted && ifAny(wanted) ? db.syntax.isIn(value, wanted) : TRUE,
    unwanted && ifAny(unwanted) ? not(db.syntax.isIn(value, unwanted)) : TRUE,
  ]);
}

/** Sorts by a value's place in a list that was sent, or without one by `otherwise`. */
export function inOrderOf(
  db: Database,
  value: Sql,
  order: readonly Scalar[] | undefined,
  otherwise: Sql,
): Sql {
  return order && ifAny(order) ? db.syntax.position(value, order) : otherwise;
}

/** One page of what the query model does not cover: terms, users and comments. */
export async function pageOfRows<Row>(
  db: Database,
  { columns, from, order }: { columns: Sql; from: Sql; order: Sql },
  params: PagingParams,
): Promise<{ rows: Row[]; list: ListPlace }> {
  const skip = skipOf(params);
  const rows = await db.all(
    sql<Row>`select ${columns} ${from} order by ${order} limit ${params.per_page} offset ${skip}`,
  );
  const reachedEnd = rows.length < params.per_page && (rows.length > 0 || skip === 0);
  const [counted] = reachedEnd ? [] : await db.all(sql<{ total: number }>`select count(*) as total ${from}`);
  return { rows, list: placeOf(params, Number(counted?.total ?? skip + rows.length)) };
}
