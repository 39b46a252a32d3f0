import { expect, test } from 'vitest';
import { quoinUntil } from '#test/cli';
import { scratchFolder, testSite } from '#test/site';
import demo from './index.js';

test('the demo’s links lead somewhere, and years later it has upcoming events and nothing twice', async () => {
  const folder = scratchFolder();
  const { match, child, exited, output } = await quoinUntil(
    ['start', '--demo', '--site', folder, '--port', '0'],
    /(http:\S+)\/admin\/setup/,
  );
  const pages = new Map([['/', '']]);
  for (const path of pages.keys()) {
    const response = await fetch(match[1] + path);
    expect(response.status, path).toBe(200);
    const html = await response.text();
    pages.set(path, html);
    if (!response.headers.get('content-type').includes('html')) continue;
    expect(html, path).not.toMatch(/[>\n]\[[a-z_-]+[ \]]/);
    // Links with parameters are left out, since a calendar's have no end.
    for (const [, link] of html.matchAll(/ (?:href|src)="(\/[^"?#]*)["#]/g))
      if (!pages.has(link)) pages.set(link, '');
  }
  expect(pages.get('/').match(/<h3|class="quote"/g)).toHaveLength(12);
  expect(pages.get('/cars/').match(/id="post-/g)).toHaveLength(12);
  expect(pages.get('/reviews/')).toContain('4 reviews');
  expect([...pages.keys()]).toEqual(
    expect.arrayContaining([
      '/calendar/',
      '/gallery/the-harbour/the-point/',
      '/staff/lin-dunmarrow/',
      '/contact/',
    ]),
  );
  expect(output()).not.toMatch(/"level":[45]0/);
  child.kill();
  await exited;

  const later = new Date(Date.now() + 3 * 365 * 86_400_000);
  const site = await testSite(demo, { folder, clock: () => later });
  expect([await site.count('car'), await site.count('event'), await site.count('page')]).toEqual([12, 6, 8]);
  expect((await site.visit('/')).html.match(/class="event-card"/g)).toHaveLength(3);
});
