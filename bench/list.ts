// Times list screens and a bulk edit over HTTP, on a made-up site that `quoin start` serves.
// usage: npm run bench:list -- [CARS] [FOLDER]      A folder is kept, and its site used again.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const [cars = '100000', kept] = process.argv.slice(2);
const folder = kept ?? mkdtempSync(join(tmpdir(), 'quoin-bench-'));
const [PASSWORD, BULK_ROWS, RUNS] = ['a long enough phrase', 10_000, 40];
const CONFIG = `import { defineSite } from 'quoin';
export default defineSite({
  setup(site) {
    site.list('car', () => ({ columns: ['title', 'price', 'year', 'fuel', 'make', 'date'], totals: ['price'] }));
  },
});`;
const quoin = (...args: string[]): string[] => ['dist/src/cli/main.js', ...args, '--site', folder];

function makeSite(): void {
  mkdirSync(folder, { recursive: true });
  const file = join(folder, 'site.xml');
  const output = openSync(file, 'w');
  execFileSync(process.execPath, ['node_modules/jiti/lib/jiti-cli.mjs', 'bench/make-site.ts', cars], {
    stdio: ['ignore', output, 'inherit'],
  });
  closeSync(output);
  execFileSync(process.execPath, quoin('import', file, '--public-fields'), { stdio: 'ignore' });
  rmSync(file);
  writeFileSync(join(folder, 'quoin.config.ts'), CONFIG);
  execFileSync(
    process.execPath,
    quoin('user', 'add', 'bench', '--role', 'administrator', '--password-stdin'),
    { input: PASSWORD },
  );
}

if (!existsSync(join(folder, 'quoin.config.ts'))) makeSite();
const server = spawn(process.execPath, quoin('start', '--port', '0'), {
  stdio: ['ignore', 'ignore', 'pipe'],
});
try {
  const origin = /http:\S+/.exec(String((await once(server.stderr, 'data'))[0]))?.[0] ?? '';
  server.stderr.pipe(process.stderr);
  let cookie = '';
  const ask = (path: string, body?: URLSearchParams): Promise<Response> =>
    fetch(origin + path, {
      redirect: 'manual',
      headers: { origin, cookie },
      ...(body && { method: 'POST', body }),
    });
  const timed = async (path: string): Promise<[number, string]> => {
    const began = performance.now();
    const response = await ask(path);
    const html = await response.text();
    if (response.status !== 200) throw new Error(`${path} answered ${response.status}`);
    return [performance.now() - began, html];
  };
  const share = (times: number[], part: number): number =>
    Number(times.toSorted((a, b) => a - b)[Math.floor((times.length - 1) * part)]?.toFixed(1));
  cookie =
    (await ask('/admin/login', new URLSearchParams({ username: 'bench', password: PASSWORD }))).headers
      .getSetCookie()[0]
      ?.split(';')[0] ?? '';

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
      [times[Math.max(run, 0)], html] = await timed(
        `/admin/content/car?${query}&paged=${(Math.abs(run) % 5) + 1}`,
      );
    results.push({
      query,
      matches: /All ([\d,]+) that match/.exec(html)?.[1],
      'median ms': share(times, 0.5),
      '95% ms': share(times, 0.95),
    });
  }
  console.log(
    `${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}, ${process.env.DATABASE_URL ? 'PostgreSQL' : 'SQLite'}`,
  );
  console.table(results);

  const query = JSON.stringify({ post_type: 'car', posts_per_page: BULK_ROWS, meta_key: 'price' });
  const { ids } = JSON.parse(String(execFileSync(process.execPath, quoin('query'), { input: query }))) as {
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
  const report = (await ask('/admin/list/car/bulk', form)).headers.get('location') ?? '';
  const waits: number[] = [];
  let outcome: string | undefined;
  while (!outcome) {
    for (let visit = 0; visit < 3; visit++) waits.push((await timed('/cars/'))[0]);
    outcome = /[\d,]+ cars were changed/.exec((await timed(report))[1])?.[0];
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
} finally {
  server.kill();
  await once(server, 'exit');
  if (!kept) rmSync(folder, { recursive: true, force: true });
}
