import { DeclarationError, type Field, type Html, type Post, type PostType, type Site } from 'quoin';
import { t } from '../words.js';
import { picture } from './picture.js';

/** A column with more than its key. */
export interface TableColumn {
  /** A field, a taxonomy, or one of `image`, `title` and `date`. */
  readonly key: string;
  /** A function is called for each page, so it can translate. */
  readonly label?: string | (() => string);
  /** The keys of a query by which it sorts, in place of its own. */
  readonly sortBy?: readonly string[] | undefined;
}

/** What `addTable` takes. Private fields and taxonomies are left out, wherever they are named. */
export interface TableOptions {
  /** Starts its parameters, as in `?staff-search=`, and names its download, `/staff.csv`. */
  readonly name: string;
  readonly columns: readonly (string | TableColumn)[];
  /** The taxonomies and fields that visitors filter by. */
  readonly filters?: readonly string[];
}

/** A column with all that the table needs to know of it. */
export interface Column {
  readonly key: string;
  /** What a query calls it. */
  readonly path: string;
  readonly label: string;
  /** Empty if it cannot be sorted. */
  readonly sortBy: readonly string[];
  readonly field?: Field;
  readonly taxonomy?: string;
  readonly isFigure?: boolean;
  readonly isLong?: boolean;
  cell(post: Post): Html | Promise<Html>;
}

/** Whether a field holds plain values that are indexed, and no ids or long texts. */
export const isPlain = ({ keys, options }: Field): boolean =>
  options.queryable !== false && keys.some((key) => !key.suffix && !key.target && key.storage !== 'longText');

function columnOf(site: Site, type: PostType, key: string): Column | undefined {
  const own = { key, path: key, sortBy: [key] };
  if (key === 'image')
    return { ...own, label: t('Image'), sortBy: [], cell: (post) => picture(post, '4rem') };
  if (key === 'title') return { ...own, label: type.labels.singular, cell: (post) => post.title };
  if (key === 'date') return { ...own, label: t('Date'), cell: (post) => site.date(post.localDate) };

  const field = Object.hasOwn(type.fields, key) ? type.fields[key] : undefined;
  if (field) {
    if (!field.options.public) return undefined;
    const path = `fields.${key}`;
    return {
      key,
      path,
      field,
      label: site.fieldLabel(type, key),
      sortBy: isPlain(field) ? [path] : [],
      isFigure: field.keys.some(({ suffix, total }) => !suffix && total),
      isLong: field.keys.some(({ storage }) => storage === 'longText'),
      cell: (post) => site.field(post, key),
    };
  }

  const taxonomy = type.taxonomies.find(({ name }) => name === key);
  if (!taxonomy) throw new DeclarationError(`The type "${type.name}" has no field or taxonomy "${key}".`);
  if (!taxonomy.public) return undefined;
  return {
    key,
    path: `terms.${key}`,
    taxonomy: key,
    label: taxonomy.labels.singular,
    sortBy: [`terms.${key}`],
    cell: ({ terms }) => terms[key]?.map(({ name }) => name).join(', '),
  };
}

/** Those of these columns that a visitor may see. */
export function publicColumns(site: Site, type: PostType, wanted: TableOptions['columns']): Column[] {
  return wanted.flatMap((one) => {
    const { key, label, sortBy }: TableColumn = typeof one === 'string' ? { key: one } : one;
    const column = columnOf(site, type, key);
    if (!column) return [];
    const given = typeof label === 'function' ? label() : label;
    return { ...column, label: given ?? column.label, sortBy: sortBy ?? column.sortBy };
  });
}
