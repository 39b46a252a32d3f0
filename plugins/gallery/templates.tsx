import { defineTemplate, type Html, Image, type Site, type View } from 'quoin';
import { albumGrid, countOf, pager, photoGrid, ratioOf } from './parts.js';
import { settings } from './settings.js';
import { type Album, album, type Photo, photo, shownIn } from './types.js';
import { t } from './words.js';

const ALBUMS_PER_PAGE = 24;
const PAGE = 'photo-page';

/** A heading, under the links that lead up from it. */
function header(site: Site, heading: string, above: readonly Html[], ...below: Html[]): Html {
  site.use('gallery');
  return (
    <header class="gallery-header">
      {above.length > 0 && (
        <nav class="gallery-trail" aria-label={t('You are here')}>
          {above}
        </nav>
      )}
      <h1>{heading}</h1>
      {below}
    </header>
  );
}

const home = (site: Site): Html => <a href={site.archiveLink(album)}>{t('Gallery')}</a>;

async function albumsPage(site: Site, { heading, posts, paging }: View<typeof album>): Promise<Html> {
  return (
    <div class="gallery-page">
      {header(site, heading, [], posts.length === 0 && <p>{t('There are no albums yet.')}</p>)}
      {await albumGrid(site, posts, { isMain: true })}
      {pager(paging.page, paging.pages, paging.link)}
    </div>
  );
}

async function photosOf(site: Site, one: Album): Promise<[count: Html, grid: Html]> {
  const { query, link } = site.request();
  const [shown, limit] = [shownIn(one.id), site.settingsOf(settings).perPage];
  const total = await site.count(photo, shown);
  const pages = Math.ceil(total / limit);
  const page = Math.max(1, Math.min(Number.parseInt(query.get(PAGE) ?? '', 10) || 1, pages));
  const { posts } = await site.query(photo, { ...shown, limit, page });
  // A photo has no page while its album has a password.
  const grid = photoGrid(site, posts, { hasPages: !one.password, isFirst: true });
  return [
    <small>{total > 0 ? countOf(total) : t('There are no photos in this album yet.')}</small>,
    [grid, pager(page, pages, (to) => link({ [PAGE]: to > 1 ? to : null }))],
  ];
}

async function albumPage(site: Site, view: View<typeof album>): Promise<Html> {
  const { post, heading } = view;
  const [count, body] = view.isLocked(post) ? [null, await view.content(post)] : await photosOf(site, post);
  const about = await view.excerpt(post);
  return (
    <article class="gallery-page" id={`post-${post.id}`}>
      {header(site, heading, [home(site)], about && <p>{about}</p>, count)}
      {body}
    </article>
  );
}

async function neighbours(site: Site, { id, parentId }: Photo): Promise<Html> {
  const { ids } = await site.ids(photo, { ...shownIn(parentId ?? 0), limit: 'all' });
  const place = ids.indexOf(id);
  if (place < 0 || ids.length < 2) return null;
  const link = async (other: number | undefined, rel: string, label: string): Promise<Html> => {
    const found = other && (await site.get(photo, other));
    if (!found) return null;
    return (
      <a href={found.link} rel={rel}>
        {label}
      </a>
    );
  };
  return (
    <nav class="gallery-steps" aria-label={t('More photos')}>
      {await link(ids[place - 1], 'prev', t('Previous'))}
      <span>{t('{place} of {count}', { place: place + 1, count: ids.length })}</span>
      {await link(ids[place + 1], 'next', t('Next'))}
    </nav>
  );
}

async function photoPage(site: Site, view: View<typeof photo>): Promise<Html> {
  const { post, heading } = view;
  const [{ image }, parent, caption] = [post, await post.parent(), await view.excerpt(post)];
  const above = [home(site), parent && <a href={parent.link}>{parent.title || t('Untitled')}</a>];
  return (
    <article class="gallery-page gallery-photo" id={`post-${post.id}`}>
      {header(site, heading, above)}
      {view.isLocked(post) && (await view.content(post))}
      {await neighbours(site, post)}
      {image && (
        <figure style={`--ratio: ${ratioOf(image)}; --width: ${image.width ?? 1500}px`}>
          <a href={image.url}>
            <Image media={image} alt={image.alt || heading} sizes="min(100vw, 72rem)" eager />
          </a>
          {caption && <figcaption>{caption}</figcaption>}
        </figure>
      )}
    </article>
  );
}

export function addTemplates(site: Site): void {
  site.template(
    `archive-${album.name}`,
    defineTemplate(album, (view) => albumsPage(site, view)),
  );
  site.template(
    `single-${album.name}`,
    defineTemplate(album, (view) => albumPage(site, view)),
  );
  site.template(
    `single-${photo.name}`,
    defineTemplate(photo, (view) => photoPage(site, view)),
  );
  site.filter('query', (query, request) =>
    request.isArchive(album) ? { ...query, limit: ALBUMS_PER_PAGE } : query,
  );
}
