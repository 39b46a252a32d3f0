import { type Action, defineAction, defineFilter, type Filter } from '../kernel/hooks.js';
import type { Post } from '../query/post.js';
import type { Term } from '../query/terms.js';
import type { TypeRef } from '../schema/extension.js';
import { nameOf } from '../schema/names.js';
import type { Actor } from '../users/roles.js';
import type { User } from '../users/users.js';
import type { PostInput } from './input.js';

/** The circumstances of a save. */
export interface SaveContext<T extends TypeRef = TypeRef> {
  readonly type: T['name'];
  /** The post as it was, unless it is new. */
  readonly previous: Post<T> | null;
  readonly actor: Actor | undefined;
}

/** The hooks around changes to posts. They run inside the change's transaction, so throwing undoes it. */
export interface PostHooks<T extends TypeRef = TypeRef> {
  /** Changes a patch before it is validated. */
  readonly saving: Filter<PostInput<T>, [context: SaveContext<T>]>;
  readonly saved: Action<[post: Post<T>, context: SaveContext<T>]>;
  /** Follows `saved` when a post has become visible to visitors. */
  readonly published: Action<[post: Post<T>, context: SaveContext<T>]>;
  /** A post was deleted for good, not just moved to the trash. */
  readonly deleted: Action<[post: Post<T>]>;
}

function hooksNamed<T extends TypeRef>(suffix: string): PostHooks<T> {
  return {
    saving: defineFilter(`post.saving${suffix}`),
    saved: defineAction(`post.saved${suffix}`),
    published: defineAction(`post.published${suffix}`),
    deleted: defineAction(`post.deleted${suffix}`),
  };
}

export const allPostHooks = hooksNamed('');

/** The hooks of one type, whose handlers know its fields. They run after those for all posts. */
export function postHooks<T extends TypeRef = TypeRef>(type: T | string): PostHooks<T> {
  return hooksNamed(`:${nameOf(type)}`);
}

export const reconfigured = defineAction('reconfigured');
export const userSaved = defineAction<[user: User]>('user.saved');
export const termSaved = defineAction<[term: Term]>('term.saved');
export const termDeleted = defineAction<[term: Term]>('term.deleted');
