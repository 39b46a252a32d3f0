// Times the pages of the events plugin, with the page cache off, on a made-up site with 100,000 occurrences.
// usage: npm run bench:events      With DATABASE_URL set to an empty database, it measures PostgreSQL.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import * as events from '../dist/plugins/events/index.js';
import { openSite } from '../dist/src/index.js';

const [SERIES, DATES, IN_MONTH, RUNS] = [200, 499, 200, 100];
const folder = mkdtempSync(join(tmpdir(), 'quoin-bench-'));
const site = await openSite({
  folder,
  config: { plugins: [events.default], settings: { timeZone: 'Europe/London', language: 'en-GB' } },
  databaseUrl: process.env.DATABASE_URL || undefined,
  cacheMegabytes: 0,
  clock: () => new Date('2026-06-15T12:00:00Z'),
});

/** Half of the series are over and half lie ahead. June 2026 is left to events that are all different posts. */
function datesOf(number: number): { start: string; end: string; rule?: string } {
  const two = (value: number): string => String(value).padStart(2, '0');
  const month = number >= SERIES ? '2026-06' : number % 2 ? '2016-01' : '2026-08';
  const [day, hour] = [`${month}-${two(1 + (number % 30))}`, 10 + (number % 11)];
  const rule = number < SERIES ? `FREQ=WEEKLY;COUNT=${DATES}` : undefined;
  return { start: `${day}T${hour}:00`, end: `${day}T${hour + 2}:00`, ...(rule && { rule }) };
}

try {
  const began = performance.now();
  await site.transaction(async () => {
    for (let number = 0; number < SERIES + IN_MONTH; number++) {
      await site.save(events.event, {
        title: `Event number ${number}`,
        status: 'publish',
        content: '<p>An evening of music, talk and good company, for all who care to come.</p>'.repeat(8),
        fields: { dates: datesOf(number), venue: { name: `Hall ${number % 20}`, city: 'Leeds' } },
        terms: { event_category: [{ name: `Kind ${number % 7}` }] },
      });
    }
  });
  const seconds = ((performance.now() - began) / 1000).toFixed(1);
  const countOf = async (query: object): Promise<number> =>
    (await events.findOccurrences(site, { ...query, limit: 1 })).total;
  console.log(
    `${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}, ${process.env.DATABASE_URL ? 'PostgreSQL' : 'SQLite'}`,
  );
  console.log(
    `${await countOf({})} occurrences were stored in ${seconds} s: ${await countOf({ range: 'upcoming' })} are upcoming, ` +
      `and ${await countOf({ from: '2026-06-01', to: '2026-06-30' })} in the month.`,
  );

  const results = [];
  for (const [name, path] of Object.entries({
    Upcoming: '/events/',
    Month: '/events/?view=month',
    Past: '/events/?view=past',
    'Upcoming in a category': '/event-category/kind-3/',
    'REST, 100 of a month': '/wp-json/events/v1/occurrences?from=2026-06-01&to=2026-06-30&per_page=100',
  })) {
    const times: number[] = [];
    for (let run = -RUNS / 2; run < RUNS; run++) {
      const start = performance.now();
      const response = await site.fetch(new Request(site.url(path)));
      if (!(await response.text()).includes('Event number')) throw new Error(`${path} shows no event`);
      times[Math.max(run, 0)] = performance.now() - start;
    }
    const share = (part: number): number =>
      Number(times.toSorted((a, b) => a - b)[Math.floor((RUNS - 1) * part)]?.toFixed(1));
    results.push({ page: name, 'best ms': share(0), 'median ms': share(0.5), '95% ms': share(0.95) });
  }
  console.table(results);
} finally {
  await site.close();
  rmSync(folder, { recursive: true, force: true });
}
