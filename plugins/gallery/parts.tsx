import { type Html, htmlToText, Image, type Media, type Site } from 'quoin';
import { keepFor } from './cache.js';
import { type Album, type Photo, photo, shownIn } from './types.js';
import { t } from './words.js';

/** The first row or so, which is on the screen when the page opens. */
const EAGER = 4;

/** Width over height. It reserves a picture's place before the picture has loaded. */
export const ratioOf = ({ width, height }: Media): number =>
  width && height ? Math.round((width / height) * 1000) / 1000 : 1.5;

/** A photo's link, which opens the lightbox where scripts run. */
function photoLink(one: Photo, image: Media, { hasPage = true, eager = false } = {}): Html {
  const ratio = ratioOf(image);
  const width = Math.round(Math.min(ratio, 3) * 18);
  return (
    <a
      href={hasPage ? one.link : image.url}
      style={`--ratio: ${ratio}`}
      data-pswp-src={image.url}
      data-pswp-width={image.width ?? 1500}
      data-pswp-height={image.height ?? 1000}
      data-cropped="true"
      data-title={one.title}
      data-caption={htmlToText(one.excerpt)}
    >
      <Image
        media={image}
        alt={image.alt || one.title || t('Untitled')}
        sizes={`min(100vw, ${width}rem)`}
        eager={eager}
      />
    </a>
  );
}

/** Rows of photos that each keep their shape. */
export function photoGrid(
  site: Site,
  photos: readonly Photo[],
  { hasPages = true, isFirst = false } = {},
): Html {
  keepFor(site, 'albumMinutes');
  site.use('gallery');
  site.use('gallery-lightbox', {
    closeTitle: t('Close'),
    zoomTitle: t('Zoom'),
    arrowPrevTitle: t('Previous photo'),
    arrowNextTitle: t('Next photo'),
    errorMsg: t('The photo could not be loaded.'),
    label: t('Photos'),
  });
  return (
    <div class="gallery-photos">
      {photos.map(
        (one, place) =>
          one.image && photoLink(one, one.image, { hasPage: hasPages, eager: isFirst && place < EAGER }),
      )}
    </div>
  );
}

export const countOf = (count: number): string => t.plural(count, '{count} photo', '{count} photos');

/** Albums by their covers. One with a password shows only its title. */
export async function albumGrid(
  site: Site,
  albums: readonly Album[],
  { isMain = false } = {},
): Promise<Html> {
  keepFor(site, 'albumMinutes');
  site.use('gallery');
  const counts = await site.distinct(photo, 'parent', shownIn(...albums.map(({ id }) => id)));
  return (
    <div class="gallery-albums">
      {albums.map(({ id, link, title, image, password }, place) => (
        <a href={link} id={isMain ? `post-${id}` : undefined}>
          <span class="gallery-cover">
            {image && !password && (
              <Image
                media={image}
                alt=""
                sizes="(max-width: 40rem) 100vw, 28rem"
                eager={isMain && place < EAGER}
              />
            )}
          </span>
          <strong>{title || t('Untitled')}</strong>
          <span>
            {password
              ? t('Protected by a password')
              : countOf(counts.find(({ value }) => value === id)?.count ?? 0)}
          </span>
        </a>
      ))}
    </div>
  );
}

export function pager(page: number, pages: number, link: (page: number) => string): Html {
  if (pages < 2) return null;
  return (
    <nav class="gallery-steps" aria-label={t('Pages')}>
      {page > 1 && (
        <a href={link(page - 1)} rel="prev">
          {t('Previous')}
        </a>
      )}
      <span>{t('Page {page} of {pages}', { page, pages })}</span>
      {page < pages && (
        <a href={link(page + 1)} rel="next">
          {t('Next')}
        </a>
      )}
    </nav>
  );
}
