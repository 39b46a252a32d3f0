import { addComment, type NewComment } from '../../../content/comments.js';
import { updateComment } from '../../../content/moderation.js';
import { withoutUndefined } from '../../../kernel/check.js';
import { countTry } from '../../../users/throttle.js';
import { findUser, type User } from '../../../users/users.js';
import { v2Link } from '../bases.js';
import { type Call, endpoint } from '../call.js';
import { allow, blaming, RestError, tooManyTries } from '../errors.js';
import { mayRead, type PostHead, postHeads } from '../posts/access.js';
import { sentDate } from '../posts/input.js';
import { created } from '../shape.js';
import { nameFromHtml } from '../text.js';
import { commentsWhere, moderates } from './access.js';
import { type CommentParams, commentArgs, contentIn, statusIn } from './input.js';
import { openedPosts } from './list.js';
import { showComments } from './show.js';

type Author = Pick<NewComment, 'user' | 'authorName' | 'authorEmail'>;

async function requireOpenPost(call: Call, { post = 0, password }: CommentParams): Promise<PostHead> {
  const refuse = (code: string, message: string): never => {
    throw new RestError(403, code, message);
  };
  const [row] = await postHeads(call.site, [post]);
  if (!row) return refuse('rest_comment_invalid_post_id', 'Give the id of a post as "post".');
  if (row.status === 'draft' || row.status === 'trash')
    refuse(`rest_comment_${row.status}_post`, 'This post takes no comments.');
  allow(call.actor, await mayRead(call, row), 'rest_cannot_read_post', 'read the post that this is about');
  await openedPosts(call, [post], password, 'rest_cannot_read_post');
  if (!row.comments_open || !call.site.schema.type(row.type).supports.includes('comments'))
    refuse('rest_comment_closed', 'Comments on this post are closed.');
  return row;
}

/** The caller, unless the request names someone else, as a front end does that passes on its visitors' comments. */
async function authorOf({ site, user }: Call, params: CommentParams): Promise<Author> {
  const { author, author_email: email } = params;
  const name = nameFromHtml(params.author_name)?.trim();
  if (!author && (name || email)) {
    if (name && email) return { authorName: name, authorEmail: email };
    throw new RestError(
      400,
      'rest_comment_author_data_required',
      'Give both "author_name" and "author_email".',
    );
  }
  const account = author ? await findUser(site, { id: author }) : (user as User);
  if (!account) throw new RestError(400, 'rest_comment_author_invalid', 'There is no such user.');
  return { user: account.id, authorName: name || account.name, authorEmail: email || account.email };
}

async function refuseRepeat({ site }: Call, comment: NewComment, post: number): Promise<void> {
  const same = await site.db.kysely
    .selectFrom('comments')
    .select('parent_id')
    .where('post_id', '=', post)
    .where('status', '<>', 'trash')
    .where('author_name', '=', comment.authorName)
    .where('author_email', '=', comment.authorEmail ?? '')
    // Someone else who sent a copy of a comment could otherwise test guesses at its author's address.
    .where('author_ip', '=', comment.authorIp ?? '')
    .where('content', '=', comment.content)
    .execute();
  if (same.some(({ parent_id }) => parent_id === (comment.parent ?? null)))
    throw new RestError(409, 'comment_duplicate', 'This comment has been sent already.');
}

export const createComment = endpoint({
  methods: ['POST'],
  summary: 'Add a comment',
  returns: 'created',
  args: commentArgs,
  permit(call, { author, author_ip, status }) {
    const { actor, ip } = call;
    allow(actor, actor.id !== null, 'rest_comment_login_required', 'comment here without signing in');
    if (moderates(call)) return;
    allow(actor, !author || author === actor.id, 'rest_comment_invalid_author', 'comment as another user');
    allow(actor, !author_ip || author_ip === ip, 'rest_comment_invalid_author_ip', 'set "author_ip"');
    allow(actor, status === undefined, 'rest_comment_invalid_status', 'set the status of a comment');
  },
  async run(call, params) {
    const { site, actor } = call;
    const post = await requireOpenPost(call, params);
    if ((params.type || 'comment') !== 'comment')
      throw new RestError(400, 'rest_invalid_comment_type', 'Only the type "comment" can be added.');
    // The rules of the site's own comment form, and its count of tries.
    const isTrusted = moderates(call) || actor.id === post.author_id;
    const usual = isTrusted || !site.settings.moderateComments ? 'approved' : 'pending';
    const status = params.status === undefined ? usual : statusIn(params.status);
    const comment: NewComment = withoutUndefined({
      post: post.id,
      parent: params.parent || undefined,
      content: contentIn(params.content),
      ...(await authorOf(call, params)),
      authorUrl: params.author_url,
      authorIp: params.author_ip || call.ip,
      date: isTrusted ? sentDate(params, undefined) : undefined,
      status: status === 'trash' ? 'pending' : status,
    });
    const wait = isTrusted ? 0 : await countTry(site, [{ key: `comment ${actor.id}`, tries: 5, minutes: 5 }]);
    if (wait > 0) throw tooManyTries(wait);
    const id = await site.write(async () => {
      await refuseRepeat(call, comment, post.id);
      const added = await addComment(site, comment).catch(blaming({}));
      if (status === 'trash') await updateComment(site, added.id, { status }, { as: actor });
      return added.id;
    });
    const view = { ...call, context: moderates(call) ? 'edit' : 'view' } as const;
    return created(await showComments(view, await commentsWhere(site, [id])), v2Link(site, `comments/${id}`));
  },
});
