import type { Site } from 'quoin';
import { person } from 'quoin/plugins/staff';
import { fileOf } from './pictures.js';

// biome-ignore format: a table
const PEOPLE = [
  ['Maren', 'Ashlock', 'Owner', 'Office', 'Opened the garage with one ramp and a borrowed jack.'],
  ['Tobias', 'Fennwick', 'Foreman', 'Workshop', 'Can name a worn bearing from across the yard.'],
  ['Imogen', 'Tarrowby', 'Electrician', 'Workshop', 'Tests every battery that we sell.'],
  ['Ravi', 'Marlinspike', 'Sales manager', 'Sales', 'Will tell you if it is the wrong car for you.'],
  ['Elsie', 'Quillon', 'Painter', 'Workshop', 'Mixes old colours by eye.'],
  ['Kofi', 'Brackwater', 'Buyer', 'Sales', 'Looks at ten cars for each that he brings home.'],
  ['Lin', 'Dunmarrow', 'Club secretary', 'Office', 'Plans the runs, and sets the quiz.'],
] as const;

export async function addStaff(site: Site): Promise<void> {
  for (const [firstName, lastName, position, department, notes] of PEOPLE) {
    const title = `${firstName} ${lastName}`;
    await site.save(person, {
      status: 'publish',
      image: await site.addMedia(fileOf(firstName.toLowerCase()), { title, alt: `A drawing of ${title}` }),
      fields: { firstName, lastName, position, notes },
      terms: { department: [{ name: department }] },
    });
  }
}
