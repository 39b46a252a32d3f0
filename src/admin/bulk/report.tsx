import { sql } from '../../db/sql.js';
import { byId } from '../../kernel/collections.js';
import { ConflictError, NotFoundError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { queryPosts } from '../../query/run.js';
import type { PostType } from '../../schema/post-type.js';
import { titleOf, typeOf } from '../edit/subject.js';
import { editPath } from '../frame/navigation.js';
import { redirect } from '../frame/notice.js';
import { count, PostButton, pager } from '../frame/parts.js';
import { panel } from '../list/panel.js';
import { adminLink, idParam, pageNumber, type Visit } from '../visit.js';
import { findRun, isUndoable, type Run, startRun, type Task } from './runs.js';

const FAULTS_PER_PAGE = 100;
const DONE: Readonly<Record<string, string>> = {
  edit: 'changed',
  trash: 'moved to the trash',
  restore: 'restored',
  delete: 'deleted for good',
  duplicate: 'copied',
  undo: 'put back',
};

export const many = ({ labels }: PostType, total: number): string =>
  `${count(total)} ${(total === 1 ? labels.singular : labels.plural).toLowerCase()}`;

const linkOf = ({ admin }: Visit, run: Run, ending = ''): string =>
  adminLink(admin, `/list/${run.type}/runs/${run.id}${ending}`);

/** A run is its user's own. */
async function runOf(visit: Visit, id = idParam(visit, 'run')): Promise<Run> {
  const run = await findRun(visit.admin, id);
  if (run?.user_id !== visit.user.id || run.type !== visit.params.type)
    throw new NotFoundError('This run is no longer kept.');
  return run;
}

async function stateOf(
  visit: Visit,
  run: Run,
): Promise<{ waiting: number; done: number; failed: number; text: string; undo: string | undefined }> {
  const rows = await visit.admin.db.all(sql<{ state: string; count: number }>`
    select state, count(*) as count from bulk_rows where run_id = ${run.id} group by state`);
  const { waiting = 0, done = 0, failed = 0 } = Object.fromEntries(rows.map((row) => [row.state, row.count]));
  const task: Task = JSON.parse(run.task);
  const text = `${many(typeOf(visit), done)} ${done === 1 ? 'was' : 'were'} ${DONE[task.action] ?? 'dealt with'}.`;
  return {
    waiting,
    done,
    failed,
    text,
    undo: isUndoable(task) && done > 0 ? linkOf(visit, run, '/undo') : undefined,
  };
}

/** Leads back to the list if all went well, and else to the run's own screen. */
export async function afterStart(visit: Visit, id: number): Promise<Response> {
  const run = await runOf(visit, id);
  const { waiting, failed, text, undo } = await stateOf(visit, run);
  return waiting + failed > 0
    ? redirect(visit.admin, linkOf(visit, run))
    : redirect(visit.admin, run.back, { text, undo });
}

async function faultList(visit: Visit, run: Run, failed: number): Promise<Html> {
  const { admin, user } = visit;
  const page = pageNumber(visit);
  const rows = await admin.db.kysely
    .selectFrom('bulk_rows')
    .select(['post_id', 'note'])
    .where((where) => where.and({ run_id: run.id, state: 'failed' }))
    .orderBy('post_id')
    .limit(FAULTS_PER_PAGE)
    .offset((page - 1) * FAULTS_PER_PAGE)
    .execute();
  const where = { id: rows.map(({ post_id }) => post_id) };
  const posts = byId(
    (await queryPosts(admin, { types: [run.type], as: user, status: ['any', 'trash'], where, limit: 'all' }))
      .posts,
  );
  const lines = rows.map(({ post_id, note }) => {
    const post = posts.get(post_id);
    return (
      <li>
        {post ? <a href={adminLink(admin, editPath(post))}>{titleOf(post)}</a> : `#${post_id}`}: {note}
      </li>
    );
  });
  return [
    <div class="notice bad">
      <strong>{many(typeOf(visit), failed)} could not be changed:</strong>
      <ul>{lines}</ul>
    </div>,
    pager(visit, page, failed, FAULTS_PER_PAGE),
  ];
}

export async function runScreen(visit: Visit): Promise<Response> {
  const run = await runOf(visit);
  const { waiting, done, failed, text, undo } = await stateOf(visit, run);
  const total = waiting + done + failed;
  const body = [
    waiting > 0 ? (
      <div class="stack" data-refresh={linkOf(visit, run)}>
        <progress value={total - waiting} max={total} aria-label="Progress" />
        <p>
          {count(total - waiting)} of {count(total)} are done. It goes on if you leave this screen.
        </p>
      </div>
    ) : (
      [<p role="status">{text}</p>, failed > 0 && (await faultList(visit, run, failed))]
    ),
    <div class="buttons panel-buttons">
      <a class="button primary" href={run.back} data-cancel>
        Back to the list
      </a>
      {waiting === 0 && undo && (
        <PostButton action={undo} class="button">
          Undo
        </PostButton>
      )}
    </div>,
  ];
  const response = await panel(visit, run.type, waiting > 0 ? 'Working…' : 'Done', body);
  if (waiting > 0) response.headers.set('refresh', '2');
  return response;
}

export async function undoRun(visit: Visit): Promise<Response> {
  const { admin } = visit;
  const id = await admin.write(async () => {
    const run = await runOf(visit);
    const { waiting, undo } = await stateOf(visit, run);
    if (waiting > 0 || !undo)
      throw new ConflictError(waiting > 0 ? 'It is still running.' : 'There is nothing left to undo.');
    const rows = await admin.db.kysely
      .selectFrom('bulk_rows')
      .select(['post_id', 'note'])
      .where((where) => where.and({ run_id: run.id, state: 'done' }))
      .execute();
    await admin.db.update('bulk_runs', run.id, {
      task: JSON.stringify({ ...JSON.parse(run.task), isUndone: true }),
    });
    // What a duplication has to take back is the copy.
    const targets = rows.flatMap(({ post_id, note }) =>
      note ? { post_id: JSON.parse(note).copy ?? post_id, note } : [],
    );
    const { user_id, type, back } = run;
    return startRun(admin, { user_id, type, back }, { action: 'undo' }, targets);
  });
  return afterStart(visit, id);
}
