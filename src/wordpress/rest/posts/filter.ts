import { defineFilter } from '../../../kernel/hooks.js';
import type { Post } from '../../../query/post.js';
import type { User } from '../../../users/users.js';
import type { Json, RestContext } from '../call.js';

/** For whom, and for what, a post's JSON is made. */
export interface RestPostView {
  readonly context: RestContext;
  readonly user: User | undefined;
  /** Whether the caller may edit this post, and so may see its private fields. */
  readonly mayEdit: boolean;
  /** Whether `_fields` leaves this key in the answer. */
  wants(key: string): boolean;
}

export const restPostFilter = defineFilter<Json, [post: Post, view: RestPostView]>('rest.post');
