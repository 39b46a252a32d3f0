import type { Html, MenuItem, View } from 'quoin';
import { t } from '../translate.js';

const MAX_AUTOMATIC_ITEMS = 7;

export function menuList(items: readonly MenuItem[], current: string): Html {
  return (
    <ul>
      {items.map(({ label, link, children, classes, title, rel, newTab }) => (
        <li class={classes}>
          <a
            href={link}
            title={title}
            rel={rel}
            target={newTab ? '_blank' : undefined}
            aria-current={link === current ? 'page' : undefined}
          >
            {label}
          </a>
          {children.length > 0 && menuList(children, current)}
        </li>
      ))}
    </ul>
  );
}

/** Until a menu is put in the header, it has the archives and the pages at the top. */
async function automaticMenu({ site }: View): Promise<MenuItem[]> {
  const archives = [...site.types.values()].flatMap((type) => {
    const link = site.archiveLink(type);
    return link ? { label: type.labels.archive, link, children: [] } : [];
  });
  const pages = (await site.menus.ofPages(MAX_AUTOMATIC_ITEMS)).filter(({ label }) => label);
  return [...archives, ...pages].slice(0, MAX_AUTOMATIC_ITEMS);
}

export async function header(view: View): Promise<Html> {
  const { site, route } = view;
  const items = (await view.menu('primary')) ?? (await automaticMenu(view));
  const list = menuList(items, route.kind === 'notFound' ? '' : view.link);
  return (
    <header class="site-header">
      <a class="site-title" href={site.link('/')}>
        {site.settings.title}
      </a>
      {items.length > 0 && (
        <nav class="site-menu" aria-label={t('Main')}>
          <button type="button" popovertarget="menu">
            {t('Menu')}
          </button>
          <div id="menu" popover="auto">
            {list}
          </div>
        </nav>
      )}
    </header>
  );
}
