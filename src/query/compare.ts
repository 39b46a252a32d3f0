import type { Scalar, Syntax } from '../db/backend.js';
import { type Sql, sql } from '../db/sql.js';
import { type Index, InvalidValue } from '../fields/field.js';
import { isRecord } from '../kernel/check.js';
import { quote } from '../kernel/errors.js';
import { fold, suggest } from '../kernel/text.js';
import { and, FALSE, not, or, TRUE } from './logic.js';

/** A value in SQL, and how what it is compared with gets the same form. */
export interface Comparable {
  readonly value: Sql;
  readonly index: Index;
}

const SIGNS = { lt: sql`<`, lte: sql`<=`, gt: sql`>`, gte: sql`>=` };
const OPERATORS = [
  'eq',
  'ne',
  'in',
  'notIn',
  ...Object.keys(SIGNS),
  'between',
  'contains',
  'startsWith',
  'not',
];
// Sorts after anything that can follow the start of a date.
const PERIOD_END = '~';

export function listOf(operand: unknown): readonly unknown[] {
  if (!Array.isArray(operand)) throw new InvalidValue(`${quote(operand)} is not a list.`);
  return operand;
}

const comparisons = new WeakSet<Sql>();

/** Whether `compare` made this of operators that no empty value passes. */
export const isComparison = (test: Sql): boolean => comparisons.has(test);

/** The SQL for a `ValueTest` of one value. Throws `InvalidValue`. */
export function compare(syntax: Syntax, comparable: Comparable, test: unknown): Sql {
  if (!isRecord(test)) throw new InvalidValue(`${quote(test)} is not a test, such as { eq: 1 }.`);
  const given = Object.entries(test).filter(([, operand]) => operand !== undefined);
  const result = and(given.map(([operator, operand]) => compareOne(syntax, comparable, operator, operand)));
  if (result !== TRUE && given.some(([operator]) => operator === 'eq' || operator in SIGNS))
    comparisons.add(result);
  return result;
}

function compareOne(syntax: Syntax, comparable: Comparable, operator: string, operand: unknown): Sql {
  const { value, index } = comparable;
  switch (operator) {
    case 'eq':
      return isIn(syntax, comparable, [operand]);
    case 'ne':
      return not(isIn(syntax, comparable, [operand]));
    case 'in':
      return isIn(syntax, comparable, listOf(operand));
    case 'notIn':
      return not(isIn(syntax, comparable, listOf(operand)));
    case 'not':
      return not(compare(syntax, comparable, operand));
    case 'lt':
    case 'lte':
    case 'gt':
    case 'gte': {
      const bound = index.encode(operand);
      const pastEnd = index.periods && (operator === 'lte' || operator === 'gt');
      return sql`${value} ${SIGNS[operator]} ${pastEnd ? `${bound}${PERIOD_END}` : parameter(bound)}`;
    }
    case 'between': {
      const [gte, lte] = listOf(operand);
      if (listOf(operand).length !== 2) throw new InvalidValue('"between" takes two values.');
      return and([compareOne(syntax, comparable, 'gte', gte), compareOne(syntax, comparable, 'lte', lte)]);
    }
    case 'contains':
    case 'startsWith': {
      if (typeof operand !== 'string' || index.storage === 'integer' || index.storage === 'real') {
        throw new InvalidValue(`"${operator}" is for text.`);
      }
      const part = fold(operand);
      if (operator === 'contains') return syntax.contains(value, part);
      return sql`(${value} >= ${part} and ${value} < ${`${part}\u{10ffff}`})`;
    }
    default:
      throw new InvalidValue(
        `"${operator}" is not an operator. ${suggest(operator, [...OPERATORS, 'exists'])}`,
      );
  }
}

// PostgreSQL would take the parameter's type from the column, and refuse 2.5 or 1e12 for an integer.
function parameter(value: Scalar): Sql {
  if (typeof value === 'string') return sql`${value}`;
  return Number.isSafeInteger(value)
    ? sql`cast(${value} as bigint)`
    : sql`cast(${value} as double precision)`;
}

function isIn(syntax: Syntax, comparable: Comparable, operands: readonly unknown[]): Sql {
  const { value, index } = comparable;
  if (index.periods) return or(operands.map((one) => compareOne(syntax, comparable, 'between', [one, one])));
  const encoded = operands.map((operand) => index.encode(operand));
  const possible = index.storage === 'integer' ? encoded.filter(Number.isSafeInteger) : encoded;
  return possible.length === 0 ? FALSE : syntax.isIn(value, possible);
}
