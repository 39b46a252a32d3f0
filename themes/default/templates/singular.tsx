import { type Html, Image, type View } from 'quoin';
import { t } from '../translate.js';

/** The parent, or else the archive, that a post belongs under. */
async function wayUp({ site, post }: View): Promise<Html> {
  const parent = await post.parent();
  if (parent && site.types.get(parent.type)?.public)
    return <a href={parent.link}>{parent.title || t('Untitled')}</a>;
  const archive = site.archiveLink(post.type);
  return archive && <a href={archive}>{site.types.get(post.type)?.labels.archive}</a>;
}

/** A post's page. `lead` takes the place of its featured image. */
export async function entry(
  view: View,
  { isWide = false, lead }: { isWide?: boolean; lead?: Html } = {},
): Promise<Html> {
  const { post, heading, part } = view;
  const above = await wayUp(view);
  const image = post.image && (
    <figure class="entry-image">
      <Image media={post.image} sizes="(max-width: 44rem) 100vw, 44rem" eager />
      {post.image.caption && <figcaption>{post.image.caption}</figcaption>}
    </figure>
  );
  return (
    <div class={isWide ? 'container wide' : 'container'}>
      <article id={`post-${post.id}`} class={`entry type-${post.type}`}>
        <header class="page-header">
          {above && <p class="eyebrow">{above}</p>}
          <h1>{heading}</h1>
          {await part('meta', post)}
        </header>
        {lead ?? image}
        {post.type !== 'post' && (await view.fields(post))}
        <div class="prose">{await view.content(post)}</div>
        {post.type === 'post' && (await view.fields(post))}
        {await part('pagination')}
        {await part('terms', post)}
      </article>
      {await part('neighbours', post)}
      {await part('comments', post)}
    </div>
  );
}

export const singular = (view: View): Promise<Html> => entry(view);
export const wide = (view: View): Promise<Html> => entry(view, { isWide: true });
