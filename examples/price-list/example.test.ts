import { testSite } from 'quoin/testing';
import { afterAll, expect, test } from 'vitest';
import { pricedPost } from './plugin.js';
import config from './quoin.config.js';

const site = await testSite(config);
afterAll(() => site.close());
const editor = await site.signIn('editor');

test('the list has line totals, no author or tags, and a grand total for each currency', async () => {
  const list = await editor.get('/admin/content/post');
  const [head] = /<thead>.*?<\/thead>/s.exec(list.html);
  expect(head.match(/(?<=>)[^<]+/g)).toEqual([
    'Image',
    'Title',
    'Categories',
    'Price',
    'Quantity',
    'Line total',
    'Date',
  ]);
  expect(list.text()).toContain('£239.88');
  for (const sum of ['€732', '£431.88', '$170']) expect(list.html).toContain(`Line total</th><td>${sum}<`);
});

test('a quantity that is typed in the box changes the totals', async () => {
  const { id } = await site.first(pricedPost, { where: { slug: 'peat-teapot' } });
  await (await editor.get(`/admin/content/post/${id}`)).submit({ Quantity: '3' });
  expect((await editor.get('/admin/content/post')).html).toContain('Line total</th><td>$255<');
});

test('a post needs no price', async () => {
  expect((await site.publish(pricedPost, { title: 'Closed on Monday' })).fields.lineTotal).toBe(null);
});
