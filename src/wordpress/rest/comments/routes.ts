import { z } from 'zod';
import {
  type CommentPatch,
  deleteComment,
  neededToModerate,
  statusToRestore,
  updateComment,
} from '../../../content/moderation.js';
import type { CommentRow } from '../../../db/tables.js';
import { withoutUndefined } from '../../../kernel/check.js';
import { contextArgs, forceArgs } from '../args.js';
import { type Call, EDITING, endpoint, pathId, type Reply, type Route } from '../call.js';
import { allow, blaming, invalidParam, RestError } from '../errors.js';
import { sentDate } from '../posts/input.js';
import { resourceRoutes } from '../resource.js';
import { deleted, editing, one } from '../shape.js';
import { nameFromHtml } from '../text.js';
import { commentsWhere, moderates, readsComment } from './access.js';
import { createComment } from './create.js';
import { type CommentParams, commentArgs, contentIn, statusIn } from './input.js';
import { listComments, openedPosts } from './list.js';
import { commentShape, showComments } from './show.js';

async function requireComment(call: Call): Promise<CommentRow> {
  const [row] = await commentsWhere(call.site, [pathId(call)]);
  if (!row) throw new RestError(404, 'rest_comment_invalid_id', 'There is no such comment.');
  return row;
}

const moderating = (code: string, step: string) => async (call: Call) => {
  const { site, actor } = call;
  const row = await requireComment(call);
  const needed = await neededToModerate(site, row, actor);
  allow(
    actor,
    needed.every((capability) => actor.can(capability)),
    code,
    step,
  );
  return row;
};

async function change(call: Call, { id }: CommentRow, patch: CommentPatch): Promise<Reply> {
  await updateComment(call.site, id, patch, { as: call.actor }).catch(blaming({}));
  return one(await showComments(editing(call), await commentsWhere(call.site, [id])));
}

function patchOf(params: CommentParams, row: CommentRow): CommentPatch {
  const { status, content } = params;
  if ((params.type || row.kind) !== row.kind)
    throw new RestError(404, 'rest_comment_invalid_type', 'The type of a comment cannot be changed.');
  const fixed = {
    post: row.post_id,
    parent: row.parent_id ?? 0,
    author: row.user_id ?? 0,
    author_ip: row.author_ip,
  };
  for (const name of ['post', 'parent', 'author', 'author_ip'] as const)
    if ((params[name] ?? fixed[name]) !== fixed[name]) throw invalidParam(name, 'It cannot be changed.');
  const takesBack = status === 'unspam' || status === 'untrash';
  const restored = status === `un${row.status}` ? statusToRestore(row) : undefined;
  return withoutUndefined({
    status: takesBack || status === undefined ? restored : statusIn(status),
    content: content === undefined || content === row.content ? undefined : contentIn(content),
    authorName: nameFromHtml(params.author_name, row.author_name),
    authorEmail: params.author_email,
    authorUrl: params.author_url,
    date: sentDate(params, row),
  });
}

const read = endpoint({
  methods: ['GET'],
  summary: 'Read a comment',
  args: z.object({ ...contextArgs, password: commentArgs.shape.password }),
  async permit(call, { password }) {
    const { site, actor, context } = call;
    const row = await requireComment(call);
    allow(actor, context !== 'edit' || moderates(call), 'rest_forbidden_context', 'edit comments');
    const opened = await openedPosts(call, [row.post_id], password, 'rest_cannot_read');
    const found = await commentsWhere(site, [row.id], await readsComment(call, opened));
    allow(actor, found.length > 0, 'rest_cannot_read', 'read this comment');
    return row;
  },
  run: async (call, _params, row) => one(await showComments(call, [row])),
});

const update = endpoint({
  methods: EDITING,
  summary: 'Edit a comment',
  args: commentArgs,
  permit: moderating('rest_cannot_edit', 'edit this comment'),
  run: (call, params, row) => change(call, row, patchOf(params, row)),
});

const remove = endpoint({
  methods: ['DELETE'],
  summary: 'Trash or delete a comment',
  returns: 'deleted',
  args: z.object(forceArgs),
  permit: moderating('rest_cannot_delete', 'delete this comment'),
  run(call, { force }, row) {
    if (force) {
      const forGood = (): Promise<void> => deleteComment(call.site, row.id, { as: call.actor });
      return deleted(editing(call), (view) => showComments(view, [row]), forGood);
    }
    if (row.status === 'trash')
      throw new RestError(410, 'rest_already_trashed', 'It is in the trash already.');
    return change(call, row, { status: 'trash' });
  },
});

export const commentRoutes: readonly Route[] = resourceRoutes(
  'comments',
  { item: commentShape },
  { all: [listComments, createComment], one: [read, update, remove] },
);
