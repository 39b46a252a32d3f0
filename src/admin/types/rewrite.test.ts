import { extendType, field } from 'quoin';
import { expect, test } from 'vitest';
import { signedIn } from '#test/admin';
import { onBothDatabases, testSite } from '#test/site';
import { rowsOf } from '#test/stock';
import { builder } from './test-builder.mjs';
import { toHtml } from './to-html.js';

const FIELDS = 'type/car/fields';
const SCRIPT = '<script>run()</script>';

async function withCars(makeSite) {
  const site = await makeSite();
  const admin = await builder(site);
  await admin.save('type', { singular: 'Car', path: 'cars', supports: ['title', 'author', 'revisions'] });
  return { site, admin, read: ({ id }) => site.get('car', id, { status: 'any' }) };
}

async function bulkSet(admin, { id }, name, value) {
  const form = await admin.post('/admin/list/car/bulk', { action: 'edit', id });
  const { html } = await (
    await form.submit({ [`edit-${name}.mode`]: 'set', [`edit-${name}.value`]: value })
  ).follow();
  return () => admin.post(/action="([^"]*\/undo)"/.exec(html)[1]);
}

onBothDatabases('a renamed field', (makeSite) => {
  test('keeps its values, revisions, undo, unsaved work, columns and views', async () => {
    const { site, admin, read } = await withCars(makeSite);
    await admin.save(FIELDS, { label: 'Year', kind: 'integer' });
    const saab = await site.publish('car', { title: 'Saab', fields: { year: 1970 } });
    const volvo = await site.save('car', {
      title: 'Volvo',
      fields: { year: 1990 },
      meta: { order: 'other' },
    });
    await site.save('car', { id: saab.id, fields: { year: 1971 } });
    const undo = await bulkSet(admin, saab, 'year', '1972');
    await admin.post('/admin/list/car/columns', { column: 'year' });
    await (await admin.get('/admin/list/car/views?where[year][gte]=1980&orderby=year')).submit({
      name: 'New',
    });
    await (await admin.get(`/admin/content/car/${volvo.id}`)).submit({ 'fields.year': '1991' }, '/autosave');

    // The post has an order of its own, so a list has to call this field "fields.order".
    expect(await admin.agree(`${FIELDS}/year`, { name: 'order' })).toContain('In 1 post, another value');
    expect(await read(volvo)).toMatchObject({ fields: { order: 1990 }, meta: { year: 'other' } });
    expect(await site.titles('car', { where: { 'fields.order': 1972 } })).toEqual(['Saab']);
    const { html } = await admin.get('/admin/content/car');
    expect(html).toContain('>1972<');
    const view = /href="([^"]+)">New <span>1</.exec(html)[1].replaceAll('&amp;', '&');
    expect([view, rowsOf(await admin.get(view))]).toEqual([
      expect.stringContaining('orderby=fields.order'),
      ['Volvo'],
    ]);
    expect((await admin.get(`/admin/content/car/${volvo.id}`)).value('fields.order')).toBe('1991');
    await undo();
    expect((await read(saab)).fields).toEqual({ order: 1971 });
    await site.revisions.restore('car', saab.id, (await site.revisions.list(saab.id)).at(-1).id);
    expect((await read(saab)).fields).toEqual({ order: 1970 });
  });
});

test('values follow a new name inside groups, rows and layouts, and that of a layout', async () => {
  const { site, admin, read } = await withCars(testSite);
  for (const [within, name, kind] of [
    ['', 'engine', 'group'],
    ['engine', 'parts', 'repeater'],
    ['engine.parts', 'name', 'text'],
    ['', 'sections', 'flexible'],
    ['sections', 'quote'],
    ['sections', 'note'],
    ['sections.quote', 'words', 'text'],
    ['sections.note', 'words', 'text'],
  ])
    await admin.save(`${FIELDS}?in=${within}`, { name, ...(kind && { kind }) });
  const sections = [
    { layout: 'quote', words: 'a < b' },
    { layout: 'note', words: 'c < d' },
  ];
  const car = await site.publish('car', { fields: { engine: { parts: [{ name: 'A' }, {}] }, sections } });
  const edit = `/admin/content/car/${car.id}`;
  await (await admin.get(edit)).submit({ 'fields.engine.parts.0.name': 'B' }, '/autosave');

  await admin.save(`${FIELDS}/engine.parts.name`, { name: 'label' });
  await admin.save(`${FIELDS}/engine`, { name: 'motor' });
  await admin.agree(`${FIELDS}/sections.quote.words`, { name: 'said', kind: 'richText' });
  await admin.save(`${FIELDS}/sections.quote`, { name: 'praise' });
  expect((await read(car)).fields).toEqual({
    motor: { parts: [{ label: 'A' }, { label: null }] },
    sections: [{ layout: 'praise', said: 'a &lt; b' }, sections[1]],
  });
  expect(await site.count('car', { where: { 'sections.layout': 'praise' } })).toBe(1);
  const form = await admin.get(edit);
  expect(['fields.motor.parts.0.label', 'fields.sections.0.said'].map(form.value)).toEqual(['B', 'a < b']);
});

test('a rename that is refused moves nothing', async () => {
  const { site, admin } = await withCars(testSite);
  await admin.save(FIELDS, { label: 'Year', kind: 'integer' });
  const { id } = await site.publish('car', { fields: { year: 1970 } });
  const next = await site.reopen({
    types: [extendType('car', { fields: { note: field.text({ showIf: { year: 1 } }) } })],
  });
  expect((await (await builder(next, 'second')).send(`${FIELDS}/year`, { name: 'built' })).status).toBe(422);
  expect((await next.get('car', id)).fields.year).toBe(1970);
});

test('no text becomes live HTML: not by a new kind, name or field, nor from a revision or an undo', async () => {
  const { site, admin, read } = await withCars(testSite);
  await admin.save(FIELDS, { label: 'Story', public: 'true' });
  const { user } = await signedIn(site, 'contributor');
  const written = `<b>Hi</b>${SCRIPT}`;
  const car = await site.save('car', { title: 'Saab', fields: { story: written } }, { as: user });
  await site.save('car', { id: car.id, fields: { story: `R&D ${SCRIPT}` } }, { as: user });
  const undo = await bulkSet(admin, car, 'story', 'Plain');
  const other = await site.save('car', { fields: { story: written }, meta: { tale: SCRIPT } });
  const third = await site.save('car', { meta: { saga: SCRIPT } });

  expect(await admin.agree(`${FIELDS}/story`, { kind: 'richText' })).toContain(
    'The HTML of 1 post is tidied',
  );
  expect(await read(other)).toMatchObject({
    fields: { story: '<b>Hi</b>' },
    meta: { story_original: written },
  });
  await undo();
  await site.publish('car', { id: car.id });
  expect((await site.visit('/cars/saab/')).html).toContain('R&amp;D &lt;script&gt;run()&lt;/script&gt;');
  await site.revisions.restore('car', car.id, (await site.revisions.list(car.id)).at(-1).id);
  expect((await read(car)).fields.story).toBe('<b>Hi</b>');

  const framed = await site.save('car', { fields: { story: '<iframe src="/map"></iframe>' } });
  await admin.agree(`${FIELDS}/story`, { name: 'saga' });
  await admin.agree(FIELDS, { label: 'Tale', kind: 'richText' });
  const escaped = '&lt;script&gt;run()&lt;/script&gt;';
  expect([(await read(third)).fields.saga, (await read(other)).fields.tale]).toEqual([escaped, escaped]);
  expect((await read(framed)).fields.saga).toBe(framed.fields.story);
});

test.each([
  [
    'Write to <a@b.example> if x<b\n\nor ?a=1&copy=2',
    'Write to &lt;a@b.example&gt; if x&lt;b\n\nor ?a=1&amp;copy=2',
    false,
  ],
  ['Tom &amp; Jerry', 'Tom &amp; Jerry', false],
  ['<p>One<br>two</p>', '<p>One<br>two</p>', false],
  ['<img src="/a" onerror="run()">', '<img src="/a">', true],
])('the text %j as HTML', async (text, html, isAltered) => {
  expect(await toHtml(text)).toEqual({ html, isAltered });
});
