import type { Database } from '../db/database.js';
import { sql } from '../db/sql.js';
import type { PostRow, Tables } from '../db/tables.js';
import { groupBy } from '../kernel/collections.js';
import { postRows } from '../query/load.js';
import type { Store } from '../query/store.js';
import { changedColumns, indexPosts, reindexPost, unindexPosts } from '../schema/indexer.js';
import { markStale } from '../schema/lookup-table.js';
import { updateCounters } from './counters.js';

/** All that is stored of a post and not derived. */
export interface StoredPost {
  readonly row: PostRow;
  readonly termIds: readonly number[];
}

export async function readStored(db: Database, ids: readonly number[]): Promise<StoredPost[]> {
  const rows = await postRows(db, ids);
  if (rows.length === 0) return [];
  const filed = await db.all(
    sql<Tables['post_terms']>`select * from post_terms where ${db.isIn('post_id', ids)}`,
  );
  const terms = groupBy(filed, (row) => row.post_id);
  return rows.map((row) => ({ row, termIds: terms.get(row.id)?.map((one) => one.term_id) ?? [] }));
}

/**
 * Puts `after` in the place of `before`, with the indexes and counters of both.
 * Every change to a post ends here or in `updatePost`, inside a transaction.
 */
export async function replacePosts(
  { db, schema }: Pick<Store, 'db' | 'schema'>,
  before: readonly StoredPost[],
  after: readonly StoredPost[],
): Promise<void> {
  if (before.length > 0) {
    const ids = before.map(({ row }) => row.id);
    await db.kysely.deleteFrom('posts').where(db.isIn('id', ids)).execute();
    await db.kysely.deleteFrom('post_terms').where(db.isIn('post_id', ids)).execute();
  }
  await db.insert(
    'posts',
    after.map(({ row }) => row),
  );
  await db.insert(
    'post_terms',
    after.flatMap(({ row, termIds }) => termIds.map((term_id) => ({ post_id: row.id, term_id }))),
  );

  const byType = (posts: readonly StoredPost[]): Map<string, PostRow[]> =>
    groupBy(
      posts.map(({ row }) => row),
      (row) => row.type,
    );
  const [old, current] = [byType(before), byType(after)];
  for (const name of new Set([...old.keys(), ...current.keys()])) {
    const type = schema.types.get(name);
    if (type) {
      await unindexPosts(db, type, old.get(name)?.map(({ id }) => id) ?? []);
      await indexPosts(db, type, current.get(name) ?? []);
    } else await markStale(db, name);
  }
  await updateCounters(db, before, after);
}

/** The same for one post of a declared type, writing only what differs. */
export async function updatePost(
  { db, schema }: Pick<Store, 'db' | 'schema'>,
  before: StoredPost,
  after: StoredPost,
): Promise<void> {
  const { id, type } = after.row;
  await db.update('posts', id, changedColumns(before.row, after.row));
  const gone = before.termIds.filter((term) => !after.termIds.includes(term));
  if (gone.length > 0)
    await db.run(sql`delete from post_terms where post_id = ${id} and ${db.isIn('term_id', gone)}`);
  await db.insert(
    'post_terms',
    after.termIds.flatMap((term_id) => (before.termIds.includes(term_id) ? [] : { post_id: id, term_id })),
  );
  await reindexPost(db, schema.type(type), before.row, after.row);
  await updateCounters(db, [before], [after]);
}

/** Changes some columns of posts, without hooks or checks. It is for what follows from another change. */
export async function amendPosts(
  store: Pick<Store, 'db' | 'schema'>,
  ids: readonly number[],
  amend: (row: PostRow) => Partial<PostRow>,
): Promise<void> {
  const before = await readStored(store.db, ids);
  const after = before.map(({ row, termIds }) => ({ row: { ...row, ...amend(row) }, termIds }));
  await replacePosts(store, before, after);
}
