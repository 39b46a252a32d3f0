import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { post } from 'quoin';
import { expect, onTestFinished, test } from 'vitest';
import { testSite } from '#test/site';

test('more requests at once than a batch holds each get their own page', async () => {
  const site = await testSite({}, { cacheMegabytes: 0 });
  const titles = Array.from({ length: 30 }, (_, n) => `Note ${n}`);
  const links = [];
  for (const title of titles) links.push((await site.publish(post, { title })).link);
  const server = createServer(site.listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());

  // In one packet, they all arrive in one turn of the event loop.
  const socket = connect(server.address().port, '127.0.0.1');
  const ending = (at) => (at === links.length - 1 ? 'connection: close\r\n' : '');
  socket.write(
    links.map((link, at) => `GET ${link} HTTP/1.1\r\nhost: site.test\r\n${ending(at)}\r\n`).join(''),
  );
  expect([...(await text(socket)).matchAll(/<h1>(.*?)<\/h1>/g)].map(([, title]) => title)).toEqual(titles);
});
