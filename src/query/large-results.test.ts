import { AsyncResource } from 'node:async_hooks';
import fc from 'fast-check';
import { defineTaxonomy, defineType, field, visitor } from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases } from '#test/site';

const make = defineTaxonomy({ name: 'make', hierarchical: true });
const fields = {
  fuel: field.choice(['diesel', 'petrol'], { public: true }),
  price: field.integer({ public: true }),
};
const carWith = (more) => defineType({ name: 'car', taxonomies: [make], fields, ...more });
const car = carWith();

onBothDatabases('counters and walks', (makeSite) => {
  test('give what counting and sorting would, as posts and terms move', async () => {
    const site = await makeSite({ types: [car] });
    const terms = [];
    for (const [index, parent] of [undefined, 0, 0, 1, undefined].entries())
      terms.push(await site.terms.save(make, { name: `m${index}`, parent: terms[parent] }));
    const input = fc.record({
      status: fc.constantFrom('publish', 'publish', 'publish', 'draft'),
      title: fc.constantFrom('red van', 'red car', 'blue vans'),
      password: fc.constantFrom('', '', '', 'hush'),
      fields: fc.record({ fuel: fc.constantFrom('diesel', 'petrol'), price: fc.option(fc.nat(30)) }),
      terms: fc.record({
        make: fc.subarray(
          terms.map(({ id }) => id),
          { maxLength: 2 },
        ),
      }),
    });
    const inputs = fc.sample(input, { seed: 3, numRuns: 110 });
    const cars = new Map();
    const save = async (one, id) => cars.set((await site.save(car, { ...one, id })).id, one);
    await site.transaction(async () => {
      for (const one of inputs.slice(0, 90)) await save(one);
    });

    async function check() {
      const parents = new Map((await site.terms.list(make)).map(({ id, parentId }) => [id, parentId]));
      const isUnder = (id, top) => id === top || (parents.get(id) ? isUnder(parents.get(id), top) : false);
      const cases = [
        [{}, () => true],
        ...[...parents.keys()].map((top) => [
          { where: { make: top } },
          (one) => one.terms.make.some((id) => isUnder(id, top)),
        ]),
        [
          { where: { fuel: 'diesel', price: { gte: 5 } } },
          ({ fields: f }) => f.fuel === 'diesel' && f.price >= 5,
        ],
        [{ search: 'red van' }, ({ title, password }) => title === 'red van' && !password],
        [{ search: 'van' }, ({ title, password }) => title.includes('van') && !password],
      ];
      for (const [query, passes] of cases) {
        for (const [way, sign, page] of [
          ['asc', 1, 1],
          ['desc', -1, 2],
          ['asc', 1, 9],
        ]) {
          const rank = ({ fields: { price } }) => (price === null ? 1000 : sign * price);
          const all = [...cars]
            .filter(([, one]) => one.status === 'publish' && passes(one))
            .sort(([idA, a], [idB, b]) => rank(a) - rank(b) || sign * (idA - idB))
            .map(([id]) => id);
          const { ids, total } = await site.ids(car, {
            ...query,
            orderBy: { price: way },
            limit: 3,
            page,
            as: query.search && visitor,
          });
          expect({ query, ids, total }).toEqual({
            query,
            ids: all.slice(page * 3 - 3, page * 3),
            total: all.length,
          });
        }
      }
    }
    await check();
    const ids = [...cars.keys()];
    for (const [index, one] of inputs.slice(90).entries()) await save(one, ids[index * 3]);
    for (const id of ids.slice(-5)) await site.delete(car, id).then(() => cars.delete(id));
    await site.terms.save(make, { id: terms[1].id, parent: terms[4] });
    await check();
    await site.terms.delete(make, terms[1].id);
    await check();
    expect(site.statements.some(({ text }) => text.includes('as place'))).toBe(true);
  });

  test('give the same for a term that two types share', async () => {
    const boat = defineType({ name: 'boat', taxonomies: [make], orderBy: { title: 'asc' } });
    const site = await makeSite({ types: [car, boat] });
    const ids = [];
    await site.transaction(async () => {
      for (let n = 0; n < 60; n++) {
        const [terms, date] = [
          { make: [{ name: n % 7 ? 'Saab' : 'Other' }] },
          `2020-01-01T00:${59 - n}`.replace(/:(\d)$/, ':0$1'),
        ];
        const { id } = await site.publish(n % 10 === 3 ? boat : car, { title: `${n}`, terms, date });
        if (n % 7) ids.push(id);
      }
    });
    for (const page of [1, 2, 13, 14]) {
      const found = await site.ids([car, boat], { where: { make: 'saab' }, limit: 4, page });
      expect(found).toMatchObject({ ids: ids.slice(page * 4 - 4, page * 4), total: ids.length });
    }
  });

  test('a declared index comes and goes without reading the posts, and a rebuilt table has it', async () => {
    const first = await makeSite({ types: [car] });
    await first.publish(car, { title: 'Van', fields: { fuel: 'diesel', price: 4 } });
    const indexes = [['fuel', 'price']];
    const changesOf = async (type) => {
      const site = await first.reopen({ types: [type] });
      expect(await site.titles(type, { where: { fuel: 'diesel' }, orderBy: { price: 'asc' } })).toEqual([
        'Van',
      ]);
      return site.statements
        .map(({ text }) => text)
        .filter((text) => /^(create|drop) index|into search/.test(text));
    };
    const made = expect.stringMatching(/^create index .*\("fuel_\w+", "price_\w+", "id"/);
    expect(await changesOf(carWith({ indexes }))).toEqual([made]);
    const wider = { ...fields, name: field.text() };
    expect(await changesOf(carWith({ indexes, fields: wider }))).toContainEqual(made);
    expect(await changesOf(carWith({ fields: wider }))).toEqual([expect.stringMatching(/^drop index/)]);
    await expect(changesOf(carWith({ indexes: [['prise']] }))).rejects.toThrow(
      /"indexes" names "prise".*"price"/,
    );
  });

  test('a page is answered while a type is indexed again', async () => {
    const site = await makeSite({ types: [car] }, { cacheMegabytes: 0 });
    await site.publish(car, { title: 'Van' });
    const outside = AsyncResource.bind(() => site.visit('/car/'));
    const { statements } = site;
    let during;
    statements.length = 0;
    statements.push = (statement) => {
      if (/^insert into (lookup|rebuilt)_car/.test(statement.text)) during ??= outside();
      return Array.prototype.push.call(statements, statement);
    };
    // Another language has other articles, which titles are sorted without.
    await site.updateSettings({ language: 'de' });
    expect((await during).html).toContain('Van');
    // On PostgreSQL, readers wait from the first table that is dropped until the commit.
    const dropped = statements.findIndex(({ text }) => text.startsWith('drop table if exists "lookup_'));
    const indexed = statements.findLastIndex(({ text }) => text === 'insert into search');
    expect(dropped > indexed).toBe(site.databaseUrl !== undefined);
  });
});
