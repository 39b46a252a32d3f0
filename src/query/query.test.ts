import {
  andWhere,
  attachment,
  defineTaxonomy,
  defineType,
  field,
  page,
  post,
  referencedBy,
  visitor,
} from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases } from '#test/site';

const make = defineTaxonomy({ name: 'make', hierarchical: true });
const dealer = defineType({ name: 'dealer', fields: { city: field.text({ public: true }) } });
const car = defineType({
  name: 'car',
  taxonomies: [make],
  fields: {
    rank: field.integer({ public: true }),
    price: field.decimal({ public: true }),
    seller: field.text(),
    colours: field.text({ many: true, public: true }),
    dealer: field.relation(dealer, { public: true }),
    stockists: field.relation(dealer, { many: true }),
  },
});
const byId = { id: 'asc' };

onBothDatabases('queries', (makeSite) => {
  async function siteWith(cars, config) {
    const site = await makeSite({ types: [car, dealer], ...config });
    for (const [title, input] of Object.entries(cars)) await site.publish(car, { title, ...input });
    return Object.assign(site, {
      find: async (where, more) => (await site.titles(car, { where, orderBy: byId, ...more })).join(''),
    });
  }

  test('posts without a value are kept and sort last, and ties break by id', async () => {
    const site = await siteWith({
      a: { fields: { rank: 2 } },
      b: {},
      c: { fields: { rank: 1 } },
      d: { fields: { rank: 2 } },
    });
    expect(await site.find({}, { orderBy: { rank: 'asc' } })).toBe('cadb');
    expect(await site.find({}, { orderBy: { rank: 'desc' } })).toBe('dacb');
    expect(await site.find({}, { orderBy: { rank: 'desc', title: 'asc' } })).toBe('adcb');
    expect(await site.find({}, { orderBy: { id: [3, 1] } })).toBe('cabd');
  });

  test('numbers compare as numbers, also under an undeclared key', async () => {
    const values = { a: 0, b: 8, c: 34, d: 123, e: 29.98 };
    const site = await siteWith(
      Object.fromEntries(
        Object.entries(values).map(([title, price]) => [
          title,
          { fields: { price }, meta: { old: String(price) } },
        ]),
      ),
    );
    for (const key of ['price', 'meta.old', 'meta.price']) {
      expect(await site.find({ [key]: { lt: 10 } })).toBe('ab');
      expect(await site.find({ [key]: { ne: 29.98 } })).toBe('abcd');
    }
    expect(await site.find({}, { orderBy: { 'meta.old': { direction: 'desc', as: 'number' } } })).toBe(
      'dceba',
    );
  });

  test('text matches and sorts without case or accents, and titles can skip their article', async () => {
    const titles = ['The Zoo', 'école', 'Theory', 'A Bird', '"An Egg"', '100%_'];
    const site = await siteWith(Object.fromEntries(titles.map((title) => [title, {}])));
    expect(await site.titles(car, { orderBy: { titleWithoutArticle: 'asc' } })).toEqual([
      '100%_',
      'A Bird',
      'école',
      '"An Egg"',
      'Theory',
      'The Zoo',
    ]);
    expect([await site.find({ title: 'ECOLE' }), await site.find({ title: { contains: '%_' } })]).toEqual([
      'école',
      '100%_',
    ]);
  });

  test('terms include their descendants unless told not to', async () => {
    const site = await siteWith({});
    const saab = await site.terms.save(make, { name: 'Saab' });
    await site.terms.save(make, { name: 'Sonett', parent: saab });
    for (const [title, terms] of Object.entries({
      a: ['saab'],
      b: ['sonett'],
      c: ['sonett', { name: 'Volvo' }],
      d: [],
    })) {
      await site.publish(car, { title, terms: { make: terms } });
    }
    expect(await site.find({ make: 'saab' })).toBe('abc');
    expect(await site.find({ make: { in: [saab], descendants: false } })).toBe('a');
    expect(await site.find({ make: { all: ['saab', 'volvo'] } })).toBe('c');
    expect([
      await site.find({ make: { notIn: ['sonett'] } }),
      await site.find({ make: null }),
      await site.find({ make: [] }),
    ]).toEqual(['ad', 'd', '']);
    expect(await site.find({}, { orderBy: { make: 'desc' } })).toBe('cbad');
  });

  test('a date can be a year, a month, a day or a moment', async () => {
    const dates = {
      a: '2025-12-31T23:59:59',
      b: '2026-01-01T00:00',
      c: '2026-01-31T22:00',
      d: '2026-02-01T08:00',
    };
    const site = await siteWith(
      Object.fromEntries(Object.entries(dates).map(([title, date]) => [title, { date }])),
      { settings: { timeZone: 'Asia/Tokyo' } },
    );
    expect([
      await site.find({ date: '2026-01' }),
      await site.find({ date: { lte: '2026-01-31' } }),
      await site.find({ date: { gt: '2025' } }),
    ]).toEqual(['bc', 'abc', 'bcd']);
    expect(await site.find({ date: { gte: new Date('2026-01-31T13:00:00Z') } })).toBe('cd');
    expect([await site.find({ 'date.weekday': 7 }), await site.find({ 'dateUtc.year': 2025 })]).toEqual([
      'd',
      'ab',
    ]);
  });

  test('relations are queried from both ends, through published posts only', async () => {
    const site = await siteWith({});
    const [leeds, york] = [
      await site.publish(dealer, { title: 'L', fields: { city: 'Leeds' } }),
      await site.publish(dealer, { title: 'Y' }),
    ];
    const draft = await site.save(dealer, { fields: { city: 'Leeds' } });
    await site.publish(car, {
      title: 'a',
      fields: { dealer: leeds, stockists: [york, draft, leeds], rank: 1 },
    });
    await site.publish(car, { title: 'b', fields: { dealer: draft } });
    await site.save(car, { fields: { dealer: york } });
    expect([
      await site.find({ dealer: { where: { city: 'leeds' } } }),
      await site.find({ stockists: york }),
    ]).toEqual(['a', 'a']);
    expect(await site.titles(dealer, { where: referencedBy(car, 'dealer') })).toEqual(['L']);
    expect(
      await site.titles(dealer, { where: referencedBy(car, 'stockists', { rank: 1 }), orderBy: byId }),
    ).toEqual(['L', 'Y']);
    const [a, b] = (await site.query(car, { orderBy: byId })).posts;
    expect([(await a.related('stockists')).map(({ title }) => title), await b.related('dealer')]).toEqual([
      ['Y', 'L'],
      null,
    ]);
  });

  test('paging has true totals, also past the end', async () => {
    const site = await siteWith(
      Object.fromEntries([...'abcde'].map((title, rank) => [title, { fields: { rank } }])),
    );
    const paged = (more) => site.ids(car, { orderBy: byId, limit: 2, ...more });
    expect(await paged({ page: 3 })).toEqual({ ids: [5], total: 5, page: 3, pages: 3 });
    expect(await paged({ page: 9, where: { rank: { gt: 0 } } })).toEqual({
      ids: [],
      total: 4,
      page: 9,
      pages: 2,
    });
    expect(await paged({ offset: 1, page: 2 })).toEqual({ ids: [4, 5], total: 5, page: 2, pages: 2 });
  });

  test('totals and distinct values cover all that match, not one page', async () => {
    const site = await siteWith({
      a: { fields: { price: 0.1, rank: 1, seller: 'Étoile', colours: ['Red', 'blue'] } },
      b: { fields: { price: 0.2, rank: 2, seller: 'etoile', colours: ['red', 'RED'] } },
      c: { fields: { seller: 'Anchor' } },
      d: { status: 'draft', fields: { price: 9, seller: 'Secret' } },
    });
    expect(await site.totals(car, 'price')).toEqual([
      { count: 2, sum: 0.3, average: 0.15, min: 0.1, max: 0.2 },
    ]);
    expect([
      (await site.totals(car, 'rank'))[0].average,
      await site.totals(car, 'price', { where: { rank: 7 } }),
    ]).toEqual([1.5, []]);
    expect(await site.distinct(car, 'seller')).toEqual([
      { value: 'Anchor', count: 1 },
      { value: 'Étoile', count: 2 },
    ]);
    expect(await site.distinct(car, 'colours')).toEqual([
      { value: 'blue', count: 1 },
      { value: 'Red', count: 2 },
    ]);
    expect(await site.distinct(car, 'date.year')).toEqual([{ value: 2026, count: 3 }]);
  });

  test('an actor finds only what they may see, and cannot probe private fields', async () => {
    const site = await siteWith({});
    const [author, editor] = [
      await site.users.add({ login: 'a', role: 'author' }),
      await site.users.add({ login: 'e', role: 'editor' }),
    ];
    const fields = { seller: 'x', rank: 1 };
    const posts = {
      p: {},
      l: { password: 'pw' },
      d: { status: 'draft' },
      v: { status: 'private' },
      o: { status: 'draft', author },
    };
    for (const [title, input] of Object.entries(posts))
      await site.publish(car, { title, fields, author: editor, ...input });
    const seen = (as, where) => site.find(where, { as, status: 'any' });
    expect([await seen(visitor), await seen(author), await seen(editor)]).toEqual(['pl', 'plo', 'pldvo']);
    expect(await site.count(car, { as: visitor, status: 'any' })).toBe(2);
    expect([
      await seen(visitor, { rank: 1 }),
      await seen(author, { seller: 'x' }),
      await seen(editor, { seller: 'x' }),
    ]).toEqual(['p', 'o', 'pldvo']);
    const probes = [
      { where: { not: { seller: 'x' } } },
      { orderBy: { seller: 'asc' } },
      { where: { 'meta.x': 1 } },
    ];
    for (const probe of probes)
      await expect(site.query(car, { as: visitor, ...probe })).rejects.toThrow('is not public');
    await expect(site.distinct(car, 'seller', { as: visitor })).rejects.toThrow('is not public');
    await expect(site.query(dealer, { as: author, where: referencedBy(car, 'stockists') })).rejects.toThrow(
      'is not public',
    );
  });

  test('the query filter sees every query, and knows the main one', async () => {
    const requests = [];
    const setup = (own) =>
      own.filter('query', (query, request) => {
        requests.push([query.types.join(), request.isMain]);
        return request.isArchive(car) ? { ...andWhere(query, car, { seller: null }), limit: 1 } : query;
      });
    const site = await siteWith({ a: {}, b: {}, c: { fields: { seller: 'x' } } }, { setup });
    expect([
      (await site.visit('/car/')).ids,
      (await site.visit('/car/page/2/')).ids,
      (await site.visit('/car/page/3/')).status,
    ]).toEqual([[2], [1], 404]);
    expect(await site.count(car)).toBe(3);
    expect([requests[0], requests.at(-1)]).toEqual([
      ['car', true],
      ['car', false],
    ]);
  });

  test('the statements of a page do not grow with its rows', async () => {
    const site = await siteWith({});
    for (let n = 0; n < 21; n++) {
      const image = await site.publish(attachment, { fields: { url: `/${n}.png` } });
      const [author, parent] = [await site.users.add({ login: `u${n}` }), await site.publish(page)];
      await site.publish(page, { parent, author, image });
      await site.publish(car, {
        author,
        image,
        terms: { make: [{ name: `m${n}` }] },
        fields: { dealer: await site.publish(dealer, { author }) },
      });
      await site.publish(post, { author, image, terms: { post_tag: [{ name: `t${n}` }] } });
    }
    async function statementsAt(postsPerPage) {
      await site.updateSettings({ postsPerPage });
      await site.tick();
      const start = site.statements.length;
      for (const one of (await site.query(car)).posts)
        expect((await one.related('dealer')).author.login).toBe(one.author.login);
      for (const one of (await site.query(page, { where: { parent: { exists: true } } })).posts)
        expect((await one.parent()).id).toBe(one.parentId);
      for (const path of ['/', '/car/']) expect((await site.visit(path)).ids).toHaveLength(postsPerPage);
      return site.statements.length - start;
    }
    expect(await statementsAt(20)).toBe(await statementsAt(2));
  });

  test.each([
    [{ where: { rnak: 1 } }, '"rnak" is nothing that a query on car can use. Did you mean "rank"?'],
    [{ where: { rank: 'many' } }, '"rank": "many" is not a number'],
    [{ where: { rank: { above: 1 } } }, '"rank": "above" is not an operator'],
    [{ where: { rank: { contains: '1' } } }, '"contains" is for text'],
    [{ where: { date: '2026-13' } }, '"date": "2026-13" is not a date'],
    [{ where: { make: { eq: 'x' } } }, '"eq" is not an operator for terms'],
    [{ where: { or: { rank: 1 } } }, '"or": {"rank":1} is not a list'],
    [{ orderBy: { rank: 'up' } }, 'Order by "rank": "up" is not "asc" or "desc"'],
    [{ limt: 5 }, '"limt": There is no such key'],
    [{ page: 0 }, '"page"'],
  ])('%j is refused', async (query, message) => {
    await expect((await siteWith({})).query(car, query)).rejects.toThrow(message);
  });
});
