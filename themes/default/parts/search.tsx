import type { Html, View } from 'quoin';
import { t } from '../translate.js';

export function search({ site, route }: View): Html {
  return (
    <search>
      <form class="search-form" action={site.link('/')}>
        <input
          type="search"
          name="s"
          aria-label={t('Search this site')}
          value={route.kind === 'search' ? route.search : undefined}
        />
        <button type="submit">{t('Search')}</button>
      </form>
    </search>
  );
}
