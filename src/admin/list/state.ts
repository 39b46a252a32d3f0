import { InvalidValue } from '../../fields/field.js';
import { typedNumeral } from '../../fields/kinds/number.js';
import { own } from '../../kernel/check.js';
import { QueryError } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import type { AnyWhere, Query } from '../../query/model.js';
import type { User } from '../../users/users.js';
import { listPath } from '../frame/navigation.js';
import { adminLink, ownLink, type Visit } from '../visit.js';
import type { Column } from './columns.js';
import type { Layout } from './layout.js';

/** The values of a filter that ask for no value, and for some value. */
export const [EMPTY, NOT_EMPTY] = ['~empty', '~any'];

const OPERATORS = ['eq', 'gte', 'lte', 'contains', 'title'] as const;

/** One condition in a list's address: `where[price][lte]=20000`. */
export interface Condition {
  readonly parameter: string;
  readonly column: Column;
  readonly operator: (typeof OPERATORS)[number];
  readonly value: string;
}

export const parameterOf = ({ key }: Column, operator = 'eq'): string =>
  operator === 'eq' ? `where[${key}]` : `where[${key}][${operator}]`;

/** A condition that names nothing is an error: without it, "all that match" would be more than was meant. */
export function conditionsIn({ all }: Layout, parameters: URLSearchParams): Condition[] {
  return Object.entries(Object.fromEntries(parameters)).flatMap(([parameter, text]) => {
    const value = text.trim();
    if (!parameter.startsWith('where[') || value === '') return [];
    const [, key = '', named = 'eq'] = /^where\[([^\]]+)\](?:\[(\w+)\])?$/.exec(parameter) ?? [];
    const [column, operator] = [all.get(key), OPERATORS.find((one) => one === named)];
    if (!column?.queryKey || !operator)
      throw new QueryError(t('This list has no filter {parameter}.', { parameter }));
    return { parameter, column, operator, value };
  });
}

function boundOf({ label }: Column, text: string): string {
  try {
    return typedNumeral(text);
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    throw new QueryError(t('{label}: {message}', { label, message: error.message }));
  }
}

function toWhere({ column, operator, value }: Condition): AnyWhere {
  const key = column.queryKey ?? '';
  if (value === EMPTY || value === NOT_EMPTY) return { [key]: { exists: value === NOT_EMPTY } };
  if (column.index?.total && (operator === 'gte' || operator === 'lte'))
    return { [key]: { [operator]: boundOf(column, value) } };
  if (column.taxonomy)
    return { [key]: operator === 'title' ? { name: value } : /^\d+$/.test(value) ? Number(value) : value };
  return { [key]: operator === 'title' ? { where: { title: { contains: value } } } : { [operator]: value } };
}

/** The query that a list's address stands for, without its paging. `except` leaves one column's filter out. */
export function queryOf(layout: Layout, user: User, parameters: URLSearchParams, except?: Column): Query {
  const [label, orderby] = [parameters.get('view'), parameters.get('orderby')];
  const view = label ? own(layout.views, label) : {};
  if (!view) throw new QueryError(t('There is no view "{name}".', { name: String(label) }));
  const conditions = conditionsIn(layout, parameters).filter(({ column }) => column.key !== except?.key);
  const tests = [...(view.where ? [view.where] : []), ...conditions.map(toWhere)];
  const direction = parameters.get('order') === 'desc' ? 'desc' : 'asc';
  const sorted = layout.all.get(orderby ?? '');
  const sortKey = sorted?.queryKey ?? orderby;
  const sort = sorted?.source || orderby === 'image' ? { direction, as: 'text' } : direction;
  return {
    types: [layout.type.name],
    as: user,
    status: parameters.get('status') || (view.status ?? 'any'),
    search: parameters.get('s')?.trim() || undefined,
    where: tests.length > 0 ? { and: tests } : undefined,
    orderBy: sortKey ? { [sortKey]: sort, ...(sortKey === 'order' && { title: direction }) } : view.orderBy,
  } as Query;
}

/** The link to one of a list's own screens, which takes the list's state along. */
export function toolLink(
  { admin, query }: Visit,
  type: string,
  tool: string,
  more: Record<string, string> = {},
): string {
  return adminLink(admin, `/list/${type}/${tool}`, { ...Object.fromEntries(query), ...more });
}

/** The link to a type's list in the state that a request carries, with some parameters changed. */
export function listLink(
  { admin, query }: Visit,
  name: string,
  changes: Record<string, string | null> = {},
): string {
  return adminLink(admin, listPath({ name }), { ...Object.fromEntries(query), ...changes });
}

/** Where a step on one row leads back to. */
export const backLink = ({ admin, query }: Visit, name: string): string =>
  ownLink(admin, query.get('back')) ?? adminLink(admin, listPath({ name }));
