import { once } from 'node:events';
import { createServer } from 'node:http';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { field, page, post } from 'quoin';
import { expect, onTestFinished, test } from 'vitest';
import { ORIGIN, testSite } from '#test/site';

/** `renders` counts the pages that were rendered, and not taken from the cache. */
async function counting(options) {
  const seen = { renders: 0 };
  const site = await testSite({ setup: (own) => own.footer(() => void seen.renders++) }, options);
  const hello = await site.publish(post, { title: 'Hello', content: `<p>${'Words. '.repeat(200)}</p>` });
  const rendersOf = async (...paths) => {
    const before = seen.renders;
    for (const path of paths) await site.visit(path);
    return seen.renders - before;
  };
  return { site, hello, seen, rendersOf };
}

test('a cold page is rendered once, however many ask, and then takes no statement', async () => {
  const { site, seen } = await counting();
  const pages = await Promise.all(Array.from({ length: 30 }, () => site.visit('/hello/')));
  expect([seen.renders, new Set(pages.map(({ html }) => html)).size, pages[29].status]).toEqual([1, 1, 200]);
  site.statements.length = 0;
  expect((await site.visit('/hello/', { method: 'HEAD' })).html).toBe('');
  expect(site.statements).toEqual([]);
});

test('a save drops the pages that it changes, and no others', async () => {
  const { site, hello, rendersOf } = await counting();
  await site.publish(page, { title: 'About' });
  expect(await rendersOf('/', '/hello/', '/about/')).toBe(3);
  await site.save(post, { id: hello.id, content: 'Other words' });
  expect([await rendersOf('/about/'), await rendersOf('/', '/hello/')]).toEqual([0, 2]);
  await site.clearCache();
  expect(await rendersOf('/about/', '/about/')).toBe(1);
});

test('tracking parameters share one page, and appear in none', async () => {
  const { site, rendersOf } = await counting();
  expect(await rendersOf('/?utm_source=a1', '/?fbclid=b2&utm_medium=c3', '/', '/?gclid=d4')).toBe(1);
  expect((await site.visit('/')).html).not.toMatch(/utm_|fbclid/);
  expect(await rendersOf('/?s=hello&utm_source=a', '/?s=hello', '/?s=other')).toBe(2);
});

test('it keeps to its memory, dropping what was asked for longest ago, and can be off', async () => {
  const { rendersOf } = await counting({ cacheMegabytes: 0.25 });
  const others = Array.from({ length: 60 }, (_, n) => `/hello/?n=${n}`);
  expect(await rendersOf(...others)).toBe(60);
  expect([await rendersOf(others[59]), await rendersOf(others[0])]).toEqual([0, 1]);
  expect(await (await counting({ cacheMegabytes: 0 })).rendersOf('/', '/')).toBe(2);
});

test('what one person may see is never kept for another', async () => {
  const { site, hello } = await counting();
  const draft = await site.save(post, { title: 'Hush draft' });
  await site.save(post, { title: 'Hush private', slug: 'own', status: 'private' });
  await site.save(post, { id: hello.id, password: 'open', content: 'Hush inside' });
  const [editor, reader] = [await site.signIn('editor'), site.visitor()];
  await (await reader.get('/hello/')).submit({ post_password: 'open' });
  for (const [who, path] of [
    [editor, '/'],
    [editor, '/own/'],
    [editor, `/?p=${draft.id}`],
    [reader, '/hello/'],
  ]) {
    for (const _ of [1, 2]) {
      const [own, other] = await Promise.all([who.get(path), site.visit(path)]);
      expect([path, own.html, own.headers.get('cache-control')]).toEqual([
        path,
        expect.stringContaining('Hush'),
        'private, no-store',
      ]);
      expect(other.html).not.toContain('Hush');
    }
  }
});

test('chance, a fault and a cookie keep a page out, and a route is kept only if it says so', async () => {
  const calls = {};
  const count = (name) => (calls[name] = (calls[name] ?? 0) + 1);
  const site = await testSite({
    setup(own) {
      own.shortcode('chance', { seed: field.integer() }, async ({ seed }) => {
        await own.ids(post, { orderBy: 'random', ...(seed && { seed }) });
        return count(seed ? 'seeded' : 'chance');
      });
      own.shortcode('fault', {}, () => Promise.reject(new Error(`Down ${count('fault')}`)));
      for (const [name, cached, headers] of [
        ['kept', true],
        ['plain'],
        ['cookie', true, { 'set-cookie': 'a=b' }],
      ])
        own.route(`/${name}`, {
          needs: 'nobody',
          cached,
          handle: () => new Response(`${count(name)}`, { headers }),
        });
    },
  });
  for (const [title, content] of Object.entries({ a: '[chance]', b: '[chance seed=4]', c: '[fault]' }))
    await site.publish(page, { title, content });
  for (const _ of [1, 2])
    for (const path of ['/a/', '/b/', '/c/', '/kept', '/plain', '/cookie']) await site.visit(path);
  expect(calls).toEqual({ chance: 2, seeded: 1, fault: 2, kept: 1, plain: 2, cookie: 2 });
});

test('a page comes compressed as asked, or not at all if it has not changed', async () => {
  const { site, hello } = await counting();
  const { html, headers } = await site.visit('/hello/');
  for (const [accepted, encoding, decode] of [
    ['gzip, deflate, br', 'br', brotliDecompressSync],
    ['br;q=0, gzip;q=0.5', 'gzip', gunzipSync],
    ['identity', null, (bytes) => bytes],
  ]) {
    const response = await site.fetch(
      new Request(`${ORIGIN}/hello/`, { headers: { 'accept-encoding': accepted } }),
    );
    expect(response.headers.get('content-encoding')).toBe(encoding);
    expect(decode(Buffer.from(await response.arrayBuffer())).toString()).toBe(html);
  }
  const again = () => site.visit('/hello/', { headers: { 'if-none-match': headers.get('etag') } });
  expect([headers.get('vary'), await again()]).toMatchObject(['accept-encoding', { status: 304, html: '' }]);
  await site.save(post, { id: hello.id, title: 'Changed' });
  expect((await again()).status).toBe(200);
});

test("Node's listener gives the same, and believes a forwarded address only from a proxy", async () => {
  const setup = (own) => own.route('/ip', { needs: 'nobody', handle: ({ ip }) => ip });
  for (const [proxies, expected] of [
    [[], '127.0.0.1'],
    [['127.0.0.0/8', '10.0.0.1'], '192.0.2.7'],
  ]) {
    const site = await testSite({ setup }, { proxies });
    const server = createServer(site.listener).listen(0, '127.0.0.1');
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, 'listening');
    const get = (path, headers) => fetch(`http://127.0.0.1:${server.address().port}${path}`, { headers });
    expect(
      await (await get('/ip', { 'x-forwarded-for': '198.51.100.1, 192.0.2.7:80, 10.0.0.1' })).json(),
    ).toBe(expected);
    const { id } = await site.publish(post, { title: 'First' });
    for (const title of ['Second', 'Third']) {
      await site.save(post, { id, title });
      for (const _ of [1, 2]) expect(await (await get('/first/')).text()).toContain(title);
    }
  }
  await expect(testSite({}, { proxies: ['10.0.0.0/40'] })).rejects.toThrow('no address or range');
});
