import { definePlugin, page, type Site } from 'quoin';
import { movieReview, musicReview } from '../types.js';

const REVIEWS = [
  {
    title: 'Dry Season',
    director: 'Tomas Okafor',
    stars: 2,
    genres: ['Western'],
    content:
      'Two brothers dig a well for two hours. The desert is beautifully shot, and gives the best performance.',
  },
  {
    title: 'Night Bus',
    artist: 'Mirabel Static',
    stars: 3,
    genres: ['Electronic'],
    content:
      'Eleven tracks named for the stops of one route. It is lovely as far as the ring road, and then it dozes off.',
  },
  {
    title: 'Signal from Tethys',
    director: 'Noor Halvorsen',
    stars: 4,
    genres: ['Drama', 'Science fiction'],
    content:
      'A radio operator hears her own voice from a moon of Saturn, a day ahead. The film has the nerve never to explain it.',
  },
  {
    title: 'Brass Weather',
    artist: 'The Colliery Five',
    stars: 4,
    genres: ['Jazz'],
    content:
      'Recorded in one afternoon in a drill hall. You can hear the rain on the roof, and the band plays along with it.',
  },
  {
    title: 'Orchard Street',
    director: 'Pia Lindqvist',
    stars: 3,
    genres: ['Comedy'],
    content:
      'Five households go to war over one pear tree. The jokes are ripe, and a few have been on the ground a while.',
  },
  {
    title: 'Low Tide Sessions',
    artist: 'Edda Marsh',
    stars: 5,
    genres: ['Folk'],
    content: 'One voice, one guitar and a harmonium with a leak. Nothing here could be added or taken away.',
  },
  {
    title: 'The Last Ferry',
    director: 'Ines Varga',
    stars: 5,
    genres: ['Drama'],
    content:
      'Nine passengers cross to an island on the night before its bridge opens. Almost nothing happens, and all of it matters.\n\nSee it on the largest screen that you can find, and stay until the ramp comes down.',
  },
];

export async function addReviews(site: Site): Promise<void> {
  for (const { title, content, genres, director, artist, stars } of REVIEWS) {
    const picture = `./${title.toLowerCase().replaceAll(' ', '-')}.webp`;
    const image = await site.addMedia(new URL(picture, import.meta.url), { alt: `Artwork for ${title}` });
    const terms = { genre: genres.map((name) => ({ name })) };
    const review = { status: 'publish', title, content, image, terms } as const;
    if (director) await site.save(movieReview, { ...review, fields: { director, stars } });
    else await site.save(musicReview, { ...review, fields: { artist, stars } });
  }
}

export default definePlugin({
  name: 'samples',
  version: '1.0.0',
  description: 'Adds invented reviews at the first start.',
  async activate(site) {
    await addReviews(site);
    const listing = await site.first(page, { where: { slug: 'latest-reviews' } });
    await site.updateSettings({ frontPage: listing?.id ?? null });
  },
});
