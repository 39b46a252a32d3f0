import { fieldsFromStored, innerOf, type StoredFields, withInner } from '../fields/catalogue.js';
import { type Condition, namesIn } from '../fields/condition.js';
import type { Fields } from '../fields/field.js';
import { withoutUndefined } from '../kernel/check.js';
import { CORE_KEYS } from './core-keys.js';
import type { StoredTaxonomy, StoredType } from './definitions.js';
import { additionsTo, type Extension } from './extension.js';
import { lookupOf } from './lookup.js';
import { taxonomiesIn } from './permalink.js';
import { traitsOf } from './post-type.js';
import type { Taxonomy } from './taxonomy.js';

/** The types and taxonomies that a stored field can point at. */
export interface Names {
  readonly typeNames: readonly string[];
  readonly taxonomyNames: readonly string[];
}

/** What a stored type can name. */
export interface Surroundings {
  readonly typeNames: readonly string[];
  readonly taxonomies: readonly Taxonomy[];
  readonly extensions: readonly Extension[];
}

/** The options that a stored type declares today: it does without whatever it names that is gone. */
export function usableType(
  { settled: _settled, deleted: _deleted, provisional: _provisional, ...type }: StoredType,
  { typeNames, taxonomies, extensions }: Surroundings,
): StoredType {
  const additions = additionsTo(traitsOf(type), extensions);
  const added: Fields = Object.assign({}, ...additions.map(({ fields }) => fields));
  const fields = usableFields(keep(type.fields, (name) => !Object.hasOwn(added, name)) ?? {}, {
    typeNames,
    taxonomyNames: taxonomies.map(({ name }) => name),
  });
  const all = { ...fieldsFromStored(fields), ...added };
  const { keys } = lookupOf(type.name, all, /^/);
  const isKey = (key: string): boolean =>
    [keys, CORE_KEYS].some((known) => known.has(key.replace(/^(fields|post)\./, '')));
  const own = [
    ...taxonomies.filter(({ name, types }) => type.taxonomies.includes(name) || types.includes(type.name)),
    ...additions.flatMap((addition) => addition.taxonomies),
  ].map(({ name }) => name);
  const { menu, permalink } = type;
  return withoutUndefined({
    ...type,
    permalink:
      permalink &&
      taxonomiesIn(permalink)
        .filter((tag) => !own.includes(tag))
        .reduce((pattern, tag) => pattern.replace(`%${tag}%`, '').replace('//', '/'), permalink),
    parent: type.parent?.filter((name) => name === 'any' || typeNames.includes(name)),
    menu: menu && keep(menu, (key) => key !== 'under' || typeNames.includes(menu.under ?? '')),
    orderBy: keep(type.orderBy, isKey),
    boxes: usableBoxes(type.boxes, all),
    taxonomies: type.taxonomies.filter((name) => own.includes(name)),
    fields,
  });
}

/** The same for a stored taxonomy. */
export function usableTaxonomy(
  { settled: _settled, deleted: _deleted, provisional: _provisional, ...taxonomy }: StoredTaxonomy,
  names: Names,
): StoredTaxonomy {
  return {
    ...taxonomy,
    types: taxonomy.types.filter((name) => names.typeNames.includes(name)),
    fields: usableFields(taxonomy.fields ?? {}, names),
  };
}

export const usableBoxes = (boxes: StoredType['boxes'], fields: Fields): StoredType['boxes'] =>
  keep(boxes, (box) => Object.values(fields).some(({ options }) => options.box === box));

/** A field with nothing left to point at is no field, and a condition on a field that is gone is none. */
export function usableFields(fields: StoredFields, known: Names): StoredFields {
  const { typeNames, taxonomyNames } = known;
  const left = Object.entries(fields).flatMap(([name, field]) => {
    const inner = innerOf(field);
    if (inner) return [[name, withInner(field, usableFields(inner, known))] as const];
    if (field.kind === 'term' && !taxonomyNames.includes(String(field.taxonomy))) return [];
    if (field.kind !== 'relation') return [[name, field] as const];
    const named = field.to as readonly string[];
    const to = named.includes('any')
      ? typeNames.toSorted()
      : named.filter((type) => typeNames.includes(type));
    return to.length > 0 ? [[name, { ...field, to } as typeof field] as const] : [];
  });
  const names = left.map(([name]) => name);
  return Object.fromEntries(
    left.map(([name, field]) => {
      const { showIf = [], ...always } = field;
      return [name, namesIn(showIf as Condition).every((other) => names.includes(other)) ? field : always];
    }),
  );
}

/** The entries whose keys pass, or nothing if none does. */
function keep<Kept extends object>(
  record: Kept | undefined,
  passes: (key: string) => boolean,
): Kept | undefined {
  const entries = Object.entries(record ?? {}).filter(([key]) => passes(key));
  return entries.length > 0 ? (Object.fromEntries(entries) as Kept) : undefined;
}
