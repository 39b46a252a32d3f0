import { z } from 'zod';

/** Headers by name. With `false`, one that Quoin would send is left out. */
export type HeaderChanges = Readonly<Record<string, string | false>>;

/** Headers by their names in small letters. */
export type UsualHeaders = ReadonlyMap<string, string>;

// Content may embed anything and a theme may load anything, so the policy names no sources.
const DEFAULTS = {
  'content-security-policy': "frame-ancestors 'self'; base-uri 'self'",
  // Video services refuse to play in a page that does not say which site it is on.
  'referrer-policy': 'strict-origin-when-cross-origin',
  'x-content-type-options': 'nosniff',
  'strict-transport-security': 'max-age=31536000',
};

const OF_ONE_RESPONSE =
  /^(?:content-(?:type|length|encoding|range)|transfer-encoding|connection|location|set-cookie|etag|cache-control)$/i;

export const headersShape = z
  .record(
    z.string(),
    z.union(
      [z.literal(false), z.string().regex(/^[\s -~]+$/, 'Expected text in ASCII')],
      'Expected text in ASCII, or false',
    ),
  )
  .superRefine((headers, context) => {
    for (const name of Object.keys(headers)) {
      const message = !/^[\w-]+$/.test(name)
        ? 'This is not the name of a header'
        : OF_ONE_RESPONSE.test(name) && 'This header cannot be the same for every response';
      if (message) context.addIssue({ code: 'custom', path: [name], message });
    }
  });

/** What every response of the site at this address has, unless it has its own. */
export function usualHeaders(url: string, changes: HeaderChanges = {}): UsualHeaders {
  const headers = new Map(Object.entries(DEFAULTS));
  for (const [name, value] of Object.entries(changes)) {
    if (value === false) headers.delete(name.toLowerCase());
    else headers.set(name.toLowerCase(), value.replace(/\s+/g, ' ').trim());
  }
  const { protocol, hostname } = new URL(url);
  // A browser would hold it against every other server on the developer's machine.
  if (protocol !== 'https:' || hostname === 'localhost') headers.delete('strict-transport-security');
  return headers;
}

/** Gives a response the usual headers that it lacks, and its cookies the flags that they lack. */
export function secured(response: Response, usual: UsualHeaders, isHttps: boolean): Response {
  const { headers } = response;
  for (const [name, value] of usual) if (!headers.has(name)) headers.set(name, value);
  if (!headers.has('set-cookie')) return response;
  const cookies = headers.getSetCookie();
  headers.delete('set-cookie');
  for (const cookie of cookies) {
    const sameSite = /;\s*samesite\s*=/i.test(cookie) ? '' : '; SameSite=Lax';
    const secure = !isHttps || /;\s*secure\s*(?:;|$)/i.test(cookie) ? '' : '; Secure';
    headers.append('set-cookie', cookie + sameSite + secure);
  }
  return response;
}
