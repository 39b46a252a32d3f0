import { once } from 'node:events';
import { createServer } from 'node:http';
import { defineSite } from 'quoin';
import { expect, onTestFinished, test } from 'vitest';
import { client, PASSWORD } from '#test/admin';
import { picture } from '#test/files';
import { testSite } from '#test/site';

const POLICY = "frame-ancestors 'self'; base-uri 'self'";

function setup(site) {
  const route = (path, response) => site.route(path, { needs: 'nobody', handle: response });
  route('/json', () => ({}));
  route('/away', () => Response.redirect('https://example.test/'));
  route('/broken', () => Promise.reject(new Error('Broken')));
  route('/widget', () => new Response('', { headers: { 'content-security-policy': 'frame-ancestors *' } }));
  const cookies = ['plain=1', 'shared=1; SameSite=None; Secure'].map((one) => ['set-cookie', one]);
  route('/cookies', () => new Response('', { headers: cookies }));
}

async function previewOf(site) {
  const browser = await site.signIn('editor');
  const body = new URLSearchParams({ title: 'A' });
  return browser.request('/admin/content/post/new/preview', { method: 'POST', body });
}

test('every kind of response has the security headers, and every cookie its flags', async () => {
  const site = await testSite({ setup }, { url: 'https://site.test' });
  await site.publish('post', { title: 'Locked', password: 'sesame' });
  const file = await site.addMedia({ name: 'a.jpg', content: await picture({ width: 8, height: 8 }) });
  const [asset] = /\/_assets\/[^"]+/.exec((await site.visit('/')).html);
  const paths = `/ /locked /missing/ /feed/ /sitemap.xml /robots.txt /healthz /json /away /broken /_actions/none
    /wp-json/ /wp-json/none /admin/ /admin/login ${asset} ${file.url}`;
  for (const path of paths.split(/\s+/)) {
    for (const method of ['GET', 'HEAD', 'POST']) {
      expect(
        Object.fromEntries((await site.visit(path, { method })).headers),
        `${method} ${path}`,
      ).toMatchObject({
        'content-security-policy': expect.stringMatching(/frame-ancestors '(self|none)'|default-src 'none'/),
        'referrer-policy': path.startsWith('/admin') ? 'same-origin' : 'strict-origin-when-cross-origin',
        'strict-transport-security': 'max-age=31536000',
        'x-content-type-options': 'nosniff',
      });
    }
  }
  expect((await site.visit('/widget')).headers.get('content-security-policy')).toBe('frame-ancestors *');
  expect(Object.fromEntries((await previewOf(site)).headers)).toMatchObject({
    'content-security-policy': `${POLICY}, frame-ancestors 'none'`,
    'referrer-policy': 'strict-origin-when-cross-origin',
  });

  await site.users.add({ login: 'ann', password: PASSWORD });
  const browser = client(site);
  const answers = [
    await browser.signIn('ann'),
    await browser.post('/locked/', { post_password: 'sesame' }),
    await browser.post('/admin/logout'),
  ];
  const cookies = answers.flatMap(({ headers }) => headers.getSetCookie());
  expect(new Set(cookies.map((one) => one.split('=')[0]))).toEqual(
    new Set(['quoin_session', 'quoin_known', 'quoin_post_password', 'quoin_notice']),
  );
  for (const cookie of cookies)
    expect(cookie.split('; ')).toEqual(expect.arrayContaining(['HttpOnly', 'Secure', 'SameSite=Lax']));
  expect((await site.visit('/cookies')).headers.getSetCookie()).toEqual([
    'plain=1; SameSite=Lax; Secure',
    'shared=1; SameSite=None; Secure',
  ]);
});

test('an owner changes them, a cached page is kept with them, and without https there is no HSTS', async () => {
  const headers = {
    'Content-Security-Policy': `default-src 'self';
      frame-ancestors https://partner.test`,
    'referrer-policy': false,
    'permissions-policy': 'camera=()',
    'strict-transport-security': 'max-age=60',
  };
  const site = await testSite({ headers, setup });
  let asked = 0;
  const server = createServer((request, response) => {
    // Only a cached page is answered without a promise.
    if (site.listener(request, response) === undefined) asked++;
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  // A site that has just opened looks at its database once more.
  await site.visit('/');
  await site.visit('/feed/');
  const cached = await fetch(`http://127.0.0.1:${server.address().port}/`, {
    headers: { 'accept-encoding': 'identity' },
  });
  const policy = "default-src 'self'; frame-ancestors https://partner.test";
  const names = [
    'content-security-policy',
    'permissions-policy',
    'x-content-type-options',
    'referrer-policy',
    'strict-transport-security',
  ];
  expect([asked, ...names.map((name) => cached.headers.get(name))]).toEqual([
    1,
    policy,
    'camera=()',
    'nosniff',
    null,
    null,
  ]);

  expect((await site.visit('/admin/login')).headers.get(names[0])).toContain("frame-ancestors 'none'");
  expect((await previewOf(site)).headers.get(names[0])).toBe(`${policy}, frame-ancestors 'none'`);
  expect((await site.visit('/cookies')).headers.getSetCookie()[0]).toBe('plain=1; SameSite=Lax');
});

test.each([
  [{ 'no name': 'a' }, 'not the name of a header'],
  [{ 'x-note': 'é' }, 'ASCII'],
  [{ 'x-note': true }, 'or false'],
  [{ 'Set-Cookie': 'a=1' }, 'cannot be the same for every response'],
])('the headers %j are refused', (headers, message) => {
  expect(() => defineSite({ headers })).toThrow(message);
});
