import { isDeepStrictEqual } from 'node:util';
import { field } from '../../fields/catalogue.js';
import type { Fields, Values } from '../../fields/field.js';
import { own, toList } from '../../kernel/check.js';
import { groupBy } from '../../kernel/collections.js';
import type { Issue } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { line } from '../form/inputs.js';

interface Row {
  readonly key: string | null;
  readonly value: string | null;
}

/** The keys that no field declares, a row for each value. */
export const customFields = field.repeater(
  { key: line({ label: t.later('Name') }), value: field.longText({ label: t.later('Value') }) },
  {
    label: t.later('Custom fields'),
    description: t.later('Values that no field declares. Templates read them from post.meta.'),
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
export function customPatch(fields: Fields, meta: Values, rows: unknown, issues: Issue[]): Values {
  const textsOf = (list: readonly Row[]): Map<string, string[]> =>
    new Map(
      [...groupBy(list, ({ key }) => key?.trim() ?? '')].map(([key, same]) => [
        key,
        same.map(({ value }) => value ?? ''),
      ]),
    );
  const typed = rows as readonly Row[];
  for (const [index, { key, value }] of typed.entries()) {
    const name = key?.trim() ?? '';
    const message =
      (name === '' && value && t('Give it a name.')) ||
      (isHidden(name) && t('A name cannot start with an underscore.')) ||
      (Object.hasOwn(fields, name) &&
        t('A field on this screen has that name. Use it, or choose another name.'));
    if (message) issues.push({ path: `meta.${index}.key`, message });
  }
  const [before, after] = [textsOf(customRows(meta)), textsOf(typed)];
  const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
    (key) =>
      key !== '' &&
      !isHidden(key) &&
      !Object.hasOwn(fields, key) &&
      !isDeepStrictEqual(before.get(key), after.get(key)),
  );
  return Object.fromEntries(changed.map((key) => [key, inShapeOf(own(meta, key), after.get(key))]));
}

/** A list stays a list, and a number or an object stays one while its text still reads as one. */
function inShapeOf(stored: unknown, texts: readonly string[] | undefined): unknown {
  const old = toList(stored ?? []);
  const values = texts?.map((text, index) => {
    const kept = old.find((value) => toText(value) === text);
    const like = old[index] ?? old[0] ?? '';
    try {
      const parsed: unknown = typeof like === 'string' ? text : JSON.parse(text);
      return kept ?? (parsed !== null && typeof parsed === typeof like ? parsed : text);
    } catch {
      return kept ?? text;
    }
  });
  return values?.length === 1 && !Array.isArray(stored) ? values[0] : (values ?? null);
}
