import type { Media, Site } from 'quoin';

const PICTURES = {
  'garage-at-dusk': ['Working late', 'The garage at dusk, with its lights on and two cars outside'],
  forecourt: ['The forecourt', 'A green estate car outside the garage'],
  'harbour-morning': ['First boats in', 'Two fishing boats before the painted houses at sunrise'],
  'harbour-night': ['Lights on the water', 'The town and a fishing boat under the moon'],
  lighthouse: ['The Point', 'A striped lighthouse at dusk'],
  regatta: ['Regatta day', 'Four sailing boats off the lighthouse'],
  'beach-huts': ['The huts', 'Five striped beach huts'],
  'coast-road': ['The coast road', 'Two cars on a road above the sea'],
  'night-run': ['The long way home', 'A yellow estate car on the coast road at night'],
  'quay-show': ['Cars on the quay', 'Five cars under bunting on the quay'],
  coffee: ['Coffee first', 'Two steaming mugs, and a red car behind them'],
  'on-the-ramp': ['On the ramp', 'A red saloon on the workshop’s lift'],
  'fresh-paint': ['Fresh paint', 'A small yellow car under the workshop’s lamps'],
  spanners: ['Everything in its place', 'Seven spanners on a board, in order of size'],
  wheel: ['Polished', 'The wheel of a green car'],
} as const;

export type PictureName = keyof typeof PICTURES;
export type Pictures = Readonly<Record<PictureName, Media>>;

export const fileOf = (name: string): URL => new URL(`./${name}.webp`, import.meta.url);

export async function addPictures(site: Site): Promise<Pictures> {
  const added: [string, Media][] = [];
  for (const [name, [title, alt]] of Object.entries(PICTURES))
    added.push([name, await site.addMedia(fileOf(name), { title, alt })]);
  return Object.fromEntries(added) as Pictures;
}
