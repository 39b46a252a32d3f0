// Times a visitor's uncached page while the process that serves it does something long.
// usage: npm run bench:long-work -- [CARS] [--keep FOLDER]
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import sharp from 'sharp';
import { openSite } from '../dist/src/index.js';
import { database, exportOf, machine, share, siteOf, workFolder } from './site.js';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { keep: { type: 'string' } } });
const folder = workFolder(values.keep);
const noise = { type: 'gaussian', mean: 128, sigma: 30 } as const;
const photo = await sharp({ create: { width: 4000, height: 3000, channels: 3, background: '#888', noise } })
  .jpeg()
  .toBuffer();
// It comes from another address, so that its posts are new ones.
const other = join(folder, 'other.xml');
writeFileSync(
  other,
  readFileSync(exportOf('10000', folder), 'utf8').replaceAll('dealer.example', `a${Date.now()}.example`),
);

const site = await openSite({
  folder: siteOf(positionals[0] ?? '100000', folder),
  databaseUrl: process.env.DATABASE_URL,
  cacheMegabytes: 0,
});
const server = createServer(site.listener).listen(0, '127.0.0.1');
await once(server, 'listening');

// On a thread of its own, where the work cannot hold up its clock.
const visitor = new Worker(
  `const { parentPort, workerData } = require('node:worker_threads');
   (async () => {
     for (;;) {
       const began = performance.now();
       const response = await fetch(workerData);
       await response.text();
       if (!response.ok) throw new Error('A visitor got ' + response.status);
       parentPort.postMessage(performance.now() - began);
       await new Promise((done) => setTimeout(done, 20));
     }
   })();`,
  { eval: true, workerData: `http://127.0.0.1:${(server.address() as AddressInfo).port}/cars/` },
);
await once(visitor, 'message');

const work = {
  'Import 10,000 posts': () => site.import(other),
  // Titles are sorted without their language's articles.
  'Index every post again': () =>
    site.updateSettings({ language: site.settings.language === 'de' ? 'en' : 'de' }),
  'Resize 5 photos of 12 megapixels': () =>
    Promise.all([1, 2, 3, 4, 5].map(() => site.addMedia({ name: 'photo.jpg', content: photo }))),
};
const results: Record<string, object> = {};
for (const [name, run] of Object.entries(work)) {
  const [times, began]: [number[], number] = [[], performance.now()];
  visitor.removeAllListeners('message').on('message', (time) => times.push(time));
  await run();
  const seconds = Number(((performance.now() - began) / 1000).toFixed(1));
  await once(visitor, 'message');
  results[name] = {
    seconds,
    'median ms': share(times, 0.5),
    '99% ms': share(times, 0.99),
    'longest ms': share(times, 1),
  };
}
console.log(`${machine()}, ${database()}`);
console.table(results);
await visitor.terminate();
server.close().closeAllConnections();
await site.close();
