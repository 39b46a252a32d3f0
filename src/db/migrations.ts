import { QuoinError } from '../kernel/errors.js';
import type { Syntax } from './backend.js';
import type { Database } from './database.js';
import { firstTables } from './first-tables.js';
import { sql } from './sql.js';

/** Version N of the database is what the first N of these make. A released one is never changed. */
const MIGRATIONS: readonly ((syntax: Syntax) => readonly string[])[] = [firstTables];

export async function migrate(db: Database): Promise<void> {
  if ((await versionOf(db)) === MIGRATIONS.length) return;
  await db.transaction(async () => {
    const version = await versionOf(db);
    await db.run('create table if not exists migrations (version integer primary key)');
    for (const [index, migration] of MIGRATIONS.entries()) {
      if (index < version) continue;
      for (const statement of migration(db.syntax)) await db.run(statement);
      await db.insert('migrations', [{ version: index + 1 }]);
    }
  });
}

async function versionOf(db: Database): Promise<number> {
  const [tables] = await db.all(db.syntax.countTables('migrations'));
  if (!tables?.count) return 0;
  const [row] = await db.all(sql<{ version: number | null }>`select max(version) as version from migrations`);
  const version = row?.version ?? 0;
  if (version > MIGRATIONS.length) {
    throw new QuoinError(
      `The database was written by a newer Quoin (format ${version}; this one reads up to ` +
        `${MIGRATIONS.length}). Upgrade Quoin. Nothing was changed.`,
    );
  }
  return version;
}
