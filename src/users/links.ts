import type { Tables } from '../db/tables.js';
import { toUtc } from '../kernel/time.js';
import { hashToken, minutesAfter, newToken } from './secrets.js';
import type { People } from './users.js';

type Purpose = Tables['one_time_links']['purpose'];

/** The token of a link that works once. For `setup` there is no user yet, and its id is 0. */
export async function issueLink(
  { db, clock }: People,
  purpose: Purpose,
  userId: number,
  minutes: number,
): Promise<string> {
  const token = newToken();
  await db.kysely.deleteFrom('one_time_links').where('expires_at', '<=', toUtc(clock())).execute();
  await db.insert('one_time_links', [
    { id: hashToken(token), purpose, user_id: userId, expires_at: minutesAfter(clock(), minutes) },
  ]);
  return token;
}

/** The id of the user that a link is for, while it works. */
export async function ownerOfLink(
  { db, clock }: People,
  purpose: Purpose,
  token: string,
): Promise<number | undefined> {
  const live = db.kysely
    .selectFrom('one_time_links')
    .select('user_id')
    .where('expires_at', '>', toUtc(clock()));
  return (await live.where('id', '=', hashToken(token)).where('purpose', '=', purpose).executeTakeFirst())
    ?.user_id;
}

export async function cancelLinks({ db }: People, userId: number): Promise<void> {
  await db.kysely.deleteFrom('one_time_links').where('user_id', '=', userId).execute();
}
