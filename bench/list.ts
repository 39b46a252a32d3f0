// Times list screens and a bulk edit over HTTP, on a made-up site that `quoin start` serves.
// usage: npm run bench:list -- [CARS] [--keep FOLDER]
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { database, machine, quoin, serve, share, signIn, siteOf, timed, workFolder } from './site.js';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { keep: { type: 'string' } } });
const [BULK_ROWS, RUNS] = [10_000, 40];
const site = siteOf(positionals[0] ?? '100000', workFolder(values.keep));
const config = join(site, 'quoin.config.ts');
writeFileSync(
  config,
  `import { defineSite } from 'quoin';
  export default defineSite({
    setup(site) {
      site.list('car', () => ({ columns: ['title', 'price', 'year', 'fuel', 'make', 'date'], totals: ['price'] }));
    },
  });`,
);
const { origin, stop } = await serve(site);
rmSync(config);
const cookie = await signIn(`${origin}/admin/login`);

const results = [];
for (const query of [
  'orderby=price&order=asc&where[fuel]=diesel',
  'orderby=year&order=desc&where[fuel]=diesel&where[price][lte]=20000&where[year][gte]=2015',
  'orderby=price&order=desc&where[make]=volvo',
  'orderby=price&order=asc',
]) {
  const times: number[] = [];
  let html = '';
  for (let run = -RUNS; run < RUNS; run++)
    ({ time: times[Math.max(run, 0)], text: html } = await timed(
      `${origin}/admin/content/car?${query}&paged=${(Math.abs(run) % 5) + 1}`,
      cookie,
    ));
  results.push({
    query,
    matches: /All ([\d,]+) that match/.exec(html)?.[1],
    'median ms': share(times, 0.5),
    '95% ms': share(times, 0.95),
  });
}
console.log(`${machine()}, ${database()}`);
console.table(results);

const query = JSON.stringify({ post_type: 'car', posts_per_page: BULK_ROWS, meta_key: 'price' });
const { ids } = JSON.parse(quoin(site, ['query'], query)) as {
  ids: number[];
};
const form = new URLSearchParams({
  action: 'edit',
  confirmed: '1',
  'edit-price.mode': 'raise',
  'edit-price.by': '1',
});
for (const id of ids) form.append('id', String(id));
const began = performance.now();
const report =
  (
    await fetch(`${origin}/admin/list/car/bulk`, {
      method: 'POST',
      redirect: 'manual',
      headers: { origin, cookie },
      body: form,
    })
  ).headers.get('location') ?? '';
const waits: number[] = [];
let outcome: string | undefined;
while (!outcome) {
  for (let visit = 0; visit < 3; visit++) waits.push((await timed(`${origin}/cars/`, cookie)).time);
  outcome = /[\d,]+ cars were changed/.exec((await timed(origin + report, cookie)).text)?.[0];
  await sleep(200);
}
const seconds = Number(((performance.now() - began) / 1000).toFixed(1));
console.table([
  {
    outcome,
    seconds,
    'visits meanwhile': waits.length,
    'median ms': share(waits, 0.5),
    'longest ms': share(waits, 1),
  },
]);
await stop();
