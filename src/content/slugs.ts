import { sql } from '../db/sql.js';
import type { PostRow } from '../db/tables.js';
import { MAX_SLUG_LENGTH, shorten } from '../kernel/text.js';
import { and, TRUE } from '../query/logic.js';
import type { Store } from '../query/store.js';
import { RESERVED_SEGMENTS } from '../schema/names.js';

type SlugRow = Pick<PostRow, 'id' | 'type' | 'status' | 'slug' | 'parent_id'>;

/** Drafts and the trash do not hold on to a slug. */
export const claimsSlug = (status: string): boolean =>
  !['draft', 'pending', 'trash', 'auto-draft'].includes(status);

export const numbered = (slug: string, number: number): string =>
  number === 1 ? slug : `${shorten(slug, MAX_SLUG_LENGTH - 8)}-${number}`;

/**
 * A number from `first` on that is free, and follows a taken one. After a few it takes growing leaps and then halves
 * the last, so the ten thousandth post of one title takes some thirty tries.
 */
export async function freeNumber(isTaken: (number: number) => Promise<unknown>, first = 1): Promise<number> {
  let [taken, free] = [first - 1, first];
  while (await isTaken(free)) [taken, free] = [free, free + (free - first < 8 ? 1 : free - first)];
  while (free - taken > 1) {
    const middle = Math.floor((taken + free) / 2);
    if (await isTaken(middle)) taken = middle;
    else free = middle;
  }
  return free;
}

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
  if (claiming.length === 0) return;
  const ids = new Set(claiming.map(({ id }) => id));
  const taken = new Set<string>();
  // Pages under other parents do not matter, however many have the slug. The `+ 0` keeps to the index of slugs.
  const parents = claiming.flatMap(({ type, parent_id }) =>
    parent_id && store.schema.types.get(type)?.permalink.includes('%pagename%') ? parent_id : [],
  );
  const nearby = parents.length === claiming.length ? db.syntax.isIn(sql`parent_id + 0`, parents) : TRUE;
  const load = async (slugs: readonly string[]): Promise<void> => {
    const rows = await db.all(
      sql<SlugRow>`select id, type, status, slug, parent_id from posts where ${and([db.isIn('slug', slugs), nearby])}`,
    );
    for (const row of rows) if (claimsSlug(row.status) && !ids.has(row.id)) taken.add(slugClaim(store, row));
  };
  await load(claiming.map(({ slug }) => slug));

  const isFree = (post: SlugRow): boolean => {
    const claim = slugClaim(store, post);
    return !taken.has(claim) && !isReserved(claim) && !isSetAside(post);
  };
  // Posts whose slug is free go first, so that none loses it to a numbered one.
  const clashing = claiming.filter((post) => !(isFree(post) && taken.add(slugClaim(store, post))));
  const lastNumbers = new Map<string, number>();
  for (const post of clashing) {
    const claim = slugClaim(store, post);
    const isTaken = async (number: number): Promise<boolean> => {
      const slug = numbered(post.slug, number);
      await load([slug]);
      return !isFree({ ...post, slug });
    };
    const number = await freeNumber(isTaken, (lastNumbers.get(claim) ?? 1) + 1);
    lastNumbers.set(claim, number);
    post.slug = numbered(post.slug, number);
    taken.add(slugClaim(store, post));
  }
}
