import type { RequestRate } from '../../web/request-rate.js';
import type { RestSite } from './call.js';
import type { RestRoutes } from './plugin-routes.js';
import type { Serve } from './serve.js';

/** What serving the REST API needs. */
export interface Rest extends RestSite {
  readonly restRoutes: RestRoutes;
}

/** The REST API, as a function from request to response. It gives nothing for a request that is not for it. */
export function createRestHandler(
  site: Rest,
  rate: RequestRate,
): (request: Request, caller: { readonly ip?: string | undefined }) => Promise<Response | undefined> {
  let serve: Promise<Serve> | undefined;
  return async (request, { ip = '' }) => {
    const { pathname, search } = new URL(request.url);
    const url = new URL(site.addresses.origin + pathname + search);
    const path = pathIn(url, site.addresses.base);
    if (path === undefined) return undefined;
    // The routes are loaded at their first request, since most commands never serve one.
    serve ??= import('./serve.js').then(({ serverOf }) => serverOf(site, site.restRoutes));
    return (await serve)(request, { ip, url, path, wait: await rate.count(request, ip) });
  };
}

/** The path within the API: what follows `/wp-json`, or what `?rest_route=` names on the home page. */
function pathIn({ pathname, searchParams }: URL, base: string): string | undefined {
  if (!pathname.startsWith(base)) return undefined;
  const path = pathname.slice(base.length).replace(/^\/index\.php(?=\/|$)/, '');
  if (/^\/wp-json(\/|$)/.test(path)) return path.slice('/wp-json'.length);
  return path === '' || path === '/' ? (searchParams.get('rest_route') ?? undefined) : undefined;
}
