import type { Database } from '../../db/database.js';
import { writeDefinition } from '../../schema/definitions.js';
import type { Item } from './items.js';
import { type AcfPost, assemble } from './posts.js';

/**
 * All that imports have brought from ACF. It is kept, since a later file can hold the target of a clone or
 * a type that a location means, and since an export gives it back.
 */
export interface Sources {
  /** From JSON. */
  readonly items: readonly Item[];
  /** From exports. */
  readonly posts: readonly AcfPost[];
}

const ROW = { kind: 'acf', name: 'sources' } as const;

export async function readSources({ kysely }: Database): Promise<Sources> {
  const row = await kysely
    .selectFrom('definitions')
    .select('definition')
    .where((where) => where.and(ROW))
    .executeTakeFirst();
  return row ? JSON.parse(row.definition) : { items: [], posts: [] };
}

export const writeSources = (db: Database, sources: Sources): Promise<void> =>
  writeDefinition(db, { ...ROW, definition: JSON.stringify(sources) });

/** What is new takes the place of what has its key. */
export function joinSources(earlier: Sources, { items, posts }: Sources): Sources {
  const marksOf = ({ source, id, key }: AcfPost): string[] => [
    `${source} ${key}`,
    ...(id ? [`${source} ${id}`] : []),
  ];
  const replaced = new Set(posts.flatMap(marksOf));
  return {
    items: latest([...earlier.items, ...items]),
    posts: [...earlier.posts.filter((post) => !marksOf(post).some((mark) => replaced.has(mark))), ...posts],
  };
}

const latest = (items: readonly Item[]): Item[] => [
  ...new Map(items.map((item) => [item.key, item])).values(),
];

/** The items in force, in ACF's order. As in ACF, JSON goes before the database. */
export function itemsOf({ items, posts }: Sources): Item[] {
  const compare = (a: string, b: string): number => a.localeCompare(b, 'en');
  return latest([...assemble(posts), ...items]).sort(
    (a, b) => a.order - b.order || compare(a.title, b.title) || compare(a.key, b.key),
  );
}
