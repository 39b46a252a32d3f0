import { isDeepStrictEqual } from 'node:util';
import type { PostInput } from '../../content/input.js';
import type { StoredPost } from '../../content/write.js';
import { InvalidValue } from '../../fields/field.js';
import { labelOf, readFields } from '../../fields/field-set.js';
import { toList } from '../../kernel/check.js';
import type { Issue } from '../../kernel/errors.js';
import { inEachLanguage } from '../../kernel/language.js';
import { t } from '../../kernel/translate.js';
import type { TermRef } from '../../query/model.js';
import type { ResolvedType } from '../../schema/schema.js';

export const MODES = inEachLanguage(() => ({
  set: t('Set to'),
  replace: t('Replace with'),
  add: t('Add'),
  remove: t('Remove'),
  raise: t('Raise by'),
  lower: t('Lower by'),
  raisePercent: t('Raise by a percentage'),
  lowerPercent: t('Lower by a percentage'),
  clear: t('Clear'),
}));

export type Mode = keyof typeof MODES;

/** One thing that a bulk edit does to each post. */
export interface Change {
  /** As the edit form names it: `status`, `fields.price`, `terms.make`. */
  readonly input: string;
  readonly mode: Mode;
  readonly value: unknown;
}

/** A number moved by an amount or a percentage. It is worked out on the indexed form, which is exact for money. */
function shifted(type: ResolvedType, name: string, current: unknown, { mode, value }: Change): unknown {
  const [field, key] = [type.fields[name], type.lookup.keys.get(name)];
  if (!field || !key?.total) throw new InvalidValue(t('"{name}" is no longer a number.', { name }));
  if (current === null)
    throw new InvalidValue(t('{label} has no value to raise or lower.', { label: labelOf(name, field) }));
  const [from, sign] = [Number(key.encode(current)), mode.startsWith('raise') ? 1 : -1];
  const isPercent = mode.endsWith('Percent');
  const exact = isPercent
    ? (from * (100 + sign * Number(value))) / 100
    : from + sign * Number(key.encode(value));
  // Money is cut off here and rounded once, to its currency's unit, by `total`.
  const places = key.storage === 'integer' ? 0 : ((field.options as { places?: number }).places ?? 10);
  const rounded = key.totalBy ? Math.trunc(exact) : isPercent ? Number(exact.toFixed(places)) : exact;
  const group = type.lookup.keys.get(`${name}.${key.totalBy}`)?.parts(current)[0];
  return key.total(String(rounded), typeof group === 'string' ? group : null);
}

function fieldValue(type: ResolvedType, name: string, current: unknown, change: Change): unknown {
  const { mode, value } = change;
  const isIn = (list: unknown) => (item: unknown) =>
    toList(list).some((other) => isDeepStrictEqual(item, other));
  if (mode === 'set' || mode === 'replace' || mode === 'clear') return value;
  if (mode === 'add') return [...toList(current), ...toList(value).filter((item) => !isIn(current)(item))];
  if (mode === 'remove') return toList(current).filter((item) => !isIn(value)(item));
  return shifted(type, name, current, change);
}

/** The patch that some changes make for one post. Throws `InvalidValue`. */
export function patchFor(type: ResolvedType, { row }: StoredPost, changes: readonly Change[]): PostInput {
  type Patch = Record<string, unknown>;
  const [core, fields, terms]: [Patch, Patch, Patch] = [{}, {}, {}];
  const unread: Issue[] = [];
  const values = readFields(type.fields, JSON.parse(row.fields), { path: '', issues: unread });
  for (const change of changes) {
    const { input, mode, value } = change;
    const [part = '', name = ''] = input.split('.');
    const refs = toList((value ?? []) as TermRef[]);
    // The list is written anew from what was read of it, which would lose the rest.
    const isPartial = part === 'fields' && (mode === 'add' || mode === 'remove');
    const lost = isPartial && unread.find(({ path }) => path.split('.')[0] === name);
    if (lost) throw new InvalidValue(lost.message);
    if (part === 'fields') fields[name] = fieldValue(type, name, values[name], change);
    else if (part === 'terms') terms[name] = mode === 'add' || mode === 'remove' ? { [mode]: refs } : refs;
    else core[input] = value;
  }
  return { ...core, id: row.id, fields, ...(Object.keys(terms).length > 0 && { terms }) } as PostInput;
}
