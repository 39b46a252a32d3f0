import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Command, InvalidArgumentError } from 'commander';
import { type OpenSite, openSite } from '../app/open.js';
import { messageOf, QuoinError } from '../kernel/errors.js';
import { siteOptions } from './site-options.js';

const GRACE_MS = 10_000;

interface Flags {
  readonly port: number;
  readonly host: string;
  readonly demo?: boolean;
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('A port is a number up to 65535.');
  return Number(text);
}

export const startCommand = new Command('start')
  .description('serve the site')
  .option('--port <n>', 'the port, or 0 for any free one', parsePort, 3000)
  .option('--host <host>', 'the address to listen on', '127.0.0.1')
  .option('--demo', 'serve the demo site, on SQLite')
  .action(async ({ port, host, demo }: Flags, command: Command) => {
    let site: OpenSite | undefined;
    const server = createServer((request, response) =>
      site
        ? site.listener(request, response)
        : response.writeHead(503, { 'retry-after': '2' }).end('The site is starting.\n'),
    );
    try {
      const address = await listen(server, port, host);
      const options = siteOptions(command);
      const demoOptions = demo && {
        config: (await import('../../examples/demo/index.js')).default,
        databaseUrl: undefined,
        bucket: undefined,
      };
      site = await openSite({ ...options, url: options.url ?? address, ...demoOptions });
      const setup = await site.setupLink();
      const invitation = setup
        ? `\nIt has no administrator yet. This link creates one, and works once:\n${setup}`
        : '';
      console.error(`${site.settings.title} is at ${options.url ?? address}${invitation}`);
      const stopping = new AbortController();
      for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stopping.abort());
      await site.tickUntil(stopping.signal);
    } finally {
      await stop(server);
      await site?.close();
    }
  });

async function listen(server: Server, port: number, host: string): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new QuoinError(
      isTaken
        ? `Port ${port} is in use. Choose another with --port.`
        : `Cannot listen on ${host}: ${messageOf(error)}.`,
    );
  }
  const name = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
  return `http://${name}:${(server.address() as AddressInfo).port}`;
}

/** Lets the requests that are under way finish. */
async function stop(server: Server): Promise<void> {
  const closed = new Promise((resolve) => server.close(resolve));
  const idle = setInterval(() => server.closeIdleConnections(), 50);
  const late = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await closed;
  clearInterval(idle);
  clearTimeout(late);
}
