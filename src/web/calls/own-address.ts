import { withoutTracking } from '../tracking.js';

/**
 * A request as a plugin gets it: at the site's own address, whatever host its sender named. So a link that is made
 * from it can be mailed or cached. A cached answer is shared by all values of the tracking parameters, and sees none.
 */
export function atOwnAddress(origin: string, request: Request, { isCached = false } = {}): Request {
  const { pathname, search, searchParams } = new URL(request.url);
  const url = new URL(origin + pathname + search);
  const kept = isCached ? withoutTracking(searchParams) : searchParams;
  if (kept.size < searchParams.size) url.search = String(kept);
  const headers = new Headers(request.headers);
  headers.set('host', url.host);
  for (const name of ['forwarded', 'x-forwarded-host', 'x-forwarded-proto']) headers.delete(name);
  const { method, signal } = request;
  const isRead = method === 'GET' || method === 'HEAD';
  const body = isRead || request.bodyUsed || request.body?.locked ? null : request.body;
  return new Request(url, { method, headers, signal, body, duplex: 'half' });
}
