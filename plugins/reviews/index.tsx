import { definePlugin } from 'quoin';
import { addModeration } from './moderation.js';
import { settings } from './settings.js';
import { addShortcode } from './shortcode.js';
import { erase } from './store.js';
import { reviews, stars, votes } from './tables.js';

export { reviews, settings };

export default definePlugin({
  name: 'reviews',
  title: 'Reviews',
  version: '1.0.0',
  description: 'Visitors review the site or any post, with stars on criteria that you set.',
  license: 'GPL-2.0-or-later',
  quoin: '>=0.1.0',
  tables: [reviews, stars, votes],
  pages: { reviews: { title: 'Reviews', content: '[reviews of="site"]' } },
  setup(site) {
    addShortcode(site);
    addModeration(site);
    site.settingsPage(settings);
    site.style('reviews', new URL('./reviews.css', import.meta.url));
    site.script('reviews', new URL('./votes.browser.ts', import.meta.url));
    site.action('post.deleted', ({ id }) => erase(site, { post_id: id }));
  },
});
