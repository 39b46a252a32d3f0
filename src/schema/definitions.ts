import type { Database } from '../db/database.js';
import { fieldsFromStored, type StoredFields } from '../fields/catalogue.js';
import type { Fields } from '../fields/field.js';
import { type Direction, defineType, type PostTypeOptions } from './post-type.js';
import type { Declarations } from './schema.js';
import { defineTaxonomy, type TaxonomyOptions } from './taxonomy.js';
import { usableTaxonomy, usableType } from './usable.js';

/** What is kept about a definition, and is no part of its declaration. */
export interface History {
  /** What a person has decided, and an import leaves alone: `public`, `fields.price`, `taxonomies.make`. */
  readonly settled?: readonly string[];
  /** It is not in force, and is kept so that it can be restored. */
  readonly deleted?: boolean;
}

/** A type that is declared in the database: what `defineType` takes, as plain data. */
export interface StoredType
  extends Omit<PostTypeOptions, 'fields' | 'taxonomies' | 'parent' | 'orderBy' | 'list'>,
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
  /** Beside the definitions that are in force: those that were deleted. */
  readonly deleted?: Definitions;
}

export async function readDefinitions(db: Database): Promise<Definitions> {
  const rows = await db.kysely.selectFrom('definitions').selectAll().orderBy('name').execute();
  const ofKind = <Definition>(kind: string): Definition[] =>
    rows.filter((row) => row.kind === kind).map((row) => JSON.parse(row.definition));
  return { types: ofKind('type'), taxonomies: ofKind('taxonomy') };
}

export async function writeDefinitions(db: Database, { types, taxonomies }: Definitions): Promise<void> {
  const all = [
    ...types.map((definition) => ['type', definition] as const),
    ...taxonomies.map((definition) => ['taxonomy', definition] as const),
  ];
  for (const [kind, value] of all) {
    const definition = JSON.stringify(value);
    await db.kysely
      .insertInto('definitions')
      .values({ kind, name: value.name, definition })
      .onConflict((conflict) => conflict.columns(['kind', 'name']).doUpdateSet({ definition }))
      .execute();
  }
}

/**
 * Adds the stored definitions to what code declares. Code wins wherever the two meet, and a stored
 * definition does without whatever it names that is gone, so that changing code cannot make one invalid.
 */
export function withDefinitions(
  code: Declarations,
  stored: Definitions,
): { declarations: Declarations; inForce: Definitions } {
  const listed = [...code.types, ...code.extensions.map(({ added }) => added)].flatMap(
    (type) => type.taxonomies,
  );
  const codeTaxonomies = [...code.taxonomies, ...listed];
  const notInCode = (isDeleted: boolean): Definitions => {
    const beside = (declared: readonly { name: string }[]) => (one: History & { name: string }) =>
      Boolean(one.deleted) === isDeleted && !declared.some(({ name }) => name === one.name);
    return {
      types: stored.types.filter(beside(code.types)),
      taxonomies: stored.taxonomies.filter(beside(codeTaxonomies)),
    };
  };
  const inForce = { ...notInCode(false), deleted: notInCode(true) };
  const typeNames = [...code.types, ...inForce.types].map(({ name }) => name);

  const storedTaxonomies = inForce.taxonomies
    .map((definition) => usableTaxonomy(definition, typeNames))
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
  return { declarations: { ...code, types: [...code.types, ...types], taxonomies }, inForce };
}
