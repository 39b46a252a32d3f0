import { type Sql, sql } from '../db/sql.js';
import { toList } from '../kernel/check.js';
import type { ResolvedType } from '../schema/schema.js';
import type { Actor } from '../users/roles.js';
import { isHiddenBy } from './followers.js';
import { and, FALSE, or, TRUE } from './logic.js';
import type { Query } from './model.js';
import { searchTest } from './search.js';
import { columnOf, type Scope, tableOf } from './source.js';
import type { Store } from './store.js';
import { compileWhere, type WhereScope } from './where.js';

/** The posts of one type that a query matches. */
export interface Branch {
  readonly scope: WhereScope;
  readonly id: Sql;
  readonly test: Sql;
  /** `from … where test` */
  readonly from: Sql;
  /** Set when beside the status nothing narrows it, or only a term with its descendants, or only a visitor's search. */
  readonly only: 'status' | 'search' | { readonly term: Sql } | undefined;
}

type Manner = Pick<WhereScope, 'onKey' | 'isRowByRow'>;

export const branchesOf = (store: Store, query: Query, manner?: Manner): Branch[] =>
  [...new Set(query.types)].map((name) => branchOf(store, query, store.schema.type(name), manner));

export function branchOf(
  { schema, db, settings }: Store,
  query: Query,
  type: ResolvedType,
  manner: Manner = {},
): Branch {
  const { as, where, search } = query;
  const terms = new Map<Sql, Sql>();
  const scope: WhereScope = {
    syntax: db.syntax,
    schema,
    timeZone: settings.timeZone,
    type,
    types: query.types.map((name) => schema.type(name)),
    alias: 'p',
    depth: 0,
    onKey: manner.onKey,
    isRowByRow: manner.isRowByRow ?? false,
    onTerm: (test, term) => terms.set(test, term),
  };
  const id = columnOf(scope, 'id');
  const narrowing = and([
    as ? visibleTo(scope, as, query.status) : TRUE,
    where ? compileWhere(scope, where) : TRUE,
  ]);
  const searching = search?.trim() ? and([searchTest(db.syntax, id, search), isOpenTo(scope, as)]) : TRUE;
  const test = and([narrowing, statusTest(scope, query.status), searching]);
  const term = terms.get(narrowing);
  const isVisitors =
    isOnlyPublished(query.status) && (!as || (as.id === null && !as.can(type.capabilities.editOthers)));
  const only =
    searching === TRUE
      ? narrowing === TRUE
        ? 'status'
        : term && { term }
      : narrowing === TRUE && isVisitors
        ? 'search'
        : undefined;
  return { scope, id, test, from: sql`from ${tableOf(scope)} where ${test}`, only };
}

export const unionAll = (selects: readonly Sql[]): Sql => sql.join(selects, sql` union all `);

/** Those that `any` leaves out. */
export const HIDDEN_STATUSES = ['trash', 'auto-draft'];
const HIDDEN = sql.join(HIDDEN_STATUSES.map(sql.lit));

const isOnlyPublished = (status: Query['status']): boolean => String(status ?? 'publish') === 'publish';

// The statuses are written out, so that the planner can choose the index of published posts.
export function statusTest(scope: Scope, status: Query['status']): Sql {
  const statuses = toList(status ?? 'publish');
  const column = columnOf(scope, 'status');
  const named = statuses.filter((one) => one !== 'any').map(sql.lit);
  return or([
    statuses.includes('any') ? sql`${column} not in (${HIDDEN})` : FALSE,
    named.length === 1 ? sql`${column} = ${named[0]}` : FALSE,
    named.length > 1 ? sql`${column} in (${sql.join(named)})` : FALSE,
  ]);
}

const isOwn = (scope: Scope, { id }: Actor): Sql =>
  id === null ? FALSE : sql`${columnOf(scope, 'author_id')} = ${id}`;

function visibleTo(scope: WhereScope, actor: Actor, status: Query['status']): Sql {
  const { capabilities, followsParent } = scope.type;
  const [edits, editsOthers, readsPrivate] = [
    capabilities.edit,
    capabilities.editOthers,
    capabilities.readPrivate,
  ].map((capability) => actor.can(capability));
  if (editsOthers && readsPrivate) return TRUE;
  const column = columnOf(scope, 'status');
  const parent = columnOf(scope, 'parent_id');
  const published = and([
    scope.type.public || edits ? TRUE : FALSE,
    isOnlyPublished(status) ? TRUE : sql`${column} = 'publish'`,
    followsParent ? sql`not ${isHiddenBy(scope.schema, scope.type, parent, actor)}` : TRUE,
  ]);
  if (published === TRUE) return TRUE;
  return or([
    published,
    edits ? isOwn(scope, actor) : and([isOwn(scope, actor), sql`${column} = 'private'`]),
    editsOthers ? sql`${column} <> 'private'` : FALSE,
    readsPrivate ? sql`${column} = 'private'` : FALSE,
  ]);
}

// A search that found a protected post would tell what it says.
function isOpenTo(scope: Scope, actor: Actor | undefined): Sql {
  if (actor?.can(scope.type.capabilities.editOthers)) return TRUE;
  return or([sql`${columnOf(scope, 'has_password')} = 0`, actor ? isOwn(scope, actor) : FALSE]);
}
