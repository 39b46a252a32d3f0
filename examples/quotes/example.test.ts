import { testSite } from 'quoin/testing';
import { afterAll, expect, test } from 'vitest';
import config from './quoin.config.js';
import { quote, request } from './types.js';

const site = await testSite(config);
afterAll(() => site.close());
const editor = await site.signIn('editor');
const LIST = '/admin/content/request';

test('quotes stand under their request, cheapest first, and have no menu entry', async () => {
  const list = await editor.get(LIST);
  expect(list.text()).toMatch(/Rewire.*Ohm Sweet Ohm.*Brightline.*slates.*Harrow.*Ridge.*Topcoat/s);
  expect(list.html).not.toContain('href="/admin/content/quote"');
});

test('a visitor sends a request, and an editor adds a quote from its row', async () => {
  const form = await site.visitor().get('/');
  const sent = await form.submit({ title: 'Mend the gate', name: 'Kim', email: 'kim@example.com' });
  expect(sent.text()).toContain('Thank you.');

  const { id } = await site.first(request, { search: 'gate', status: 'pending' });
  const add = `/admin/content/quote/new?parent=${id}`;
  expect((await editor.get(LIST)).html).toContain(add);
  await (await editor.get(add)).submit({ title: 'Hinge & Bracket', price: '95' }, { button: 'Publish' });
  expect((await editor.get(LIST)).text()).toMatch(/Mend the gate.*Hinge & Bracket.*£95.*dead ash/s);
});

test('visitors and authors see neither', async () => {
  for (const type of [request, quote]) {
    const { id } = await site.first(type);
    expect((await site.visitor().get(`/?p=${id}`)).status).toBe(404);
    expect((await site.visitor().get(`/wp-json/wp/v2/${type.name}/${id}`)).status).toBeGreaterThan(400);
  }
  expect((await (await site.signIn('author')).get(LIST)).status).toBe(403);
});
