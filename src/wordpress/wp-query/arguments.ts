import { isRecord } from '../../kernel/check.js';
import { QueryError, quote } from '../../kernel/errors.js';
import type { AnyWhere } from '../../query/model.js';

export type Arguments = Readonly<Record<string, unknown>>;

export const NOTHING: AnyWhere = { or: [] };
const MAX_DEPTH = 10;

export const wrong = (name: string, value: unknown, wanted: string): QueryError =>
  new QueryError(`The WP_Query argument "${name}" is ${wanted}, not ${quote(value)}.`);

export const unsupported = (name: string): QueryError =>
  new QueryError(`The WP_Query argument "${name}" is not supported.`);

/** Whether PHP would take the value for true. WordPress skips most arguments that it would not. */
export const isSet = (value: unknown): boolean =>
  Boolean(value) &&
  value !== '0' &&
  !(typeof value === 'object' && Object.keys(value as object).length === 0);

export function toText(name: string, value: unknown): string {
  if (typeof value === 'boolean') return value ? '1' : '0';
  if (typeof value !== 'string' && typeof value !== 'number') throw wrong(name, value, 'text');
  return String(value);
}

export function toInteger(name: string, value: unknown): number {
  if (typeof value === 'object' || !/^\s*-?\d{1,15}\s*$/.test(String(value)))
    throw wrong(name, value, 'a whole number');
  return Number(value);
}

/** A list, a PHP array with gaps (which JSON makes an object), or a text with separators. */
export function toItems(value: unknown, separator: RegExp | null = /[\s,]+/): unknown[] {
  if (Array.isArray(value) || isRecord(value)) return Object.values(value);
  return typeof value === 'string' && separator ? value.split(separator).filter(Boolean) : [value];
}

export const toIntegers = (name: string, value: unknown): number[] =>
  toItems(value).map((item) => toInteger(name, item));

export function oneOf<Choice extends string>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  const found = choices.find((choice) => choice.toLowerCase() === toText(name, value).trim().toLowerCase());
  if (found === undefined) throw wrong(name, value, `one of ${choices.join(', ')}`);
  return found;
}

export function checkKeys(name: string, clause: Arguments, allowed: readonly string[]): void {
  const stray = Object.keys(clause).find((key) => !allowed.includes(key));
  if (stray !== undefined) throw unsupported(`${name}.${stray}`);
}

/** How one kind of nested query, such as `meta_query`, is read. */
export interface Grammar {
  readonly name: string;
  isClause(node: Arguments): boolean;
  /** Keys of a group that its clauses take over. */
  readonly inherited?: readonly string[];
  /** Translates the clauses of one group, each with the key that it stood under. */
  translate(clauses: readonly (readonly [string, Arguments])[], relation: 'and' | 'or'): AnyWhere[];
}

export function translateGroup(grammar: Grammar, group: unknown, outer: Arguments = {}, depth = 0): AnyWhere {
  const { name, inherited = [] } = grammar;
  if (!isRecord(group) && !Array.isArray(group)) throw wrong(name, group, 'a list of clauses');
  if (depth > MAX_DEPTH) throw new QueryError(`"${name}" is nested more than ${MAX_DEPTH} deep.`);
  const { relation: given = 'AND', ...rest } = (
    grammar.isClause(group as Arguments) ? { 0: group } : group
  ) as Arguments;
  const relation = oneOf(`${name}.relation`, given, ['and', 'or']);
  const shared = {
    ...outer,
    ...Object.fromEntries(Object.entries(rest).filter(([key]) => inherited.includes(key))),
  };

  const clauses: [string, Arguments][] = [];
  const groups: unknown[] = [];
  for (const [key, node] of Object.entries(rest)) {
    if (inherited.includes(key) || !isSet(node)) continue;
    if (typeof node !== 'object') throw unsupported(`${name}.${key}`);
    if (isRecord(node) && grammar.isClause(node)) clauses.push([key, { ...shared, ...node }]);
    else groups.push(node);
  }
  const all = [
    ...grammar.translate(clauses, relation),
    ...groups.map((node) => translateGroup(grammar, node, shared, depth + 1)),
  ].filter(isSet);
  return all.length === 0 ? {} : { [relation]: all };
}

const OPERATORS = {
  '=': 'eq',
  '!=': 'ne',
  '<': 'lt',
  '<=': 'lte',
  '>': 'gt',
  '>=': 'gte',
  IN: 'in',
  'NOT IN': 'notIn',
};
export const COMPARISONS = [
  ...(Object.keys(OPERATORS) as (keyof typeof OPERATORS)[]),
  'BETWEEN',
  'NOT BETWEEN',
] as const;

/** The `ValueTest` for one of SQL's comparisons. */
export function toValueTest(
  name: string,
  compare: (typeof COMPARISONS)[number],
  value: unknown,
  read: (item: unknown) => unknown,
): AnyWhere {
  if (compare === 'BETWEEN' || compare === 'NOT BETWEEN') {
    const between = toItems(value).map(read);
    if (between.length !== 2) throw wrong(name, value, 'two values');
    return compare === 'BETWEEN' ? { between } : { not: { between } };
  }
  return { [OPERATORS[compare]]: compare.endsWith('IN') ? toItems(value).map(read) : read(value) };
}
