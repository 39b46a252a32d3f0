// Turns a table's parameters into a query. Each query is a visitor's, whoever asks.
import { InvalidValue, type PostType, type Selection, type Site, visitor, type Where } from 'quoin';
import { type Column, isPlain, publicColumns, type TableOptions } from './columns.js';

export const MAX_SEARCH_LENGTH = 200;
const MAX_WORDS = 10;

/** What every query of a table starts from. */
export const OPEN = { where: { hasPassword: false }, as: visitor } as const;

/** A filter, with the value that is asked for. A term's is its slug. */
export interface Filter extends Column {
  readonly value: string;
  readonly where: Where;
}

/** What a table is asked to show. */
export interface Asked {
  readonly type: PostType;
  readonly columns: readonly Column[];
  readonly filters: readonly Filter[];
  readonly search: string;
  readonly sort: Column | undefined;
  readonly order: 'asc' | 'desc';
  readonly query: Selection & { readonly orderBy: Readonly<Record<string, 'asc' | 'desc'>> };
}

const NONE: Where = { id: [] };

async function filterOf(site: Site, column: Column, value: string): Promise<Filter> {
  const { field, taxonomy, path } = column;
  if (!value) return { ...column, value, where: {} };
  if (taxonomy) {
    const term = (await site.terms.get(taxonomy, value)) ?? (await site.terms.get(taxonomy, { name: value }));
    return { ...column, value: term?.slug ?? value, where: term ? { [path]: term.id } : NONE };
  }
  try {
    field?.keys.find(({ suffix }) => !suffix)?.encode(value);
    return { ...column, value, where: { [path]: value } };
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    return { ...column, value, where: NONE };
  }
}

const bare = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** The site's search knows no terms, so a word that starts a word of a term's name also finds that term's posts. */
async function searchOf(
  site: Site,
  type: PostType,
  columns: readonly Column[],
  text: string,
): Promise<Selection> {
  const words = text.split(/\s+/, MAX_WORDS).filter(Boolean);
  const taxonomies =
    words.length === 0 || /["“”]/.test(text) ? [] : columns.flatMap((one) => one.taxonomy ?? []);
  const terms = (await Promise.all([...new Set(taxonomies)].map((name) => site.terms.list(name)))).flat();
  const [others, and]: [string[], Where[]] = [[], []];
  for (const word of words) {
    const named = terms.filter(({ name }) => ` ${bare(name)}`.includes(` ${bare(word)}`));
    if (named.length === 0) {
      others.push(word);
      continue;
    }
    const { ids } = await site.ids(type, { search: word, limit: 'all', as: visitor });
    const having = taxonomies.map((name) => ({
      [`terms.${name}`]: named.filter(({ taxonomy }) => taxonomy === name).map(({ id }) => id),
    }));
    and.push({ or: [{ id: ids }, ...having] });
  }
  return { search: others.join(' ') || undefined, where: { and } };
}

/** By the column that is asked for, and then as the type declares, apart from its private fields. */
function orderOf(
  type: PostType,
  columns: readonly Column[],
  key: unknown,
  direction: unknown,
): Pick<Asked, 'sort' | 'order'> & Pick<Asked['query'], 'orderBy'> {
  const nameOf = (path = ''): string => path.replace(/^(fields|post)\./, '').replace(/\..*/, '');
  const open = Object.entries(type.orderBy).filter(([path]) => {
    const field = type.fields[nameOf(path)];
    return !field || field.options.public;
  });
  const [first = ['date', 'desc'] as const, ...others] = open;
  const sortable = columns.filter(({ sortBy }) => sortBy.length > 0);
  const asked = sortable.find((column) => column.key === key);
  const sort = asked ?? sortable.find(({ sortBy }) => nameOf(sortBy[0]) === nameOf(first[0]));
  const order = (asked ? direction : first[1]) === 'desc' ? 'desc' : 'asc';
  const leading = asked?.sortBy ?? [];
  const rest = [first, ...others].filter(([path]) => !leading.includes(path));
  return { sort, order, orderBy: Object.fromEntries([...leading.map((path) => [path, order]), ...rest]) };
}

/** `get` gives a parameter by its short name, such as `search`. `shown` chooses among the columns. */
export async function readAsked(
  site: Site,
  name: string,
  options: TableOptions,
  get: (parameter: string) => string | null | undefined,
  shown: readonly string[] = [],
): Promise<Asked> {
  const type = site.types.get(name) as PostType;
  const text = (parameter: string): string =>
    (get(parameter) ?? '')
      .replace(/\p{Cc}/gu, ' ')
      .trim()
      .slice(0, MAX_SEARCH_LENGTH);
  const all = publicColumns(site, type, options.columns);
  const chosen = [...new Set(shown)].flatMap((key) => all.find((one) => one.key === key) ?? []);
  const columns = chosen.length > 0 ? chosen : all;

  const filters = await Promise.all(
    publicColumns(site, type, options.filters ?? [])
      .filter(({ field, taxonomy }) => taxonomy || (field && isPlain(field)))
      .map((column) => all.find(({ key }) => key === column.key) ?? column)
      .map((column) => filterOf(site, column, text(column.key))),
  );
  const search = text('search');
  const found = await searchOf(site, type, [...columns, ...filters], search);

  const { sort, order, orderBy } = orderOf(type, columns, get('sort'), get('order'));
  const where = { and: [OPEN.where, found.where ?? {}, ...filters.map((one) => one.where)] };
  return {
    type,
    columns,
    filters,
    search,
    sort,
    order,
    query: { ...OPEN, where, search: found.search, orderBy },
  };
}
