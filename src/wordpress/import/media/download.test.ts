import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attachment, post } from 'quoin';
import { expect, onTestFinished, test, vi } from 'vitest';
import { pdf, picture } from '#test/files';
import { oldServer } from '#test/old-server';
import { scratchFolder, testSite } from '#test/site';
import { image, item, wxrFile } from '#test/wxr';
import { isPublicAddress } from './address-rule.js';
import { Downloader } from './download.js';

test('only addresses of the open internet are public', () => {
  const open = '93.184.216.34 172.32.0.1 2606:4700::1111 ::ffff:93.184.216.34 64:ff9b::5db8:d822'.split(' ');
  const closed =
    `127.0.0.1 127.9.9.9 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.0.9 100.64.0.1 198.18.0.1
    224.0.0.1 255.255.255.255 2130706433 0x7f.1 :: ::1 fe80::1 fc00::1 fec0::1 ff02::1 ::ffff:10.0.0.1 ::ffff:7f00:1
    ::7f00:1 64:ff9b::a00:1 2002:7f00:1:: 2001::1 name`.split(/\s+/);
  expect([...open, ...closed, ''].filter(isPublicAddress)).toEqual(open);
});

function downloading(isAllowed = () => true, limits = {}, path = join(scratchFolder(), 'file')) {
  const downloader = new Downloader(isAllowed, { pausesMs: [0, 0], ...limits });
  onTestFinished(() => downloader.close());
  return (url) =>
    downloader.download(new URL(url), path).then(
      () => readFileSync(path, 'utf8'),
      ({ reason, message }) => `${reason}: ${message}`,
    );
}
const redirectTo = (location) => (response) => response.writeHead(302, { location }).end();

test('the rule holds for a number, for a name, and again after a redirect', async () => {
  const inner = await oldServer({ '/a': 'inner' });
  let isRedirected = false;
  const outer = await oldServer({
    '/a'(response) {
      isRedirected = true;
      redirectTo(`${inner.origin}/a`)(response);
    },
  });
  const refusal = /^A file is at a private address/;
  const named = inner.origin.replace('127.0.0.1', 'localhost');
  for (const origin of [inner.origin, named])
    expect(await downloading(isPublicAddress)(`${origin}/a`)).toMatch(refusal);
  expect(await downloading(() => !isRedirected)(`${outer.origin}/a`)).toMatch(refusal);
  expect([outer.asked, inner.asked]).toEqual([['/a'], []]);
  expect(await downloading()(`${outer.origin}/a`)).toBe('inner');
  expect(await downloading((address) => address === '127.0.0.1')(`${named}/a`)).toBe('inner');
});

test('a download is tried again, and goes on from where it broke off if the file is the same', async () => {
  const [ranges, path] = [[], join(scratchFolder(), 'file')];
  async function breakOff(response) {
    response.writeHead(200, { 'content-length': 10, etag: '"1"' }).write('01234');
    await vi.waitUntil(() => readFileSync(path, 'utf8') === '01234', { timeout: 60_000, interval: 5 });
    response.socket.end();
  }
  const { origin, asked } = await oldServer({
    '/busy': (response, _, earlier) => response.writeHead([503, 429, 200][earlier]).end('at last'),
    '/cut'(response, { headers }, earlier) {
      if (earlier === 0) return breakOff(response);
      ranges.push([headers.range, headers['if-range']]);
      response.writeHead(206, { 'content-range': 'bytes 5-9/10' }).end('56789');
    },
    '/changed': (response, _, earlier) => (earlier ? response.end('another') : breakOff(response)),
    '/broken': (response) => response.writeHead(500).end(),
  });
  const download = downloading(undefined, {}, path);
  expect(await download(`${origin}/busy`)).toBe('at last');
  expect([await download(`${origin}/cut`), ranges]).toEqual(['0123456789', [['bytes=5-', '"1"']]]);
  expect(await download(`${origin}/changed`)).toBe('another');
  expect(await download(`${origin}/broken`)).toMatch(/answered 500$/);
  expect(await download(`${origin}/none`)).toMatch(/answered 404$/);
  expect(asked.slice(-4)).toEqual(['/broken', '/broken', '/broken', '/none']);
});

test('size, time and redirects are limited, and a server that never answers is left alone', async () => {
  const hangUp = (response) => response.socket.destroy();
  const { origin, asked } = await oldServer({
    '/stated': (response) => response.writeHead(200, { 'content-length': 101 }).write('x'),
    '/endless': (response) => response.write('x'.repeat(101)),
    '/slow': (response) => response.write('x'),
    '/loop': redirectTo('/loop'),
    '/other': redirectTo('data:,x'),
    '/dead': hangUp,
  });
  const download = downloading(undefined, { maxBytes: 100, pausesMs: [] });
  expect(await download(`${origin}/stated`)).toMatch(/too large/);
  expect(await download(`${origin}/endless`)).toMatch(/too large/);
  expect(await downloading(undefined, { totalMs: 50 })(`${origin}/slow`)).toMatch(/took too long/);
  expect(await download(`${origin}/loop`)).toMatch(/redirected too often/);
  expect(await download(`${origin}/other`)).toMatch(/not at a web address/);
  for (let count = 0; count < 12; count++) await download(`${origin}/dead`);
  expect(asked.filter((path) => path === '/dead')).toHaveLength(8);
});

test('an import downloads only if it may, a few at a time, and later only what is missing', async () => {
  const [site, jpeg] = [await testSite(), await picture({ width: 40, height: 30 })];
  let [open, most] = [0, 0];
  const slowly = (response) => {
    most = Math.max(most, ++open);
    setTimeout(() => response.end(pdf(), () => open--), 20);
  };
  const documents = [11, 12, 13, 14, 15, 16, 17];
  const answers = {
    '/wp-content/uploads/2020/05/željko.jpg': jpeg,
    '/wp-content/uploads/page.jpg': '<!doctype html><p>Not found',
    ...Object.fromEntries(documents.map((id) => [`/wp-content/uploads/${id}.pdf`, slowly])),
  };
  const { origin, asked } = await oldServer(answers);
  const at = (id, name) => image(id, { url: `${origin}/wp-content/uploads/${name}` });
  const file = wxrFile(
    [
      item({ id: 1, content: `<img src="${origin}/wp-content/uploads/late.jpg">` }),
      ...[at(2, '2020/05/željko.jpg'), at(3, 'late.jpg'), at(4, 'page.jpg'), at(5, 'logo.svg')],
      ...documents.map((id) => at(id, `${id}.pdf`)),
    ],
    { home: origin },
  );
  const allowed = { downloadMedia: true, allowPrivateAddresses: true };

  await site.import(file, { ...allowed, dryRun: true });
  const refused = await site.import(file, { downloadMedia: true });
  expect([asked, refused.added.files, refused.leftOut.find(({ count }) => count === 10).reason]).toEqual([
    [],
    0,
    'A file is at a private address, which was not allowed',
  ]);

  const first = await site.import(file, allowed);
  expect([first.added.files, most <= 4]).toEqual([8, true]);
  expect(first.leftOut.flatMap(({ examples }) => examples).sort()).toEqual([
    `${origin}/wp-content/uploads/late.jpg: the server answered 404`,
    `${origin}/wp-content/uploads/logo.svg`,
    expect.stringMatching(/page\.jpg: .* is not what its name says/),
  ]);
  expect((await site.get(attachment, 2)).fields).toMatchObject({
    url: '/uploads/2020/05/zeljko.jpg',
    width: 40,
  });

  answers['/wp-content/uploads/late.jpg'] = jpeg;
  asked.length = 0;
  const second = await site.import(file, allowed);
  expect([second.added.files, second.alreadyThere.files, asked.sort()]).toEqual([
    1,
    8,
    ['/wp-content/uploads/late.jpg', '/wp-content/uploads/page.jpg'],
  ]);
  expect((await site.get(post, 1)).content).toBe('<img src="/uploads/2020/05/late.jpg">');
});
