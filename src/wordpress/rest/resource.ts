import { WP_V2 } from './bases.js';
import type { Endpoint, Route } from './call.js';

/** The two routes of most things in `wp/v2`: all of them at `/base`, and one at `/base/:id`. */
export function resourceRoutes(
  base: string,
  about: Pick<Route, 'item' | 'isShownTo'>,
  { all, one }: { all: readonly Endpoint[]; one: readonly Endpoint[] },
): Route[] {
  return [
    { ...about, namespace: WP_V2, path: `/${base}`, endpoints: all },
    { ...about, namespace: WP_V2, path: `/${base}/:id`, numbers: ['id'], endpoints: one },
  ];
}
