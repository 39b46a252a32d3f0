import { randomInt } from 'node:crypto';
import { byId } from '../kernel/collections.js';
import { renderEachTime } from '../kernel/watch.js';
import type { TypeRef } from '../schema/extension.js';
import { countMatches } from './count.js';
import { linkOf, linkRows, pathsOf } from './links.js';
import { loadPosts } from './load.js';
import type { Query } from './model.js';
import type { Post } from './post.js';
import { prepareQuery } from './prepare.js';
import { randomIds } from './random.js';
import type { QueryRequest } from './route.js';
import { type Branch, branchesOf } from './selection.js';
import type { Store } from './store.js';
import { countAndWalk, sorted } from './walk.js';

/** Where a page of results stands in the whole. */
export interface Paging {
  /** How many posts match, on all pages. */
  readonly total: number;
  readonly page: number;
  readonly pages: number;
}

/** One page of the ids that a query finds. */
export interface IdsResult extends Paging {
  readonly ids: number[];
}

/** One page of the posts that a query finds. */
export interface QueryResult<T extends TypeRef = TypeRef> extends Paging {
  readonly posts: Post<T>[];
}

export async function queryPosts(store: Store, query: Query, request?: QueryRequest): Promise<QueryResult> {
  const { ids, ...paging } = await queryIds(store, query, request);
  return { posts: await loadPosts(store, ids), ...paging };
}

/** What a link to a post needs. */
export type PostLink = Pick<Post, 'id' | 'title' | 'link'>;

export async function queryLinks(store: Store, query: Query): Promise<PostLink[]> {
  const { ids } = await queryIds(store, query);
  const rows = await linkRows(store, ids);
  const [found, paths] = [byId(rows), await pathsOf(store, rows)];
  return ids.flatMap((id) => {
    const row = found.get(id);
    return row ? { id, title: row.title, link: linkOf(store, row, paths.get(id)) } : [];
  });
}

/** The first post that a query finds, without counting the rest. */
export async function queryFirst(store: Store, given: Query): Promise<Post | undefined> {
  const query = await prepareQuery(store, given);
  const ids = await pageOfIds(store, branchesOf(store, query), query, 1, query.offset ?? 0);
  return (await loadPosts(store, ids))[0];
}

/** `knownTotal` spares the count. */
export async function queryIds(
  store: Store,
  given: Query,
  request?: QueryRequest,
  knownTotal?: number,
): Promise<IdsResult> {
  const query = await prepareQuery(store, given, { request });
  const { page = 1, offset = 0, limit: size = store.settings.postsPerPage } = query;
  const limit = size === 'all' ? Number.MAX_SAFE_INTEGER : size;
  const skip = Math.min(offset + (page - 1) * limit, Number.MAX_SAFE_INTEGER);
  const branches = branchesOf(store, query);

  const isPaged = limit > 0 && size !== 'all' && knownTotal === undefined && !request?.isSingle();
  const walked = isPaged ? await countAndWalk(store, branches, query, { limit, skip }) : undefined;

  const known = walked?.total ?? knownTotal;
  let counted = known === undefined ? undefined : Promise.resolve(known);
  const count = (): Promise<number> => (counted ??= countMatches(store, branches, query));
  const ids = walked?.ids ?? (await pageOfIds(store, branches, query, limit, skip, count));
  const reachedEnd = ids.length < limit && (ids.length > 0 || skip === 0);
  const total = reachedEnd ? skip + ids.length : await count();
  const pages = limit === 0 ? 0 : Math.ceil(Math.max(total - offset, 0) / limit);
  return {
    ids: query.stickyFirst && page === 1 ? await withStickyFirst(store, query, ids) : ids,
    total,
    page,
    pages,
  };
}

async function pageOfIds(
  store: Store,
  branches: readonly Branch[],
  query: Query,
  limit: number,
  skip: number,
  count = (): Promise<number> => countMatches(store, branches, query),
): Promise<number[]> {
  if (branches.length === 0 || limit === 0) return [];
  if (query.orderBy === 'random') {
    if (query.seed === undefined) renderEachTime();
    const seed = query.seed ?? randomInt(2 ** 31);
    return (await randomIds(store.db, branches, { total: await count(), count: skip + limit, seed })).slice(
      skip,
    );
  }
  return sorted(store, branches, query, { limit, skip });
}

// As in WordPress, sticky posts come on top of the first page, and keep their place on later ones.
async function withStickyFirst(store: Store, query: Query, ids: readonly number[]): Promise<number[]> {
  const where = (typeof query.stickyFirst === 'object' ? query.stickyFirst.where : query.where) ?? {};
  const sticky: Query = {
    ...query,
    where: { and: [where, { sticky: true }] },
    orderBy: { date: 'desc' },
  };
  const stickyIds = new Set(
    await pageOfIds(store, branchesOf(store, sticky), sticky, Number.MAX_SAFE_INTEGER, 0),
  );
  return [...new Set([...ids.filter((id) => stickyIds.has(id)), ...stickyIds, ...ids])];
}
