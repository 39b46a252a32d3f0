import { definePlugin, post } from 'quoin';
import { boardMember, contact, news } from '../declarations.js';

const PLACES = [
  'Aldery',
  'Marlbeck',
  'Otter Weir',
  'Cold Ford',
  'Wendmouth',
  'Hallow Mead',
  'Pike Lock',
  'Fenny Bridge',
];

// With seven stories and eight places, no title comes twice in 56 items.
const STORIES = [
  ['Footpath reopens at', 'The surface has been relaid, and is now fit for wheelchairs and prams.'],
  ['Volunteers plant a hedge at', 'Four hundred hawthorns went in before the rain did.'],
  ['Kingfishers seen at', 'A pair has been fishing there for a week. Please keep dogs on the lead.'],
  ['New bench for', 'It faces west, and was made from an oak that fell last winter.'],
  ['Water tests improve at', 'The samples were the cleanest since we began to take them.'],
  ['Guided walk from', 'We leave at ten and are back by one. Bring boots.'],
  ['Litter pick clears the bank at', 'Thirty sacks, two tyres and a harmonium.'],
] as const;

// biome-ignore format: a table
const WRITERS = [
  ['hana', 'Hana Whitlock', 'editor', true, 'Why we leave dead trees standing', 'A dead alder houses more than a living one. We fell only those that lean over a path.'],
  ['omar', 'Omar Reyes', 'editor', false, 'A year of counting eels', 'They come up the weir on dark, wet nights, and so did we.'],
  ['june', 'June Adeyemi', 'author', true, 'My first month as a warden', 'I have learnt to mend a stile, and which swan to avoid.'],
  ['piet', 'Piet Larsen', 'editor', true, 'What the floods taught us', 'The meadows held the water for three days, and the town stayed dry.'],
] as const;

const BOARD = [
  ['Ada', 'Young', 'Trustee', 3],
  ['Ravi', 'Thorne', 'Chair', 1],
  ['Wil', 'Abbott', 'Trustee', 3],
  ['Cora', 'Pemberton', 'Treasurer', 2],
  ['Sam', 'Ellery', 'Secretary', 2],
  ['Bea', 'Marsh', 'Trustee', 3],
] as const;

export default definePlugin({
  name: 'samples',
  version: '1.0.0',
  description: 'Adds invented news, writers and board members at the first start.',
  async activate(site) {
    const status = 'publish';
    const daysAgo = (days: number): Date => new Date(site.now().getTime() - days * 24 * 60 * 60 * 1000);

    for (let index = 0; index < STORIES.length * PLACES.length; index++) {
      const [start, content] = STORIES[index % STORIES.length] ?? [];
      const title = `${start} ${PLACES[index % PLACES.length]}`;
      const fields = { headline: index % 9 === 0 };
      await site.save(news, { status, title, content, date: daysAgo(index * 2), fields });
    }
    for (const [index, [login, name, role, featured, title, content]] of WRITERS.entries()) {
      const author = await site.users.add({ login, name, role, fields: { featured } });
      await site.save(post, { status, title, content, author, date: daysAgo(1 + index * 4) });
    }
    for (const [firstName, lastName, role, rank] of BOARD)
      await site.save(boardMember, {
        status,
        title: `${firstName} ${lastName}`,
        fields: { role, rank, lastName },
      });

    await site.saveSettings(contact, {
      address: 'The Old Mill, Marlbeck',
      phone: '01632 960 118',
      email: 'hello@example.org',
    });
    await site.placeWidgets('main', [
      { layout: 'headlines' },
      { layout: 'featured-writers', title: 'From our editors' },
      { layout: 'contact-details', title: 'Contact us' },
    ]);
  },
});
