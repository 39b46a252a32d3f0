import { QuoinError } from '../kernel/errors.js';
import type { Syntax } from './backend.js';
import type { Database } from './database.js';
import { firstTables } from './first-tables.js';
import { takeIds } from './sequences.js';
import { sql } from './sql.js';

export type Migrations = readonly ((syntax: Syntax) => readonly string[])[];

/**
 * Version N of the database is what the first N of these make. A released one is never changed, since a backup is
 * restored by making the tables of its own version. A later one must not count on derived tables having rows.
 */
export const MIGRATIONS: Migrations = [firstTables];

/** Runs all that are due in one transaction, after a copy of a SQLite file has been made. */
export async function migrate(db: Database, migrations = MIGRATIONS): Promise<void> {
  if ((await versionOf(db, migrations)) === migrations.length) return;
  await db.transaction(async () => {
    const version = await versionOf(db, migrations);
    if (version === migrations.length) return;
    if (version > 0) await db.keepCopy(`before-version-${migrations.length}`);
    await db.run('create table if not exists migrations (version integer primary key)');
    for (const [index, migration] of migrations.entries()) {
      if (index < version) continue;
      for (const statement of migration(db.syntax)) await db.run(statement);
      await db.insert('migrations', [{ version: index + 1 }]);
    }
    if (version === 0) return;
    // Processes of the older Quoin then look at the version, and stop using the database.
    await takeIds(db, 'configuration');
    await db.run(`update settings set value = value where name = 'secret'`);
  });
}

/** It is 0 where there is no site. A database from a newer Quoin is refused. */
export async function versionOf(db: Database, migrations = MIGRATIONS): Promise<number> {
  const [tables] = await db.all(db.syntax.countTables('migrations'));
  if (!tables?.count) return 0;
  const [row] = await db.all(sql<{ version: number | null }>`select max(version) as version from migrations`);
  const version = row?.version ?? 0;
  if (version > migrations.length) {
    throw new QuoinError(
      `The database was written by a newer Quoin (format ${version}; this one reads up to ` +
        `${migrations.length}). Upgrade Quoin. Nothing was changed.`,
    );
  }
  return version;
}
