// The admin's browser code uses this too, so it imports nothing of the server's.
import { withDecimalPoint } from './form/decimal-comma.js';

type Plain = string | number | boolean;

/** What a neighbouring field is tested for. A plain value means that it equals or includes it. */
export type ConditionTest =
  | Plain
  | {
      readonly ne?: Plain;
      readonly in?: readonly Plain[];
      readonly notIn?: readonly Plain[];
      readonly all?: readonly Plain[];
      readonly contains?: string;
      /** The source of a regular expression, which ignores case. */
      readonly matches?: string;
      readonly lt?: number;
      readonly gt?: number;
      readonly exists?: boolean;
    };

type Tests = Readonly<Record<string, ConditionTest>>;

/** Tests by field name, all of which must pass; or a list of those, one of which must. */
export type Condition = Tests | readonly Tests[];

const groupsOf = (condition: Condition): readonly Tests[] => [condition].flat();

export function namesIn(condition: Condition): string[] {
  return groupsOf(condition).flatMap((group) => Object.keys(group));
}

/** The values that a condition compares one name with. */
export function valuesTested(condition: Condition, name: string): string[] {
  const values = groupsOf(condition).flatMap(({ [name]: test = [] }) =>
    typeof test === 'object' ? Object.values(test).flat() : test,
  );
  return values.filter((value) => typeof value === 'string');
}

/** `partsOf` gives the values that the named field holds. */
export function holds(condition: Condition, partsOf: (name: string) => readonly unknown[]): boolean {
  return groupsOf(condition).some((group) =>
    Object.entries(group).every(([name, test]) => passes(test, partsOf(name))),
  );
}

function passes(test: ConditionTest, parts: readonly unknown[]): boolean {
  // A switch that was never set is off.
  const has = (value: Plain): boolean =>
    parts.some((part) => String(part) === String(value)) || (value === false && parts.length === 0);
  if (typeof test !== 'object') return has(test);
  const { ne, notIn = [], all = [], contains, matches, lt, gt, exists } = test;
  const numbers = parts.map((part) => {
    const given = (part as { amount?: unknown }).amount ?? part;
    return Number(typeof given === 'string' ? withDecimalPoint(given) : given);
  });
  return (
    (ne === undefined || !has(ne)) &&
    (test.in === undefined || test.in.some(has)) &&
    !notIn.some(has) &&
    all.every(has) &&
    (contains === undefined || parts.some((part) => String(part).includes(contains))) &&
    (matches === undefined || parts.some((part) => new RegExp(matches, 'i').test(String(part)))) &&
    (lt === undefined || numbers.some((number) => number < lt)) &&
    (gt === undefined || numbers.some((number) => number > gt)) &&
    (exists === undefined || exists === parts.length > 0)
  );
}
