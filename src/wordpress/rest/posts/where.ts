import { z } from 'zod';
import { isRecord, toList } from '../../../kernel/check.js';
import { suggest } from '../../../kernel/text.js';
import type { AnyWhere } from '../../../query/model.js';
import type { LookupKey } from '../../../schema/lookup.js';
import { flag } from '../args.js';
import type { Json } from '../call.js';
import { invalidParam } from '../errors.js';
import type { Parts } from './parts.js';

const OPERATORS = ['eq', 'ne', 'lt', 'lte', 'gt', 'gte', 'in', 'contains', 'exists'];

/** What a caller may filter and sort by. To anyone but an editor, a private field is one that does not exist. */
export function queryKeys({ type, fields }: Parts, isEditor: boolean): ReadonlyMap<string, LookupKey> {
  const isUsable = ({ field }: LookupKey): boolean =>
    Object.hasOwn(fields, field) && (isEditor || fields[field]?.options.public === true);
  return new Map([...type.lookup.keys].filter(([, key]) => isUsable(key)));
}

export function whereArg(keys: ReadonlyMap<string, LookupKey>): z.ZodType<Json | undefined, unknown> {
  const test = { type: ['string', 'number', 'boolean', 'object'], propertyNames: { enum: OPERATORS } };
  return z
    .record(z.string(), z.unknown(), 'Write it like where[price][lte]=20000')
    .optional()
    .meta({
      description: 'Tests of fields, all of which must pass: where[fuel]=diesel&where[price][lte]=20000.',
      properties: Object.fromEntries([...keys.keys()].map((name) => [name, test])),
    });
}

/** The conditions that `where` asks for, by key. A test without a value, as a form sends it, is none. */
export function fieldTests(keys: ReadonlyMap<string, LookupKey>, where: Json = {}): Map<LookupKey, AnyWhere> {
  const tests = new Map<LookupKey, AnyWhere>();
  for (const [name, given] of Object.entries(where)) {
    const key = keys.get(name);
    if (!key)
      throw invalidParam(`where.${name}`, `There is no such field. ${suggest(name, [...keys.keys()])}`);
    const operators = Object.entries(
      isRecord(given) ? given : { [Array.isArray(given) ? 'in' : 'eq']: given },
    )
      .filter(([, operand]) => operand !== '')
      .map(([operator, operand]) => [operator, operandOf(`where.${name}.${operator}`, operator, operand)]);
    if (operators.length > 0) tests.set(key, { [`fields.${name}`]: Object.fromEntries(operators) });
  }
  return tests;
}

function operandOf(path: string, operator: string, operand: unknown): unknown {
  if (!OPERATORS.includes(operator))
    throw invalidParam(path, `There is no such operator. ${suggest(operator, OPERATORS)}`);
  const values = operator === 'in' && typeof operand === 'string' ? operand.split(',') : operand;
  const items = operator === 'in' ? toList(values) : [values];
  if (items.some((item) => typeof item === 'object') || items.length > 200)
    throw invalidParam(path, operator === 'in' ? 'Expected up to 200 values.' : 'Expected one value.');
  if (operator === 'in') return items;
  return operator === 'exists' ? (flag.safeParse(operand).data ?? operand) : operand;
}
