import { type Post, type PostInput, page, type Site } from 'quoin';
import { event } from 'quoin/plugins/events';
import { album } from 'quoin/plugins/gallery';
import { car } from '../../car-dealer/types.js';
import type { Pictures } from './pictures.js';

const HOME = `A family garage at the end of the harbour road. We sell cars that we would drive ourselves, and mend the ones that you already love.

<a href="/cars/">Find a car</a> <a href="/about/this-demo/">How this site is made</a>`;

const ABOUT = `Saltmarsh Motors began with one ramp, in a shed where the lifeboat used to be kept. There are <a href="/staff/">seven of us</a> now, and the tide still comes under the back door twice a year.

Every car that we sell has spent a day in our workshop, and comes with the report and a year’s warranty.

<h2>The club</h2>

It started as customers who would not go home. Anyone may join, whatever they drive.

[events layout=compact limit=3]`;

const DEMO = `This is the demo of Quoin. The garage, its town, its people and their reviews are invented, and a script drew the pictures.

<h2>Declared once</h2>

A car is a type of about thirty lines, much like this:

<pre><code>defineType({
  name: 'car',
  path: 'cars',
  taxonomies: [model, colour],
  fields: {
    price: field.money({ currency: 'GBP' }),
    year: field.integer({ min: 1886 }),
  },
  list: { totals: ['price'] },
});</code></pre>

From that come its edit screen, its list with filters and totals, <a href="/cars/">its pages</a>, <a href="/cars/feed/">a feed</a> and <a href="/wp-json/wp/v2/types/car">a REST API</a> like WordPress’s. The events, gallery, staff, reviews and contact form are plugins that come with Quoin. The rest is in <code>examples/demo</code>.

<h2>Five things to try</h2>

First open the link that <code>npm start</code> printed, which makes you the administrator.

[tour]`;

const HOURS = 'Monday to Friday, 8 to 5<br>Saturday, 9 to noon';
const ADDRESS = '1 Harbour Road, Saltmarsh Quay<br>hello@example.com';

/** The pages, and the menus and widgets that lead to everything. */
export async function addPages(site: Site, pictures: Pictures): Promise<void> {
  const add = (title: string, content: string, more?: PostInput<typeof page>): Promise<Post<typeof page>> =>
    site.save(page, { status: 'publish', title, content, ...more });
  /** Changes a page that a plugin has made. */
  const amend = async (slug: string, changes: PostInput<typeof page>): Promise<Post<typeof page>> =>
    site.save(page, { id: (await site.first(page, { where: { slug } }))?.id, ...changes });

  const home = await add('Sound old cars, looked after by the sea', HOME, {
    slug: 'home',
    template: 'showcase',
    image: pictures['garage-at-dusk'],
  });
  const journal = await add('Journal', '');
  const calendar = await add('Calendar', '[event_calendar]', { template: 'full-width' });
  const about = await add('About', ABOUT, { image: pictures.forecourt });
  const demo = await add('How this site is made', DEMO, { slug: 'this-demo', parent: about });
  const staff = await amend('staff', { template: 'full-width' });
  const reviews = await amend('reviews', { content: '[reviews of=site schema=AutoRepair]' });
  const contact = await amend('contact', {
    content: 'Ask about a car, book the workshop or join the club. We answer within a day.\n\n[contact]',
  });

  const primary = await site.menus.save('Main', [
    { archive: car },
    { archive: event, children: [{ post: calendar }] },
    { post: journal },
    { archive: album },
    { post: about, children: [{ post: staff }, { post: reviews }, { post: demo }] },
    { post: contact },
  ]);
  const footer = await site.menus.save('Footer', [
    { post: demo },
    { label: 'Admin', url: site.adminLink('/') },
  ]);
  await site.updateSettings({ frontPage: home.id, postsPage: journal.id, menus: { primary, footer } });

  await site.placeWidgets('main', [
    { layout: 'upcoming-events', title: 'Coming up', limit: 3 },
    { layout: 'terms', title: 'Topics' },
  ]);
  await site.placeWidgets('footer', [
    { layout: 'text', title: 'Find us', text: ADDRESS },
    { layout: 'text', title: 'Opening hours', text: HOURS },
    { layout: 'recent-posts', title: 'Latest stories', count: 3 },
  ]);
}
