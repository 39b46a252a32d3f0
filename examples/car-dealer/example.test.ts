import { testSite } from 'quoin/testing';
import { afterAll, expect, test } from 'vitest';
import config from './quoin.config.js';
import { car } from './types.js';

const site = await testSite(config);
afterAll(() => site.close());
const titlesOn = ({ html }) =>
  [...html.matchAll(/<h2><a href="\/cars\/[^>]+>([^<]+)/g)].map(([, title]) => title);

test('visitors search from the front page by price, year and terms', async () => {
  const front = await site.visitor().get('/');
  const found = await front.submit({
    'Price up to': '10000',
    'Year from': '2012',
    Transmission: 'Automatic',
  });
  expect(titlesOn(found)).toEqual(['Alder Wren City', 'Alder Wren Volt']);
  expect(titlesOn(await found.submit({ Colour: 'Blue' }))).toEqual(['Alder Wren Volt']);
  expect(titlesOn(await front.submit({ Model: 'corvo' }))).toHaveLength(4);
  expect((await front.submit({ 'Price up to': '5' })).text()).toContain('None matches.');
});

test('later pages keep the search', async () => {
  const { html } = await site.visitor().get('/cars/?where[price][gte]=3000');
  const [, next] = /<a href="([^"]+)" rel="next"/.exec(html);
  expect(titlesOn(await site.visitor().get(next))).toEqual(['Brandt Heron E', 'Corvo Petrel E']);
});

test('a shortcode shows a public field, and no private one', async () => {
  expect((await site.visitor().get('/')).text()).toContain('of 2009 is yours for £2,950.');
  const { id } = await site.first(car);
  const { link } = await site.publish('page', {
    title: 'Leak',
    content: `[field name=sellerPhone id=${id}]`,
  });
  expect((await site.visitor().get(link)).html).not.toContain('01632');
});

test('a car’s page links to its document, and does not name the seller', async () => {
  const { html } = await site.visitor().get('/cars/alder-wren-pop/');
  expect(html).not.toMatch(/Harbour Road|2,600/);
  const report = await site.visitor().get(/href="([^"]+\.pdf)"/.exec(html)[1]);
  expect(report.headers.get('content-type')).toBe('application/pdf');
});

test('the edit screen has three boxes, and the list sorts and filters', async () => {
  const editor = await site.signIn('editor');
  const { html } = await editor.get('/admin/content/car/new');
  expect(html).toMatch(/fields-car.*fields-price.*fields-seller/s);
  const list = await editor.get('/admin/content/car?where[colour]=green&orderby=year&order=desc');
  expect(list.text().match(/(Corvo Petrel|Brandt Heron) [A-Z][a-z]+/g)).toEqual([
    'Corvo Petrel Club',
    'Brandt Heron Tourer',
  ]);
});
