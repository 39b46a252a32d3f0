import { z } from 'zod';
import { aFunction } from '../../kernel/check.js';
import { type Awaitable, defineFilter } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import type { Post } from '../../query/post.js';
import type { TypeRef } from '../../schema/extension.js';
import { type BoxPlace, boxPlaceShape } from '../../schema/post-type.js';
import type { User } from '../../users/users.js';

/** What a meta box is given to render. */
export interface BoxView<T extends TypeRef = TypeRef> {
  /** The post as it is stored, unless it is new. */
  readonly post: Post<T> | null;
  readonly user: User;
  /** The `name` for one of the box's own inputs. */
  name(key: string): string;
  /** What an input shows: what was typed, if the screen is shown again, or else `stored`. */
  value(key: string, stored?: string): string;
  /** The same for several inputs of one name. */
  values(key: string, stored?: readonly string[]): readonly string[];
  /** What the box's save step said of this key. */
  error(key: string): string | undefined;
}

/** What a meta box is given to save. */
export interface BoxSave<T extends TypeRef = TypeRef> {
  /** The post, which has just been saved. */
  readonly post: Post<T>;
  readonly user: User;
  value(key: string): string;
  /** All that inputs of one name have sent. */
  values(key: string): readonly string[];
  /** Shows a message at this key, and undoes the whole save. */
  refuse(key: string, message: string): void;
}

/** A panel of the edit screen. */
export interface MetaBox<T extends TypeRef = TypeRef> extends BoxPlace {
  /** Letters, digits, `-` and `_`. */
  readonly id: string;
  readonly title: string;
  render(view: BoxView<T>): Awaitable<Html>;
  /** Runs after the post is saved, in the same transaction. The user may edit the post, and the form is the site's own. */
  save?(save: BoxSave<T>): unknown;
}

export const metaBoxShape = boxPlaceShape.extend({
  id: z.string().regex(/^[\w-]+$/, 'An id has letters, digits, "-" and "_"'),
  title: z.string(),
  render: aFunction,
  save: aFunction.optional(),
});

export const boxesFilter = defineFilter<
  readonly MetaBox[],
  [screen: { readonly type: string; readonly post: Post | null; readonly user: User }]
>('admin.boxes');
