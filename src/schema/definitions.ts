import type { Database } from '../db/database.js';
import type { Tables } from '../db/tables.js';
import { fieldsFromStored, type StoredFields } from '../fields/catalogue.js';
import type { Fields } from '../fields/field.js';
import { extrasOf, type FieldSet, type StoredExtras, withFieldSets } from './field-sets.js';
import { nameOf } from './names.js';
import { type Direction, defineType, type PostTypeOptions } from './post-type.js';
import type { Declarations } from './schema.js';
import { defineTaxonomy, type Taxonomy, type TaxonomyOptions } from './taxonomy.js';
import { usableTaxonomy, usableType } from './usable.js';

/** What is kept about a definition, and is no part of its declaration. */
export interface History {
  /** What a person has decided, and an import leaves alone: `public`, `fields.price`, `taxonomies.make`. */
  readonly settled?: readonly string[];
  /** It is not in force, and is kept so that it can be restored. */
  readonly deleted?: boolean;
  /** Something has named it, and no export has shown yet where its posts or terms were. */
  readonly provisional?: boolean;
}

export const isSettled = (history: History | undefined, key: string): boolean =>
  history?.settled?.includes(key) === true;

/** These depend on each other, so whoever sets one decides all. */
export const ADDRESS_OPTIONS = ['public', 'inSearch', 'path', 'permalink', 'archive'];

export const isAddressSettled = (history: History): boolean =>
  ADDRESS_OPTIONS.some((option) => isSettled(history, option));

/** A type that is declared in the database: what `defineType` takes, as plain data. */
export interface StoredType
  extends Omit<PostTypeOptions, 'fields' | 'taxonomies' | 'parent' | 'orderBy' | 'list' | `${string}From`>,
    History {
  readonly parent?: readonly string[];
  readonly orderBy?: Readonly<Record<string, Direction>>;
  readonly list?: { readonly columns?: readonly string[]; readonly totals?: readonly string[] };
  readonly taxonomies: readonly string[];
  readonly fields: StoredFields;
}

/** A taxonomy that is declared in the database. */
export interface StoredTaxonomy extends Omit<TaxonomyOptions, 'fields' | 'types'>, History {
  readonly types: readonly string[];
  readonly fields?: StoredFields;
}

export interface Definitions {
  readonly types: readonly StoredType[];
  readonly taxonomies: readonly StoredTaxonomy[];
  readonly fieldSets?: readonly FieldSet[];
  /** Beside the definitions that are in force: those that were deleted. */
  readonly deleted?: Definitions;
}

export async function readDefinitions(db: Database): Promise<Definitions> {
  const rows = await db.kysely
    .selectFrom('definitions')
    .selectAll()
    .where('kind', '!=', 'acf')
    .orderBy('name')
    .execute();
  const ofKind = <Definition>(kind: string): Definition[] =>
    rows.filter((row) => row.kind === kind).map((row) => JSON.parse(row.definition));
  return { types: ofKind('type'), taxonomies: ofKind('taxonomy'), fieldSets: ofKind('fields') };
}

export async function writeDefinitions(
  db: Database,
  { types, taxonomies, fieldSets = [] }: Definitions,
): Promise<void> {
  const all = [
    ...types.map((definition) => ['type', definition.name, definition] as const),
    ...taxonomies.map((definition) => ['taxonomy', definition.name, definition] as const),
    ...fieldSets.map((set) => ['fields', `${set.of} ${set.name}`, set] as const),
  ];
  for (const [kind, name, value] of all)
    await writeDefinition(db, { kind, name, definition: JSON.stringify(value) });
}

export async function writeDefinition(db: Database, row: Tables['definitions']): Promise<void> {
  await db.kysely
    .insertInto('definitions')
    .values(row)
    .onConflict((conflict) => conflict.columns(['kind', 'name']).doUpdateSet({ definition: row.definition }))
    .execute();
}

const taxonomiesOf = ({ types, taxonomies, extensions }: Declarations): Taxonomy[] => [
  ...taxonomies,
  ...[...types, ...extensions.map(({ added }) => added)].flatMap((type) => type.taxonomies),
];

/**
 * Adds the stored definitions to what code declares. Code wins wherever the two meet, and a stored
 * definition does without whatever it names that is gone, so that changing code cannot make one invalid.
 */
export function withDefinitions(
  given: Declarations,
  stored: Definitions,
): { declarations: Declarations; inForce: Definitions; extras: StoredExtras } {
  const inCode = { type: given.types.map(nameOf), taxonomy: taxonomiesOf(given).map(nameOf) };
  const notInCode = (isDeleted: boolean): Definitions => {
    const beside = (declared: readonly string[]) => (one: History & { name: string }) =>
      Boolean(one.deleted) === isDeleted && !declared.includes(one.name);
    return {
      types: stored.types.filter(beside(inCode.type)),
      taxonomies: stored.taxonomies.filter(beside(inCode.taxonomy)),
    };
  };
  const fieldSets = (stored.fieldSets ?? []).filter(
    ({ of, name }) => (of !== 'type' && of !== 'taxonomy') || inCode[of].includes(name),
  );
  const inForce = { ...notInCode(false), fieldSets, deleted: notInCode(true) };
  const typeNames = [...inCode.type, ...inForce.types.map(nameOf)];
  const names = { typeNames, taxonomyNames: [...inCode.taxonomy, ...inForce.taxonomies.map(nameOf)] };
  const code = withFieldSets(given, fieldSets, names);
  const codeTaxonomies = taxonomiesOf(code);

  const storedTaxonomies = inForce.taxonomies
    .map((definition) => usableTaxonomy(definition, names))
    .map(({ fields = {}, ...options }) => defineTaxonomy({ ...options, fields: fieldsFromStored(fields) }))
    .map((own) =>
      codeTaxonomies.some(({ path }) => path === own.path) ? { ...own, path: `${own.name}-terms` } : own,
    );
  const taxonomies = [...codeTaxonomies, ...storedTaxonomies];

  const types = inForce.types.map((definition) => {
    const usable = usableType(definition, { typeNames, taxonomies, extensions: code.extensions });
    const type = defineType<string, Fields, (typeof taxonomies)[number]>({
      // The compiler can check the keys of a list only against fields that are declared in code.
      ...(usable as Omit<StoredType, 'list'>),
      taxonomies: taxonomies.filter(({ name }) => usable.taxonomies.includes(name)),
      fields: fieldsFromStored(usable.fields),
    });
    return code.types.some(({ archive }) => archive === type.archive) ? { ...type, archive: null } : type;
  });
  return {
    declarations: { ...code, types: [...code.types, ...types], taxonomies },
    inForce,
    extras: extrasOf(fieldSets, names),
  };
}
