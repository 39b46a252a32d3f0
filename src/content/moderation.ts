import { z } from 'zod';
import type { CommentRow } from '../db/tables.js';
import { issuesOf } from '../kernel/check.js';
import { NotFoundError, ValidationError } from '../kernel/errors.js';
import type { LocalTime } from '../kernel/time.js';
import { t } from '../kernel/translate.js';
import type { Store } from '../query/store.js';
import type { Actor } from '../users/roles.js';
import { recountComments } from './comments.js';
import { dateShape, textShape, type WriteOptions } from './input.js';
import { neededTo, requireCapabilities } from './permissions.js';
import { datesOf } from './post-row.js';
import { readStored } from './write.js';

export const COMMENT_STATUSES = ['pending', 'approved', 'spam', 'trash'] as const;

// WordPress's key and values, so that an imported comment is restored too.
const FORMER_STATUS = '_wp_trash_meta_status';

/** A change to a comment. */
export interface CommentPatch {
  readonly status?: (typeof COMMENT_STATUSES)[number];
  readonly authorName?: string;
  readonly authorEmail?: string;
  readonly authorUrl?: string;
  readonly date?: Date | LocalTime;
  readonly content?: string;
}

const shape = z
  .strictObject({
    status: z.enum(COMMENT_STATUSES),
    authorName: textShape,
    authorEmail: textShape,
    authorUrl: textShape,
    date: dateShape,
    content: textShape.min(1, t.later('A comment needs some text')),
  })
  .partial();

export async function requireComment({ db }: Store, id: number): Promise<CommentRow> {
  const row = await db.kysely.selectFrom('comments').selectAll().where('id', '=', id).executeTakeFirst();
  if (!row) throw new NotFoundError(t('There is no comment {id}.', { id }));
  return row;
}

/** Moderators look after all comments, and others after those on the posts that they may edit. */
export async function neededToModerate(
  { db, schema }: Store,
  comment: Pick<CommentRow, 'post_id'>,
  actor: Actor,
): Promise<string[]> {
  const [post] = actor.can('moderate_comments') ? [] : await readStored(db, [comment.post_id]);
  const type = post && schema.types.get(post.row.type);
  return type ? neededTo('edit', type, post.row, actor) : ['moderate_comments'];
}

/** The status that a comment had before it went to the trash or the spam. */
export function statusToRestore({ fields }: CommentRow): 'approved' | 'pending' {
  return String(JSON.parse(fields)[FORMER_STATUS]) === '1' ? 'approved' : 'pending';
}

export function updateComment(
  store: Store,
  id: number,
  patch: CommentPatch,
  { as }: WriteOptions = {},
): Promise<void> {
  return store.write(async () => {
    const issues = issuesOf(shape, patch);
    if (issues.length > 0) throw new ValidationError('The comment', issues);
    const row = await requireComment(store, id);
    requireCapabilities(as, 'change a comment', as ? await neededToModerate(store, row, as) : []);
    const { status = row.status, authorName: author_name = row.author_name, content = row.content } = patch;
    const { authorEmail: author_email = row.author_email, authorUrl: author_url = row.author_url } = patch;
    const dates = patch.date ? datesOf(patch.date, store.settings.timeZone) : {};
    const isAway = (one: string): boolean => one === 'spam' || one === 'trash';
    const former = isAway(status) ? String(Number(row.status === 'approved')) : undefined;
    const fields =
      isAway(status) === isAway(row.status)
        ? row.fields
        : JSON.stringify({ ...JSON.parse(row.fields), [FORMER_STATUS]: former });
    await store.db.kysely
      .updateTable('comments')
      .set({ status, author_name, author_email, author_url, ...dates, content, fields })
      .where('id', '=', id)
      .execute();
    await recountComments(store, [row.post_id]);
  });
}

/** Deletes a comment for good. Its replies move up. */
export function deleteComment(store: Store, id: number, { as }: WriteOptions = {}): Promise<void> {
  return store.write(async () => {
    const { post_id, parent_id } = await requireComment(store, id);
    requireCapabilities(as, 'delete a comment', as ? await neededToModerate(store, { post_id }, as) : []);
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
