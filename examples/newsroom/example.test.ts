import { testSite } from 'quoin/testing';
import { afterAll, expect, test } from 'vitest';
import newsroom from './plugin.js';
import config from './quoin.config.js';

const site = await testSite(config);
afterAll(() => site.close());
const admin = await site.signIn('administrator');
const get = (path) => site.visitor().get(path);
const typesOn = ({ html }) => [...html.matchAll(/class="card type-(\w+)/g)].map(([, type]) => type);
const widget = ({ html }, name) => html.match(`widget-${name}">(.*?)</section>`)[1].match(/(?<=>)[^<]+/g);

test('the admin has a Headlines view with its count, and no Posts menu', async () => {
  const { html } = await admin.get('/admin/content/news');
  expect(html).toContain('Headlines <span>7</span>');
  expect(html).not.toContain('href="/admin/content/post"');
});

test('the blog index mixes news in by date, and only the news archive has 50 a page', async () => {
  const front = typesOn(await get('/'));
  expect([front.length, ...front.slice(0, 5)]).toEqual([10, 'news', 'post', 'news', 'news', 'post']);
  expect([typesOn(await get('/news/')).length, typesOn(await get('/news/page/2/')).length]).toEqual([50, 6]);
});

test('a page of the index that has only news is still laid out as the blog', async () => {
  const page = await get('/page/5/');
  expect(new Set(typesOn(page))).toEqual(new Set(['news']));
  expect(page.html).toMatch(/class="with-sidebar".*class="cards"/s);
});

test('recent posts are those of featured editors and administrators', async () => {
  await site.users.update(admin.user.id, { fields: { featured: true } });
  await site.publish('post', { title: 'From the office', author: admin.user });
  expect(widget(await get('/'), 'featured-writers')).toEqual([
    'From our editors',
    'From the office',
    'Why we leave dead trees standing',
    'What the floods taught us',
  ]);
});

test('the board is sorted by rank, and then by last name', async () => {
  expect((await get('/board/')).text()).toMatch(/Thorne.*Ellery.*Pemberton.*Abbott.*Marsh.*Young/s);
});

test('the child theme changes the headlines and their heading', async ({ onTestFinished }) => {
  const [heading, ...titles] = widget(await get('/'), 'headlines');
  expect([heading, titles.length]).toEqual(['Top three', 3]);

  const plain = await testSite({ plugins: [newsroom] });
  onTestFinished(() => plain.close());
  await plain.placeWidgets('main', [{ layout: 'headlines' }]);
  await plain.publish('news', { title: 'Otters', fields: { headline: true } });
  expect(widget(await plain.visitor().get('/'), 'headlines')).toEqual(['Headlines', 'Otters']);
});

test('contact details that are saved in the admin show on the site', async () => {
  await (await admin.get('/admin/screen/contact-details-settings')).submit({ Phone: '01632 960 999' });
  expect(widget(await get('/'), 'contact-details')).toContain('01632 960 999');
});
