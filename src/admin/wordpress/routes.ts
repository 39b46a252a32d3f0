import { takeIds } from '../../db/sequences.js';
import { NotFoundError } from '../../kernel/errors.js';
import { shorten } from '../../kernel/text.js';
import { toUtc } from '../../kernel/time.js';
import { t } from '../../kernel/translate.js';
import { redirect } from '../frame/notice.js';
import { type Admin, type AdminRoute, adminLink, idParam, sentValue, type Visit } from '../visit.js';
import { sentChoices } from './choices.js';
import { downloadExport, exportScreen } from './export.js';
import { IMPORT_PATH, importLink, importScreen } from './import-screen.js';
import { changeImport, findImport, KEPT_DAYS, removeImport, type StoredImport } from './imports.js';
import { IMPORT_JOB, type Task } from './job.js';
import { MAX_MEGABYTES, uploadScreen } from './upload-screen.js';
import { keepUpload } from './uploads.js';

// An import stores HTML as it is.
const needs = ['import', 'upload_files', 'unfiltered_html'];

async function importOf(visit: Visit): Promise<StoredImport> {
  const stored = await findImport(visit.admin.db, idParam(visit));
  if (!stored) throw new NotFoundError(t('This import is no longer kept.'));
  return stored;
}

/** Has a job take an import on, unless someone else has done something with it first. */
function handToJob(
  { db, jobs }: Admin,
  { id, turn }: Pick<StoredImport, 'id' | 'turn'>,
  change: Parameters<typeof changeImport>[2],
): Promise<void> {
  return db.transaction(async () => {
    const next: Task = { id, turn: turn + 1 };
    if (await changeImport(db, { id, turn }, { ...change, turn: turn + 1 }))
      await jobs.enqueue(IMPORT_JOB, next);
  });
}

async function receive(visit: Visit): Promise<Response> {
  const { admin, files } = visit;
  const { db, jobs } = admin;
  const tooLarge = files.find((file) => file.tooLarge);
  if (files.length === 0) return uploadScreen(visit, t('Choose a file.'));
  if (tooLarge) {
    return uploadScreen(
      visit,
      t('{name} is over {most} MB. Compress it with gzip, or import it with quoin import.', {
        name: tooLarge.name,
        most: MAX_MEGABYTES,
      }),
    );
  }
  const now = admin.clock();
  const row = {
    state: 'uploading',
    files: JSON.stringify(files.map(({ name }) => shorten(name.replace(/\p{Cc}/gu, ''), 200))),
    options: JSON.stringify({ encoding: sentValue(visit, 'encoding').trim() || undefined }),
    created_at: toUtc(now),
    turn: 0,
    outcome: '{}',
  };
  const id = await db.transaction(async () => {
    const task: Task = { id: await takeIds(db, 'imports') };
    await db.insert('imports', [{ id: task.id, ...row }]);
    await jobs.enqueue(IMPORT_JOB, task, { runAt: new Date(now.getTime() + KEPT_DAYS * 86_400_000) });
    return task.id;
  });
  for (const [number, { path }] of files.entries()) await keepUpload(db, id, number, path);
  await handToJob(admin, { id, turn: 0 }, { state: 'checking' });
  return redirect(admin, importLink(visit, id));
}

async function start(visit: Visit): Promise<Response> {
  const stored = await importOf(visit);
  const { state, turn, outcome } = stored;
  // A form that is sent twice, or from an old tab, starts nothing.
  if (['ready', 'stopped', 'done'].includes(state) && sentValue(visit, 'turn') === String(turn)) {
    const { choices: options, error } = await sentChoices(visit, stored);
    if (error) return importScreen(visit, { ...stored, options }, error);
    const report = state === 'stopped' ? outcome.report : undefined;
    await handToJob(visit.admin, stored, {
      state: 'running',
      options,
      outcome: { kinds: outcome.kinds, report },
    });
  }
  return redirect(visit.admin, importLink(visit, stored.id));
}

async function stop(visit: Visit): Promise<Response> {
  const { db } = visit.admin;
  return db.transaction(async () => {
    const stored = await importOf(visit);
    if (stored.state === 'running')
      await changeImport(db, stored, { state: 'stopped', turn: stored.turn + 1 });
    return redirect(visit.admin, importLink(visit, stored.id));
  });
}

async function remove(visit: Visit): Promise<Response> {
  const { admin } = visit;
  await removeImport(admin.db, (await importOf(visit)).id);
  return redirect(admin, adminLink(admin, IMPORT_PATH), t('The upload was removed.'));
}

export const wordPressRoutes: readonly AdminRoute[] = [
  { path: IMPORT_PATH, needs, get: (visit: Visit) => uploadScreen(visit), post: receive },
  {
    path: `${IMPORT_PATH}/:id`,
    needs,
    get: async (visit: Visit) => importScreen(visit, await importOf(visit)),
    post: start,
  },
  { path: `${IMPORT_PATH}/:id/stop`, needs, post: stop },
  { path: `${IMPORT_PATH}/:id/remove`, needs, post: remove },
  { path: '/tools/export', needs: ['export'], get: exportScreen },
  { path: '/tools/export/download', needs: ['export'], get: downloadExport },
];
