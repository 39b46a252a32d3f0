import { InvalidValue, type Target } from '../fields/field.js';
import { parseInteger } from '../fields/kinds/number.js';
import { parseId } from '../fields/kinds/reference.js';
import { own } from '../kernel/check.js';
import { quote } from '../kernel/errors.js';
import { inEachLanguage } from '../kernel/language.js';
import { fold, suggest } from '../kernel/text.js';
import { parseLocalTime } from '../kernel/time.js';
import { t } from '../kernel/translate.js';
import { STATUSES, type Status } from '../query/model.js';
import type { Post } from '../query/post.js';
import type { Store } from '../query/store.js';
import type { PostType } from '../schema/post-type.js';
import type { Column } from './column.js';
import { findReference, writeReference } from './references.js';

const STATUS_WORDS: Readonly<Record<string, Status>> = {
  published: 'publish',
  scheduled: 'future',
  'pending review': 'pending',
  trashed: 'trash',
};

const LABELS = inEachLanguage(() => ({
  title: t('Title'),
  slug: t('Slug'),
  status: t('Status'),
  date: t('Date'),
  author: t('Author'),
  parent: t('Parent'),
  order: t('Order'),
  excerpt: t('Excerpt'),
  content: t('Content'),
}));

function readStatus(text: string): Status {
  const status = STATUSES.find((one) => one === fold(text)) ?? own(STATUS_WORDS, fold(text));
  if (!status)
    throw new InvalidValue(
      t('{value} is not a status. {suggestion}', { value: quote(text), suggestion: suggest(text, STATUSES) }),
    );
  return status;
}

function core(key: string, of: (post: Post) => string | number | null, more: Partial<Column> = {}): Column {
  return {
    key,
    label: own(LABELS, key) ?? key,
    aliases: [`post ${key}`],
    path: [key],
    isOpen: () => true,
    write: (post) => String(of(post) ?? ''),
    read: (text) => text,
    holds: (post, input) => of(post) === input,
    ...more,
  };
}

/** The columns that do not come from fields or taxonomies: those that lead, and the long ones that go last. */
export function coreColumns(store: Store, type: PostType): [leading: Column[], trailing: Column[]] {
  const { supports, parents } = type;
  const link = (target: Target): Partial<Column> => ({
    empty: null,
    resolve: (text, { as }) => findReference(store, target, String(text), as),
  });
  const body = { empty: '', isOpen: (post: Post) => post.password === '' };
  const leading = [
    core('id', (post) => post.id, {
      label: 'ID',
      isFigure: true,
      queryKey: 'id',
      read: (text, notation) => parseId(notation.numeral(text).replace(/\.0+$/, '')),
    }),
    supports.includes('title') && core('title', (post) => post.title, { empty: '', queryKey: 'title' }),
    type.titleFrom !== undefined && core('title', (post) => post.title, { isComputed: true }),
    core('slug', (post) => post.slug, { aliases: ['post name'], queryKey: 'slug' }),
    core('status', (post) => post.status, { read: readStatus }),
    core('date', (post) => post.localDate, {
      isFigure: true,
      write: (post) => post.localDate.replace('T', ' '),
      read(text, notation) {
        const local = parseLocalTime(notation.dateTime(text));
        if (!local)
          throw new InvalidValue(t('{value} is not a date like 2026-03-29 19:30.', { value: quote(text) }));
        return local;
      },
    }),
    supports.includes('author') &&
      core('author', (post) => post.author?.id ?? null, {
        ...link({ kind: 'user' }),
        empty: undefined,
        write: ({ author }) => (author ? writeReference(author.id, author.name) : ''),
      }),
    parents.length > 0 &&
      core('parent', (post) => post.parentId, {
        ...link({ kind: 'post', ...(parents !== 'any' && { types: parents }) }),
        write: async (post) =>
          post.parentId ? writeReference(post.parentId, (await post.parent())?.title) : '',
      }),
    (supports.includes('order') || parents.length > 0) &&
      core('order', (post) => post.order, {
        aliases: ['menu order'],
        isFigure: true,
        empty: 0,
        read: (text, notation) => parseInteger(notation.numeral(text)),
      }),
    supports.includes('image') &&
      core('image', (post) => post.image?.id ?? null, {
        ...link({ kind: 'media', types: ['attachment'] }),
        label: t('Featured image'),
        isOpen: body.isOpen,
        write: ({ image }) => (image ? writeReference(image.id, image.title) : ''),
      }),
  ];
  const trailing = [
    supports.includes('excerpt') && core('excerpt', (post) => post.excerpt, body),
    supports.includes('editor') && core('content', (post) => post.content, body),
  ];
  return [leading.filter((one) => one !== false), trailing.filter((one) => one !== false)];
}
