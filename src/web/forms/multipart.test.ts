import { readdirSync, readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { filesIn } from '#test/files';
import { scratchFolder } from '#test/site';
import { FormError, readForm } from './multipart.js';

let temporary;
beforeEach(() => {
  temporary = scratchFolder();
  vi.stubEnv('TMPDIR', temporary);
});
afterEach(() => vi.unstubAllEnvs());

const post = (body, init) =>
  new Request('http://site.test/', { method: 'POST', body, duplex: 'half', ...init });
const file = (content, name = 'a.txt') => new File([content], name);
const urlencoded = (entries) => post(new URLSearchParams(entries));
function multipart(entries) {
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  return post(data);
}

const headers = { 'content-type': 'multipart/form-data; boundary=B' };
const filePart = (name) =>
  `--B\r\nContent-Disposition: form-data; name="f"; filename="${name}"\r\nContent-Type: application/octet-stream\r\n\r\n`;

async function expectRefusal(reading, status) {
  const error = await reading.catch((error) => error);
  expect(error).toBeInstanceOf(FormError);
  expect([error.status, readdirSync(temporary)]).toEqual([status, []]);
}

for (const encode of [multipart, urlencoded]) {
  test(`${encode.name}: thousands of fields, a long name and a 10 MB value arrive in order`, async () => {
    const entries = [
      ...Array.from({ length: 5000 }, (_, index) => [`rows[${index % 7}]`, `ž & ${index}+%`]),
      [`名${'n'.repeat(500)}`, ''],
      ['content', 'é word '.repeat(1_320_000)],
      ['last', ''],
    ];
    const { fields } = await readForm(encode(entries));
    expect(JSON.stringify(fields) === JSON.stringify(entries)).toBe(true);
  });

  test(`${encode.name}: text over the limit is refused, not cut`, async () => {
    const read = (...lengths) =>
      readForm(encode(lengths.map((length) => ['a', 'x'.repeat(length)])), { maxTextBytes: 100 });
    expect((await read(99)).fields[0][1]).toHaveLength(99);
    await expectRefusal(read(100), 413);
    await expectRefusal(read(5000), 413);
    await expectRefusal(read(60, 60), 413);
  });
}

test('files are on disk until the form is disposed of, and one over the limit is marked', async () => {
  const entries = [
    ['one', file('x'.repeat(200_000), 'željko 写真.txt')],
    ['two', file('x'.repeat(200_001))],
    ['three', file('')],
    ['title', 'Kept'],
  ];
  const form = await readForm(multipart(entries), { maxFileBytes: 200_000 });
  expect(form.fields).toEqual([['title', 'Kept']]);
  expect(form.files).toMatchObject([
    { field: 'one', name: 'željko 写真.txt', size: 200_000, tooLarge: false },
    { field: 'two', size: 200_001, tooLarge: true },
    { field: 'three', size: 0, tooLarge: false },
  ]);
  expect(form.files.map(({ path }) => readFileSync(path).length)).toEqual([200_000, 0, 0]);
  await form.dispose();
  expect(readdirSync(temporary)).toEqual([]);
});

test('file inputs that were left empty are skipped, and do not count', async () => {
  const body = `${filePart('')}\r\n${filePart('a.txt')}a\r\n${filePart('')}\r\n--B--`;
  expect((await readForm(post(body, { headers }), { maxFiles: 1 })).files).toMatchObject([{ name: 'a.txt' }]);
});

test('with no files allowed, the fields arrive and nothing is written', async () => {
  const form = await readForm(multipart(Object.entries({ f: file('a'), title: 'Kept' })), { maxFiles: 0 });
  expect([form.fields, form.files, readdirSync(temporary)]).toEqual([[['title', 'Kept']], [], []]);
});

test('too many files are refused', async () => {
  await expectRefusal(readForm(multipart(Array(4).fill(['f', file('a')])), { maxFiles: 2 }), 413);
});

test('an endless body is given up', async () => {
  const body = new ReadableStream({
    start: (controller) => controller.enqueue(Buffer.from(filePart('a.txt'))),
    pull: (controller) => controller.enqueue(Buffer.alloc(65_536)),
  });
  await expectRefusal(readForm(post(body, { headers }), { maxFiles: 0, maxTextBytes: 1000 }), 413);
});

test.each([
  ['ends inside a file', `${filePart('a.txt')}half`, headers['content-type']],
  [
    'has a broken part',
    `${filePart('a.txt')}a\r\n--B\r\n no header\r\n\r\n\r\n--B--`,
    headers['content-type'],
  ],
  ['has no boundary', 'a', 'multipart/form-data'],
  ['has a broken escape', 'a=%zz', 'application/x-www-form-urlencoded'],
  ['is JSON', '{}', 'application/json'],
])('a body that %s is refused', async (_, body, type) => {
  await expectRefusal(readForm(post(body, { headers: { 'content-type': type } })), 400);
});

test.each(['aborted', 'cut off'])('an upload that is %s leaves nothing', async (how) => {
  const abort = new AbortController();
  let sender;
  const body = new ReadableStream({
    start(controller) {
      sender = controller;
    },
  });
  sender.enqueue(Buffer.from(`${filePart('a.txt')}${'x'.repeat(1000)}`));
  const reading = readForm(post(body, { headers, signal: abort.signal }));
  await vi.waitUntil(() => filesIn(temporary).length === 1, { timeout: 60_000 });
  if (how === 'aborted') abort.abort();
  else sender.error(new Error('Connection reset'));
  await expectRefusal(reading, 400);
});

test('a request without a body is an empty form', async () => {
  expect(await readForm(post(null))).toMatchObject({ fields: [], files: [] });
});

test('a URL-encoded body reads as a browser reads it, wherever it is split', async () => {
  const text = 'a=1&&b&=c&d=e=f+%2B%c5%be&ž=%00&';
  const body = ReadableStream.from([...Buffer.from(text)].map((byte) => Uint8Array.of(byte)));
  const request = post(body, { headers: { 'content-type': 'application/x-www-form-urlencoded' } });
  expect((await readForm(request)).fields).toEqual([...new URLSearchParams(text)]);
});
