import { innerOf, type StoredFields } from '../../fields/catalogue.js';
import type { Condition } from '../../fields/condition.js';
import { type Fields, InvalidValue, type Values } from '../../fields/field.js';
import { parseNumber, typedNumeral } from '../../fields/kinds/number.js';
import { isRecord, own, toList } from '../../kernel/check.js';
import { inEachLanguage } from '../../kernel/language.js';
import { humanize } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { line, options, optionsOf } from '../form/inputs.js';
import { valueFor } from './field-options.js';

const TESTS = inEachLanguage(() => ({
  is: t('is'),
  ne: t('is not'),
  lt: t('is below'),
  gt: t('is above'),
  filled: t('has a value'),
  empty: t('is empty'),
}));

/** The inputs of a condition that tests one of these fields. */
export function conditionInputs(neighbours: StoredFields): Fields {
  const tested = Object.entries(neighbours)
    .filter(([, field]) => !innerOf(field))
    .map(([value, { label }]) => ({ value, label: String(label ?? humanize(value)) }));
  const showIf = { ifField: { exists: true } };
  return {
    ifField: options({ label: t('Show it only if'), options: tested, none: t('Always show it') }),
    ifTest: options({ label: t('Test'), options: optionsOf(TESTS), showIf }),
    ifValue: line({ label: t('Value'), showIf: { ...showIf, ifTest: { in: ['is', 'ne', 'lt', 'gt'] } } }),
  };
}

/** What those inputs hold for a condition, or nothing for one that is more than they can hold. */
export function showCondition(showIf: unknown): Values | undefined {
  if (showIf === undefined) return { ifTest: 'is' };
  const [only, ...more] = isRecord(showIf) ? Object.entries(showIf) : [];
  if (!only || more.length > 0) return undefined;
  const [ifField, test] = only;
  const [[operator, value] = [], ...others] = Object.entries(isRecord(test) ? test : { is: test });
  if (operator === 'exists' && others.length === 0) return { ifField, ifTest: value ? 'filled' : 'empty' };
  if (others.length > 0 || !own(TESTS, operator ?? '')) return undefined;
  return {
    ifField,
    ifTest: operator,
    ifValue: typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value),
  };
}

const WORDS = inEachLanguage(() => ({
  ...TESTS,
  in: t('is one of'),
  notIn: t('is none of'),
  all: t('has all of'),
}));

/** Such as "template is wide.php and parent is empty". */
export function describeCondition(condition: Condition): string {
  const describe = ([name, test]: [string, unknown]): string[] =>
    Object.entries(isRecord(test) ? test : { is: test }).map(([operator, value]) =>
      operator === 'exists'
        ? `${name} ${value ? TESTS.filled : TESTS.empty}`
        : `${name} ${own(WORDS, operator) ?? operator} ${toList(value).join(', ')}`,
    );
  return toList(condition)
    .map((tests) =>
      Object.entries(tests)
        .flatMap(describe)
        .join(` ${t('and')} `),
    )
    .join(`; ${t('or')} `);
}

/** Throws `InvalidValue` for a test that could never pass. */
export function readCondition(
  { ifField, ifTest, ifValue }: Values,
  neighbours: StoredFields,
): Condition | undefined {
  if (!ifField) return undefined;
  const [name, text] = [String(ifField), String(ifValue ?? '').trim()];
  const tested = own(neighbours, name);
  if (!tested) throw new InvalidValue(t('There is no field “{name}” beside this one.', { name }));
  if (ifTest === 'filled' || ifTest === 'empty') return { [name]: { exists: ifTest === 'filled' } };
  if (text === '') throw new InvalidValue(t('Give the value to compare with.'));
  if (ifTest === 'lt' || ifTest === 'gt') return { [name]: { [ifTest]: parseNumber(typedNumeral(text)) } };
  const value = valueFor({ ...tested, many: undefined, default: undefined }, text);
  if (typeof value === 'object')
    throw new InvalidValue(t('This kind of field needs one of the other tests.'));
  const plain = value as string | number | boolean;
  return { [name]: ifTest === 'ne' ? { ne: plain } : plain };
}
