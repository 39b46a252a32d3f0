import type { Field, Fields, FieldValues, Values } from '../fields/field.js';
import type { Media } from '../fields/media.js';
import type { LocalTime } from '../kernel/time.js';
import type { TypeRef } from '../schema/extension.js';
import type { User } from '../users/users.js';
import type { AnyStatus, IsLoose } from './model.js';
import type { Term } from './terms.js';

type Resolve<To> = To extends TypeRef
  ? Post<To>
  : To extends Media
    ? Media
    : To extends { user: true }
      ? User
      : To extends { term: true }
        ? Term
        : Post;

/** What the ids in a relation, image, file, gallery or user field stand for. */
export type Related<F extends Field> =
  NonNullable<F['types']> extends { value: infer Value; keys: { '': { to: infer To } } }
    ? [Value] extends [readonly unknown[]]
      ? Resolve<To>[]
      : Resolve<To> | null
    : unknown;

type ReferenceName<F extends Fields> = {
  [Name in keyof F & string]: NonNullable<F[Name]['types']> extends { keys: { '': { to: unknown } } }
    ? Name
    : never;
}[keyof F & string];

/** The published posts, the files, the terms and the users that the ids in a post's fields stand for. */
export interface References {
  post(id: number): Post | undefined;
  media(id: number): Media | undefined;
  user(id: number): User | undefined;
  term(id: number): Term | undefined;
}

/** A post of one type. */
export interface PostOf<T extends TypeRef> {
  readonly id: number;
  readonly type: T['name'];
  readonly status: AnyStatus;
  readonly slug: string;
  /** Plain text. */
  readonly title: string;
  /** As it is stored. `view.content(post)` renders it. */
  readonly content: string;
  /** The one that was written, if any. `view.excerpt(post)` always gives one. */
  readonly excerpt: string;
  /** Its address, from the host's root. */
  readonly link: string;
  readonly date: Date;
  /** What the site's clock showed at `date`. Addresses and archives go by this. */
  readonly localDate: LocalTime;
  readonly modified: Date;
  /** Goes up with each save. Give it to a save as `ifVersion` to notice someone else's. */
  readonly version: number;
  readonly author: User | null;
  readonly parentId: number | null;
  /** The featured image. */
  readonly image: Media | null;
  readonly order: number;
  readonly sticky: boolean;
  /** Empty unless the post is protected. */
  readonly password: string;
  /** The name of its page template, or nothing. */
  readonly template: string;
  readonly commentsOpen: boolean;
  /** Approved comments. */
  readonly commentCount: number;
  readonly fields: FieldValues<T['fields']>;
  /** The stored keys that no field declares. */
  readonly meta: Values;
  /** Its terms by taxonomy, in the order of their names. */
  readonly terms: { readonly [Tax in T['taxonomies'][number] as Tax['name']]: readonly Term<Tax>[] };
  /** What a field's ids stand for. The first call loads them for all the posts of this post's query. */
  related<Name extends IsLoose<T> extends true ? string : ReferenceName<T['fields']>>(
    field: Name,
  ): Promise<Related<T['fields'][Name & string]>>;
  /** Like `related`, for ids anywhere in these fields, such as in a repeater's rows. */
  references(...fields: (keyof T['fields'] & string)[]): Promise<References>;
  /** Its parent if that is published, loaded as `related` does. */
  parent(): Promise<Post | null>;
}

/** A post. Of several types it is a union, which `post.type` tells apart. */
export type Post<T extends TypeRef = TypeRef> = T extends unknown ? PostOf<T> : never;

export function undeclaredKeys(fields: Fields, stored: Values): Values {
  const keys = Object.keys(stored).filter((key) => !Object.hasOwn(fields, key));
  return keys.length > 0 ? Object.fromEntries(keys.map((key) => [key, stored[key]])) : {};
}
