import { type Awaitable, defineFilter } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import type { Post } from '../../query/post.js';
import type { TypeRef } from '../../schema/extension.js';
import type { ListOptions } from '../../schema/list-options.js';
import type { User } from '../../users/users.js';

/** A column that code fills. */
export interface ListColumn<T extends TypeRef = TypeRef> {
  /** Letters, digits, `-` and `_`. It takes the place of a column with this key. */
  readonly key: string;
  readonly label: string;
  /** It is called only for posts that the user may edit. */
  render(post: Post<T>): Awaitable<Html>;
  /** The key of a query by which it sorts. */
  readonly sortBy?: string;
}

/** Something to do to a post, from its row or for many at once. */
export interface ListAction<T extends TypeRef = TypeRef> {
  /** Letters, digits, `-` and `_`. */
  readonly id: string;
  readonly label: string;
  /** A capability that is needed beside the right to edit the post. */
  readonly needs?: string;
  /** Where it is offered. The default is both. */
  readonly only?: 'row' | 'bulk';
  /** Runs for each post, in a transaction. What it throws is shown beside the post's name. */
  run(post: Post<T>, user: User): unknown;
}

/** All that a list screen is made from. */
export interface ListScreen<T extends TypeRef = TypeRef> extends Required<Omit<ListOptions, 'columns'>> {
  readonly columns: readonly (string | ListColumn<T>)[];
  readonly actions: readonly ListAction<T>[];
}

export const listFilter = defineFilter<ListScreen, [screen: { readonly type: string; readonly user: User }]>(
  'admin.list',
);
