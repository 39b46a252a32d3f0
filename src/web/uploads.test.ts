import { once } from 'node:events';
import { join } from 'node:path';
import { serve } from '@hono/node-server';
import { expect, onTestFinished, test } from 'vitest';
import { inChromium } from '#test/browser';
import { picture, sound } from '#test/files';
import { scratchFolder } from '#test/site';
import { Files } from '../content/media/files.js';
import { serveUpload } from './uploads.js';

async function withFile(key = '2026/06/a.mp4', content = '0123456789') {
  const folder = scratchFolder();
  await new Files(folder).put('secret.txt', () => Buffer.from('secret'));
  const files = new Files(join(folder, 'uploads'));
  await files.put(key, () => Buffer.from(content));
  return (init, path = `/uploads/${key}`) => serveUpload(files, new Request('http://site.test/', init), path);
}

test.each([
  ['bytes=2-4', 206, 'bytes 2-4/10', '234'],
  ['bytes=7-', 206, 'bytes 7-9/10', '789'],
  ['bytes=0-0', 206, 'bytes 0-0/10', '0'],
  ['bytes=-2', 206, 'bytes 8-9/10', '89'],
  ['bytes=-20', 206, 'bytes 0-9/10', '0123456789'],
  ['bytes=8-99', 206, 'bytes 8-9/10', '89'],
  ['bytes=10-', 416, 'bytes */10', ''],
  ['bytes=-0', 416, 'bytes */10', ''],
  ['bytes=4-2', 200, null, '0123456789'],
  ['bytes=0-1,4-5', 200, null, '0123456789'],
])('the range %s is answered with %i', async (range, status, contentRange, body) => {
  const response = await (await withFile())({ headers: { range } });
  expect([response.status, response.headers.get('content-range')]).toEqual([status, contentRange]);
  expect(Number(response.headers.get('content-length'))).toBe(body.length);
  expect(await response.text()).toBe(body);
});

test('HEAD and conditional requests go by the version of the file', async () => {
  const get = await withFile();
  const head = await get({ method: 'HEAD' });
  const { etag, 'last-modified': modified, 'content-length': length } = Object.fromEntries(head.headers);
  expect([head.body, length]).toEqual([null, '10']);
  for (const [headers, status] of [
    [{ 'if-none-match': `"old", W/${etag}` }, 304],
    [{ 'if-modified-since': modified }, 304],
    [{ 'if-none-match': '"old"', 'if-modified-since': modified }, 200],
    [{ range: 'bytes=1-', 'if-range': etag }, 206],
    [{ range: 'bytes=1-', 'if-range': '"old"' }, 200],
  ]) {
    const response = await get({ headers });
    await response.body?.cancel();
    expect(response.status).toBe(status);
  }
  expect((await get({ method: 'POST' })).status).toBe(405);
});

test.each([
  ['a.JPG', 'image/jpeg', 'inline'],
  ['a.pdf', 'application/pdf', 'inline'],
  ['a.zip', 'application/zip', 'attachment'],
  ['a.html', 'application/octet-stream', 'attachment'],
  ['a.svg', 'application/octet-stream', 'attachment'],
  ['a.js', 'application/octet-stream', 'attachment'],
])('%s is served as %s, and cannot run', async (key, type, disposition) => {
  const { headers } = await (await withFile(key))({ method: 'HEAD' });
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-type': type,
    'content-disposition': disposition,
    'x-content-type-options': 'nosniff',
    'content-security-policy': expect.stringMatching(/^default-src 'none'(?!.*script)/),
  });
});

test.each(['../secret.txt', '2026', '2026/', '', '2026/06/b.mp4', '2026/06/a.mp4/x', 'a\0', 'a'.repeat(300)])(
  'there is no upload at path %#',
  async (key) => expect(await (await withFile())({}, `/uploads/${key}`)).toBeUndefined(),
);

test('a large file comes in pieces, and can be left halfway', async () => {
  const reader = (await (await withFile('a.mp4', 'x'.repeat(3e6)))()).body.getReader();
  expect((await reader.read()).value.length).toBeLessThan(1e6);
  await reader.cancel();
});

inChromium('uploads', (openPage) => {
  test('an image and a sound open by their address, and a script in a file does not run', async () => {
    const files = new Files(scratchFolder());
    const script = Buffer.from('<script>document.title = "ran"</script>');
    for (const [key, content] of Object.entries({
      'a.jpg': await picture(),
      'a.wav': sound(),
      'a.txt': script,
    }))
      await files.put(key, () => content);
    const fetch = async (request) =>
      (await serveUpload(files, request, new URL(request.url).pathname)) ??
      new Response(null, { status: 404 });
    const server = serve({ fetch, port: 0, hostname: '127.0.0.1', overrideGlobalObjects: false });
    await once(server, 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    const page = await openPage({ origin: `http://127.0.0.1:${server.address().port}` });

    await page.goto('/uploads/a.jpg');
    expect(await page.evaluate(() => document.images[0].naturalWidth)).toBe(400);
    await page.goto('/uploads/a.wav');
    const duration = () => page.evaluate(() => document.querySelector('video').duration);
    await expect.poll(duration, { timeout: 20_000 }).toBe(1);
    await page.goto('/uploads/a.txt');
    expect(await page.title()).not.toBe('ran');
  });
});
