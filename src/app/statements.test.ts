// The statements of the main routes. A change here changes their speed, so make it on purpose.
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { testSite } from '#test/site';
import { item, wxrFile } from '#test/wxr';

const CARS = 3000;
const ROUTES = {
  '/cars/car-8/': 5,
  '/cars/page/2/': 8,
  '/tag/tag-1/page/2/': 11,
  '/?s=car': 6,
  '/wp-json/wp/v2/car?where[fuel]=diesel&where[year][gte]=2005&where[price][lte]=2500&orderby=price': 6,
  '/wp-json/wp/v2/car?search=red+car': 6,
  '/admin/content/car': 10,
  '/admin/content/car?orderby=price&order=asc&paged=2': 10,
};

let site;
let admin;
let db;
beforeAll(async () => {
  site = await testSite({}, { shared: true, cacheMegabytes: 0 });
  const cars = Array.from({ length: CARS }, (_, n) =>
    item({
      id: n + 1,
      type: 'car',
      title: `${n % 3 ? 'Red' : 'Blue'} car`,
      link: `https://old.example/cars/car-${n + 1}/`,
      status: n % 10 ? 'publish' : 'draft',
      terms: [['post_tag', `tag-${n % 4}`]],
      meta: { price: (n * 7) % CARS, year: 2000 + (n % 20), fuel: ['diesel', 'petrol', 'electric'][n % 3] },
    }),
  );
  await site.import(wxrFile(cars), { publicFields: true });
  admin = await site.signIn('administrator');
  await site.tick();
  db = new Sqlite(join(site.folder, 'quoin.sqlite'), { readonly: true });
});
afterAll(() => db.close() && site.close());

async function statementsOf(path) {
  site.statements.length = 0;
  const { status, html } = await (path.startsWith('/admin/') ? admin : site.visitor()).get(path);
  expect([status, /id="post-\d|"id":\d/.test(html)]).toEqual([200, true]);
  return site.statements.map(({ text, parameters }) => ({
    text,
    plan: db
      .prepare(`explain query plan ${text}`)
      .all(parameters)
      .map(({ detail }) => detail)
      .join('\n'),
  }));
}

test.for(Object.entries(ROUTES))(
  '%s takes %i statements, and none reads a whole table',
  async ([path, count]) => {
    const statements = await statementsOf(path);
    expect(statements.length).toBe(count);
    for (const { text, plan } of statements) {
      // A scan of an index in its order ends when the page is full.
      const isLarge = /lookup_car|\bposts\b|post_terms/.test(text);
      const tables = plan.replace(/^CO-ROUTINE p\n(.*)\nSCAN p$/m, '$1');
      if (isLarge) expect(tables, text).not.toMatch(/^SCAN (p|pt|posts|post_terms|lookup_car)$/m);
    }
  },
);

test.for([
  ['/cars/page/2/', "WHERE status = 'publish'"],
  ['/tag/tag-1/page/2/', "WHERE status = 'publish'"],
  ['/admin/content/car', '("date", "id", "status")'],
  ['/admin/content/car?orderby=price&order=asc', '("price_'],
])('%s reads its order from an index', async ([path, definition]) => {
  const { plan } = (await statementsOf(path)).find(({ text }) => /lookup_car.*order by/s.test(text));
  expect(plan).toContain('COVERING INDEX lookup_car');
  const [, index] = /COVERING INDEX (lookup_car:\w+)/.exec(plan);
  const made = db.prepare('select sql from sqlite_master where name = ?').pluck().get(index);
  expect(made.toLowerCase()).toContain(definition.toLowerCase());
});
