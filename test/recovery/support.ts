import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { backUp } from '../../src/app/backups/back-up.js';
import { restore } from '../../src/app/backups/restore.js';
import { examine } from '../../src/app/doctor/examine.js';
import { locationOf, withState } from '../../src/app/open.js';
import { connectDatabase } from '../../src/db/open.js';
import { checkArchive } from '../../src/transfer/backup/read-archive.js';
import { scratchFolder } from '../support/site.js';

const quiet = { info() {}, warn() {}, error() {} };

/** What the commands would be told of a test site, or of a place for one. */
export const optionsOf = ({ folder, databaseUrl, bucket }, config = {}) => ({
  folder,
  databaseUrl,
  bucket,
  config,
  log: quiet,
});

export async function backupOf(site) {
  const file = join(scratchFolder(), 'site.tar.gz');
  await backUp(optionsOf(site), file);
  return file;
}

export async function restoreTo(place, file, config, more) {
  return restore(optionsOf(place, config), await checkArchive(file), { confirm: async () => {}, ...more });
}

export const findingsIn = (place, config) => withState(optionsOf(place, config), examine);

export const faultsIn = async (place, config) =>
  (await findingsIn(place, config)).filter(({ isWarning }) => !isWarning);

/** A connection of its own, which closes with the test. */
export async function databaseOf(place) {
  const db = await connectDatabase(locationOf(optionsOf(place)));
  onTestFinished(() => db.close());
  return db;
}
