import { loadPosts } from '../../query/load.js';
import type { Query } from '../../query/model.js';
import { queryFilter } from '../../query/prepare.js';
import { QueryRequest, type Route } from '../../query/route.js';
import { type QueryResult, queryPosts } from '../../query/run.js';
import type { Store } from '../../query/store.js';
import { nameOf } from '../../schema/names.js';
import type { Schema } from '../../schema/schema.js';
import { type Actor, visitor } from '../../users/roles.js';
import type { Target } from './target.js';

function queryOf(schema: Schema, route: Route): Query {
  switch (route.kind) {
    case 'home':
      return { types: ['post'], stickyFirst: true };
    case 'single':
      return { types: [route.type], where: { id: route.id } };
    case 'archive':
      return { types: [route.type] };
    case 'term': {
      const { taxonomy, id } = route.term;
      const types = schema.typesWith(taxonomy).filter((type) => type.public);
      return { types: types.map(nameOf), where: { [`terms.${taxonomy}`]: id } };
    }
    case 'author':
      return { types: ['post'], where: { author: route.author.id } };
    case 'date':
      return { types: ['post'], where: { date: route.period } };
    case 'search': {
      const searched = schema.typesWhere((type) => type.inSearch).map(nameOf);
      const chosen = searched.filter((name) => name === route.type);
      return {
        types: route.search === '' ? [] : chosen.length > 0 ? chosen : searched,
        search: route.search,
      };
    }
    case 'custom':
      return route.query ?? { types: [] };
    case 'notFound':
      return { types: [] };
  }
}

/** Whether nothing can hide a published post of this type, so that its page needs no query. */
function isForAll({ schema, hooks }: Store, name: string): boolean {
  const type = schema.type(name);
  return type.public && !type.followsParent && !hooks.has(queryFilter);
}

/** Runs the query that an address stands for. Gives nothing if the answer is "not found". */
export async function runMainQuery(
  store: Store,
  { route, page, feed }: Target,
  user: Actor | undefined,
): Promise<QueryResult | undefined> {
  const shown =
    route.kind === 'single' && isForAll(store, route.type) && (await loadPosts(store, [route.id]));
  if (shown && shown[0]?.status === 'publish') return { posts: shown, total: 1, page: 1, pages: 1 };
  const query: Query = {
    ...queryOf(store.schema, route),
    ...(feed && { stickyFirst: false, orderBy: { date: 'desc' } }),
    page: route.kind === 'single' ? 1 : page,
    // As in WordPress, private posts show among the others to those who may read them.
    ...(user && { status: ['publish', 'private'] }),
    as: user ?? visitor,
  };
  const result = await queryPosts(store, query, new QueryRequest(route, feed !== undefined));
  // An author without posts has no page, or the site would tell who has an account.
  const mayBeEmpty = page === 1 && ['home', 'archive', 'term', 'search', 'custom'].includes(route.kind);
  return result.posts.length > 0 || mayBeEmpty ? result : undefined;
}
