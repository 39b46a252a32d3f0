import { serialize } from 'hono/utils/cookie';
import { isRecord } from '../../kernel/check.js';
import { shorten } from '../../kernel/text.js';
import { ENDPOINTS_PATH } from '../../web/calls/endpoints.js';
import { localLink } from '../../web/request.js';
import { type Admin, adminLink, ownLink } from '../visit.js';

export const NOTICE_COOKIE = 'quoin_notice';

/** What the next screen says of the step that led to it. */
export interface Notice {
  readonly text: string;
  /** A link that takes the step back when it is posted to. */
  readonly undo?: string | undefined;
  /** The path of a form whose content the browser need no longer keep. */
  readonly settled?: string | undefined;
}

export function setCookie(
  { addresses }: Admin,
  response: Response,
  name: string,
  value: string,
  options: { path: string; maxAge?: number | undefined },
): void {
  const secure = addresses.origin.startsWith('https:');
  response.headers.append(
    'set-cookie',
    serialize(name, value, { ...options, httpOnly: true, sameSite: 'Lax', secure }),
  );
}

export function redirect(admin: Admin, link: string, notice?: Notice | string): Response {
  const response = new Response(null, { status: 303, headers: { location: link } });
  const { text, ...more } = typeof notice === 'object' ? notice : { text: notice };
  if (text)
    setCookie(admin, response, NOTICE_COOKIE, JSON.stringify({ text: shorten(text, 300), ...more }), {
      path: adminLink(admin, ''),
      maxAge: 60,
    });
  return response;
}

function endpointLink({ addresses }: Admin, given: string): string | undefined {
  const link = localLink(addresses.origin, given);
  return link?.startsWith(addresses.link(ENDPOINTS_PATH)) ? link : undefined;
}

export function readNotice(admin: Admin, cookie: string | undefined): Notice | undefined {
  try {
    const notice: unknown = JSON.parse(cookie || 'null');
    return isRecord(notice)
      ? {
          text: String(notice.text),
          undo: ownLink(admin, String(notice.undo)) ?? endpointLink(admin, String(notice.undo)),
          settled: String(notice.settled ?? ''),
        }
      : undefined;
  } catch {
    return undefined;
  }
}

export function forgetNotice(admin: Admin, response: Response): void {
  setCookie(admin, response, NOTICE_COOKIE, '', { path: adminLink(admin, ''), maxAge: 0 });
}
