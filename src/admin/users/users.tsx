import { deleteUser, type NewUser, saveUser } from '../../content/save-user.js';
import { sql } from '../../db/sql.js';
import type { UserRow } from '../../db/tables.js';
import { field } from '../../fields/catalogue.js';
import { groupOf } from '../../fields/kinds/group.js';
import { withoutUndefined } from '../../kernel/check.js';
import type { Html } from '../../kernel/html.js';
import { fold } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { and, or, TRUE } from '../../query/logic.js';
import { MIN_PASSWORD_LENGTH, verifyPassword } from '../../users/secrets.js';
import { countTry, forgiveTry, waitMessage } from '../../users/throttle.js';
import { DEFAULT_BUTTON, FORM, Form } from '../form/form.js';
import { asText, line, options, password } from '../form/inputs.js';
import { screen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { confirmation, Heading, listTools, pager, ROWS_PER_PAGE, table } from '../frame/parts.js';
import { mailPasswordLink } from '../sign-in/links.js';
import { type AdminRoute, adminLink, pageNumber, sentValue, type Visit } from '../visit.js';
import { accessPanels, neededForAccount, rowOf } from './access.js';
import { languageField } from './language.js';

async function list(visit: Visit): Promise<Response> {
  const { admin, user, query } = visit;
  const { db, roles } = admin;
  const [role, search, page] = [query.get('status'), fold(query.get('s')?.trim() ?? ''), pageNumber(visit)];
  const matches = or(
    ['login_key', 'name_key', 'email_key'].map((column) => db.syntax.contains(sql.ref(column), search)),
  );
  const found = await db.all(sql<UserRow & { total: number }>`
    select *, count(*) over () as total from users where ${and([role ? sql`role = ${role}` : TRUE, matches])}
    order by name_key, id limit ${ROWS_PER_PAGE} offset ${(page - 1) * ROWS_PER_PAGE}`);
  const byRole = await db.all(
    sql<{
      role: string;
      total: number;
    }>`select role, count(*) as total from users group by role order by role`,
  );
  const tabs = [
    { label: t('All'), status: '', total: byRole.reduce((sum, { total }) => sum + total, 0) },
    ...byRole.map(({ role: status, total }) => ({ label: roles.label(status), status, total })),
  ];
  const rows = found.map(({ id, name, login, email, role: theirs, password_hash }) => {
    const isBelow = roles.covers(user.role, theirs);
    return (
      <tr>
        <th scope="row">
          {id === user.id || (user.can('edit_users') && isBelow) ? (
            <a href={adminLink(admin, `/users/${id}`)}>{name}</a>
          ) : (
            name
          )}
          {!password_hash && <span class="badge">{t('No password yet')}</span>}
          <div class="actions">
            {id !== user.id && user.can('delete_users') && isBelow && (
              <a
                class="danger"
                href={adminLink(admin, `/users/${id}/delete`)}
                aria-label={t('Delete {name}', { name })}
              >
                {t('Delete')}
              </a>
            )}
          </div>
        </th>
        <td>{login}</td>
        <td>{email}</td>
        <td>{roles.label(theirs)}</td>
      </tr>
    );
  });
  return screen(visit, t('Users'), [
    <Heading title={t('Users')}>
      {user.can('create_users') && (
        <a class="button primary" href={adminLink(admin, '/users/new')}>
          {t('Add user')}
        </a>
      )}
    </Heading>,
    listTools(visit, tabs, t('Search users')),
    table(
      [t('Name'), t('Username'), t('Email'), t('Role')],
      rows,
      <p>{t('Nobody matches. Try a part of a name or address.')}</p>,
    ),
    pager(visit, page, found[0]?.total ?? 0),
  ]);
}

/** Whoever finds a screen left signed in must not be able to take the account over. */
async function checkCurrentPassword(visit: Visit, row: UserRow): Promise<string | undefined> {
  const limits = [{ key: `current password ${row.id}`, tries: 10, minutes: 15 }];
  const wait = await countTry(visit.admin, limits);
  if (wait > 0) return waitMessage(wait);
  if (!(await verifyPassword(row.password_hash, sentValue(visit, 'currentPassword'))))
    return t('Give your current password to change it or your email address.');
  await forgiveTry(visit.admin, limits);
  return undefined;
}

async function edit(visit: Visit): Promise<Response> {
  const { admin, user, session } = visit;
  const row = visit.params.id === 'new' ? undefined : await rowOf(visit);
  const isOwn = row?.id === user.id;
  const roles = admin.roles.names().filter((role) => admin.roles.covers(user.role, role));
  const rule = t('At least {least} characters.', { least: MIN_PASSWORD_LENGTH });
  const fields = {
    login: line({
      label: t('Username'),
      required: !row,
      attributes: { autocomplete: 'off', autocapitalize: 'none' },
    }),
    email: field.email({ label: t('Email'), required: !row }),
    name: line({ label: t('Display name'), description: t('What visitors see.') }),
    firstName: line({ label: t('First name') }),
    lastName: line({ label: t('Last name') }),
    bio: field.longText({ label: t('About') }),
    language: languageField(admin),
    role: options({
      label: t('Role'),
      options: roles.map((value) => ({ value, label: admin.roles.label(value) })),
    }),
    password: password({
      label: row ? t('New password') : t('Password'),
      autocomplete: 'new-password',
      description: row
        ? `${rule} ${t('It signs out every other browser.')}`
        : `${rule} ${t('Leave it empty to mail them a link to choose their own.')}`,
    }),
    currentPassword: password({
      label: t('Current password'),
      autocomplete: 'current-password',
      description: t('Only needed to change your password or email address.'),
    }),
    fields: groupOf(admin.userFields),
  };
  const stored = row
    ? { ...row, firstName: row.first_name, lastName: row.last_name, fields: JSON.parse(row.fields) }
    : { role: 'subscriber' };
  const form = new Form(visit, fields, stored, { unchecked: ['fields'] });

  if (await form.receive()) {
    const isSensitive = row && isOwn && (sentValue(visit, 'password') !== '' || form.hasChanged('email'));
    const message = isSensitive && (await checkCurrentPassword(visit, row));
    if (message) form.issues.push({ path: 'currentPassword', message });
    const saved = await form.save(async ({ login, currentPassword: _current, fields: values, ...texts }) => {
      const input = withoutUndefined({
        ...asText(texts),
        fields: values,
        login: row ? undefined : (login ?? ''),
      }) as NewUser;
      const result = await saveUser(admin, row?.id, input, { as: user, keepSession: session.id });
      if (!row && !input.password && result.email) await mailPasswordLink(admin, result, true);
      return result;
    });
    // Someone who has just chosen another language is told so in that one.
    const text = row
      ? admin.languages.speak(isOwn ? saved : user, () => t('Saved.'))
      : sentValue(visit, 'password')
        ? t('User added.')
        : t('User added. They were sent a link to choose a password.');
    if (saved) return redirect(admin, adminLink(admin, `/users/${saved.id}`), text);
  }
  const part = await form.part();
  if (part) return part;

  const own = Object.entries(admin.userFields).flatMap(([name, one]) =>
    one.compute || one.options.hidden ? [] : `fields.${name}`,
  );
  const card = async (title: string, ...names: (string | false)[]): Promise<Html> => (
    <section class="card stack">
      <h2>{title}</h2>
      {await form.rows(...names.filter((name) => name !== false))}
    </section>
  );
  const cards = [
    await card(
      row ? t('Account: {login}', { login: row.login }) : t('Account'),
      !row && 'login',
      'email',
      user.can('promote_users') && 'role',
      'language',
      'password',
      isOwn && 'currentPassword',
    ),
    await card(t('Profile'), 'name', 'firstName', 'lastName', 'bio', ...own),
  ];
  const title = isOwn ? t('Your profile') : row ? row.name : t('Add user');
  const body = (
    <div class="narrow stack">
      <form {...FORM} class="stack" action={adminLink(admin, visit.path)}>
        {DEFAULT_BUTTON}
        <div class="heading sticky">
          <h1>{title}</h1>
          <button type="submit" class="primary">
            {row ? t('Save') : t('Add user')}
          </button>
        </div>
        {form.summary(t('Nothing was saved yet. All but the passwords is still here.'))}
        {cards}
      </form>
      {row && (await accessPanels(visit, row))}
    </div>
  );
  return screen(visit, title, body, { status: form.status });
}

async function remove(visit: Visit): Promise<Response> {
  const { admin, user } = visit;
  const row = await rowOf(visit);
  const form = new Form(visit, {
    heir: field.user({
      label: t('Give them to'),
      description: t('Without anyone, they stay and have no author.'),
    }),
  });
  const deleting = ({ heir }: { heir?: number | null }): Promise<boolean> =>
    deleteUser(admin, row.id, { as: user, heir: heir ?? undefined }).then(() => true);
  if ((await form.receive()) && (await form.save(deleting)))
    return redirect(admin, adminLink(admin, '/users'), t('{name} was deleted.', { name: row.name }));
  const [found] = await admin.db.all(
    sql<{ posts: number }>`select count(*) as posts from posts where author_id = ${row.id}`,
  );
  const question = t('Delete {name}?', { name: row.name });
  const posts = found?.posts
    ? [
        <p>
          {t.plural(
            found.posts,
            'They are the author of {count} item.',
            'They are the author of {count} items.',
          )}
        </p>,
        await form.rows(),
      ]
    : null;
  const warning = [DEFAULT_BUTTON, posts, <p>{t('This cannot be undone.')}</p>];
  return (
    (await form.part()) ??
    screen(
      visit,
      question,
      confirmation({ question, warning, button: t('Delete'), cancel: adminLink(admin, '/users') }),
      { status: form.status },
    )
  );
}

export const userRoutes: readonly AdminRoute[] = [
  { path: '/users', needs: ['list_users'], get: list },
  {
    path: '/users/:id',
    needs: (visit) => (visit.params.id === 'new' ? ['create_users'] : neededForAccount(visit)),
    resumes: true,
    secrets: ['password', 'currentPassword'],
    get: edit,
    post: edit,
  },
  { path: '/users/:id/delete', needs: ['delete_users'], get: remove, post: remove },
];
