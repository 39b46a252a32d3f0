import { toList } from '../kernel/check.js';
import type { Filter } from '../kernel/hooks.js';
import type { TypeRef } from '../schema/extension.js';
import { type Named, nameOf } from '../schema/names.js';
import type { QueryOptions } from './model.js';
import { QueryRequest } from './route.js';
import { type QueryResult, queryPosts } from './run.js';
import type { Store } from './store.js';

/** A query that others can change: it is also a filter of its own options. */
export interface NamedQuery<T extends TypeRef = TypeRef> extends Filter<QueryOptions<T>> {
  readonly typeNames: readonly string[];
  readonly options: QueryOptions<T>;
}

/** Declares a query that a theme can change with `site.filter(query, …)`. Run it with `site.queryNamed`. */
export function defineQuery<T extends TypeRef = TypeRef>(
  name: string,
  types: T | readonly T[] | string | readonly string[],
  options: NoInfer<QueryOptions<T>> = {},
): NamedQuery<T> {
  return { kind: 'filter', name, typeNames: toList<Named>(types).map(nameOf), options };
}

export async function queryNamed(
  store: Store,
  named: NamedQuery,
  more: QueryOptions = {},
): Promise<QueryResult> {
  const options = await store.hooks.apply(named, { ...named.options, ...more });
  return queryPosts(
    store,
    { ...options, types: named.typeNames },
    new QueryRequest(undefined, false, named.name),
  );
}
