import type { Html, View } from 'quoin';
import { t } from '../translate.js';

/** The line above a list's heading, and the text under it. */
async function introduction({
  site,
  route,
  isFront,
  paging,
  text,
}: View): Promise<[above: Html, under: Html]> {
  switch (route.kind) {
    case 'home':
      return [null, isFront && site.settings.tagline];
    case 'archive':
      return [null, t.label(site.types.get(route.type)?.description ?? '')];
    case 'term':
      return [
        site.taxonomies.get(route.term.taxonomy)?.labels.singular,
        route.term.description && (await text(route.term.description)),
      ];
    case 'author':
      return [t('Posts by'), null];
    case 'date':
      return [t('Posts from'), null];
    case 'custom':
      return [null, null];
    default:
      return [null, paging.total > 0 && t.plural(paging.total, '{count} found', '{count} found')];
  }
}

function emptyMessage({ route }: View): string {
  if (route.kind !== 'search') return t('Nothing has been published here yet.');
  return route.search
    ? t('Nothing matches. Try fewer words, or other ones.')
    : t('Type a word or two to search for.');
}

export async function list(view: View): Promise<Html> {
  const { route, posts, heading, part } = view;
  const [above, under] = await introduction(view);
  const isCatalogue =
    !['home', 'search'].includes(route.kind) &&
    posts.length > 0 &&
    posts.every((post) => post.type !== 'post');
  const cards: Html[] = [];
  for (const post of posts) cards.push(await part('card', post));
  return (
    <div class={isCatalogue ? 'container wide' : 'container'}>
      <header class="page-header">
        {above && <p class="eyebrow">{above}</p>}
        <h1>{heading}</h1>
        {under && <div class="lead">{under}</div>}
        {route.kind === 'search' && (await part('search'))}
      </header>
      {cards.length > 0 ? (
        <div class={isCatalogue ? 'cards grid' : 'cards'}>{cards}</div>
      ) : (
        <p class="lead">{emptyMessage(view)}</p>
      )}
      {await part('pagination')}
    </div>
  );
}
