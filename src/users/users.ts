import type { Database } from '../db/database.js';
import { sql } from '../db/sql.js';
import type { UserRow } from '../db/tables.js';
import type { Fields, Values } from '../fields/field.js';
import { readFields } from '../fields/field-set.js';
import { fold } from '../kernel/text.js';
import type { Clock } from '../kernel/time.js';
import type { Actor, Roles } from './roles.js';

/** Someone with an account. Pass one as `as` to act with their capabilities. */
export interface User extends Actor {
  readonly id: number;
  readonly login: string;
  readonly slug: string;
  readonly email: string;
  /** The name that visitors see. */
  readonly name: string;
  readonly firstName: string;
  readonly lastName: string;
  /** A few lines of plain text about them. */
  readonly bio: string;
  /** The language of their admin and mail, such as `de`. It is empty for the site's. */
  readonly language: string;
  readonly role: string;
  /** The values of the fields that `site.userFields` has added. */
  readonly fields: Values;
}

/** What working with accounts needs. */
export interface People {
  readonly db: Database;
  readonly clock: Clock;
  readonly roles: Roles;
  readonly userFields: Fields;
}

export function toUser({ roles, userFields }: People, row: UserRow): User {
  const { id, login, slug, email, name, bio, language, role } = row;
  const names = { name, firstName: row.first_name, lastName: row.last_name };
  const fields = readFields(userFields, JSON.parse(row.fields));
  return {
    id,
    login,
    slug,
    email,
    ...names,
    bio,
    language,
    role,
    fields,
    can: (capability) => roles.can(role, capability),
  };
}

export async function usersById(people: People, ids: readonly number[]): Promise<User[]> {
  const { db } = people;
  const rows =
    ids.length === 0 ? [] : await db.all(sql<UserRow>`select * from users where ${db.isIn('id', ids)}`);
  return rows.map((row) => toUser(people, row));
}

export type UserKey =
  | { readonly id: number }
  | { readonly login: string }
  | { readonly slug: string }
  | { readonly email: string };

export async function userRow(db: Database, by: UserKey): Promise<UserRow | undefined> {
  const [column, value] =
    'id' in by
      ? (['id', by.id] as const)
      : 'slug' in by
        ? (['slug', by.slug] as const)
        : 'login' in by
          ? (['login_key', fold(by.login)] as const)
          : (['email_key', emailKey(by.email)] as const);
  if (value === '' || (column === 'id' && !Number.isSafeInteger(value))) return undefined;
  return db.kysely
    .selectFrom('users')
    .selectAll()
    .where(column, '=', value)
    .orderBy('id')
    .limit(1)
    .executeTakeFirst();
}

export const emailKey = (email: string): string => email.trim().toLowerCase().replaceAll('\0', '');

export async function findUser(people: People, by: UserKey): Promise<User | undefined> {
  const row = await userRow(people.db, by);
  return row && toUser(people, row);
}

/** The account that someone means by what they type to sign in. */
export async function rowByLoginOrEmail(db: Database, text: string): Promise<UserRow | undefined> {
  return (await userRow(db, { login: text.trim() })) ?? userRow(db, { email: text });
}

export async function countAdministrators(db: Database): Promise<number> {
  return (await db.kysely.selectFrom('users').select('id').where('role', '=', 'administrator').execute())
    .length;
}
