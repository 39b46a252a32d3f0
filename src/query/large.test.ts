import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { onBothDatabases, testSite } from '#test/site';
import { item, wxrFile } from '#test/wxr';

const cars = Array.from({ length: 6000 }, (_, n) =>
  item({
    id: n * 2 + 1,
    type: 'car',
    link: `https://old.example/cars/car-${n * 2 + 1}/`,
    status: n % 10 ? 'publish' : 'draft',
    meta: { rank: n },
  }),
);

onBothDatabases('a random order', (makeSite) => {
  test('is fair, pages with a seed, and sorts nothing', async () => {
    const site = await makeSite();
    await site.import(wxrFile(cars));
    const start = site.statements.length;
    const draw = (more) => site.ids('car', { orderBy: 'random', ...more });
    for (const [below, total] of [
      [6000, 5400],
      [500, 450],
    ]) {
      const where = { rank: { lt: below } };
      const all = await draw({ where, seed: 7, limit: 'all' });
      expect([new Set(all.ids).size, all.total]).toEqual([total, total]);
      expect((await draw({ where, seed: 7, limit: 25, page: 3 })).ids).toEqual(all.ids.slice(50, 75));
      const firsts = [];
      for (let seed = 0; seed < 200; seed++) firsts.push((await draw({ where, seed, limit: 1 })).ids[0]);
      expect(Math.abs(firsts.filter((id) => id < below).length - 100)).toBeLessThan(30);
      expect(new Set(firsts).size).toBeGreaterThan(140);
    }
    expect((await draw()).ids).not.toEqual((await draw()).ids);
    expect(site.statements.slice(start).filter(({ text }) => /order by/.test(text))).toEqual([]);
  });
});

test('on SQLite, the common requests and the scheduler read indexes, and never all posts', async () => {
  const site = await testSite();
  await site.import(wxrFile(cars));
  const db = new Sqlite(join(site.folder, 'quoin.sqlite'), { readonly: true });
  async function planOf(work) {
    const start = site.statements.length;
    await work();
    const steps = site.statements
      .slice(start)
      .flatMap(({ text, parameters }) => db.prepare(`explain query plan ${text}`).all(parameters));
    return steps.map(({ detail }) => detail).join('\n');
  }
  for (const path of ['/cars/car-3/', '/cars/page/2/', '/', '/nothing/', '/?p=3', '/?s=car']) {
    expect(await planOf(() => site.visit(path)), path).not.toMatch(/SCAN posts\b|posts_type/);
  }
  expect(await planOf(() => site.tick())).toMatch(/posts USING INDEX posts_scheduled/);
  for (const orderBy of [{ date: 'desc' }, { rank: 'asc' }, { rank: 'desc' }, { title: 'asc' }]) {
    const plan = await planOf(() => site.ids('car', { orderBy }));
    expect(plan).toMatch(/USING COVERING INDEX lookup_car/);
    expect(plan).not.toMatch(/TEMP B-TREE/);
  }
  db.close();
});
