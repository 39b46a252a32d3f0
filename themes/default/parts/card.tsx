import { type Html, Image, type View } from 'quoin';
import { t } from '../translate.js';

const BRIEF_KINDS = ['text', 'integer', 'decimal', 'money', 'choice', 'rating', 'date', 'dateTime'];
const MAX_FIELDS = 3;

export async function card({
  site,
  route,
  post,
  paging,
  part,
  excerpt,
  fields,
  isLocked,
}: View): Promise<Html> {
  const brief = Object.entries(site.types.get(post.type)?.fields ?? {})
    .filter(([, field]) => field.options.public && !field.options.hidden && BRIEF_KINDS.includes(field.kind))
    .map(([name]) => name);
  const text = isLocked(post)
    ? t('This is protected by a password.')
    : await excerpt(post, post.type === 'post' ? 40 : 20);
  return (
    <article id={`post-${post.id}`} class={`card type-${post.type}`}>
      {post.image && (
        <Image class="card-image" media={post.image} alt="" sizes="(max-width: 40rem) 100vw, 24rem" />
      )}
      <div class="card-text">
        {post.sticky && route.kind === 'home' && paging.page === 1 && <p class="eyebrow">{t('Featured')}</p>}
        {route.kind === 'search' && <p class="eyebrow">{site.types.get(post.type)?.labels.singular}</p>}
        <h2>
          <a href={post.link}>{post.title || t('Untitled')}</a>
        </h2>
        {await part('meta', post)}
        {text && <p class="card-excerpt">{text}</p>}
        {await fields(post, brief.slice(0, MAX_FIELDS))}
      </div>
    </article>
  );
}
