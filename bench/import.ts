// Times `quoin import` on made-up sites, from the start of the process to its end, and reads its peak memory.
// usage: npm run bench:import -- [CARS...]      With DATABASE_URL it imports there, so give one size and an empty database.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND, database, exportOf, machine, workFolder } from './site.js';

const sizes = process.argv.length > 2 ? process.argv.slice(2) : ['10000', '100000'];
const reportMemory = `process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;

console.log(`${machine()}, ${database()}`);
console.table(sizes.map(measure));

function measure(cars: string): object {
  const folder = workFolder();
  const file = exportOf(cars, folder);
  const command = [COMMAND, 'import', file, '--site', join(folder, 'site'), '--public-fields', '--json'];
  const began = performance.now();
  const run = spawnSync(process.execPath, ['--import', `data:text/javascript,${reportMemory}`, ...command], {
    encoding: 'utf8',
  });
  const seconds = (performance.now() - began) / 1000;
  if (run.status !== 0) throw new Error(run.stderr);

  const posts = Object.values<number>(JSON.parse(run.stdout).added.posts).reduce(
    (sum, count) => sum + count,
    0,
  );
  return {
    posts,
    'file MB': Math.round(statSync(file).size / 1e6),
    seconds: Number(seconds.toFixed(1)),
    'posts/s': Math.round(posts / seconds),
    'peak MB': Math.round((Number(/peak (\d+)/.exec(run.stderr)?.[1]) * 1024) / 1e6),
  };
}
