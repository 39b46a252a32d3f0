import { z } from 'zod';
import type { Fields } from '../../fields/field.js';
import { aFunction } from '../../kernel/check.js';
import { renderEachTime } from '../../kernel/watch.js';
import { userOfRequest } from '../../users/app-passwords.js';
import { TooManyTries } from '../../users/throttle.js';
import { forEveryone } from '../cache/page-cache.js';
import { isFromSameOrigin } from '../forms/origin.js';
import { rendering, renderingOf } from '../request.js';
import type { PathParams, Pattern } from '../routing/pattern.js';
import type { Web } from '../web.js';
import { type Asker, askerOf } from './asker.js';
import {
  type Access,
  accessShape,
  admit,
  type BodyLimit,
  bodyLimitShape,
  type Call,
  failureOf,
} from './call.js';
import { failureResponse, type PageBody, themedPage } from './respond.js';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;

/** What a route's handler is given. */
export interface RouteCall<
  Path extends string = string,
  F extends Fields = Fields,
  Needs extends string = 'nobody',
> extends Call<F, Needs> {
  readonly params: PathParams<Path>;
  /** Makes a response that is a page in the site's theme. */
  page(heading: string, body: PageBody, options?: { readonly status?: number }): Promise<Response>;
}

/** What `site.route` takes. */
export interface RouteOptions<
  Path extends string = string,
  F extends Fields = Fields,
  Needs extends string = string,
> extends Access<Needs>,
    BodyLimit {
  /** The default is `GET`. */
  readonly method?: (typeof METHODS)[number];
  /** Read from the query string, a form or JSON. Without it, the request's body is left unread. */
  readonly input?: F;
  /** Says that the answer to a visitor's GET depends only on its address, the site's data and `site.moment()`, so that it is cached as pages are. */
  readonly cached?: boolean;
  /** Returns a `Response`, a value to send as JSON, or `undefined` to leave the address to the site. */
  handle(call: RouteCall<Path, NoInfer<F>, NoInfer<Needs>>): unknown;
}

export interface OwnRoute extends RouteOptions {
  readonly pattern: Pattern;
}

export const routeShape = accessShape.extend({
  ...bodyLimitShape,
  method: z.enum(METHODS).optional(),
  input: z.record(z.string(), z.unknown()).optional(),
  cached: z.boolean().optional(),
  handle: aFunction,
});

function whenThrottled(error: unknown): TooManyTries {
  if (error instanceof TooManyTries) return error;
  throw error;
}

/** Answers a request with the first of the plugins' routes that takes it. */
export async function serveRoute(
  web: Web,
  request: Request,
  path: string,
  { user, ip }: Omit<Asker, 'sender'>,
): Promise<Response | undefined> {
  const method = request.method === 'HEAD' ? 'GET' : request.method;
  for (const [name, route] of web.routes.entries()) {
    const params = (route.method ?? 'GET') === method && route.pattern.match(path);
    if (!params) continue;
    // Another site can make a browser send its cookie, so such a change is a visitor's.
    const isOwn = method === 'GET' || isFromSameOrigin(request, web.addresses.origin);
    const known = (isOwn ? user : undefined) ?? (await userOfRequest(web, request, ip).catch(whenThrottled));
    const asker = askerOf(web.secret, known instanceof TooManyTries ? undefined : known, ip);
    const response = await rendering.run(
      renderingOf(new URL(request.url), asker.user, rendering.get()?.refused),
      async () => {
        try {
          // A public route stays open, since a browser sends a proxy's password with every request.
          if (known instanceof TooManyTries && route.needs !== 'nobody') throw known;
          const call = await admit(web, `route ${name}`, route, request, asker);
          const page: RouteCall['page'] = (heading, body, options) =>
            themedPage(web, path, heading, body, options?.status);
          const result = await route.handle({ ...call, params, page });
          // A copy, since the headers of a redirect or of a fetched response cannot be changed.
          return result instanceof Response
            ? new Response(result.body, result)
            : result === undefined
              ? result
              : Response.json(result);
        } catch (error) {
          return failureResponse(web, request, failureOf(web, `route ${name}`, error));
        }
      },
    );
    if (response && (asker.user || method !== 'GET'))
      response.headers.set('cache-control', 'private, no-store');
    if (response) return route.cached ? forEveryone(response) : response;
    // It has decided by something that the cache cannot see.
    if (!route.cached) renderEachTime();
  }
  return undefined;
}
