// Files and the like are hidden by their parent, so deleting a draft would otherwise publish them.

import { sql } from '../db/sql.js';
import type { PostRow } from '../db/tables.js';
import { withoutHidden } from '../query/followers.js';
import { loadMedia } from '../query/media.js';
import { queryIds } from '../query/run.js';
import type { Store } from '../query/store.js';
import { visitor } from '../users/roles.js';
import { usesOf } from './media/uses.js';
import { amendPosts } from './write.js';

/** Whether a post hides what follows it. One in the trash counts as what it was before. */
export async function hidesFollowers(store: Store, row: PostRow): Promise<boolean> {
  const isOpen = (row.previous_status ?? row.status) === 'publish' && row.password === '';
  return !isOpen || !store.schema.type(row.type).public || (await withoutHidden(store, [row])).length === 0;
}

/** The posts that use a file. Looking beyond featured images reads all posts, so it comes last. */
async function usersOf(store: Store, id: number): Promise<number[]> {
  const featuring = await store.db.all(
    sql<{ id: number }>`select id from posts where image_id = ${id} order by id`,
  );
  const media = featuring.length === 0 ? (await loadMedia(store.db, [id])).get(id) : undefined;
  return (media ? await usesOf(store, media) : featuring).map((post) => post.id);
}

/**
 * Makes private the posts that have lost the parent which hid them. A private file shows nowhere, so one that is in
 * use stays published: as it is if visitors see it there, and otherwise under a post that uses it.
 */
export async function keepHidden(store: Store, orphans: readonly PostRow[]): Promise<void> {
  const { schema } = store;
  const exposed = orphans.filter(
    ({ type, status, parent_id }) =>
      parent_id === null &&
      schema.types.get(type)?.followsParent &&
      (status === 'publish' || status === 'future'),
  );
  const idsOf = (isFile: boolean): number[] =>
    exposed.filter(({ type }) => (type === 'attachment') === isFile).map(({ id }) => id);
  await amendPosts(store, idsOf(false), () => ({ status: 'private' }));

  const changes = new Map<number, Partial<PostRow>>();
  for (const id of idsOf(true)) {
    const users = await usersOf(store, id);
    const where = { id: users, hasPassword: false };
    const types = [...schema.types.keys()];
    if (users[0] === undefined) changes.set(id, { status: 'private' });
    else if ((await queryIds(store, { types, where, limit: 0, as: visitor })).total === 0)
      changes.set(id, { parent_id: users[0] });
  }
  await amendPosts(store, [...changes.keys()], ({ id }) => changes.get(id) ?? {});
}
