import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { holdingFiles } from '../../content/media/holding.js';
import type { Database } from '../../db/database.js';
import { versionOf } from '../../db/migrations.js';
import { connectDatabase } from '../../db/open.js';
import { setAside } from '../../db/sqlite-file.js';
import { stampOf } from '../../kernel/disk.js';
import { QuoinError } from '../../kernel/errors.js';
import { StorageError } from '../../kernel/outage.js';
import { holdsSite, loadTables } from '../../transfer/backup/load-tables.js';
import { UploadsLoad } from '../../transfer/backup/load-uploads.js';
import type { Archive } from '../../transfer/backup/read-archive.js';
import { loadConfig } from '../config.js';
import { missingCode } from '../doctor/setup.js';
import { filesOf, locationOf, loggerOf, makeFolder, type OpenOptions, openWithState } from '../open.js';
import type { Contents } from './back-up.js';

export interface Restoring {
  /** Asked before a site is replaced. It throws to refuse. */
  confirm(): Promise<void>;
  readonly signal?: AbortSignal | undefined;
}

export interface Restored extends Contents {
  /** Where the old site's things are kept, and what code the restored one lacks. */
  readonly notes: readonly string[];
}

/** It is never the name of an earlier restore's leavings. */
const newMark = (): string => `${stampOf(new Date())}-${randomUUID().slice(0, 4)}`;

/** Gives nothing for a SQLite file that is missing, or too damaged to be written to. */
async function soundDatabase(options: OpenOptions): Promise<Database | undefined> {
  const location = locationOf(options);
  if (options.databaseUrl) return connectDatabase(location, options.onStatement);
  if (!existsSync(location)) return undefined;
  let db: Database | undefined;
  try {
    db = await connectDatabase(location, options.onStatement);
    if ((await db.upkeep.damage(db.all.bind(db))).length === 0) return db;
  } catch (error) {
    if (!(error instanceof StorageError && error.kind === 'damaged')) {
      await db?.close();
      throw error;
    }
  }
  await db?.close();
  return undefined;
}

/** Makes a site what an archive holds. If it throws, the site that was there is as it was. */
export async function restore(given: OpenOptions, archive: Archive, restoring: Restoring): Promise<Restored> {
  const options = { ...given, config: given.config ?? (await loadConfig(resolve(given.folder))) };
  const sound = await soundDatabase(options);
  if (sound) return restoreInto(sound, options, archive, restoring).finally(() => sound.close());

  const file = locationOf(options);
  const [isDamaged, aside] = [existsSync(file), `${file}.damaged-${newMark()}`];
  if (isDamaged) await restoring.confirm();
  makeFolder(options.folder);
  const putBack = setAside(file, aside);
  try {
    const db = await connectDatabase(file, options.onStatement);
    const restored = await restoreInto(db, options, archive, restoring).finally(() => db.close());
    const notes = isDamaged ? [`The damaged database is kept as ${aside}.`] : [];
    return { ...restored, notes: [...notes, ...restored.notes] };
  } catch (error) {
    putBack();
    throw error;
  }
}

async function restoreInto(
  db: Database,
  options: OpenOptions,
  archive: Archive,
  { confirm, signal = new AbortController().signal }: Restoring,
): Promise<Restored> {
  const { clock = () => new Date() } = options;
  const log = loggerOf(options);
  const replacesSite = await holdsSite(db);
  if (replacesSite) await confirm();
  const aside = resolve(options.folder, `uploads.replaced-${newMark()}`);
  const uploads = new UploadsLoad(archive, await filesOf(options), aside);

  async function replaceAll(): Promise<Restored> {
    if (!replacesSite && (await holdsSite(db)))
      throw new QuoinError('Someone has begun to use the site meanwhile. Try again.');
    const copy = replacesSite && (await db.keepCopy('before-restore'));
    const rows = await loadTables(db, archive);
    // Opening the site builds its indexes and migrates its plugins' data, all before the commit.
    const { state } = await openWithState(options, db);
    await db.run(db.syntax.analyze);
    const notes = (await missingCode(state)).map(({ message }) => message);
    await uploads.replaceDiffering();
    if (uploads.replaced.length > 0) notes.unshift(`The uploads that were replaced are kept in ${aside}.`);
    if (copy) notes.unshift(`The database that was replaced is kept as ${copy}.`);
    return { rows, files: uploads.count, notes };
  }
  async function run(): Promise<Restored> {
    try {
      await uploads.addMissing();
      return await db.until(signal, () => db.transaction(replaceAll));
    } catch (error) {
      await uploads
        .undo()
        .catch((err: unknown) => log.error({ err }, `Not all uploads were put back from ${aside}`));
      throw error;
    } finally {
      await uploads.close();
    }
  }
  return (await versionOf(db)) > 0 ? holdingFiles({ db, clock, log }, run) : run();
}
