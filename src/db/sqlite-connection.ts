import Sqlite from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import { messageOf, QuoinError } from '../kernel/errors.js';
import { StorageError } from '../kernel/outage.js';
import type { Connection } from './backend.js';
import { quoteName } from './sql.js';
import { factsOf } from './statement-text.js';

const MAX_STATEMENTS = 500;

interface Options {
  readonly cacheKilobytes: number;
  readonly mustExist: boolean;
  /** It then runs statements only inside a transaction. */
  readonly isWriter?: boolean;
}

interface Prepared {
  readonly statement: Sqlite.Statement;
  /** Set if the statement gives its rows as arrays. */
  readonly toRow?: (values: unknown) => object;
}

// The driver names each value of each row anew. An object literal for the statement takes under half the time.
function withRowMaker(statement: Sqlite.Statement): Prepared {
  const pairs = statement.columns().map(({ name }, index) => `${JSON.stringify(name)}: values[${index}]`);
  return {
    statement: statement.raw(),
    toRow: new Function('values', `return { ${pairs} };`) as () => object,
  };
}

export class SqliteConnection implements Connection {
  readonly handle: Sqlite.Database;
  readonly #statements = new LRUCache<string, Prepared>({ max: MAX_STATEMENTS });
  readonly #isWriter: boolean;

  constructor(file: string, { cacheKilobytes, mustExist, isWriter = false }: Options) {
    this.#isWriter = isWriter;
    this.handle = new Sqlite(file, { timeout: 5000, fileMustExist: mustExist });
    try {
      this.handle.pragma('page_size = 8192');
      this.handle.pragma('journal_mode = WAL');
      this.handle.pragma('wal_autocheckpoint = 8000');
      this.handle.pragma(`journal_size_limit = ${128 * 1024 * 1024}`);
      // With NORMAL, a power cut can take commits that were acknowledged.
      this.handle.pragma('synchronous = FULL');
      this.handle.pragma(`cache_size = -${cacheKilobytes}`);
      this.handle.pragma('analysis_limit = 1000');
      if (isWriter) this.handle.pragma('busy_timeout = 0');
    } catch (error) {
      this.handle.close();
      throw error;
    }
  }

  prepare(text: string): Prepared {
    // After some errors SQLite ends the transaction by itself, and would commit each later statement on its own.
    if (this.#isWriter && !this.handle.inTransaction)
      throw new QuoinError('A statement failed, so nothing was saved.');
    let prepared = this.#statements.get(text);
    if (!prepared) {
      const statement = this.handle.prepare(text);
      prepared = statement.reader && factsOf(text).isSteady ? withRowMaker(statement) : { statement };
      this.#statements.set(text, prepared);
    }
    return prepared;
  }

  async query(text: string, parameters: readonly unknown[]): ReturnType<Connection['query']> {
    const { statement } = this.prepare(text);
    if (!statement.reader) return { rows: [], changed: statement.run(parameters).changes };
    const rows = this.rowsOf(text, parameters);
    return { rows, changed: statement.readonly ? 0 : rows.length };
  }

  rowsOf(text: string, parameters: readonly unknown[]): unknown[] {
    const { statement, toRow } = this.prepare(text);
    const rows = statement.all(parameters);
    return toRow ? rows.map(toRow) : rows;
  }

  async insert(table: string, rows: readonly object[]): Promise<void> {
    const columns = Object.keys(rows[0] ?? {});
    const { statement } = this.prepare(
      `insert into ${quoteName(table)} (${columns.map(quoteName)}) values (${columns.map(() => '?')})`,
    );
    for (const row of rows)
      statement.run(...columns.map((column) => (row as Record<string, unknown>)[column]));
  }
}

export function explainSqlite(file: string, error: unknown): StorageError | undefined {
  const [code, cause] = [error instanceof Sqlite.SqliteError ? error.code : '', messageOf(error)];
  // A quota or a limit on a file's size shows as a write that failed.
  if (/^SQLITE_(FULL|IOERR_(WRITE|FSYNC|SHMSIZE))$/.test(code))
    return new StorageError(
      'full',
      `The disk of ${file} is full or failing (${cause}). Make room, and try again.`,
    );
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code))
    return new StorageError('damaged', `The database ${file} is damaged (${cause}). Restore a backup.`);
  if (/^SQLITE_(IOERR|CANTOPEN)/.test(code))
    return new StorageError('lost', `The database ${file} cannot be read: ${cause}.`);
  return undefined;
}
