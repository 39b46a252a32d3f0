import { definePlugin, page } from 'quoin';
import { organisation, project } from '../types.js';

const AWARDS = ['Brick of the Year', 'Coastal Design Prize', 'The Daylight Medal'];

// Each project has its title, its rating, the number of its awards and a text.
// biome-ignore format: a table
const CLIENTS = [
  {
    title: 'Wendmouth Harbour Trust',
    content: 'Has looked after the quays, and what stands on them, since 1871.',
    projects: [
      ['The Boat Store', 5, 3, 'A tarred shed that became a workshop, and kept its smell.'],
      ['Net Loft', 4, 1, 'Studios for six makers under a roof of north lights.'],
      ['Ferry Waiting Room', 3, 0, 'A warm bench with a view of the boat that you have missed.'],
      ['Customs House', 2, 0, 'New stairs and a lift for a building that had neither.'],
      ['Pump Station', 1, 0, 'It keeps the high street dry, and asks for no thanks.'],
    ],
  },
  {
    title: 'The Aldery Schools',
    content: 'Four village schools that share a kitchen and a minibus.',
    projects: [
      ['The Apple Hall', 4, 2, 'A dining hall in an orchard, built without felling a tree.'],
      ['Music Rooms', 3, 1, 'Five rooms in which nobody hears the recorders next door.'],
      ['Zinc Gymnasium', 3, 0, 'One span, one material and a great deal of daylight.'],
      ['Infants’ Wing', 2, 0, 'Every window starts at the height of a five-year-old.'],
    ],
  },
  {
    title: 'Marlbeck Town Council',
    content: 'A market town with more plans than money, and the patience to match.',
    projects: [
      ['The Reading Room', 5, 2, 'A library that stays open after the librarian goes home.'],
      ['Market Arcade', 4, 0, 'Twelve stalls and a roof, on the line of the old shambles.'],
      ['Theatre Annexe', 3, 1, 'Dressing rooms, at last, on the same side of the street.'],
      ['Almshouses', 2, 0, 'Eight front doors around one garden.'],
      ['Salt Depot', 1, 0, 'A dry place for the winter’s grit.'],
    ],
  },
] as const;

export default definePlugin({
  name: 'samples',
  version: '1.0.0',
  description: 'Adds invented projects and an A to Z page at the first start.',
  async activate(site) {
    let number = 0;
    for (const { projects, ...client } of CLIENTS) {
      const { id } = await site.save(organisation, { status: 'publish', ...client });
      for (const [title, rating, won, content] of projects) {
        const picture = new URL(`./project-${++number}.webp`, import.meta.url);
        const location = { lat: 52.9, lng: number / 10, address: `${number} Quay Street` };
        await site.save(project, {
          status: 'publish',
          title,
          content,
          image: await site.addMedia(picture, { alt: `A drawing of ${title}` }),
          fields: { organisation: id, rating, location, awards: AWARDS.slice(0, won) },
        });
      }
    }
    await site.save(page, { status: 'publish', title: 'A to Z', content: '[a-to-z]' });
  },
});
