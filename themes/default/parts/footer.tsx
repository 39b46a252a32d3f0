import type { Html, View } from 'quoin';
import { t } from '../translate.js';
import { menuList } from './header.js';

export async function footer({ site, route, link, menu, part }: View): Promise<Html> {
  const items = (await menu('footer')) ?? [];
  const { title, tagline } = site.settings;
  return (
    <footer class="site-footer">
      <p>
        <strong>{title}</strong>
        {tagline && <span>{tagline}</span>}
      </p>
      {items.length > 0 && <nav aria-label={t('Footer')}>{menuList(items, link)}</nav>}
      {route.kind !== 'search' && route.kind !== 'notFound' && (await part('search'))}
    </footer>
  );
}
