import type { Awaitable } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { NO_PAGE } from '../pages.js';
import { currentRequest } from '../request.js';
import { htmlResponse, redirectTo } from '../respond.js';
import { renderPage } from '../themes/render-page.js';
import type { View } from '../themes/view.js';
import type { Web } from '../web.js';
import type { Failure } from './call.js';

/** The content of a page, or a function that makes it as a template would. */
export type PageBody = Html | ((view: View) => Awaitable<Html>);

/** A browser that follows a link or sends a form asks for HTML, and a program does not. */
export const wantsPage = (request: Request): boolean =>
  request.headers.get('accept')?.includes('text/html') ?? false;

/** A page in the site's theme. One without a `path` of its own is not for search engines. */
export async function themedPage(
  web: Web,
  path: string | undefined,
  heading: string,
  body: PageBody,
  status = 200,
): Promise<Response> {
  const html = await renderPage(web, {
    ...NO_PAGE,
    route: { kind: 'custom', heading },
    path: path ?? '/',
    user: currentRequest().user,
    isIndexed: path !== undefined && status === 200,
    body: typeof body === 'function' ? body : () => body,
  });
  return htmlResponse(html, status);
}

export async function failureResponse(
  web: Web,
  request: Request,
  { status, message, issues }: Failure,
  back?: string,
): Promise<Response> {
  if (!wantsPage(request)) return Response.json({ message, issues }, { status });
  const signIn = `${web.addresses.link('/admin/login')}`;
  const body = [
    <p>{message}</p>,
    status === 401 ? (
      <p>
        <a href={signIn}>{t('Sign in')}</a>
      </p>
    ) : (
      back && (
        <p>
          <a href={back}>{t('Go back')}</a>
        </p>
      )
    ),
  ];
  return themedPage(
    web,
    undefined,
    status === 404 ? t('Page not found') : t('That did not work'),
    body,
    status,
  );
}

export const seeOther = (location: string): Response => redirectTo(location, 303);
