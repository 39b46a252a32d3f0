/**
 * Whether a request was sent by one of the site's own pages. Every browser says where a form that it
 * posts is from, so one that says nothing is refused too.
 */
export function isFromSameOrigin(request: Request, origin: string): boolean {
  const site = request.headers.get('sec-fetch-site');
  if (site) return site === 'same-origin' || site === 'none';
  const from = request.headers.get('origin');
  return from !== null && (from === origin || from === new URL(request.url).origin);
}
