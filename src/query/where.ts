import { type Sql, sql } from '../db/sql.js';
import { InvalidValue } from '../fields/field.js';
import { isRecord, toList, withoutUndefined } from '../kernel/check.js';
import { QueryError, quote } from '../kernel/errors.js';
import { toLocalTime } from '../kernel/time.js';
import type { ResolvedType, Schema } from '../schema/schema.js';
import { compare, isComparison, listOf } from './compare.js';
import { and, FALSE, not, or, TRUE } from './logic.js';
import { checkCast, compareLoosely } from './meta.js';
import type { ReferencedBy } from './model.js';
import {
  columnOf,
  type Key,
  requireKey,
  resolveKey,
  type Scope,
  type Source,
  some,
  tableOf,
} from './source.js';
import { termTest } from './term-test.js';

const MAX_DEPTH = 32;

export interface WhereScope extends Scope {
  readonly schema: Schema;
  readonly timeZone: string;
  /** All the types that the condition is meant for. */
  readonly types: readonly ResolvedType[];
  readonly depth: number;
  /** Told of each key that is used. */
  readonly onKey?: ((scope: Scope, key: Key, name: string) => void) | undefined;
}

/** The SQL for a `Where`, on one of the query's types. */
export function compileWhere(outer: WhereScope, where: unknown): Sql {
  if (!isRecord(where)) throw new QueryError(`A condition is an object, not ${quote(where)}.`);
  if (outer.depth > MAX_DEPTH) throw new QueryError(`Conditions are nested more than ${MAX_DEPTH} deep.`);
  const scope = { ...outer, depth: outer.depth + 1 };
  return and(
    Object.entries(where).map(([name, test]) => {
      if (test === undefined) return TRUE;
      try {
        return compileEntry(scope, name, test);
      } catch (error) {
        throw error instanceof InvalidValue ? new QueryError(`"${name}": ${error.message}`) : error;
      }
    }),
  );
}

function compileEntry(scope: WhereScope, name: string, test: unknown): Sql {
  if (name === 'and') return and(listOf(test).map((where) => compileWhere(scope, where)));
  if (name === 'or') return or(listOf(test).map((where) => compileWhere(scope, where)));
  if (name === 'not') return not(compileWhere(scope, test));
  if (name === 'referencedBy') return referencedBy(scope, test as ReferencedBy);

  const key = resolveKey(scope, name);
  if (!key) {
    requireKey(scope.syntax, scope.types, name);
    const { descendants: _manner, ...operators } = operatorsOf(test);
    return compileOperators(operators, () => FALSE);
  }
  scope.onKey?.(scope, key, name);
  if (key.kind === 'terms') return termTest(scope, key.taxonomy, test);
  const given = withLocalTimes(
    test,
    key.kind === 'core' && key.name.endsWith('Utc') ? 'UTC' : scope.timeZone,
  );

  if (key.kind === 'meta') {
    const { as, ...operators } = operatorsOf(given);
    const sources = key.declared ? [key.declared, key.undeclared] : [key.undeclared];
    const passes = (source: Source, tests: readonly unknown[]): Sql =>
      someValue(
        scope,
        source,
        tests.map((one) => compareLoosely(scope.syntax, source, one, checkCast(as))),
      );
    return compileOperators(operators, (tests) => or(sources.map((source) => passes(source, tests))));
  }
  const { where, ...operators } = operatorsOf(given);
  const { source } = key;
  return and([
    compileOperators(operators, (tests) =>
      someValue(
        scope,
        source,
        tests.map((one) => compare(scope.syntax, source, one)),
      ),
    ),
    where === undefined ? TRUE : pointsAt(scope, source, where),
  ]);
}

function someValue(scope: Scope, source: Source, tests: readonly Sql[]): Sql {
  // A comparison already fails for an empty value, and a second test of each row costs a tenth of a count.
  const isImplied = !source.optional || tests.some(isComparison);
  return some(scope, source, and([isImplied ? TRUE : sql`${source.value} is not null`, ...tests]));
}

function operatorsOf(test: unknown): Record<string, unknown> {
  if (test === null) return { exists: false };
  if (Array.isArray(test)) return { in: test };
  return isRecord(test) && !(test instanceof Date) && !('id' in test) ? withoutUndefined(test) : { eq: test };
}

/** `has` gives the SQL for "has a value that passes all of these tests". */
function compileOperators(operators: Record<string, unknown>, has: (tests: readonly unknown[]) => Sql): Sql {
  const { exists, all, some: each, ne, notIn, not: negated, where, as: _cast, ...positive } = operators;
  if (exists !== undefined && typeof exists !== 'boolean')
    throw new InvalidValue('"exists" is true or false.');
  const excluded = [ne !== undefined && { eq: ne }, notIn && { in: notIn }, negated].filter(Boolean);
  return and([
    Object.keys(positive).length > 0 ? has([positive]) : TRUE,
    ...excluded.map((test) => not(has([test]))),
    ...listOf(all ?? []).map((value) => has([{ eq: value }])),
    each === undefined ? TRUE : has(toList(each)),
    exists === undefined ? TRUE : exists ? has([]) : not(has([])),
    where === undefined ? TRUE : has([]),
  ]);
}

function withLocalTimes(test: unknown, timeZone: string, depth = 0): unknown {
  if (depth > MAX_DEPTH) throw new InvalidValue(`Its tests are nested more than ${MAX_DEPTH} deep.`);
  if (test instanceof Date) {
    if (Number.isNaN(test.getTime())) throw new InvalidValue('The date is invalid.');
    return toLocalTime(test, timeZone);
  }
  const convert = (part: unknown): unknown => withLocalTimes(part, timeZone, depth + 1);
  if (Array.isArray(test)) return test.map(convert);
  if (!isRecord(test) || 'id' in test) return test;
  return Object.fromEntries(
    Object.entries(test).map(([name, part]) => [name, name === 'where' ? part : convert(part)]),
  );
}

// Related posts count only while they are published, so that a condition reveals nothing of a draft.
function related(
  scope: WhereScope,
  type: ResolvedType,
  types: readonly ResolvedType[],
  where: unknown,
): { inner: WhereScope; from: Sql } {
  const inner: WhereScope = { ...scope, type, types, alias: `p${scope.depth}` };
  const test = and([sql`${columnOf(inner, 'status')} = 'publish'`, compileWhere(inner, where)]);
  return { inner, from: sql`from ${tableOf(inner)} where ${test}` };
}

function pointsAt(scope: WhereScope, source: Source, where: unknown): Sql {
  const types = source.index.target?.types?.map((name) => scope.schema.type(name));
  if (!types) throw new InvalidValue('"where" is for relations.');
  const selects = types.map((type) => {
    const { inner, from } = related(scope, type, types, where);
    return sql`select ${columnOf(inner, 'id')} ${from}`;
  });
  return some(scope, source, sql`${source.value} in (${sql.join(selects, sql` union all `)})`);
}

function referencedBy(scope: WhereScope, reference: ReferencedBy): Sql {
  if (!isRecord(reference)) throw new InvalidValue('Make it with referencedBy(type, field).');
  const type = scope.schema.type(reference.type);
  const { inner, from } = related(scope, type, [type], reference.where ?? {});
  const key = resolveKey(inner, `fields.${reference.field.replace(/^fields\./, '')}`);
  if (key?.kind !== 'field' || !key.key.target?.types) {
    throw new InvalidValue(`"${reference.field}" is not a relation of "${type.name}".`);
  }
  scope.onKey?.(inner, key, reference.field);
  const { value, rows } = key.source;
  const targets = rows
    ? sql`select ${value} from ${rows} and v.post_id in (select ${columnOf(inner, 'id')} ${from})`
    : sql`select ${value} ${from} and ${value} is not null`;
  return sql`${columnOf(scope, 'id')} in (${targets})`;
}
