import { serialize } from 'hono/utils/cookie';
import { isRecord } from '../../kernel/check.js';
import { shorten } from '../../kernel/text.js';
import { type Admin, adminLink, ownLink } from '../visit.js';

export const NOTICE_COOKIE = 'quoin_notice';

/** What the next screen says of the step that led to it. */
export interface Notice {
  readonly text: string;
  /** A link that takes the step back when it is posted to. */
  readonly undo?: string | undefined;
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
  const { text, undo } = typeof notice === 'object' ? notice : { text: notice, undo: undefined };
  if (text)
    setCookie(admin, response, NOTICE_COOKIE, JSON.stringify({ text: shorten(text, 300), undo }), {
      path: adminLink(admin, ''),
      maxAge: 60,
    });
  return response;
}

export function readNotice(admin: Admin, cookie: string | undefined): Notice | undefined {
  try {
    const notice: unknown = JSON.parse(cookie || 'null');
    return isRecord(notice)
      ? { text: String(notice.text), undo: ownLink(admin, String(notice.undo)) }
      : undefined;
  } catch {
    return undefined;
  }
}

export function forgetNotice(admin: Admin, response: Response): void {
  setCookie(admin, response, NOTICE_COOKIE, '', { path: adminLink(admin, ''), maxAge: 0 });
}
