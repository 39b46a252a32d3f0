import type { RequestListener, ServerResponse } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import type { Answer } from '../web/cache/kept-page.js';
import { keyOf } from '../web/cache/page-cache.js';
import type { Handler } from './handler.js';
import { clientFinder } from './proxies.js';
import type { SiteState } from './state.js';

/** More at once would gain nothing, hold more memory, and keep cached pages waiting. */
const MAX_BATCH = 8;

/** Writes the answers of one turn of the event loop together, so that a proxy on this machine is woken once for them all. */
function batchSender(): (outgoing: ServerResponse, answer: Answer) => void {
  const waiting: { outgoing: ServerResponse; answer: Answer }[] = [];
  function flush(): void {
    for (const { outgoing, answer } of waiting.splice(0))
      outgoing.writeHead(answer.status, answer.headers).end(answer.body, 'latin1');
  }
  return (outgoing, answer) => {
    if (waiting.push({ outgoing, answer }) === 1) setImmediate(flush);
  };
}

/**
 * Gives the start signal for the requests of one turn of the event loop. They then take each step together, while its
 * code is in the processor's cache, and share their reads.
 */
function batchStarter({ db }: SiteState): () => Promise<void> {
  const waiting: (() => void)[] = [];
  function startSome(): void {
    db.shareReads();
    for (const start of waiting.splice(0, MAX_BATCH)) start();
    if (waiting.length > 0) setImmediate(startSome);
  }
  return () =>
    new Promise((start) => {
      if (waiting.push(start) === 1) setImmediate(startSome);
    });
}

/** A site as a listener of Node's HTTP server. A cached page is written with no `Request` and no promise. */
export function createListener(
  state: SiteState,
  handler: Handler,
  proxies: readonly string[],
): RequestListener {
  const clientOf = clientFinder(proxies);
  const [send, start] = [batchSender(), batchStarter(state)];
  let general: RequestListener | undefined;
  return (incoming, outgoing) => {
    const { method, url = '', headers } = incoming;
    const key = state.cache && keyOf(method, url, headers.cookie, headers.authorization);
    const page = key && state.isCurrent ? state.cache?.peek(key) : undefined;
    const answer = page?.answer({
      acceptEncoding: headers['accept-encoding'],
      ifNoneMatch: headers['if-none-match'],
    });
    if (answer && !(answer instanceof Promise)) return send(outgoing, answer);
    // Making it swaps the global Request and Response for lighter ones, which a site that serves nothing should not.
    general ??= getRequestListener((request, { incoming: { socket } }) => {
      const ip = clientOf(
        socket.remoteAddress,
        proxies.length > 0 ? (request.headers.get('x-forwarded-for') ?? undefined) : undefined,
      );
      return start().then(() => handler(request, { ip }));
    });
    return general(incoming, outgoing);
  };
}
