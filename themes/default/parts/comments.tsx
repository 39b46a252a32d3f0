import type { Comment, Html, View } from 'quoin';
import { t } from '../translate.js';

async function thread(view: View, level: readonly Comment[]): Promise<Html> {
  const items = level.map(async (comment) => {
    const name = comment.authorName || t('Anonymous');
    return (
      <li id={`comment-${comment.id}`}>
        <article class="comment">
          <header>
            <span class="avatar" aria-hidden="true">
              {[...name][0]}
            </span>
            <strong>
              {/^https?:\/\/./.test(comment.authorUrl) ? (
                <a href={comment.authorUrl} rel="nofollow ugc">
                  {name}
                </a>
              ) : (
                name
              )}
            </strong>
            {comment.userId !== null && comment.userId === view.post.author?.id && (
              <span class="badge">{t('Author')}</span>
            )}
            {comment.kind.endsWith('back') && <span class="badge">{t('Linked here')}</span>}
            <a class="comment-date" href={`#comment-${comment.id}`}>
              <time datetime={comment.date.toISOString()}>{view.date(comment.localDate)}</time>
            </a>
          </header>
          <div class="prose">{await view.commentText(comment)}</div>
          {view.post.commentsOpen && (
            <a
              class="comment-reply"
              href={`?replytocom=${comment.id}#respond`}
              rel="nofollow"
              aria-label={t('Reply to {name}', { name })}
            >
              {t('Reply')}
            </a>
          )}
        </article>
        {comment.replies.length > 0 && (await thread(view, comment.replies))}
      </li>
    );
  });
  return <ol>{await Promise.all(items)}</ol>;
}

export async function comments(view: View): Promise<Html> {
  const all = await view.comments(view.post);
  const count = view.post.commentCount;
  const form = await view.commentForm(view.post);
  if (all.length === 0 && !form) return null;
  return (
    <section id="comments" class="comments">
      {all.length > 0 && [
        <h2>{t.plural(count, '{count} comment', '{count} comments')}</h2>,
        await thread(view, all),
      ]}
      {form}
    </section>
  );
}
