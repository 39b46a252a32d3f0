import { createHmac } from 'node:crypto';
import { parse } from 'hono/utils/cookie';
import { hashToken } from '../../users/secrets.js';
import { SESSION_DAYS } from '../../users/sessions.js';
import { setCookie } from '../frame/notice.js';
import { type Admin, adminLink, type OpenVisit } from '../visit.js';

const COOKIE = 'quoin_known';
const KEPT_DAYS = 3 * SESSION_DAYS.remembered;

// It is the same for everyone, so it tells nothing of who signed in.
const markOf = ({ secret }: Admin): string =>
  createHmac('sha256', secret).update('known browser').digest('base64url');

/** Lets a browser show, after its session has ended, that it once had one. */
export function markBrowser(admin: Admin, response: Response): void {
  setCookie(admin, response, COOKIE, markOf(admin), {
    path: adminLink(admin, ''),
    maxAge: KEPT_DAYS * 86_400,
  });
}

export function isKnownBrowser({ admin, request }: OpenVisit): boolean {
  const sent = parse(request.headers.get('cookie') ?? '', COOKIE)[COOKIE] ?? '';
  // The time that it takes to compare two hashes tells nothing of the mark.
  return hashToken(sent) === hashToken(markOf(admin));
}
