import { sql } from '../db/sql.js';
import type { SessionRow, UserRow } from '../db/tables.js';
import { shorten } from '../kernel/text.js';
import { toUtc } from '../kernel/time.js';
import { hashToken, minutesAfter, newToken } from './secrets.js';
import { type People, toUser, type User } from './users.js';

export const SESSION_COOKIE = 'quoin_session';
export const SESSION_DAYS = { usual: 2, remembered: 30 };

/** A signed-in user, in one browser. */
export interface Session {
  readonly id: string;
  readonly user: User;
}

/** Starts a session, and returns the token for its cookie. */
export async function startSession(
  { db, clock }: People,
  userId: number,
  days: number,
  from: { ip: string; agent: string },
): Promise<string> {
  const token = newToken();
  await db.kysely.deleteFrom('sessions').where('expires_at', '<=', toUtc(clock())).execute();
  await db.insert('sessions', [
    {
      id: hashToken(token),
      user_id: userId,
      created_at: toUtc(clock()),
      expires_at: minutesAfter(clock(), days * 24 * 60),
      ip: from.ip,
      agent: shorten(from.agent, 300),
    },
  ]);
  return token;
}

export async function findSession(people: People, token: string | undefined): Promise<Session | undefined> {
  if (!token) return undefined;
  const id = hashToken(token);
  const [row] = await people.db.all(sql<UserRow>`
    select users.* from sessions join users on users.id = sessions.user_id
    where sessions.id = ${id} and sessions.expires_at > ${toUtc(people.clock())}`);
  return row && { id, user: toUser(people, row) };
}

export function sessionsOf({ db, clock }: People, userId: number): Promise<SessionRow[]> {
  const live = db.kysely.selectFrom('sessions').selectAll().where('expires_at', '>', toUtc(clock()));
  return live.where('user_id', '=', userId).orderBy('created_at', 'desc').execute();
}

/** Ends one session of a user, or all of them, or all but one. */
export async function endSessions(
  { db }: People,
  userId: number,
  { only, except }: { only?: string; except?: string | undefined } = {},
): Promise<void> {
  const theirs = db.kysely.deleteFrom('sessions').where('user_id', '=', userId);
  await (only === undefined
    ? theirs.where('id', '<>', except ?? '')
    : theirs.where('id', '=', only)
  ).execute();
}
