import { z } from 'zod';
import type { CommentRow } from '../db/tables.js';
import { issuesOf } from '../kernel/check.js';
import { NotFoundError, ValidationError } from '../kernel/errors.js';
import type { Store } from '../query/store.js';
import { recountComments } from './comments.js';
import { textShape, type WriteOptions } from './input.js';
import { requireCapabilities } from './permissions.js';

export const COMMENT_STATUSES = ['pending', 'approved', 'spam', 'trash'] as const;

/** A change to a comment. */
export interface CommentPatch {
  readonly status?: (typeof COMMENT_STATUSES)[number];
  readonly authorName?: string;
  readonly content?: string;
}

const shape = z
  .strictObject({
    status: z.enum(COMMENT_STATUSES),
    authorName: textShape,
    content: textShape.min(1, 'A comment needs some text'),
  })
  .partial();

export async function requireComment({ db }: Store, id: number): Promise<CommentRow> {
  const row = await db.kysely.selectFrom('comments').selectAll().where('id', '=', id).executeTakeFirst();
  if (!row) throw new NotFoundError(`There is no comment ${id}.`);
  return row;
}

export function updateComment(
  store: Store,
  id: number,
  patch: CommentPatch,
  { as }: WriteOptions = {},
): Promise<void> {
  return store.write(async () => {
    requireCapabilities(as, 'change a comment', ['moderate_comments']);
    const issues = issuesOf(shape, patch);
    if (issues.length > 0) throw new ValidationError('The comment', issues);
    const row = await requireComment(store, id);
    const { status = row.status, authorName: author_name = row.author_name, content = row.content } = patch;
    await store.db.kysely
      .updateTable('comments')
      .set({ status, author_name, content })
      .where('id', '=', id)
      .execute();
    await recountComments(store, [row.post_id]);
  });
}

/** Deletes a comment for good. Its replies move up. */
export function deleteComment(store: Store, id: number, { as }: WriteOptions = {}): Promise<void> {
  return store.write(async () => {
    requireCapabilities(as, 'delete a comment', ['moderate_comments']);
    const { post_id, parent_id } = await requireComment(store, id);
    const { kysely } = store.db;
    await kysely.deleteFrom('comments').where('id', '=', id).execute();
    await kysely
      .updateTable('comments')
      .set({ parent_id })
      .where('post_id', '=', post_id)
      .where('parent_id', '=', id)
      .execute();
    await recountComments(store, [post_id]);
  });
}
