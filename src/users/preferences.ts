import type { Database } from '../db/database.js';
import { sql } from '../db/sql.js';

/** Something small that the admin remembers for one user. */
export async function preferenceOf(db: Database, userId: number, name: string): Promise<string | undefined> {
  const [row] = await db.all(
    sql<{ value: string }>`select value from preferences where user_id = ${userId} and name = ${name}`,
  );
  return row?.value;
}

export function setPreference(db: Database, userId: number, name: string, value: string): Promise<void> {
  return db.run(sql`
    insert into preferences (user_id, name, value) values (${userId}, ${name}, ${value})
    on conflict (user_id, name) do update set value = excluded.value`);
}
