import { decodeHTML } from 'entities';
import { ORIGIN } from '#test/site';

/** Every bundled plugin, so that a new one is crawled from its first day. */
export const BUNDLED = Object.values(import.meta.glob('../../plugins/*/index.tsx', { eager: true })).map(
  (module) => module.default,
);

const LINK = /(?:href|src)="([^"]+)"|<(?:loc|link)>([^<]+)<|"(?:href|link|url)":"([^"]+)"/g;
const FILES = /^\/(?:_assets|uploads)\//;

export const withoutValues = (url) => `${url.pathname}?${[...url.searchParams.keys()].sort()}`;

/**
 * Gets these paths, and all on the site that they lead to. Gives each answer by its path. Sorting, paging and months
 * go on without end, so of the links that have one shape only a few are followed.
 */
export async function crawl(
  browser,
  starts,
  { follows = () => true, shapeOf = withoutValues, perShape = 2 } = {},
) {
  const [paths, shapes, pages] = [new Set(starts), new Map(), new Map()];
  for (const path of paths) {
    const page = await browser.request(path, { headers: { referer: `${ORIGIN}/` } });
    pages.set(path, page);
    const links = [...page.html.matchAll(LINK)].map(([, ...forms]) => decodeHTML(forms.find(Boolean)));
    for (const link of [page.location ?? '', ...links]) {
      const url = URL.parse(link, ORIGIN + path);
      const next = url?.origin === ORIGIN && url.pathname + url.search;
      if (!next || paths.has(next) || FILES.test(next) || !follows(next)) continue;
      const seen = shapes.get(shapeOf(url)) ?? 0;
      shapes.set(shapeOf(url), seen + 1);
      if (seen < perShape) paths.add(next);
    }
  }
  return pages;
}

/** The API's lists, as its own index names them. */
export async function apiLists(browser) {
  const { routes } = (await browser.request('/wp-json/')).json();
  return Object.entries(routes)
    .filter(([path, { methods }]) => !path.includes('(') && methods.includes('GET'))
    .map(([path]) => `/wp-json${path}`);
}

export const typeOf = ({ headers }) => headers.get('content-type')?.split(';')[0] ?? '';
