import { isDeepStrictEqual } from 'node:util';
import { recountComments } from '../../content/comments.js';
import { rememberPaths } from '../../content/redirects.js';
import { makeSlugsUnique, slugClaim } from '../../content/slugs.js';
import { readStored, replacePosts } from '../../content/write.js';
import { defineAction } from '../../kernel/hooks.js';
import { hasAddress, pathsOf } from '../../query/links.js';
import { comparablePath } from '../../schema/addresses.js';
import { toSlug, type WxrItem } from '../wxr/records.js';
import { importComments } from './comments.js';
import { convertMeta } from './meta.js';
import { type ImportedPost, toStoredPost } from './post-row.js';
import { describeItem } from './report.js';
import type { Run } from './run.js';

export const postsImported = defineAction<[ids: readonly number[]]>('import.posts');

/** An item and its place among the posts of its file. */
interface PlacedItem {
  readonly item: WxrItem;
  readonly place: number;
}

type Added = ImportedPost & { readonly item: WxrItem };

/** Stores the posts that are not here yet, and the comments that are not. Call it inside a transaction. */
export async function importPosts(run: Run, batch: readonly PlacedItem[]): Promise<void> {
  const { store, plan, tally } = run;
  const { db } = store;
  const planned = batch.flatMap(({ item, place }) => {
    const id = plan.idAt(place);
    if (id === undefined)
      tally.leftOut.add('An item that the file holds twice came in once', describeItem(item));
    return id === undefined ? [] : { id, item, place };
  });
  const found = await db.kysely
    .selectFrom('posts')
    .select('id')
    .where(
      db.isIn(
        'id',
        planned.map(({ id }) => id),
      ),
    )
    .execute();
  const existing = new Set(found.map(({ id }) => id));

  const added: Added[] = [];
  for (const { id, item, place } of planned) {
    tally.count(!existing.has(id), 'posts', item.type);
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

/** A field that was declared after its posts came in gets their ids and serialized values, where nobody has changed them. */
async function convertForNewFields(
  { store, follow, tally }: Run,
  posts: readonly { id: number; item: WxrItem }[],
): Promise<void> {
  for (const { id, item } of posts) {
    const asText = convertMeta(item.meta);
    const converted = convertMeta(item.meta, store.schema.type(item.type).fields, {
      follow: () => follow,
      onMisfit: () => undefined,
    });
    const keys = Object.keys(asText).filter((key) => !isDeepStrictEqual(asText[key], converted[key]));
    const [before] = keys.length > 0 ? await readStored(store.db, [id]) : [];
    const stored = JSON.parse(before?.row.fields ?? '{}');
    const untouched = keys.filter((key) => isDeepStrictEqual(stored[key], asText[key]));
    if (!before || untouched.length === 0) continue;
    const fields = JSON.stringify({
      ...stored,
      ...Object.fromEntries(untouched.map((key) => [key, converted[key]])),
    });
    await replacePosts(store, [before], [{ ...before, row: { ...before.row, fields } }]);
    tally.changed.add('Values were converted for fields that have been declared since', describeItem(item));
  }
}

async function settleSlugs({ store, survey, tally }: Run, added: readonly Added[]): Promise<void> {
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
    if (row.slug !== slugs[index])
      tally.changed.add(
        'A post got a new slug, since its address was taken',
        `${describeItem(item)} is ${row.slug}`,
      );
  }
}

/** Wherever a post's address here is not the one that it had, the old one redirects. */
async function rememberOldAddresses({ store, survey }: Run, added: readonly Added[]): Promise<void> {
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
    return [last, ...before]
      .filter((one) => comparablePath(one) !== comparablePath(path))
      .map((one) => ({ path: one, post_id: row.id }));
  });
  await rememberPaths(store.db, old);
}
