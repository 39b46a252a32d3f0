import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { compress } from 'hono/compress';
import { HTTPException } from 'hono/http-exception';
import { decodePercent } from '../kernel/text.js';
import { feedOfComments } from './feeds.js';
import { type Caller, notAllowed, notFound, servePage, type WebContext } from './pages.js';
import { sitemapAt } from './sitemap.js';
import { stylePath } from './themes/head.js';
import { serveUpload } from './uploads.js';
import type { Web } from './web.js';

const MAX_FORM_BYTES = 256 * 1024;

/** The public site, as a function from request to response. */
export function createHandler(web: Web): (request: Request, caller: Caller) => Promise<Response> {
  // A page from before a restart may ask for the style sheet before any page has been rendered.
  stylePath(web);
  const compressed = compress();
  const app = new Hono<{ Bindings: Caller }>();
  app.get('/healthz', (context) => context.text('ok\n'));
  app.use('*', (context, next) =>
    context.req.path.includes('/_assets/') ? compressed(context, next) : next(),
  );
  app.get('*', (context) => answer(web, context));
  app.post('*', bodyLimit({ maxSize: MAX_FORM_BYTES }), (context) => answer(web, context));
  app.all('*', notAllowed);
  app.onError((error, context) => {
    if (error instanceof HTTPException) return error.getResponse();
    web.log.error({ err: error, path: context.req.path }, 'A page failed');
    return context.text('This page could not be shown. The cause is in the site’s log.', 500);
  });
  return async (request, caller) => app.fetch(request, caller);
}

async function answer(web: Web, context: WebContext): Promise<Response> {
  const { addresses } = web;
  const url = new URL(context.req.url);
  context.header('x-content-type-options', 'nosniff');
  if (!`${url.pathname}/`.startsWith(`${addresses.base}/`)) return notFound(web, context);
  const path = decodePercent(url.pathname.slice(addresses.base.length));
  const file = context.req.method === 'POST' ? undefined : await fileAt(web, context, path);
  return file ?? servePage(web, context, url, path);
}

async function fileAt(web: Web, context: Context, path: string): Promise<Response | undefined> {
  const sitemap = (): string => web.addresses.url(web.addresses.link('/sitemap.xml'));
  const asset = web.assets.get(path);
  if (asset) {
    return context.body(asset.body, 200, {
      'content-type': asset.type,
      'cache-control': 'public, max-age=31536000, immutable',
    });
  }
  if (path.startsWith('/uploads/')) return serveUpload(web.files, context.req.raw, path);
  if (/^\/(wp-admin(\/|$)|wp-login\.php$)/.test(path)) return context.redirect(web.addresses.link('/admin/'));
  if (path.startsWith('/_assets/') || path === '/favicon.ico') return context.text('Not found.', 404);
  if (path === '/robots.txt') return context.text(`User-agent: *\nAllow: /\n\nSitemap: ${sitemap()}\n`);
  if (path === '/wp-sitemap.xml' || path === '/sitemap_index.xml') return context.redirect(sitemap(), 301);
  if (/^\/comments\/feed\/?$/.test(path)) return feedOfComments(web);
  return path.startsWith('/sitemap') ? sitemapAt(web, path) : undefined;
}
