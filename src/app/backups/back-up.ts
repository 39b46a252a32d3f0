import { stat } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import { holdingFiles } from '../../content/media/holding.js';
import { QuoinError } from '../../kernel/errors.js';
import { isArchive } from '../../transfer/backup/read-archive.js';
import { saveTables, saveUploads } from '../../transfer/backup/save.js';
import { writeArchive } from '../../transfer/backup/write-archive.js';
import { filesOf, loggerOf, type OpenOptions } from '../open.js';
import { existingDatabase } from './existing.js';

/** What a backup holds. */
export interface Contents {
  /** By table. */
  readonly rows: Readonly<Record<string, number>>;
  readonly files: number;
}

async function requireSafePlace(file: string, folder: string): Promise<void> {
  if (resolve(file).startsWith(resolve(folder, 'uploads') + sep))
    throw new QuoinError(
      `${file} is in the uploads folder, where anyone could fetch it. Choose another place.`,
    );
  const found = await stat(file).catch(() => undefined);
  if (found && !found.isFile())
    throw new QuoinError(`${file} is not a file. Give a name such as site.tar.gz.`);
  if (found?.size && !(await isArchive(file)))
    throw new QuoinError(`${file} is there already, and is not a backup. Choose another name.`);
}

/** Writes a site to an archive. It runs none of the site's code, so it also works where that is broken. */
export async function backUp(
  options: OpenOptions,
  file: string,
  signal?: AbortSignal,
): Promise<Contents & { readonly foreign: readonly string[] }> {
  const { clock = () => new Date() } = options;
  const log = loggerOf(options);
  await requireSafePlace(file, options.folder);
  const files = await filesOf(options);
  const db = await existingDatabase(options);
  try {
    return await holdingFiles({ db, clock, log }, () =>
      writeArchive(
        file,
        async (archive) => ({ ...(await saveTables(db, archive)), files: await saveUploads(files, archive) }),
        signal,
      ),
    );
  } finally {
    await db.close();
  }
}
