// Loads one made-up site into WordPress and into Quoin, checks that they list the same posts, and times them in turn.
// usage: npm run bench -- [CARS] [--postgres URL] [--workers N] [--keep FOLDER] [--chart FILE.svg]
// It needs root and Debian's WordPress: bench/wordpress/peer names the packages. The PostgreSQL database has to be empty.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chart } from './chart.js';
import { exportOf, machine, serve, signIn, singlesAt, siteOf, timed, workFolder } from './site.js';
import { FUELS, MAKES, random, slugOf, WORDS } from './vocabulary.js';

const text = { type: 'string' } as const;
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { postgres: text, workers: text, keep: text, chart: text },
});
const [cars = '100000'] = positionals;
const [PORT, SECONDS, CONNECTIONS] = ['8831', 8, 4];
const folder = workFolder(flags.keep);
const peer = (...args: string[]): string =>
  execFileSync('bench/wordpress/peer', [...args, PORT], { encoding: 'utf8' }).trim();
process.on('exit', () => peer('stop'));
const wordpress = peer('start', exportOf(cars, folder));

const { int, pick, some } = random(5);
const many = (make: () => string): string[] => Array.from({ length: 100 }, make);
const order = (): string => `order=${pick(['asc', 'desc'])}`;
const lists = many(() => `orderby=${pick(['price', 'year'])}&${order()}&paged=${int(1, 5)}`);
const singles = await singlesAt(wordpress);
const filter = (): string =>
  `where[fuel]=${pick(FUELS)}&where[year][gte]=${int(2000, 2020)}&where[price][lte]=${int(200, 900) * 100}`;
const workloads: Record<string, { paths: string[]; adminPaths?: string[] }> = {
  'A post’s page': { paths: singles },
  'A term’s archive': { paths: many(() => `/make/${slugOf(pick(Object.keys(MAKES)))}/page/${int(2, 4)}/`) },
  'Three filters, sorted': {
    paths: many(() => `/wp-json/wp/v2/car?${filter()}&orderby=price&${order()}&per_page=20`),
  },
  'Two-word search': {
    paths: many(() => `/wp-json/wp/v2/car?search=${some(WORDS, 2).join('+')}&per_page=20`),
  },
  'Admin list by a field': {
    paths: lists.map((list) => `/admin/content/car?${list}`),
    adminPaths: lists.map((list) => `/wp-admin/edit.php?post_type=car&${list}`),
  },
};

function rate(origin: string, paths: readonly string[], cookie = '', connections = CONNECTIONS): number {
  const script = join(folder, 'paths.lua');
  writeFileSync(
    script,
    `local paths, prepared, n = {${paths.map((path) => `"${path}"`)}}, {}, 0
     init = function()
       for i, path in ipairs(paths) do prepared[i] = wrk.format("GET", path${cookie && `, {Cookie = "${cookie}"}`}) end
     end
     request = function() n = n % #prepared + 1; return prepared[n] end`,
  );
  const options = ['-t1', `-c${connections}`, `-d${SECONDS}s`, '--timeout', '60s', '-s', script];
  const report = execFileSync('wrk', [...options, origin], { encoding: 'utf8' });
  if (report.includes('Non-2xx')) throw new Error(`${origin} answered with errors:\n${report}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(report)?.[1]);
}

// wrk drops the requests that are under way when its time ends, and one of WordPress's can outlast the whole run.
async function slowRate(paths: readonly string[], cookie: string): Promise<number> {
  const began = performance.now();
  let sent = 0;
  const keepAsking = async (): Promise<void> => {
    while (performance.now() - began < SECONDS * 1000)
      await timed(wordpress + paths[sent++ % paths.length], cookie);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, keepAsking));
  return sent / ((performance.now() - began) / 1000);
}

async function listed(origin: string, paths: readonly string[], cookie: string): Promise<string> {
  const found = [];
  for (const path of paths.slice(0, 3)) {
    const { text, headers } = await timed(origin + path, cookie);
    const ids = path.includes('/wp-json/')
      ? (JSON.parse(text) as { id: number }[]).map(({ id }) => id)
      : [...text.matchAll(/\sid="post-(\d+)"/g)].map(([, id]) => id);
    // Equal values come in no fixed order on WordPress's admin screen.
    found.push(cookie ? `${ids.length} rows` : `${ids} of ${headers.get('x-wp-total')}`);
  }
  return found.join('\n');
}

const rates: Record<string, Record<string, number>> = {};
const expected: Record<string, string> = {};
const theirCookie = await signIn(`${wordpress}/wp-login.php`, { log: 'administrator', pwd: 'password' });
for (const [name, { paths, adminPaths }] of Object.entries(workloads)) {
  const [own, cookie] = adminPaths ? [adminPaths, theirCookie] : [paths, ''];
  expected[name] = await listed(wordpress, own, cookie);
  rates[name] = { WordPress: Number((await slowRate(own, cookie)).toPrecision(3)) };
}

const cached: Record<string, number> = {};
const entrants = { SQLite: '', ...(flags.postgres && { PostgreSQL: flags.postgres }) };
for (const [entrant, url] of Object.entries(entrants)) {
  const env = { DATABASE_URL: url, QUOIN_WORKERS: flags.workers ?? '1' };
  const site = siteOf(cars, folder, env);
  const plain = await serve(site, { ...env, QUOIN_CACHE: 'off' });
  const ourCookie = await signIn(`${plain.origin}/admin/login`);
  for (const [name, { paths, adminPaths }] of Object.entries(workloads)) {
    const cookie = adminPaths ? ourCookie : '';
    const ours = await listed(plain.origin, paths, cookie);
    if (ours !== expected[name])
      throw new Error(`${name}: WordPress lists\n${expected[name]}\nand Quoin\n${ours}`);
    rates[name] = { ...rates[name], [entrant]: Math.round(rate(plain.origin, paths, cookie)) };
  }
  await plain.stop();
  const { origin, stop } = await serve(site, { ...env, QUOIN_CACHE: 'on' });
  writeFileSync(
    join(tmpdir(), `wordpress-peer-${PORT}/root/static/page.html`),
    (await timed(origin + singles[0])).text,
  );
  cached[entrant] = Math.round(rate(origin, singles, '', 32));
  await stop();
}
cached['nginx, as a file'] = Math.round(rate(wordpress, ['/static/page.html'], '', 32));

console.log(`${machine()}, ${cars} cars, requests a second`);
console.table(rates);
console.table({ 'A cached page': cached });
if (flags.chart) writeFileSync(flags.chart, chart(rates));
