import {
  category,
  defineSettings,
  defineTaxonomy,
  defineType,
  extendType,
  extendTypes,
  field,
  post,
} from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases, testSite } from '#test/site';

const car = (options) => defineType({ name: 'car', ...options });
const withField = (one) => () => [car({ fields: { year: one } })];

test('labels follow from the name, and each can be replaced', () => {
  expect(defineType({ name: 'case_study' }).labels).toMatchObject({
    singular: 'Case study',
    plural: 'Case studies',
    add: 'Add case study',
  });
  expect(defineType({ name: 'person' }).labels.all).toBe('All people');
  expect(defineType({ name: 'news' }).labels).toMatchObject({ singular: 'News', plural: 'News' });
  expect(car({ labels: { singular: 'FAQ', plural: 'FAQs', add: 'Ask' } }).labels).toMatchObject({
    all: 'All FAQs',
    edit: 'Edit FAQ',
    add: 'Ask',
  });
});

test.each([
  [() => [defineType({ name: 'My Car' })], /Type "My Car": "name": A name has/],
  [() => [car({ hierarchal: true })], /Type "car": "hierarchal": There is no such key/],
  [() => [car({ supports: ['thumbnail'] })], /Type "car": "supports.0"/],
  [() => [car({ path: '/cars/' })], /Type "car": "path": .*no outer slashes/],
  [() => [defineType({ name: 'admin' })], /Type "admin": "path": Quoin uses this address itself/],
  [() => [car({ permalink: '/cars/%year%/' })], /Type "car": "permalink": .*needs %postname%/],
  [() => [car({ permalink: '/%make%/%postname%/' })], /Type "car": the permalink .* names "make"/],
  [
    () => [car({ public: false, archive: true })],
    /Type "car": A type that is not public can have no archive/,
  ],
  [() => [car({ parent: 'pgae' })], /Type "car": "parent" names "pgae"/],
  [() => [car({ orderBy: { titel: 'asc' } })], /"orderBy" names "titel".*Did you mean "title"/],
  [() => [car({ taxonomies: ['make'] })], /Type "car": "taxonomies.0": Expected what defineTaxonomy/],
  [() => [car({ fields: { 'a.b': field.text() } })], /field "a.b": A name has/],
  [withField('integer'), /Type "car", field "year": This is not a field/],
  [withField(field.integer({ minimum: 1 })), /Type "car", field "year": "minimum": There is no such key/],
  [withField(field.integer({ min: 2, max: 1 })), /field "year": "min" is above "max"/],
  [withField(field.integer({ max: 1, default: 2 })), /field "year": "default": 2 is above/],
  [withField(field.date({ min: 'soon' })), /field "year": "soon" is not a date/],
  [withField(field.money({ currency: 'euro' })), /field "year": "currency": Expected a currency code/],
  [withField(field.choice([])), /field "year": It has no choices/],
  [withField(field.text({ searchable: true })), /field "year": .*"searchable" needs "public"/],
  [withField(field.text({ showIf: { fuel: 'x' } })), /field "year": "showIf" names "fuel"/],
  [withField(field.repeater({ a: field.text({ max: 1 }) })), /field "year": Inside it, field "a": "max"/],
  [withField(field.relation('dealer')), /Type "car": the field "year" names "dealer"/],
  [() => [car(), car()], /The type "car" is declared twice/],
  [() => [defineType({ name: 'post' })], /The type "post" is declared twice, by Quoin and by the site/],
  [
    () => [car({ path: 'x' }), defineType({ name: 'van', path: 'x' })],
    /type "car" and the type "van" both have archives at \/x\//,
  ],
  [
    () => [car({ taxonomies: [defineTaxonomy({ name: 'category' })] })],
    /The taxonomy "category" is declared twice/,
  ],
  [() => [extendType('psot', {})], /"psot" is extended, but is no type/],
  [
    () => [car({ fields: { a: field.text() } }), extendType('car', { fields: { a: field.text() } })],
    /Type "car" gets the field "a" twice/,
  ],
])('a wrong declaration stops the start: %2$s', async (types, message) => {
  await expect((async () => testSite({ types: types() }))()).rejects.toThrow(message);
});

onBothDatabases('changing a declaration', (makeSite) => {
  test('removing, adding and retyping a field destroys nothing', async () => {
    const site = await makeSite({ types: [car({ fields: { year: field.text(), note: field.text() } })] });
    const a = await site.publish('car', {
      title: 'a',
      fields: { year: '1999', note: 'Kept' },
      meta: { doors: '5' },
    });
    const b = await site.publish('car', { title: 'b', fields: { year: 'old' } });
    await site.publish('car', { title: 'c', fields: { year: '850' } });

    const changed = await site.reopen({
      types: [car({ fields: { year: field.integer(), doors: field.integer() } })],
    });
    expect(await changed.titles('car', { orderBy: { year: 'asc' } })).toEqual(['c', 'a', 'b']);
    expect(await changed.titles('car', { where: { doors: 5, 'meta.note': 'kept' } })).toEqual(['a']);
    expect(changed.logged).toEqual([
      `Type "car", field "year": 1 post keeps a value that it does not allow. Post ${b.id}: "old" is not a whole number.`,
    ]);
    for (const { id } of [a, b]) await changed.save('car', { id, content: 'Edited' });

    const back = await site.reopen();
    expect((await back.get('car', a.id)).fields).toEqual({ year: '1999', note: 'Kept' });
    expect(await back.titles('car', { where: { year: 'old' } })).toEqual(['b']);
  });

  test('the values of a choice that was removed stay, are reported, and do not block a save', async () => {
    const site = await makeSite({ types: [car({ fields: { fuel: field.choice(['coal', 'petrol']) } })] });
    const { id } = await site.publish('car', { fields: { fuel: 'coal' } });
    const changed = await site.reopen({ types: [car({ fields: { fuel: field.choice(['petrol']) } })] });
    expect(changed.logged).toEqual([expect.stringContaining('"coal" is not one of the choices')]);
    expect(await changed.misfits('car')).toMatchObject([{ field: 'fuel', count: 1, examples: [{ id }] }]);
    expect((await changed.save('car', { id, title: 'New', fields: { fuel: 'coal' } })).fields.fuel).toBe(
      'coal',
    );
  });

  test('an unchanged declaration, or a new label, rebuilds nothing', async () => {
    const site = await makeSite({ types: [car({ fields: { year: field.integer() } })] });
    const again = await site.reopen({
      types: [car({ fields: { year: field.integer({ label: 'Built' }) } })],
    });
    expect(again.statements.filter(({ text }) => !text.trim().startsWith('select'))).toEqual([]);
  });

  test('a field that is not queryable comes and goes without a rebuild, and its values stay findable', async () => {
    const plain = { types: [car({ fields: { year: field.integer() } })] };
    const noted = extendTypes(({ name }) => name === 'car', {
      fields: { note: field.integer({ queryable: false }) },
    });
    const site = await makeSite(plain);
    for (const [title, note] of [
      ['a', 5],
      ['b', 'five'],
      ['c', undefined],
    ])
      await site.publish('car', { title, meta: { note } });
    const withNote = { where: { 'meta.note': { exists: true } }, orderBy: { title: 'asc' } };
    const rebuilds = ({ statements }) =>
      statements.filter(({ text }) => /^(drop|create) table.*lookup_/.test(text));

    const extended = await site.reopen({ types: [...plain.types, noted] });
    expect([await extended.titles('car', withNote), rebuilds(extended), extended.logged]).toEqual([
      ['b'],
      [],
      [expect.stringContaining('"five" is not a whole number')],
    ]);
    await extended.save('car', { id: 3, fields: { note: 7 } });
    const back = await site.reopen();
    expect([await back.titles('car', withNote), rebuilds(back), rebuilds(site).length > 0]).toEqual([
      ['a', 'b', 'c'],
      [],
      true,
    ]);
  });

  test('fields and taxonomies can be added to the type of someone else, and a taxonomy is shared', async () => {
    const priced = extendType(post, { fields: { price: field.decimal() } });
    const site = await makeSite({ types: [priced, car({ taxonomies: [category] })] });
    await site.publish(priced, { title: 'p', fields: { price: 2 }, terms: { category: [{ name: 'News' }] } });
    await site.publish('car', { title: 'c', terms: { category: ['news'] } });
    expect(
      await site.titles([priced, 'car'], { where: { category: 'news' }, orderBy: { price: 'asc' } }),
    ).toEqual(['p', 'c']);
    expect(await site.terms.list(category)).toMatchObject([{ name: 'News', count: 2 }]);
  });

  test('a type may have more fields than its lookup table has columns', async () => {
    const fields = Object.fromEntries(Array.from({ length: 70 }, (_, n) => [`f${n}`, field.integer()]));
    const site = await makeSite({ types: [car({ fields })] });
    for (const n of [2, 1, 3]) await site.publish('car', { title: `${n}`, fields: { f69: n } });
    expect(await site.titles('car', { where: { f69: { lt: 3 } }, orderBy: { f69: 'asc' } })).toEqual([
      '1',
      '2',
    ]);
  });
});

test('a path follows its setting at once, unless it is taken, and earlier addresses redirect', async () => {
  const settings = defineSettings({ name: 'stock', fields: { root: field.text() } });
  const type = car({ path: 'cars', pathFrom: { settings, field: 'root' } });
  const site = await testSite({ types: [type, defineType({ name: 'van', archive: false })] });
  await site.publish(type, { title: 'Golf' });
  const leadsTo = (...paths) => Promise.all(paths.map(async (path) => (await site.visit(path)).location));

  await site.saveSettings(settings, { root: 'stock/used' });
  expect(await leadsTo('/cars/', '/cars/golf/')).toEqual(['/stock/used/', '/stock/used/golf/']);
  for (const root of ['Admin', 'van', 'category', '/cars', 'a b', '..'])
    await expect(site.saveSettings(settings, { root }), root).rejects.toThrow(/fields\.root/);
  await site.saveSettings(settings, { root: null });
  expect(await leadsTo('/stock/used/golf/', '/cars/golf/')).toEqual(['/cars/golf/', null]);
  expect(() => car({ pathFrom: { settings, field: 'rot' } })).toThrow(/no such field/);
});

test('a title can be made from fields, and the first slug follows it', async () => {
  const type = car({
    fields: { year: field.integer(), model: field.text() },
    titleFrom: ({ year, model }) => `${year} ${model}`,
  });
  const site = await testSite({ types: [type] });
  const { id } = await site.publish(type, { title: 'Typed', fields: { year: 1999, model: 'Golf' } });
  expect(await site.save(type, { id, fields: { year: 2001 } })).toMatchObject({
    title: '2001 Golf',
    slug: '1999-golf',
  });
  expect(type.supports).not.toContain('title');
});
