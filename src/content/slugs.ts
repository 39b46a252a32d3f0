import { sql } from '../db/sql.js';
import type { PostRow } from '../db/tables.js';
import { getOrSet } from '../kernel/collections.js';
import { MAX_SLUG_LENGTH, shorten } from '../kernel/text.js';
import type { Store } from '../query/store.js';
import { RESERVED_SEGMENTS } from '../schema/names.js';

type SlugRow = Pick<PostRow, 'id' | 'type' | 'status' | 'slug' | 'parent_id'>;

/** Drafts and the trash do not hold on to a slug. */
export const claimsSlug = (status: string): boolean =>
  !['draft', 'pending', 'trash', 'auto-draft'].includes(status);

export const numbered = (slug: string, number: number): string =>
  number === 1 ? slug : `${shorten(slug, MAX_SLUG_LENGTH - 8)}-${number}`;

/** Two posts with the same claim would have the same address. */
export function slugClaim(
  { schema }: Pick<Store, 'schema'>,
  { type, slug, parent_id }: Omit<SlugRow, 'id' | 'status'>,
): string {
  const declared = schema.types.get(type);
  const pattern = declared?.permalink ?? '';
  const parent = pattern.includes('%pagename%') ? parent_id : null;
  const shape = pattern.replace('%pagename%', '%postname%').replace(/\/$/, '');
  return `${declared?.public ? shape : type} ${parent} ${slug}`;
}

const isReserved = (claim: string): boolean =>
  RESERVED_SEGMENTS.has(/^\/%postname% null (.*)/.exec(claim)?.[1] ?? '');

/** Whether a post would take the address of an archive. A page may, to stand in its place. */
export function hidesArchive(store: Pick<Store, 'schema'>, post: SlugRow): boolean {
  const segment = /^\/%postname% null (.*)/.exec(slugClaim(store, post))?.[1];
  if (segment === undefined || post.type === 'page') return false;
  return (
    /^(19|20)\d\d$/.test(segment) || store.schema.typesWhere(({ archive }) => archive === segment).length > 0
  );
}

/** Gives a number to each of these posts' slugs that is taken, by a stored post or one earlier in the list. */
export async function makeSlugsUnique(
  store: Pick<Store, 'db' | 'schema'>,
  posts: readonly SlugRow[],
  isSetAside: (post: SlugRow) => boolean = () => false,
): Promise<void> {
  const { db } = store;
  const claiming = posts.filter((post) => claimsSlug(post.status));
  const ids = new Set(claiming.map(({ id }) => id));
  const taken = new Set<string>();
  const load = async (test: ReturnType<typeof sql>): Promise<void> => {
    const rows = await db.all(
      sql<SlugRow>`select id, type, status, slug, parent_id from posts where ${test}`,
    );
    for (const row of rows) if (claimsSlug(row.status) && !ids.has(row.id)) taken.add(slugClaim(store, row));
  };
  if (claiming.length > 0)
    await load(
      db.isIn(
        'slug',
        claiming.map(({ slug }) => slug),
      ),
    );

  const isFree = (post: SlugRow): boolean => {
    const claim = slugClaim(store, post);
    return !taken.has(claim) && !isReserved(claim) && !isSetAside(post);
  };
  // Posts whose slug is free go first, so that none loses it to a numbered one.
  const clashing = claiming.filter((post) => !(isFree(post) && taken.add(slugClaim(store, post))));
  const loaded = new Map<string, Promise<void>>();
  for (const post of clashing) {
    const { slug } = post;
    const stem = numbered(slug, 2).slice(0, -1);
    await getOrSet(loaded, stem, () => load(sql`slug > ${`${stem}0`} and slug < ${`${stem}:`}`));
    for (let number = 2; !isFree(post); number++) post.slug = numbered(slug, number);
    taken.add(slugClaim(store, post));
  }
}
