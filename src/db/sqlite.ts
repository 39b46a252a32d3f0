import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import { QuoinError } from '../kernel/errors.js';
import { Mutex } from '../kernel/mutex.js';
import type { Backend, Connection, Phrase, Syntax } from './backend.js';
import { type Sql, sql } from './sql.js';
import { SqliteFile } from './sqlite-file.js';
import { sqliteUpkeep } from './sqlite-upkeep.js';

const LOCK_WAIT_MS = 60_000;
const LONGEST_TURN_MS = 10;

// No word that is searched for has this sign. The tokenizer would split the kind at anything but letters and digits.
const kindWord = (kind: string): string =>
  `§${kind.replace(/[^a-z\d]/g, (mark) => `§${mark.charCodeAt(0)}§`)}`;

// A search for the start of a word takes twice as long, so it is made only if some word goes on from there.
function termOf({ words, prefix }: Phrase): Sql {
  const [phrase, last] = [`"${words.join(' ')}"`, words.at(-1)];
  const longer = sql`select 1 from search_words where term >= ${`${last}0`} and term <= ${`${last}\u{10ffff}`}`;
  return prefix ? sql`${phrase} || iif(exists (${longer}), '*', '')` : sql`${phrase}`;
}

const syntax: Syntax = {
  types: { integer: 'integer', real: 'real', text: 'text' },
  nullsAreHighest: false,
  placeholder: () => '?',
  keyedRows: 'without rowid',
  // A list is one parameter, so that the statement is the same for any length.
  isIn: (value, list) =>
    list.length === 1
      ? sql`${value} = ${list[0]}`
      : sql`${value} in (select value from json_each(${JSON.stringify(list)}))`,
  contains: (text, part) => sql`instr(${text}, ${part}) > 0`,
  toNumber: (text) => sql`cast(${text} as real)`,
  weekday: (time) => sql`cast(strftime('%u', ${time}) as integer)`,
  position: (value, list) =>
    sql`(select min(item.key) from json_each(${JSON.stringify(list)}) item where item.value = ${value})`,
  createSearchTable: [
    `create virtual table search
     using fts5(title, excerpt, body, kind, content = '', contentless_delete = 1, tokenize = 'ascii')`,
    'create virtual table search_words using fts5vocab(search, instance)',
  ],
  searchId: 'rowid',
  searchRow: ({ id, kind, ...parts }) => ({ rowid: id, ...parts, kind: kindWord(kind) }),
  search(phrases, need, within) {
    const terms = sql.join(phrases.map(termOf), need === 'all' ? sql` || ' AND ' || ` : sql` || ' OR ' || `);
    const [before, after] = !within
      ? ['', '']
      : 'part' in within
        ? [`${within.part} : `, '']
        : ['', ` AND "${kindWord(within.kind)}"`];
    return sql`select rowid as id from search where search match ${before} || '(' || ${terms} || ')' || ${after}`;
  },
  idsAsJson: (select) => sql`(select json_group_array(id) from (${select}))`,
  countTables: (name) => sql`select count(*) as count from sqlite_master where name = ${name}`,
  columnsOf: (table) => sql`select name from pragma_table_info(${table})`,
  indexesOf: (table) => sql`select name from pragma_index_list(${table})`,
  isDuplicate: (error) => error instanceof Sqlite.SqliteError && error.code === 'SQLITE_CONSTRAINT_UNIQUE',
  analyze: 'analyze',
};

/**
 * One connection writes, for one transaction at a time. Another serves all other reads,
 * which therefore neither wait for a transaction nor see what it has not committed.
 */
export function openSqlite(path: string): Backend {
  const file = new SqliteFile(path);
  const turn = new Mutex();
  let seen: { version?: unknown; at: number } = { at: -1 };

  const transaction: Backend['transaction'] = (work) =>
    turn.run(() =>
      file.writing(async (writer) => {
        await begin(writer.handle);
        try {
          const result = await work(takingTurns(writer));
          file.commit();
          return result;
        } finally {
          if (writer.handle.inTransaction) writer.handle.exec('rollback');
        }
      }),
    );

  return {
    syntax,
    upkeep: sqliteUpkeep(path),
    kysely: {
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
    transaction,
    query(text, parameters) {
      try {
        return file.read(text, parameters) ?? transaction((connection) => connection.query(text, parameters));
      } catch (error) {
        return Promise.reject(error);
      }
    },
    mayHaveChanged() {
      // Asking takes a lock. No one sees another process's change, and then asks this one, within a millisecond.
      if (performance.now() - seen.at < 1) return false;
      const { version } = seen;
      seen = { version: file.version, at: performance.now() };
      return seen.version !== version;
    },
    shareReads: () => file.shareReads(),
    close: () => turn.run(() => file.close()),
  };
}

/** SQLite's statements never wait for anything, so a long transaction would keep all requests out. */
function takingTurns(connection: Connection): Connection {
  let since = performance.now();
  function givingWay<Result>(result: Promise<Result>): Promise<Result> {
    if (performance.now() - since < LONGEST_TURN_MS) return result;
    return result.then(async (value) => {
      await nextTurn();
      since = performance.now();
      return value;
    });
  }
  return {
    query: (text, parameters) => givingWay(connection.query(text, parameters)),
    insert: (table, rows) => givingWay(connection.insert(table, rows)),
  };
}

// SQLite's own waiting would block the whole process while another one writes.
async function begin(handle: Sqlite.Database): Promise<void> {
  const deadline = Date.now() + LOCK_WAIT_MS;
  for (;;) {
    try {
      handle.exec('begin immediate');
      return;
    } catch (error) {
      if (!(error instanceof Sqlite.SqliteError && error.code.startsWith('SQLITE_BUSY'))) throw error;
      if (Date.now() > deadline) {
        throw new QuoinError(`Another process has been writing to ${handle.name} for a minute. Try again.`);
      }
      await sleep(5);
    }
  }
}
