import { serialize } from 'hono/utils/cookie';
import { t } from '../kernel/translate.js';
import type { Post } from '../query/post.js';
import { queryFirst } from '../query/run.js';
import { isSearchTooLong, SEARCH_LIMIT } from '../query/search.js';
import { networkOf } from '../users/network.js';
import { countTry, forgiveTry, waitMessage } from '../users/throttle.js';
import type { User } from '../users/users.js';
import { forEveryone } from './cache/page-cache.js';
import { cookieIn } from './cookies.js';
import { feedOfPage } from './feeds.js';
import { receiveComment } from './forms/comment-form.js';
import { readText } from './forms/multipart.js';
import { isFromSameOrigin } from './forms/origin.js';
import { cookieWith, PASSWORD_COOKIE, tokenFor, tokensIn } from './password.js';
import { htmlResponse, notAllowed, PRIVATE, redirectTo, textResponse } from './respond.js';
import { runMainQuery } from './routing/main-query.js';
import { wholeNumber } from './routing/parameters.js';
import { canonicalPath, resolve } from './routing/resolve.js';
import { pagesOf } from './text/post-text.js';
import { isLocked, renderPage } from './themes/render-page.js';
import type { Page } from './themes/view.js';
import { withoutTracking } from './tracking.js';
import type { Web } from './web.js';

/** What the server knows of a request beside the request itself. */
export interface Caller {
  /** The address that it came from, by which tries are throttled. */
  readonly ip?: string | undefined;
}

/** A request for a page. */
interface Asking {
  readonly request: Request;
  readonly url: URL;
  /** Decoded, and from the site's home. */
  readonly path: string;
  readonly user: User | undefined;
  readonly ip: string;
}

const TEN_DAYS = 10 * 24 * 60 * 60;
const MAX_FORM_BYTES = 256 * 1024;

const searchOf = (parameters: URLSearchParams): string => (parameters.size > 0 ? `?${parameters}` : '');

export const NO_PAGE: Page = {
  route: { kind: 'notFound' },
  result: { posts: [], total: 0, page: 1, pages: 0 },
  path: '/',
  page: 1,
  feed: undefined,
  spent: [],
  search: '',
  tokens: [],
};

/** Answers a request for a post, a list or a feed. */
export async function servePage(web: Web, asking: Asking): Promise<Response> {
  const { request, url, path, user } = asking;
  const target = await resolve(web, path, url.searchParams);
  if (target?.route.kind === 'search' && isSearchTooLong(target.route.search))
    return textResponse(SEARCH_LIMIT, 400);
  const result = target && (await runMainQuery(web, target, target.feed ? undefined : user));
  if (!target || !result) return (user && (await unpublished(web, url, user))) ?? notFound(web, user);

  const kept = new URLSearchParams([...url.searchParams].filter(([name]) => !target.spent.includes(name)));
  const tokens = tokensIn(cookieIn(request, PASSWORD_COOKIE));
  const page: Page = {
    ...target,
    result,
    tokens,
    user,
    search: searchOf(kept.size > 0 ? withoutTracking(kept) : kept),
  };
  const single = target.route.kind === 'single' ? result.posts[0] : undefined;
  if (single && target.page > (isLocked(web, page, single) ? 1 : pagesOf(single).length))
    return notFound(web, user);

  const canonical = canonicalPath(web.addresses, target);
  const link = web.addresses.link(canonical) + searchOf(kept);
  if (request.method === 'POST') return single ? receivePostForm(web, asking, page, single) : notAllowed();
  if (canonical !== path || kept.size < url.searchParams.size)
    return redirectTo(link, target.isGuess ? 302 : 301, discovery(web));
  if (target.feed) return forEveryone(await feedOfPage(web, page, target.feed));

  const isPrivate = tokens.length > 0 || result.posts.some((post) => post.password);
  return forEveryone(
    htmlResponse(await renderPage(web, page), 200, { ...discovery(web), ...(isPrivate && PRIVATE) }),
  );
}

const discovery = ({ restLink }: Web): { link: string } => ({
  link: `<${restLink}>; rel="https://api.w.org/"`,
});

export async function notFound(web: Web, user?: User): Promise<Response> {
  return htmlResponse(await renderPage(web, { ...NO_PAGE, user }), 404, discovery(web));
}

/** A post in the theme, whatever its status, type and password, for someone who may edit it. */
export function renderPreview(web: Web, post: Post, user: User, page = 1): Promise<string> {
  return renderPage(web, {
    ...NO_PAGE,
    route: { kind: 'single', type: post.type, id: post.id },
    result: { posts: [post], total: 1, page: 1, pages: 1 },
    page: Math.min(Math.max(page, 1), pagesOf(post).length),
    tokens: [tokenFor(web.secret, post.password)],
    user,
    isPreview: true,
  });
}

// A draft has no address but ?p=ID.
async function unpublished(web: Web, { searchParams }: URL, user: User): Promise<Response | undefined> {
  const id = wholeNumber(searchParams.get('p'));
  const types = [...web.schema.types.keys()];
  const post = id
    ? await queryFirst(web, { types, where: { id }, status: ['draft', 'pending', 'future'], as: user })
    : undefined;
  return post && htmlResponse(await renderPreview(web, post, user, wholeNumber(searchParams.get('page'))));
}

async function receivePostForm(web: Web, { request, ip }: Asking, page: Page, post: Post): Promise<Response> {
  const sent = new URLSearchParams(await readText(request, MAX_FORM_BYTES));
  if (sent.has('post_password')) return tryPassword(web, ip, page, post, sent.get('post_password') ?? '');
  if (!sent.has('comment') || isLocked(web, page, post)) return notAllowed();
  if (!isFromSameOrigin(request, web.addresses.origin))
    return textResponse(t('This form was sent from another site.'), 403);
  const outcome = await receiveComment(web, post, sent, { user: page.user, ip });
  if (typeof outcome === 'string') return redirectTo(post.link + outcome, 303);
  return htmlResponse(await renderPage(web, { ...page, refusedComment: outcome }), 422);
}

async function tryPassword(
  web: Web,
  ip: string,
  page: Page,
  post: Post,
  password: string,
): Promise<Response> {
  const token = tokenFor(web.secret, password);
  const limits = [{ key: `post password ${networkOf(ip)}`, tries: 20, minutes: 10 }];
  const wait = await countTry(web, limits);
  if (wait > 0 || isLocked(web, { tokens: [token] }, post)) {
    const passwordError = wait > 0 ? waitMessage(wait) : t('That is not the password.');
    return htmlResponse(await renderPage(web, { ...page, passwordError }), wait > 0 ? 429 : 403);
  }
  await forgiveTry(web, limits);
  const cookie = serialize(PASSWORD_COOKIE, cookieWith(page.tokens, token), {
    path: web.addresses.link('/'),
    httpOnly: true,
    sameSite: 'Lax',
    secure: web.addresses.origin.startsWith('https:'),
    maxAge: TEN_DAYS,
  });
  return redirectTo(post.link, 303, { 'set-cookie': cookie });
}
