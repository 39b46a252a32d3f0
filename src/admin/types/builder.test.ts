import { defineTaxonomy, defineType, extendType, field } from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases } from '#test/site';
import { item, term, wxrFile } from '#test/wxr';
import { builder, errorAt } from './test-builder.mjs';

const FIELDS = 'type/car/fields';

onBothDatabases('the type builder', (makeSite) => {
  async function withCars(config) {
    const site = await makeSite(config);
    const admin = await builder(site);
    await admin.save('type', { singular: 'Car', path: 'cars' });
    return { site, admin };
  }

  test('makes a type that is live at once, and in another process after its next tick', async () => {
    const { site, admin } = await withCars();
    const other = await site.reopen();
    await admin.save(FIELDS, { label: 'Asking price', kind: 'money', currency: 'eur', public: 'true' });
    await admin.save('taxonomy', { singular: 'Make', types: 'car' });
    await admin.save('type/car', { orderBy: '{"askingPrice":"asc"}' });
    await site.publish('car', {
      title: 'Saab',
      fields: { askingPrice: 900 },
      terms: { make: [{ name: 'Old' }] },
    });
    await site.publish('car', { title: 'Volvo', fields: { askingPrice: 4000 } });
    await other.tick();
    expect((await other.visit('/cars/')).ids).toEqual([1, 2]);
    expect((await other.visit('/make/old/')).ids).toEqual([1]);
    expect((await other.visit('/cars/saab/')).html).toContain('€900');
  });

  test('puts each error beside its input, keeps what was typed, and stores nothing', async () => {
    const { site, admin } = await withCars({
      types: [defineType({ name: 'boat' })],
      taxonomies: [defineTaxonomy({ name: 'port' })],
    });
    await admin.save(FIELDS, { label: 'Year', kind: 'integer' });
    const before = await admin.code('type/car');
    const wrong = [
      ['type', 'singular', { singular: '' }],
      ['type', 'name', { singular: 'Van', name: 'No Good' }],
      ['type', 'name', { singular: 'Van', name: 'post' }],
      ['type', 'path', { singular: 'Van', path: 'admin' }],
      ['type', 'path', { singular: 'Van', path: 'cars' }],
      ['type', 'path', { singular: 'Van', path: 'boat' }],
      ['type/car', 'permalink', { permalink: '/cars/' }],
      ['type/car', 'permalink', { permalink: '/%make%/%postname%/' }],
      ['type/car', 'position', { position: 'top' }],
      ['taxonomy', 'path', { singular: 'Make', path: 'port' }],
      [FIELDS, 'name', { name: 'year' }],
      [FIELDS, 'name', { name: 'a.b' }],
      [FIELDS, 'name', { name: '__proto__' }],
      ...[
        ['kind', { kind: 'computed' }],
        ['choices', { kind: 'choice', choices: '' }],
        ['choices', { kind: 'choice', choices: 'red\nRed' }],
        ['default', { kind: 'choice', choices: 'red', default: 'blue' }],
        ['currency', { kind: 'money', currency: 'euros' }],
        ['to', { kind: 'relation' }],
        ['min', { kind: 'integer', min: '9', max: '1' }],
        ['max', { kind: 'date', max: 'soon' }],
        ['maxLength', { maxLength: '9000' }],
        ['pattern', { pattern: '(' }],
        ['accept', { kind: 'file', accept: 'pdf' }],
        ['searchable', { searchable: 'true' }],
        ['ifValue', { ifField: 'year', ifValue: 'old' }],
      ].map(([input, typed]) => [FIELDS, input, { label: 'Other', ...typed }]),
    ];
    for (const [path, input, typed] of wrong) {
      const answer = await admin.send(path, typed);
      expect([answer.status, errorAt(answer, input)], JSON.stringify(typed)).toEqual([
        422,
        expect.any(String),
      ]);
      for (const [name, text] of Object.entries(typed))
        expect(answer.value(name).replace('\r', '')).toBe(text);
    }
    expect(await admin.code('type/car')).toBe(before);
    expect((await admin.get('/admin/types')).text()).not.toMatch(/Vans|Makes/);
    expect([(await (await site.reopen()).visit('/cars/')).status, site.logged]).toEqual([200, []]);
  });

  test('says what retyping, renaming and removing a field will do, and destroys no value', async () => {
    const { site, admin } = await withCars();
    await admin.save(FIELDS, { label: 'Year' });
    await site.publish('car', { fields: { year: '1984' } });
    await site.publish('car', { fields: { year: 'unknown' } });
    const years = async () => (await site.query('car')).posts.map(({ fields }) => fields.year);

    await admin.send(`${FIELDS}/year`, { kind: 'integer' });
    expect(await years()).toEqual(['unknown', '1984']);
    expect(await admin.agree(`${FIELDS}/year`, { kind: 'integer' })).toMatch(
      /1 post will not fit.*"unknown"/,
    );
    expect(await years()).toEqual([null, 1984]);
    expect((await admin.get('/admin/types/type/car/check')).text()).toContain('Car 2: "unknown" is not');

    await admin.save(`${FIELDS}/year`, { name: 'built' });
    expect((await site.query('car')).posts.map(({ fields }) => fields.built)).toEqual([null, 1984]);
    await admin.save(`${FIELDS}/built`, { name: 'year', kind: 'text' });
    const asked = await admin.get(`/admin/types/${FIELDS}/year/delete`);
    expect(asked.text()).toContain('The values of 2 posts stay stored');
    await asked.submit();
    expect(await years()).toEqual([undefined, undefined]);
    await admin.save(FIELDS, { label: 'Year', kind: 'richText' });
    expect(await years()).toEqual(['unknown', '1984']);
  });

  test('reports the posts that use a choice which is removed', async () => {
    const { site, admin } = await withCars();
    await admin.save(FIELDS, { label: 'Fuel', kind: 'choice', choices: 'diesel\npetrol' });
    const { id } = await site.publish('car', { fields: { fuel: 'diesel' } });
    expect(await admin.agree(`${FIELDS}/fuel`, { choices: 'petrol' })).toContain('"diesel" is not one of');
    expect((await site.get('car', id)).fields.fuel).toBe('diesel');
  });

  test('keeps conditions and the order in step with a field, and moves fields', async () => {
    const { admin } = await withCars();
    await admin.save(FIELDS, { label: 'Sold', kind: 'boolean' });
    await admin.save(FIELDS, { label: 'Buyer', ifField: 'sold', ifValue: 'yes' });
    await admin.save('type/car', { orderBy: '{"sold":"asc"}' });
    await admin.save(`${FIELDS}/sold`, { name: 'gone' });
    await admin.post(`/admin/types/${FIELDS}/buyer/move?to=up`);
    const code = await admin.code('type/car');
    expect(code).toMatch(/buyer: field.text\(\{ showIf: \{ gone: true \} \}\),\s+gone: /);
    expect(code).toContain("orderBy: { gone: 'asc' }");
    await admin.post(`/admin/types/${FIELDS}/gone/delete`);
    expect(await admin.code('type/car')).not.toMatch(/gone|orderBy|showIf/);
  });

  test('asks before deleting a type, keeps its posts and what points at them, and restores it', async () => {
    const { site, admin } = await withCars();
    await admin.save('type', { singular: 'Sale' });
    await admin.save('type/sale/fields', { label: 'Car', kind: 'relation', to: 'car' });
    await admin.save('type/sale/fields', { label: 'Note', ifField: 'car', ifTest: 'filled' });
    const car = await site.publish('car', { title: 'Saab' });
    const sale = await site.publish('sale', { fields: { car } });
    const asked = await admin.get('/admin/types/type/car/delete');
    expect(asked.text()).toMatch(/It has 1 post\..*car of sale/);
    expect((await (await asked.submit()).follow()).html).toContain('/admin/types/type/car/restore');
    expect((await (await site.reopen()).visit('/cars/saab/')).status).toBe(404);
    expect(errorAt(await admin.send('type', { singular: 'Car' }), 'name')).toContain('Restore it');
    await site.save('sale', { id: sale.id, fields: { note: 'Meanwhile' } });
    await admin.post('/admin/types/type/car/restore');
    expect((await site.visit('/cars/saab/')).status).toBe(200);
    expect((await site.get('sale', sale.id)).fields).toEqual({ car: car.id, note: 'Meanwhile' });
  });

  test('shows what code declares without changing it, and keeps a type that code needs', async () => {
    const { site } = await withCars();
    const next = await site.reopen({ types: [extendType('car', { fields: { plate: field.text() } })] });
    const admin = await builder(next, 'second');
    const post = await admin.get('/admin/types/type/post');
    expect([post.text(), post.html]).toEqual([
      expect.stringContaining('declared in code'),
      expect.not.stringContaining('name="shown"'),
    ]);
    for (const end of ['', '/fields', '/delete']) {
      expect((await admin.post(`/admin/types/type/post${end}`, { label: 'A' })).status).toBe(404);
    }
    expect(errorAt(await admin.send(FIELDS, { label: 'Plate' }), 'name')).toContain('is taken');
    expect((await admin.post('/admin/types/type/car/delete')).status).toBe(409);
    expect((await next.visit('/cars/')).status).toBe(200);
  });

  test('gives the terms of a taxonomy fields, and takes a taxonomy off a type from either side', async () => {
    const { site, admin } = await withCars();
    await admin.save('taxonomy', { singular: 'Make', types: 'car' });
    await admin.save('taxonomy/make/fields', { label: 'Founded' });
    await site.terms.save('make', { name: 'Saab', fields: { founded: 'long ago' } });
    expect(await admin.agree('taxonomy/make/fields/founded', { kind: 'date' })).toContain(
      '1 term will not fit',
    );
    await admin.agree('taxonomy/make/fields/founded', { name: 'since', kind: 'integer' });
    await admin.save('taxonomy/make/fields/since', { kind: 'text' });
    expect((await site.terms.get('make', 'saab')).fields).toEqual({ since: 'long ago' });
    await admin.save('type/car', { taxonomies: [] });
    expect(await admin.code('type/car')).not.toContain('make');
    await admin.save('type/car', { taxonomies: 'make' });
    await admin.save('taxonomy/make', { types: 'post' });
    expect(await admin.code('type/car')).not.toContain('make');
  });

  test('a second import leaves what was changed in an inferred type, and a later file still adds to it', async () => {
    const site = await makeSite();
    const admin = await builder(site);
    const car = (id, meta, more) =>
      item({
        id,
        type: 'car',
        meta,
        terms: [
          ['make', 'Saab'],
          ['trim', 'Base'],
        ],
        ...more,
      });
    const file = wxrFile([
      term({ id: 1, taxonomy: 'make', slug: 'swedish' }),
      term({ id: 2, taxonomy: 'make', slug: 'saab', parent: 'swedish' }),
      car(1, { year: '1984', junk: 'x', phone: '555-1', old: 'y' }),
      car(2, { year: 'unknown' }, { parent: 1 }),
    ]);
    await site.import(file, { publicFields: true });
    await admin.agree(`${FIELDS}/year`, { kind: 'integer' });
    await admin.save(`${FIELDS}/old`, { name: 'fresh' });
    await admin.save(`${FIELDS}/phone`, { public: [] });
    await admin.post(`/admin/types/${FIELDS}/junk/delete`);
    await admin.save('type/car', { singular: 'Motor', taxonomies: 'make', hierarchical: [] });
    await admin.save('taxonomy/make', { hierarchical: [], public: [] });
    const changed = await admin.code('type/car');
    expect(changed).not.toMatch(/junk|trim|parent|hierarchical/);

    await site.import(file, { publicFields: true });
    expect(await admin.code('type/car')).toBe(changed);
    await admin.post('/admin/types/type/car/delete');
    await site.import(file, { publicFields: true });
    expect(await admin.code('type/car')).toBe(changed);
    await site.import(wxrFile([car(3, { doors: '4' })]));
    expect(await admin.code('type/car')).toContain('doors: field.integer()');
  });
});
