import { innerOf, type StoredField, type StoredFields, withInner } from '../../fields/catalogue.js';
import { type Condition, namesIn } from '../../fields/condition.js';
import { own } from '../../kernel/check.js';
import { NotFoundError } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { CORE_KEYS } from '../../schema/core-keys.js';
import { CORE_COLUMNS } from '../../schema/list-options.js';
import { isType, type Stored } from './subject.js';

/** The names that lead to a field, through the groups, rows and layouts that hold it. */
export type Path = readonly string[];

/** A field that is added or changed. */
export interface FieldChange {
  /** The definition with the change. */
  readonly next: Stored;
  readonly within: Path;
  readonly name: string;
  /** Missing for a new one. */
  readonly old: { readonly name: string; readonly field: StoredField } | undefined;
}

const gone = (): never => {
  throw new NotFoundError(t('This field no longer exists.'));
};

/** The fields inside the one at a path. The empty path gives the definition's own. */
export const fieldsIn = (stored: Stored, path: Path): StoredFields =>
  path.reduce((fields, name) => innerOf(own(fields, name) ?? gone()) ?? gone(), stored.fields ?? {});

export const fieldAt = (stored: Stored, path: Path): StoredField =>
  own(fieldsIn(stored, path.slice(0, -1)), path.at(-1) ?? '') ?? gone();

function replaceIn(fields: StoredFields, [name, ...rest]: Path, next: StoredFields): StoredFields {
  if (name === undefined) return next;
  const holder = own(fields, name) ?? gone();
  return { ...fields, [name]: withInner(holder, replaceIn(innerOf(holder) ?? gone(), rest, next)) };
}

const withFieldsIn = (
  stored: Stored,
  path: Path,
  entries: readonly (readonly [string, StoredField])[],
): Stored => ({
  ...stored,
  fields: replaceIn(stored.fields ?? {}, path, Object.fromEntries(entries)),
});

export const addField = (stored: Stored, within: Path, name: string, field: StoredField): Stored =>
  withFieldsIn(stored, within, [...Object.entries(fieldsIn(stored, within)), [name, field]]);

/** Puts another field, or none, in the place of one. Conditions, the order and the list's columns follow it. */
export function replaceField(
  stored: Stored,
  path: Path,
  next?: readonly [name: string, field: StoredField],
): Stored {
  const [within, old] = [path.slice(0, -1), path.at(-1) ?? ''];
  const entries = Object.entries(fieldsIn(stored, within)).flatMap(([name, field]) => {
    if (name === old) return next ? [next] : [];
    return [[name, withCondition(field, old, next?.[0])] as const];
  });
  const changed = withFieldsIn(stored, within, entries);
  if (!isType(changed)) return changed;

  const [from, to] = [path.join('.'), next && [...within, next[0]].join('.')];
  const { orderBy, list } = changed;
  const order = Object.entries(orderBy ?? {}).flatMap(([key, way]) => {
    const followed = followKey(key, from, to, (name) => CORE_KEYS.has(name));
    return followed ? [[followed, way]] : [];
  });
  const follow = (key: string): string | [] => followKey(key, from, to, isCoreColumn) ?? [];
  return {
    ...changed,
    orderBy: order.length > 0 ? Object.fromEntries(order) : undefined,
    list: list && { ...list, columns: list.columns?.flatMap(follow), totals: list.totals?.flatMap(follow) },
  };
}

export const isCoreColumn = (name: string): boolean => CORE_COLUMNS.some((core) => core === name);

/**
 * A key of a query or a list once the field at `from` is at `to`, or nothing if it named a field that is gone.
 * A name that the post itself has means the field only after `fields.`.
 */
export function followKey(
  key: string,
  from: string,
  to: string | undefined,
  isCore: (name: string) => boolean,
): string | undefined {
  const bare = key.replace(/^fields\./, '');
  if (isCore(key) || !`${bare}.`.startsWith(`${from}.`)) return key;
  const followed = to && to + bare.slice(from.length);
  return followed && isCore(followed) ? `fields.${followed}` : followed;
}

function withCondition(field: StoredField, old: string, name: string | undefined): StoredField {
  const { showIf = [], ...always } = field;
  if (!namesIn(showIf as Condition).includes(old)) return field;
  if (name === undefined) return always;
  const rename = (tests: object): object =>
    Object.fromEntries(Object.entries(tests).map(([key, test]) => [key === old ? name : key, test]));
  return { ...field, showIf: Array.isArray(showIf) ? showIf.map(rename) : rename(showIf as object) };
}

export function moveField(stored: Stored, path: Path, by: number): Stored {
  const [within, field] = [path.slice(0, -1), fieldAt(stored, path)];
  const entries = Object.entries(fieldsIn(stored, within));
  const from = entries.findIndex(([name]) => name === path.at(-1));
  const moved = entries.toSpliced(from, 1).toSpliced(Math.max(from + by, 0), 0, [path.at(-1) ?? '', field]);
  return withFieldsIn(stored, within, moved);
}

/** Every field with its path, each holder before what it holds. */
export function allFields(
  fields: StoredFields = {},
  within: Path = [],
): { path: Path; field: StoredField }[] {
  return Object.entries(fields).flatMap(([name, field]) => [
    { path: [...within, name], field },
    ...allFields(innerOf(field), [...within, name]),
  ]);
}
