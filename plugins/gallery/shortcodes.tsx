import { field, type Site, visitor } from 'quoin';
import { albumGrid, photoGrid } from './parts.js';
import { album, photo, shownIn } from './types.js';
import { t } from './words.js';

export function addShortcodes(site: Site): void {
  site.shortcode(
    'album',
    {
      id: field.relation(album, { label: t.later('Album') }),
      slug: field.text({ hidden: true }),
      limit: field.integer({ label: t.later('Most photos to show'), min: 1, max: 500, default: 12 }),
    },
    async ({ id, slug, limit }) => {
      const named = id ? { id } : slug && { slug };
      const found =
        named && (await site.first(album, { where: { ...named, hasPassword: false }, as: visitor }));
      if (!found) return null;
      const { posts, total } = await site.query(photo, { ...shownIn(found.id), limit });
      return [
        photoGrid(site, posts),
        total > posts.length && (
          <p class="gallery-more">
            <a href={found.link}>{t.plural(total, 'See the {count} photo', 'See all {count} photos')}</a>
          </p>
        ),
      ];
    },
    { label: t.later('Album'), description: t.later('The photos of an album, with a lightbox.') },
  );

  site.shortcode(
    'albums',
    { limit: field.integer({ label: t.later('Most albums to show'), min: 1, max: 100, default: 12 }) },
    async ({ limit }) => albumGrid(site, (await site.query(album, { limit, as: visitor })).posts),
    { label: t.later('Albums'), description: t.later('The covers of the albums.') },
  );
}
