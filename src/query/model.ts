import type { KeyTypes } from '../fields/field.js';
import type { Ref } from '../fields/kinds/reference.js';
import type { TypeRef } from '../schema/extension.js';
import { type Named, nameOf } from '../schema/names.js';
import type { Direction, KeysOf } from '../schema/post-type.js';
import type { Actor } from '../users/roles.js';

export const STATUSES = ['draft', 'pending', 'future', 'publish', 'private', 'trash'] as const;

/** WordPress's statuses. `future` is scheduled. */
export type Status = (typeof STATUSES)[number];

/** A status, or one that came with an import, such as `wc-completed`. */
export type AnyStatus = Status | (string & Record<never, never>);

/** Tests of one value. All that are given must pass. */
export interface ValueTest<Operand> {
  readonly eq?: Operand;
  readonly ne?: Operand;
  readonly in?: readonly Operand[];
  readonly notIn?: readonly Operand[];
  readonly lt?: Operand;
  readonly lte?: Operand;
  readonly gt?: Operand;
  readonly gte?: Operand;
  /** Both ends are included. */
  readonly between?: readonly [Operand, Operand];
  readonly contains?: Operand extends string ? string : never;
  readonly startsWith?: Operand extends string ? string : never;
  readonly not?: ValueTest<Operand>;
}

/**
 * Tests of a key. Where it has many values, one has to pass; `ne`, `notIn` and `not`
 * pass when none matches, and so also for a post without a value.
 */
export interface Operators<Operand> extends ValueTest<Operand> {
  readonly exists?: boolean;
  /** It holds each of these values. */
  readonly all?: readonly Operand[];
  /** It has a value that passes this test, or all of these. */
  readonly some?: ValueTest<Operand> | readonly ValueTest<Operand>[];
}

/** A value to equal, a list to be in, `null` for no value, or operators. */
export type Test<Operand, More = unknown> = Operand | readonly Operand[] | null | (Operators<Operand> & More);

/** How the stored text of an undeclared key is read. Unless given, it follows what it is compared with. */
export type Cast = 'text' | 'number' | 'date' | 'dateTime';

/** A term's slug, its id, the term itself, or its name. */
export type TermRef = string | Ref | { readonly name: string };

/** Tests of the terms that a post has in a taxonomy. */
export interface TermOperators {
  readonly in?: readonly TermRef[];
  readonly notIn?: readonly TermRef[];
  readonly all?: readonly TermRef[];
  readonly exists?: boolean;
  /** Whether a term stands for its descendants too. The default is `true`. */
  readonly descendants?: boolean;
}

type EachType<T extends TypeRef> = T extends unknown ? KeysOf<T['fields']> : never;
type Merge<Union> = {
  [Key in Union extends unknown ? keyof Union : never]: Union extends { [K in Key]: infer V } ? V : never;
};

/** The keys that queries on a type, or on any of several, can name. */
export type QueryKeys<T extends TypeRef> = Merge<EachType<T>>;

/** The names of a type's taxonomies. */
export type TaxonomyName<T extends TypeRef> = T['taxonomies'][number]['name'];

/** Whether the compiler knows nothing of a type's fields, as when it is given by name. */
export type IsLoose<T extends TypeRef> = string extends keyof T['fields'] ? true : false;

type Operand<Key> = Key extends KeyTypes<unknown, infer O> ? O : never;
type Through<Key> = Key extends { readonly to: infer To extends Named }
  ? { /** The related post passes this. */ readonly where?: To extends TypeRef ? Where<To> : AnyWhere }
  : unknown;

/** Posts that a relation of other posts points at. Make it with `referencedBy`. */
export interface ReferencedBy {
  readonly type: string;
  readonly field: string;
  readonly where?: AnyWhere | undefined;
}

interface Logic<Self> {
  readonly and?: readonly Self[];
  readonly or?: readonly Self[];
  readonly not?: Self;
  readonly referencedBy?: ReferencedBy;
}

/** A condition that is only checked when it runs. */
export interface AnyWhere {
  readonly [key: string]: unknown;
}

type TypedWhere<T extends TypeRef> = {
  readonly [Key in keyof QueryKeys<T>]?: Test<Operand<QueryKeys<T>[Key]>, Through<QueryKeys<T>[Key]>>;
} & {
  readonly [Name in TaxonomyName<T> as Exclude<Name, keyof QueryKeys<T>> | `terms.${Name}`]?:
    | TermRef
    | readonly TermRef[]
    | TermOperators
    | null;
} & {
  readonly [key: `meta.${string}`]: Test<string | number, { readonly as?: Cast }> | undefined;
};

/** Which posts a query finds. All of its keys must pass; one that is `undefined` is skipped. */
export type Where<T extends TypeRef = TypeRef> =
  IsLoose<T> extends true ? AnyWhere : TypedWhere<T> & Logic<Where<T>>;

/** A direction, a list of values in the order wanted, or a direction with a cast: for an undeclared key, or `text` for the name behind an id. */
export type Sort =
  Direction | readonly (string | number)[] | { readonly direction: Direction; readonly as: Cast };

type SortKey<T extends TypeRef> =
  IsLoose<T> extends true
    ? string
    : (keyof QueryKeys<T> & string) | TaxonomyName<T> | `terms.${TaxonomyName<T>}` | `meta.${string}`;

/** Keys to sort by, the most important first. */
export type OrderBy<T extends TypeRef = TypeRef> =
  { readonly [Key in SortKey<T>]?: Sort } | 'random' | 'relevance';

/** Which posts are meant. */
export interface Selection<T extends TypeRef = TypeRef> {
  readonly where?: Where<T> | undefined;
  /** Words that must all occur. Each may be the start of a word; `"a phrase"` is exact, and `-word` excludes. */
  readonly search?: string | undefined;
  /** The default is `publish`. `any` is all but the trash. */
  readonly status?: AnyStatus | 'any' | readonly AnyStatus[] | undefined;
  /** Finds only what this user, or `visitor`, may see, and refuses keys that they may not. */
  readonly as?: Actor | undefined;
}

/** What `site.query` takes. */
export interface QueryOptions<T extends TypeRef = TypeRef> extends Selection<T> {
  /** The default is `relevance` in a search, and otherwise the type's own order. */
  readonly orderBy?: OrderBy<T> | undefined;
  /** Makes a random order repeatable, so that it can be paged. */
  readonly seed?: number | undefined;
  /** Posts on a page. The default is the site's setting. */
  readonly limit?: number | 'all' | undefined;
  /** From 1. */
  readonly page?: number | undefined;
  /** Posts to skip before the first page. */
  readonly offset?: number | undefined;
  /** Puts the sticky posts that match, or that pass the given `where`, at the top of the first page. */
  readonly stickyFirst?: boolean | { readonly where: Where<T> } | undefined;
}

/** A whole query as plain data, which is what the `query` filter sees. */
export interface Query extends QueryOptions {
  readonly types: readonly string[];
}

/** The query with a further condition, checked against the given type. */
export function andWhere<T extends TypeRef>(query: Query, _type: T, where: NoInfer<Where<T>>): Query {
  return { ...query, where: { and: [query.where ?? {}, where] } };
}

/** A condition for the other end of a relation: posts that `field` points at, on a published post that passes `where`. */
export function referencedBy<T extends TypeRef = TypeRef>(
  type: T | string,
  field: NoInfer<IsLoose<T> extends true ? string : RelationKey<T>>,
  where?: NoInfer<Where<T>>,
): { readonly referencedBy: ReferencedBy } {
  return { referencedBy: { type: nameOf(type), field, where } };
}

type RelationKey<T extends TypeRef> = {
  [Key in keyof QueryKeys<T> & string]: QueryKeys<T>[Key] extends { readonly to: unknown } ? Key : never;
}[keyof QueryKeys<T> & string];
