import { type Context, Hono } from 'hono';
import { compress } from 'hono/compress';
import { getCookie } from 'hono/cookie';
import { decodePercent } from '../kernel/text.js';
import { findSession, SESSION_COOKIE } from '../users/sessions.js';
import { askerOf } from './calls/asker.js';
import { ENDPOINTS_PATH, serveEndpoint } from './calls/endpoints.js';
import { serveRoute } from './calls/routes.js';
import { feedOfComments } from './feeds.js';
import { FormError } from './forms/multipart.js';
import type { RefusedForm } from './forms/public-form.js';
import { receiveForm } from './forms/receive-form.js';
import { type Caller, notAllowed, notFound, servePage, type WebContext } from './pages.js';
import { FORM_PARAMETER, rendering, renderingOf } from './request.js';
import { sitemapAt } from './sitemap.js';
import { stylePath } from './themes/head.js';
import { withTrace } from './trace.js';
import { redirectOldUpload, serveUpload } from './uploads.js';
import type { Web } from './web.js';

/** The public site, as a function from request to response. */
export function createHandler(web: Web): (request: Request, caller: Caller) => Promise<Response> {
  // A page from before a restart may ask for the style sheet before any page has been rendered.
  stylePath(web);
  const compressed = compress();
  const app = new Hono<{ Bindings: Caller }>();
  const dispatch = async (request: Request, caller: Caller): Promise<Response> => app.fetch(request, caller);
  app.get('/healthz', (context) => context.text('ok\n'));
  app.use('*', async (context, next) => {
    await (context.req.path.includes('/_assets/') ? compressed(context, next) : next());
    context.header('x-content-type-options', 'nosniff');
  });
  app.all('*', (context) => answer(web, context, dispatch));
  app.onError((error, context) => {
    if (error instanceof FormError) return context.text(error.message, error.status);
    web.log.error({ err: error, path: context.req.path }, 'A page failed');
    return context.text('This page could not be shown. The cause is in the site’s log.', 500);
  });
  return dispatch;
}

async function answer(
  web: Web,
  context: WebContext,
  dispatch: ReturnType<typeof createHandler>,
): Promise<Response> {
  const [{ addresses }, request, url] = [web, context.req.raw, new URL(context.req.url)];
  if (!`${url.pathname}/`.startsWith(`${addresses.base}/`)) return notFound(web, context);
  const path = decodePercent(url.pathname.slice(addresses.base.length));
  const isRead = request.method === 'GET' || request.method === 'HEAD';
  const file = isRead && (await fileAt(web, context, path));
  if (file) return file;

  const user = (await findSession(web, getCookie(context, SESSION_COOKIE)))?.user;
  const ip = context.env.ip ?? '';
  const showRefused = (refused: RefusedForm): Promise<Response> => {
    url.searchParams.delete(FORM_PARAMETER);
    const headers = { cookie: request.headers.get('cookie') ?? '', accept: 'text/html' };
    return rendering.run(renderingOf(url, user, refused), () =>
      dispatch(new Request(url, { headers }), context.env),
    );
  };
  const serve = async (): Promise<Response> => {
    if (path.startsWith(ENDPOINTS_PATH))
      return serveEndpoint(web, request, path.slice(ENDPOINTS_PATH.length), askerOf(web.secret, user, ip));
    if (request.method === 'POST' && url.searchParams.has(FORM_PARAMETER))
      return receiveForm(web, request, askerOf(web.secret, user, ip), showRefused);
    const own = web.routes.size > 0 && (await serveRoute(web, request, path, { user, ip }));
    if (own) return own;
    return isRead || request.method === 'POST'
      ? servePage(web, context, url, path, user)
      : notAllowed(context);
  };
  const response = await rendering.run(renderingOf(url, user, rendering.get()?.refused), () =>
    withTrace(web, user, serve),
  );
  if (user || !isRead) response.headers.set('cache-control', 'private, no-store');
  return response;
}

async function fileAt(web: Web, context: Context, path: string): Promise<Response | undefined> {
  const sitemap = (): string => web.addresses.url(web.addresses.link('/sitemap.xml'));
  if (path.startsWith('/_assets/') && !web.assets.get(path)) await web.bundles.buildAll();
  const asset = web.assets.get(path);
  if (asset) {
    return context.body(asset.body, 200, {
      'content-type': asset.type,
      'cache-control': 'public, max-age=31536000, immutable',
    });
  }
  const upload =
    (await serveUpload(web.files, context.req.raw, path)) ??
    (await redirectOldUpload(web.db, context.req.raw, path));
  if (upload) return upload;
  if (/^\/(wp-admin(\/|$)|wp-login\.php$)/.test(path)) return context.redirect(web.addresses.link('/admin/'));
  if (path.startsWith('/_assets/') || path === '/favicon.ico') return context.text('Not found.', 404);
  if (path === '/robots.txt') return context.text(`User-agent: *\nAllow: /\n\nSitemap: ${sitemap()}\n`);
  if (path === '/wp-sitemap.xml' || path === '/sitemap_index.xml') return context.redirect(sitemap(), 301);
  if (/^\/comments\/feed\/?$/.test(path)) return feedOfComments(web);
  return path.startsWith('/sitemap') ? sitemapAt(web, path) : undefined;
}
