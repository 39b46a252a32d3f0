import type { Database } from './database.js';
import { sql } from './sql.js';

export type Sequence =
  | 'posts'
  | 'terms'
  | 'users'
  | 'comments'
  | 'menus'
  | 'menu_items'
  | 'jobs'
  | 'revisions'
  | 'list_views'
  | 'bulk_runs'
  | 'imports'
  | `table ${string}`
  | 'configuration';

/** Takes the next `count` numbers and returns the first. No number is given out twice. */
export async function takeIds(db: Database, name: Sequence, count = 1): Promise<number> {
  const [row] = await db.all(sql<{ last: number }>`
    insert into sequences (name, last) values (${name}, ${count})
    on conflict (name) do update set last = sequences.last + excluded.last
    returning last`);
  return (row?.last ?? count) - count + 1;
}

/** Makes sure that every later id is above this one. */
export async function reserveIdsUpTo(db: Database, name: Sequence, id: number): Promise<void> {
  await db.run(sql`
    insert into sequences (name, last) values (${name}, ${id})
    on conflict (name) do update set last = excluded.last where sequences.last < excluded.last`);
}

export async function lastId(db: Database, name: Sequence): Promise<number> {
  const [row] = await db.all(sql<{ last: number }>`select last from sequences where name = ${name}`);
  return row?.last ?? 0;
}
