import { setImmediate as breathe } from 'node:timers/promises';
import { deletePost, restorePost } from '../../content/delete-post.js';
import { duplicatePost } from '../../content/duplicate.js';
import { neededTo, requireCapabilities } from '../../content/permissions.js';
import { isSaveHeard, loadPost, savePost, storePost } from '../../content/save-post.js';
import { readStored, type StoredPost } from '../../content/write.js';
import { takeIds } from '../../db/sequences.js';
import { sql } from '../../db/sql.js';
import type { Tables } from '../../db/tables.js';
import { messageOf, NotFoundError, QuoinError, ValidationError } from '../../kernel/errors.js';
import { shorten } from '../../kernel/text.js';
import { toUtc } from '../../kernel/time.js';
import { t } from '../../kernel/translate.js';
import { findUser, type User } from '../../users/users.js';
import { layoutOf } from '../list/layout.js';
import type { Admin } from '../visit.js';
import { type Change, patchFor } from './changes.js';
import { differenceOf, takeBack } from './undo.js';

export const BULK_JOB = 'quoin.bulk';

/** Rows to a transaction. Other writes get their turn between two. */
const CHUNK = 100;
/** The same while that many are waiting, since each commit writes much the same pages of the indexes. */
const LARGE_CHUNK = 500;
const ROWS_AT_ONCE = 200;
const JOB_MS = 10_000;
const KEPT_DAYS = 30;

export type Run = Tables['bulk_runs'];
type Row = Tables['bulk_rows'];

/** What a run does to each of its posts. */
export interface Task {
  /** `edit`, `trash`, `restore`, `delete`, `duplicate`, `undo`, or `own:` and a plugin's id. */
  readonly action: string;
  readonly changes?: readonly Change[];
  readonly isUndone?: boolean;
}

export const isUndoable = ({ action, isUndone }: Task): boolean =>
  !isUndone && ['edit', 'trash', 'restore', 'duplicate'].includes(action);

/** Stores a run, and does it at once if it is short. A longer one goes on as a job, and so survives a restart. */
export async function startRun(
  admin: Admin,
  about: Pick<Run, 'user_id' | 'type' | 'back'>,
  task: Task,
  rows: readonly Pick<Row, 'post_id' | 'note'>[],
): Promise<number> {
  const { db, clock } = admin;
  return admin.write(async () => {
    const old = sql`created_at < ${toUtc(new Date(clock().getTime() - KEPT_DAYS * 86_400_000))}`;
    await db.run(sql`delete from bulk_rows where run_id in (select id from bulk_runs where ${old})`);
    await db.run(sql`delete from bulk_runs where ${old}`);
    const id = await takeIds(db, 'bulk_runs');
    await db.insert('bulk_runs', [{ id, ...about, task: JSON.stringify(task), created_at: toUtc(clock()) }]);
    await db.insert(
      'bulk_rows',
      rows.map((row) => ({ run_id: id, state: 'waiting', ...row })),
    );
    if (rows.length > ROWS_AT_ONCE) await admin.jobs.enqueue(BULK_JOB, id);
    else while (await doChunk(admin, id));
    return id;
  });
}

/** The job of a long run. It hands over to another after a while, so that a shutdown need not wait for the end. */
export async function continueRun(admin: Admin, id: number): Promise<void> {
  const deadline = performance.now() + JOB_MS;
  while (await admin.write(() => doChunk(admin, id))) {
    if (performance.now() > deadline) return admin.jobs.enqueue(BULK_JOB, id);
    await breathe();
  }
}

export const findRun = ({ db }: Admin, id: number): Promise<Run | undefined> =>
  db.kysely.selectFrom('bulk_runs').selectAll().where('id', '=', id).executeTakeFirst();

/** Does a task to one post, and returns the id of a post that it made. */
async function perform(
  admin: Admin,
  user: User,
  { action, changes = [] }: Task,
  stored: StoredPost,
  note: string,
): Promise<number | undefined> {
  const [{ id }, type, as] = [stored.row, admin.schema.type(stored.row.type), { as: user }];
  const needsTrash = action === 'restore' || action === 'delete';
  if (action !== 'undo' && needsTrash !== (stored.row.status === 'trash'))
    throw new QuoinError(needsTrash ? t('It is not in the trash.') : t('It is in the trash.'));
  if (action === 'duplicate') return (await duplicatePost(admin, type, id, as)).id;
  if (action === 'edit') await storePost(admin, type, patchFor(type, stored, changes), as);
  else if (action === 'trash') await storePost(admin, type, { id, status: 'trash' }, as);
  else if (action === 'restore') await restorePost(admin, type, id, as);
  else if (action === 'delete') await deletePost(admin, type, id, as);
  else if (action === 'undo') {
    const { copy, version, ...difference } = JSON.parse(note);
    if (copy && version !== stored.row.version) throw new QuoinError(t('This copy has been changed since.'));
    await (copy
      ? savePost(admin, type, { id, status: 'trash' }, as)
      : takeBack(admin, user, type, stored, difference));
  } else {
    const own = (await layoutOf(admin, user, type)).actions.find((one) => `own:${one.id}` === action);
    if (!own) throw new NotFoundError(t('This action is no longer offered.'));
    requireCapabilities(user, `change this ${type.name}`, neededTo('edit', type, stored.row, user));
    await admin.write(async () => own.run(await loadPost(admin, id), user));
  }
  return undefined;
}

function explain({ log, redact }: Admin, error: unknown): string {
  if (!(error instanceof QuoinError)) log.error({ err: error }, 'A step of a bulk action failed');
  const message =
    error instanceof ValidationError
      ? error.issues.map((issue) => issue.message).join(' ')
      : messageOf(error);
  return shorten(redact(message).replaceAll('\0', ''), 500);
}

/** Does the next rows of a run, inside a transaction. Returns whether there may be more. */
async function doChunk(admin: Admin, runId: number): Promise<boolean> {
  const { db } = admin;
  const run = await findRun(admin, runId);
  const waiting = await db.all(sql<Row>`
    select * from bulk_rows where run_id = ${runId} and state = 'waiting'
    order by post_id limit ${sql.lit(LARGE_CHUNK)}`);
  const rows = waiting.length === LARGE_CHUNK ? waiting : waiting.slice(0, CHUNK);
  if (!run || rows.length === 0) return false;
  const task: Task = JSON.parse(run.task);
  const user = await findUser(admin, { id: run.user_id });
  // A plugin's handler may change one row while another is saved, so then each is read only when its turn comes.
  const isOneByOne = isSaveHeard(admin, run.type) || task.action.startsWith('own:');
  const done: Row[] = [];
  for (const some of isOneByOne ? rows.map((row) => [row]) : [rows])
    done.push(...(await admin.languages.speak(user, () => doRows(admin, user, task, run.type, some))));
  await db.run(sql`
    delete from bulk_rows
    where run_id = ${runId} and state = 'waiting' and ${db.isIn(
      'post_id',
      rows.map((row) => row.post_id),
    )}`);
  await db.insert('bulk_rows', done);
  return rows.length >= CHUNK;
}

/** Gives the rows back with their outcomes. */
async function doRows(
  admin: Admin,
  user: User | undefined,
  task: Task,
  type: string,
  rows: readonly Row[],
): Promise<Row[]> {
  const read = async (): Promise<Map<number, StoredPost>> => {
    const posts = await readStored(
      admin.db,
      rows.map((row) => row.post_id),
    );
    return new Map(posts.filter(({ row }) => row.type === type).map((post) => [post.row.id, post]));
  };
  const before = await read();
  const done: Row[] = [];
  for (const row of rows) {
    const stored = before.get(row.post_id);
    try {
      if (!user || !stored)
        throw new NotFoundError(user ? t('It no longer exists.') : t('The user no longer exists.'));
      const copy = await perform(admin, user, task, stored, row.note);
      done.push({
        ...row,
        state: 'done',
        note: copy ? JSON.stringify({ copy, version: (await loadPost(admin, copy)).version }) : '',
      });
    } catch (error) {
      done.push({ ...row, state: 'failed', note: explain(admin, error) });
    }
  }
  const after = isUndoable(task) ? await read() : undefined;
  return done.map((row) => {
    const [from, to] = [before.get(row.post_id), after?.get(row.post_id)];
    return row.state === 'done' && row.note === '' && from && to
      ? { ...row, note: JSON.stringify(differenceOf(from, to)) }
      : row;
  });
}
