import type { Fields, Values } from '../../fields/field.js';
import { issuesOf } from '../../kernel/check.js';
import { type Issue, ValidationError } from '../../kernel/errors.js';
import { speaking, t } from '../../kernel/translate.js';
import { deriveLabels, type Labels } from '../../schema/labels.js';
import { nameShape } from '../../schema/names.js';
import { line } from '../form/inputs.js';
import type { Admin } from '../visit.js';
import { snakeCase } from './names.js';
import { LISTS, type Definition as Named, type Sort, type Stored } from './subject.js';
import { wordsForSort } from './words.js';

/** The form of what a type or taxonomy has beside its fields. */
export interface Settings<Definition extends Stored> {
  /** What a new one starts as. */
  readonly blank: Definition;
  /** The inputs that are folded away. */
  readonly rare: readonly string[];
  inputs(admin: Admin, stored: Definition): Fields;
  show(admin: Admin, stored: Definition): Values;
  /** The definition with these changes, and then the others that change with it. */
  read(admin: Admin, stored: Definition, changes: Values): [Definition, ...Stored[]];
  /** What is wrong once it is in force, where a stored definition would silently give way. */
  faults(admin: Admin, stored: Definition, changes: Values): Issue[];
}

export const textOf = (typed: unknown): string | undefined => String(typed ?? '').trim() || undefined;

/** For the input of a name or a path. */
export const CODE = { class: 'code', autocapitalize: 'off', spellcheck: 'false' };

/** The options whose inputs were changed, each as `read` makes it. */
export function changed<Options>(
  changes: Values,
  read: { readonly [Name in keyof Options]?: (typed: unknown) => Options[Name] },
): Partial<Options> {
  const readers = Object.entries(read) as [string, (typed: unknown) => unknown][];
  return Object.fromEntries(
    readers.filter(([name]) => name in changes).map(([name, one]) => [name, one(changes[name])]),
  ) as Partial<Options>;
}

/** A switch that is on unless a definition says otherwise. */
export const unlessOn = (typed: unknown): false | undefined => (typed ? undefined : false);

export function namingInputs({ name }: Stored, example: string): Fields {
  if (name)
    return { singular: line({ label: t('Singular'), required: true }), plural: line({ label: t('Plural') }) };
  return {
    singular: line({
      label: t('Singular'),
      required: true,
      description: t('Such as {example}.', { example }),
    }),
    plural: line({ label: t('Plural'), description: t('Left empty, it follows from the singular.') }),
    name: line({
      label: t('Name'),
      description: t(
        'What code calls it, which cannot be changed later. Left empty, it is made from the singular.',
      ),
      attributes: CODE,
    }),
  };
}

export function showNaming({ name, labels }: Named): Values {
  if (!name) return {};
  // What is edited is what is stored, and not its translation.
  const { singular, plural } = speaking.run(undefined, () => ({ ...deriveLabels(name, labels) }));
  return { singular, plural };
}

export function readNaming(
  admin: Admin,
  sort: Sort,
  stored: Named,
  changes: Values,
): { name: string; labels: Partial<Labels> } {
  const labels = {
    ...stored.labels,
    ...changed<Partial<Labels>>(changes, { singular: textOf, plural: textOf }),
  };
  if (stored.name) return { name: stored.name, labels };
  const name = textOf(changes.name) ?? snakeCase(labels.singular ?? '');
  const message = faultInName(admin, sort, name);
  if (!message) return { name, labels };
  const issue =
    name || labels.singular
      ? { path: 'name', message }
      : { path: 'singular', message: t('{label} is required.', { label: t('Singular') }) };
  throw new ValidationError(`The ${sort}`, [issue]);
}

function faultInName({ schema, definitions }: Admin, sort: Sort, name: string): string | undefined {
  if (schema[LISTS[sort]].has(name)) return wordsForSort(sort).taken(name);
  if (definitions.deleted?.[LISTS[sort]].some((one) => one.name === name)) {
    return wordsForSort(sort).takenByDeleted(name);
  }
  return issuesOf(nameShape, name)[0]?.message;
}

/** A list of names after those on offer were ticked anew. What was not on offer stays. */
export const reticked = (
  names: readonly string[],
  offered: readonly string[],
  ticked: readonly string[],
): string[] => [
  ...new Set([
    ...names.filter((name) => ticked.includes(name) || !offered.includes(name)),
    ...ticked.filter((name) => offered.includes(name)),
  ]),
];
