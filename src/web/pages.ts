import type { Context } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { isSearchTooLong, SEARCH_LIMIT } from '../query/search.js';
import { feedOfPage } from './feeds.js';
import { cookieWith, PASSWORD_COOKIE, tokenFor, tokensIn } from './password.js';
import { runMainQuery } from './routing/main-query.js';
import { canonicalPath, resolve } from './routing/resolve.js';
import { pagesOf } from './text/post-text.js';
import { isLocked, renderPage } from './themes/render-page.js';
import type { Page } from './themes/view.js';
import type { Web } from './web.js';

const TEN_DAYS = 10 * 24 * 60 * 60;

/** Answers a visitor's request for a post, a list or a feed. `path` is decoded, and starts at the site's home. */
export async function servePage(web: Web, context: Context, url: URL, path: string): Promise<Response> {
  const target = await resolve(web, path, url.searchParams);
  if (target?.route.kind === 'search' && isSearchTooLong(target.route.search))
    return context.text(SEARCH_LIMIT, 400);
  const result = target && (await runMainQuery(web, target));
  if (!target || !result) return notFound(web, context);

  const kept = new URLSearchParams([...url.searchParams].filter(([name]) => !target.spent.includes(name)));
  const tokens = tokensIn(getCookie(context, PASSWORD_COOKIE));
  const page: Page = { ...target, result, tokens, search: kept.size > 0 ? `?${kept}` : '' };
  const single = target.route.kind === 'single' ? result.posts[0] : undefined;
  if (single && target.page > (isLocked(web, page, single) ? 1 : pagesOf(single).length))
    return notFound(web, context);

  const canonical = canonicalPath(web.addresses, target);
  const link = web.addresses.link(canonical) + page.search;
  if (context.req.method === 'POST')
    return single?.password ? tryPassword(web, context, page, link) : notAllowed(context);
  if (canonical !== path || kept.size < url.searchParams.size) return context.redirect(link, 301);
  if (target.feed) return feedOfPage(web, page, target.feed);

  if (tokens.length > 0 || result.posts.some((post) => post.password))
    context.header('cache-control', 'private, no-store');
  return context.html(await renderPage(web, page));
}

export function notAllowed(context: Context): Response {
  return context.text('This address only answers GET.', 405, { allow: 'GET, HEAD' });
}

export async function notFound(web: Web, context: Context): Promise<Response> {
  const result = { posts: [], total: 0, page: 1, pages: 0 };
  const page: Page = {
    route: { kind: 'notFound' },
    path: '/',
    page: 1,
    feed: undefined,
    spent: [],
    search: '',
    tokens: [],
    result,
  };
  return context.html(await renderPage(web, page), 404);
}

async function tryPassword(web: Web, context: Context, page: Page, link: string): Promise<Response> {
  const token = tokenFor(
    web.secret,
    new URLSearchParams(await context.req.text()).get('post_password') ?? '',
  );
  context.header('cache-control', 'private, no-store');
  if (page.result.posts.some((post) => isLocked(web, { tokens: [token] }, post))) {
    return context.html(await renderPage(web, { ...page, passwordWasWrong: true }), 403);
  }
  setCookie(context, PASSWORD_COOKIE, cookieWith(page.tokens, token), {
    path: web.addresses.link('/'),
    httpOnly: true,
    sameSite: 'Lax',
    secure: web.addresses.origin.startsWith('https:'),
    maxAge: TEN_DAYS,
  });
  return context.redirect(link, 303);
}
