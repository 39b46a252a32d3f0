import { takeIds } from '../../db/sequences.js';
import { sql } from '../../db/sql.js';
import type { Tables } from '../../db/tables.js';
import { field } from '../../fields/catalogue.js';
import { ForbiddenError, NotFoundError, QueryError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { inSentence } from '../../kernel/language.js';
import { t } from '../../kernel/translate.js';
import { statusCounter } from '../../query/count.js';
import { queryIds } from '../../query/run.js';
import { STATUS_LABELS, typeOf } from '../edit/subject.js';
import { FORM, Form } from '../form/form.js';
import { listPath } from '../frame/navigation.js';
import { redirect } from '../frame/notice.js';
import { count, PostButton } from '../frame/parts.js';
import { adminLink, idParam, type Visit } from '../visit.js';
import { type Layout, layoutOf } from './layout.js';
import { panel, panelButtons } from './panel.js';
import { listLink, queryOf, toolLink } from './state.js';

type SavedView = Tables['list_views'];

/** The state of a list as text that is the same for the same rows in the same order. */
function stateOf(parameters: URLSearchParams): string {
  const kept = [...parameters].filter(
    ([name, value]) => value && /^(status|view|s|orderby|order|where\[.*)$/.test(name),
  );
  return String(new URLSearchParams(kept.sort()));
}

function savedViews({ admin, user }: Visit, type: string): Promise<SavedView[]> {
  return admin.db.all(sql<SavedView>`
    select * from list_views where type = ${type} and (user_id = ${user.id} or is_shared = 1) order by id`);
}

const mayRemove = ({ user }: Visit, view: SavedView): boolean =>
  view.user_id === user.id || (view.is_shared === 1 && user.can('manage_options'));

/** The tabs of a list, and the link or button that saves the present view or removes it. */
export async function viewTabs(visit: Visit, layout: Layout): Promise<{ tabs: Html; saving: Html }> {
  const { admin, user, query } = visit;
  const { type } = layout;
  const [state, saved] = [stateOf(query), await savedViews(visit, type.name)];
  const open = saved.find((view) => view.state === state);
  const here = query.get('view') ? { view: query.get('view') } : { status: query.get('status') ?? '' };
  const tabs: Html[] = [];

  async function add(
    label: string,
    parameters: URLSearchParams,
    isCurrent: boolean,
    isAlwaysShown = true,
    known?: number,
  ): Promise<void> {
    let total: string;
    try {
      total = count(
        known ?? (await queryIds(admin, { ...queryOf(layout, user, parameters), limit: 0 })).total,
      );
    } catch (error) {
      if (error instanceof ForbiddenError) return;
      if (!(error instanceof QueryError)) throw error;
      // Opening it says what is wrong with it.
      total = '?';
    }
    if (total === '0' && !isCurrent && !isAlwaysShown) return;
    tabs.push(
      <a
        href={adminLink(admin, listPath(type), Object.fromEntries(parameters))}
        aria-current={isCurrent ? 'page' : undefined}
      >
        {label} <span>{total}</span>
      </a>,
    );
  }
  const countOf = await statusCounter(admin, type, user);
  for (const [status, label] of Object.entries({ '': t('All'), ...STATUS_LABELS })) {
    const isCurrent = !open && here.status === status;
    await add(label, new URLSearchParams({ status }), isCurrent, status === '', countOf?.(status || 'any'));
  }
  for (const view of Object.keys(layout.views))
    await add(t.label(view), new URLSearchParams({ view }), !open && here.view === view);
  for (const view of saved) await add(view.name, new URLSearchParams(view.state), view === open);

  const isNew = [...new URLSearchParams(state).keys()].some((name) => name !== 'status' && name !== 'view');
  const saving = open
    ? mayRemove(visit, open) && (
        <PostButton action={adminLink(admin, `/list/${type.name}/views/${open.id}/delete`)}>
          {t('Remove this view')}
        </PostButton>
      )
    : isNew && (
        <a href={toolLink(visit, type.name, 'views')} data-dialog>
          {t('Save this view')}
        </a>
      );
  return {
    tabs: (
      <nav class="tabs" aria-label={t('Views')}>
        {tabs}
      </nav>
    ),
    saving,
  };
}

export async function saveView(visit: Visit): Promise<Response> {
  const { admin, user, query } = visit;
  const layout = await layoutOf(admin, user, typeOf(visit));
  const { name: type, capabilities, labels } = layout.type;
  const shares = user.can(capabilities.editOthers);
  const form = new Form(visit, {
    name: field.text({ label: t('Name'), required: true, maxLength: 60 }),
    isShared: field.boolean({
      label: t('Share it with everyone who edits {items}', { items: inSentence(labels.plural) }),
    }),
  });
  const back = listLink(visit, type, { paged: null, name: null });
  const save = async ({ name, isShared }: ReturnType<typeof form.changes>): Promise<boolean> => {
    await queryIds(admin, { ...queryOf(layout, user, query), limit: 0 });
    const view = {
      type,
      user_id: user.id,
      name: name ?? '',
      state: stateOf(query),
      is_shared: Number(shares && isShared === true),
    };
    await admin.db.insert('list_views', [{ id: await takeIds(admin.db, 'list_views'), ...view }]);
    return true;
  };
  if ((await form.receive()) && (await form.save(save))) return redirect(admin, back, t('View saved.'));
  const body = (
    <form {...FORM} class="stack" action={toolLink(visit, type, 'views')}>
      {await form.rows('name', ...(shares ? ['isShared'] : []))}
      {panelButtons(t('Save view'), back)}
    </form>
  );
  return panel(visit, type, t('Save this view'), body, form.status);
}

export async function removeView(visit: Visit): Promise<Response> {
  const [{ admin }, type] = [visit, typeOf(visit)];
  const view = (await savedViews(visit, type.name)).find(({ id }) => id === idParam(visit, 'view'));
  if (!view) throw new NotFoundError(t('This view no longer exists.'));
  if (!mayRemove(visit, view)) throw new ForbiddenError(t('This view is someone else’s.'));
  await admin.db.kysely.deleteFrom('list_views').where('id', '=', view.id).execute();
  const link = adminLink(admin, listPath(type), Object.fromEntries(new URLSearchParams(view.state)));
  return redirect(
    admin,
    link,
    t('The view “{name}” was removed. Its filters are still on, to save again.', { name: view.name }),
  );
}
