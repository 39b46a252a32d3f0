import { z } from 'zod';
import { reserveIdsUpTo, takeIds } from '../db/sequences.js';
import type { UserRow } from '../db/tables.js';
import { isEmail } from '../fields/kinds/email.js';
import { issuesOf } from '../kernel/check.js';
import { ForbiddenError, type Issue, NotFoundError, ValidationError } from '../kernel/errors.js';
import { fold, slugify, suggest } from '../kernel/text.js';
import { t } from '../kernel/translate.js';
import type { Store } from '../query/store.js';
import { isLanguage } from '../schema/settings.js';
import { cancelLinks } from '../users/links.js';
import type { Actor, RoleName } from '../users/roles.js';
import { hashPassword, MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from '../users/secrets.js';
import { endSessions } from '../users/sessions.js';
import { countAdministrators, emailKey, findUser, toUser, type User, userRow } from '../users/users.js';
import { patchFields } from './field-patch.js';
import { userSaved } from './hooks.js';
import { textShape, type WriteOptions } from './input.js';
import { requireCapabilities } from './permissions.js';
import { freeNumber, numbered } from './slugs.js';
import { amendPosts } from './write.js';

/** A change to a user. What it leaves out is not touched. */
export interface UserPatch {
  readonly email?: string;
  readonly name?: string;
  readonly firstName?: string;
  readonly lastName?: string;
  readonly bio?: string;
  /** A tag such as `de-CH`, or empty for the site's language. */
  readonly language?: string;
  /** The end of the address of their posts. Unless given, it is made from the login up to any `@`, as the name is. */
  readonly slug?: string;
  /** A new user is a `subscriber`. */
  readonly role?: RoleName;
  /** Setting one signs the user out everywhere. Without one they cannot sign in. */
  readonly password?: string;
  readonly fields?: Readonly<Record<string, unknown>>;
}

/** What a new user is made from. */
export interface NewUser extends UserPatch {
  readonly login: string;
}

interface UserOptions extends WriteOptions {
  /** For an import: the id to keep if it is free. The email address is then taken as it is. */
  readonly importedId?: number;
  /** The session that a new password does not end. */
  readonly keepSession?: string;
}

const line = z
  .string()
  .max(250, t.later('It may have at most 250 characters'))
  .regex(/^\P{Cc}*$/u, t.later('Expected one line of text'));
const patchShape = z
  .strictObject({
    email: line,
    name: line,
    firstName: line,
    lastName: line,
    bio: textShape,
    language: z
      .string()
      .refine((tag) => tag === '' || isLanguage(tag), t.later('Expected a language tag, such as en-GB')),
    slug: line,
    role: z.string(),
    password: z
      .string()
      .min(MIN_PASSWORD_LENGTH, {
        error: () => t('A password needs at least {least} characters', { least: MIN_PASSWORD_LENGTH }),
      })
      .max(MAX_PASSWORD_LENGTH, {
        error: () => t('It may have at most {most} characters.', { most: MAX_PASSWORD_LENGTH }),
      }),
    fields: z.record(z.string(), z.unknown()),
  })
  .partial();
const newShape = patchShape.extend({
  login: line
    .trim()
    .min(1, t.later('A user needs a username'))
    .regex(/^[^:]*$/, t.later('A username has no colon')),
});

/** Nobody gives out, or takes over, more than they have themselves. */
export async function requireAuthorityOver(
  store: Store,
  actor: Actor | undefined,
  role: string,
): Promise<void> {
  const acting = actor && (await findUser(store, { id: actor.id ?? 0 }));
  if (actor && !(acting && store.roles.covers(acting.role, role))) {
    throw new ForbiddenError(
      t('The role {role} has capabilities that you do not.', { role: store.roles.label(role) }),
    );
  }
}

/** A login may be an email address, which is not for visitors. */
const publicPart = (login: string): string => login.replace(/(?<=.)@.*/, '');

async function requireRow({ db }: Store, id: number): Promise<UserRow> {
  const row = await userRow(db, { id });
  if (!row) throw new NotFoundError(t('There is no user {id}.', { id }));
  return row;
}

const isLastAdministrator = async ({ db }: Store, row: UserRow): Promise<boolean> =>
  row.role === 'administrator' && (await countAdministrators(db)) === 1;

/** Adds a user, or with an id changes one. */
export async function saveUser(
  store: Store,
  id: number | undefined,
  input: UserPatch | NewUser,
  options: UserOptions = {},
): Promise<User> {
  const { db } = store;
  const { as: actor, importedId } = options;
  const issues = issuesOf(id === undefined ? newShape : patchShape, input);
  if (issues.length > 0) throw new ValidationError('The user', issues);
  const hash = input.password === undefined ? undefined : await hashPassword(input.password);

  return store.write(async () => {
    const before = id === undefined ? undefined : await requireRow(store, id);
    const role = input.role ?? before?.role ?? 'subscriber';
    requireCapabilities(actor, 'save this user', [
      ...(!before ? ['create_users'] : before.id === actor?.id ? [] : ['edit_users']),
      ...(role === (before?.role ?? 'subscriber') ? [] : ['promote_users']),
    ]);
    for (const one of [role, before?.role ?? role]) await requireAuthorityOver(store, actor, one);

    const old = before ?? (await blankUser(store, (input as NewUser).login.trim(), importedId, issues));
    const email = input.email?.trim() ?? old.email;
    if (email !== old.email && importedId === undefined)
      issues.push(...(await checkEmail(store, email, old.id)));
    if (role !== old.role && !store.roles.names().includes(role)) {
      issues.push({
        path: 'role',
        message: t('There is no role "{role}". {suggestion}', {
          role,
          suggestion: suggest(role, store.roles.names()),
        }),
      });
    } else if (role !== old.role && (await isLastAdministrator(store, old))) {
      issues.push({
        path: 'role',
        message: t('This is the last administrator. Make someone else one first.'),
      });
    }
    const name = (input.name ?? old.name).trim() || publicPart(old.login);
    const slug = slugify(input.slug ?? '') || old.slug;
    if (slug !== old.slug && (await userRow(db, { slug })))
      issues.push({ path: 'slug', message: t('Another user has this slug.') });
    const row: UserRow = {
      ...old,
      slug,
      email,
      email_key: emailKey(email),
      name,
      name_key: fold(name),
      first_name: input.firstName ?? old.first_name,
      last_name: input.lastName ?? old.last_name,
      bio: input.bio ?? old.bio,
      language: input.language ?? old.language,
      role,
      password_hash: hash ?? old.password_hash,
      fields: await patchFields(store, store.userFields, before?.fields, input, {
        issues,
        require: 'touched',
        actor,
      }),
    };
    if (issues.length > 0) throw new ValidationError('The user', issues);

    if (before) await db.kysely.updateTable('users').set(row).where('id', '=', row.id).execute();
    else await db.insert('users', [row]);
    if (hash) await endSessions(store, row.id, { except: options.keepSession });
    if (before && (hash || email !== old.email)) await cancelLinks(store, row.id);
    const user = toUser(store, row);
    await store.hooks.run(userSaved, user);
    return user;
  });
}

async function checkEmail({ db }: Store, email: string, id: number): Promise<Issue[]> {
  if (email !== '' && !isEmail(email))
    return [{ path: 'email', message: t('"{email}" is not an email address.', { email }) }];
  const others = [await userRow(db, { email }), await userRow(db, { login: email })];
  return others.some((other) => other && other.id !== id)
    ? [{ path: 'email', message: t('Another user has this address.') }]
    : [];
}

async function blankUser(
  { db }: Store,
  login: string,
  wantedId: number | undefined,
  issues: Issue[],
): Promise<UserRow> {
  if ((await userRow(db, { login })) || (wantedId === undefined && (await userRow(db, { email: login })))) {
    issues.push({ path: 'login', message: t('"{login}" is taken.', { login }) });
  }
  const id = wantedId && !(await userRow(db, { id: wantedId })) ? wantedId : await takeIds(db, 'users');
  await reserveIdsUpTo(db, 'users', id);
  // WordPress drops the @ of a login, so an import keeps its authors' addresses.
  const base = slugify(wantedId === undefined ? publicPart(login) : login.replaceAll('@', '')) || 'user';
  const slug = numbered(base, await freeNumber((number) => userRow(db, { slug: numbered(base, number) })));
  const blank = {
    email: '',
    email_key: '',
    name: '',
    name_key: '',
    first_name: '',
    last_name: '',
    bio: '',
    language: '',
    password_hash: null,
    fields: '{}',
  };
  return { id, login, login_key: fold(login), slug, role: 'subscriber', ...blank };
}

/** Deletes a user. Their posts stay, and go to `heir` if one is named. */
export function deleteUser(
  store: Store,
  id: number,
  { as: actor, heir }: WriteOptions & { readonly heir?: number | undefined } = {},
): Promise<void> {
  return store.write(async () => {
    const { db } = store;
    requireCapabilities(actor, 'delete a user', ['delete_users']);
    const row = await requireRow(store, id);
    await requireAuthorityOver(store, actor, row.role);
    if (await isLastAdministrator(store, row))
      throw new ForbiddenError(t('The last administrator cannot be deleted.'));
    if (actor?.id === id) throw new ForbiddenError(t('You cannot delete your own account.'));
    if (heir !== undefined && (heir === id || !(await userRow(db, { id: heir })))) {
      throw new ValidationError('The change', [
        { path: 'heir', message: t('Choose another user for the posts.') },
      ]);
    }
    const posts = await db.kysely.selectFrom('posts').select('id').where('author_id', '=', id).execute();
    for (let start = 0; start < posts.length; start += 500) {
      await amendPosts(
        store,
        posts.slice(start, start + 500).map((post) => post.id),
        () => ({ author_id: heir ?? null }),
      );
    }
    await db.kysely.updateTable('comments').set({ user_id: null }).where('user_id', '=', id).execute();
    for (const table of [
      'sessions',
      'app_passwords',
      'one_time_links',
      'autosaves',
      'list_choices',
      'preferences',
    ] as const) {
      await db.kysely.deleteFrom(table).where('user_id', '=', id).execute();
    }
    await db.kysely.deleteFrom('list_views').where('user_id', '=', id).where('is_shared', '=', 0).execute();
    await db.kysely.deleteFrom('users').where('id', '=', id).execute();
  });
}
