import type { Syntax } from '../db/backend.js';
import { type Sql, sql } from '../db/sql.js';
import { InvalidValue } from '../fields/field.js';
import { parseId } from '../fields/kinds/reference.js';
import { textIndex } from '../fields/kinds/text.js';
import { isRecord, toList } from '../kernel/check.js';
import { suggest } from '../kernel/text.js';
import { listOf } from './compare.js';
import { and, FALSE, not, or, TRUE } from './logic.js';
import { columnOf, type Scope } from './source.js';

const OPERATORS = ['in', 'notIn', 'all', 'exists', 'descendants'];

/** Selects the ids of the terms that these `TermRef`s name. */
export function termIds(
  syntax: Syntax,
  taxonomy: string,
  refs: readonly unknown[],
  descendants: boolean,
): Sql {
  const by: Record<string, (string | number)[]> = { id: [], slug: [], name_key: [] };
  for (const ref of refs) {
    if (typeof ref === 'string') by.slug?.push(ref.toLowerCase().replaceAll('\0', ''));
    else if (isRecord(ref) && ref.id === undefined) by.name_key?.push(textIndex.encode(ref.name));
    else by.id?.push(parseId(ref));
  }
  const tests = Object.entries(by).flatMap(([column, list]) =>
    list.length > 0 ? [syntax.isIn(sql.id(column), list)] : [],
  );
  const named = sql`select id from terms where taxonomy = ${taxonomy} and ${or(tests)}`;
  if (!descendants) return named;
  return sql`
    with recursive tree (id) as (
      ${named} union select child.id from tree join terms child on child.parent_id = tree.id
    )
    select id from tree`;
}

/** The SQL for a test of a post's terms. Throws `InvalidValue`. */
export function termTest(scope: Scope, taxonomy: string, test: unknown): Sql {
  const [{ syntax }, id] = [scope, columnOf(scope, 'id')];
  const isOperators = isRecord(test) && !('id' in test) && !('name' in test);
  const given = isOperators ? test : test === null ? { exists: false } : { in: toList(test) };
  const inTerms = (terms: Sql): Sql =>
    scope.isRowByRow
      ? sql`exists (select 1 from post_terms where post_id = ${id} and term_id + 0 in (${terms}))`
      : sql`${id} in (select post_id from post_terms where term_id in (${terms}))`;
  function hasAny(refs: readonly unknown[]): Sql {
    if (refs.length === 0) return FALSE;
    const has = inTerms(termIds(syntax, taxonomy, refs, given.descendants !== false));
    // Several terms can have one name.
    const isOne =
      refs.length === 1 && given.descendants !== false && !(isRecord(refs[0]) && !('id' in refs[0]));
    if (isOne) scope.onTerm?.(has, sql`(${termIds(syntax, taxonomy, refs, false)})`);
    return has;
  }

  return and(
    Object.entries(given).map(([operator, operand]) => {
      if (operand === undefined || operator === 'descendants') return TRUE;
      if (operator === 'in') return hasAny(listOf(operand));
      if (operator === 'notIn') return not(hasAny(listOf(operand)));
      if (operator === 'all') return and(listOf(operand).map((ref) => hasAny([ref])));
      if (operator !== 'exists') {
        throw new InvalidValue(`"${operator}" is not an operator for terms. ${suggest(operator, OPERATORS)}`);
      }
      const hasOne = inTerms(sql`select id from terms where taxonomy = ${taxonomy}`);
      return operand ? hasOne : not(hasOne);
    }),
  );
}
