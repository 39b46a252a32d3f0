import { z } from 'zod';
import type { Database } from '../db/database.js';
import { takeIds } from '../db/sequences.js';
import { sql } from '../db/sql.js';
import type { CommentRow } from '../db/tables.js';
import type { Ref } from '../fields/kinds/reference.js';
import { issuesOf } from '../kernel/check.js';
import { ValidationError } from '../kernel/errors.js';
import { defineFilter } from '../kernel/hooks.js';
import { fromUtc, type LocalTime } from '../kernel/time.js';
import { t } from '../kernel/translate.js';
import type { Store } from '../query/store.js';
import { missingReferences } from './field-patch.js';
import { dateShape, idOf, refShape, textShape } from './input.js';
import { datesOf } from './post-row.js';
import { toTree } from './tree.js';
import { amendPosts } from './write.js';

/** A comment, with its replies. */
export interface Comment {
  readonly id: number;
  readonly postId: number;
  /** `comment`, `pingback`, `trackback`, or a plugin's own kind. */
  readonly kind: string;
  readonly status: string;
  readonly authorName: string;
  readonly authorUrl: string;
  readonly userId: number | null;
  readonly date: Date;
  readonly localDate: LocalTime;
  /** As it was written, and so not safe to output. `view.commentText` is. */
  readonly content: string;
  readonly replies: readonly Comment[];
}

/** What a new comment is made from. */
export interface NewComment {
  readonly post: Ref;
  /** The comment that it answers. */
  readonly parent?: Ref;
  readonly user?: Ref;
  readonly authorName: string;
  readonly authorEmail?: string;
  readonly authorUrl?: string;
  readonly authorIp?: string;
  readonly content: string;
  readonly date?: Date | LocalTime;
  /** The default is `pending`. */
  readonly status?: 'approved' | 'pending' | 'spam';
}

const shape = z.strictObject({
  post: refShape,
  parent: refShape.optional(),
  user: refShape.optional(),
  authorName: textShape.min(1),
  authorEmail: textShape.optional(),
  authorUrl: textShape.optional(),
  authorIp: textShape.optional(),
  content: textShape.min(1),
  date: dateShape.optional(),
  status: z.enum(['approved', 'pending', 'spam']).optional(),
});

export function toComment(row: CommentRow, replies: readonly Comment[] = []): Comment {
  return {
    id: row.id,
    postId: row.post_id,
    kind: row.kind,
    status: row.status,
    authorName: row.author_name,
    authorUrl: row.author_url,
    userId: row.user_id,
    date: fromUtc(row.date_utc),
    localDate: row.date,
    content: row.content,
    replies,
  };
}

/** A post's approved comments, oldest first, with replies under what they answer. */
export async function commentThread(db: Database, postId: number): Promise<Comment[]> {
  const rows = await db.all(sql<CommentRow>`
    select * from comments where post_id = ${postId} and status = 'approved' order by date_utc, id`);
  return toTree(rows, toComment);
}

/** The latest approved comments on the posts that anyone can read, or on one of them. */
export async function latestComments(
  { db, schema }: Store,
  limit: number,
  postId?: number,
): Promise<Comment[]> {
  const types = schema.typesWhere((type) => type.public && !type.followsParent).map(({ name }) => name);
  const rows = await db.all(sql<CommentRow>`
    select c.* from comments c cross join posts p
    where p.id = c.post_id and c.status = 'approved' ${postId ? sql`and c.post_id = ${postId}` : sql``}
      and p.status = 'publish' and p.password = '' and ${db.isIn('p.type', types)}
    order by c.date_utc desc, c.id desc limit ${limit}`);
  return rows.map((row) => toComment(row));
}

export const commentAdding = defineFilter<NewComment>('comment.adding');

export function addComment(store: Store, given: NewComment): Promise<Comment> {
  return store.write(async () => {
    const { db } = store;
    const comment = await store.hooks.apply(commentAdding, given);
    const issues = issuesOf(shape, comment);
    if (issues.length > 0) throw new ValidationError('The comment', issues);
    const [post_id, parent_id, user_id] = [
      idOf(comment.post) ?? 0,
      idOf(comment.parent ?? null),
      idOf(comment.user ?? null),
    ];
    issues.push(
      ...(await missingReferences(store, [
        { path: 'post', id: post_id, target: { kind: 'post' } },
        ...(user_id ? [{ path: 'user', id: user_id, target: { kind: 'user' } as const }] : []),
      ])),
    );
    const parent = await db.kysely
      .selectFrom('comments')
      .select('post_id')
      .where('id', '=', parent_id ?? 0)
      .execute();
    if (parent_id && parent[0]?.post_id !== post_id) {
      issues.push({
        path: 'parent',
        message: t('Post {post} has no comment {id}.', { post: post_id, id: parent_id }),
      });
    }
    if (issues.length > 0) throw new ValidationError('The comment', issues);

    const row: CommentRow = {
      id: await takeIds(db, 'comments'),
      post_id,
      parent_id,
      user_id,
      status: comment.status ?? 'pending',
      kind: 'comment',
      author_name: comment.authorName,
      author_email: comment.authorEmail ?? '',
      author_url: comment.authorUrl ?? '',
      author_ip: comment.authorIp ?? '',
      ...datesOf(comment.date ?? store.clock(), store.settings.timeZone),
      origin: null,
      fields: '{}',
      content: comment.content,
    };
    await db.insert('comments', [row]);
    await recountComments(store, [post_id]);
    return toComment(row);
  });
}

export async function recountComments(store: Store, postIds: readonly number[]): Promise<void> {
  if (postIds.length === 0) return;
  const rows = await store.db.all(sql<{ post_id: number; count: number }>`
    select post_id, count(*) as count from comments
    where ${store.db.isIn('post_id', postIds)} and status = 'approved' group by post_id`);
  const counts = new Map(rows.map(({ post_id, count }) => [post_id, count]));
  await amendPosts(store, postIds, ({ id }) => ({ comment_count: counts.get(id) ?? 0 }));
}
