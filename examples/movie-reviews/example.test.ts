import { testSite } from 'quoin/testing';
import { afterAll, expect, test } from 'vitest';
import config from './quoin.config.js';
import { movieReview } from './types.js';

const site = await testSite(config);
afterAll(() => site.close());
const read = async (path) => (await site.visitor().get(path)).text();

test('the listing page, which activation made, has both kinds of review', async () => {
  expect(await read('/latest-reviews/')).toMatch(/The Last Ferry.*Low Tide Sessions/s);
});

test('one template shows the stars and credit of either kind', async () => {
  expect(await read('/movies/dry-season/')).toMatch(/★★☆☆☆\s*Directed by Tomas Okafor/);
  expect(await read('/music/brass-weather/')).toMatch(/★★★★☆\s*By The Colliery Five/);
});

test('an archive has its own kind, and a genre its own reviews', async () => {
  expect((await read('/music/')).match(/By |Directed by /g)).toEqual(['By ', 'By ', 'By ']);
  const drama = await read('/genre/drama/');
  expect([drama.includes('Signal from Tethys'), drama.includes('Dry Season')]).toEqual([true, false]);
});

test('a review has one to five stars', async () => {
  for (const stars of [0, 6, null])
    await expect(site.publish(movieReview, { fields: { director: 'X', stars } })).rejects.toThrow(/stars/i);
});
