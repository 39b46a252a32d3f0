import { randomInt } from 'node:crypto';
import { recountAll } from '../../content/recount.js';
import type { Database } from '../../db/database.js';
import { inventoryOf, isPluginTable } from '../../db/inventory.js';
import { MIGRATIONS, migrate, versionOf } from '../../db/migrations.js';
import { lastId, reserveIdsUpTo, type Sequence } from '../../db/sequences.js';
import { quoteName, sql } from '../../db/sql.js';
import { ANY_TABLE } from '../../db/statement-text.js';
import { messageOf, QuoinError } from '../../kernel/errors.js';
import { createTable } from './plugin-tables.js';
import type { Archive } from './read-archive.js';
import { bytesOf } from './tar.js';

/** Whether the database holds anything but what opening a new site puts there. */
export async function holdsSite(db: Database): Promise<boolean> {
  const { content } = await inventoryOf(db, MIGRATIONS.slice(0, await versionOf(db)));
  for (const table of content.filter((name) => name !== 'sequences')) {
    const test = table === 'settings' ? sql`where name not in ('secret', 'former')` : sql``;
    if ((await db.all(sql`select 1 from ${sql.id(table)} ${test} limit 1`)).length > 0) return true;
  }
  return false;
}

/**
 * Puts an archive's tables in the place of the database's, inside a transaction, and returns how many rows each has.
 * They are made as they were at the archive's version, and are then migrated as a site of that version would be.
 */
export async function loadTables(
  db: Database,
  archive: Archive,
  migrations = MIGRATIONS,
): Promise<Record<string, number>> {
  const { own } = await inventoryOf(db, migrations.slice(0, await versionOf(db, migrations)));
  const ids = own.includes('sequences') ? await db.kysely.selectFrom('sequences').selectAll().execute() : [];
  for (const table of own) await db.run(`drop table ${quoteName(table)}`);

  const ofArchive = migrations.slice(0, archive.about.database);
  await migrate(db, ofArchive);
  for (const table of archive.about.tables) if (isPluginTable(table.name)) await createTable(db, table);
  const { content } = await inventoryOf(db, ofArchive);
  const unknown = archive.about.tables.find(({ name }) => !content.includes(name));
  if (unknown)
    throw new QuoinError(`The backup has a table "${unknown.name}" that this Quoin does not know.`);
  // A migration may have put rows there.
  for (const { name } of archive.about.tables) await db.run(`delete from ${quoteName(name)}`);

  const counts = await insertRows(db, archive);
  await migrate(db, migrations);
  await recountAll(db);
  // A form that is still open, or a job that is still running, must not meet another record under its id.
  for (const { name, last } of ids) await reserveIdsUpTo(db, name as Sequence, last);
  await tellOthers(db, own);
  return counts;
}

async function insertRows(db: Database, archive: Archive): Promise<Record<string, number>> {
  const counts: Record<string, number> = {};
  for await (const part of archive.parts()) {
    if (part.kind === 'upload') break;
    if (part.kind !== 'rows') continue;
    const lines = (await bytesOf(part.entry.content())).toString().split('\n').filter(Boolean);
    try {
      await db.insert(
        part.table,
        lines.map((line): object => JSON.parse(line)),
      );
    } catch (error) {
      if (error instanceof QuoinError) throw error;
      throw new QuoinError(`The database does not take the rows in ${part.entry.name}: ${messageOf(error)}.`);
    }
    counts[part.table] = (counts[part.table] ?? 0) + lines.length;
  }
  return counts;
}

/**
 * Running processes compare numbers with those that they last saw, perhaps in a database that is gone.
 * These are ones that none has seen, so each drops its pages, reads the settings and starts its plugins afresh.
 */
async function tellOthers(db: Database, tables: readonly string[]): Promise<void> {
  const [revision, jump] = [await lastId(db, 'configuration'), randomInt(1000, 100_000)];
  await reserveIdsUpTo(db, 'configuration', revision + jump);
  await db.run(sql`update plugins set turn = turn + ${jump}`);
  await db.insert(
    'table_versions',
    [...new Set([ANY_TABLE, 'settings', ...tables])].map((name) => ({ name, version: Date.now() })),
  );
}
