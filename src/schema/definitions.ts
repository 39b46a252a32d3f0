import type { Database } from '../db/database.js';
import { fieldFromStored, type StoredField } from '../fields/catalogue.js';
import { defineType, type PostTypeOptions } from './post-type.js';
import type { Declarations } from './schema.js';
import { defineTaxonomy, type TaxonomyOptions } from './taxonomy.js';

/** A type that is declared in the database: what `defineType` takes, as plain data. */
export interface StoredType extends Omit<PostTypeOptions, 'fields' | 'taxonomies' | 'parent' | 'orderBy'> {
  readonly parent?: readonly string[];
  readonly taxonomies: readonly string[];
  readonly fields: Readonly<Record<string, StoredField>>;
}

/** A taxonomy that is declared in the database. */
export interface StoredTaxonomy extends Omit<TaxonomyOptions, 'fields' | 'types'> {
  readonly types: readonly string[];
}

export interface Definitions {
  readonly types: readonly StoredType[];
  readonly taxonomies: readonly StoredTaxonomy[];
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
  const listed = [...code.types, ...code.extensions].flatMap((type) => type.taxonomies);
  const codeTaxonomies = [...code.taxonomies, ...listed];
  const storedTypes = stored.types.filter(({ name }) => !code.types.some((type) => type.name === name));
  const typeNames = ['any', ...[...code.types, ...storedTypes].map(({ name }) => name)];
  const known = (names: readonly string[] = []): string[] => names.filter((name) => typeNames.includes(name));

  const inForce = {
    types: storedTypes,
    taxonomies: stored.taxonomies.filter(
      ({ name }) => !codeTaxonomies.some((taxonomy) => taxonomy.name === name),
    ),
  };
  const storedTaxonomies = inForce.taxonomies
    .map((definition) => defineTaxonomy({ ...definition, types: known(definition.types) }))
    .map((own) =>
      codeTaxonomies.some(({ path }) => path === own.path) ? { ...own, path: `${own.name}-terms` } : own,
    );
  const taxonomies = [...codeTaxonomies, ...storedTaxonomies];

  const types = storedTypes.map((definition) => {
    const extensions = code.extensions.filter(({ name }) => name === definition.name);
    const fields = Object.entries(definition.fields)
      .filter(([name]) => !extensions.some(({ added }) => Object.hasOwn(added.fields, name)))
      .map(([name, field]) => [name, fieldFromStored(field)] as const);
    const type = defineType({
      ...definition,
      parent: known(definition.parent),
      taxonomies: taxonomies.filter(({ name }) => definition.taxonomies.includes(name)),
      fields: Object.fromEntries(fields),
    });
    return code.types.some(({ archive }) => archive === type.archive) ? { ...type, archive: null } : type;
  });
  return { declarations: { ...code, types: [...code.types, ...types], taxonomies }, inForce };
}
