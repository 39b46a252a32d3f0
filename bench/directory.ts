// Times the staff directory with 10,000 people. No page comes from the cache.
import staff, { person } from '../dist/plugins/staff/index.js';
import { testSite } from '../dist/src/testing/index.js';

const [PEOPLE, RUNS] = [10_000, 21];
const SYLLABLES = 'an be co da el fi go ha in jo ka li mo na or pe ri sa to vu'.split(' ');
const word = (number: number): string =>
  [1, 20, 400].map((step) => SYLLABLES[Math.floor(number / step) % 20]).join('');

const site = await testSite({ plugins: [staff] });
await site.transaction(async () => {
  for (let number = 0; number < PEOPLE; number++) {
    await site.publish(person, {
      fields: {
        firstName: word(number * 7),
        lastName: word(number * 131 + (number >> 5)),
        position: `Position ${number % 61}`,
        notes: `Works in room ${number % 400}.`,
      },
      terms: { department: [{ name: `Department ${word(number % 40)}` }] },
    });
  }
});

async function time(link: string, runs: number): Promise<void> {
  const times: number[] = [];
  let text = '';
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    text = await (await site.fetch(new Request(site.url(`${link}&run=${run}`)))).text();
    times.push(performance.now() - start);
  }
  const found = /role="status"[^>]*>([^<]*)/.exec(text)?.[1] ?? `${text.trim().split('\n').length} lines`;
  console.log(`${times.sort((a, b) => a - b)[runs >> 1]?.toFixed(0)} ms\t${found}\t${link}`);
}

for (const query of [
  'staff-page=1',
  'staff-page=400',
  'staff-sort=position&staff-order=desc',
  'staff-sort=department',
  'staff-department=department-beanan&staff-position=Position+7',
  'staff-search=moka',
  'staff-search=room+department',
])
  await time(`/staff/?${query}`, RUNS);
await time('/staff.csv?', 3);
await site.close();
