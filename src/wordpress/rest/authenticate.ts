import { parse } from 'hono/utils/cookie';
import { getOrSet } from '../../kernel/collections.js';
import { userOfRequest } from '../../users/app-passwords.js';
import { findSession, SESSION_COOKIE } from '../../users/sessions.js';
import { countTry, waitFor, waitMessage } from '../../users/throttle.js';
import type { User } from '../../users/users.js';
import { isFromSameOrigin } from '../../web/forms/origin.js';
import type { RestSite } from './call.js';
import { RestError } from './errors.js';

/** Who sent a request. */
export interface Identity {
  readonly user?: User | undefined;
  readonly bySession?: boolean;
  /** As in WordPress, such a request goes on as a visitor's. It is told why if that is not enough. */
  readonly hasWrongPassword?: boolean;
}

export const tooManyTries = (minutes: number): RestError =>
  new RestError(429, 'rest_too_many_tries', waitMessage(minutes), { retry_after: minutes * 60 });

export async function authenticate(site: RestSite, request: Request, ip: string): Promise<Identity> {
  const hasPassword = /^Basic /i.test(request.headers.get('authorization') ?? '');
  const user = hasPassword ? await byAppPassword(site, request, ip) : undefined;
  if (user) return { user: remembering(user) };

  const token = parse(request.headers.get('cookie') ?? '', SESSION_COOKIE)[SESSION_COOKIE];
  const isOurs = token && isFromOwnPage(request, site.addresses.origin);
  const session = isOurs ? await findSession(site, token) : undefined;
  return session ? { user: remembering(session.user), bySession: true } : { hasWrongPassword: hasPassword };
}

// Only a wrong one is counted, and afterwards, so that a client's reads write nothing and can run side by side.
async function byAppPassword(site: RestSite, request: Request, ip: string): Promise<User | undefined> {
  const limit = { key: `application password from ${ip}`, tries: 30, minutes: 15 };
  const wait = await waitFor(site, limit);
  if (wait > 0) throw tooManyTries(wait);
  const user = await userOfRequest(site, request);
  if (!user) await countTry(site, [limit]);
  return user;
}

// Over plain HTTP a browser says where a read is from in nothing but the referrer.
function isFromOwnPage(request: Request, origin: string): boolean {
  const { method, headers } = request;
  const saysNothing = method === 'GET' && !headers.has('sec-fetch-site') && !headers.has('origin');
  return saysNothing
    ? (headers.get('referer') ?? '').startsWith(`${origin}/`)
    : isFromSameOrigin(request, origin);
}

// A list asks about the same few capabilities for each of its items.
function remembering(user: User): User {
  const answers = new Map<string, boolean>();
  return { ...user, can: (capability) => getOrSet(answers, capability, () => user.can(capability)) };
}
