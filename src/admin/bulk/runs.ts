import { setImmediate as breathe } from 'node:timers/promises';
import { sql } from 'kysely';
import { deletePost, restorePost } from '../../content/delete-post.js';
import { duplicatePost } from '../../content/duplicate.js';
import { neededTo, requireCapabilities } from '../../content/permissions.js';
import { loadPost, savePost, storePost } from '../../content/save-post.js';
import { readStored, type StoredPost } from '../../content/write.js';
import { takeIds } from '../../db/sequences.js';
import type { Tables } from '../../db/tables.js';
import { messageOf, NotFoundError, QuoinError, ValidationError } from '../../kernel/errors.js';
import { shorten } from '../../kernel/text.js';
import { toUtc } from '../../kernel/time.js';
import { findUser, type User } from '../../users/users.js';
import { layoutOf } from '../list/layout.js';
import type { Admin } from '../visit.js';
import { type Change, patchFor } from './changes.js';
import { differenceOf, takeBack } from './undo.js';

export const BULK_JOB = 'quoin.bulk';

/** Rows to a transaction. Requests and other writes get their turn between two. */
const CHUNK = 100;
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
}

export const isUndoable = ({ action }: Task): boolean =>
  ['edit', 'trash', 'restore', 'duplicate'].includes(action);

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
  if (action === 'duplicate') return (await duplicatePost(admin, type, id, as)).id;
  if (action === 'edit') await storePost(admin, type, patchFor(type, stored, changes), as);
  else if (action === 'trash') await storePost(admin, type, { id, status: 'trash' }, as);
  else if (action === 'restore') await restorePost(admin, type, id, as);
  else if (action === 'delete') {
    if (stored.row.status !== 'trash') throw new QuoinError('It is not in the trash.');
    await deletePost(admin, type, id, as);
  } else if (action === 'undo') {
    const { copy, ...difference } = JSON.parse(note);
    await (copy
      ? savePost(admin, type, { id: copy, status: 'trash' }, as)
      : takeBack(admin, user, type, stored, difference));
  } else {
    const own = (await layoutOf(admin, user, type)).actions.find((one) => `own:${one.id}` === action);
    if (!own) throw new NotFoundError('This action is no longer offered.');
    requireCapabilities(user, `change this ${type.name}`, neededTo('edit', type, stored.row, user));
    await admin.write(async () => own.run(await loadPost(admin, id), user));
  }
  return undefined;
}

function explain({ log }: Admin, error: unknown): string {
  if (!(error instanceof QuoinError)) log.error({ err: error }, 'A step of a bulk action failed');
  const message =
    error instanceof ValidationError
      ? error.issues.map((issue) => issue.message).join(' ')
      : messageOf(error);
  return shorten(message.replaceAll('\0', ''), 500);
}

/** Does the next rows of a run, inside a transaction. Returns whether there may be more. */
async function doChunk(admin: Admin, runId: number): Promise<boolean> {
  const { db } = admin;
  const run = await findRun(admin, runId);
  const rows = await db.kysely
    .selectFrom('bulk_rows')
    .selectAll()
    .where((where) => where.and({ run_id: runId, state: 'waiting' }))
    .orderBy('post_id')
    .limit(CHUNK)
    .execute();
  if (!run || rows.length === 0) return false;
  const [task, user, ids] = [
    JSON.parse(run.task) as Task,
    await findUser(admin, { id: run.user_id }),
    rows.map((row) => row.post_id),
  ];
  const read = async (): Promise<Map<number, StoredPost>> =>
    new Map(
      (await readStored(db, ids))
        .filter(({ row }) => row.type === run.type)
        .map((post) => [post.row.id, post]),
    );

  const before = await read();
  const outcomes = new Map<number, { copy?: number | undefined; fault?: string }>();
  for (const { post_id, note } of rows) {
    const stored = before.get(post_id);
    try {
      if (!user || !stored)
        throw new NotFoundError(user ? 'It no longer exists.' : 'The user no longer exists.');
      outcomes.set(post_id, { copy: await perform(admin, user, task, stored, note) });
    } catch (error) {
      outcomes.set(post_id, { fault: explain(admin, error) });
    }
  }
  const after = isUndoable(task) ? await read() : undefined;
  const done = rows.map((row): Row => {
    const [{ copy, fault } = {}, from, to] = [
      outcomes.get(row.post_id),
      before.get(row.post_id),
      after?.get(row.post_id),
    ];
    if (fault !== undefined) return { ...row, state: 'failed', note: fault };
    return {
      ...row,
      state: 'done',
      note: from && to ? JSON.stringify(copy ? { copy } : differenceOf(from, to)) : '',
    };
  });
  await db.kysely
    .deleteFrom('bulk_rows')
    .where((where) => where.and({ run_id: runId, state: 'waiting' }))
    .where(db.isIn('post_id', ids))
    .execute();
  await db.insert('bulk_rows', done);
  return rows.length === CHUNK;
}
