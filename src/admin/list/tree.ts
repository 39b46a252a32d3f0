import { requireStored, savePost } from '../../content/save-post.js';
import { sql } from '../../db/sql.js';
import { groupBy } from '../../kernel/collections.js';
import { ValidationError } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import type { Query } from '../../query/model.js';
import { queryIds } from '../../query/run.js';
import type { ResolvedType } from '../../schema/schema.js';
import type { Admin, Visit } from '../visit.js';

/** A row of a page. */
export interface Place {
  readonly id: number;
  readonly depth: number;
  /** Set on an ancestor that is repeated from an earlier page. */
  readonly isRepeated?: boolean;
}

const firstSort = (type: ResolvedType, query: Query): string =>
  Object.entries(typeof query.orderBy === 'object' ? query.orderBy : type.orderBy)[0]?.join(' ') ?? '';
const isWhole = ({ where, search, status }: Query): boolean => !where && !search && status === 'any';

/** Whether the rows stand in the order that dragging changes. */
export const isInOwnOrder = (type: ResolvedType, query: Query): boolean =>
  type.supports.includes('order') && !query.search && firstSort(type, query) === 'order asc';

export const isTree = (type: ResolvedType, query: Query): boolean =>
  type.parents !== 'any' &&
  type.parents.includes(type.name) &&
  isWhole(query) &&
  (!query.orderBy || isInOwnOrder(type, query));

/** One page of all matches with each under its parent. One whose parent does not match stands at the top. */
export async function pageOfTree(
  admin: Admin,
  type: ResolvedType,
  query: Query,
  skip: number,
  limit: number,
): Promise<Place[]> {
  const { ids } = await queryIds(admin, { ...query, limit: 'all' });
  const links = await admin.db.all(sql<{ id: number; parent_id: number }>`
    select id, parent_id from ${sql.id(type.lookup.table)} where parent_id is not null`);
  const listed = new Set(ids);
  const parents = new Map(
    links.filter((link) => listed.has(link.parent_id)).map((link) => [link.id, link.parent_id]),
  );
  const children = groupBy(ids, (id) => parents.get(id));
  const under = (id: number | undefined, depth: number): Place[] =>
    (children.get(id) ?? []).map((child) => ({ id: child, depth })).reverse();

  const flat: Place[] = [];
  const waiting = under(undefined, 0);
  for (let next = waiting.pop(); next && flat.length < skip + limit; next = waiting.pop()) {
    flat.push(next);
    for (const child of under(next.id, next.depth + 1)) waiting.push(child);
  }
  const places = flat.slice(skip);
  for (let first = places[0]; first && first.depth > 0; first = places[0])
    places.unshift({ id: parents.get(first.id) as number, depth: first.depth - 1, isRepeated: true });
  return places;
}

type Ordered = { readonly id: number; readonly order: number };

/** The new numbers that put a run of posts, nearest first, beyond `from` in the direction of `step`. */
function pushed(run: readonly Ordered[], from: number, step: 1 | -1): Ordered[] {
  const changes: Ordered[] = [];
  for (const [index, { id, order }] of run.entries()) {
    const wanted = from + step * (index + 1);
    if (index > 0 && (order - wanted) * step >= 0) break;
    changes.push({ id, order: wanted });
  }
  return changes;
}

/** Puts a post before or after one of its siblings, and renumbers as few as that takes. */
export function moveBeside(
  { admin, user }: Visit,
  type: ResolvedType,
  id: number,
  side: 'before' | 'after',
  otherId?: number,
): Promise<void> {
  return admin.write(async () => {
    const { row } = await requireStored(admin.db, type, id);
    const all = await admin.db.all(sql<Ordered>`
      select id, menu_order as "order" from ${sql.id(type.lookup.table)}
      where status <> 'trash' and ${row.parent_id ? sql`parent_id = ${row.parent_id}` : sql`parent_id is null`}
      order by menu_order, title, id`);
    const next = all[all.findIndex((one) => one.id === id) + (side === 'before' ? -1 : 1)];
    if (otherId === undefined && !next) return;
    const others = all.filter((one) => one.id !== id);
    const place = others.findIndex((one) => one.id === (otherId ?? next?.id));
    if (place < 0)
      throw new ValidationError('The move', [
        { path: '', message: t('A post moves only among those with the same parent.') },
      ]);

    const cut = place + Number(side === 'after');
    const [above, below, moved] = [
      others.slice(0, cut).reverse(),
      others.slice(cut),
      { id, order: row.menu_order },
    ];
    const ways = [
      above[0] && pushed([moved, ...below], above[0].order, 1),
      below[0] && pushed([moved, ...above], below[0].order, -1),
    ];
    const [fewest = []] = ways.filter((way) => way !== undefined).sort((a, b) => a.length - b.length);
    for (const change of fewest) await savePost(admin, type, change, { as: user });
  });
}
