import { rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { syncFolder } from '../kernel/disk.js';
import { messageOf } from '../kernel/errors.js';
import { StorageError } from '../kernel/outage.js';
import type { Row } from './backend.js';
import { quoteName, sql } from './sql.js';
import { explainSqlite, SqliteConnection } from './sqlite-connection.js';
import type { Select, Upkeep } from './upkeep.js';

const SEARCH_PARTS = ['title', 'excerpt', 'body', 'kind'];
const WORDS_COMPARED = 4;

/** A number as FTS5 writes it: seven bits a byte, the highest first. */
function varint(number: number): number[] {
  const bytes = [number & 127];
  for (let rest = number >> 7; rest > 0; rest >>= 7) bytes.unshift((rest & 127) | 128);
  return bytes;
}

// The index keeps no text. What it can tell is how many words each part has, and whether it starts and ends with these.
async function holds(select: Select, row: Row): Promise<boolean> {
  const parts = SEARCH_PARTS.map((name) => ({ name, words: String(row[name]).match(/[^ ]+/g) ?? [] }));
  const match = parts.flatMap(({ name, words }) => [
    ...(words.length > 0 ? [`${name} : ^"${words.slice(0, WORDS_COMPARED).join(' ')}"`] : []),
    ...(words.length > WORDS_COMPARED ? [`${name} : "${words.slice(-WORDS_COMPARED).join(' ')}"`] : []),
  ]);
  const sizes = Buffer.from(parts.flatMap(({ words }) => varint(words.length)));
  const found = await select(sql`
    select 1 from search_docsize where id = ${row.rowid} and sz = ${sizes} and exists (
      select 1 from search where search match ${match.join(' AND ')} and rowid = cast(${row.rowid} as integer))`);
  return found.length > 0;
}

export function sqliteUpkeep(file: string): Upkeep {
  async function withReader<Result>(work: (reader: SqliteConnection) => Promise<Result>): Promise<Result> {
    const reader = new SqliteConnection(file, { cacheKilobytes: 32_000, mustExist: true });
    try {
      return await work(reader);
    } finally {
      reader.handle.close();
    }
  }
  return {
    explain: (error) => explainSqlite(file, error),
    tables: sql`
      select name from pragma_table_list
      where schema = 'main' and type in ('table', 'virtual') and name not glob 'sqlite_*'`,
    columnsOf: (table) => sql`
      select name, lower(type) as type, max("notnull", pk > 0) as required, dflt_value as usual
      from pragma_table_info(${table}) order by cid`,
    indexColumnsOf: (table) => sql`
      select list.name, list."unique" as is_unique, part.name as key
      from pragma_index_list(${table}) list, pragma_index_info(list.name) part
      order by list.name, part.seqno`,
    async damage(select) {
      const rows = await select(sql<{ fault: string }>`
        select integrity_check as fault from pragma_integrity_check limit 20`).catch((error: unknown) => {
        if (error instanceof StorageError && error.kind === 'damaged') return [{ fault: error.message }];
        throw error;
      });
      return rows.flatMap(({ fault }) => (fault === 'ok' ? [] : fault.replace(/^\*\*\*.*\n/, '')));
    },
    risks: async () => [],
    async wrongSearchRows(select, rows) {
      const wrong: number[] = [];
      for (const row of rows) if (!(await holds(select, row))) wrong.push(Number(row.rowid));
      return wrong;
    },
    snapshot: (work) =>
      withReader((reader) => {
        // The moment is that of the first read.
        reader.handle.exec('pragma query_only = on; begin; select count(*) from sqlite_master');
        return work(reader, (table) =>
          reader.handle.prepare<[], Row>(`select * from ${quoteName(table)}`).iterate(),
        );
      }),
    async keepCopy(label) {
      const copy = `${file}.${label.replace(/[^\w.-]+/g, '-')}`;
      const partial = `${copy}.part`;
      try {
        await rm(partial, { force: true });
        await withReader(({ handle }) => handle.backup(partial));
        await rename(partial, copy);
        await syncFolder(dirname(copy));
        return copy;
      } catch (error) {
        await rm(partial, { force: true }).catch(() => undefined);
        throw new StorageError(
          explainSqlite(file, error)?.kind ?? 'lost',
          `The database was not changed, since its copy ${copy} could not be made first: ${messageOf(error)}.`,
        );
      }
    },
  };
}
