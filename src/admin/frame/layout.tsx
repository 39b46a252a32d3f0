import { type Html, raw, renderHtml } from '../../kernel/html.js';
import { type Catalog, CORE_DOMAIN, speaking, t } from '../../kernel/translate.js';
import { textsTag } from '../../web/bundles.js';
import { type Admin, adminLink, type OpenVisit, type Visit } from '../visit.js';
import { browserMessages, icon } from './built.js';
import { navigation } from './navigation.js';
import { standingNotices } from './notices.js';
import { PostButton } from './parts.js';

interface ScreenOptions {
  readonly status?: number | undefined;
  /** The path in the menu that this screen belongs under, if not its own. */
  readonly here?: string;
}

export async function htmlResponse(html: Html, status = 200, start = ''): Promise<Response> {
  return new Response(Buffer.from(start + (await renderHtml(html))), {
    status,
    headers: { 'content-type': 'text/html; charset=utf-8' },
  });
}

const textsIn = new WeakMap<Catalog, Html>();

/** The texts of the admin's script, in the reader's language. */
function scriptTexts({ languages }: Admin): Html {
  const catalog = speaking.get();
  if (!catalog || !languages.isTranslating) return null;
  if (!textsIn.has(catalog))
    textsIn.set(catalog, textsTag(languages, 'quoin-admin', CORE_DOMAIN, browserMessages()));
  return textsIn.get(catalog);
}

async function documentOf(
  { admin }: OpenVisit,
  title: string,
  kind: string,
  body: Html,
  status?: number,
): Promise<Response> {
  const file = (name: string): string => admin.addresses.link(`${admin.browserFiles}/${name}`);
  // The body comes first, since it decides which of the plugins' scripts the head loads.
  const content = raw(await renderHtml(body));
  const added = kind === 'admin' && (await admin.bundles.tags('admin', (path) => admin.addresses.link(path)));
  const html = (
    <html {...admin.languages.attributes}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="robots" content="noindex" />
        <title>{`${title} – ${admin.settings.title}`}</title>
        <link rel="icon" href="data:image/png;base64," />
        <link rel="stylesheet" href={file('style.css')} />
        {scriptTexts(admin)}
        <script type="module" src={file('admin.js')} />
        {added}
      </head>
      <body class={kind} data-admin={adminLink(admin, '/')}>
        {content}
      </body>
    </html>
  );
  return htmlResponse(html, status, '<!doctype html>');
}

function noticeOf({ notice }: OpenVisit): Html {
  return (
    notice && (
      <div class="notice good" role="status">
        {notice.text}
        {notice.undo && <PostButton action={notice.undo}>{t('Undo')}</PostButton>}
      </div>
    )
  );
}

/** A screen of the admin, with its menu. */
export async function screen(
  visit: Visit,
  title: string,
  body: Html,
  { status, here = visit.path }: ScreenOptions = {},
): Promise<Response> {
  const { admin, user } = visit;
  const frame = (
    <>
      <a class="skip-link" href="#main">
        {t('Skip to content')}
      </a>
      <header class="side">
        <a class="site-link" href={admin.addresses.link('/')} title={t('View the site')}>
          <span>{admin.settings.title}</span>
          {icon('arrow-up-right')}
        </a>
        <button type="button" popovertarget="menu">
          {t('Menu')}
        </button>
        <nav id="menu" popover="auto" aria-label={t('Admin')}>
          {await navigation(visit, here)}
          <div class="account">
            <a href={adminLink(admin, `/users/${user.id}`)}>
              {icon('circle-user')}
              <span>{user.name}</span>
            </a>
            <PostButton action={adminLink(admin, '/logout')}>{t('Sign out')}</PostButton>
          </div>
        </nav>
      </header>
      <main id="main">
        {noticeOf(visit)}
        {await standingNotices(visit)}
        {body}
      </main>
    </>
  );
  return documentOf(visit, title, 'admin', frame, status);
}

/** A screen for someone who is not signed in. */
export function doorScreen(visit: OpenVisit, title: string, body: Html, status?: number): Promise<Response> {
  const { admin } = visit;
  const frame = (
    <main>
      <a class="site-link" href={admin.addresses.link('/')}>
        {admin.settings.title}
      </a>
      <div class="card">
        <h1>{title}</h1>
        {noticeOf(visit)}
        {body}
      </div>
    </main>
  );
  return documentOf(visit, title, 'door', frame, status);
}

/** Says why a request was refused. A script gets the words alone. */
export async function messagePage(
  visit: OpenVisit,
  title: string,
  message: string,
  status: number,
): Promise<Response> {
  const { session, request } = visit;
  if (request.headers.has('x-quoin-script')) return new Response(message, { status });
  if (!session) return doorScreen(visit, title, <p>{message}</p>, status);
  const body = (
    <div class="empty">
      <h1>{title}</h1>
      <p>{message}</p>
    </div>
  );
  return screen({ ...visit, session, user: session.user }, title, [body, typedText(visit)], { status });
}

/** What a refused form held, to copy. */
function typedText({ entries }: OpenVisit): Html {
  const shown = new Set(entries.flatMap(([name, value]) => (name === 'shown' ? value : [])));
  // What a form shows is a field, or one of a group.
  const isShown = (name: string): boolean =>
    [1, 2].some((parts) => shown.has(name.split('.', parts).join('.')));
  const typed = entries.filter(([name, value]) => value && isShown(name));
  return (
    typed.length > 0 && (
      <label class="card input">
        {t('What you sent, for you to copy')}
        <textarea rows={16} readonly>
          {typed.map(([name, value]) => `${name}: ${value}`).join('\n')}
        </textarea>
      </label>
    )
  );
}
