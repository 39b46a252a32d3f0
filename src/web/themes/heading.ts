import { formatLocalTime } from '../../kernel/time.js';
import { t } from '../../kernel/translate.js';
import type { Store } from '../../query/store.js';
import { isFront } from '../routing/target.js';
import type { Page } from './view.js';

/** What a page is about, in a few words. */
export function headingOf(
  { schema, settings }: Store,
  { route, result }: Pick<Page, 'route' | 'result'>,
): string {
  switch (route.kind) {
    case 'home':
      return settings.frontPage ? route.title || schema.type('post').labels.archive : settings.title;
    case 'single':
      return result.posts[0]?.title || t('Untitled');
    case 'archive':
      return schema.type(route.type).labels.archive;
    case 'term':
      return route.term.name;
    case 'author':
      return route.author.name;
    case 'date': {
      const { period } = route;
      const start = period + '0000-01-01T00:00:00'.slice(period.length);
      return period.length === 4
        ? period
        : formatLocalTime(start, settings, period.length === 7 ? 'month' : 'date');
    }
    case 'search':
      return route.search ? t('Results for “{search}”', { search: route.search }) : t('Search');
    case 'custom':
      return route.heading;
    case 'notFound':
      return t('Page not found');
  }
}

/** The title of the browser's tab, or of a feed. */
export function titleOf(store: Store, page: Pick<Page, 'route' | 'result' | 'path' | 'page'>): string {
  const { title, tagline } = store.settings;
  const number = page.page > 1 && t('Page {page}', { page: page.page });
  return (isFront(page) ? [title, number || tagline] : [headingOf(store, page), number, title])
    .filter(Boolean)
    .join(' – ');
}
