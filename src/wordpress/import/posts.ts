import { recountComments } from '../../content/comments.js';
import { rememberPaths } from '../../content/redirects.js';
import { makeSlugsUnique, slugClaim } from '../../content/slugs.js';
import { replacePosts } from '../../content/write.js';
import type { Database } from '../../db/database.js';
import type { OriginRow } from '../../db/tables.js';
import { defineAction } from '../../kernel/hooks.js';
import { hasAddress, pathsOf } from '../../query/links.js';
import { comparablePath } from '../../schema/addresses.js';
import { importedOf } from '../imported.js';
import { encodeSlug, toSlug, type WxrItem } from '../wxr/records.js';
import { importComments } from './comments.js';
import { MOVED } from './moved-posts.js';
import { convertForNewFields } from './new-fields.js';
import { type ImportedPost, toStoredPost } from './post-row.js';
import { describeItem } from './report.js';
import type { Run } from './run.js';
import { unrenderedIn } from './unrendered.js';

export const postsImported = defineAction<[ids: readonly number[]]>('import.posts');

/** An item and its place among the posts of its file. */
interface PlacedItem {
  readonly item: WxrItem;
  readonly place: number;
}

type Added = ImportedPost & { readonly item: WxrItem };

async function existingAmong(db: Database, ids: readonly number[]): Promise<Set<number>> {
  const found = await db.kysely.selectFrom('posts').select('id').where(db.isIn('id', ids)).execute();
  return new Set(found.map(({ id }) => id));
}

/** Counts the posts from this place on, which a dry run does not try. */
export async function countPosts({ store, survey, plan, tally }: Run, from: number): Promise<void> {
  const posts = survey.roster.types.flatMap((type, place) => {
    const id = place < from ? undefined : plan.idAt(place);
    return id === undefined || plan.isDeleted(id) ? [] : { id, type };
  });
  const existing = await existingAmong(
    store.db,
    posts.map(({ id }) => id),
  );
  for (const { id, type } of posts) tally.count(!existing.has(id), 'posts', type);
  tally.sampled = from;
}

/** Stores the posts that are not here yet, and the comments that are not. Call it inside a transaction. */
export async function importPosts(run: Run, batch: readonly PlacedItem[]): Promise<void> {
  const { store, plan, tally } = run;
  const { db } = store;
  const planned = batch.flatMap(({ item, place }) => {
    const id = plan.idAt(place);
    if (id === undefined)
      tally.leftOut.add('An item that the file holds twice came in once', describeItem(item));
    else if (plan.isDeleted(id))
      tally.leftOut.add('A post that was deleted here did not come back', describeItem(item));
    else return { id, item, place };
    return [];
  });
  const existing = await existingAmong(
    db,
    planned.map(({ id }) => id),
  );

  const added: Added[] = [];
  for (const { id, item, place } of planned) {
    tally.count(!existing.has(id), 'posts', item.type);
    // A reused block shows inside other posts.
    if (store.schema.type(item.type).public || item.type === 'wp_block') {
      for (const what of unrenderedIn(store, item.content)) tally.addUnrendered(what, { ...item, id });
    }
    if (existing.has(id)) continue;
    if (id !== item.id)
      tally.changed.add(
        'A post got a new id, since it had none or its own was taken',
        `${describeItem(item)} is ${id}`,
      );
    added.push({ ...toStoredPost(run, item, id, place), item });
  }
  await settleSlugs(run, added);
  await replacePosts(store, [], added);
  await db.insert(
    'loose_ends',
    added.flatMap(({ looseEnds }) => looseEnds),
  );
  await convertForNewFields(
    run,
    planned.filter(({ id }) => existing.has(id)),
  );
  await rememberOldAddresses(run, added);
  const commented = await importComments(run, planned);
  await recountComments(
    store,
    [...commented].filter((id) => existing.has(id)),
  );
  if (added.length > 0)
    await store.hooks.run(
      postsImported,
      added.map(({ row }) => row.id),
    );
}

async function settleSlugs({ store, survey, plan, tally }: Run, added: readonly Added[]): Promise<void> {
  const slugs = added.map(({ row }) => row.slug);
  await makeSlugsUnique(
    store,
    added.map(({ row }) => row),
    (row) =>
      row.type !== 'page' &&
      survey.pageSlugs.has(row.slug) &&
      slugClaim(store, row) === slugClaim(store, { type: 'page', slug: row.slug, parent_id: null }),
  );
  for (const [index, { row, item }] of added.entries()) {
    if (row.slug === slugs[index]) continue;
    tally.changed.add(
      'A post got a new slug, since its address was taken',
      `${describeItem(item)} is ${row.slug}`,
    );
    // Where the clash is within the old site, WordPress allowed it and will again.
    if (plan.sharesSite || item.slug === '') continue;
    const slug = [item.writtenSlug ?? encodeSlug(item.slug), row.slug];
    row.imported = JSON.stringify({ ...importedOf(row), slug });
  }
}

/** Wherever a post's address here is not the one that it had, the old one redirects. */
async function rememberOldAddresses({ store, survey, plan }: Run, added: readonly Added[]): Promise<void> {
  const moved: OriginRow[] = [];
  const live = added.filter(({ row }) => hasAddress(row.status) && store.schema.type(row.type).public);
  const paths = await pathsOf(
    store,
    live.map(({ row }) => row),
  );
  const old = live.flatMap(({ row, item }) => {
    const path = paths.get(row.id) ?? '';
    const address = survey.oldSite.locate(item.link);
    const last = address?.parameters.size === 0 ? address.path : path;
    const at = last.toLowerCase().lastIndexOf(item.slug);
    // WordPress keeps the slugs that a post had before.
    const before = item.meta
      .filter(([key, slug]) => key === '_wp_old_slug' && slug && item.slug && at >= 0)
      .map(([, slug]) => last.slice(0, at) + toSlug(slug) + last.slice(at + item.slug.length));
    if (plan.sharesSite && row.slug !== item.slug && comparablePath(last) !== '') {
      const [source, marks] = [survey.oldSite.name, comparablePath(last)];
      moved.push({ source, kind: MOVED, old_id: item.id, new_id: row.id, marks });
    }
    const others = (item.otherLinks ?? []).flatMap((link) => {
      const other = survey.oldSite.locate(link);
      return other?.parameters.size === 0 ? other.path : [];
    });
    return [last, ...before, ...others, ...(item.more?.paths ?? [])]
      .filter((one) => comparablePath(one) !== comparablePath(path))
      .map((one) => ({ path: one, post_id: row.id }));
  });
  await rememberPaths(store.db, old);
  if (moved.length > 0)
    await store.db.kysely
      .insertInto('origins')
      .values(moved)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
}
