import type { Database } from '../../db/database.js';
import { sql } from '../../db/sql.js';

/** The kind of origin that marks a post as deleted. A post that is merely missing was not reached by its import. */
export const DELETED = 'deleted';

/** Keeps a later import from bringing this post back. */
export async function rememberDeleted(db: Database, id: number): Promise<void> {
  await db.run(sql`
    insert into origins (source, kind, old_id, new_id, marks)
    select source, ${sql.lit(DELETED)}, old_id, new_id, '' from origins where kind = 'post' and new_id = ${id}
    on conflict do nothing`);
}
