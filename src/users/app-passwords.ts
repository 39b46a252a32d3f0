import { randomInt } from 'node:crypto';
import type { Tables } from '../db/tables.js';
import { ValidationError } from '../kernel/errors.js';
import { StorageError } from '../kernel/outage.js';
import { toUtc } from '../kernel/time.js';
import { t } from '../kernel/translate.js';
import { networkOf } from './network.js';
import { hashToken } from './secrets.js';
import { countTry, TooManyTries, waitFor } from './throttle.js';
import { type People, rowByLoginOrEmail, toUser, type User } from './users.js';

const LETTERS = 'abcdefghijkmnopqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789';
const idOf = (password: string): string => hashToken(password.replace(/\s/g, ''));

/** Makes a password for a program, which cannot be read again later. */
export async function addAppPassword({ db, clock }: People, userId: number, name: string): Promise<string> {
  if (!/^\P{Cc}{1,100}$/u.test(name.trim())) {
    throw new ValidationError('The application password', [
      { path: 'name', message: t('Give it a name of up to 100 characters.') },
    ]);
  }
  const password = Array.from({ length: 24 }, () => LETTERS[randomInt(LETTERS.length)]).join('');
  await db.insert('app_passwords', [
    { id: idOf(password), user_id: userId, name: name.trim(), created_at: toUtc(clock()), used_on: null },
  ]);
  return password;
}

export function appPasswordsOf({ db }: People, userId: number): Promise<Tables['app_passwords'][]> {
  return db.kysely
    .selectFrom('app_passwords')
    .selectAll()
    .where('user_id', '=', userId)
    .orderBy('created_at')
    .execute();
}

export async function revokeAppPassword({ db }: People, userId: number, id: string): Promise<void> {
  await db.kysely.deleteFrom('app_passwords').where('user_id', '=', userId).where('id', '=', id).execute();
}

export const carriesPassword = ({ headers }: Request): boolean =>
  /^Basic /i.test(headers.get('authorization') ?? '');

/** The user whose application password a request carries as HTTP Basic authentication. Throws `TooManyTries`. */
export async function userOfRequest(people: People, request: Request, ip: string): Promise<User | undefined> {
  if (!carriesPassword(request)) return undefined;
  const limit = { key: `application password from ${networkOf(ip)}`, tries: 30, minutes: 15 };
  const wait = await waitFor(people, limit);
  if (wait > 0) throw new TooManyTries(wait);
  const user = await ownerOfPassword(people, request);
  // Only a wrong one is counted, and afterwards, so that a client's reads write nothing and can run side by side.
  if (!user) await countTry(people, [limit]);
  return user;
}

async function ownerOfPassword(people: People, request: Request): Promise<User | undefined> {
  const { db } = people;
  const encoded = /^Basic +(\S+)$/i.exec(request.headers.get('authorization') ?? '')?.[1] ?? '';
  const [, login, password = ''] = /^([^:]+):(.+)$/s.exec(Buffer.from(encoded, 'base64').toString()) ?? [];
  const row = login ? await rowByLoginOrEmail(db, login) : undefined;
  const found = row && (await appPasswordsOf(people, row.id)).find(({ id }) => id === idOf(password));
  if (!row || !found) return undefined;
  const today = toUtc(people.clock()).slice(0, 10);
  if (found.used_on !== today) {
    const note = db.kysely.updateTable('app_passwords').set({ used_on: today }).where('id', '=', found.id);
    // A client can still read while the disk is full.
    await note.execute().catch((error: unknown) => {
      if (!(error instanceof StorageError)) throw error;
    });
  }
  return toUser(people, row);
}
