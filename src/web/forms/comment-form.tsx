import { addComment } from '../../content/comments.js';
import { isEmail } from '../../fields/kinds/email.js';
import { ValidationError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { readerLanguage } from '../../kernel/language.js';
import { formatNumber } from '../../kernel/numbers.js';
import { t } from '../../kernel/translate.js';
import type { Post } from '../../query/post.js';
import type { Store } from '../../query/store.js';
import { networkOf } from '../../users/network.js';
import { countTry, waitMessage } from '../../users/throttle.js';
import type { User } from '../../users/users.js';
import { TRAP } from './render-form.js';

const MAX_LENGTH = { comment: 10_000, author: 100, email: 250 };

/** A comment that was refused, with all that was typed. */
export interface RefusedComment {
  readonly sent: URLSearchParams;
  readonly errors: Readonly<Record<string, string>>;
}

export const takesComments = ({ schema }: Store, post: Post): boolean =>
  post.commentsOpen && post.status === 'publish' && schema.type(post.type).supports.includes('comments');

/** Stores a comment that a visitor sent. Returns where to go next, after the post's link, or why not. */
export async function receiveComment(
  store: Store,
  post: Post,
  sent: URLSearchParams,
  { user, ip }: { user: User | undefined; ip: string },
): Promise<string | RefusedComment> {
  const text = (name: string): string =>
    sent.get(name)?.replace(/\r\n?/g, '\n').replaceAll('\0', '').trim() ?? '';
  const errors: Record<string, string> = {};
  if (text('comment') === '') errors.comment = t('Write something first.');
  if (!user && text('author') === '') errors.author = t('Give a name.');
  if (!user && !isEmail(text('email'))) errors.email = t('Give an email address. It is not shown.');
  for (const [name, most] of Object.entries(MAX_LENGTH)) {
    if (text(name).length > most)
      errors[name] = t('It may have at most {most} characters.', {
        most: formatNumber(most, readerLanguage()),
      });
  }
  if (!takesComments(store, post)) errors.comment = t('Comments have been closed.');
  if (Object.keys(errors).length > 0) return { sent, errors };

  const pending = '?comment=pending#respond';
  if (text(TRAP) !== '') return pending;
  const isTrusted = user !== undefined && (user.can('moderate_comments') || user.id === post.author?.id);
  const wait = isTrusted
    ? 0
    : await countTry(store, [{ key: `comment ${user?.id ?? networkOf(ip)}`, tries: 5, minutes: 5 }]);
  if (wait > 0) return { sent, errors: { comment: waitMessage(wait) } };
  try {
    const { id, status } = await addComment(store, {
      post,
      user,
      parent: Number(text('parent')) || undefined,
      authorName: user?.name ?? text('author'),
      authorEmail: user?.email ?? text('email'),
      authorIp: ip,
      content: text('comment'),
      status: isTrusted || !store.settings.moderateComments ? 'approved' : 'pending',
    });
    return status === 'approved' ? `#comment-${id}` : pending;
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    sent.delete('parent');
    return { sent, errors: { comment: error.issues.map(({ message }) => message).join(' ') } };
  }
}

interface CommentFormProps {
  readonly post: Post;
  readonly user: User | undefined;
  readonly parameters: URLSearchParams;
  readonly refused: RefusedComment | undefined;
}

export async function commentForm(
  { db }: Store,
  { post, user, parameters, refused }: CommentFormProps,
): Promise<Html> {
  const replyTo = Number(
    /^\d{1,15}$/.exec(
      refused ? (refused.sent.get('parent') ?? '') : (parameters.get('replytocom') ?? ''),
    )?.[0],
  );
  const approved = db.kysely
    .selectFrom('comments')
    .select(['id', 'author_name'])
    .where('status', '=', 'approved');
  const parent = replyTo
    ? await approved.where('post_id', '=', post.id).where('id', '=', replyTo).executeTakeFirst()
    : undefined;

  const row = (name: string, label: string, more: Record<string, string> = {}): Html => {
    const [id, error, value] = [`respond-${name}`, refused?.errors[name], refused?.sent.get(name) ?? ''];
    const attributes = {
      id,
      name,
      required: true,
      ...more,
      ...(error && { 'aria-invalid': 'true', 'aria-describedby': `${id}-error` }),
    };
    return (
      <div class={`form-row form-row-${name}`}>
        <label for={id}>{label}</label>
        {name === 'comment' ? (
          <textarea rows={5} {...attributes}>{`\n${value}`}</textarea>
        ) : (
          <input value={value} {...attributes} />
        )}
        {error && (
          <p id={`${id}-error`} class="form-error" role="alert">
            {error}
          </p>
        )}
      </div>
    );
  };
  return (
    <form id="respond" class="comment-form" method="post" action={`${post.link}#respond`}>
      <h2>{parent ? t('Reply to {name}', { name: parent.author_name }) : t('Leave a comment')}</h2>
      {parameters.get('comment') === 'pending' && (
        <p class="form-notice" role="status">
          {t('Thank you. Your comment will show once it is approved.')}
        </p>
      )}
      {parent && <input type="hidden" name="parent" value={parent.id} />}
      {row('comment', t('Comment'))}
      {!user && [
        row('author', t('Name'), { autocomplete: 'name' }),
        row('email', t('Email (not shown)'), { type: 'email', autocomplete: 'email' }),
      ]}
      <input name={TRAP} hidden autocomplete="off" aria-label={t('Leave this empty')} />
      <p class="form-buttons">
        <button type="submit">{user ? t('Post as {name}', { name: user.name }) : t('Post comment')}</button>
        {parent && <a href={`${post.link}#respond`}>{t('Cancel the reply')}</a>}
      </p>
    </form>
  );
}
