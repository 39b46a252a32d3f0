import type { Html } from '../../kernel/html.js';
import { canonicalPath } from '../routing/resolve.js';
import type { Web } from '../web.js';
import { titleOf } from './heading.js';
import type { Page } from './view.js';

const CONTENT_STYLES = ['content', 'presets'].map((name) => new URL(`../text/${name}.css`, import.meta.url));

/** One sheet: the styles that stored content needs, and then the theme's. */
export function stylePath({ assets, theme }: Pick<Web, 'assets' | 'theme'>): string {
  return assets.joinStyles([...CONTENT_STYLES, ...theme.styles], `the theme "${theme.name}"`);
}

/** The address of a page that search engines may list. */
export function canonicalOf({ addresses }: Web, page: Page): string | undefined {
  const { route, isPreview, isIndexed = !isPreview } = page;
  return isIndexed && route.kind !== 'search' && route.kind !== 'notFound'
    ? addresses.url(addresses.link(canonicalPath(addresses, page)))
    : undefined;
}

/** What every page needs in its `<head>`. */
export function headOf(web: Web, page: Page): Html {
  const { addresses, settings } = web;
  const { route } = page;
  const canonical = canonicalOf(web, page);
  const hasOwnFeed = canonical && !page.body && route.kind !== 'single' && route.kind !== 'home';
  const feedLink = (path: string): string => addresses.link(addresses.below(path, 'feed'));
  return (
    <>
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>{titleOf(web, page)}</title>
      {canonical ? <link rel="canonical" href={canonical} /> : <meta name="robots" content="noindex" />}
      <link rel="alternate" type="application/rss+xml" title={settings.title} href={feedLink('/')} />
      {hasOwnFeed && (
        <link
          rel="alternate"
          type="application/rss+xml"
          title={titleOf(web, page)}
          href={feedLink(page.path)}
        />
      )}
      <link rel="https://api.w.org/" href={web.restLink} />
      <link rel="stylesheet" href={addresses.link(stylePath(web))} />
    </>
  );
}
