import { isDeepStrictEqual } from 'node:util';
import { field } from '../../fields/catalogue.js';
import type { Values } from '../../fields/field.js';
import { toList } from '../../kernel/check.js';
import { groupBy } from '../../kernel/collections.js';
import type { Issue } from '../../kernel/errors.js';
import { line } from '../form/inputs.js';

interface Row {
  readonly key: string | null;
  readonly value: string | null;
}

/** The keys that no field declares, a row for each value. */
export const customFields = field.repeater(
  { key: line({ label: 'Name' }), value: field.longText() },
  {
    label: 'Custom fields',
    description: 'Values that no field declares. Templates read them from post.meta.',
  },
);

// As in WordPress, a key that starts with an underscore is a program's own.
const isHidden = (key: string): boolean => key.startsWith('_');
const toText = (value: unknown): string =>
  typeof value === 'object' ? JSON.stringify(value) : String(value);

export function customRows(meta: Values): Row[] {
  return Object.entries(meta).flatMap(([key, values]) =>
    isHidden(key) ? [] : toList(values).map((value) => ({ key, value: toText(value) })),
  );
}

/** The keys whose rows have changed. The others keep their stored form. */
export function customPatch(meta: Values, rows: unknown, issues: Issue[]): Values {
  const textsOf = (list: readonly Row[]): Map<string, string[]> =>
    new Map(
      [...groupBy(list, ({ key }) => key?.trim() ?? '')].map(([key, same]) => [
        key,
        same.map(({ value }) => value ?? ''),
      ]),
    );
  const typed = rows as readonly Row[];
  for (const [index, { key, value }] of typed.entries()) {
    const message = key?.trim()
      ? isHidden(key.trim()) && 'A name cannot start with an underscore.'
      : value && 'Give it a name.';
    if (message) issues.push({ path: `meta.${index}.key`, message });
  }
  const [before, after] = [textsOf(customRows(meta)), textsOf(typed)];
  const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
    (key) => key !== '' && !isHidden(key) && !isDeepStrictEqual(before.get(key), after.get(key)),
  );
  return Object.fromEntries(
    changed.map((key) => [
      key,
      after.get(key)?.length === 1 ? after.get(key)?.[0] : (after.get(key) ?? null),
    ]),
  );
}
