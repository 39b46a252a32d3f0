import { wordsOf } from '../../fields/field-set.js';
import type { Options } from '../../fields/form/controls.js';
import { idOfInput } from '../../fields/form/form.js';
import type { Html } from '../../kernel/html.js';
import { forReader } from '../../kernel/language.js';
import { formatLocalTime } from '../../kernel/time.js';
import { t } from '../../kernel/translate.js';
import { monthCounts, termCounts } from '../../query/facets.js';
import type { Query } from '../../query/model.js';
import { distinctValues } from '../../query/totals.js';
import { typeOf } from '../edit/subject.js';
import { termOptions } from '../edit/term-inputs.js';
import { lookUp } from '../form/look-up.js';
import { listPath } from '../frame/navigation.js';
import { changedLink, count } from '../frame/parts.js';
import { adminLink, type Visit } from '../visit.js';
import type { Column } from './columns.js';
import { type Layout, layoutOf } from './layout.js';
import { panel, panelButtons } from './panel.js';
import { type Condition, conditionsIn, EMPTY, listLink, NOT_EMPTY, parameterOf, queryOf } from './state.js';

/** With more values in use than this, one is typed and not chosen. */
const MAX_OPTIONS = 200;
const presences = (): Options => [
  { value: NOT_EMPTY, label: t('Not empty') },
  { value: EMPTY, label: t('Empty') },
];

const monthName = ({ admin }: Visit, month: string): string =>
  formatLocalTime(`${month}-01T00:00:00`, forReader(admin.settings), 'month');
const isRange = ({ key, index }: Column): boolean =>
  key === 'date' || Boolean(index?.total || index?.periods);

/** The values that the other filters leave, with their counts. Nothing if they are too many to list. */
async function valuesInUse(visit: Visit, column: Column, query: Query): Promise<Options | undefined> {
  const { admin } = visit;
  const { key, taxonomy, source, field, index, queryKey = '' } = column;
  const counted = (label: string, total: number): string => `${label} (${count(total)})`;
  if (key === 'date') {
    const months = await monthCounts(admin, query);
    return months.map(({ value, count: total }) => ({
      value,
      label: counted(monthName(visit, value), total),
    }));
  }
  if (taxonomy) {
    const terms = await termOptions(admin, taxonomy);
    const counts = terms && (await termCounts(admin, query, taxonomy.name));
    return terms?.flatMap((term) => {
      const total = counts?.get(Number(term.value));
      return total ? { ...term, label: counted(term.label, total) } : [];
    });
  }
  if (isRange(column) || key === 'image' || source?.kind === 'media') return [];
  const values =
    index?.storage === 'longText' ? undefined : await distinctValues(admin, query, queryKey, MAX_OPTIONS + 1);
  if (!values || values.length > MAX_OPTIONS) return undefined;
  const items =
    source &&
    (await lookUp(
      visit,
      source,
      values.map(({ value }) => String(value)),
    ));
  const options = values.map(({ value, count: total }, at) => ({
    value: String(value),
    label: counted(items?.[at]?.label ?? (field ? wordsOf(field, value) : String(value)), total),
  }));
  return items ? options.sort((a, b) => a.label.localeCompare(b.label)) : options;
}

async function filterInputs(visit: Visit, layout: Layout, column: Column): Promise<Html> {
  const { query, user } = visit;
  const { key, label, index, source, taxonomy } = column;
  const values = await valuesInUse(visit, column, queryOf(layout, user, query, column));
  const chosen = query.get(parameterOf(column)) ?? '';
  const options: Options[number][] = [...(values ?? []), ...(key === 'date' ? [] : presences())];
  if (chosen && !options.some(({ value }) => value === chosen))
    options.unshift({ value: chosen, label: await describeValue(visit, { column, value: chosen }) });
  const text = (operator: string, hint: string, type = 'text'): Html => {
    const value = query.get(parameterOf(column, operator)) ?? '';
    // A date input would drop a year or a month that came with the address.
    const fits = value === '' || /^\d{4}-\d\d-\d\d$/.test(value);
    return (
      <input
        type={fits ? type : 'text'}
        name={parameterOf(column, operator)}
        value={value}
        placeholder={hint}
        aria-label={`${label}: ${hint}`}
      />
    );
  };
  const kind = key === 'date' || index?.periods ? 'date' : 'text';
  const typed = taxonomy
    ? 'title'
    : source
      ? source.kind === 'post' && source.types && column.field && 'title'
      : 'contains';
  return (
    <div class="input">
      <label for={idOfInput(key)}>{label}</label>
      <select id={idOfInput(key)} name={parameterOf(column)}>
        <option value="">{key === 'date' ? t('Any month') : t('Any')}</option>
        {options.map(({ value, label: name, depth = 0 }) => (
          <option value={value} selected={value === chosen}>
            {'\u00a0\u00a0\u00a0'.repeat(depth) + name}
          </option>
        ))}
      </select>
      {isRange(column) && (
        <div class="joined">{[text('gte', t('from'), kind), text('lte', t('to'), kind)]}</div>
      )}
      {typed &&
        (!values || query.get(parameterOf(column, typed))) &&
        text(typed, taxonomy ? t('is named') : t('contains'))}
    </div>
  );
}

/** Counting the values of every field takes too long to do for each page, so the filters are a screen of their own. */
export async function filterScreen(visit: Visit): Promise<Response> {
  const { admin, user, query } = visit;
  const layout = await layoutOf(admin, user, typeOf(visit));
  const { type, filters } = layout;
  const inputs: Html[] = [];
  for (const column of filters) inputs.push(await filterInputs(visit, layout, column));
  const kept = [...query].filter(
    ([name]) => name !== 'paged' && !filters.some((column) => name.startsWith(parameterOf(column))),
  );
  const body = (
    <form class="stack" action={adminLink(admin, listPath(type))}>
      {kept.map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      <div class="input-grid">{inputs}</div>
      {panelButtons(t('Apply filters'), listLink(visit, type.name))}
    </form>
  );
  return panel(visit, type.name, t('Filters'), body);
}

async function describeValue(
  visit: Visit,
  { column, value }: Pick<Condition, 'column' | 'value'>,
): Promise<string> {
  const { key, taxonomy, field } = column;
  const source = taxonomy ? { kind: 'term' as const, types: [taxonomy.name] } : column.source;
  if (value === EMPTY || value === NOT_EMPTY) return value === EMPTY ? t('empty') : t('not empty');
  if (source && /^\d+$/.test(value)) return (await lookUp(visit, source, [value]))[0]?.label ?? value;
  if (key === 'date' && /^[1-9]\d{3}-(0[1-9]|1[0-2])$/.test(value)) return monthName(visit, value);
  return (field && wordsOf(field, field.read(value))) || value;
}

/** The filters that are on, each as a link that takes it off. */
export async function filterChips(visit: Visit, layout: Layout): Promise<Html[]> {
  const chips: Html[] = [];
  for (const condition of conditionsIn(layout, visit.query)) {
    const { column, operator, parameter, value } = condition;
    const values = {
      label: column.label,
      value: operator === 'eq' ? await describeValue(visit, condition) : value,
    };
    const text = {
      eq: t('{label}: {value}', values),
      gte: t('{label}: from {value}', values),
      lte: t('{label}: up to {value}', values),
      contains: t('{label}: contains {value}', values),
      title: t('{label}: {value}', values),
    }[operator];
    chips.push(
      <a
        class="chip"
        href={changedLink(visit, { [parameter]: null })}
        aria-label={t('Remove the filter {text}', { text })}
      >
        {text}
      </a>,
    );
  }
  return chips;
}
