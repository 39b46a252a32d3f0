import { andWhere, definePlugin } from 'quoin';
import { car } from './types.js';

export default definePlugin({
  name: 'car-search',
  version: '1.0.0',
  description: 'Lets visitors find cars by price, year and terms.',
  setup(site) {
    const filters = site.filterForm(car, ['price', 'year', 'model', 'transmission', 'doors', 'colour']);

    // The archive is the list of results, so they get its paging and its feed.
    site.filter('query', (query, request) =>
      request.isArchive(car) ? andWhere(query, car, filters.where()) : query,
    );

    site.shortcode('car-search', {}, () => filters.render(site.archiveLink(car)));

    site.template('archive-car', async ({ heading, posts, paging, part }) => (
      <div class="container wide">
        <header class="page-header">
          <h1>{heading}</h1>
          {await filters.render()}
          <p class="lead">
            {paging.total > 0 ? `${paging.total} for sale` : 'None matches. Try a wider search.'}
          </p>
        </header>
        <div class="cards grid">{await Promise.all(posts.map((post) => part('card', post)))}</div>
        {await part('pagination')}
      </div>
    ));
  },
});
