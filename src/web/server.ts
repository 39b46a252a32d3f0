import { isUploadPath } from '../content/media/old-files.js';
import { UPLOADS_PATH } from '../content/media/placement.js';
import { outageOf } from '../kernel/outage.js';
import { decodePercent } from '../kernel/text.js';
import { t } from '../kernel/translate.js';
import { findSession, SESSION_COOKIE } from '../users/sessions.js';
import { toResponse } from './cache/kept-page.js';
import { forEveryone } from './cache/page-cache.js';
import { askerOf } from './calls/asker.js';
import { ENDPOINTS_PATH, serveEndpoint } from './calls/endpoints.js';
import { serveRoute } from './calls/routes.js';
import { cookieIn } from './cookies.js';
import { feedOfComments } from './feeds.js';
import { FormError } from './forms/multipart.js';
import type { RefusedForm } from './forms/public-form.js';
import { receiveForm } from './forms/receive-form.js';
import { type Caller, notFound, servePage } from './pages.js';
import { FORM_PARAMETER, rendering, renderingOf } from './request.js';
import { notAllowed, PRIVATE, redirectTo, textResponse } from './respond.js';
import { sitemapAt } from './sitemap.js';
import { withTrace } from './trace.js';
import { redirectOldUpload, serveUpload } from './uploads.js';
import type { Web } from './web.js';

/** Answers a request to the public site. */
export async function serveSite(web: Web, request: Request, url: URL, caller: Caller): Promise<Response> {
  let response: Response;
  try {
    response = await answer(web, request, url, caller);
  } catch (error) {
    if (!(error instanceof FormError)) web.log.error({ err: error, path: url.pathname }, 'A page failed');
    const known = error instanceof FormError ? error : outageOf(error);
    response = known
      ? textResponse(known.message, known.status)
      : textResponse(t('This page could not be shown. The cause is in the site’s log.'), 500);
  }
  return response;
}

async function answer(web: Web, request: Request, url: URL, caller: Caller): Promise<Response> {
  const { addresses } = web;
  if (!`${url.pathname}/`.startsWith(`${addresses.base}/`)) return notFound(web);
  const path = decodePercent(url.pathname.slice(addresses.base.length));
  const isRead = request.method === 'GET' || request.method === 'HEAD';
  const file = isRead && (await fileAt(web, request, path));
  if (file) return file;

  const token = cookieIn(request, SESSION_COOKIE);
  const user = token ? (await findSession(web, token))?.user : undefined;
  const ip = caller.ip ?? '';
  const showRefused = (refused: RefusedForm): Promise<Response> => {
    url.searchParams.delete(FORM_PARAMETER);
    const headers = { cookie: request.headers.get('cookie') ?? '', accept: 'text/html' };
    return rendering.run(renderingOf(url, user, refused), () =>
      serveSite(web, new Request(url, { headers }), url, caller),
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
      ? servePage(web, { request, url, path, user, ip })
      : notAllowed();
  };
  const response = await rendering.run(renderingOf(url, user, rendering.get()?.refused), () =>
    user ? withTrace(web, user, serve) : serve(),
  );
  if (user || !isRead) response.headers.set('cache-control', PRIVATE['cache-control']);
  return response;
}

async function fileAt(web: Web, request: Request, path: string): Promise<Response | undefined> {
  const sitemap = (): string => web.addresses.url(web.addresses.link('/sitemap.xml'));
  if (path.startsWith('/_assets/')) {
    if (!web.assets.get(path)) await web.bundles.buildAll();
    const wishes = {
      acceptEncoding: request.headers.get('accept-encoding'),
      ifNoneMatch: request.headers.get('if-none-match'),
    };
    const answer = await web.assets.get(path)?.answer(wishes);
    return answer ? toResponse(answer) : textResponse(t('Not found.'), 404);
  }
  const upload =
    (path.startsWith(UPLOADS_PATH) && (await serveUpload(web.files, request, path))) ||
    (isUploadPath(path) && (await redirectOldUpload(web.db, request, path)));
  if (upload) return upload;
  if (/^\/(wp-admin(\/|$)|wp-login\.php$)/.test(path)) return redirectTo(web.addresses.link('/admin/'), 302);
  if (path === '/favicon.ico') return textResponse(t('Not found.'), 404);
  if (path === '/robots.txt') return textResponse(`User-agent: *\nAllow: /\n\nSitemap: ${sitemap()}\n`);
  if (path === '/wp-sitemap.xml' || path === '/sitemap_index.xml') return redirectTo(sitemap(), 301);
  if (/^\/comments\/feed\/?$/.test(path)) return forEveryone(await feedOfComments(web));
  const map = path.startsWith('/sitemap') ? await sitemapAt(web, path) : undefined;
  return map && forEveryone(map);
}
