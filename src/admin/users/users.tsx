import { deleteUser, type NewUser, saveUser } from '../../content/save-user.js';
import { sql } from '../../db/sql.js';
import type { UserRow } from '../../db/tables.js';
import { field } from '../../fields/catalogue.js';
import { groupOf } from '../../fields/kinds/group.js';
import { withoutUndefined } from '../../kernel/check.js';
import type { Html } from '../../kernel/html.js';
import { fold } from '../../kernel/text.js';
import { and, or, TRUE } from '../../query/logic.js';
import { MIN_PASSWORD_LENGTH, verifyPassword } from '../../users/secrets.js';
import { countTry, forgiveTry, waitMessage } from '../../users/throttle.js';
import { DEFAULT_BUTTON, FORM, Form } from '../form/form.js';
import { asText, line, options, password } from '../form/inputs.js';
import { screen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { confirmation, count, Heading, listTools, pager, ROWS_PER_PAGE, table } from '../frame/parts.js';
import { mailPasswordLink } from '../sign-in/links.js';
import { type AdminRoute, adminLink, pageNumber, sentValue, type Visit } from '../visit.js';
import { accessPanels, neededForAccount, rowOf } from './access.js';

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
    { label: 'All', status: '', total: byRole.reduce((sum, { total }) => sum + total, 0) },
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
          {!password_hash && <span class="badge">No password yet</span>}
          <div class="actions">
            {id !== user.id && user.can('delete_users') && isBelow && (
              <a class="danger" href={adminLink(admin, `/users/${id}/delete`)} aria-label={`Delete ${name}`}>
                Delete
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
  return screen(visit, 'Users', [
    <Heading title="Users">
      {user.can('create_users') && (
        <a class="button primary" href={adminLink(admin, '/users/new')}>
          Add user
        </a>
      )}
    </Heading>,
    listTools(visit, tabs, 'Search users'),
    table(
      ['Name', 'Username', 'Email', 'Role'],
      rows,
      <p>Nobody matches. Try a part of a name or address.</p>,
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
    return 'Give your current password to change it or your email address.';
  await forgiveTry(visit.admin, limits);
  return undefined;
}

async function edit(visit: Visit): Promise<Response> {
  const { admin, user, session } = visit;
  const row = visit.params.id === 'new' ? undefined : await rowOf(visit);
  const isOwn = row?.id === user.id;
  const roles = admin.roles.names().filter((role) => admin.roles.covers(user.role, role));
  const rule = `At least ${MIN_PASSWORD_LENGTH} characters.`;
  const fields = {
    login: line({
      label: 'Username',
      required: !row,
      attributes: { autocomplete: 'off', autocapitalize: 'none' },
    }),
    email: field.email({ required: !row }),
    name: line({ label: 'Display name', description: 'What visitors see.' }),
    firstName: line(),
    lastName: line(),
    bio: field.longText({ label: 'About' }),
    role: options({ options: roles.map((value) => ({ value, label: admin.roles.label(value) })) }),
    password: password({
      label: row ? 'New password' : 'Password',
      autocomplete: 'new-password',
      description: row
        ? `${rule} It signs out every other browser.`
        : `${rule} Leave it empty to mail them a link to choose their own.`,
    }),
    currentPassword: password({
      autocomplete: 'current-password',
      description: 'Only needed to change your password or email address.',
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
    const text = row
      ? 'Saved.'
      : sentValue(visit, 'password')
        ? 'User added.'
        : 'User added. They were sent a link to choose a password.';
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
      row ? `Account: ${row.login}` : 'Account',
      !row && 'login',
      'email',
      user.can('promote_users') && 'role',
      'password',
      isOwn && 'currentPassword',
    ),
    await card('Profile', 'name', 'firstName', 'lastName', 'bio', ...own),
  ];
  const title = isOwn ? 'Your profile' : row ? row.name : 'Add user';
  const body = (
    <div class="narrow stack">
      <form {...FORM} class="stack" action={adminLink(admin, visit.path)}>
        {DEFAULT_BUTTON}
        <div class="heading sticky">
          <h1>{title}</h1>
          <button type="submit" class="primary">
            {row ? 'Save' : 'Add user'}
          </button>
        </div>
        {form.summary('Nothing was saved yet. All but the passwords is still here.')}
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
    heir: field.user({ label: 'Give them to', description: 'Without anyone, they stay and have no author.' }),
  });
  const deleting = ({ heir }: { heir?: number | null }): Promise<boolean> =>
    deleteUser(admin, row.id, { as: user, heir: heir ?? undefined }).then(() => true);
  if ((await form.receive()) && (await form.save(deleting)))
    return redirect(admin, adminLink(admin, '/users'), `${row.name} was deleted.`);
  const [found] = await admin.db.all(
    sql<{ posts: number }>`select count(*) as posts from posts where author_id = ${row.id}`,
  );
  const question = `Delete ${row.name}?`;
  const posts = found?.posts
    ? [
        <p>
          They are the author of {count(found.posts)} {found.posts === 1 ? 'item' : 'items'}.
        </p>,
        await form.rows(),
      ]
    : null;
  const warning = [DEFAULT_BUTTON, posts, <p>This cannot be undone.</p>];
  return (
    (await form.part()) ??
    screen(
      visit,
      question,
      confirmation({ question, warning, button: 'Delete', cancel: adminLink(admin, '/users') }),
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
