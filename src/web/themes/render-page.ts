import { readFields } from '../../fields/field-set.js';
import { own } from '../../kernel/check.js';
import { QuoinError } from '../../kernel/errors.js';
import { type Html, raw, renderHtml, renderNow } from '../../kernel/html.js';
import { renderSpot } from '../../kernel/spot.js';
import { suggest } from '../../kernel/text.js';
import { formatLocalTime } from '../../kernel/time.js';
import { tracing } from '../../kernel/trace.js';
import type { Post } from '../../query/post.js';
import { commentForm, takesComments } from '../forms/comment-form.js';
import { passwordForm, tokenFor, withoutProtected } from '../password.js';
import { currentRequest, rendering, renderingOf } from '../request.js';
import { canonicalPath } from '../routing/resolve.js';
import { isFront } from '../routing/target.js';
import { commentHtml } from '../text/comment-text.js';
import { contentOfPost, excerptOfPost, fieldsOfPost, pagesOf } from '../text/post-text.js';
import { renderText } from '../text/render.js';
import type { Web } from '../web.js';
import { canonicalOf, headOf } from './head.js';
import { headingOf } from './heading.js';
import { templateFor } from './hierarchy.js';
import { renderSidebar } from './sidebars.js';
import type { Template } from './theme.js';
import type { AnyPost, Page, View } from './view.js';

export function isLocked(
  { secret }: Pick<Web, 'secret'>,
  { tokens }: Pick<Page, 'tokens'>,
  { password }: Post,
): boolean {
  return password !== '' && !tokens.includes(tokenFor(secret, password));
}

/** With the theme's skip link, which stays the first stop of the keyboard. */
const BODY_START = /<body\b[^>]*>(?:\s*<a\b[^>]*\bhref="#[^>]*>[^<]*<\/a>)?/;

const insertBefore = (html: string, at: number, more: string): string =>
  at < 0 ? html + more : html.slice(0, at) + more + html.slice(at);

async function pluginOutput({ log }: Web, registry: Web['heads'], view: View): Promise<Html[]> {
  const output: Html[] = [];
  for (const [name, render] of registry.entries())
    output.push(await renderSpot(log, `The ${name}`, () => render(view)));
  return output;
}

/** Scripts, styles and what plugins add are put in afterwards, so that they work with any theme and know what the page used. */
export function renderPage(web: Web, page: Page): Promise<string> {
  if (!rendering.get()) return rendering.run(renderingOf(undefined, page.user), () => renderPage(web, page));
  // A preview is asked for in the admin, whose language may be another.
  return web.languages.speak(undefined, () => renderDocument(web, page));
}

async function renderDocument(web: Web, page: Page): Promise<string> {
  const view = viewOf(web, page);
  const content = page.body
    ? web.theme.frame(view, await page.body(view))
    : (await templateFor(web, page))(view);
  const main = raw(await renderNow(await content));
  let html = `<!doctype html>${await renderNow(await web.theme.layout(view, main))}`;
  const { user } = page;
  const bar =
    user && (await web.languages.speak(user, async () => renderHtml(await web.adminBar(page, user))));
  if (bar) html = html.replace(BODY_START, (start) => start + bar);
  const head = web.heads.size > 0 ? await pluginOutput(web, web.heads, view) : [];
  const footer = web.footers.size > 0 ? await pluginOutput(web, web.footers, view) : [];
  head.push(await web.bundles.tags('site', (path) => web.addresses.link(path)));
  html = insertBefore(html, html.indexOf('</head>'), await renderNow(head));
  return footer.length > 0 ? insertBefore(html, html.lastIndexOf('</body>'), await renderHtml(footer)) : html;
}

function viewOf(web: Web, page: Page): View {
  const { addresses, settings, theme, content: site } = web;
  const { route, result } = page;
  const locked = (post: AnyPost): boolean => isLocked(web, page, post as Post);
  const guarded = (post: Post): Post =>
    locked(post) ? withoutProtected(post, readFields(web.schema.type(post.type).fields, {})) : post;
  const posts = result.posts.map(guarded);
  const single = route.kind === 'single' ? posts[0] : undefined;
  const link = (number: number): string =>
    page.isPreview
      ? `${addresses.base}/?p=${single?.id}&page=${number}`
      : addresses.link(canonicalPath(addresses, { ...page, page: number })) + page.search;

  const partNamed = (name: string): Template | undefined =>
    own(theme.parts, name) ?? web.templates.get(`parts/${name}`);

  const shared: Omit<View, 'post'> & { post: Post | undefined } = {
    post: undefined,
    site,
    route,
    request: currentRequest(),
    trace: tracing.get(),
    user: page.user,
    isFront: isFront(page),
    link: link(1),
    canonical: canonicalOf(web, page),
    heading: headingOf(web, page),
    posts,
    paging: {
      total: result.total,
      page: page.page,
      pages: single ? pagesOf(single).length : result.pages,
      link,
    },
    head: () => headOf(web, page),
    frame: async (content) => theme.frame(withPost(single), content),
    async part(name, post = single) {
      const part = (post && partNamed(`${name}-${post.type}`)) ?? partNamed(name);
      if (!part)
        throw new QuoinError(`The theme has no part "${name}". ${suggest(name, Object.keys(theme.parts))}`);
      return part(withPost(post && guarded(post as Post)));
    },
    async content(post) {
      const isMain = post.id === single?.id;
      if (locked(post)) return passwordForm(post as Post, isMain ? page.passwordError : undefined);
      return raw(await contentOfPost(web, post as Post, isMain ? page.page : undefined));
    },
    excerpt: async (post, words) => (locked(post) ? '' : excerptOfPost(web, post as Post, words)),
    fields: async (post, names) => (locked(post) ? null : fieldsOfPost(web, post as Post, names)),
    isLocked: locked,
    text: async (html) => raw(await renderText(web, html, undefined)),
    comments: async (post) =>
      locked(post) || (post as Post).commentCount === 0 ? [] : site.comments.thread(post.id),
    commentText: async (comment) => raw(await commentHtml(comment.content)),
    async commentForm(given) {
      const [post, { user, refusedComment: refused }] = [given as Post, page];
      const isOpen = refused || (takesComments(web, post) && !locked(post) && !page.isPreview);
      return isOpen
        ? commentForm(web, { post, user, refused, parameters: new URLSearchParams(page.search) })
        : null;
    },
    async menu(place) {
      const slug = own(settings.menus, place);
      return slug ? site.menus.get(slug) : undefined;
    },
    sidebar: (name) => renderSidebar(web, name, withPost(single)),
    date: (time, style = 'date') => formatLocalTime(time, settings, style),
  };

  let withoutPost: View | undefined;
  function withPost(post: Post | undefined): View {
    const missing = (): never => {
      throw new QuoinError('A template read "view.post" on a page that lists posts. Use "view.posts" there.');
    };
    if (post) return { ...shared, post };
    withoutPost ??= Object.defineProperty({ ...shared }, 'post', { get: missing, enumerable: false }) as View;
    return withoutPost;
  }
  return withPost(single);
}
