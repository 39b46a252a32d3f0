import { type Context, Hono } from 'hono';
import { getCookie } from 'hono/cookie';
import { MAX_UPLOAD_BYTES } from '../content/media/add.js';
import { requireCapabilities } from '../content/permissions.js';
import {
  ConflictError,
  ForbiddenError,
  NotFoundError,
  QueryError,
  ValidationError,
} from '../kernel/errors.js';
import { outageOf } from '../kernel/outage.js';
import { t } from '../kernel/translate.js';
import { findSession, SESSION_COOKIE } from '../users/sessions.js';
import { Refusal } from '../web/calls/call.js';
import { FormError, type FormLimits, readForm } from '../web/forms/multipart.js';
import { isFromSameOrigin } from '../web/forms/origin.js';
import type { Caller } from '../web/pages.js';
import { rendering, renderingOf } from '../web/request.js';
import { PRIVATE, textResponse } from '../web/respond.js';
import { messagePage } from './frame/layout.js';
import { forgetNotice, NOTICE_COOKIE, readNotice, redirect } from './frame/notice.js';
import { ROUTES } from './routes.js';
import { isKnownBrowser } from './sign-in/known-browser.js';
import { signInToResume } from './sign-in/sign-in.js';
import { type Admin, type AdminRoute, adminLink, type OpenVisit, sentValue, type Visit } from './visit.js';

// Images may still be at the site that they were imported from. Content and fields have style attributes.
const POLICY =
  `default-src 'self'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src * data: blob:; media-src *;
  object-src 'none'; frame-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'`.replace(
    /\s+/g,
    ' ',
  );

const MAX_OPEN_BYTES = 256 * 1024;

const REFUSALS = [
  [ForbiddenError, 403, t.later('You cannot do this')],
  [NotFoundError, 404, t.later('Not found')],
  [ConflictError, 409, t.later('Not saved')],
  [ValidationError, 422, t.later('Not saved')],
  [QueryError, 400, t.later('This cannot be shown')],
] as const;

/** The admin, as a function from request to response. No route is reached without passing its checks. */
export function createAdminHandler(admin: Admin): (request: Request, caller: Caller) => Promise<Response> {
  const app = new Hono<{ Bindings: Caller }>({ strict: false }).basePath(decodeURI(adminLink(admin, '')));
  for (const route of ROUTES) app.all(route.path, (context) => answer(admin, context, route));
  app.notFound((context) => answer(admin, context, { path: '*', needs: [] }));
  // Without its database, the admin cannot even tell who is asking.
  app.onError((error) => {
    admin.log.error({ err: error }, 'An admin screen failed');
    const { message = t('Something went wrong. The cause is in the site’s log.'), status = 500 } =
      outageOf(error) ?? {};
    return textResponse(message, status, PRIVATE);
  });
  return async (request, caller) => app.fetch(request, caller);
}

async function answer(
  admin: Admin,
  context: Context<{ Bindings: Caller }>,
  route: AdminRoute,
): Promise<Response> {
  const url = new URL(context.req.url);
  const request = context.req.raw;
  const isPage = request.method === 'GET' && !request.headers.has('x-quoin-script');
  const visit: OpenVisit = {
    admin,
    request,
    ip: context.env.ip ?? '',
    path: url.pathname.slice(adminLink(admin, '').length) || '/',
    query: new URLSearchParams(url.search.replaceAll('%00', '')),
    params: route.path === '*' ? {} : context.req.param(),
    session: await findSession(admin, getCookie(context, SESSION_COOKIE)),
    notice: isPage ? readNotice(admin, getCookie(context, NOTICE_COOKIE)) : undefined,
    entries: [],
    files: [],
  };
  const response = await rendering.run(renderingOf(url, visit.session?.user), () =>
    admin.languages.speak(route.needs === 'nobody' ? undefined : visit.session?.user, () =>
      guarded(visit, route).catch((error) => explain(visit, error)),
    ),
  );
  if (visit.notice && response.status === 200) forgetNotice(admin, response);
  if (!response.headers.has('content-security-policy'))
    response.headers.set('content-security-policy', POLICY);
  response.headers.set('cache-control', 'private, no-store');
  response.headers.set('x-content-type-options', 'nosniff');
  if (!response.headers.has('referrer-policy')) response.headers.set('referrer-policy', 'same-origin');
  return response;
}

async function guarded(visit: OpenVisit, route: AdminRoute): Promise<Response> {
  const { admin, request, session } = visit;
  const isRead = request.method === 'GET' || request.method === 'HEAD';
  if (!isRead && !isFromSameOrigin(request, admin.addresses.origin)) {
    throw new ForbiddenError(t('This form was sent from another site, so nothing was done.'));
  }
  const method = isRead ? 'get' : request.method === 'POST' ? 'post' : undefined;
  if (route.needs === 'nobody') return withForm(visit, openLimits(visit, route), method && route[method]);
  if (!session) {
    if (request.headers.has('x-quoin-script')) return new Response(t('You are signed out.'), { status: 401 });
    if (isRead)
      return redirect(
        admin,
        adminLink(admin, '/login', {
          to: visit.path === '/' ? '' : adminLink(admin, visit.path, Object.fromEntries(visit.query)),
        }),
      );
    if (!route.resumes) return signInToResume(visit);
    return withForm(visit, openLimits(visit, route), (sent) =>
      signInToResume(
        withoutSecrets(sent, route),
        route.secrets?.some((name) => sentValue(sent, name) !== ''),
      ),
    );
  }

  const signedIn: Visit = { ...visit, session, user: session.user };
  const handsBack = route.resumes && method === 'post';
  try {
    const needed = typeof route.needs === 'function' ? await route.needs(signedIn) : route.needs;
    requireCapabilities(session.user, 'open this screen', needed);
  } catch (error) {
    if (!handsBack) throw error;
    const refuse = (sent: OpenVisit): Promise<Response> => explain(withoutSecrets(sent, route), error);
    return withForm(visit, { maxFiles: 0 }, refuse).catch(() => explain(visit, error));
  }
  const limits = session.user.can('upload_files') ? { maxFileBytes: MAX_UPLOAD_BYTES } : { maxFiles: 0 };
  const handle = method && route[method];
  if (!handle || !handsBack) return withForm(signedIn, limits, handle);
  return withForm(signedIn, limits, async (sent) => {
    try {
      return await handle(sent);
    } catch (error) {
      return explain(withoutSecrets(sent, route), error);
    }
  });
}

/** Without a session, only a form that was typed in one may be large. */
function openLimits(visit: OpenVisit, { resumes }: AdminRoute): FormLimits {
  return resumes && isKnownBrowser(visit) ? { maxFiles: 0 } : { maxFiles: 0, maxTextBytes: MAX_OPEN_BYTES };
}

function withoutSecrets(visit: OpenVisit, { secrets = [] }: { secrets?: readonly string[] }): OpenVisit {
  return { ...visit, entries: visit.entries.filter(([name]) => !secrets.includes(name)) };
}

async function withForm<V extends OpenVisit>(
  visit: V,
  limits: FormLimits,
  handle: ((visit: V) => Response | Promise<Response>) | undefined,
): Promise<Response> {
  if (!handle) throw new NotFoundError(t('There is nothing at this address.'));
  if (visit.request.method !== 'POST') return handle(visit);
  const form = await readForm(visit.request, limits);
  try {
    const entries = form.fields.map(([name, value]) => [name, value.replaceAll('\0', '\ufffd')] as const);
    return await handle({ ...visit, entries, files: form.files });
  } finally {
    await form.dispose();
  }
}

const wordsOf = (error: Error): string =>
  error instanceof ValidationError ? error.issues.map(({ message }) => message).join(' ') : error.message;

function explain(visit: OpenVisit, error: unknown): Promise<Response> {
  if (error instanceof FormError) return messagePage(visit, t('Not saved'), error.message, error.status);
  if (error instanceof Refusal)
    return messagePage(visit, t('That did not work'), error.message, error.status);
  const [, status, title] = REFUSALS.find(([kind]) => error instanceof kind) ?? [];
  if (status && title) return messagePage(visit, t(title), wordsOf(error as Error), status);
  visit.admin.log.error({ err: error, path: visit.path }, 'An admin screen failed');
  const outage = outageOf(error);
  if (outage) return messagePage(visit, t('That did not work'), outage.message, outage.status);
  return messagePage(
    visit,
    t('Something went wrong'),
    t('Nothing was changed. The cause is in the site’s log.'),
    500,
  );
}
