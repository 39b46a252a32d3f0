import { once } from 'node:events';
import { createServer } from 'node:http';
import { parse } from 'csv-parse/sync';
import { definePlugin, defineTaxonomy, defineType, field, page } from 'quoin';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { signedIn } from '#test/admin';
import { accessibilityFaults, inChromium, overflows, servedSite } from '#test/browser';
import { testSite } from '#test/site';
import staff, { addTable, person } from './index.js';

const PEOPLE = [
  ['Ann', 'Young', 'Clerk', 'Finance'],
  ['Zoë', 'Ångström', 'Manager', 'Sales team'],
  ['Bo', 'Finch', 'Clerk', 'Sales team', '=HYPERLINK("x") <b>'],
  ['Al', 'Young', 'Driver', 'Finance'],
];

async function addPeople(site) {
  for (const [firstName, lastName, position, name, notes] of PEOPLE)
    await site.publish(person, {
      fields: { firstName, lastName, position, notes },
      terms: { department: [{ name }] },
    });
  const fields = { lastName: 'Hidden', position: 'Hidden' };
  for (const more of [{ status: 'draft' }, { status: 'private' }, { password: 'sesame' }])
    await site.save(person, { status: 'publish', fields, ...more });
}

const namesIn = (html) =>
  [...html.matchAll(/<th scope="row"><a [^>]*>([^<]*)/g)].map((match) => match[1]).join();

let site;
beforeAll(async () => {
  site = await testSite({ plugins: [staff] }, { shared: true });
  await addPeople(site);
});
afterAll(() => site.close());

test('its page has a title in the site’s language, and keeps its address', async () => {
  const german = await testSite();
  await german.updateSettings({ language: 'de' });
  await german.plugins.activate('staff');
  expect(await german.first(page)).toMatchObject({ title: 'Team', link: '/staff/' });
});

test.each([
  ['', 'Zoë Ångström,Bo Finch,Al Young,Ann Young'],
  ['staff-sort=title&staff-order=desc', 'Ann Young,Al Young,Bo Finch,Zoë Ångström'],
  ['staff-sort=department', 'Al Young,Ann Young,Zoë Ångström,Bo Finch'],
  ['staff-search=angs', 'Zoë Ångström'],
  ['staff-search=fin', 'Bo Finch,Al Young,Ann Young'],
  ['staff-search=clerk+team', 'Bo Finch'],
  ['staff-department=sales-team', 'Zoë Ångström,Bo Finch'],
  ['staff-department=Sales+Team&staff-position=clerk', 'Bo Finch'],
  ['staff-department=nowhere', ''],
  ['staff-search=hidden', ''],
  [`staff-search=${'young+'.repeat(200)}%01&staff-page=-1&staff-sort=status`, 'Al Young,Ann Young'],
  ['staff-position=driver&staff-page=999', 'Al Young'],
])('the directory answers query %#', async (query, names) => {
  const { html } = await site.visit(`/staff/?${query}`);
  expect([namesIn(html), html.includes('Hidden'), site.logged]).toEqual([names, false, []]);
});

test('each table of a page has its own department, columns and pages', async () => {
  const content =
    '[list-staff department=finance per_page=1 columns="firstName,position"] [list-staff department="Sales team"]';
  const { link } = await site.publish(page, { title: 'Teams', content });
  const { html } = await site.visit(`${link}?staff-finance-page=2&staff-finance-department=sales-team`);
  expect(namesIn(html)).toBe('Ann,Zoë Ångström,Bo Finch');
  expect(html).toMatch(/aria-hidden="true">ZÅ</);
  expect(namesIn((await site.visit('/department/finance/')).html)).toBe('Al Young,Ann Young');
  expect((await site.visit('/staff/bo-finch/')).html).toMatch(/<h1>Bo Finch.*Clerk.*Sales team.*&lt;b&gt;/);
});

test('the download holds every match in order, and no formula', async () => {
  const { html } = await site.visit('/staff/?staff-position=Clerk&staff-sort=title&staff-order=desc');
  const file = await site.visit(/href="(\/staff\.csv[^"]*)"/.exec(html)[1].replaceAll('&amp;', '&'));
  expect(parse(file.html, { bom: true })).toEqual([
    ['Name', 'Position', 'Department', 'Notes'],
    ['Ann Young', 'Clerk', 'Finance', ''],
    ['Bo Finch', 'Clerk', 'Sales team', `'=HYPERLINK("x") <b>`],
  ]);
});

test('editors type no title, sort the list, and get edit links', async () => {
  const [editor, author] = [await signedIn(site, 'editor'), await signedIn(site, 'author')];
  const links = async (browser) =>
    (await browser.get('/staff/')).html.match(/class="post-table-edit"/g)?.length;
  expect([await links(editor), await links(author), await links(site.visitor())]).toEqual([
    4,
    undefined,
    undefined,
  ]);

  const form = await editor.get(`/admin/content/${person.name}/new`);
  expect(form.html).not.toContain('name="title"');
  await form.submit({ 'fields.firstName': 'Cy', 'fields.lastName': 'Old', 'fields.position': 'Actuary' });
  const first = async (key) =>
    /<th scope="row"><a [^>]*>([^<]*)/.exec(
      (await editor.get(`/admin/content/${person.name}?orderby=${key}&order=asc`)).html,
    )[1];
  expect([await first('position'), await first('title'), await first('lastName')]).toEqual([
    'Cy Old',
    'Al Young',
    'Zoë Ångström',
  ]);
});

test('a table of another type shows, sorts, filters and exports nothing private, whoever asks', async () => {
  const lot = defineTaxonomy({ name: 'lot', public: false });
  const car = defineType({
    name: 'car',
    taxonomies: [lot],
    orderBy: { cost: 'asc', title: 'asc' },
    fields: {
      year: field.integer({ public: true }),
      cost: field.integer(),
      sold: field.boolean({ public: true }),
    },
  });
  const keys = ['year', 'cost', 'lot', 'sold'];
  function setup(own) {
    const table = addTable(own, car, { name: 'cars', columns: ['title', ...keys], filters: keys });
    own.shortcode('cars', {}, () => table());
  }
  const site = await testSite({
    types: [car],
    plugins: [definePlugin({ name: 'cars', version: '1.0.0', setup })],
  });
  await site.publish(car, {
    title: 'Golf',
    fields: { year: 2019, cost: 7777, sold: true },
    terms: { lot: [{ name: 'Backyard' }] },
  });
  await site.publish(car, { title: 'Polo', fields: { year: 999, cost: 6666 } });
  await site.publish(page, { title: 'Stock', content: '[cars]' });

  const administrator = await signedIn(site);
  for (const [query, names] of [
    ['cars-sort=cost&cars-cost=7777&cars-lot=backyard', 'Golf,Polo'],
    ['cars-search=backyard', ''],
    ['cars-sort=year', 'Polo,Golf'],
    ['cars-year=2019&cars-sold=true', 'Golf'],
    ['cars-year=soon', ''],
  ]) {
    const { html } = await administrator.get(`/stock/?${query}`);
    expect([namesIn(html), /6666|6,666|Backyard|Cost/.test(html)], query).toEqual([names, false]);
  }
  const file = await administrator.get('/cars.csv?columns=title,cost,lot,year&cost=7777&sort=cost');
  expect(parse(file.html, { bom: true })).toEqual([
    ['Car', 'Year'],
    ['Golf', '2019'],
    ['Polo', '999'],
  ]);
  expect(site.logged).toEqual([]);
});

inChromium('the directory', (openPage) => {
  test.each([
    { javaScriptEnabled: true, width: 375 },
    { javaScriptEnabled: false, width: 1280 },
  ])(
    'is searched, sorted and paged, with scripts: $javaScriptEnabled',
    async ({ width, javaScriptEnabled }) => {
      const site = await servedSite({ plugins: [staff] });
      await addPeople(site);
      const { link } = await site.publish('page', { title: 'Team', content: '[list-staff per_page=2]' });
      const page = await openPage(site, { viewport: { width, height: 800 }, javaScriptEnabled });
      let loads = 0;
      page.on('load', () => loads++);
      const sees = (...names) =>
        expect.poll(() => page.locator('tbody th a').allTextContents(), { timeout: 10_000 }).toEqual(names);
      const click = (name) => page.getByRole('link', { name, exact: true }).click();
      const send = () => javaScriptEnabled || page.getByRole('button', { name: 'Show' }).click();
      const search = page.locator('.post-table').getByLabel('Search');

      await page.goto(link);
      await click('Next');
      await sees('Al Young', 'Ann Young');
      await click('Name');
      await sees('Ann Young', 'Al Young');
      await search.fill('clerk');
      await send();
      await sees('Ann Young', 'Bo Finch');
      await page.getByRole('combobox', { name: 'Department' }).selectOption('Sales team');
      await send();
      await sees('Bo Finch');
      expect(await page.getByRole('status').textContent()).toBe('1 result');
      await click('Show all');
      await sees('Ann Young', 'Al Young');
      expect(await search.inputValue()).toBe('');
      await page.goBack();
      await sees('Bo Finch');
      expect([await search.inputValue(), loads === 1]).toEqual(['clerk', javaScriptEnabled]);
      if (javaScriptEnabled)
        expect([await accessibilityFaults(page), await overflows(page)]).toEqual([[], false]);

      await page.emulateMedia({ media: 'print' });
      const seen = [page.getByText('Download CSV'), page.getByRole('combobox', { name: 'Position' }), search];
      expect(await Promise.all(seen.map((one) => one.isVisible()))).toEqual([false, false, true]);
      if (!javaScriptEnabled) return;

      // A post's author can write a link that looks like a step. What it leads to must not enter the page.
      const modes = [];
      const other = createServer(({ headers }, response) => {
        modes.push(headers['sec-fetch-mode']);
        response.writeHead(200, { 'content-type': 'text/html', 'access-control-allow-origin': '*' }).end();
      });
      await once(other.listen(0, '127.0.0.1'), 'listening');
      onTestFinished(() => other.close().closeAllConnections());
      const away = `http://127.0.0.1:${other.address().port}/`;
      await page
        .locator('a[data-step]')
        .first()
        .evaluate((step, href) => Object.assign(step, { href }).click(), away);
      await page.waitForURL(away);
      expect(modes[0]).toBe('navigate');
    },
  );
});
