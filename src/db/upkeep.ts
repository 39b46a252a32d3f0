import type { StorageError } from '../kernel/outage.js';
import type { Connection, Row } from './backend.js';
import type { Sql } from './sql.js';

/** Reads a whole table, a few rows at a time. */
export type Scan = (table: string) => AsyncIterable<Row> | Iterable<Row>;

/** Runs a statement, and gives its rows. */
export type Select = <Result>(query: Sql<Result>) => Promise<Result[]>;

/** Gives the ids of those rows for `search` that it does not hold as they are. */
export type SearchComparer = (rows: readonly Row[]) => Promise<number[]>;

/** What backups, the doctor and outages need of a database. */
export interface Upkeep {
  /** All tables, also those that are not Quoin's. */
  readonly tables: Sql<{ name: string }>;
  /** In their order. `type` is spelled as the database has it, and `usual` is the SQL of the default. */
  columnsOf(table: string): Sql<{ name: string; type: string; required: number; usual: string | null }>;
  /** A row for each column of each index, in their order. */
  indexColumnsOf(table: string): Sql<{ name: string; is_unique: number; key: string }>;
  /** What is wrong with the database's own files. */
  damage(select: Select): Promise<string[]>;
  /** Settings of the database by which a commit can be lost. */
  risks(select: Select): Promise<string[]>;
  searchComparer(select: Select, scan: Scan): Promise<SearchComparer>;
  /** Runs work on a connection that cannot write, and sees one moment throughout. No writer waits for it. */
  snapshot<Result>(work: (connection: Connection, scan: Scan) => Promise<Result>): Promise<Result>;
  /** Where the database is a file, copies what is committed to a file beside it, and returns that one's path. */
  keepCopy?(label: string): Promise<string>;
  /** Says what an error of the driver means, if it is that the database is full, out of reach or damaged. */
  explain(error: unknown): StorageError | undefined;
}
