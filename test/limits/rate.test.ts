import { post } from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases, testSite } from '#test/site';

const SEARCH = '/wp-json/wp/v2/posts?search=a';
const basic = (password) => ({ headers: { authorization: `Basic ${btoa(`editor:${password}`)}` } });

async function statuses(browser, paths, init) {
  const found = [];
  for (const path of paths) found.push((await browser.request(path, init)).status);
  return found;
}

test('a visitor’s uncached requests are limited, and nothing else is', async () => {
  const site = await testSite({}, { requestsPerMinute: 3 });
  const editor = await site.signIn('editor');
  const password = await site.users.addAppPassword(editor.user.id, 'Phone');
  const visitor = site.visitor();
  const { html } = await visitor.get('/');
  expect(await statuses(visitor, ['/?s=a', '/', SEARCH, '/?s=b', '/admin/login'])).toEqual([
    200, 200, 200, 429, 429,
  ]);

  const [page, api] = [await visitor.get('/?s=c'), await visitor.get(SEARCH)];
  expect([page.headers.get('retry-after'), page.html]).toEqual([
    '20',
    expect.stringContaining('Too many requests'),
  ]);
  expect([api.headers.get('retry-after'), JSON.parse(api.html).code]).toEqual([
    '20',
    'rest_too_many_requests',
  ]);
  expect(site.logged.filter((line) => line.includes('QUOIN_PROXIES'))).toHaveLength(1);

  const [style] = /\/_assets\/[^"]+/.exec(html);
  expect(await statuses(visitor, ['/', '/?s=a', style, '/healthz'])).toEqual([200, 200, 200, 200]);
  const five = Array(5).fill(SEARCH);
  expect(await statuses(visitor, five, basic('wrong'))).toEqual([200, 200, 200, 429, 429]);
  expect(await statuses(visitor, five, basic(password))).not.toContain(429);
  expect(await statuses(editor, five)).not.toContain(429);
  for (const ip of ['127.0.0.1', '::1', '::ffff:127.0.0.1'])
    expect(await statuses(site.visitor({ ip }), five)).not.toContain(429);

  await statuses(site.visitor({ ip: '2001:db8::1' }), five);
  expect(await statuses(site.visitor({ ip: '2001:db8::2' }), [SEARCH])).toEqual([429]);
  expect(await statuses(site.visitor({ ip: '2001:db8:1::1' }), [SEARCH])).toEqual([200]);
  site.clock.advance({ seconds: 20 });
  expect(await statuses(visitor, [SEARCH, SEARCH])).toEqual([200, 429]);
});

test('wrong application passwords share one count, wherever they are tried', async () => {
  const site = await testSite();
  site.route('/own', { needs: 'read', handle: () => 'yes' });
  site.route('/open', { needs: 'nobody', handle: ({ user }) => user?.login ?? 'visitor' });
  const password = await site.users.addAppPassword((await site.signIn('editor')).user.id, 'Phone');
  const check = (secret) => site.users.authenticate(new Request(site.url('/'), basic(secret)), '192.0.2.1');
  const visitor = site.visitor();
  expect(await statuses(visitor, Array(29).fill('/own'), basic('wrong'))).toEqual(Array(29).fill(401));
  expect((await check(password)).login).toBe('editor');
  expect(await check('wrong')).toBeUndefined();

  await expect(check(password)).rejects.toThrow('Try again in 15 minutes');
  expect(await statuses(visitor, ['/own', SEARCH], basic(password))).toEqual([429, 429]);
  expect((await visitor.request('/open', basic(password))).html).toBe('"visitor"');
  expect(await statuses(site.visitor({ ip: '192.0.2.2' }), ['/own'], basic(password))).toEqual([200]);
  site.clock.advance({ minutes: 15 });
  expect(await statuses(visitor, ['/own'], basic(password))).toEqual([200]);
});

onBothDatabases('slugs of one title', (makeSite) => {
  test('are numbered in turn, without reading them all', async () => {
    const site = await makeSite();
    const slugs = [];
    for (let n = 0; n < 40; n++) {
      site.statements.length = 0;
      slugs.push((await site.publish(post, { title: 'Same' })).slug);
    }
    expect(slugs).toEqual(slugs.map((_, n) => (n === 0 ? 'same' : `same-${n + 1}`)));
    const tries = site.statements.filter(({ text }) => /parent_id from posts where "?slug"? =/.test(text));
    expect(tries.length).toSatisfy((count) => count > 0 && count < 20);
  });
});
