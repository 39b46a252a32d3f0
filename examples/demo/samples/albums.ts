import type { Site } from 'quoin';
import { album } from 'quoin/plugins/gallery';
import type { Pictures } from './pictures.js';

// biome-ignore format: a table
const ALBUMS = [
  ['The harbour', 'What we see when the doors are open.', ['regatta', 'lighthouse', 'harbour-morning', 'beach-huts', 'harbour-night']],
  ['Club days', 'Runs, shows and a good deal of coffee.', ['quay-show', 'wheel', 'coast-road', 'coffee', 'night-run']],
  ['In the workshop', 'Two ramps and a kettle.', ['spanners', 'fresh-paint', 'on-the-ramp', 'forecourt', 'garage-at-dusk']],
] as const;

export async function addAlbums(site: Site, pictures: Pictures): Promise<void> {
  for (const [order, [title, excerpt, names]] of ALBUMS.entries()) {
    const newPhotos = names.map((name) => pictures[name]);
    await site.save(album, { status: 'publish', title, excerpt, order, fields: { newPhotos } });
  }
}
