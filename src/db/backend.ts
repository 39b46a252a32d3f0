import type { Dialect } from 'kysely';
import type { Sql } from './sql.js';
import type { Upkeep } from './upkeep.js';

export type Scalar = string | number;
export type Row = Record<string, Scalar | null>;

export interface Connection {
  query(text: string, parameters: readonly unknown[]): Promise<{ rows: unknown[]; changed: number }>;
  /** Inserts rows that all have the same keys, in the fastest way that the database has. */
  insert(table: string, rows: readonly object[]): Promise<void>;
}

/** Words in a row. With `prefix`, the last one only has to start a word. */
export interface Phrase {
  readonly words: readonly string[];
  readonly prefix: boolean;
}

export type SearchPart = 'title' | 'excerpt' | 'body';

/** A post's searchable words, each part as words with one space between them. `kind` is one further word. */
export type SearchDocument = { readonly id: number; readonly kind: string } & Readonly<
  Record<SearchPart, string>
>;

/** The SQL that the two databases spell differently. */
export interface Syntax {
  /** Column types. Text compares by code point in both, so that they sort alike. */
  readonly types: Readonly<Record<'integer' | 'real' | 'text', string>>;
  /** Whether an index that is read backwards gives its empty values first, whatever the statement asks. */
  readonly nullsAreHighest: boolean;
  /** Spells the parameter at a position, from 1. */
  placeholder(position: number): string;
  /** Ends the definition of a table of short rows that are found by their primary key. */
  readonly keyedRows: string;
  isIn(value: Sql, list: readonly Scalar[]): Sql<boolean>;
  contains(text: Sql, part: string): Sql<boolean>;
  /** The number that a text starts with, or 0. */
  toNumber(text: Sql): Sql;
  /** From 1 for Monday to 7 for Sunday. */
  weekday(localTime: Sql): Sql;
  /** The place of a value in a list, for sorting. */
  position(value: Sql, list: readonly Scalar[]): Sql;
  /** Creates the table `search`, and the name of its column of post ids. */
  readonly createSearchTable: readonly string[];
  readonly searchId: string;
  searchRow(document: SearchDocument): Row;
  /** Selects the `id` of each post that holds all, or any, of the phrases: in one part, or among those of one kind. */
  search(
    phrases: readonly Phrase[],
    need: 'all' | 'any',
    within?: { part: SearchPart } | { kind: string },
  ): Sql;
  /** The ids that a statement selects, in its order, as a JSON array in one text. */
  idsAsJson(select: Sql): Sql;
  /** Selects how many tables have this name. */
  countTables(name: string): Sql<{ count: number }>;
  columnsOf(table: string): Sql<{ name: string }>;
  indexesOf(table: string): Sql<{ name: string }>;
  /** Only on a database whose readers wait for a table that is being replaced. */
  renameIndex?(from: string, to: string): string;
  /** Whether an error says that a unique index refused a row. */
  isDuplicate(error: unknown): boolean;
  /** Has the query planner look at the tables again. */
  readonly analyze: string;
  /** Tells other processes of the commit, where they cannot see it themselves. */
  readonly notify?: string;
}

export interface Backend extends Pick<Connection, 'query'> {
  readonly syntax: Syntax;
  readonly upkeep: Upkeep;
  readonly kysely: Pick<Dialect, 'createAdapter' | 'createQueryCompiler' | 'createIntrospector'>;
  /** Runs work in a write transaction, after those before it have ended, in whichever process. */
  transaction<Result>(work: (connection: Connection) => Promise<Result>): Promise<Result>;
  /** Whether anyone may have committed something since the last call. */
  mayHaveChanged(): boolean;
  /** Only on a database whose reads are dearer one by one. See `Database.shareReads`. */
  shareReads?(): void;
  close(): Promise<void>;
}
