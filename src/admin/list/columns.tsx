import type { Display, Field } from '../../fields/field.js';
import { labelOf } from '../../fields/field-set.js';
import type { PickerSource } from '../../fields/form/form.js';
import { toList } from '../../kernel/check.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import { forReader } from '../../kernel/language.js';
import { htmlToText, shorten } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import type { Post } from '../../query/post.js';
import { CORE_COLUMNS } from '../../schema/list-options.js';
import type { LookupKey } from '../../schema/lookup.js';
import type { Part } from '../../schema/post-type.js';
import type { ResolvedType } from '../../schema/schema.js';
import type { Taxonomy } from '../../schema/taxonomy.js';
import { parentLabel, STATUS_LABELS } from '../edit/subject.js';
import { count, when } from '../frame/parts.js';
import type { Admin } from '../visit.js';

/** Something that a list can show of a post, with all that the list needs to know of it. */
export interface Column {
  readonly key: string;
  readonly label: string;
  /** What a query calls it, if it can be sorted and filtered. */
  readonly queryKey?: string | undefined;
  /** Its name in the edit form, if it can be edited. */
  readonly input?: string | undefined;
  readonly field?: Field;
  readonly index?: LookupKey | undefined;
  readonly taxonomy?: Taxonomy;
  /** Whether only those who may edit a post see its value. */
  readonly isPrivate?: boolean;
  /** Set if it holds ids, which are looked up for a whole page at once. */
  readonly source?: PickerSource | undefined;
  ids?(post: Post): readonly number[];
  cell?(post: Post): Awaitable<Html>;
}

const brief = (text: string): string => (text.length > 90 ? `${shorten(text, 90)}…` : text);
const one = (id: number | null | undefined): number[] => (id ? [id] : []);

function coreColumns(admin: Admin, type: ResolvedType): Column[] {
  const has = (part: Part): boolean => type.supports.includes(part);
  const parents = type.parents === 'any' ? undefined : type.parents;
  const all: Record<(typeof CORE_COLUMNS)[number], false | Omit<Column, 'key'>> = {
    image: has('image') && { label: t('Image') },
    title: has('title')
      ? { label: t('Title') }
      : { label: type.labels.singular, queryKey: type.titleFrom ? 'title' : 'id', input: undefined },
    status: { label: t('Status'), cell: ({ status }) => STATUS_LABELS[status] ?? status },
    author: has('author') && {
      label: t('Author'),
      source: { kind: 'user' },
      ids: ({ author }) => one(author?.id),
    },
    parent: parents?.length !== 0 && {
      label: parentLabel(admin, type) ?? t('Parent'),
      source: { kind: 'post', ...(parents && { types: parents }) },
      ids: ({ parentId }) => one(parentId),
    },
    slug: type.public && { label: t('Slug'), cell: ({ slug }) => slug },
    order: has('order') && { label: t('Order'), cell: ({ order }) => order },
    excerpt: has('excerpt') && {
      label: t('Excerpt'),
      queryKey: undefined,
      isPrivate: true,
      cell: ({ excerpt }) => brief(htmlToText(excerpt)),
    },
    commentCount: has('comments') && {
      label: t('Comments'),
      input: undefined,
      cell: (post) => count(post.commentCount),
    },
    commentsOpen: has('comments') && {
      label: t('Allow comments'),
      queryKey: undefined,
      cell: ({ commentsOpen }) => (commentsOpen ? t('Yes') : t('No')),
    },
    sticky: type.name === 'post' && {
      label: t('Sticky'),
      cell: ({ sticky }) => (sticky ? t('Yes') : t('No')),
    },
    date: { label: t('Date'), cell: ({ localDate }) => when(admin, localDate) },
    modified: { label: t('Last changed'), input: undefined, cell: ({ modified }) => when(admin, modified) },
    id: { label: 'ID', input: undefined, cell: ({ id }) => id },
  };
  return CORE_COLUMNS.flatMap((key) => (all[key] ? { key, queryKey: key, input: key, ...all[key] } : []));
}

function fieldColumn(
  { settings }: Admin,
  type: ResolvedType,
  name: string,
  field: Field,
): Omit<Column, 'key'> {
  const index = type.lookup.keys.get(name);
  const nothing = (): undefined => undefined;
  const { language, dateFormat, timeFormat } = forReader(settings);
  const display: Display = {
    language,
    dateFormat,
    timeFormat,
    post: nothing,
    media: nothing,
    user: nothing,
    term: nothing,
    richText: async (html) => brief(htmlToText(html)),
  };
  const isLong = field.inner || field.keys.some(({ storage }) => storage === 'longText');
  return {
    label: labelOf(name, field),
    queryKey: index && `fields.${name}`,
    input: field.compute || field.options.hidden ? undefined : `fields.${name}`,
    field,
    index,
    isPrivate: !field.options.public,
    source: field.form.source,
    ids: ({ fields }) => toList((fields[name] as number | number[] | null) ?? []),
    cell: ({ fields }) => (isLong ? brief(field.toText(fields[name])) : field.show(fields[name], display)),
  };
}

/** Every column that a type can have, by key. As in a query, a name that is taken gets a prefix. */
export function columnsOf(admin: Admin, type: ResolvedType): Map<string, Column> {
  const columns = new Map(coreColumns(admin, type).map((column) => [column.key, column]));
  const add = (prefix: string, name: string, column: Omit<Column, 'key'>): void => {
    const key = columns.has(name) || CORE_COLUMNS.some((core) => core === name) ? `${prefix}.${name}` : name;
    columns.set(key, { key, ...column });
  };
  for (const [name, field] of Object.entries(type.fields))
    add('fields', name, fieldColumn(admin, type, name, field));
  for (const taxonomy of type.taxonomies) {
    const { name, labels, input } = taxonomy;
    const label = input === 'one' ? labels.singular : labels.plural;
    add('terms', name, { label, queryKey: `terms.${name}`, input: `terms.${name}`, taxonomy });
  }
  return columns;
}
