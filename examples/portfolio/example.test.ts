import { testSite } from 'quoin/testing';
import { afterAll, expect, test } from 'vitest';
import config from './quoin.config.js';
import { project } from './types.js';

const site = await testSite(config);
afterAll(() => site.close());
const get = (path) => site.visitor().get(path);
const titlesOn = ({ html }) =>
  [...html.matchAll(/<h2><a href="\/projects\/[^>]+>([^<]+)/g)].map(([, title]) => title);

test('the front page draws one of 4 stars or more, and nine others of 2 or more, anew each time', async () => {
  const { posts } = await site.query(project, { limit: 'all' });
  const ratingOf = (title) => posts.find((post) => post.title === title).fields.rating;
  const draws = new Set();
  for (let visit = 0; visit < 10; visit++) {
    const titles = titlesOn(await get('/'));
    expect([titles.length, new Set(titles).size]).toEqual([10, 10]);
    expect(ratingOf(titles[0])).toBeGreaterThanOrEqual(4);
    expect(Math.min(...titles.map(ratingOf))).toBeGreaterThanOrEqual(2);
    draws.add(titles.join());
  }
  expect(draws.size).toBeGreaterThan(1);
});

test('the archive is in the order of awards won', async () => {
  const first = titlesOn(await get('/projects/')).slice(0, 4);
  expect(first).toEqual(['The Boat Store', 'The Apple Hall', 'The Reading Room', 'Music Rooms']);
});

test('the A to Z list ignores "The", and not the start of "Theatre"', async () => {
  const text = (await get('/a-to-z/')).html.replace(/(<[^>]+>)+/g, ' ');
  expect(text).toContain('a Almshouses The Apple Hall b The Boat Store c Customs House');
  expect(text).toContain('r The Reading Room s Salt Depot t Theatre Annexe');
});

test('a project links to a map and to its organisation’s other projects', async () => {
  const page = await get('/projects/the-apple-hall/');
  expect(page.html).toContain('openstreetmap.org/?mlat=52.9&amp;mlon=0.6');
  expect(titlesOn(page)).toEqual(['Music Rooms', 'Infants’ Wing', 'Zinc Gymnasium']);
  expect(titlesOn(await get('/organisations/the-aldery-schools/'))).toHaveLength(4);
});
