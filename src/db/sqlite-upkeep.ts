import { rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { syncFolder } from '../kernel/disk.js';
import { messageOf } from '../kernel/errors.js';
import { StorageError } from '../kernel/outage.js';
import type { Row } from './backend.js';
import { quoteName, sql } from './sql.js';
import { explainSqlite, SqliteConnection } from './sqlite-connection.js';
import type { Upkeep } from './upkeep.js';

const SEARCH_PARTS = ['title', 'excerpt', 'body', 'kind'];

/** Adds a word at its place to a post's fingerprint. The order of adding does not matter. */
function withWord(fingerprint: number, word: string, part: string, position: number): number {
  let hash = Math.imul(position + 1, 0x9e3779b1) ^ part.charCodeAt(0);
  for (let at = 0; at < word.length; at++) hash = Math.imul(hash ^ word.charCodeAt(at), 0x01000193);
  return (fingerprint + (hash ^ (hash >>> 15))) | 0;
}

const fingerprintOf = (row: Row): number =>
  SEARCH_PARTS.reduce(
    (sum, part) =>
      (String(row[part]).match(/[^ ]+/g) ?? []).reduce((all, word, at) => withWord(all, word, part, at), sum),
    0,
  );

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
    // The index keeps no text, and reading all its words once is far quicker than asking it post by post.
    async searchComparer(_select, scan) {
      const stored = new Map<unknown, number>();
      for (const { term, doc, col, offset } of scan('search_words') as Iterable<Row>)
        stored.set(doc, withWord(stored.get(doc) ?? 0, String(term), String(col), Number(offset)));
      return async (rows) =>
        rows.flatMap((row) => (stored.get(row.rowid) === fingerprintOf(row) ? [] : Number(row.rowid)));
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
