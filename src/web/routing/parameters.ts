import { sql } from '../../db/sql.js';
import type { Store } from '../../query/store.js';
import { placeOfArchive, placeOfAuthor, placeOfDate, placeOfTerm } from './find-list.js';
import { placeOfPost, placesWhere } from './find-post.js';
import type { Place } from './target.js';

type Finder = (value: string) => Promise<Place | undefined> | Place | undefined;

export const wholeNumber = (text: string | null | undefined): number | undefined =>
  text && /^\d{1,15}$/.test(text) ? Number(text) : undefined;

const lastSegment = (path: string): string => path.toLowerCase().split('/').findLast(Boolean) ?? '';

/**
 * What WordPress's plain addresses, such as `?p=12` and `?cat=5`, ask for.
 * Gives nothing if no such parameter is there, and no place if it names nothing.
 */
export async function placeOfParameters(
  store: Store,
  parameters: URLSearchParams,
): Promise<{ place: Place | undefined; spent: string[] } | undefined> {
  const get = (name: string): string | undefined => parameters.get(name) || undefined;
  const byId: Finder = (id) => placeOfPost(store, wholeNumber(id));
  const bySlug =
    (type: string): Finder =>
    async (slug) =>
      (await placesWhere(store, sql`slug = ${lastSegment(slug)} and type = ${type}`))[0];
  const byTerm =
    (taxonomy: string): Finder =>
    (slug) =>
      placeOfTerm(store, taxonomy, lastSegment(slug));

  const finders: [string, Finder][] = [
    ['p', byId],
    ['page_id', byId],
    ['attachment_id', byId],
    ['name', bySlug(get('post_type') ?? 'post')],
    ['pagename', bySlug('page')],
    ['cat', (id) => placeOfTerm(store, 'category', wholeNumber(id) ?? 0)],
    ['category_name', byTerm('category')],
    ['tag', byTerm('post_tag')],
    ['term', byTerm(get('taxonomy') ?? '')],
    ['author', (id) => placeOfAuthor(store, { id: wholeNumber(id) ?? 0 })],
    ['author_name', (slug) => placeOfAuthor(store, { slug })],
    ['m', (digits) => placeOfDate(store, digits.slice(0, 4), digits.slice(4, 6), digits.slice(6, 8))],
    ['year', (year) => placeOfDate(store, year, get('monthnum'), get('monthnum') && get('day'))],
    ...[...store.schema.taxonomies.keys()].map((name): [string, Finder] => [name, byTerm(name)]),
    ...[...store.schema.types.keys()]
      .filter((name) => name !== 'post' && name !== 'page')
      .map((name): [string, Finder] => [name, bySlug(name)]),
    ...(get('post_type') === 'post'
      ? []
      : [['post_type', (name) => placeOfArchive(store, name)] as [string, Finder]]),
  ];
  for (const [name, find] of finders) {
    const value = get(name);
    if (value)
      return {
        place: await find(value),
        spent: [...finders.map(([one]) => one), 'taxonomy', 'monthnum', 'day'],
      };
  }
  return undefined;
}
