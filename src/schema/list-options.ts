import { z } from 'zod';

/** The columns that a post of any type can have on its list screen. */
export const CORE_COLUMNS = [
  'image',
  'title',
  'status',
  'author',
  'parent',
  'slug',
  'order',
  'excerpt',
  'commentCount',
  'commentsOpen',
  'sticky',
  'date',
  'modified',
  'id',
] as const;

/** A tab above a list. */
export interface ListView<Key extends string = string> {
  /** As in a query. */
  readonly where?: { readonly [Name in Key | 'and' | 'or' | 'not' | 'referencedBy']?: unknown };
  /** The default is all but the trash. */
  readonly status?: string | readonly string[];
  readonly orderBy?: { readonly [Name in Key]?: 'asc' | 'desc' };
}

/** What a type's list screen shows. A column is a field, a taxonomy or a part of the post itself. */
export interface ListOptions<Column extends string = string, Key extends string = string> {
  /** Those that a user starts with. Each can choose others. */
  readonly columns?: readonly Column[];
  /** The default is all that can be filtered. */
  readonly filters?: readonly Column[];
  /** The numbers that are totalled under the list. */
  readonly totals?: readonly Column[];
  /** Tabs by their labels. */
  readonly views?: Readonly<Record<string, ListView<Key>>>;
  /** What quick edit offers. */
  readonly quickEdit?: readonly Column[];
  /** What bulk edit offers. */
  readonly bulkEdit?: readonly Column[];
  /** Whether posts of other types stand under their parent's row. The default is `true`. */
  readonly children?: boolean;
}

const names = z.array(z.string());
const view = z.strictObject({
  where: z.record(z.string(), z.unknown()),
  status: z.union([z.string(), names]),
  orderBy: z.record(z.string(), z.enum(['asc', 'desc'])),
});

export const listShape = z
  .strictObject({
    columns: names,
    filters: names,
    totals: names,
    views: z.record(z.string().min(1), view.partial()),
    quickEdit: names,
    bulkEdit: names,
    children: z.boolean(),
  })
  .partial();
