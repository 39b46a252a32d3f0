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

/** What a stored type can name. */
export interface Surroundings {
  readonly typeNames: readonly string[];
  readonly taxonomies: readonly Taxonomy[];
  readonly extensions: readonly Extension[];
}

/** The options that a stored type declares today: it does without whatever it names that is gone. */
export function usableType(
  { settled: _settled, deleted: _deleted, ...type }: StoredType,
  { typeNames, taxonomies, extensions }: Surroundings,
): StoredType {
  const additions = additionsTo(traitsOf(type), extensions);
  const added: Fields = Object.assign({}, ...additions.map(({ fields }) => fields));
  const fields = usableFields(keep(type.fields, (name) => !Object.hasOwn(added, name)) ?? {}, typeNames);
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
    boxes: keep(type.boxes, (box) => Object.values(all).some(({ options }) => options.box === box)),
    taxonomies: type.taxonomies.filter((name) => own.includes(name)),
    fields,
  });
}

/** The same for a stored taxonomy. */
export function usableTaxonomy(
  { settled: _settled, deleted: _deleted, ...taxonomy }: StoredTaxonomy,
  typeNames: readonly string[],
): StoredTaxonomy {
  return {
    ...taxonomy,
    types: taxonomy.types.filter((name) => typeNames.includes(name)),
    fields: usableFields(taxonomy.fields ?? {}, typeNames),
  };
}

/** A relation with no type left to point at is no field, and a condition on a field that is gone is none. */
function usableFields(fields: StoredFields, typeNames: readonly string[]): StoredFields {
  const left = Object.entries(fields).flatMap(([name, field]) => {
    const inner = innerOf(field);
    if (inner) return [[name, withInner(field, usableFields(inner, typeNames))] as const];
    if (field.kind !== 'relation') return [[name, field] as const];
    const to = (field.to as readonly string[]).filter((type) => typeNames.includes(type));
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
