import { DeclarationError } from '../../kernel/errors.js';
import { type Definitions, writeDefinitions } from '../../schema/definitions.js';
import { ImportError } from '../wxr/errors.js';
import type { ImportStore } from './import.js';

const NONE: Definitions = { types: [], taxonomies: [] };

/** Stores the definitions that an export from Quoin carries, where the site has none of their name. */
export async function takeCarried(store: ImportStore, carried: Definitions = NONE): Promise<Definitions> {
  const { schema, definitions } = store;
  const added = {
    types: carried.types.filter(({ name }) => !schema.types.has(name)),
    taxonomies: carried.taxonomies.filter(({ name }) => !schema.taxonomies.has(name)),
    fieldSets: (carried.fieldSets ?? []).filter(
      ({ of, name }) => !definitions.fieldSets?.some((set) => set.of === of && set.name === name),
    ),
  };
  if (Object.values(added).some((list) => list.length > 0)) {
    await store
      .reconfigure(() => writeDefinitions(store.db, added))
      .catch((error: unknown) => {
        if (!(error instanceof DeclarationError)) throw error;
        throw new ImportError(
          `The export's types do not fit this site. ${error.message} Nothing was imported.`,
        );
      });
  }
  return added;
}

/** The stored definitions that inference may still add to: those that the file does not define. */
export function inferableOf(stored: Definitions, carried: Definitions = NONE): Definitions {
  const notIn = (defined: readonly { name: string }[]) => (one: { name: string }) =>
    !defined.some(({ name }) => name === one.name);
  return {
    ...stored,
    types: stored.types.filter(notIn(carried.types)),
    taxonomies: stored.taxonomies.filter(notIn(carried.taxonomies)),
  };
}
