import type { StoredField } from '../../fields/catalogue.js';
import type { Condition, ConditionTest } from '../../fields/condition.js';
import { isPattern } from '../../fields/options.js';
import { distinct, groupBy } from '../../kernel/collections.js';
import type { Rule } from './items.js';
import { isOn, numberOf } from './settings.js';

/** One test of one name. */
export type Atom = readonly [
  name: string,
  operator: 'is' | 'ne' | 'exists' | 'lt' | 'gt' | 'contains' | 'matches',
  value: string | number | boolean,
];

function toTest(atoms: readonly Atom[]): ConditionTest {
  const valuesOf = (operator: Atom[1]): Atom[2][] =>
    distinct(atoms.map((atom) => (atom[1] === operator ? atom[2] : undefined)));
  const [all, notIn] = [valuesOf('is'), valuesOf('ne')];
  if (atoms.every(([, operator]) => operator === 'is') && all.length === 1) return all[0] as ConditionTest;
  const others = atoms.filter(([, operator]) => operator !== 'is' && operator !== 'ne');
  return {
    ...(all.length > 0 && { all }),
    ...(notIn.length > 1 ? { notIn } : notIn[0] !== undefined && { ne: notIn[0] }),
    ...Object.fromEntries(others.map(([, operator, value]) => [operator, value])),
  };
}

/** The condition that holds where all atoms of any list do. Nothing, if that is always. */
export function toCondition(lists: readonly (readonly Atom[])[]): Condition | undefined {
  if (lists.length === 0 || lists.some((atoms) => atoms.length === 0)) return undefined;
  const texts = lists.map((atoms) =>
    JSON.stringify(
      Object.fromEntries([...groupBy(atoms, ([name]) => name)].map(([name, own]) => [name, toTest(own)])),
    ),
  );
  const sets = distinct(texts).map((text) => JSON.parse(text));
  return sets.length === 1 ? sets[0] : sets;
}

/** A rule of conditional logic as a test of the field that it names. Nothing, if there is no such test. */
export function toAtom({ operator, value }: Rule, name: string, tested: StoredField): Atom | undefined {
  const isNot = operator.startsWith('!=');
  const isEmptyTest = operator.endsWith('=empty');
  if (tested.kind === 'boolean') return [name, 'is', isEmptyTest ? isNot : isOn(value) !== isNot];
  if (isEmptyTest || (value === '' && /^[=!]=$/.test(operator))) return [name, 'exists', isNot];
  const isList = tested.many || ['gallery', 'repeater', 'flexible'].includes(tested.kind);
  const holdsIds = ['relation', 'term', 'user'].includes(tested.kind);
  const number = numberOf(value);
  if (operator === '<' || operator === '>')
    return isList || number === undefined ? undefined : [name, operator === '<' ? 'lt' : 'gt', number];
  if (/^[=!]=$/.test(operator) || (operator.endsWith('=contains') && holdsIds)) {
    const isNumber = tested.kind === 'integer' || tested.kind === 'decimal';
    return [name, isNot ? 'ne' : 'is', isNumber ? (number ?? value) : value];
  }
  if (operator === '==contains') return [name, 'contains', value];
  return operator === '==pattern' && isPattern(value) ? [name, 'matches', value] : undefined;
}
