import type { Reply } from './call.js';
import type { RestError } from './errors.js';
import { pagingHeaders } from './paging.js';

// Any site's scripts may call the API, but never with the visitor's cookies: credentials are not allowed.
const ALWAYS = {
  'access-control-allow-origin': '*',
  'access-control-allow-methods': 'OPTIONS, GET, POST, PUT, PATCH, DELETE',
  'access-control-allow-headers':
    'Authorization, Content-Type, Content-Disposition, Content-MD5, X-HTTP-Method-Override, X-WP-Nonce',
  'access-control-expose-headers':
    'X-WP-Total, X-WP-TotalPages, X-WP-Upload-Attachment-ID, Link, Allow, Location',
  'access-control-max-age': '7200',
  'x-content-type-options': 'nosniff',
  'x-robots-tag': 'noindex',
};
const VARY = 'Authorization, Cookie';
const PRIVATE = { 'cache-control': 'private, no-store' };

/** How an answer is to be sent. */
export interface Sending {
  /** The request's address, at the site's public origin. */
  readonly url: URL;
  readonly isHead: boolean;
  /** Whether the answer is for this caller alone. */
  readonly isPrivate: boolean;
  /** Whether the status and headers go into the body, for a client that cannot read them. */
  readonly inEnvelope: boolean;
}

export function errorReply({ status, code, message, data }: RestError): Reply {
  return {
    status,
    body: { code, message, data: { ...data, status } },
    ...(status === 429 &&
      data.retry_after !== undefined && { headers: { 'Retry-After': String(data.retry_after) } }),
  };
}

export function respond(reply: Reply | Response, { url, isHead, isPrivate, inEnvelope }: Sending): Response {
  if (reply instanceof Response) return withOwnHeaders(reply, isHead, isPrivate);
  const { body, status = 200, list } = reply;
  const headers = { ...reply.headers, ...(list && pagingHeaders(url, list)) };
  const text = JSON.stringify(inEnvelope ? { body, status, headers } : body);
  return new Response(isHead ? null : text, {
    status: inEnvelope ? 200 : status,
    headers: {
      ...(text !== undefined && { 'content-type': 'application/json; charset=UTF-8' }),
      ...ALWAYS,
      vary: VARY,
      ...((isPrivate || status >= 400) && PRIVATE),
      ...headers,
    },
  });
}

// The headers of a redirect, or of what `fetch` gave, cannot be changed in place.
function withOwnHeaders(
  { body, status, headers: given }: Response,
  isHead: boolean,
  isPrivate: boolean,
): Response {
  const headers = new Headers(given);
  for (const [name, value] of Object.entries(ALWAYS)) headers.set(name, value);
  headers.delete('access-control-allow-credentials');
  headers.append('vary', VARY);
  if (isPrivate && !headers.has('cache-control')) headers.set('cache-control', PRIVATE['cache-control']);
  if (isHead) body?.cancel().catch(() => undefined);
  return new Response(isHead ? null : body, { status, headers });
}
