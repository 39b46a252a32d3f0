// Shows how the start, the common pages and the memory of an uncached site grow with its posts.
// usage: npm run bench:growth -- [CARS...] [--keep FOLDER]      With DATABASE_URL, give one size and an empty database.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { database, machine, serve, share, signIn, singlesAt, siteOf, timed, workFolder } from './site.js';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { keep: { type: 'string' } } });
const folder = workFolder(values.keep);
const RUNS = 500;

const results: Record<string, object> = {};
for (const cars of positionals.length > 0 ? positionals : ['100000', '1000000']) {
  const site = siteOf(cars, folder);
  const began = performance.now();
  const { origin, child, stop } = await serve(site, { QUOIN_CACHE: 'off' });
  await timed(`${origin}/cars/`);
  const start = Math.round(performance.now() - began);
  const cookie = await signIn(`${origin}/admin/login`);
  async function median(paths: readonly string[], sent?: string): Promise<number> {
    const times: number[] = [];
    for (let run = 0; run < 2 * RUNS; run++)
      times[run % RUNS] = (await timed(origin + paths[run % paths.length], sent)).time;
    return share(times, 0.5);
  }
  results[cars] = {
    'first answer ms': start,
    'post ms': await median(await singlesAt(origin)),
    'archive ms': await median(['/cars/', '/cars/page/2/', '/cars/page/3/']),
    'admin list ms': await median(['/admin/content/car'], cookie),
    // Without the files that it has mapped, which the system shares and can drop.
    'own MB': Math.round(
      Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024,
    ),
  };
  await stop();
}
console.log(`${machine()}, ${database()}`);
console.table(results);
