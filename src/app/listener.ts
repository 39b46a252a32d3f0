import type { RequestListener } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { keyOf } from '../web/cache/page-cache.js';
import type { Handler } from './handler.js';
import { clientFinder } from './proxies.js';
import type { SiteState } from './state.js';

/** A site as a listener of Node's HTTP server. A cached page is written at once, with no `Request` and no promise. */
export function createListener(
  state: SiteState,
  handler: Handler,
  proxies: readonly string[],
): RequestListener {
  const clientOf = clientFinder(proxies);
  let general: RequestListener | undefined;
  return (incoming, outgoing) => {
    const { method, url = '', headers } = incoming;
    const key = state.cache && keyOf(method, url, headers.cookie, headers.authorization);
    const page = key && state.isCurrent ? state.cache?.peek(key) : undefined;
    const answer = page?.answer({
      acceptEncoding: headers['accept-encoding'],
      ifNoneMatch: headers['if-none-match'],
    });
    if (answer && !(answer instanceof Promise))
      return void outgoing.writeHead(answer.status, answer.headers).end(answer.body, 'latin1');
    // Making it swaps the global Request and Response for lighter ones, which a site that serves nothing should not.
    general ??= getRequestListener((request, { incoming: { socket } }) =>
      handler(request, {
        ip: clientOf(
          socket.remoteAddress,
          proxies.length > 0 ? (request.headers.get('x-forwarded-for') ?? undefined) : undefined,
        ),
      }),
    );
    general(incoming, outgoing);
  };
}
