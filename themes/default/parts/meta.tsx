import type { Html, View } from 'quoin';
import { t } from '../translate.js';

/** When a blog post was written, and by whom. Other types are not news, and show neither. */
export function meta({ site, post, date }: View): Html {
  if (post.type !== 'post') return null;
  const { author, commentCount } = post;
  return (
    <p class="meta">
      <time datetime={post.date.toISOString()}>{date(post.localDate)}</time>
      {author && <a href={site.authorLink(author)}>{author.name}</a>}
      {commentCount > 0 && post.password === '' && (
        <a href={`${post.link}#comments`}>{t.plural(commentCount, '{count} comment', '{count} comments')}</a>
      )}
    </p>
  );
}

export function terms({ site, post }: View): Html {
  const groups = Object.entries(post.terms).flatMap(([name, list]) => {
    const taxonomy = site.taxonomies.get(name);
    if (!taxonomy?.public || list.length === 0) return [];
    return (
      <div>
        <dt>{list.length === 1 ? taxonomy.labels.singular : taxonomy.labels.plural}</dt>
        {list.map((term) => (
          <dd>
            <a href={term.link}>{term.name}</a>
          </dd>
        ))}
      </div>
    );
  });
  return groups.length > 0 && <dl class="terms">{groups}</dl>;
}
