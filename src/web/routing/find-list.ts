import { parseLocalTime } from '../../kernel/time.js';
import type { TermRef } from '../../query/model.js';
import type { Store } from '../../query/store.js';
import { findTerm, type Term } from '../../query/terms.js';
import { comparablePath } from '../../schema/addresses.js';
import { findUser } from '../../users/users.js';
import type { Place } from './target.js';

async function renamedTerm(store: Store, taxonomy: string, slug: TermRef): Promise<Term | undefined> {
  const former = store.db.kysely
    .selectFrom('former_slugs')
    .select('term_id')
    .where('taxonomy', '=', taxonomy);
  const row = typeof slug === 'string' ? await former.where('slug', '=', slug).executeTakeFirst() : undefined;
  return row && findTerm(store, taxonomy, row.term_id);
}

export async function placeOfTerm(store: Store, name: string, ref: TermRef): Promise<Place | undefined> {
  const taxonomy = store.schema.taxonomies.get(name);
  const term = taxonomy?.public
    ? ((await findTerm(store, taxonomy, ref)) ?? (await renamedTerm(store, name, ref)))
    : undefined;
  return taxonomy && term && { route: { kind: 'term', term }, path: store.addresses.term(taxonomy, term) };
}

export async function placeOfAuthor(
  store: Store,
  by: Parameters<typeof findUser>[1],
): Promise<Place | undefined> {
  const author = await findUser(store, by);
  return author && { route: { kind: 'author', author }, path: store.addresses.author(author.slug) };
}

export function placeOfArchive({ schema, addresses }: Store, name: string): Place | undefined {
  const type = schema.types.get(name);
  const path = type && addresses.archive(type);
  return path ? { route: { kind: 'archive', type: name }, path } : undefined;
}

/** A year, and a month and day if they are given. */
export function placeOfDate({ addresses }: Store, ...given: (string | undefined)[]): Place | undefined {
  const parts = given.flatMap((part) => (part ? part.padStart(2, '0') : []));
  if (!parseLocalTime([...parts, '01', '01'].slice(0, 3).join('-'))) return undefined;
  const period = parts.join('-');
  return { route: { kind: 'date', period }, path: addresses.date(period) };
}

/** The archive of a type, term, author or date that is at this path. */
export async function listAt(store: Store, given: string): Promise<Place | undefined> {
  const { schema, addresses } = store;
  const path = comparablePath(given);
  const after = (base: string): string | undefined =>
    path.startsWith(`${comparablePath(base)}/`) ? path.slice(comparablePath(base).length + 1) : undefined;

  const type = schema.typesWhere(
    ({ archive }) => archive !== null && comparablePath(`/${archive}`) === path,
  )[0];
  const formerType = Object.keys(store.former).find((name) =>
    store.former[name]?.archives.some((one) => comparablePath(`/${one}`) === path),
  );
  if (type ?? formerType) return placeOfArchive(store, type?.name ?? formerType ?? '');
  for (const taxonomy of schema.taxonomies.values()) {
    const slug = (after(addresses.taxonomyBase(taxonomy)) ?? after(`/${taxonomy.path}`))?.split('/').at(-1);
    const place = slug && (await placeOfTerm(store, taxonomy.name, slug));
    if (place) return place;
  }
  const author = after(`${addresses.front}/author`);
  if (author) return placeOfAuthor(store, { slug: author });
  const date = /^(\d{4})(?:\/(\d\d?)(?:\/(\d\d?))?)?$/.exec(after(addresses.dateFront) ?? '');
  return date ? placeOfDate(store, ...date.slice(1)) : undefined;
}
