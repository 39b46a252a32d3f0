import { andWhere, defineTaxonomy, defineType, field } from 'quoin';
import { afterAll, expect, test } from 'vitest';
import { testSite } from '#test/site';

const make = defineTaxonomy({ name: 'make', hierarchical: true });
const boat = defineType({
  name: 'boat',
  taxonomies: [make],
  fields: {
    price: field.money({ currency: 'EUR', public: true }),
    built: field.date({ public: true }),
    rig: field.choice({ gaff: 'Gaff rig', junk: 'Junk rig', lug: 'Lug rig' }, { public: true }),
    afloat: field.boolean({ public: true }),
    uses: field.choice(['racing', 'fishing'], { many: true, public: true }),
    photo: field.image({ public: true }),
    cost: field.integer(),
  },
});

const site = await testSite({ types: [boat] }, { shared: true });
afterAll(() => site.close());
const filters = site.filterForm(boat, ['price', 'built', 'rig', 'afloat', 'uses', 'make']);
site.shortcode('boats', {}, async () => [
  await filters.render(),
  `Found: ${await site.titles(boat, { where: filters.where(), orderBy: { title: 'asc' } })}.`,
]);
const yard = await site.terms.save(make, { name: 'Yard' });
const shed = await site.terms.save(make, { name: 'Shed', parent: yard });
await site.publish(boat, {
  title: 'Auk',
  fields: { price: 900, built: '1990-05-01', rig: 'gaff', afloat: true, uses: ['racing', 'fishing'] },
  terms: { make: [shed] },
});
await site.publish(boat, { title: 'Tern', fields: { price: 2000, built: '2010-01-01', rig: 'junk' } });
await site.save(boat, { title: 'Draft', fields: { rig: 'lug' } });
const { link } = await site.publish('page', { title: 'Boats', content: '[boats]' });

test.each([
  [{}, 'Auk,Tern'],
  [{ 'Price up to': '900' }, 'Auk'],
  [{ 'Price from': ' 900.01 ' }, 'Tern'],
  [{ 'Price from': '900,01' }, 'Tern'],
  [{ 'Built from': '2000-01-01' }, 'Tern'],
  [{ Rig: 'Junk rig' }, 'Tern'],
  [{ Afloat: 'true' }, 'Auk'],
  [{ Uses: 'Fishing' }, 'Auk'],
  [{ Make: 'yard' }, 'Auk'],
  [{ Make: 'shed', Rig: 'Junk rig' }, ''],
])('%o finds %s', async (values, titles) => {
  const page = await (await site.visitor().get(link)).submit({ 'Price up to': '', ...values });
  expect(page.text()).toContain(`Found: ${titles}.`);
});

test('a value that cannot be read is kept and explained, and the others still count', async () => {
  const page = await site.visitor().get(`${link}?where[price][lte]=cheap&where[rig]=gaff&where[cost]=1`);
  expect(page.text()).toContain('"cheap" is not an amount.');
  expect(page.html).toContain('value="cheap"');
  expect(page.text()).toContain('Found: Auk.');
});

test('it offers no value that only a draft has', async () => {
  expect((await site.visitor().get(link)).text()).not.toContain('Lug rig');
});

test('a field finds no protected post, which would tell its value, and a term does', async () => {
  const own = await testSite({ types: [boat] });
  const form = own.filterForm(boat, ['price', 'rig', 'make']);
  own.filter('query', (query, request) =>
    request.isArchive(boat) ? andWhere(query, boat, form.where()) : query,
  );
  const { id } = await own.publish(boat, {
    title: 'Locked',
    password: 'hush',
    fields: { price: 900, rig: 'lug' },
    terms: { make: [{ name: 'Yard' }] },
  });
  const found = async (search) => (await own.visit(`/boat/?${search}`)).ids;
  for (const search of ['where[price][lte]=900', 'where[rig]=lug']) expect(await found(search)).toEqual([]);
  for (const search of ['where[rig]=', 'where[make]=yard']) expect(await found(search)).toEqual([id]);
});

test.each([
  ['cost', 'It is not public.'],
  ['prise', 'There is no such field or taxonomy.'],
  ['photo', 'Only a queryable number'],
])('"%s" is refused as a filter', (name, message) => {
  expect(() => site.filterForm(boat, [name])).toThrow(message);
});
