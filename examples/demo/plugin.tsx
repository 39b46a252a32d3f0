import { definePlugin, field, formatMoney, type Html, type Site } from 'quoin';
import { reviews } from 'quoin/plugins/reviews';
import { car } from '../car-dealer/types.js';

// biome-ignore format: a table
const TOUR = [
  ['/content/car', 'Filter the cars', 'and watch the total follow. Quick-edit a price, and the site shows it at once.'],
  ['/content/event', 'Open an event', 'that repeats, and cancel or move one of its dates.'],
  ['/content/gallery_album', 'Drop photos on an album', 'and drag them into order.'],
  ['/screen/reviews', 'Approve the review', 'that is waiting.'],
  ['/types', 'Make a type of your own', 'with no code. It gets a list, an edit screen and pages.'],
] as const;

/** The latest reviews of the garage, in brief. */
async function quotes(site: Site): Promise<Html> {
  const where = { post_id: 0, status: 'approved' };
  const latest = await site.table(reviews).find({ where, orderBy: { id: 'desc' }, limit: 3 });
  return (
    <div class="grid">
      {latest.map(({ text, name, rating }) => (
        <figure class="quote">
          <blockquote>{text}</blockquote>
          <figcaption>
            <span class="stars" role="img" aria-label={`${Math.round(rating)} out of 5`}>
              {'★'.repeat(Math.round(rating)).padEnd(5, '☆')}
            </span>{' '}
            {name}
          </figcaption>
        </figure>
      ))}
    </div>
  );
}

export default definePlugin({
  name: 'garage',
  title: 'Garage',
  version: '1.0.0',
  description: 'Shortcodes for cheap cars and kind words, and a tour of the demo.',
  setup(site) {
    site.shortcode('bargains', { under: field.integer({ default: 8000 }) }, async ({ under }) => {
      const { posts } = await site.query(car, {
        where: { price: { lte: under }, hasPassword: false },
        limit: 5,
      });
      return (
        <ul>
          {posts.map(({ link, title, fields }) => (
            <li>
              <a href={link}>{title}</a>, {fields.price && formatMoney(fields.price, site.settings.language)}
            </li>
          ))}
        </ul>
      );
    });

    site.shortcode('quotes', {}, () => quotes(site));

    const tour = (): Html =>
      TOUR.map(([path, step, more]) => (
        <p>
          <a href={site.adminLink(path)}>{step}</a> {more}
        </p>
      ));
    site.shortcode('tour', {}, tour);
    site.filter('admin.panels', (panels) => [
      { id: 'tour', title: 'Five things to try', needs: 'manage_options', render: tour },
      ...panels,
    ]);
  },
});
