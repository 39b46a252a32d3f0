import { z } from 'zod';
import type { Database } from '../db/database.js';
import { reserveIdsUpTo, takeIds } from '../db/sequences.js';
import type { UserRow } from '../db/tables.js';
import { issuesOf } from '../kernel/check.js';
import { ValidationError } from '../kernel/errors.js';
import { fold, slugify } from '../kernel/text.js';
import { type Actor, ROLE_NAMES, type Role, roleCan } from './roles.js';

/** Someone with an account. Pass one as `as` to act with their capabilities. */
export interface User extends Actor {
  readonly id: number;
  readonly login: string;
  readonly slug: string;
  readonly email: string;
  /** The name that visitors see. */
  readonly name: string;
  readonly role: string;
}

/** What a new user is made from. */
export interface NewUser {
  readonly login: string;
  readonly email?: string;
  readonly name?: string;
  readonly firstName?: string;
  readonly lastName?: string;
  /** The default is `subscriber`. */
  readonly role?: Role;
}

const line = z
  .string()
  .max(250)
  .regex(/^\P{Cc}*$/u, 'Expected one line of text');
const shape = z
  .strictObject({ email: line, name: line, firstName: line, lastName: line, role: z.enum(ROLE_NAMES) })
  .partial()
  .extend({ login: line.trim().min(1) });

function toUser({ id, login, slug, email, name, role }: UserRow): User {
  return { id, login, slug, email, name, role, can: (capability) => roleCan(role, capability) };
}

export async function usersById(db: Database, ids: readonly number[]): Promise<User[]> {
  if (ids.length === 0) return [];
  return (await db.kysely.selectFrom('users').selectAll().where(db.isIn('id', ids)).execute()).map(toUser);
}

export async function findUser(
  db: Database,
  by: { readonly id: number } | { readonly login: string } | { readonly slug: string },
): Promise<User | undefined> {
  if ('id' in by) return (await usersById(db, [by.id]))[0];
  const [column, value] =
    'login' in by ? (['login_key', fold(by.login)] as const) : (['slug', by.slug] as const);
  const row = await db.kysely.selectFrom('users').selectAll().where(column, '=', value).executeTakeFirst();
  return row && toUser(row);
}

/** Adds a user, with `wantedId` if that is free. */
export async function addUser(db: Database, user: NewUser, wantedId?: number): Promise<User> {
  const issues = issuesOf(shape, user);
  if (issues.length > 0) throw new ValidationError('The user', issues);
  return db.transaction(async () => {
    const login = user.login.trim();
    if (await findUser(db, { login })) {
      throw new ValidationError('The user', [{ path: 'login', message: `"${login}" is taken.` }]);
    }
    const id = wantedId && !(await findUser(db, { id: wantedId })) ? wantedId : await takeIds(db, 'users');
    await reserveIdsUpTo(db, 'users', id);
    // WordPress drops the @ of a login, so this keeps authors' addresses.
    const base = slugify(login.replaceAll('@', '')) || 'user';
    let slug = base;
    for (let number = 2; await findUser(db, { slug }); number++) slug = `${base}-${number}`;
    const row: UserRow = {
      id,
      login,
      login_key: fold(login),
      slug,
      email: user.email ?? '',
      name: user.name || login,
      first_name: user.firstName ?? '',
      last_name: user.lastName ?? '',
      role: user.role ?? 'subscriber',
    };
    await db.insert('users', [row]);
    return toUser(row);
  });
}
