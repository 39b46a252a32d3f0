import { existsSync } from 'node:fs';
import type { Database } from '../../db/database.js';
import { versionOf } from '../../db/migrations.js';
import { connectDatabase } from '../../db/open.js';
import { QuoinError } from '../../kernel/errors.js';
import { locationOf, type OpenOptions } from '../open.js';

/** A site's database as it is. None is made or migrated, so one that is lost does not pass for an empty site. */
export async function existingDatabase(options: OpenOptions): Promise<Database> {
  const location = locationOf(options);
  const place = options.databaseUrl ? 'the database that DATABASE_URL names' : location;
  const none = new QuoinError(`There is no site in ${place}. Name one with --site, or restore a backup.`);
  if (!options.databaseUrl && !existsSync(location)) throw none;
  const db = await connectDatabase(location, options.onStatement);
  try {
    if ((await versionOf(db)) === 0) throw none;
    return db;
  } catch (error) {
    await db.close();
    throw error;
  }
}
