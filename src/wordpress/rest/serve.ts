import { messageOf, QueryError } from '../../kernel/errors.js';
import { outageOf } from '../../kernel/outage.js';
import { visitor } from '../../users/roles.js';
import { rendering, renderingOf } from '../../web/request.js';
import { tooFastMessage } from '../../web/request-rate.js';
import { authenticate, type Identity } from './authenticate.js';
import type { Json, Reply, RestSite } from './call.js';
import { dispatch } from './dispatch.js';
import { asRestError, invalidParam, RestError } from './errors.js';
import { nest } from './parameters.js';
import type { RestRoutes } from './plugin-routes.js';
import { errorReply, respond } from './respond.js';
import { Router } from './router.js';

/** Answers a request for `path` within the API. `url` is its address at the site's public origin, and `wait` the seconds until its sender's turn. */
export type Serve = (
  request: Request,
  to: { ip: string; url: URL; path: string; wait: number },
) => Promise<Response>;

export function serverOf(site: RestSite, added: RestRoutes): Serve {
  const currentRouter = routerOf(site, added);
  return async (request, { ip, url, path, wait }) => {
    let identity: Identity = {};
    const send = (reply: Reply | Response): Response =>
      respond(reply, {
        url,
        isHead: request.method === 'HEAD',
        isPrivate: identity.user !== undefined || url.searchParams.has('password'),
        inEnvelope: url.searchParams.has('_envelope'),
      });
    try {
      if (wait > 0)
        throw new RestError(429, 'rest_too_many_requests', tooFastMessage(), { retry_after: wait });
      identity = await authenticate(site, request, ip);
      const { user, bySession = false } = identity;
      const query = nest(url.searchParams);
      const arrival = { site, request, ip, user, actor: user ?? visitor, bySession };
      const answer = (): Promise<Reply | Response> =>
        dispatch(currentRouter(), arrival, { method: methodOf(request, query), path, query });
      // Shortcodes are told who is asking, but the API's parameters are not those of a page.
      return send(await (user ? rendering.run(renderingOf(undefined, user), answer) : answer()));
    } catch (error) {
      return send(errorReply(explain(site, error, identity, path)));
    }
  };
}

/** The router is made again only after a declaration has changed. */
function routerOf(site: RestSite, added: RestRoutes): () => Router {
  let made: { from: readonly unknown[]; router: Router } | undefined;
  return () => {
    const from = [site.schema, added.all, ...Object.entries(site.userFields).flat()];
    if (made?.from.length !== from.length || made.from.some((part, index) => part !== from[index]))
      made = { from, router: new Router(site, added.all) };
    return made.router;
  };
}

// Only a POST stands for another method. An image in a post could otherwise delete things with its reader's cookie.
function methodOf({ method, headers }: Request, { _method }: Json): string {
  const real = method === 'HEAD' ? 'GET' : method;
  const wanted = (
    typeof _method === 'string' ? _method : headers.get('x-http-method-override')
  )?.toUpperCase();
  if (!wanted || wanted === real || real === 'OPTIONS') return real;
  if (real !== 'POST') throw invalidParam('_method', 'Only a POST can stand for another method.');
  return wanted;
}

function explain(
  { log }: RestSite,
  error: unknown,
  { user, hasWrongPassword }: Identity,
  path: string,
): RestError {
  const known = asRestError(error, user ?? visitor);
  if (known?.status === 401 && hasWrongPassword)
    return new RestError(
      401,
      known.code,
      `The username or the application password is wrong. ${known.message}`,
    );
  if (known) return known;
  // Its message may list the private fields that a query could have named.
  if (error instanceof QueryError) {
    log.warn({ path }, `A REST request made a wrong query. ${messageOf(error)}`);
    return new RestError(
      400,
      'rest_invalid_query',
      'This cannot be looked up. The cause is in the site’s log.',
    );
  }
  log.error({ err: error, path }, 'A REST request failed');
  const outage = outageOf(error);
  if (outage) return new RestError(outage.status, outage.code, outage.message);
  return new RestError(500, 'internal_server_error', 'Something went wrong. The cause is in the site’s log.');
}
