import { fingerprintOf } from '../../fields/form/node.js';
import { distinct } from '../../kernel/collections.js';
import { ConflictError, NotFoundError } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { queryIds } from '../../query/run.js';
import { typeOf } from '../edit/subject.js';
import { DEFAULT_BUTTON, FORM } from '../form/form.js';
import { redirect } from '../frame/notice.js';
import { nounFor } from '../frame/parts.js';
import { type Layout, layoutOf } from '../list/layout.js';
import { panel, panelButtons } from '../list/panel.js';
import { backLink, listLink, queryOf, toolLink } from '../list/state.js';
import { sentValue, type Visit } from '../visit.js';
import { bulkChoices } from './choices.js';
import { bulkEditForm } from './edit-form.js';
import { afterStart } from './report.js';
import { startRun, type Task } from './runs.js';

/** The ticked posts, or with `all` those that the list's address matches. Only what the user can see is among them. */
async function selection(visit: Visit, layout: Layout): Promise<number[]> {
  const { admin, user, entries, query } = visit;
  const all = sentValue(visit, 'all');
  if (all) {
    const { ids } = await queryIds(admin, {
      ...queryOf(layout, user, query),
      orderBy: { id: 'asc' },
      limit: 'all',
    });
    const asked = sentValue(visit, 'confirmed');
    if (asked ? asked === fingerprintOf(ids) : ids.length <= Number(all)) return ids;
    throw new ConflictError(
      t('Other posts match now than the list showed, so nothing was done. Look at the list again.'),
    );
  }
  const sent = [...entries, ...query].flatMap(([name, value]) =>
    name === 'id' && /^\d{1,15}$/.test(value) ? Number(value) : [],
  );
  const where = { id: distinct(sent) };
  return (
    await queryIds(admin, {
      types: [layout.type.name],
      as: user,
      status: ['any', 'trash'],
      where,
      limit: 'all',
    })
  ).ids;
}

/** Takes an action on some posts. An edit first asks what to change, and a deletion whether it is meant. */
export async function bulkAction(visit: Visit): Promise<Response> {
  const { admin, user, query, request } = visit;
  const layout = await layoutOf(admin, user, typeOf(visit));
  const { type } = layout;
  const editing =
    request.headers.has('x-quoin-part') || sentValue(visit, 'action') === 'edit'
      ? await bulkEditForm(visit, layout)
      : undefined;
  const isConfirmed = sentValue(visit, 'confirmed') !== '';
  const wantsSave = (isConfirmed || request.headers.has('x-quoin-part')) && (await editing?.form.receive());
  const part = await editing?.form.part();
  if (part) return part;

  const action = sentValue(visit, 'action') || (query.get('action') ?? '');
  const isOffered =
    [true, false].some((isTrash) => bulkChoices(user, layout, isTrash).has(action)) ||
    layout.actions.some(({ id }) => `own:${id}` === action);
  if (!isOffered || (action === 'edit' && !editing))
    throw new NotFoundError(t('This action is not offered here.'));
  const [ids, back] = [
    await selection(visit, layout),
    query.has('back') ? backLink(visit, type.name) : listLink(visit, type.name),
  ];
  if (ids.length === 0) return redirect(admin, back, t('Nothing was done, since no row was selected.'));

  const start = async (task: Task): Promise<Response> => {
    const rows = ids.map((post_id) => ({ post_id, note: '' }));
    return afterStart(visit, await startRun(admin, { user_id: user.id, type: type.name, back }, task, rows));
  };
  const changes = wantsSave ? editing?.read() : undefined;
  if (changes && editing?.form.issues.length === 0) return start({ action, changes });
  if (!editing && (action !== 'delete' || isConfirmed)) return start({ action });

  const rows = await editing?.form.rows();
  const kept = [
    ['action', action],
    ['confirmed', fingerprintOf(ids)],
    ...visit.entries.filter(([name]) => name === 'id' || name === 'all'),
  ];
  const body = (
    <form {...FORM} class="stack" action={toolLink(visit, type.name, 'bulk')}>
      {DEFAULT_BUTTON}
      {kept.map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      {editing?.form.summary(t('Nothing was changed yet.'))}
      {editing ? (
        <div class="bulk-edit">{rows}</div>
      ) : (
        <p>{t('Their comments and revisions go with them. This cannot be undone.')}</p>
      )}
      {panelButtons(editing ? t('Apply') : t('Delete for good'), back)}
    </form>
  );
  const items = nounFor(type, ids.length);
  const title = editing
    ? t.plural(ids.length, 'Edit {count} {items}', 'Edit {count} {items}', { items })
    : t.plural(ids.length, 'Delete {count} {items} for good?', 'Delete {count} {items} for good?', { items });
  return panel(visit, type.name, title, body, editing?.form.status);
}
