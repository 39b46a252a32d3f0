import { definePlugin, defineTemplate, field } from 'quoin';
import { archive, ReviewList, single } from './templates.js';
import { reviewTypes } from './types.js';

export default definePlugin({
  name: 'movie-reviews',
  version: '1.0.0',
  description: 'Reviews of movies and music, with stars and genres.',
  pages: { listing: { title: 'Latest reviews', content: '[latest-reviews]' } },
  setup(site) {
    site.style('movie-reviews', new URL('./style.css', import.meta.url), { on: 'site' });

    for (const type of reviewTypes) {
      site.type(type);
      site.template(`single-${type.name}`, defineTemplate(type, single));
      site.template(`archive-${type.name}`, defineTemplate(type, archive));
    }

    site.shortcode('latest-reviews', { limit: field.integer({ min: 1, default: 10 }) }, async ({ limit }) => {
      const { posts } = await site.query(reviewTypes, { where: { hasPassword: false }, limit });
      return <ReviewList reviews={posts} />;
    });
  },
});
