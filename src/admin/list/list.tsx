import { ForbiddenError, QueryError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import type { Query } from '../../query/model.js';
import { bulkChoices } from '../bulk/choices.js';
import { unsavedNotices } from '../edit/autosave.js';
import { typeOf } from '../edit/subject.js';
import { icon } from '../frame/built.js';
import { screen } from '../frame/layout.js';
import { listPath } from '../frame/navigation.js';
import { changedLink, count, Heading, nounFor, pager } from '../frame/parts.js';
import { adminLink, pageNumber, type Visit } from '../visit.js';
import { filterChips } from './filters.js';
import { type Layout, layoutOf } from './layout.js';
import { queryOf, toolLink } from './state.js';
import { listTable } from './table.js';
import { isInOwnOrder } from './tree.js';
import { viewTabs } from './views.js';

function searchForm({ admin, query }: Visit, { type }: Layout): Html {
  const kept = [...query].filter(([name, value]) => value && name !== 's' && name !== 'paged');
  return (
    <form class="joined search" action={adminLink(admin, listPath(type))}>
      {kept.map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      <input
        type="search"
        name="s"
        value={query.get('s') ?? ''}
        aria-label={type.labels.search}
        placeholder={type.labels.search}
      />
      <button type="submit">{t('Search')}</button>
    </form>
  );
}

function bulkForm(visit: Visit, layout: Layout, query: Query, total: number): Html {
  const choices = bulkChoices(visit.user, layout, query.status === 'trash');
  return (
    <form id="bulk" class="bulk" method="post" action={toolLink(visit, layout.type.name, 'bulk')}>
      <strong class="with-script" data-ticked role="status" />
      <label class="check">
        <input type="checkbox" name="all" value={total} />{' '}
        {t('All {total} that match', { total: count(total) })}
      </label>
      {[...choices].map(([value, label]) => (
        <button type="submit" name="action" value={value}>
          {label}
        </button>
      ))}
    </form>
  );
}

async function results(visit: Visit, layout: Layout, add: Html): Promise<Html> {
  const { type } = layout;
  const query = queryOf(layout, visit.user, visit.query);
  const { html, totals, total, perPage } = await listTable(visit, layout, query);
  const paging = pager(visit, pageNumber(visit), total, perPage);
  if (!html) {
    const isNarrowed = query.where || query.search;
    return [
      <div class="empty card">
        <p>{type.labels.notFound}</p>
        {isNarrowed ? (
          <a href={adminLink(visit.admin, listPath(type))}>{t('Clear the search and filters')}</a>
        ) : (
          query.status === 'any' && add
        )}
      </div>,
      paging,
    ];
  }
  return [
    html,
    bulkForm(visit, layout, query, total),
    <div class="list-foot">
      <span class="help">
        {t.plural(total, '{count} {items}', '{count} {items}', { items: nounFor(type, total) })}
        {' · '}
        {t.html('Export as CSV: {these}, {all}', {
          these: <a href={toolLink(visit, type.name, 'export')}>{t('these columns')}</a>,
          all: <a href={toolLink(visit, type.name, 'export', { columns: 'all' })}>{t('all columns')}</a>,
        })}
        {type.supports.includes('order') &&
          !isInOwnOrder(type, query) && [
            ' · ',
            <a href={changedLink(visit, { orderby: 'order', order: 'asc', s: null })}>{t('Reorder')}</a>,
          ]}
      </span>
      {paging}
    </div>,
    totals,
  ];
}

export async function listScreen(visit: Visit): Promise<Response> {
  const { admin, user } = visit;
  const layout = await layoutOf(admin, user, typeOf(visit));
  const { type } = layout;
  const creates = user.can(type.capabilities.create);
  const add = creates && (
    <a class="button primary" href={adminLink(admin, `/content/${type.name}/new`)}>
      {type.labels.add}
    </a>
  );
  const tool = (name: string, label: string, picture: string): Html => (
    <a class="button" href={toolLink(visit, type.name, name)} data-dialog>
      {icon(picture)}
      {label}
    </a>
  );
  const { tabs, saving } = await viewTabs(visit, layout);
  let [chips, found, status]: [Html[], Html, number] = [[], null, 200];
  try {
    chips = await filterChips(visit, layout);
    found = await results(visit, layout, add);
  } catch (error) {
    if (!(error instanceof QueryError || error instanceof ForbiddenError)) throw error;
    status = error instanceof QueryError ? 400 : 403;
    found = (
      <p class="notice bad" role="alert">
        <span>{error.message}</span>
        <a href={adminLink(admin, listPath(type))}>{t('Clear the search and filters')}</a>
      </p>
    );
  }
  const body = (
    <div data-list>
      <Heading title={type.labels.plural}>
        {user.can('upload_files') && (
          <a class="button" href={adminLink(admin, `/import/${type.name}`)}>
            {t.context('verb', 'Import')}
          </a>
        )}
        {add}
      </Heading>
      {await unsavedNotices(visit, type)}
      <div class="tools">
        {tabs}
        <div class="buttons">
          {searchForm(visit, layout)}
          {layout.filters.length > 0 && tool('filters', t('Filters'), 'list-filter')}
          {tool('columns', t('Columns'), 'columns-3')}
        </div>
      </div>
      {(chips.length > 0 || saving) && <div class="buttons chips">{[chips, saving]}</div>}
      {found}
    </div>
  );
  return screen(visit, type.labels.plural, body, { here: listPath(type), status });
}
