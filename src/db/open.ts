import { QuoinError } from '../kernel/errors.js';
import type { Backend } from './backend.js';
import { Database, type StatementListener } from './database.js';
import { migrate } from './migrations.js';

/** Opens a PostgreSQL address, or else a SQLite file, and brings its tables up to date. */
export async function openDatabase(location: string, listener?: StatementListener): Promise<Database> {
  const db = await connectDatabase(location, listener);
  try {
    await migrate(db);
    return db;
  } catch (error) {
    await db.close();
    throw error;
  }
}

/** The same, but that it leaves the tables as they are. */
export async function connectDatabase(location: string, listener?: StatementListener): Promise<Database> {
  return new Database(await connect(location), listener);
}

async function connect(location: string): Promise<Backend> {
  const scheme = /^(\w+):\/\//.exec(location)?.[1];
  if (!scheme) return (await import('./sqlite.js')).openSqlite(location);
  if (/^postgres(ql)?$/.test(scheme)) return (await import('./postgres.js')).openPostgres(location);
  throw new QuoinError(
    `DATABASE_URL starts with ${scheme}://. Use postgres://, or leave it unset for SQLite.`,
  );
}
