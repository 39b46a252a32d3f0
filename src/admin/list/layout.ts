import { distinct } from '../../kernel/collections.js';
import { raw, renderHtml } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import type { ResolvedType } from '../../schema/schema.js';
import type { User } from '../../users/users.js';
import type { Admin } from '../visit.js';
import { type Column, columnsOf } from './columns.js';
import { type ListAction, type ListColumn, type ListScreen, listFilter } from './hook.js';

const USUAL_FIELDS = 4;

/** A type's list screen for one user, after the declaration and plugins have had their say. */
export interface Layout {
  readonly type: ResolvedType;
  /** All that can be shown, by key. */
  readonly all: ReadonlyMap<string, Column>;
  readonly columns: readonly Column[];
  readonly filters: readonly Column[];
  readonly totals: readonly Column[];
  readonly quickEdit: readonly Column[];
  readonly bulkEdit: readonly Column[];
  readonly views: ListScreen['views'];
  readonly actions: readonly ListAction[];
  readonly children: boolean;
  /** Whether a plugin renders a column, and may want a post's content for it. */
  readonly needsContent: boolean;
}

function usualScreen(type: ResolvedType, all: readonly Column[]): ListScreen {
  const keysWhere = (test: (column: Column) => unknown): string[] => all.filter(test).map(({ key }) => key);
  const isShort = ({ field, index }: Column): boolean =>
    !field?.options.hidden && index !== undefined && index.storage !== 'longText';
  const fields = keysWhere(isShort).slice(0, USUAL_FIELDS);
  const terms = keysWhere(({ taxonomy }) => taxonomy);
  const hasOtherParent = type.parents !== 'any' && type.parents.some((name) => name !== type.name);
  return {
    columns: [
      'image',
      'title',
      ...(hasOtherParent ? ['parent'] : []),
      ...(fields.length > 0 ? fields : ['author']),
      ...terms.slice(0, 2),
      'date',
    ],
    filters: [
      ...keysWhere(({ field, index }) => index && !field?.options.hidden),
      ...terms,
      'author',
      'parent',
      'image',
      'date',
    ],
    totals: [],
    views: {},
    quickEdit: [
      'title',
      'status',
      'slug',
      'date',
      'author',
      'parent',
      'order',
      ...keysWhere(isShort),
      ...terms,
      'commentsOpen',
      'sticky',
    ],
    bulkEdit: [
      'status',
      'author',
      ...keysWhere(({ field }) => field),
      ...terms,
      'parent',
      'image',
      'commentsOpen',
      'sticky',
    ],
    actions: [],
    children: true,
    ...type.list,
  };
}

/** A column that throws spoils only its own cell. */
function ownColumn({ log }: Admin, { key, label, render, sortBy }: ListColumn): Column {
  return {
    key,
    label: t.label(label),
    queryKey: sortBy,
    isPrivate: true,
    async cell(post) {
      try {
        return raw(await renderHtml(await render(post)));
      } catch (error) {
        log.error({ err: error, post: post.id }, `The column "${key}" failed`);
        return t('Failed: see the log');
      }
    },
  };
}

export async function layoutOf(admin: Admin, user: User, type: ResolvedType): Promise<Layout> {
  const all = columnsOf(admin, type);
  const screen = await admin.hooks.apply(listFilter, usualScreen(type, [...all.values()]), {
    type: type.name,
    user,
  });
  const added = screen.columns.filter((column) => typeof column !== 'string');
  const pick = (keys: readonly string[], test: (column: Column) => unknown): Column[] =>
    distinct(keys.map((key) => all.get(key))).filter(test);
  const uses = {
    filters: pick(screen.filters, ({ queryKey }) => queryKey),
    totals: pick(screen.totals, ({ index }) => index?.total),
    quickEdit: pick(screen.quickEdit, ({ input }) => input),
    bulkEdit: pick(screen.bulkEdit, ({ input }) => input),
  };
  for (const column of added) all.set(column.key, ownColumn(admin, column));
  return {
    type,
    all,
    ...uses,
    columns: pick(
      screen.columns.map((column) => (typeof column === 'string' ? column : column.key)),
      () => true,
    ),
    views: screen.views,
    children: screen.children,
    actions: screen.actions.filter(({ needs }) => !needs || user.can(needs)),
    needsContent: added.length > 0,
  };
}
