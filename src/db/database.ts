import { hash } from 'node:crypto';
import { type DatabaseConnection, Kysely } from 'kysely';
import { Ambient } from '../kernel/ambient.js';
import { QuoinError } from '../kernel/errors.js';
import { Mutex } from '../kernel/mutex.js';
import { timed, tracing } from '../kernel/trace.js';
import { type Read, renderEachTime, watching } from '../kernel/watch.js';
import type { Backend, Connection, Scalar, Syntax } from './backend.js';
import { Changes } from './changes.js';
import { guardedTransaction } from './guarded.js';
import { type Sql, sql } from './sql.js';
import { factsOf } from './statement-text.js';
import type { Tables } from './tables.js';
import type { Scan, Upkeep } from './upkeep.js';

interface Transaction {
  readonly connection: Connection;
  readonly parent: Transaction | undefined;
  readonly children: Mutex;
  /** What `publish` was given, by its key. */
  readonly pending: Map<object, { value: unknown; apply(): void }>;
  /** The tables that it, or any transaction around it, has changed. */
  readonly written: Set<string>;
  open: boolean;
}

/** Told of each SQL statement before it runs. */
export type StatementListener = (text: string, parameters: readonly unknown[]) => void;

/** A site's database. Whatever runs inside `transaction`, however deeply, takes part in it. */
export class Database {
  readonly kysely: Kysely<Tables>;
  readonly syntax: Syntax;
  readonly upkeep: Upkeep;
  readonly changes: Changes;
  readonly #backend: Backend;
  readonly #listener: StatementListener | undefined;
  readonly #context = new Ambient<Transaction>();
  /** While none is open, which is nearly always, nobody has to look for theirs. */
  #openCount = 0;
  readonly #limit = new Ambient<AbortSignal>();
  readonly #explain = (error: unknown): never => {
    throw this.upkeep.explain(error) ?? error;
  };

  constructor(backend: Backend, listener?: StatementListener) {
    this.#backend = backend;
    this.#listener = listener;
    this.syntax = backend.syntax;
    this.upkeep = backend.upkeep;
    this.changes = new Changes(backend);
    const refuse = (): never => {
      throw new QuoinError('Streams and Kysely transactions are not available. Use `transaction`.');
    };
    const connection: DatabaseConnection = {
      executeQuery: async (query) => {
        const { rows, changed } = await this.#query(query.sql, query.parameters);
        return { rows: rows as never[], numAffectedRows: BigInt(changed) };
      },
      streamQuery: refuse,
    };
    const nothing = async (): Promise<void> => undefined;
    this.kysely = new Kysely({
      dialect: {
        ...backend.kysely,
        createDriver: () => ({
          init: nothing,
          destroy: nothing,
          acquireConnection: async () => connection,
          releaseConnection: nothing,
          beginTransaction: refuse,
          commitTransaction: refuse,
          rollbackTransaction: refuse,
        }),
      },
    });
  }

  all<Result>(query: Sql<Result>): Promise<Result[]> {
    const { text, parameters } = query.compile(this.syntax.placeholder);
    return this.#query(text, parameters).then(({ rows }) => rows as Result[]);
  }

  /** The digest of what a statement that a page has read gives now. */
  async digestOf({ text, parameters }: Read): Promise<string> {
    return digestOf((await this.#query(text, parameters)).rows);
  }

  async run(statement: Sql | string): Promise<void> {
    await (typeof statement === 'string' ? this.#query(statement, []) : this.all(statement));
  }

  /** Runs an update or a delete, and returns how many rows it touched. */
  async affected(statement: Sql): Promise<number> {
    const { text, parameters } = statement.compile(this.syntax.placeholder);
    return (await this.#query(text, parameters)).changed;
  }

  async insert<Table extends string>(
    table: Table,
    rows: readonly (Table extends keyof Tables ? Tables[Table] : object)[],
  ): Promise<void> {
    if (rows.length === 0) return;
    const transaction = this.#current();
    if (!transaction) return this.transaction(() => this.insert(table, rows));
    this.#listener?.(`insert into ${table}`, []);
    transaction.written.add(table);
    await transaction.connection.insert(table, rows);
  }

  /** Sets some columns of the row with this id. */
  async update(table: string, id: number, values: object): Promise<void> {
    const sets = Object.entries(values).map(([column, value]) => sql`${sql.id(column)} = ${value}`);
    if (sets.length > 0) await this.run(sql`update ${sql.id(table)} set ${sql.join(sets)} where id = ${id}`);
  }

  /** `column in (…)`, for a list of any length. */
  isIn(column: string, list: readonly Scalar[]): Sql<boolean> {
    return this.syntax.isIn(sql.ref(column), list);
  }

  get inTransaction(): boolean {
    return this.#current() !== undefined;
  }

  /** Commits all of the work or none. Inside another transaction it is a savepoint. */
  transaction<Result>(work: () => Promise<Result>): Promise<Result> {
    const parent = this.#current();
    if (!parent) return this.#outermost(work);
    const { connection } = parent;
    return parent.children.run(async () => {
      if (!parent.open) return this.transaction(work);
      await connection.query('savepoint nested', []);
      try {
        const { result, pending } = await this.#enter(connection, parent, work);
        for (const [key, change] of pending) parent.pending.set(key, change);
        return result;
      } catch (error) {
        await connection.query('rollback to nested', []);
        throw error;
      } finally {
        await connection.query('release nested', []);
      }
    });
  }

  /** Once the signal is aborted, a transaction that this work has open is undone, and it can begin no other. */
  until<Result>(signal: AbortSignal, work: () => Result): Result {
    return this.#limit.run(signal, work);
  }

  /** All that the work reads is as it was at one moment. It cannot write, and no writer waits for it. */
  snapshot<Result>(work: (scan: Scan) => Promise<Result>): Promise<Result> {
    return this.upkeep.snapshot(async (reader, scan) => {
      const connection: Connection = {
        query: (text, parameters) => reader.query(text, parameters).catch(this.#explain),
        insert: (table, rows) => reader.insert(table, rows),
      };
      return (await this.#enter(connection, undefined, () => work(scan))).result;
    });
  }

  /**
   * Lets the reads from now on share one look at the database, until the process waits for anything or writes.
   * It is for work that is all at hand already, which nothing that is committed later can have caused.
   */
  shareReads(): void {
    this.#backend.shareReads?.();
  }

  /** Copies a SQLite file as it was before this transaction, unless that has made its tables. Returns the copy's path. */
  async keepCopy(label: string): Promise<string | undefined> {
    return this.#current()?.written.has('migrations') ? undefined : this.upkeep.keepCopy?.(label);
  }

  /**
   * Changes something in memory that has to agree with the database: `apply` runs once the transaction
   * is committed, and until then only the transaction itself sees the value, through `pending`.
   */
  publish<Value>(key: object, value: Value, apply: (value: Value) => void): void {
    const transaction = this.#current();
    if (transaction) transaction.pending.set(key, { value, apply: () => apply(value) });
    else apply(value);
  }

  pending<Value>(key: object): Value | undefined {
    let transaction = this.#current();
    while (transaction && !transaction.pending.has(key)) transaction = transaction.parent;
    return transaction?.pending.get(key)?.value as Value | undefined;
  }

  close(): Promise<void> {
    return this.#backend.close();
  }

  async #outermost<Result>(work: () => Promise<Result>): Promise<Result> {
    renderEachTime();
    const limit = this.#limit.get();
    const { result, pending, learn } = await guardedTransaction(this.#backend, limit, async (connection) => {
      const done = await this.#enter(connection, undefined, work);
      return { ...done, learn: await this.changes.announce(connection, done.written) };
    });
    for (const { apply } of pending.values()) apply();
    learn();
    return result;
  }

  async #enter<Result>(
    connection: Connection,
    parent: Transaction | undefined,
    work: () => Promise<Result>,
  ): Promise<{ result: Result } & Pick<Transaction, 'pending' | 'written'>> {
    const transaction: Transaction = {
      connection,
      parent,
      children: new Mutex(),
      pending: new Map(),
      written: parent?.written ?? new Set(),
      open: true,
    };
    this.#openCount++;
    try {
      const { pending, written } = transaction;
      return { result: await this.#context.run(transaction, work), pending, written };
    } finally {
      // A nested transaction that nobody awaited still ends before this one does.
      await transaction.children.run(async () => {
        transaction.open = false;
        this.#openCount--;
      });
    }
  }

  // Work that outlives its transaction, such as a timer set in a hook, runs outside it.
  #current(): Transaction | undefined {
    let transaction = this.#openCount > 0 ? this.#context.get() : undefined;
    while (transaction && !transaction.open) transaction = transaction.parent;
    return transaction;
  }

  #query(built: string, parameters: readonly unknown[]): ReturnType<Connection['query']> {
    // The text that is passed on is the one that all uses share, whose hash is known.
    const { text, written } = factsOf(built);
    const transaction = this.#current();
    if (written.length > 0 && !transaction) return this.transaction(() => this.#query(text, parameters));
    for (const table of written) transaction?.written.add(table);
    this.#listener?.(text, parameters);
    const trace = tracing.get();
    const watch = watching.get();
    const run = (): ReturnType<Connection['query']> =>
      transaction?.connection.query(text, parameters) ??
      this.#backend.query(text, parameters).catch(this.#explain);
    const result = trace ? timed(run, (time) => trace.statements.push({ text, parameters, time })) : run();
    if (watch) {
      const note = ({ rows }: { rows: unknown[] }): unknown =>
        watch.reads.push({ text, parameters, digest: digestOf(rows) });
      result.then(note, renderEachTime);
    }
    return result;
  }
}

const digestOf = (rows: readonly unknown[]): string => hash('sha1', JSON.stringify(rows), 'base64');
