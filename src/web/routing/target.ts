import type { Route } from '../../query/route.js';

export type FeedFormat = 'rss' | 'atom';

/** A page of the site, and the path that it should be asked for at. */
export interface Place {
  readonly route: Route;
  /** Of its first page. */
  readonly path: string;
  /** Set if the address only looked like this page's, so that the redirect is not for good. */
  readonly isGuess?: boolean;
}

/** Whether this is the page that the site opens with. */
export const isFront = ({ route, path, isPreview }: Place & { readonly isPreview?: boolean }): boolean =>
  path === '/' && !isPreview && (route.kind === 'home' || route.kind === 'single');

/** All that an address asks for. */
export interface Target extends Place {
  readonly page: number;
  readonly feed: FeedFormat | undefined;
  /** The query parameters that the path says better, and a redirect therefore drops. */
  readonly spent: readonly string[];
}
