import type { Database } from '../db/database.js';
import { takeIds } from '../db/sequences.js';
import { sql } from '../db/sql.js';
import type { PostRow, Tables } from '../db/tables.js';
import { fromUtc } from '../kernel/time.js';
import type { StoredPost } from './write.js';

const MAX_REVISIONS = 100;

/** What a revision holds of a post. */
export interface Snapshot extends Pick<PostRow, 'title' | 'content' | 'excerpt' | 'fields' | 'image_id'> {
  readonly termIds: readonly number[];
}

/** A post as one save left it. */
export interface Revision {
  readonly id: number;
  readonly date: Date;
  readonly userId: number | null;
}

export function snapshotOf({
  row: { title, content, excerpt, fields, image_id },
  termIds,
}: StoredPost): Snapshot {
  return { title, content, excerpt, fields, image_id, termIds: [...termIds].sort((a, b) => a - b) };
}

/** Keeps the state after a save, and the one before it if that came some other way, such as by an import. */
export async function recordRevision(
  db: Database,
  before: StoredPost | undefined,
  after: StoredPost,
  userId: number | null,
): Promise<void> {
  const post_id = after.row.id;
  const [earlier, now] = [before && JSON.stringify(snapshotOf(before)), JSON.stringify(snapshotOf(after))];
  if (earlier === now) return;
  const [latest] = await db.all(sql<{ snapshot: string }>`
    select snapshot from revisions where post_id = ${post_id} order by id desc limit 1`);
  const rowOf = (
    { row }: StoredPost,
    user_id: number | null,
    snapshot: string,
  ): Omit<Tables['revisions'], 'id'> => ({
    post_id,
    user_id,
    created_at: row.modified_utc,
    snapshot,
  });
  const missed =
    before && earlier && latest?.snapshot !== earlier ? [rowOf(before, before.row.author_id, earlier)] : [];
  const rows = [...missed, rowOf(after, userId, now)];
  const first = await takeIds(db, 'revisions', rows.length);
  await db.insert(
    'revisions',
    rows.map((row, index) => ({ id: first + index, ...row })),
  );
  if (!latest) return;
  await db.run(sql`
    delete from revisions where post_id = ${post_id} and id <= (
      select id from revisions where post_id = ${post_id} order by id desc limit 1 offset ${sql.lit(MAX_REVISIONS)})`);
}

/** The newest first. */
export async function revisionsOf(db: Database, postId: number): Promise<Revision[]> {
  const rows = await db.kysely
    .selectFrom('revisions')
    .select(['id', 'user_id', 'created_at'])
    .where('post_id', '=', postId)
    .orderBy('id', 'desc')
    .execute();
  return rows.map(({ id, user_id, created_at }) => ({
    id,
    userId: user_id,
    date: fromUtc(created_at),
  }));
}

export async function readRevision(db: Database, postId: number, id: number): Promise<Snapshot | undefined> {
  const row = await db.kysely
    .selectFrom('revisions')
    .select('snapshot')
    .where('post_id', '=', postId)
    .where('id', '=', id)
    .executeTakeFirst();
  return row && JSON.parse(row.snapshot);
}
