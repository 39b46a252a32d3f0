import type { Database } from '../db/database.js';
import { sql } from '../db/sql.js';
import type { Tables } from '../db/tables.js';
import { hasAddress, type LinkRow, linkRows, pathsOf } from '../query/links.js';
import type { Store } from '../query/store.js';
import { comparablePath } from '../schema/addresses.js';

/** Whether a path can be a table's key. An entry of a PostgreSQL index holds about 2,700 bytes. */
export const fitsKey = (path: string): boolean => Buffer.byteLength(path) <= 2000 && !path.includes('\0');

/** Has each path lead to its post from now on, for as long as no other post has that address. */
export async function rememberPaths(db: Database, old: readonly Tables['redirects'][]): Promise<void> {
  const posts = new Map(old.map(({ path, post_id }) => [comparablePath(path), post_id]));
  const rows = [...posts]
    .filter(([path]) => path !== '' && fitsKey(path))
    .map(([path, post_id]) => ({ path, post_id }));
  if (rows.length === 0) return;
  await db.kysely
    .deleteFrom('redirects')
    .where(
      db.isIn(
        'path',
        rows.map(({ path }) => path),
      ),
    )
    .execute();
  await db.insert('redirects', rows);
}

export async function postOnceAt(db: Database, path: string): Promise<number | undefined> {
  const [row] = await db.all(
    sql<{ post_id: number }>`select post_id from redirects where path = ${comparablePath(path)}`,
  );
  return row?.post_id;
}

/** Runs a change, and remembers the addresses that this post, and with `descendants` those under it, lose by it. */
export async function keepingAddresses(
  store: Store,
  { id, descendants }: { id: number; descendants: boolean },
  change: () => Promise<void>,
): Promise<void> {
  const ids = descendants ? await withDescendants(store.db, id) : [id];
  const isLive = (row: LinkRow): boolean => hasAddress(row.status) && store.schema.type(row.type).public;
  const livePaths = async (): Promise<Map<number, string>> =>
    pathsOf(store, (await linkRows(store, ids)).filter(isLive));
  const before = await livePaths();
  await change();
  const after = before.size > 0 ? await livePaths() : before;
  const lost = [...before].filter(([post, path]) => after.get(post) !== path);
  await rememberPaths(
    store.db,
    lost.map(([post_id, path]) => ({ path, post_id })),
  );
}

async function withDescendants(db: Database, id: number): Promise<number[]> {
  const rows = await db.all(sql<{ id: number }>`
    with recursive tree (id) as (
      select id from posts where id = ${id}
      union
      select posts.id from tree join posts on posts.parent_id = tree.id
    )
    select id from tree`);
  return rows.map((row) => row.id);
}
