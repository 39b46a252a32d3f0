import { createHash } from 'node:crypto';
import { checkDeclaration } from '../../kernel/check.js';
import { DeclarationError, messageOf, QuoinError } from '../../kernel/errors.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Database } from '../database.js';
import { quoteName, sql } from '../sql.js';
import { type Column, identifier, storedName, type Table } from './define.js';
import { rewriteWords, WORDS } from './search.js';
import { type RunSql, sqlRunner } from './statement.js';

/** What a migration can do, alike on both databases. A change to a table that does not exist yet is skipped. */
export interface Migrator {
  /** The column has to be optional or have a default, for the rows that are there. */
  addColumn(table: Table, name: string, column: Column<unknown, false>): Promise<void>;
  renameColumn(table: Table, from: string, to: string): Promise<void>;
  dropColumn(table: Table, name: string): Promise<void>;
  /** Takes the name of a table that is no longer declared. */
  dropTable(name: string): Promise<void>;
  /** Whether the site has the table yet. */
  has(table: Table): Promise<boolean>;
  readonly sql: RunSql;
}

/** One step from an earlier version of a plugin's data. Once released, it is never changed or removed. */
export type Migration = (db: Migrator) => Awaitable<unknown>;

/** Changes when the declared shape of some tables does. */
export const shapeOf = (tables: readonly Table[]): string =>
  digest(
    tables.map(({ name, columns, indexes, unique, search }) => [
      name,
      Object.keys(columns),
      indexes,
      unique,
      search,
    ]),
  );

const digest = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 10);

async function exists(db: Database, name: string): Promise<boolean> {
  return Boolean((await db.all(db.syntax.countTables(storedName(name))))[0]?.count);
}

function definitionOf(db: Database, name: string, column: Column): string {
  const usual = column.default === undefined ? undefined : column.encode(column.default);
  const literal = typeof usual === 'string' ? `'${usual.replaceAll("'", "''")}'` : usual;
  return [
    quoteName(name),
    db.syntax.types[column.storage],
    ...(column.optional ? [] : ['not null']),
    ...(literal === undefined ? [] : [`default ${literal}`]),
  ].join(' ');
}

export async function dropTable(db: Database, name: string): Promise<void> {
  await db.run(`drop table if exists ${quoteName(storedName(name))}`);
  await db.run(sql`delete from sequences where name = ${`table ${name}`}`);
}

async function indexNames(db: Database, table: string): Promise<string[]> {
  const rows = await db.all(db.syntax.indexesOf(storedName(table)));
  return rows.map(({ name }) => name).filter((name) => name.startsWith(`${storedName(table)}:`));
}

function migratorOf(db: Database): Migrator {
  async function alter(table: Table, names: readonly string[], change: string): Promise<void> {
    for (const name of names) checkDeclaration(`Column "${name}"`, identifier, name);
    if (!(await exists(db, table.name))) return;
    // SQLite drops no column that an index has. The declared indexes are made again afterwards.
    for (const index of await indexNames(db, table.name)) await db.run(`drop index ${quoteName(index)}`);
    await db.run(`alter table ${quoteName(storedName(table.name))} ${change}`);
  }
  return {
    async addColumn(table, name, column) {
      if (!column.optional && column.default === undefined)
        throw new DeclarationError(`The new column "${name}" has to be optional or have a default.`);
      await alter(table, [name], `add column ${definitionOf(db, name, column)}`);
    },
    renameColumn: (table, from, to) =>
      alter(table, [from, to], `rename column ${quoteName(from)} to ${quoteName(to)}`),
    dropColumn: (table, name) => alter(table, [name], `drop column ${quoteName(name)}`),
    dropTable: (name) => dropTable(db, name),
    has: (table) => exists(db, table.name),
    sql: sqlRunner(db),
  };
}

async function bringInLine(db: Database, declared: Table): Promise<void> {
  const { name, columns, indexes, unique, search } = declared;
  const table = quoteName(storedName(name));
  const definitions = Object.entries(columns).map(([key, column]) => definitionOf(db, key, column));
  await db.run(
    `create table if not exists ${table} (${[`id ${db.syntax.types.integer} primary key`, ...definitions].join(', ')})`,
  );
  const present = (await db.all(db.syntax.columnsOf(storedName(name)))).map((row) => row.name);
  const missing = Object.keys(columns).find((key) => !present.includes(key));
  if (missing)
    throw new DeclarationError(
      `The table "${name}" has no column "${missing}" yet. Add a migration that adds it.`,
    );
  if (search.length > 0) {
    if (!present.includes(WORDS))
      await db.run(`alter table ${table} add column ${WORDS} ${db.syntax.types.text}`);
    await rewriteWords(db, declared);
  }

  const wanted = new Map(
    [
      ...indexes.map((keys) => ['index', keys] as const),
      ...unique.map((keys) => ['unique index', keys] as const),
    ].map((index) => [`${storedName(name)}:${digest(index)}`, index]),
  );
  for (const index of await indexNames(db, name))
    if (!wanted.has(index)) await db.run(`drop index ${quoteName(index)}`);
  for (const [index, [kind, keys]] of wanted)
    await db.run(
      `create ${kind} if not exists ${quoteName(index)} on ${table} (${keys.map(quoteName).join(', ')})`,
    );
}

/**
 * Runs the migrations after the first `done`, and then makes the tables and indexes that are missing.
 * A first installation has no `done`: its tables are made as they are declared, and need no migration.
 */
export async function migrateTables(
  db: Database,
  tables: readonly Table[],
  migrations: readonly Migration[],
  done = migrations.length,
): Promise<void> {
  if (done > migrations.length) {
    throw new QuoinError(
      `Its data is from a newer version (migration ${done}; this one has ${migrations.length}). Upgrade it.`,
    );
  }
  for (const [index, migration] of migrations.entries()) {
    try {
      if (index >= done) await migration(migratorOf(db));
    } catch (error) {
      throw new QuoinError(`Migration ${index + 1} failed. ${messageOf(error)}`, { cause: error });
    }
  }
  for (const table of tables) await bringInLine(db, table);
}
