import { sql } from '../../db/sql.js';
import { byId } from '../../kernel/collections.js';
import { ConflictError, NotFoundError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { queryPosts } from '../../query/run.js';
import { titleOf, typeOf } from '../edit/subject.js';
import { editPath } from '../frame/navigation.js';
import { redirect } from '../frame/notice.js';
import { count, nounFor, PostButton, pager } from '../frame/parts.js';
import { panel } from '../list/panel.js';
import { adminLink, idParam, pageNumber, type Visit } from '../visit.js';
import { findRun, isUndoable, type Run, startRun, type Task } from './runs.js';

const FAULTS_PER_PAGE = 100;
/** What a run has done, as a sentence. */
function outcomeOf(action: string, total: number, items: string): string {
  const values = { items };
  switch (action) {
    case 'edit':
      // Translators: {items} is the name of a type, in the singular if the count is 1.
      return t.plural(total, '{count} {items} was changed.', '{count} {items} were changed.', values);
    case 'trash':
      return t.plural(
        total,
        '{count} {items} was moved to the trash.',
        '{count} {items} were moved to the trash.',
        values,
      );
    case 'restore':
      return t.plural(total, '{count} {items} was restored.', '{count} {items} were restored.', values);
    case 'delete':
      return t.plural(
        total,
        '{count} {items} was deleted for good.',
        '{count} {items} were deleted for good.',
        values,
      );
    case 'duplicate':
      return t.plural(total, '{count} {items} was copied.', '{count} {items} were copied.', values);
    case 'undo':
      return t.plural(total, '{count} {items} was put back.', '{count} {items} were put back.', values);
    default:
      return t.plural(total, '{count} {items} was dealt with.', '{count} {items} were dealt with.', values);
  }
}

const linkOf = ({ admin }: Visit, run: Run, ending = ''): string =>
  adminLink(admin, `/list/${run.type}/runs/${run.id}${ending}`);

/** A run is its user's own. */
async function runOf(visit: Visit, id = idParam(visit, 'run')): Promise<Run> {
  const run = await findRun(visit.admin, id);
  if (run?.user_id !== visit.user.id || run.type !== visit.params.type)
    throw new NotFoundError(t('This run is no longer kept.'));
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
  const text = outcomeOf(task.action, done, nounFor(typeOf(visit), done));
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
      <strong>
        {t.plural(failed, '{count} {items} could not be changed:', '{count} {items} could not be changed:', {
          items: nounFor(typeOf(visit), failed),
        })}
      </strong>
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
        <progress value={total - waiting} max={total} aria-label={t('Progress')} />
        <p>
          {t('{done} of {total} are done. It goes on if you leave this screen.', {
            done: count(total - waiting),
            total: count(total),
          })}
        </p>
      </div>
    ) : (
      [<p role="status">{text}</p>, failed > 0 && (await faultList(visit, run, failed))]
    ),
    <div class="buttons panel-buttons">
      <a class="button primary" href={run.back} data-cancel>
        {t('Back to the list')}
      </a>
      {waiting === 0 && undo && (
        <PostButton action={undo} class="button">
          {t('Undo')}
        </PostButton>
      )}
    </div>,
  ];
  const response = await panel(visit, run.type, waiting > 0 ? t('Working…') : t('Done'), body);
  if (waiting > 0) response.headers.set('refresh', '2');
  return response;
}

export async function undoRun(visit: Visit): Promise<Response> {
  const { admin } = visit;
  const id = await admin.write(async () => {
    const run = await runOf(visit);
    const { waiting, undo } = await stateOf(visit, run);
    if (waiting > 0 || !undo)
      throw new ConflictError(waiting > 0 ? t('It is still running.') : t('There is nothing left to undo.'));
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
