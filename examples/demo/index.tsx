import { defineSite, field, formatMoney } from 'quoin';
import { addPictures } from './pictures.js';
import { seed } from './seed.js';
import { car } from './types.js';

/** An invented garage: a blog, a few pages, and a catalogue that has no template of its own. */
export default defineSite({
  types: [car],
  settings: {
    title: 'Saltmarsh Motors',
    tagline: 'Sound old cars, looked after by the sea.',
    language: 'en-GB',
    timeZone: 'Europe/London',
  },
  setup(site) {
    site.shortcode('bargains', { under: field.integer({ default: 8000 }) }, async ({ under }) => {
      const { posts } = await site.query(car, {
        where: { price: { lte: under } },
        orderBy: { price: 'asc' },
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

    const pictures = addPictures(site);
    site.action('ready', async () => {
      if ((await site.count([...site.types.values()], { status: 'any' })) === 0)
        await site.transaction(() => seed(site, pictures));
    });
  },
});
