import type { Database } from '../../db/database.js';
import { type Sql, sql } from '../../db/sql.js';
import { about, type Finding } from './check.js';

/** The rows of a table whose column names a record that does not exist. */
export const dangling = (table: string, column: string, target: string): Sql =>
  sql`from ${sql.id(table)} where ${sql.id(table, column)} is not null
    and not exists (select 1 from ${sql.id(target)} other where other.id = ${sql.id(table, column)})`;

export async function idsIn(db: Database, column: string, rows: Sql): Promise<number[]> {
  const found = await db.all(sql<{ id: number }>`select distinct ${sql.id(column)} as id ${rows} order by 1`);
  return found.map(({ id }) => id);
}

// The site shows each of these as if it named nothing, so they do no harm, and mending them would be a guess.
const HARMLESS = [
  ['posts', 'parent_id', 'posts', 'Posts have a parent that does not exist.'],
  ['posts', 'image_id', 'posts', 'Posts have a featured image that does not exist.'],
  ['posts', 'author_id', 'users', 'Posts have an author who does not exist.'],
  ['terms', 'parent_id', 'terms', 'Terms have a parent that does not exist.'],
  ['comments', 'post_id', 'posts', 'Comments are on a post that does not exist.'],
] as const;

export async function checkReferences(db: Database): Promise<Finding[]> {
  const found: Finding[] = [];
  for (const [column, target, message] of [
    ['post_id', 'posts', 'Posts that do not exist are filed under terms.'],
    ['term_id', 'terms', 'Posts are filed under a term that does not exist.'],
  ] as const) {
    const rows = dangling('post_terms', column, target);
    found.push(
      ...about(await idsIn(db, 'post_id', rows), message, { repair: () => db.run(sql`delete ${rows}`) }),
    );
  }
  for (const [table, column, target, message] of HARMLESS)
    found.push(
      ...about(await idsIn(db, 'id', dangling(table, column, target)), message, { isWarning: true }),
    );
  return found;
}
