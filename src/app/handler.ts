import { keyOf } from '../web/cache/page-cache.js';
import type { Caller } from '../web/pages.js';
import { RequestRate, tooFast } from '../web/request-rate.js';
import { textResponse } from '../web/respond.js';
import { secured } from '../web/security-headers.js';
import { serveSite } from '../web/server.js';
import { stylePath } from '../web/themes/head.js';
import { createRestHandler } from '../wordpress/rest/handler.js';
import type { SiteState } from './state.js';

export type Handler = (request: Request, caller?: Caller) => Promise<Response>;

/** A site as a function from request to response: the REST API, the admin, or a page, from the cache if it is there. */
export function createHandler(state: SiteState, requestsPerMinute: number | undefined): Handler {
  // A page from before a restart may ask for the style sheet before any page has been rendered.
  stylePath(state);
  const rate = new RequestRate(state, requestsPerMinute);
  const toRest = createRestHandler(state, rate);
  // The admin's screens are loaded at its first request, since most commands never serve one.
  let admin: Promise<(request: Request, caller: Caller) => Promise<Response>> | undefined;
  const [adminPath, files] = [
    `${state.base}/admin/`,
    new RegExp(`^.{${state.base.length}}/(_assets|uploads)/`),
  ];

  const isHttps = state.url.startsWith('https:');
  const secure = (response: Response): Response => secured(response, state.headers, isHttps);

  async function answer(request: Request, caller: Caller): Promise<Response> {
    const url = new URL(request.url);
    const { switching } = state.plugins;
    if (switching) await switching;
    try {
      if (!state.isCurrent && !state.db.inTransaction) await state.catchUp();
    } catch (error) {
      state.log.error({ err: error }, 'The database cannot be read');
      return textResponse('The site cannot reach its database. Try again in a moment.\n', 503, {
        'retry-after': '2',
      });
    }
    if (url.pathname === '/healthz') return textResponse('ok\n');
    const rest = /wp-json|rest_route/.test(request.url) && (await toRest(request, caller));
    if (rest) return rest;
    if (`${url.pathname}/`.startsWith(adminPath)) {
      const wait = await rate.count(request, caller.ip);
      if (wait > 0) return state.languages.speak(undefined, async () => tooFast(wait));
      admin ??= import('../admin/router.js').then(({ createAdminHandler }) => createAdminHandler(state));
      return (await admin)(request, caller);
    }
    const { cache } = state;
    const isFile = files.test(url.pathname);
    const key =
      cache &&
      !isFile &&
      !state.db.inTransaction &&
      keyOf(
        request.method,
        url.pathname + url.search,
        request.headers.get('cookie'),
        request.headers.get('authorization'),
      );
    const render = async (): Promise<Response> => {
      // A cached page needs its styles and images too.
      const wait = isFile && /^(GET|HEAD)$/.test(request.method) ? 0 : await rate.count(request, caller.ip);
      return state.languages.speak(undefined, async () =>
        wait > 0 ? tooFast(wait) : serveSite(state, request, url, caller),
      );
    };
    // The listener writes a cached page without coming here, so it is kept with its headers.
    return cache && key ? cache.serve(request, key, () => render().then(secure)) : render();
  }

  return async (request, caller = {}) => {
    const response = secure(await answer(request, caller));
    return request.method === 'HEAD' ? withoutBody(response) : response;
  };
}

function withoutBody(response: Response): Response {
  response.body?.cancel().catch(() => undefined);
  return new Response(null, response);
}
