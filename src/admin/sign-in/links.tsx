import { saveUser } from '../../content/save-user.js';
import { field } from '../../fields/catalogue.js';
import { isEmail } from '../../fields/kinds/email.js';
import { queueMail } from '../../jobs/mail.js';
import { ForbiddenError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { fold } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { cancelLinks, issueLink, ownerOfLink } from '../../users/links.js';
import { networkOf } from '../../users/network.js';
import { MIN_PASSWORD_LENGTH } from '../../users/secrets.js';
import { countTry, waitMessage } from '../../users/throttle.js';
import { countAdministrators, rowByLoginOrEmail, type User, userRow } from '../../users/users.js';
import { Form } from '../form/form.js';
import { line, password } from '../form/inputs.js';
import { doorScreen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { type Admin, type AdminRoute, adminLink, type OpenVisit, sentValue } from '../visit.js';
import { USERNAME, withSession } from './sign-in.js';

const DAY = 24 * 60;
const newPassword = (label: string): ReturnType<typeof password<false, undefined, true>> =>
  password({
    label,
    autocomplete: 'new-password',
    required: true,
    description: t('At least {least} characters. A few unrelated words make a good one.', {
      least: MIN_PASSWORD_LENGTH,
    }),
  });

/** The link that creates the first administrator, while there is none. It replaces any earlier one. */
export function setupLink(admin: Admin): Promise<string | undefined> {
  return admin.write(async () => {
    if ((await countAdministrators(admin.db)) > 0) return undefined;
    await cancelLinks(admin, 0);
    return admin.addresses.url(adminLink(admin, '/setup', { key: await issueLink(admin, 'setup', 0, DAY) }));
  });
}

/** Mails a user a link to choose a password with. Its address is the site's own, never one that a request named. */
export async function mailPasswordLink(
  admin: Admin,
  user: Pick<User, 'id' | 'login' | 'email' | 'language'>,
  isInvitation = false,
): Promise<void> {
  const { title } = admin.settings;
  const key = await issueLink(admin, 'password', user.id, isInvitation ? 7 * DAY : 60);
  const link = admin.addresses.url(adminLink(admin, '/password', { key }));
  const { subject, text } = admin.languages.speak(user, () => ({
    subject: isInvitation
      ? t('Your account at {title}', { title })
      : t('A new password at {title}', { title }),
    text: isInvitation
      ? t(
          'You now have an account at {title}, with the username {login}.\n\nChoose your password within a week:\n{link}\n',
          { title, login: user.login, link },
        )
      : t(
          'Someone asked for a new password for {login} at {title}.\n\nChoose one within an hour:\n{link}\n\nIf that was not you, do nothing. Your password stays as it is.\n',
          { login: user.login, title, link },
        ),
  }));
  await queueMail(admin.jobs, { to: user.email, subject: subject.replace(/\s+/g, ' '), text });
}

async function formScreen(
  visit: OpenVisit,
  title: string,
  form: Form,
  button: string,
  lead?: Html,
): Promise<Response> {
  const rows = await form.rows();
  const body = (
    <form class="stack" method="post" novalidate>
      {lead}
      {form.summary(t('Nothing was changed yet.'))}
      {rows}
      <button type="submit" class="primary">
        {button}
      </button>
    </form>
  );
  return doorScreen(visit, title, body, form.status);
}

async function setUp(visit: OpenVisit): Promise<Response> {
  const { admin, query } = visit;
  const requireLink = async (): Promise<void> => {
    if (
      (await ownerOfLink(admin, 'setup', query.get('key') ?? '')) === 0 &&
      (await countAdministrators(admin.db)) === 0
    )
      return;
    throw new ForbiddenError(
      t(
        'This link has been used or is out of date. If the site has no administrator, start it again for a new one.',
      ),
    );
  };
  await requireLink();
  const form = new Form(visit, {
    login: line({
      label: t('Username'),
      required: true,
      attributes: USERNAME,
      description: t('The name of an imported author takes over their account and posts.'),
    }),
    email: field.email({
      label: t('Email'),
      required: true,
      description: t('For a link to a new password, should you forget it.'),
    }),
    password: newPassword(t('Password')),
  });
  const user =
    (await form.receive()) &&
    (await form.save(async ({ login, email, password: chosen }) => {
      await requireLink();
      const imported = await userRow(admin.db, { login: login?.trim() ?? '' });
      const patch = { email: email ?? '', password: chosen ?? '', role: 'administrator' };
      const isClaim = imported && !imported.password_hash;
      await cancelLinks(admin, 0);
      return isClaim
        ? saveUser(admin, imported.id, patch)
        : saveUser(admin, undefined, { login: login ?? '', ...patch });
    }));
  if (user)
    return withSession(
      visit,
      redirect(admin, adminLink(admin, '/'), t('You are the site’s administrator.')),
      user.id,
    );
  return formScreen(visit, t('Create the administrator'), form, t('Create and sign in'));
}

async function forgot(visit: OpenVisit): Promise<Response> {
  const { admin, ip } = visit;
  const form = new Form(visit, {
    username: line({ label: t('Username or email'), required: true, attributes: USERNAME }),
  });
  const username = (await form.receive()) && form.changes().username;
  const wait = username
    ? await countTry(admin, [{ key: `forgot ${networkOf(ip)}`, tries: 10, minutes: 60 }])
    : 0;
  if (wait > 0) form.issues.push({ path: 'username', message: waitMessage(wait) });
  if (!username || wait > 0) return formScreen(visit, t('Forgot your password?'), form, t('Send me a link'));

  await admin.write(async () => {
    const row = await rowByLoginOrEmail(admin.db, username);
    const isFlooded =
      (await countTry(admin, [{ key: `forgot for ${row?.id ?? fold(username)}`, tries: 3, minutes: 60 }])) >
      0;
    if (row && isEmail(row.email) && !isFlooded) await mailPasswordLink(admin, row);
  });
  return redirect(
    admin,
    adminLink(admin, '/login'),
    t('If there is such an account, a link is on its way to its email address.'),
  );
}

async function choosePassword(visit: OpenVisit): Promise<Response> {
  const { admin, query } = visit;
  const requireOwner = async (): Promise<number> => {
    const id = await ownerOfLink(admin, 'password', query.get('key') ?? '');
    if (!id)
      throw new ForbiddenError(
        t('This link has been used or is out of date. Ask for a new one on the sign-in screen.'),
      );
    return id;
  };
  const row = await userRow(admin.db, { id: await requireOwner() });
  const form = new Form(visit, { password: newPassword(t('New password')) });
  const user =
    (await form.receive()) &&
    (await form.save(async () =>
      saveUser(admin, await requireOwner(), { password: sentValue(visit, 'password') }),
    ));
  if (user)
    return withSession(visit, redirect(admin, adminLink(admin, '/'), t('Your password is set.')), user.id);
  return formScreen(
    visit,
    t('Choose a password'),
    form,
    t('Set it and sign in'),
    <p>{t.html('For {name}.', { name: <strong>{row?.login}</strong> })}</p>,
  );
}

export const linkRoutes: readonly AdminRoute[] = [
  { path: '/setup', needs: 'nobody', get: setUp, post: setUp },
  { path: '/forgot', needs: 'nobody', get: forgot, post: forgot },
  { path: '/password', needs: 'nobody', get: choosePassword, post: choosePassword },
];
