import { once } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { bucketServer } from '#test/bucket';
import { scratchFolder } from '#test/site';
import { Bucket } from './bucket.js';
import { Files } from './files.js';

const keysIn = async (files) => (await Readable.from(files.list()).toArray()).map(({ key }) => key).sort();

describe.each([
  ['a folder', async () => new Files(`${scratchFolder()}/uploads`)],
  ['a bucket', async () => new Bucket({ ...(await bucketServer()), prefix: '/site one/' })],
])('%s', (_, open) => {
  test('keeps, lists, serves and removes files, and never overwrites one', async () => {
    const files = await open();
    expect(await keysIn(files)).toEqual([]);
    const odd = '2026/06/željko + a&b (1)%20.txt';
    expect(await files.put(odd, () => Readable.from([Buffer.from('0123'), Buffer.from('4567')]))).toBe(true);
    expect(await files.put('a.txt', () => Buffer.from('first'))).toBe(true);
    expect(await files.put('a.txt', () => Buffer.from('second'))).toBe(false);
    expect(await text(await files.open('a.txt'))).toBe('first');
    expect(await text(await files.open(odd, { start: 2, end: 4 }))).toBe('234');
    expect(await files.info(odd)).toEqual({ size: 8, modified: expect.any(Date) });
    expect(await keysIn(files)).toEqual([odd, 'a.txt']);
    for (const _ of [1, 2]) await files.remove(odd);
    expect([await files.info(odd), await files.open(odd)]).toEqual([undefined, undefined]);
    await expect(files.open('../a.txt')).rejects.toThrow('not a path inside');
  });
});

async function answering(...answers) {
  const seen = [];
  const server = createServer(async (request, response) => {
    seen.push({ url: request.url, headers: request.headers, body: await text(request) });
    const [status, body] = answers.shift();
    response.writeHead(status).end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/b`;
  return {
    seen,
    bucket: new Bucket({ url, accessKeyId: 'id', secretAccessKey: 'hush', region: 'eu-west-1' }),
  };
}

test('a busy bucket is asked again with the whole file, and a name that another process took is not taken', async () => {
  const { bucket, seen } = await answering([404], [503], [412]);
  expect(await bucket.put('a.txt', () => Readable.from([Buffer.from('abc')]))).toBe(false);
  expect(seen.map(({ body }) => body)).toEqual(['', 'abc', 'abc']);
  expect(seen[2].headers).toMatchObject({
    'if-none-match': '*',
    authorization: expect.stringMatching(/^AWS4-HMAC-SHA256 Credential=id\/\d{8}\/eu-west-1\/s3\//),
  });
});

test('a long list is read page by page', async () => {
  const page = (key, more = '') => [
    200,
    `<R><Contents><Key>${key}</Key><Size>1</Size></Contents>${more}</R>`,
  ];
  const { bucket, seen } = await answering(
    page('a&amp;b', '<NextContinuationToken>x/=</NextContinuationToken>'),
    page('c'),
  );
  expect(await keysIn(bucket)).toEqual(['a&b', 'c']);
  expect(seen[1].url).toContain('continuation-token=x%2F%3D');
});

test('a refusal names its cause, and is not taken for a missing file', async () => {
  const { bucket } = await answering([403, '<Error><Code>SignatureDoesNotMatch</Code></Error>']);
  await expect(bucket.open('a.txt')).rejects.toThrow(/403 SignatureDoesNotMatch\. Check the key/);
  expect(() => new Bucket({ url: 's3://b', accessKeyId: 'a', secretAccessKey: 'b' })).toThrow('https://');
  expect(() => new Bucket({ url: 'https://b.test' })).toThrow('AWS_ACCESS_KEY_ID');
});
