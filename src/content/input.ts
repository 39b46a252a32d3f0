import { z } from 'zod';
import type { FieldInputs } from '../fields/field.js';
import type { Ref } from '../fields/kinds/reference.js';
import { lengthFault, MAX_ITEMS } from '../fields/size.js';
import { type LocalTime, parseLocalTime } from '../kernel/time.js';
import { t } from '../kernel/translate.js';
import { type IsLoose, STATUSES, type Status, type TaxonomyName, type TermRef } from '../query/model.js';
import type { TypeRef } from '../schema/extension.js';
import type { Actor } from '../users/roles.js';

/** The terms that a post is to have, or those to add and remove. `{ name }` creates a term that is missing. */
export type TermsInput =
  readonly TermRef[] | { readonly add?: readonly TermRef[]; readonly remove?: readonly TermRef[] };

/** A new post, or with `id` a patch: what it leaves out is not touched. */
export interface PostInput<T extends TypeRef = TypeRef> {
  readonly id?: number;
  /** Plain text. */
  readonly title?: string;
  /** HTML, with blocks and shortcodes. */
  readonly content?: string;
  readonly excerpt?: string;
  /** A new post is a draft. Publishing with a date in the future schedules it. */
  readonly status?: Status;
  /** Made from the title on publishing, and given a number if it is taken. */
  readonly slug?: string;
  /** A moment, or a time on the site's clock such as `2026-03-29T19:30`. With `null` it is the time of publishing. */
  readonly date?: Date | LocalTime | null;
  readonly author?: Ref | null;
  readonly parent?: Ref | null;
  /** The featured image. */
  readonly image?: Ref | null;
  readonly order?: number;
  readonly sticky?: boolean;
  readonly password?: string;
  readonly template?: string;
  readonly commentsOpen?: boolean;
  readonly fields?: FieldInputs<T['fields']>;
  /** Keys that no field declares. `null` removes one. */
  readonly meta?: Readonly<Record<string, unknown>>;
  readonly terms?: IsLoose<T> extends true
    ? Readonly<Record<string, TermsInput>>
    : [TaxonomyName<T>] extends [never]
      ? never
      : { readonly [Name in TaxonomyName<T>]?: TermsInput };
}

/** On whose behalf a change is made. */
export interface WriteOptions {
  /** Checks this user's capabilities. Without it, the code that calls is trusted. */
  readonly as?: Actor | undefined;
}

/** How a post is saved. */
export interface SaveOptions extends WriteOptions {
  /** Throws a `ConflictError` unless the post's `version` is still this one. */
  readonly ifVersion?: number | undefined;
}

const textUpTo = (most?: number): z.ZodString =>
  z
    .string()
    .refine((text) => !text.includes('\0'), t.later('Text cannot hold a null character'))
    .refine((text) => !lengthFault(text, most), { error: ({ input }) => lengthFault(input as string, most) });
export const textShape = textUpTo();
/** A title, name or the like. */
export const lineShape = textUpTo(10_000);
export const refShape = z.union([z.int().positive(), z.object({ id: z.int().positive() })], 'Expected an id');
export const dateShape = z.union(
  [z.date().min(new Date('0001-01-02')).max(new Date('9999-12-30')), z.string().refine(parseLocalTime)],
  'Expected a Date, or a time on the site’s clock such as 2026-03-29T19:30',
);
export const idOf = (ref: Ref | null): number | null => (typeof ref === 'object' ? (ref?.id ?? null) : ref);

const termRefs = z.array(z.union([z.string(), refShape, z.object({ name: lineShape })])).max(MAX_ITEMS);

export const postInputShape = z
  .strictObject({
    id: z.int().positive(),
    title: lineShape,
    content: textShape,
    excerpt: textShape,
    status: z.enum(STATUSES),
    slug: lineShape,
    date: dateShape.nullable(),
    author: refShape.nullable(),
    parent: refShape.nullable(),
    image: refShape.nullable(),
    order: z.int(),
    sticky: z.boolean(),
    password: lineShape,
    template: lineShape,
    commentsOpen: z.boolean(),
    fields: z.record(z.string(), z.unknown()),
    meta: z.record(textShape.min(1).max(255), z.json().optional()),
    terms: z.record(
      z.string(),
      z
        .union(
          [termRefs, z.strictObject({ add: termRefs, remove: termRefs }).partial()],
          'Expected a list of terms',
        )
        .optional(),
    ),
  })
  .partial();
