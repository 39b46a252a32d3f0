import { field } from 'quoin';
import { expect, test } from 'vitest';
import { client, PASSWORD } from '#test/admin';
import { ORIGIN, testSite } from '#test/site';
import { BUNDLED } from './crawl.js';

const AWAY = [
  'https://evil.test/',
  '//evil.test/',
  '/\\evil.test/',
  '/\t/evil.test/',
  '/.//evil.test/',
  '/admin/..//evil.test/',
  '/admin/%2e%2e//evil.test/',
  '/%2f/evil.test/',
  '/%5cevil.test/',
  'http://site.test@evil.test/',
  'http://site.test.evil.test/',
  'http://site.test//evil.test/',
  'blob:http://site.test//evil.test/',
  'javascript:evil()',
];

function setup(site) {
  site.endpoint('go', {
    needs: 'nobody',
    input: { to: field.text() },
    run: ({ input }) => ({ redirect: input.to }),
  });
  const form = site.form('go', {
    needs: 'nobody',
    limit: { tries: 100, minutes: 1 },
    fields: { to: field.text() },
    submit: ({ to }) => ({ redirect: to }),
  });
  site.shortcode('go', {}, () => form.render());
  const echo = ({ request }) => ({
    url: request.url,
    host: request.headers.get('x-forwarded-host') ?? request.headers.get('host'),
  });
  site.route('/echo', { needs: 'nobody', cached: true, handle: echo });
  site.endpoint('echo', {
    needs: 'nobody',
    run: async (call) => ({ ...echo(call), body: await call.request.text() }),
  });
  site.restRoute('test/v1', '/echo', { needs: 'nobody', handle: echo });
}

test('no link that a stranger makes redirects away from the site', async () => {
  const site = await testSite({ setup });
  await site.publish('page', { title: 'Form', content: '[go]' });
  await site.publish('post', { title: 'Evil.test', slug: 'evil-test' });
  const stops = { followsRedirects: false };
  const [visitor, editor] = [site.visitor(stops), await site.signIn('editor', stops)];
  const [form] = (await visitor.get('/form/')).forms();
  const { search: token } = new URL(form.action);
  const post = (browser, path, body, headers) =>
    browser.request(path, {
      method: 'POST',
      body: new URLSearchParams(body),
      headers: { accept: 'text/html', ...headers },
    });

  for (const away of AWAY) {
    const to = encodeURIComponent(away);
    const { id } = await site.save('post', { title: 'To trash' });
    const redirects = [
      await editor.get(`/admin/login?to=${to}`),
      await post(editor, `/admin/content/post/${id}/trash?back=${to}`, { back: away }, { referer: away }),
      await post(visitor, '/_actions/go', { to: away }),
      await post(visitor, '/_actions/go', {}, { referer: away }),
      await post(visitor, `/form/${token}`, { 'form-go.to': away }),
    ];
    expect(
      redirects.map(({ status }) => status),
      away,
    ).toEqual(redirects.map(() => 303));
    const at = ORIGIN + (away.startsWith('/') ? away : `/${away}`);
    const others = [
      await post(visitor, at + token, {}),
      ...(await Promise.all(
        ['', 'form', 'feed', 'page/1', '?p=1', '?paged=1'].map((end) => visitor.get(at + end)),
      )),
    ];
    for (const { location, url } of [...redirects, ...others])
      expect(new URL(location ?? '/', ORIGIN).origin, `${url} with ${away}`).toBe(ORIGIN);
  }
});

test('the host that a request names reaches no mail, page, cached page or plugin', async () => {
  const site = await testSite({ plugins: BUNDLED, setup });
  await site.users.add({
    login: 'owner',
    role: 'administrator',
    email: 'owner@site.test',
    password: PASSWORD,
  });
  await site.publish('post', { title: 'A' });
  const forged = {
    host: 'evil.test',
    'x-forwarded-host': 'evil.test',
    forwarded: 'host=evil.test',
    origin: 'http://evil.test',
  };
  async function ask(path, init) {
    const response = await site.fetch(new Request(`http://evil.test${path}`, { ...init, headers: forged }));
    const text = await response.text();
    expect(response.status, path).toBeLessThan(400);
    expect(`${text} ${[...response.headers]}`, path).not.toContain('evil');
    return text;
  }

  const pages =
    '/ /a/ /a /?p=1 /feed/ /feed/atom/ /sitemap.xml /sitemap-posts-post-1.xml /wp-sitemap.xml /robots.txt';
  const others =
    '/staff/ /admin/ /wp-login.php /wp-json/ /wp-json/wp/v2/pages?per_page=1 /wp-json/test/v1/echo';
  for (const path of `${pages} ${others}`.split(' ')) await ask(path);
  await ask('/echo?a=1&utm_source=evil');
  expect(JSON.parse((await site.visit('/echo?a=1')).html)).toEqual({
    url: `${ORIGIN}/echo?a=1`,
    host: 'site.test',
  });
  expect(JSON.parse(await ask('/_actions/echo', { method: 'POST', body: 'Whole' })).body).toBe('Whole');

  await ask('/admin/forgot', {
    method: 'POST',
    body: new URLSearchParams(
      (await client(site).get('/admin/forgot'))
        .forms()[0]
        .entries.map(([name, value]) => [name, name === 'username' ? 'owner' : value]),
    ),
  });
  const { pathname, search } = new URL((await site.visitor().get('/contact/')).forms()[0].action);
  const message = Object.entries({ name: 'A', email: 'a@mail.test', subject: 'B', message: 'C' });
  await ask(pathname + search, {
    method: 'POST',
    body: new URLSearchParams(message.map(([key, value]) => [`form-contact.${key}`, value])),
  });
  await site.runJobs();
  expect(site.mail.map(({ text }) => /http\S+/.exec(text)[0].split('?')[0])).toEqual([
    `${ORIGIN}/admin/password`,
    `${ORIGIN}/contact/`,
  ]);
});
