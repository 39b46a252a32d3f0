import type { Post, Site } from 'quoin';
import { car, model } from '../types.js';

const MAKES = { Wren: 'Alder', Heron: 'Brandt', Petrel: 'Corvo' };

// biome-ignore format: a table
const CARS = [
  ['Wren', 'Pop', 'Yellow', 'Manual', 3, 'petrol', 2009, 71_200, 2950, 'Small, cheerful and cheap to run. It has never seen a motorway.'],
  ['Heron', 'Tourer', 'Green', 'Manual', 5, 'diesel', 2004, 148_000, 3400, 'Takes a wardrobe with the seats down, or two wet dogs with them up.'],
  ['Petrel', 'Lido', 'Red', 'Manual', 4, 'petrol', 1998, 88_500, 7495, 'The red is original and so is the radio. We fitted a new clutch.'],
  ['Wren', 'Volt', 'Blue', 'Automatic', 5, 'electric', 2019, 32_400, 9800, 'The battery tested at 94 per cent. Both cables are in the boot.'],
  ['Petrel', 'Grand', 'Blue', 'Automatic', 4, 'diesel', 2015, 96_300, 12_400, 'A quiet, heavy car for long journeys, on four new tyres.'],
  ['Heron', 'E', 'White', 'Automatic', 5, 'electric', 2021, 24_100, 18_950, 'Our own courtesy car until last month, so we know where it has been.'],
  ['Wren', 'Sport', 'Red', 'Manual', 3, 'petrol', 2016, 54_800, 6250, 'Quicker than it looks, and it has never been modified.'],
  ['Heron', 'Country', 'Blue', 'Manual', 5, 'diesel', 2013, 112_700, 5900, 'With a tow bar, roof rails and a full set of stamps.'],
  ['Petrel', 'Club', 'Green', 'Automatic', 4, 'petrol', 2011, 67_900, 8300, 'Leather seats, one careful owner, and a garage all its life.'],
  ['Wren', 'City', 'White', 'Automatic', 5, 'petrol', 2018, 28_600, 8750, 'Parks anywhere. A good first car, and cheap to insure.'],
  ['Heron', 'Plus', 'Red', 'Automatic', 5, 'petrol', 2020, 41_000, 15_600, 'Seven seats, two of which fold into the floor.'],
  ['Petrel', 'E', 'White', 'Automatic', 4, 'electric', 2023, 11_300, 24_500, 'Nearly new, with four years left on the battery’s warranty.'],
] as const;

/** Adds twelve invented cars with their pictures and terms. */
export async function addCars(site: Site): Promise<Post<typeof car>[]> {
  const file = (name: string): URL => new URL(name.toLowerCase(), import.meta.url);
  const report = await site.addMedia(file('inspection-report.pdf'), { title: 'Inspection report (PDF)' });
  for (const [name, make] of Object.entries(MAKES))
    await site.terms.save(model, { name, parent: await site.terms.save(model, { name: make }) });

  const cars: Post<typeof car>[] = [];
  for (const [name, trim, colour, gears, doors, fuel, year, mileage, price, content] of CARS) {
    const title = `${MAKES[name]} ${name} ${trim}`;
    const seller = { sellerName: 'Harbour Road Trade Sales', sellerPhone: '01632 960 412' };
    const saved = await site.save(car, {
      status: 'publish',
      title,
      content,
      image: await site.addMedia(file(`${name}-${colour}.webp`), { alt: `A drawing of the ${title}` }),
      fields: { price, lowestPrice: price - 350, year, mileage, fuel, report, ...seller },
      terms: {
        model: [{ name }],
        transmission: [{ name: gears }],
        doors: [{ name: `${doors} doors` }],
        colour: [{ name: colour }],
      },
    });
    cars.push(saved);
  }
  return cars;
}
