import { existsSync, renameSync, rmSync, statSync } from 'node:fs';
import { messageOf, QuoinError } from '../kernel/errors.js';
import { StorageError } from '../kernel/outage.js';
import { explainSqlite, SqliteConnection } from './sqlite-connection.js';
import { SlowReads } from './sqlite-slow-reads.js';

const LOOK_EVERY_MS = 1000;
const ENDINGS = ['', '-wal', '-shm'];

interface Opened {
  readonly writer: SqliteConnection;
  readonly reader: SqliteConnection;
  /** Only in a process that serves requests. Any other has nothing to do meanwhile. */
  slowReads?: SlowReads;
  readonly dataVersion: { get(): unknown };
  /** Which file each name stood for: the database, and then its log and the log's index. */
  readonly files: readonly { readonly path: string; readonly identity: string }[];
}

function identityOf(path: string): string {
  const found = statSync(path, { bigint: true, throwIfNoEntry: false });
  return `${found?.dev} ${found?.ino}`;
}

const isInPlace = ({ path, identity }: Opened['files'][number]): boolean => identityOf(path) === identity;

/**
 * The connections to whichever file has the database's name. A file that is deleted or moved stays open and takes
 * commits that nobody will read again, so this one lets go of it, and refuses all work until a database is back.
 */
export class SqliteFile {
  readonly #path: string;
  #opened: Opened | undefined;
  #openings = 0;
  #lookedAt = 0;
  #isWriting = false;
  #isClosed = false;

  constructor(path: string) {
    this.#path = path;
    this.#opened = this.#open(false);
  }

  /** Runs a statement outside any transaction. It gives nothing for one that writes. */
  read(text: string, parameters: readonly unknown[]): ReturnType<SqliteConnection['query']> | undefined {
    const { reader, slowReads } = this.#current();
    const { statement } = reader.prepare(text);
    if (!statement.readonly) return undefined;
    return ((statement.reader && slowReads) || reader).query(text, parameters);
  }

  /** Differs after any commit, and each time while the database is away. */
  get version(): unknown {
    try {
      if (performance.now() - this.#lookedAt > LOOK_EVERY_MS && !this.#isWriting) this.#look();
      const version = this.#current().dataVersion.get();
      return `${this.#openings} ${version}`;
    } catch {
      return Symbol();
    }
  }

  /** A statement on its own takes a lock and frees it again, which are two calls to the system. */
  shareReads(): void {
    const opened = this.#opened;
    if (!opened || this.#isClosed || opened.reader.handle.inTransaction) return;
    opened.slowReads ??= new SlowReads(this.#path, opened.reader);
    opened.reader.prepare('begin').statement.run();
    // A tick that a microtask asks for runs once no microtask is left.
    queueMicrotask(() => process.nextTick(() => this.#endShared()));
  }

  async writing<Result>(work: (writer: SqliteConnection) => Promise<Result>): Promise<Result> {
    this.#endShared();
    this.#look();
    const { writer } = this.#current();
    this.#isWriting = true;
    try {
      return await work(writer);
    } finally {
      this.#isWriting = false;
    }
  }

  commit(): void {
    const { writer, files } = this.#current();
    if (!files.every(isInPlace)) throw this.#lost();
    this.#endShared();
    writer.handle.exec('commit');
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#opened?.slowReads?.close();
    this.#opened?.reader.handle.close();
    this.#opened?.writer.handle.close();
  }

  #endShared(): void {
    const reader = this.#opened?.reader;
    if (reader?.handle.inTransaction) reader.prepare('rollback').statement.run();
  }

  #lost(): StorageError {
    const advice = 'Put it back, or restore a backup.';
    return new StorageError('lost', `The database ${this.#path} has been moved or deleted. ${advice}`);
  }

  #current(): Opened {
    if (!this.#opened && (this.#isClosed || !existsSync(this.#path))) throw this.#lost();
    this.#opened ??= this.#open(true);
    return this.#opened;
  }

  #open(mustExist: boolean): Opened {
    let writer: SqliteConnection | undefined;
    try {
      writer = new SqliteConnection(this.#path, { cacheKilobytes: 48_000, mustExist, isWriter: true });
      const reader = new SqliteConnection(this.#path, { cacheKilobytes: 32_000, mustExist });
      // The first read makes the log, which stands beside the real file if the name is a link.
      const dataVersion = reader.handle.prepare('pragma data_version').pluck();
      dataVersion.get();
      const real = reader.handle.prepare('select file from pragma_database_list').pluck().get();
      const paths = ENDINGS.map((ending) => (ending ? real + ending : this.#path));
      this.#openings++;
      const files = paths.map((path) => ({ path, identity: identityOf(path) }));
      return { writer, reader, dataVersion, files };
    } catch (error) {
      writer?.handle.close();
      const message = `The database ${this.#path} cannot be opened: ${messageOf(error)}.`;
      const { kind } = explainSqlite(this.#path, error) ?? {};
      if (!kind) throw new QuoinError(message, { cause: error });
      const advice = { full: ' Its disk may be full.', damaged: ' Restore a backup.', lost: '' };
      throw new StorageError(kind, message + advice[kind]);
    }
  }

  #look(): void {
    const opened = this.#opened;
    if (opened && !this.#isClosed && !opened.files.every(isInPlace)) {
      this.#endShared();
      // The log is emptied into the file that it belongs to, wherever that is. Beside another file it would wreck that one.
      const logs = opened.files.slice(1).filter(isInPlace);
      if (!emptyLog(opened.writer) && logs.length > 0) throw this.#lost();
      for (const { path } of logs) rmSync(path, { force: true });
      void opened.slowReads?.close();
      opened.reader.handle.close();
      opened.writer.handle.close();
      this.#opened = undefined;
    }
    this.#lookedAt = performance.now();
  }
}

function emptyLog({ handle }: SqliteConnection): boolean {
  try {
    return handle.pragma('wal_checkpoint(truncate)', { simple: true }) === 0;
  } catch {
    return false;
  }
}

/** Renames what there is of a database, and returns what puts that back in the place of a new one. */
export function setAside(path: string, to: string): () => void {
  const present = ENDINGS.filter((ending) => existsSync(path + ending));
  for (const ending of present) renameSync(path + ending, to + ending);
  return () => {
    for (const ending of ENDINGS) rmSync(path + ending, { force: true });
    for (const ending of present) renameSync(to + ending, path + ending);
  };
}
