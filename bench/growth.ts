// Shows how the start, the uncached pages and the memory of a site grow with its posts.
// usage: npm run bench:growth -- [CARS...] [--keep FOLDER]      With DATABASE_URL, give one size and an empty database.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import {
  database,
  machine,
  type Served,
  serve,
  share,
  signIn,
  singlesAt,
  siteOf,
  timed,
  workFolder,
} from './site.js';
import { WORDS } from './vocabulary.js';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { keep: { type: 'string' } } });
const folder = workFolder(values.keep);
const [RUNS, CRAWLED] = [500, 30_000];

/** Without the files that the process has mapped, which the system shares and can drop. */
const ownMegabytes = ({ child }: Served): number =>
  Math.round(Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024);

/** The most memory that the process takes while eight crawlers overfill its cache, and search now and then. */
async function crawled(site: string): Promise<number> {
  const served = await serve(site, { QUOIN_CACHE: 'on' });
  const singles = await singlesAt(served.origin);
  let [asked, most] = [0, 0];
  async function crawl(): Promise<void> {
    while (++asked < CRAWLED) {
      const path = asked % 100 === 0 ? `/?s=${WORDS[asked % 97]}&` : `${singles[asked % singles.length]}?`;
      await timed(`${served.origin}${path}n=${asked}`);
      if (asked % 100 === 0) most = Math.max(most, ownMegabytes(served));
    }
  }
  await Promise.all(Array.from({ length: 8 }, crawl));
  await served.stop();
  return most;
}

const results: Record<string, object> = {};
for (const cars of positionals.length > 0 ? positionals : ['100000', '1000000']) {
  const site = siteOf(cars, folder);
  const began = performance.now();
  const served = await serve(site, { QUOIN_CACHE: 'off' });
  const { origin } = served;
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
    'own MB': ownMegabytes(served),
  };
  await served.stop();
  results[cars] = { ...results[cars], 'with a full cache MB': await crawled(site) };
}
console.log(`${machine()}, ${database()}`);
console.table(results);
