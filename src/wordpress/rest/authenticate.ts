import { parse } from 'hono/utils/cookie';
import { getOrSet } from '../../kernel/collections.js';
import { carriesPassword, userOfRequest } from '../../users/app-passwords.js';
import { findSession, SESSION_COOKIE } from '../../users/sessions.js';
import type { User } from '../../users/users.js';
import { isFromSameOrigin } from '../../web/forms/origin.js';
import type { RestSite } from './call.js';

/** Who sent a request. */
export interface Identity {
  readonly user?: User | undefined;
  readonly bySession?: boolean;
  /** As in WordPress, such a request goes on as a visitor's. It is told why if that is not enough. */
  readonly hasWrongPassword?: boolean;
}

export async function authenticate(site: RestSite, request: Request, ip: string): Promise<Identity> {
  const hasPassword = carriesPassword(request);
  const user = hasPassword ? await userOfRequest(site, request, ip) : undefined;
  if (user) return { user: remembering(user) };

  const token = parse(request.headers.get('cookie') ?? '', SESSION_COOKIE)[SESSION_COOKIE];
  const isOurs = token && isFromOwnPage(request, site.addresses.origin);
  const session = isOurs ? await findSession(site, token) : undefined;
  return session ? { user: remembering(session.user), bySession: true } : { hasWrongPassword: hasPassword };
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
