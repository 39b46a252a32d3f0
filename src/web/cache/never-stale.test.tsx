import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { category, column, definePlugin, defineTable, defineType, field, page, post } from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases, testSite } from '#test/site';

const HOUR = 3_600_000;
const notes = defineTable({ name: 'board_notes', columns: { text: column.text() } });
const car = defineType({
  name: 'car',
  taxonomies: [category],
  fields: { price: field.integer({ public: true }), story: field.relation(post, { public: true }) },
});
const board = definePlugin({
  name: 'board',
  version: '1.0.0',
  tables: [notes],
  setup(site) {
    site.shortcode('notes', {}, async () => `${await site.table(notes).count()} notes`);
    site.shortcode(
      'cheapest',
      {},
      async () => (await site.query(car, { orderBy: { price: 'asc' } })).posts[0]?.title,
    );
    site.shortcode('clock', {}, () => site.now().toISOString());
    site.shortcode('hour', {}, () => {
      const { now, holdsUntil } = site.moment();
      const hour = Math.floor(now.getTime() / HOUR);
      holdsUntil(new Date((hour + 1) * HOUR));
      return `Hour ${hour}`;
    });
  },
});
const config = { types: [car], plugins: [board] };

const PATHS =
  `/ /page/2/ /feed/ /car/ /?s=word1 /sitemap.xml /comments/feed/ /category/c0/ /category/c1/ /author/ann/
  /p0/ /p1/ /p2/ /p3/ /p0/feed/ /car/p0/ /car/p1/ /board/ /clock/`.split(/\s+/);

const pick = (list, n) => list[n % list.length];
const some = async (site, type, n) =>
  pick((await site.query(type, { status: 'any', limit: 'all' })).posts, n);
const edit = (type, patch) => async (site, a, b) => {
  const found = await some(site, type, a);
  return found && site.save(type, { id: found.id, ...(await patch(b, site)) });
};
const CHANGES = {
  addPost: (site, a, b) =>
    site.publish(post, { title: `word${b % 3}`, slug: `p${a % 4}`, commentsOpen: true }),
  addCar: (site, a, b) => site.publish(car, { title: `Car ${b}`, slug: `p${a % 2}`, fields: { price: b } }),
  retitle: edit(post, (n) => ({ title: `word${n % 3} ${n}`, content: `<p>Text ${n}</p>` })),
  reslug: edit(post, (n) => ({ slug: `p${n % 4}` })),
  status: edit(post, (n) => ({ status: pick(['draft', 'private', 'publish', 'publish'], n) })),
  protect: edit(post, (n) => ({ password: pick(['', 'hush'], n), sticky: n % 3 === 0 })),
  schedule: edit(post, (_, site) => ({ status: 'publish', date: new Date(site.now().getTime() + HOUR / 2) })),
  file: edit(post, (n) => ({ terms: { category: [`c${n % 2}`] } })),
  price: edit(car, async (n, site) => ({ fields: { price: n, story: (await some(site, post, n)) ?? null } })),
  remove: async (site, a, b) => {
    const found = await some(site, pick([post, car], b), a);
    return found && site.delete(found.type, found.id);
  },
  term: async (site, a, b) => {
    const [first, second] = [await site.terms.get(category, 'c0'), await site.terms.get(category, 'c1')];
    await site.terms.save(category, { id: second.id, name: `Name ${a}`, parent: b % 2 ? first : null });
  },
  comment: async (site, a, b) => {
    const found = await some(site, post, a);
    const status = pick(['approved', 'approved', 'pending'], b);
    return found && site.comments.add({ post: found, authorName: 'Bo', content: `Said ${b}`, status });
  },
  menu: async (site, a, b) => {
    const found = await some(site, post, a);
    const items = [{ url: '/', label: `Home ${b}` }, ...(found ? [{ post: found }] : [])];
    await site.updateSettings({ menus: b % 4 ? { primary: await site.menus.save('Main', items) } : {} });
  },
  settings: (site, a, b) => site.updateSettings({ title: `Site ${a}`, postsPerPage: 1 + (b % 3) }),
  author: async (site, a) => {
    const author = await site.users.update((await site.users.get('ann')).id, { name: `Ann ${a}` });
    await edit(post, () => ({ author }))(site, a);
  },
  plugin: (site, a) => site.plugins[a % 2 ? 'activate' : 'deactivate']('social'),
  note: (site, a) => site.table(notes).add({ text: `${a}` }),
  clock: (site, a) => {
    site.clock.advance({ seconds: pick([1, 1800, 3600, -3600, 90_000], a) });
    return site.tick();
  },
};

const step = fc.tuple(fc.constantFrom(...Object.keys(CHANGES)), fc.nat(99), fc.nat(99), fc.boolean());
const seed = Number(process.env.SEED ?? 1);

onBothDatabases('the page cache', (makeSite) => {
  test(`gives what a site without one gives, after any change in either process (seed ${seed})`, async () => {
    const cached = await makeSite(config);
    const { folder, databaseUrl, clock } = cached;
    const plain = await testSite(config, { folder, databaseUrl, clock: () => clock.now, cacheMegabytes: 0 });
    Object.assign(plain, { clock });
    await cached.users.add({ login: 'ann', role: 'author', email: 'ann@site.test' });
    for (const slug of ['c0', 'c1']) await cached.terms.save(category, { name: slug, slug });
    await cached.publish(page, { title: 'Board', content: '[notes] [cheapest] [hour]' });
    await cached.publish(page, { title: 'Clock', content: '[clock]' });
    for (const n of [0, 1, 2])
      await Promise.all([CHANGES.addPost(cached, n, n), CHANGES.addCar(cached, n, n)]);

    const pagesOf = async (site) =>
      Object.fromEntries(
        await Promise.all(
          PATHS.map(async (path) => {
            const { status, location, html } = await site.visit(path);
            return [path, { status, location, html }];
          }),
        ),
      );
    let changed = 0;
    let before = await pagesOf(cached);
    for (const [name, a, b, isElsewhere] of fc.sample(step, { seed, numRuns: databaseUrl ? 25 : 100 })) {
      await CHANGES[name](isElsewhere ? plain : cached, a, b);
      // PostgreSQL's notice of another process's commit is on its way for a moment.
      await sleep(2);
      const compare = async () => expect(await pagesOf(cached), name).toEqual(await pagesOf(plain));
      await (databaseUrl ? compare().catch(() => sleep(500).then(compare)) : compare());
      const after = await pagesOf(cached);
      if (JSON.stringify(after) !== JSON.stringify(before)) changed++;
      before = after;
    }
    expect(changed).toBeGreaterThan(10);
    await cached.tick();
    await cached.visit('/');
    cached.statements.length = 0;
    await cached.visit('/');
    expect(cached.statements).toEqual([]);
  });
});
