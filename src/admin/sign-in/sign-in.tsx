import { field } from '../../fields/catalogue.js';
import type { Fields } from '../../fields/field.js';
import type { FormEntries } from '../../fields/form/node.js';
import { defineFilter } from '../../kernel/hooks.js';
import { fold, shorten } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { networkOf } from '../../users/network.js';
import { verifyPassword } from '../../users/secrets.js';
import { endSessions, SESSION_COOKIE, SESSION_DAYS, startSession } from '../../users/sessions.js';
import { countTry, forgiveTry, waitMessage } from '../../users/throttle.js';
import { rowByLoginOrEmail } from '../../users/users.js';
import { Form } from '../form/form.js';
import { line, password } from '../form/inputs.js';
import { doorScreen } from '../frame/layout.js';
import { redirect, setCookie } from '../frame/notice.js';
import { type AdminRoute, adminLink, type OpenVisit, ownLink, sentValue, type Visit } from '../visit.js';
import { markBrowser } from './known-browser.js';

export const signInError = defineFilter<string>('signIn.error');

export const USERNAME = { autocomplete: 'username', autocapitalize: 'none', spellcheck: 'false' };

const fieldsOf = (): Fields => ({
  username: line({ label: t('Username or email'), attributes: USERNAME }),
  password: password({ label: t('Password'), autocomplete: 'current-password' }),
  remember: field.boolean({ label: t('Stay signed in for {days} days', { days: SESSION_DAYS.remembered }) }),
});

interface Door {
  readonly to: string | undefined;
  /** JSON: a form that waits to be sent to `to`. */
  readonly waiting: string;
  readonly error?: string;
  readonly status?: number;
}

async function signInScreen(
  visit: OpenVisit,
  form: Form,
  { to, waiting, error, status }: Door,
): Promise<Response> {
  const body = (
    <form class="stack" method="post" action={adminLink(visit.admin, '/login', { to })}>
      {waiting && (
        <p class="notice warn">
          {t('You were signed out. Sign in again, and what you typed will be saved.')}
        </p>
      )}
      {error && (
        <p class="notice bad" role="alert">
          {error}
        </p>
      )}
      {waiting && <input type="hidden" name="waiting" value={waiting} />}
      {await form.rows()}
      <button type="submit" class="primary">
        {t('Sign in')}
      </button>
      <a href={adminLink(visit.admin, '/forgot')} target={waiting ? '_blank' : undefined}>
        {t('Forgot your password?')}
      </a>
    </form>
  );
  return doorScreen(visit, t('Sign in'), body, status);
}

/** Answers a form that was sent after its session ended, and keeps hold of what was typed. */
export function signInToResume(visit: OpenVisit, hadPassword = false): Promise<Response> {
  const isKept = visit.entries.length > 0;
  const door = {
    to: isKept ? adminLink(visit.admin, visit.path, Object.fromEntries(visit.query)) : undefined,
    waiting: isKept ? JSON.stringify(visit.entries) : '',
    ...(hadPassword && {
      error: t('The passwords that you typed were not kept. Set the new one again afterwards.'),
    }),
  };
  return signInScreen(visit, new Form(visit, fieldsOf()), { ...door, status: 401 });
}

export async function withSession(
  visit: OpenVisit,
  response: Response,
  userId: number,
  isRemembered = false,
): Promise<Response> {
  const { admin, request, ip } = visit;
  const days = isRemembered ? SESSION_DAYS.remembered : SESSION_DAYS.usual;
  const token = await startSession(admin, userId, days, {
    ip,
    agent: request.headers.get('user-agent') ?? '',
  });
  setCookie(admin, response, SESSION_COOKIE, token, {
    path: admin.addresses.link('/'),
    maxAge: isRemembered ? days * 86_400 : undefined,
  });
  markBrowser(admin, response);
  return response;
}

async function signIn(visit: OpenVisit): Promise<Response> {
  const { admin, ip } = visit;
  const form = new Form(visit, fieldsOf());
  const door = { to: ownLink(admin, visit.query.get('to')), waiting: sentValue(visit, 'waiting') };
  if (!(await form.receive()))
    return visit.session
      ? redirect(admin, door.to ?? adminLink(admin, '/'))
      : signInScreen(visit, form, door);

  const username = shorten(sentValue(visit, 'username').trim(), 1000);
  // The loose limit on the name alone slows many addresses, without letting one of them lock its owner out.
  const limits = [
    { key: `sign in ${networkOf(ip)} ${fold(username)}`, tries: 5, minutes: 15 },
    { key: `sign in from ${networkOf(ip)}`, tries: 30, minutes: 15 },
    { key: `sign in as ${fold(username)}`, tries: 100, minutes: 60 },
  ];
  const wait = await countTry(admin, limits);
  if (wait > 0) return signInScreen(visit, form, { ...door, error: waitMessage(wait), status: 429 });
  const row = await rowByLoginOrEmail(admin.db, username);
  if (!(await verifyPassword(row?.password_hash, sentValue(visit, 'password'))) || !row) {
    const error = await admin.hooks.apply(signInError, t('The username or the password is wrong.'));
    return signInScreen(visit, form, { ...door, error, status: 401 });
  }
  await forgiveTry(admin, limits);
  const waiting = door.to && parseEntries(door.waiting);
  const next =
    waiting && door.to
      ? await resumeScreen(visit, door.to, waiting)
      : redirect(admin, door.to ?? adminLink(admin, '/'));
  return withSession(visit, next, row.id, sentValue(visit, 'remember') !== '');
}

function parseEntries(json: string): FormEntries | undefined {
  try {
    return (JSON.parse(json) as unknown[][]).map(([name, value]) => [String(name), String(value)]);
  } catch {
    return undefined;
  }
}

function resumeScreen(visit: OpenVisit, to: string, entries: FormEntries): Promise<Response> {
  const body = (
    <form class="stack" method="post" enctype="multipart/form-data" action={to}>
      <p>{t('What you typed has not been saved yet.')}</p>
      {entries.map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      <button type="submit" class="primary">
        {t('Save it now')}
      </button>
    </form>
  );
  return doorScreen(visit, t('You are signed in again'), body);
}

export const signInRoutes: readonly AdminRoute[] = [
  { path: '/login', needs: 'nobody', resumes: true, get: signIn, post: signIn },
  {
    path: '/logout',
    needs: [],
    async post({ admin, session }: Visit) {
      await endSessions(admin, session.user.id, { only: session.id });
      const response = redirect(
        admin,
        adminLink(admin, '/login'),
        admin.languages.speak(undefined, () => t('You are signed out.')),
      );
      setCookie(admin, response, SESSION_COOKIE, '', { path: admin.addresses.link('/'), maxAge: 0 });
      return response;
    },
  },
];
