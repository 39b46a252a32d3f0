import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { type OpenOptions, type OpenSite, openSite } from '../app/open.js';
import { messageOf, QuoinError } from '../kernel/errors.js';

const GRACE_MS = 10_000;
/** Above the minute for which proxies commonly keep a connection, so that they are the ones to close it. */
const KEEP_ALIVE_MS = 75_000;

export interface Serving {
  readonly port: number;
  readonly host: string;
  /** Whether others already answer on this port, so that it should take no request before it is ready. */
  readonly isJoining?: boolean;
  onReady(site: OpenSite, url: string): Promise<void>;
}

/** Serves a site until the process is told to stop. */
export async function serve(
  options: OpenOptions,
  { port, host, isJoining, onReady }: Serving,
): Promise<void> {
  // Most of a page's code runs once a request, so Node 20 would take thousands of them to optimise it.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=10000');
  // On a large machine V8 lets the heap grow to four times what is in use, which with a full cache is hundreds of megabytes.
  setFlagsFromString('--heap-growing-percent=40');
  let site: OpenSite | undefined;
  const underWay = new Set<unknown>();
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) => {
    if (!site) return void response.writeHead(503, { 'retry-after': '2' }).end('The site is starting.\n');
    const answering: unknown = site.listener(request, response);
    const forget = (): boolean => underWay.delete(answering);
    if (answering instanceof Promise && underWay.add(answering)) answering.then(forget, forget);
  });
  try {
    if (isJoining) site = await openSite(options);
    const address = await listen(server, port, host);
    const url = options.url ?? address;
    site ??= await openSite({ ...options, url });
    const stopping = new AbortController();
    // A second Ctrl-C ends it at once. A worker may get SIGTERM both from its parent and from a service manager.
    process.once('SIGINT', () => stopping.abort()).on('SIGTERM', () => stopping.abort());
    await onReady(site, url);
    await site.tickUntil(stopping.signal);
  } finally {
    await stop(server);
    // A request whose client has hung up still uses the database.
    await Promise.race([Promise.allSettled(underWay), sleep(1000, undefined, { ref: false })]);
    await site?.close();
    // A job that was given up, or a plugin's timer, would keep the process alive.
    setTimeout(() => process.exit(), 1000).unref();
  }
}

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
