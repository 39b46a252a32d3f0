import { QueryError } from '../../kernel/errors.js';
import { fold } from '../../kernel/text.js';
import type { Row } from '../backend.js';
import type { Database } from '../database.js';
import { type Sql, sql } from '../sql.js';
import { storedName, type Table } from './define.js';

/** Holds a row's searched columns without case or accents, which neither database can take off by itself. */
export const WORDS = '_words';
const MAX_WORDS = 20;

export const wordsIn = ({ search }: Table, row: Row): string =>
  fold(search.map((key) => row[key] ?? '').join(' '));

/** A test for each word of a search. */
export function searchTests(db: Database, table: Table, search: string): Sql[] {
  if (table.search.length === 0)
    throw new QueryError(`The table "${table.name}" cannot be searched. List its columns in "search".`);
  const words = fold(search).match(/\S+/g) ?? [];
  return words.slice(0, MAX_WORDS).map((word) => db.syntax.contains(sql.id(WORDS), word));
}

/** Writes the words of some rows again, or of all. */
export async function rewriteWords(db: Database, table: Table, test: Sql = sql`1 = 1`): Promise<void> {
  const name = storedName(table.name);
  for (let after: number | undefined = 0; after !== undefined; ) {
    const rows: (Row & { id: number })[] = await db.all(sql<Row & { id: number }>`
      select * from ${sql.id(name)} where ${test} and id > ${after} order by id limit 500`);
    for (const row of rows) {
      const words = wordsIn(table, row);
      if (words !== row[WORDS]) await db.update(name, row.id, { [WORDS]: words });
    }
    after = rows.at(-1)?.id;
  }
}
