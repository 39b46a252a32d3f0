import type { Status } from '../query/model.js';
import { STATUSES } from '../query/model.js';
import type { Post } from '../query/post.js';
import type { Store } from '../query/store.js';
import type { Named } from '../schema/names.js';
import { allPostHooks, postHooks } from './hooks.js';
import type { WriteOptions } from './input.js';
import { hidesFollowers, keepHidden } from './orphans.js';
import { neededTo, requireCapabilities } from './permissions.js';
import { keepingAddresses } from './redirects.js';
import { loadPost, requireStored, savePost } from './save-post.js';
import { makeSlugsUnique } from './slugs.js';
import { amendPosts, readStored, replacePosts } from './write.js';

/** Takes a post out of the trash, back to the status that it had. */
export function restorePost(store: Store, type: Named, id: number, options?: WriteOptions): Promise<Post> {
  return store.write(async () => {
    const { row } = await requireStored(store.db, store.schema.type(type), id);
    if (row.status !== 'trash') return loadPost(store, id);
    const status: Status = STATUSES.find((one) => one === row.previous_status) ?? 'draft';
    // WordPress marks the slugs in its trash.
    return savePost(store, type, { id, status, slug: row.slug.replace(/__trashed(-\d+)?$/, '') }, options);
  });
}

/** Deletes a post for good, with its comments. Its children move up to its parent. */
export function deletePost(
  store: Store,
  named: Named,
  id: number,
  { as: actor }: WriteOptions = {},
): Promise<void> {
  return store.write(async () => {
    const { db } = store;
    const type = store.schema.type(named);
    const stored = await requireStored(db, type, id);
    if (actor)
      requireCapabilities(actor, `delete this ${type.name}`, neededTo('delete', type, stored.row, actor));
    const post = await loadPost(store, id);
    const pointingHere = async (column: 'parent_id' | 'image_id'): Promise<number[]> =>
      (await db.kysely.selectFrom('posts').select('id').where(column, '=', id).execute()).map(
        (row) => row.id,
      );

    const wasHiding = await hidesFollowers(store, stored.row);
    await keepingAddresses(store, { id, descendants: true }, async () => {
      await replacePosts(store, [stored], []);
      const children = await readStored(db, await pointingHere('parent_id'));
      const moved = children.map(({ row, termIds }) => ({
        row: { ...row, parent_id: row.type === type.name ? stored.row.parent_id : null },
        termIds,
      }));
      await makeSlugsUnique(
        store,
        moved.map(({ row }) => row),
      );
      await replacePosts(store, children, moved);
      if (wasHiding)
        await keepHidden(
          store,
          moved.map(({ row }) => row),
        );
    });
    await amendPosts(store, await pointingHere('image_id'), () => ({ image_id: null }));
    for (const table of ['comments', 'redirects', 'revisions', 'autosaves', 'loose_ends'] as const) {
      await db.kysely.deleteFrom(table).where('post_id', '=', id).execute();
    }
    for (const { deleted } of [allPostHooks, postHooks(type.name)]) await store.hooks.run(deleted, post);
  });
}
