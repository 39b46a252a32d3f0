import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineType, field } from 'quoin';
import { expect, test } from 'vitest';
import { scratchFolder, testSite } from '#test/site';
import { loadConfig } from '../../app/config.js';
import { attachment, page, post } from '../../content/built-in.js';
import { openDatabase } from '../../db/open.js';
import { readDefinitions, withDefinitions, writeDefinitions } from '../../schema/definitions.js';
import { Schema } from '../../schema/schema.js';
import { DEFAULT_SETTINGS } from '../../schema/settings.js';
import { replaceField } from './field-tree.js';
import { KINDS } from './kinds.js';
import { builder } from './test-builder.mjs';
import { toTypeScript } from './typescript.js';

async function inDatabase(site, work) {
  const db = await openDatabase(join(site.folder, 'quoin.sqlite'));
  return work(db).finally(() => db.close());
}

const describeFields = (fields = {}) =>
  Object.entries(fields).map(([name, { kind, options, inner }]) => [
    name,
    kind,
    options,
    describeFields(inner),
  ]);

function described(schema, name) {
  const { lookup, fields, taxonomies, ...type } = schema.type(name);
  return {
    ...type,
    signature: lookup.signature,
    fields: describeFields(fields),
    taxonomies: taxonomies.map((taxonomy) => ({
      ...taxonomy,
      types: schema.typesWith(taxonomy.name).map((one) => one.name),
      fields: describeFields(taxonomy.fields),
    })),
  };
}

const OWN = {
  text: { pattern: '^\\d+/"\'$', maxLength: '9', description: 'It\'s "a" \\ </pre>', box: 'Seller' },
  integer: { min: '1', max: '9', default: '3', required: 'true', public: 'true', searchable: 'true' },
  decimal: { places: '2', ifField: 'a-integer', ifTest: 'gt', ifValue: '2' },
  money: { currency: 'EUR', currencies: 'usd', default: '9.5' },
  boolean: { default: 'yes' },
  choice: { choices: 'ev : Electric\nold oil : Diesel', many: 'true', default: 'ev, old oil' },
  date: { min: '2020-01-01' },
  file: { accept: '.pdf, image/*', maxSize: '1.5' },
  relation: { to: ['class', 'page'], many: 'true' },
  term: { taxonomy: 'field', many: 'true', maxCount: '2', assigns: 'true' },
  repeater: { max: '3' },
};

test('the TypeScript, as a site’s config, declares the same type with every kind of field', async () => {
  const site = await testSite();
  const admin = await builder(site);
  await admin.save('type', {
    singular: 'Class',
    path: 'classes',
    taxonomies: 'post_tag',
    icon: 'car',
    supports: 'title',
  });
  await admin.save('taxonomy', { singular: 'Field', types: ['class', 'page'], hierarchical: 'true' });
  await admin.save('taxonomy/field/fields', { label: 'Logo', kind: 'image' });
  for (const kind of Object.keys(KINDS))
    await admin.save('type/class/fields', { name: `a-${kind}`, kind, ...OWN[kind] });
  await admin.save('type/class/fields?in=a-group', { label: 'City' });
  await admin.save('type/class/fields?in=a-repeater', { label: 'Day', kind: 'date' });
  await admin.save('type/class/fields?in=a-flexible', { name: 'quote' });
  await admin.save('type/class/fields?in=a-flexible.quote', { label: 'Words', kind: 'longText' });
  await admin.save('type/class', { orderBy: '{"a-money":"desc"}' });
  const fields = {
    'a-integer': 4,
    'a-repeater': [{ day: '2026-01-02' }],
    'a-flexible': [{ layout: 'quote', words: 'Hi' }],
  };
  const { id } = await site.publish('class', { fields });

  const folder = scratchFolder();
  writeFileSync(join(folder, 'quoin.config.ts'), await admin.code('type/class'));
  const config = await loadConfig(folder);
  const schemaOf = (types, stored) => {
    const code = { types: [post, page, attachment, ...types], taxonomies: [], extensions: [] };
    return new Schema(withDefinitions(code, stored).declarations, DEFAULT_SETTINGS);
  };
  const fromDatabase = described(schemaOf([], await inDatabase(site, readDefinitions)), 'class');
  expect(fromDatabase.fields).toHaveLength(Object.keys(field).length - 1);
  expect(described(schemaOf(config.types, { types: [], taxonomies: [] }), 'class')).toEqual(fromDatabase);

  const moved = await site.reopen(config);
  expect((await moved.get('class', id)).fields).toMatchObject(fields);
  expect((await (await builder(moved, 'second')).get('/admin/types/type/class')).text()).toContain(
    'declared in code',
  );
});

test('options that the forms do not show survive their saves', async () => {
  const first = await testSite();
  const car = {
    name: 'car',
    labels: { add: 'Park a car' },
    capabilities: { create: 'upload_files' },
    menu: { under: 'page' },
    boxes: { Seller: { place: 'side' } },
    orderBy: { year: 'asc', title: 'desc' },
    parent: ['any'],
    taxonomies: ['gone'],
    fields: {
      year: { kind: 'integer' },
      place: {
        kind: 'mapPoint',
        box: 'Seller',
        default: { lat: 1, lng: 2 },
        showIf: [{ year: 1 }, { year: { gt: 5 } }],
      },
    },
  };
  await inDatabase(first, (db) => writeDefinitions(db, { types: [car], taxonomies: [] }));
  const site = await first.reopen();
  const admin = await builder(site);
  await admin.save('type/car', { plural: 'Motors', icon: 'car', taxonomies: 'category' });
  await admin.save('type/car/fields/place', { label: 'Where' });
  expect((await inDatabase(site, readDefinitions)).types).toEqual([
    {
      ...car,
      labels: { ...car.labels, plural: 'Motors' },
      menu: { ...car.menu, icon: 'car' },
      taxonomies: ['gone', 'category'],
      fields: { ...car.fields, place: { ...car.fields.place, label: 'Where' } },
      settled: expect.any(Array),
    },
  ]);
});

test('the columns of the list follow a renamed field into the TypeScript', () => {
  const list = { columns: ['title', 'cost', 'gone'], totals: ['cost', 'title'] };
  const stored = { name: 'car', taxonomies: [], fields: { cost: { kind: 'integer' } }, list };
  const renamed = replaceField(stored, ['cost'], ['price', { kind: 'integer' }]);
  const types = [defineType({ name: 'car', fields: { price: field.integer() } })];
  const schema = new Schema({ types, taxonomies: [], extensions: [] }, DEFAULT_SETTINGS);
  const code = toTypeScript(
    { schema, definitions: { types: [renamed], taxonomies: [] }, extensions: [] },
    renamed,
  );
  expect(code).toContain("list: { columns: ['title', 'price'], totals: ['price'] }");
});
