import type { Syntax } from '../db/backend.js';
import { type Sql, sql } from '../db/sql.js';
import type { Index, Target } from '../fields/field.js';
import { QueryError } from '../kernel/errors.js';
import { suggest } from '../kernel/text.js';
import { CORE_KEYS } from '../schema/core-keys.js';
import { metaText } from '../schema/indexer.js';
import { fieldTextKey, type LookupKey, metaTextKey } from '../schema/lookup.js';
import { hasTaxonomy, type ResolvedType } from '../schema/schema.js';

/** A type's lookup table within one statement. */
export interface Scope {
  readonly syntax: Syntax;
  readonly type: ResolvedType;
  readonly alias: string;
  /** Set where few rows will be tested, so that asking about each beats listing all the posts of a term. */
  readonly isRowByRow?: boolean;
  /** Told of a test that is for one term with its descendants, which `term` selects. */
  readonly onTerm?: (test: Sql, term: Sql) => void;
}

export const columnOf = ({ alias }: Scope, name: string): Sql => sql.id(alias, name);
export const tableOf = ({ type, alias }: Scope): Sql => sql`${sql.id(type.lookup.table)} ${sql.id(alias)}`;

/** Where the values of a key are: in the lookup table's row or, with `rows`, in a side table named `v`. */
export interface Source {
  readonly index: Index & { readonly target?: Target | undefined };
  readonly value: Sql;
  readonly rows?: Sql;
  readonly optional: boolean;
}

/** What a name in a query means for one type. */
export type Key =
  | { readonly kind: 'core'; readonly name: string; readonly source: Source }
  | { readonly kind: 'field'; readonly key: LookupKey; readonly source: Source }
  | { readonly kind: 'terms'; readonly taxonomy: string }
  | { readonly kind: 'meta'; readonly declared: Source | undefined; readonly undeclared: Source };

/** A bare name is a core key, or else a field, or else a taxonomy. A prefix says which. */
export function resolveKey(scope: Scope, given: string): Key | undefined {
  const [, prefix, name = given] = /^(post|fields|terms|meta)\.(.+)$/s.exec(given) ?? [];
  const may = (kind: string): boolean => prefix === undefined || prefix === kind;
  const core = may('post') ? CORE_KEYS.get(name) : undefined;
  const key = scope.type.lookup.keys.get(name);
  if (core) {
    const value = core.expression((column) => columnOf(scope, column), scope.syntax, scope.type.name);
    return { kind: 'core', name, source: { index: core.index, value, optional: core.optional ?? false } };
  }
  if (key && may('fields')) return { kind: 'field', key, source: fieldSource(scope, key) };
  if (may('terms') && hasTaxonomy(scope.type, name)) return { kind: 'terms', taxonomy: name };
  if (prefix !== 'meta') return undefined;
  const undeclared = textSource({ storage: 'longText', encode: metaText }, metaTextKey(name));
  return { kind: 'meta', declared: key && fieldSource(scope, key), undeclared };
}

/** Throws unless one of the types has the key. For the others it then has no value. */
export function requireKey(syntax: Syntax, types: readonly ResolvedType[], name: string): void {
  if (types.length === 0 || types.some((type) => resolveKey({ syntax, type, alias: 'p' }, name))) return;
  const known = types.flatMap((type) => [
    ...type.lookup.keys.keys(),
    ...type.taxonomies.map((one) => one.name),
  ]);
  const core = [...CORE_KEYS.keys()].filter((key) => !key.includes('.'));
  throw new QueryError(
    `"${name}" is nothing that a query on ${types.map((type) => type.name).join(' and ')} can use. ` +
      `${suggest(name, [...new Set(known), ...core])} An undeclared key is written "meta.${name}".`,
  );
}

function fieldSource(scope: Scope, key: LookupKey): Source {
  if (key.column) return { index: key, value: columnOf(scope, key.column), optional: true };
  if (key.storage === 'longText') return textSource(key, fieldTextKey(key.path));
  const value = sql.id('v', key.storage === 'text' ? 'text_value' : 'number_value');
  return { index: key, value, rows: sql`post_values v where v.key = ${key.path}`, optional: true };
}

function textSource(index: Index, key: string): Source {
  return { index, value: sql`v.value`, rows: sql`post_texts v where v.key = ${key}`, optional: true };
}

/** Whether a post has a value for which `test` holds. */
export function some(scope: Scope, source: Source, test: Sql): Sql {
  if (!source.rows) return test;
  return sql`${columnOf(scope, 'id')} in (select v.post_id from ${source.rows} and ${test})`;
}
