import { type DatabaseConnection, Kysely } from 'kysely';
import { Ambient } from '../kernel/ambient.js';
import { QuoinError } from '../kernel/errors.js';
import { Mutex } from '../kernel/mutex.js';
import { timed, tracing } from '../kernel/trace.js';
import type { Backend, Connection, Scalar, Syntax } from './backend.js';
import { type Sql, sql } from './sql.js';
import type { Tables } from './tables.js';

interface Transaction {
  readonly connection: Connection;
  readonly parent: Transaction | undefined;
  readonly children: Mutex;
  /** What `publish` was given, by its key. */
  readonly pending: Map<object, { value: unknown; apply(): void }>;
  open: boolean;
}

/** Told of each SQL statement before it runs. */
export type StatementListener = (text: string, parameters: readonly unknown[]) => void;

/** A site's database. Whatever runs inside `transaction`, however deeply, takes part in it. */
export class Database {
  readonly kysely: Kysely<Tables>;
  readonly syntax: Syntax;
  readonly #backend: Backend;
  readonly #listener: StatementListener | undefined;
  readonly #context = new Ambient<Transaction>();

  constructor(backend: Backend, listener?: StatementListener) {
    this.#backend = backend;
    this.#listener = listener;
    this.syntax = backend.syntax;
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

  async all<Result>(query: Sql<Result>): Promise<Result[]> {
    const { text, parameters } = query.compile(this.syntax.placeholder);
    return (await this.#query(text, parameters)).rows as Result[];
  }

  async run(statement: Sql | string): Promise<void> {
    await (typeof statement === 'string' ? this.#query(statement, []) : this.all(statement));
  }

  /** Runs an update or a delete, and returns how many rows it touched. */
  async changes(statement: Sql): Promise<number> {
    const { text, parameters } = statement.compile(this.syntax.placeholder);
    return (await this.#query(text, parameters)).changed;
  }

  async insert<Table extends string>(
    table: Table,
    rows: readonly (Table extends keyof Tables ? Tables[Table] : object)[],
  ): Promise<void> {
    if (rows.length === 0) return;
    this.#listener?.(`insert into ${table}`, []);
    await this.#connection().insert(table, rows);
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
    const { result, pending } = await this.#backend.transaction((connection) =>
      this.#enter(connection, undefined, work),
    );
    for (const { apply } of pending.values()) apply();
    return result;
  }

  async #enter<Result>(
    connection: Connection,
    parent: Transaction | undefined,
    work: () => Promise<Result>,
  ): Promise<{ result: Result; pending: Transaction['pending'] }> {
    const transaction: Transaction = {
      connection,
      parent,
      children: new Mutex(),
      pending: new Map(),
      open: true,
    };
    try {
      return { result: await this.#context.run(transaction, work), pending: transaction.pending };
    } finally {
      // A nested transaction that nobody awaited still ends before this one does.
      await transaction.children.run(async () => {
        transaction.open = false;
      });
    }
  }

  // Work that outlives its transaction, such as a timer set in a hook, runs outside it.
  #current(): Transaction | undefined {
    let transaction = this.#context.get();
    while (transaction && !transaction.open) transaction = transaction.parent;
    return transaction;
  }

  #connection(): Connection {
    return this.#current()?.connection ?? this.#backend;
  }

  #query(text: string, parameters: readonly unknown[]): ReturnType<Connection['query']> {
    this.#listener?.(text, parameters);
    const [trace, connection] = [tracing.get(), this.#connection()];
    if (!trace) return connection.query(text, parameters);
    return timed(
      () => connection.query(text, parameters),
      (time) => trace.statements.push({ text, parameters, time }),
    );
  }
}
