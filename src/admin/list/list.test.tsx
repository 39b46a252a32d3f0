import { defineType, field, page, post } from 'quoin';
import { expect, test } from 'vitest';
import { signedIn } from '#test/admin';
import { onBothDatabases, testSite } from '#test/site';
import { bike, rowsOf, stock, types } from '#test/stock';
import { item, wxrFile } from '#test/wxr';

const LIST = '/admin/content/bike';
const cellsIn = (html) =>
  [...html.matchAll(/<t[hd](?: [^>]*)?>(.*?)<\/t[hd]>/g)].map(([, cell]) => cell.replace(/<[^>]*>/g, ''));
const headingsOf = ({ html }) => cellsIn(/<thead>.*?<\/thead>/.exec(html)[0]).filter(Boolean);
const tabsOf = ({ html }) =>
  /aria-label="Views">(.*?)<\/nav>/
    .exec(html)[1]
    .split('</a>')
    .map((tab) => tab.replace(/<[^>]*>/g, ''))
    .filter(Boolean);

onBothDatabases('the list screen', (makeSite) => {
  async function stocked() {
    const site = await makeSite({ types });
    return { site, admin: await signedIn(site), ...(await stock(site)) };
  }

  test('sorts by any column for its kind, and keeps rows without a value, last', async () => {
    const { admin } = await stocked();
    const sorted = async (key, order) =>
      rowsOf(await admin.get(`${LIST}?orderby=${key}&order=${order}`)).join();
    expect([
      await sorted('gears', 'asc'),
      await sorted('gears', 'desc'),
      await sorted('price', 'asc'),
      await sorted('brand', 'desc'),
      await sorted('double', 'asc'),
    ]).toEqual([
      'Birch,Alder,Cedar',
      'Alder,Birch,Cedar',
      'Cedar,Birch,Alder',
      'Birch,Alder,Cedar',
      'Birch,Alder,Cedar',
    ]);
  });

  test('sorts relations and authors by name', async () => {
    const { site, admin, alder, birch } = await stocked();
    await site.save(bike, { id: alder.id, author: await site.users.add({ login: 'zoe' }) });
    const author = await site.users.add({ login: 'Émile' });
    await site.save(bike, {
      id: birch.id,
      author,
      fields: { shop: await site.publish('shop', { title: 'bath' }) },
    });
    for (const key of ['shop', 'author'])
      expect(rowsOf(await admin.get(`${LIST}?orderby=${key}`)), key).toEqual(['Birch', 'Alder', 'Cedar']);
    expect(rowsOf(await admin.get(`${LIST}?orderby=image`))).toHaveLength(3);
  });

  test('combines the filters in its address with the search, the view and the status', async () => {
    const { admin, steelworks, leeds } = await stocked();
    const cases = {
      'where[frame]=steel&where[gears][lte]=5': 'Birch',
      [`where[brand]=${steelworks.id}`]: 'Birch,Alder',
      [`where[shop]=${leeds.id}`]: 'Alder',
      'where[shop][title]=lee': 'Alder',
      'where[gears]=~empty': 'Cedar',
      'where[extras]=~any': 'Alder',
      'where[date]=2026-02': 'Birch',
      'where[serviced][gte]=2026-03-01&where[phone]=': 'Birch',
      'view=Steel&s=ald': 'Alder',
      'status=draft&where[frame]=steel': '',
    };
    for (const [query, rows] of Object.entries(cases))
      expect(rowsOf(await admin.get(`${LIST}?${query}`)).join(), query).toBe(rows);
    for (const query of ['where[gears][lte]=many', 'where[nothing]=1', 'view=None', 'orderby=nothing'])
      expect(await admin.get(`${LIST}?${query}`), query).toMatchObject({
        status: 400,
        html: expect.stringContaining('Clear the search'),
      });
  });

  test('offers the values in use, counted under the other filters', async () => {
    const { admin } = await stocked();
    const { html } = await admin.get('/admin/list/bike/filters?where[frame]=steel');
    expect(html.match(/[^>\u00a0]+ \(\d+\)(?=<\/option>)/g)).toEqual([
      'Carbon (1)',
      'Steel (2)',
      'Bell (1)',
      '123 (1)',
      'Leeds (1)',
      'Steelworks (2)',
      'Junior (1)',
      'X (1)',
      'February 2026 (1)',
      'January 2026 (1)',
    ]);
  });

  test('totals all that match and not just the page, and money by currency', async () => {
    const { site, admin } = await stocked();
    for (let count = 0; count < 25; count++) await site.publish(bike, { fields: { price: '0.10' } });
    const totals = async (query) =>
      cellsIn(/class="totals".*?<tbody>(.*)<\/tbody>/.exec((await admin.get(LIST + query)).html)[1]).join(
        ' ',
      );
    expect(await totals('')).toBe(
      'Price €102.80 €3.81 €0.10 €100.10 27 Price £50 £50 £50 £50 1 Gears 24 12 3 21 2',
    );
    expect(await totals('?where[frame]=carbon')).toBe('Price €0.20 €0.20 €0.20 €0.20 1');
  });

  test('saves and shares views, each with its true count', async () => {
    const { site, admin } = await stocked();
    const author = await signedIn(site, 'author');
    const save = async (who, query, values) =>
      (await who.get(`/admin/list/bike/views?${query}`)).submit(values);
    await save(admin, 'where[gears][gte]=10', { name: 'Fast', isShared: 'true' });
    await save(admin, 's=cedar', { name: 'Mine' });
    await save(author, 's=birch', { name: 'Theirs', isShared: 'true' });
    expect(tabsOf(await admin.get(LIST))).toEqual([
      'All 3',
      'Published 2',
      'Draft 1',
      'Steel 2',
      'Fast 1',
      'Mine 1',
    ]);
    expect(tabsOf(await author.get(LIST))).toEqual(['All 2', 'Published 2', 'Steel 2', 'Fast 1', 'Theirs 1']);
    const remove = async (who, id) => (await who.post(`/admin/list/bike/views/${id}/delete`)).status;
    expect([await remove(author, 1), await remove(author, 2), await remove(admin, 1)]).toEqual([
      403, 404, 303,
    ]);
  });

  test('keeps each user’s own columns, and shows a private value only to who may edit its post', async () => {
    const { site, admin } = await stocked();
    const author = await signedIn(site, 'author');
    await admin.post('/admin/list/bike/columns', [
      ['column', 'double'],
      ['column', 'phone'],
      ['column', 'none'],
    ]);
    const [own, other] = [await admin.get(LIST), await author.get(LIST)];
    expect([headingsOf(own), headingsOf(other).length]).toEqual([['Title', 'Double', 'Phone'], 8]);
    expect([/>42<.*>123</.test(own.html), other.html.includes('>123<')]).toEqual([true, false]);
    await admin.post('/admin/list/bike/columns', { reset: '1' });
    expect(headingsOf(await admin.get(LIST))).toEqual(headingsOf(other));
  });

  test('quick edit starts with the current values, and leaves the fields that it does not show', async () => {
    const { site, admin, alder } = await stocked();
    const form = await admin.get(`/admin/list/bike/${alder.id}/edit`);
    expect([form.value('fields.gears'), form.html.includes('fields.phone')]).toEqual(['21', false]);
    await site.save(bike, { id: alder.id, fields: { frame: 'carbon' } });
    expect((await form.submit({ 'fields.gears': '0' })).status).toBe(422);
    await form.submit({ title: 'Ash' });
    expect(await site.get(bike, alder.id)).toMatchObject({
      title: 'Ash',
      fields: { ...alder.fields, frame: 'carbon' },
      terms: alder.terms,
    });
  });

  test('indents children under their parents across pages, and moves a row among its siblings', async () => {
    const site = await makeSite();
    const admin = await signedIn(site);
    const add = (title, parent) => site.publish(page, { title, parent });
    const [a, b, c] = [await add('A'), await add('B'), await add('C')];
    for (let count = 10; count < 29; count++) await add(`A${count}`, a);
    const last = await add('A99', a);
    await add('Deep', last);
    const rows = async (paged) =>
      rowsOf(await admin.get(`/admin/content/page?orderby=order&order=asc&paged=${paged}`));
    expect([(await rows(1)).length, await rows(2)]).toEqual([20, ['A', '-A99', '--Deep', 'B', 'C']]);

    await admin.post(`/admin/list/page/${c.id}/move`, { side: 'after', other: a.id });
    expect((await rows(2)).slice(3)).toEqual(['C', 'B']);
    await admin.post(`/admin/list/page/${last.id}/move?side=before`);
    expect(await rows(2)).toEqual(['A', '-A99', '--Deep', '-A28', 'C', 'B']);
    expect((await admin.post(`/admin/list/page/${last.id}/move`, { other: b.id })).status).toBe(422);
  });

  test('shows children of another type under their parent, and opens rows that have no title', async () => {
    const request = defineType({ name: 'request' });
    const quote = defineType({
      name: 'quote',
      parent: request,
      supports: [],
      fields: { sum: field.integer() },
    });
    const site = await makeSite({ types: [request, quote] });
    const roof = await site.publish(request, { title: 'Roof' });
    const { id } = await site.publish(quote, { parent: roof, fields: { sum: 900 } });
    const list = await (await signedIn(site)).get('/admin/content/request');
    expect([rowsOf(list), list.html.match(/id="post-/g).length]).toEqual([['Roof', `-Quote #${id}`], 1]);
    expect(list.html).toMatch(new RegExp(`href="/admin/content/quote/${id}">Quote.*>900<`));

    const add = `/admin/content/quote/new?parent=${roof.id}`;
    expect(list.html).toContain(`href="${add}"`);
    await (await (await site.signIn('editor')).get(add)).submit({ sum: '750' }, { button: 'Publish' });
    expect(await site.count(quote, { where: { parent: roof.id } })).toBe(2);
  });
});

test('a page reads no content, counts statuses without a scan, and takes no more statements for more rows', async () => {
  const site = await testSite({ types });
  const [admin, { alder }] = [await signedIn(site), await stock(site)];
  const statements = async () => {
    const start = site.statements.length;
    await admin.get(LIST);
    return site.statements.slice(start).map(({ text }) => text);
  };
  const few = await statements();
  for (let count = 0; count < 15; count++)
    await site.publish(bike, {
      fields: { shop: await site.publish('shop', {}) },
      terms: { brand: alder.terms.brand },
    });
  const more = await statements();
  expect(more.length).toBe(few.length);
  expect(more.filter((text) => /select \* from posts/.test(text))).toEqual([]);
  // The view in code is the one tab that has to count.
  expect(more.filter((text) => /select count\(\*\) from "lookup_bike"/.test(text))).toHaveLength(1);
});

test('code changes the list of a type that it did not declare, and a column that throws spoils only its cell', async () => {
  const site = await testSite({
    setup: (own) =>
      void own.list(post, ({ columns, views }) => ({
        columns: [
          { key: 'words', label: 'Words', render: ({ content }) => <b>{content.split(' ').length}</b> },
          ...columns.filter((key) => key === 'title' || key === 'date'),
          { key: 'broken', label: 'Broken', render: () => Promise.reject(new Error('No')) },
        ],
        views: { ...views, Headlines: { where: { 'meta.headline': '1' } } },
      })),
  });
  await site.publish(post, { title: 'One', content: 'a b c', meta: { headline: 1 } });
  await site.publish(post, { title: 'Two' });
  const list = await (await signedIn(site)).get('/admin/content/post?view=Headlines');
  expect([headingsOf(list), rowsOf(list), tabsOf(list).at(-1)]).toEqual([
    ['Words', 'Title', 'Date', 'Broken'],
    ['One'],
    'Headlines 1',
  ]);
  expect(list.html).toMatch(/<b>3<\/b>.*Failed/);
});

test('a list that names no column stops the start', async () => {
  const start = (list) =>
    testSite({ types: [defineType({ name: 'a', fields: { price: field.text() }, list })] });
  await expect(start({ columns: ['prise'] })).rejects.toThrow(/"list.columns" names "prise".*price/);
  await expect(start({ totals: ['price'] })).rejects.toThrow('"list.totals"');
});

onBothDatabases('a long filtered list', (makeSite) => {
  test('has the pages and totals that queries give, near the start of its order and past it', async () => {
    const site = await makeSite({ types });
    const meta = (id) => ({
      gears: id % 11 ? (id % 7) + 1 : '',
      price: id,
      frame: id % 2 ? 'steel' : 'carbon',
    });
    await site.import(
      wxrFile(Array.from({ length: 2600 }, (_, id) => item({ id: id + 1, type: 'bike', meta: meta(id) }))),
    );
    const [admin, where] = [await signedIn(site), { frame: 'steel' }];
    for (const [order, paged] of [
      ['asc', 1],
      ['desc', 3],
      ['asc', 55],
      ['desc', 65],
    ]) {
      const { html } = await admin.get(
        `${LIST}?where[frame]=steel&orderby=gears&order=${order}&paged=${paged}`,
      );
      const { ids } = await site.ids(bike, { where, orderBy: { gears: order }, page: paged, limit: 20 });
      expect([html.match(/(?<=id="post-)\d+/g).map(Number), html.includes('€1,690,000')]).toEqual([
        ids,
        true,
      ]);
    }
  });
});
