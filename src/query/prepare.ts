import { z } from 'zod';
import { describeIssues, issuesOf } from '../kernel/check.js';
import { ForbiddenError, QueryError } from '../kernel/errors.js';
import { defineFilter } from '../kernel/hooks.js';
import type { Actor } from '../users/roles.js';
import type { AnyWhere, Query } from './model.js';
import { orderedIds } from './order.js';
import { QueryRequest } from './route.js';
import { branchesOf } from './selection.js';
import { type Key, resolveKey, type Scope } from './source.js';
import type { Store } from './store.js';

export const queryFilter = defineFilter<Query, [request: QueryRequest]>('query');

const record = z.record(z.string(), z.unknown());
const status = z.string().regex(/^[\w-]+$/, 'Expected a status');
const shape = z
  .strictObject({
    where: record,
    search: z.string(),
    status: z.union([status, z.array(status)]),
    as: z.custom<Actor>(
      (actor) => typeof (actor as Actor)?.can === 'function',
      'Expected a user, or `visitor`',
    ),
    orderBy: z.union([z.enum(['random', 'relevance']), record]),
    seed: z.int(),
    limit: z.union([z.int().min(0), z.literal('all')]),
    page: z.int().min(1),
    offset: z.int().min(0),
    stickyFirst: z.union([z.boolean(), z.strictObject({ where: record })]),
  })
  .partial()
  .extend({ types: z.array(z.string()) });

function checked(query: Query): Query {
  const issues = issuesOf(shape, query);
  if (issues.length > 0) throw new QueryError(`The query is wrong. ${describeIssues(issues)}`);
  return query;
}

/** Checks a query, keeps it to what its actor may ask, and lets the `query` filter change it. `keys` are totalled. */
export async function prepareQuery(
  store: Store,
  query: Query,
  {
    request = new QueryRequest(),
    keys = [],
  }: { request?: QueryRequest | undefined; keys?: readonly string[] } = {},
): Promise<Query> {
  // The query of one of Quoin's own addresses is well made, and names nothing private.
  const isOwn = request.route !== undefined && request.route.kind !== 'custom';
  const allowed =
    isOwn || !checked(query).as ? query : limitToReadable(store, query, query.as as Actor, keys);
  if (!store.hooks.has(queryFilter)) return allowed;
  // What a plugin adds is trusted, and may use private fields.
  return checked(await store.hooks.apply(queryFilter, allowed, request));
}

/** Filtering or sorting by a value tells what it is, so only the posts whose value the actor may read take part. */
function limitToReadable(store: Store, query: Query, actor: Actor, keys: readonly string[]): Query {
  const limits = new Map<string, AnyWhere>();
  const onKey = ({ type, alias }: Scope, key: Key, name: string): void => {
    if (key.kind === 'core' || actor.can(type.capabilities.editOthers)) return;
    const own = actor.id !== null && actor.can(type.capabilities.edit) ? [{ author: actor.id }] : [];
    const isPublic =
      key.kind === 'terms'
        ? store.schema.taxonomy(key.taxonomy).public || own.length > 0
        : key.kind === 'field' && type.fields[key.key.field]?.options.public;
    if (!isPublic && (own.length === 0 || alias !== 'p')) {
      throw new ForbiddenError(
        `"${name}" is not public, and only those who edit "${type.name}" can query it.`,
      );
    }
    if (key.kind === 'terms') return;
    const others = query.types.length > 1 ? [{ type: { ne: type.name } }] : [];
    const readable = [...others, ...own, ...(isPublic ? [{ hasPassword: false }] : [])];
    if (alias === 'p') limits.set(`${type.name} ${isPublic}`, { or: readable });
  };

  const namesKeys = query.where || query.orderBy || typeof query.stickyFirst === 'object' || keys.length > 0;
  const readsAll = (): boolean =>
    store.schema.typesWhere(({ capabilities }) => !actor.can(capabilities.editOthers)).length === 0;
  if (!namesKeys || readsAll()) return query;
  const branches = branchesOf(store, query, { onKey });
  if (typeof query.orderBy === 'object' && Object.values(query.orderBy).some(Boolean))
    orderedIds(branches, query);
  if (typeof query.stickyFirst === 'object') branchesOf(store, { ...query, ...query.stickyFirst }, { onKey });
  for (const { scope } of branches) {
    for (const name of keys) {
      const key = resolveKey(scope, name);
      if (key) onKey(scope, key, name);
    }
  }
  return limits.size === 0 ? query : { ...query, where: { and: [query.where ?? {}, ...limits.values()] } };
}
