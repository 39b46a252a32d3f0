import { requireAuthorityOver } from '../../content/save-user.js';
import type { UserRow } from '../../db/tables.js';
import { isEmail } from '../../fields/kinds/email.js';
import { NotFoundError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { fromUtc } from '../../kernel/time.js';
import { t } from '../../kernel/translate.js';
import { addAppPassword, appPasswordsOf, revokeAppPassword } from '../../users/app-passwords.js';
import { endSessions, sessionsOf } from '../../users/sessions.js';
import { userRow } from '../../users/users.js';
import { screen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { PostButton, when } from '../frame/parts.js';
import { mailPasswordLink } from '../sign-in/links.js';
import { type AdminRoute, adminLink, idParam, sentValue, type Visit } from '../visit.js';

const BROWSERS = { Edg: 'Edge', OPR: 'Opera', Firefox: 'Firefox', Chrome: 'Chrome', Safari: 'Safari' };
const SYSTEMS = {
  Android: 'Android',
  iPhone: 'iPhone',
  iPad: 'iPad',
  Windows: 'Windows',
  Mac: 'macOS',
  Linux: 'Linux',
};

function describeAgent(agent: string): string {
  const [browser, system] = [BROWSERS, SYSTEMS].map(
    (names) => Object.entries(names).find(([mark]) => agent.includes(mark))?.[1],
  );
  const name = browser ?? t('A browser');
  return system ? t('{browser} on {system}', { browser: name, system }) : name;
}

export async function rowOf(visit: Visit): Promise<UserRow> {
  const row = await userRow(visit.admin.db, { id: idParam(visit) });
  if (!row) throw new NotFoundError(t('This user no longer exists.'));
  return row;
}

/** Everyone looks after their own account. */
export async function neededForAccount(visit: Visit): Promise<string[]> {
  const { admin, user } = visit;
  if (idParam(visit) === user.id) return [];
  if (user.can('edit_users')) await requireAuthorityOver(admin, user, (await rowOf(visit)).role);
  return ['edit_users'];
}

/** A user's sessions and application passwords. */
export async function accessPanels({ admin, user, session }: Visit, row: UserRow): Promise<Html> {
  const link = (ending: string): string => adminLink(admin, `/users/${row.id}/${ending}`);
  const [sessions, passwords] = [await sessionsOf(admin, row.id), await appPasswordsOf(admin, row.id)];
  return (
    <>
      <section class="card stack" id="sessions">
        <h2>{t('Signed in')}</h2>
        {sessions.length === 0 && <p class="help">{t('Nowhere at the moment.')}</p>}
        <ul class="lines">
          {sessions.map(({ id, agent, ip, created_at }) => (
            <li>
              <span>
                {describeAgent(agent)}{' '}
                <small>{t.html('{ip}, since {date}', { ip, date: when(admin, fromUtc(created_at)) })}</small>
              </span>
              {id === session.id ? (
                <span class="badge">{t('This one')}</span>
              ) : (
                <PostButton action={link(`sessions/${id}`)}>{t('Sign it out')}</PostButton>
              )}
            </li>
          ))}
        </ul>
        <div class="buttons">
          {sessions.some(({ id }) => id !== session.id) && (
            <PostButton class="" action={link('sessions/all')}>
              {row.id === user.id ? t('Sign out everywhere else') : t('Sign out everywhere')}
            </PostButton>
          )}
          {row.id !== user.id && isEmail(row.email) && (
            <PostButton class="" action={link('password-link')}>
              {t('Mail a link to choose a password')}
            </PostButton>
          )}
        </div>
      </section>
      <section class="card stack" id="applications">
        <h2>{t('Application passwords')}</h2>
        <p class="help">{t('For programs that act as this user. They do not work on the sign-in screen.')}</p>
        <ul class="lines">
          {passwords.map(({ id, name, used_on }) => (
            <li>
              <span>
                {name} <small>{used_on ? t('last used {date}', { date: used_on }) : t('never used')}</small>
              </span>
              <PostButton action={link(`app-passwords/${id}`)} label={t('Revoke {name}', { name })}>
                {t('Revoke')}
              </PostButton>
            </li>
          ))}
        </ul>
        <form class="joined" method="post" action={link('app-passwords')}>
          <input
            type="text"
            name="name"
            required
            maxlength={100}
            aria-label={t('Name of the program')}
            placeholder={t('Name of the program')}
          />
          <button type="submit">{t('Add')}</button>
        </form>
      </section>
    </>
  );
}

const profileLink = (visit: Visit): string => adminLink(visit.admin, `/users/${idParam(visit)}`);

const step = (
  path: string,
  done: string,
  take: (visit: Visit, row: UserRow) => Promise<void>,
): AdminRoute => ({
  path: `/users/:id/${path}`,
  needs: neededForAccount,
  async post(visit) {
    await take(visit, await rowOf(visit));
    return redirect(visit.admin, profileLink(visit), t(done));
  },
});

export const accessRoutes: readonly AdminRoute[] = [
  step('sessions/:key', t.later('Signed out.'), ({ admin, params: { key }, session }, { id }) =>
    endSessions(admin, id, key === 'all' ? { except: session.id } : { only: key ?? '' }),
  ),
  step('app-passwords/:key', t.later('The application password was revoked.'), ({ admin, params }, { id }) =>
    revokeAppPassword(admin, id, params.key ?? ''),
  ),
  step('password-link', t.later('The link is on its way.'), ({ admin }, row) =>
    admin.write(() => mailPasswordLink(admin, row, !row.password_hash)),
  ),
  {
    path: '/users/:id/app-passwords',
    needs: neededForAccount,
    async post(visit) {
      const { id, login } = await rowOf(visit);
      const password = await addAppPassword(visit.admin, id, sentValue(visit, 'name'));
      const body = (
        <div class="card narrow stack">
          <h1>{t('Copy this password now')}</h1>
          <p>
            {t.html('It will not be shown again. The program signs in with it and the username {name}.', {
              name: <strong>{login}</strong>,
            })}
          </p>
          <input
            type="text"
            class="code"
            readonly
            value={password.replace(/.{4}(?!$)/g, '$& ')}
            aria-label={t('Application password')}
          />
          <div class="buttons">
            <a class="button" href={profileLink(visit)}>
              {t('Done')}
            </a>
          </div>
        </div>
      );
      return screen(visit, t('Application password'), body);
    },
  },
];
