import { definePlugin } from 'quoin';
import { addModeration } from './moderation.js';
import { settings } from './settings.js';
import { addShortcode } from './shortcode.js';
import { addReview, erase } from './store.js';
import { reviews, stars, votes } from './tables.js';
import { t } from './translate.js';

export { addReview, reviews, settings };

export default definePlugin({
  name: 'reviews',
  title: t.later('Reviews'),
  version: '1.0.0',
  description: t.later('Visitors review the site or any post, with stars on criteria that you set.'),
  license: 'GPL-2.0-or-later',
  quoin: '>=0.1.0',
  languages: new URL('./languages/', import.meta.url),
  tables: [reviews, stars, votes],
  pages: { reviews: { title: t.later('Reviews'), content: '[reviews of="site"]' } },
  setup(site) {
    addShortcode(site);
    addModeration(site);
    site.settingsPage(settings);
    site.style('reviews', new URL('./reviews.css', import.meta.url));
    site.script('reviews', new URL('./votes.browser.ts', import.meta.url));
    site.action('post.deleted', ({ id }) => erase(site, { post_id: id }));
  },
});
