import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { QuoinError } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { withFiles } from '../../wordpress/import/import-files.js';
import type { FileToImport, ImportOptions } from '../../wordpress/import/importer.js';
import type { Admin } from '../visit.js';
import {
  changeImport,
  findImport,
  isBusy,
  type Outcome,
  removeImport,
  type StoredImport,
} from './imports.js';
import { joinReports } from './join-reports.js';
import { copyUpload } from './uploads.js';

export const IMPORT_JOB = 'quoin.import';

/** A preview holds up other writes, so it tries only so many posts. */
const SAMPLE = 3000;
const NOTE_EVERY_MS = 1000;

/** With a `turn` the job works on the import, and without one it clears it away. */
export interface Task {
  readonly id: number;
  readonly turn?: number;
}

/** Someone has stopped or removed the import. */
class TakenOver extends Error {}

export async function runImportJob(admin: Admin, task: unknown): Promise<void> {
  const { db, jobs, log } = admin;
  const { id, turn } = task as Task;
  if (turn === undefined) return removeImport(db, id);
  const stored = await findImport(db, id);
  if (stored?.turn !== turn || !isBusy(stored)) return;

  const folder = await mkdtemp(join(tmpdir(), 'quoin-import-'));
  try {
    const files = stored.files.map((name, number) => ({ name, path: join(folder, String(number)) }));
    for (const [number, { path }] of files.entries()) await copyUpload(db, id, number, path);
    const outcome = await work(admin, stored, files);
    await changeImport(db, stored, { state: stored.state === 'checking' ? 'ready' : 'done', outcome });
  } catch (error) {
    if (error instanceof TakenOver) return;
    // The next process to start goes on at once.
    if (jobs.stopping.aborted) return await jobs.enqueue(IMPORT_JOB, task);
    if (!(error instanceof QuoinError)) log.error({ err: error }, 'An import failed');
    const message =
      error instanceof QuoinError ? error.message : t('It failed. The cause is in the site’s log.');
    const outcome = { ...(await findImport(db, id))?.outcome, error: message };
    await changeImport(db, stored, { state: stored.state === 'checking' ? 'refused' : 'stopped', outcome });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function work(admin: Admin, stored: StoredImport, files: readonly FileToImport[]): Promise<Outcome> {
  const { db } = admin;
  const { kinds, report: earlier } = stored.outcome;
  const { mediaDir } = stored.options;
  const dryRun = stored.state === 'checking';
  let noted = -Infinity;
  const options: ImportOptions = {
    ...stored.options,
    mediaDir: mediaDir && join(admin.folder, mediaDir),
    dryRun,
    sample: SAMPLE,
    signal: admin.jobs.stopping,
    async onProgress(progress, soFar) {
      // What has been committed must be in the report that a restart goes on from.
      const isDue =
        performance.now() - noted > NOTE_EVERY_MS ||
        progress.stage === 'storing' ||
        admin.jobs.stopping.aborted;
      if (!isDue || db.inTransaction) return;
      noted = performance.now();
      const report = dryRun || progress.stage === 'checking' ? earlier : joinReports(earlier, soFar());
      if (!(await changeImport(db, stored, { outcome: { kinds, progress, report } }))) throw new TakenOver();
    },
  };
  return withFiles(admin.importers, files, options, async (checked) => ({
    kinds: checked.kinds,
    report: joinReports(earlier, await checked.storeIn(admin)),
  }));
}
