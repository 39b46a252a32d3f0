import { sql } from '../../db/sql.js';
import type { Tables } from '../../db/tables.js';
import { stepButton } from '../../fields/form/form.js';
import { distinct } from '../../kernel/collections.js';
import { t } from '../../kernel/translate.js';
import { typeOf } from '../edit/subject.js';
import { redirect } from '../frame/notice.js';
import { ROWS_PER_PAGE } from '../frame/parts.js';
import { sentValue, type Visit } from '../visit.js';
import type { Column } from './columns.js';
import { type Layout, layoutOf } from './layout.js';
import { panel, panelButtons } from './panel.js';
import { listLink, toolLink } from './state.js';

const PAGE_SIZES = [ROWS_PER_PAGE, 50, 100, 200];

interface Choice {
  readonly columns: readonly Column[];
  readonly perPage: number;
}

/** The columns that a user has chosen, or else the list's own. The one that opens a row is always there. */
export async function choiceOf({ admin, user }: Visit, layout: Layout): Promise<Choice> {
  const [row] = await admin.db.all(sql<Tables['list_choices']>`
    select * from list_choices where user_id = ${user.id} and type = ${layout.type.name}`);
  const columns = row
    ? distinct((JSON.parse(row.columns) as string[]).map((key) => layout.all.get(key)))
    : layout.columns;
  const title = layout.all.get('title') as Column;
  return {
    columns: columns.includes(title) ? columns : [title, ...columns],
    perPage: row?.per_page ?? ROWS_PER_PAGE,
  };
}

export async function chooseColumns(visit: Visit): Promise<Response> {
  const { admin, user } = visit;
  const layout = await layoutOf(admin, user, typeOf(visit));
  const { name } = layout.type;
  const { columns, perPage } = await choiceOf(visit, layout);
  const items = distinct([...columns, ...layout.all.values()]).map((column) => (
    <li data-item={column.key}>
      <span class="handle with-script" />
      <label class="check">
        <input type="checkbox" name="column" value={column.key} checked={columns.includes(column)} />{' '}
        {column.label}
      </label>
      {(['up', 'down'] as const).map((verb) => (
        <button
          class="icon-button with-script"
          {...stepButton(verb, 'column')}
          type="button"
          aria-label={
            verb === 'up'
              ? t('Move {label} up', { label: column.label })
              : t('Move {label} down', { label: column.label })
          }
        >
          {verb === 'up' ? '↑' : '↓'}
        </button>
      ))}
    </li>
  ));
  const reset = (
    <button type="submit" class="link" name="reset" value="1">
      {t('Use the usual ones')}
    </button>
  );
  const body = (
    <form class="stack" method="post" action={toolLink(visit, name, 'columns')}>
      <div data-part="column">
        <ol class="column-choices" data-sortable>
          {items}
        </ol>
      </div>
      <label class="input">
        {t('Rows on a page')}
        <select name="perPage">
          {PAGE_SIZES.map((size) => (
            <option value={size} selected={size === perPage}>
              {size}
            </option>
          ))}
        </select>
      </label>
      {panelButtons(t('Save columns'), listLink(visit, name), reset)}
    </form>
  );
  return panel(visit, name, t('Your columns'), body);
}

export async function saveColumns(visit: Visit): Promise<Response> {
  const { admin, user, entries } = visit;
  const layout = await layoutOf(admin, user, typeOf(visit));
  const key = { user_id: user.id, type: layout.type.name };
  const columns = distinct(
    entries.flatMap(([name, value]) => (name === 'column' && layout.all.has(value) ? value : [])),
  );
  const per_page = PAGE_SIZES.find((size) => String(size) === sentValue(visit, 'perPage')) ?? ROWS_PER_PAGE;
  await admin.write(async () => {
    await admin.db.kysely
      .deleteFrom('list_choices')
      .where((where) => where.and(key))
      .execute();
    if (!sentValue(visit, 'reset'))
      await admin.db.insert('list_choices', [{ ...key, columns: JSON.stringify(columns), per_page }]);
  });
  return redirect(admin, listLink(visit, key.type, { paged: null }));
}
