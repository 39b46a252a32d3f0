import type { Store } from '../../query/store.js';
import { type Addresses, comparablePath } from '../../schema/addresses.js';
import type { Web } from '../web.js';
import { listAt } from './find-list.js';
import { placeOfPost, postMeantBy, postsLike } from './find-post.js';
import { placeOfParameters, wholeNumber } from './parameters.js';
import { placeOfRule } from './rules.js';
import type { FeedFormat, Place, Target } from './target.js';

const MAX_PATH_LENGTH = 2000;
/** A permalink with several terms is tried at each way of dividing the segments among them. */
const MAX_SEGMENTS = 100;
const HOME: Place = { route: { kind: 'home' }, path: '/' };
// The third kind are WordPress's own endings, which old links still have.
const ENDING =
  /\/(?:page\/(?<page>\d{1,9})|feed(?:\/(?<format>rss2?|rdf|atom))?(?<feed>)|comment-page-\d+|embed|trackback|amp)\/?$/i;

const formatOf = (name: string | null | undefined): FeedFormat =>
  name?.toLowerCase() === 'atom' ? 'atom' : 'rss';

/** The path at which a target should be asked for. */
export function canonicalPath(
  addresses: Addresses,
  { route, path, page, feed }: Omit<Target, 'spent'>,
): string {
  if (feed) return addresses.below(path, feed === 'atom' ? 'feed/atom' : 'feed');
  if (page === 1) return path;
  return addresses.below(path, route.kind === 'single' && path !== '/' ? String(page) : `page/${page}`);
}

/** Works out what a decoded path and its parameters ask for. A post's own address wins over any other meaning. */
export async function resolve(
  store: Store & Pick<Web, 'rules'>,
  path: string,
  parameters: URLSearchParams,
): Promise<Target | undefined> {
  const isTooLong = path.length > MAX_PATH_LENGTH || path.split('/').length > MAX_SEGMENTS;
  if (isTooLong || `${path}${[...parameters.values()]}`.includes('\0')) return undefined;
  const isAt = (wanted: string) => (place: Place) => comparablePath(place.path) === comparablePath(wanted);
  const ending = ENDING.exec(path);
  const base = ending ? path.slice(0, ending.index) : path;
  const isRoot = /^(\/index\.php)?\/?$/.test(base);
  const like = isRoot ? [] : await postsLike(store, path);
  const exact = like.find(isAt(path));
  const groups = (exact ? undefined : ending?.groups) ?? {};

  const target = {
    page: Math.max(wholeNumber(groups.page ?? parameters.get('paged')) ?? 1, 1),
    feed:
      groups.feed !== undefined || parameters.has('feed')
        ? formatOf(groups.format ?? parameters.get('feed'))
        : undefined,
    spent: ['paged', 'feed'],
  };
  if (exact) return { ...exact, ...target };
  if (isRoot) return resolveRoot(store, parameters, target);

  const likeBase = ending ? await postsLike(store, base) : like;
  const place =
    likeBase.find(isAt(base)) ?? (await placeOfRule(store.rules, base)) ?? (await listAt(store, base));
  if (place?.route.kind === 'archive' && parameters.get('s')) {
    const search = { kind: 'search', search: parameters.get('s') ?? '', type: place.route.type } as const;
    return { ...place, ...target, route: search };
  }
  if (place) return { ...place, ...target };

  const searched = /^\/search\/([^/]+)\/?$/.exec(base)?.[1]?.replaceAll('+', ' ');
  if (searched) return { route: { kind: 'search', search: searched }, path: base, ...target };
  const [, paged, number] = /^(.+)\/(\d{1,4})\/?$/.exec(base) ?? [];
  const split = paged ? (await postsLike(store, paged)).find(isAt(paged)) : undefined;
  if (split) return { ...split, ...target, page: Math.max(Number(number), 1) };
  const meant = await postMeantBy(store, base, likeBase);
  return meant && { ...meant, ...target };
}

async function resolveRoot(
  store: Store,
  parameters: URLSearchParams,
  target: Omit<Target, keyof Place>,
): Promise<Target | undefined> {
  const search = parameters.get('s');
  if (search !== null) {
    return {
      route: { kind: 'search', search: search.trim(), type: parameters.get('post_type') ?? undefined },
      path: '/',
      ...target,
    };
  }
  const plain = await placeOfParameters(store, parameters);
  if (plain) {
    const page = wholeNumber(parameters.get('page')) || target.page;
    return (
      plain.place && { ...plain.place, ...target, page, spent: [...target.spent, ...plain.spent, 'page'] }
    );
  }
  const front = target.feed ? undefined : await placeOfPost(store, store.settings.frontPage ?? undefined);
  return { ...(front ?? HOME), ...target };
}
