import { type Sql, sql } from '../db/sql.js';
import { InvalidValue, type Target } from '../fields/field.js';
import { textIndex } from '../fields/kinds/text.js';
import { isRecord } from '../kernel/check.js';
import { QueryError, quote } from '../kernel/errors.js';
import type { Direction } from '../schema/post-type.js';
import type { Comparable } from './compare.js';
import { cast, checkCast } from './meta.js';
import type { Cast, Query } from './model.js';
import { searchRank } from './search.js';
import { type Branch, unionAll } from './selection.js';
import { type Key, requireKey, resolveKey, type Source } from './source.js';

/** One key of the order: its value in each branch. */
interface SortColumn {
  readonly values: readonly Sql[];
  readonly direction: Direction;
  readonly optional: boolean;
}

interface SortValue {
  readonly value: Sql;
  readonly isText: boolean;
  readonly optional: boolean;
}

/** Selects the ids of all branches in the query's order. Empty values come last, and the id breaks ties. */
export function orderedIds(branches: readonly Branch[], query: Query): Sql {
  const columns = sortColumns(branches, query);
  const selects = branches.map(({ id, from }, branch) => {
    const keys = columns.map(({ values }, number) => sql`${values[branch]} as ${sql.id(`s${number}`)}`);
    return sql`select ${sql.join([sql`${id} as id`, ...keys])} ${from}`;
  });
  const order = columns.map(
    ({ direction, optional }, number) => `s${number} ${direction}${optional ? ' nulls last' : ''}`,
  );
  const tieBreak = `id ${columns.at(-1)?.direction ?? 'desc'}`;
  return sql`${unionAll(selects)} order by ${sql.raw([...order, tieBreak].join(', '))}`;
}

// The `+ 0` keeps SQLite from preparing the statement again for each value.
export const paged = (limit: number, skip: number): Sql =>
  sql`limit cast(${limit} as bigint) + 0 offset cast(${skip} as bigint) + 0`;

function sortColumns(branches: readonly Branch[], { orderBy, search }: Query): SortColumn[] {
  const usual = (branches.length === 1 && branches[0]?.scope.type.orderBy) || { date: 'desc' };
  const given = Object.entries(typeof orderBy === 'object' ? orderBy : {}).filter(
    ([, sort]) => sort !== undefined,
  );
  const columns = (given.length > 0 ? given : Object.entries(usual)).map(([name, sort]) => {
    try {
      return sortColumn(branches, name, sort);
    } catch (error) {
      throw error instanceof InvalidValue ? new QueryError(`Order by "${name}": ${error.message}`) : error;
    }
  });
  const ranks = branches.flatMap(({ scope, id }) =>
    given.length === 0 && search ? (searchRank(scope.syntax, id, search) ?? []) : [],
  );
  return ranks.length > 0 ? [{ values: ranks, direction: 'asc', optional: false }, ...columns] : columns;
}

function sortColumn(branches: readonly Branch[], name: string, sort: unknown): SortColumn {
  const list = Array.isArray(sort) ? sort : undefined;
  const { direction, as } = isRecord(sort) ? sort : { direction: list ? 'asc' : sort, as: undefined };
  if (direction !== 'asc' && direction !== 'desc')
    throw new InvalidValue(`${quote(direction)} is not "asc" or "desc".`);

  const valuesAs = (kind: Cast | undefined): (SortValue | undefined)[] =>
    branches.map((branch) => sortValue(branch, name, direction, kind, list));
  const isMixed = (values: (SortValue | undefined)[]): boolean =>
    values.some((one) => one?.isText) && values.some((one) => one && !one.isText);
  let values = valuesAs(checkCast(as));
  if (isMixed(values)) values = valuesAs('number');
  if (isMixed(values)) throw new InvalidValue('It is text in one of the types and a number in another.');

  const nothing = sql.raw(`cast(null as ${values.some((one) => one?.isText) ? 'text' : 'bigint'})`);
  return {
    values: values.map((one) => one?.value ?? nothing),
    direction,
    optional: values.some((one) => one?.optional ?? true),
  };
}

/** The name of the user, or the title of the post, that a key holds the id of. */
function nameOfTarget(
  { schema, type }: Branch['scope'],
  key: Extract<Key, { source: Source }>,
): Comparable | undefined {
  const core: Record<string, Target> = {
    author: { kind: 'user' },
    image: { kind: 'media', types: ['attachment'] },
    parent: { kind: 'post', ...(type.parents !== 'any' && { types: type.parents }) },
  };
  const target = key.kind === 'core' ? core[key.name] : key.key.target;
  if (!target) return undefined;
  const places =
    target.kind === 'user' || target.kind === 'term'
      ? [['name_key', `${target.kind}s`]]
      : (target.types ?? [...schema.types.keys()]).map((name) => ['title', schema.type(name).lookup.table]);
  const names = places.map(
    ([column = '', table = '']) =>
      sql`(select ${sql.id('named', column)} from ${sql.id(table)} named where named.id = ${key.source.value})`,
  );
  return names.length > 0 ? { value: sql`coalesce(${sql.join(names)}, null)`, index: textIndex } : undefined;
}

function sortValue(
  { scope, id }: Branch,
  name: string,
  direction: Direction,
  as: Cast | undefined,
  list: readonly unknown[] | undefined,
): SortValue | undefined {
  const key = resolveKey(scope, name);
  if (!key) return void requireKey(scope.syntax, scope.types, name);
  scope.onKey?.(scope, key, name);
  // Of many values, the one that would come first counts.
  const first = sql.raw(direction === 'asc' ? 'min' : 'max');
  if (key.kind === 'terms') {
    if (list) throw new InvalidValue('Terms sort by name, "asc" or "desc".');
    const value = sql`(
      select ${first}(t.name_key) from post_terms pt join terms t on t.id = pt.term_id
      where pt.post_id = ${id} and t.taxonomy = ${key.taxonomy})`;
    return { value, isText: true, optional: true };
  }
  const source: Source = key.kind === 'meta' ? (key.declared ?? key.undeclared) : key.source;
  const named = as === 'text' && key.kind !== 'meta' ? nameOfTarget(scope, key) : undefined;
  const { value, index }: Comparable =
    key.kind === 'meta' && as && as !== 'text' ? cast(scope.syntax, source, as) : (named ?? source);
  const sorted = list
    ? scope.syntax.position(
        value,
        list.map((one) => index.encode(one)),
      )
    : value;
  return {
    value: source.rows ? sql`(select ${first}(${sorted}) from ${source.rows} and v.post_id = ${id})` : sorted,
    isText: !list && (index.storage === 'text' || index.storage === 'longText'),
    optional: source.optional || list !== undefined,
  };
}
