import type { FileStore } from '../../content/media/files.js';
import type { Row } from '../../db/backend.js';
import type { Database } from '../../db/database.js';
import { inventoryOf, isPluginTable } from '../../db/inventory.js';
import { MIGRATIONS, versionOf } from '../../db/migrations.js';
import { QuoinError } from '../../kernel/errors.js';
import { VERSION } from '../../kernel/package.js';
import { ABOUT, type About, FORMAT, rowsName, UPLOADS } from './format.js';
import { describeTable } from './plugin-tables.js';
import type { ArchiveWriter } from './write-archive.js';

const PIECE_LENGTH = 1024 ** 2;

/** JSON would turn any other value into something else, without a word. */
function lineOf(table: string, row: Row): string {
  for (const column in row) {
    const value = row[column];
    if (value !== null && typeof value !== 'string' && !Number.isFinite(value))
      throw new QuoinError(
        `A value of "${column}" in the table "${table}" is neither text nor a finite number.`,
      );
  }
  return `${JSON.stringify(row)}\n`;
}

/** Writes the tables as they are at one moment. It returns how many rows each had, and the tables that are not Quoin's. */
export function saveTables(
  db: Database,
  archive: ArchiveWriter,
): Promise<{ rows: Record<string, number>; foreign: string[] }> {
  return db.snapshot(async (scan) => {
    const database = await versionOf(db);
    const { content, foreign } = await inventoryOf(db, MIGRATIONS.slice(0, database));
    const about: About = {
      format: FORMAT,
      quoin: VERSION,
      database,
      created: new Date().toISOString(),
      tables: [],
    };
    for (const name of content)
      about.tables.push(isPluginTable(name) ? await describeTable(db, name) : { name });
    await archive.addText(ABOUT, `${JSON.stringify(about, null, 2)}\n`);

    const rows: Record<string, number> = {};
    for (const table of content) {
      let [piece, pieces, count] = ['', 0, 0];
      for await (const row of scan(table)) {
        count++;
        piece += lineOf(table, row);
        if (piece.length < PIECE_LENGTH) continue;
        await archive.addText(rowsName(table, ++pieces), piece);
        piece = '';
      }
      if (piece) await archive.addText(rowsName(table, ++pieces), piece);
      rows[table] = count;
    }
    await archive.listChecksums();
    return { rows, foreign };
  });
}

/** It comes after the tables, since a file is stored before the post that names it. Returns how many there were. */
export async function saveUploads(files: FileStore, archive: ArchiveWriter): Promise<number> {
  let count = 0;
  for await (const { key, size, modified } of files.list()) {
    // A file that is still growing belongs to no post in the backup.
    const content = size === 0 ? undefined : await files.open(key, { start: 0, end: size - 1 });
    if (size > 0 && !content) continue;
    try {
      await archive.add(UPLOADS + key, size, content ?? [], modified);
    } finally {
      content?.destroy();
    }
    count++;
  }
  return count;
}
