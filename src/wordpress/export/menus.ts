import type { MenuItemDetails } from '../../content/menus.js';
import { toTree } from '../../content/tree.js';
import { sql } from '../../db/sql.js';
import type { MenuItemRow, Tables } from '../../db/tables.js';
import { toLocalTime, toUtc } from '../../kernel/time.js';
import type { Store } from '../../query/store.js';
import { serialize } from '../php.js';
import { encodeSlug } from '../wxr/records.js';
import { elements, metaElements, moreElement, toHtml, toWordPressTime } from './markup.js';
import { termReference } from './terms.js';

type Menu = Tables['menus'];
type Item = MenuItemRow & { readonly object: string | null };

// In WordPress a menu is a term and its items are posts, so their ids start after the last of those.

export function menuTerm({ id, slug, name }: Menu, lastTermId: number): string {
  const parts = { id: lastTermId + id, taxonomy: 'nav_menu', slug: encodeSlug(slug), name: toHtml(name) };
  return `<wp:term>\n${elements('wp:term_', parts)}</wp:term>\n`;
}

export async function menuItems(store: Store, menu: Menu, lastPostId: number): Promise<string> {
  const rows = await store.db.all(sql<Item>`
    select item.*, coalesce(posts.type, terms.taxonomy) as object
    from menu_items item left join posts on posts.id = item.post_id left join terms on terms.id = item.term_id
    where item.menu_id = ${menu.id} order by item.position, item.id`);
  // An item whose post or term is gone gives its place to its children.
  const inOrder = toTree<Item, Item[]>(rows, (row, below) => {
    if (row.object ?? row.archive ?? row.url) return [row, ...below.flat()];
    return below.flat().map((one) => (one.parent_id === row.id ? { ...one, parent_id: row.parent_id } : one));
  }).flat();
  return inOrder.map((row, at) => menuItem(store, menu, row, at + 1, lastPostId)).join('');
}

function menuItem(store: Store, menu: Menu, row: Item, order: number, lastPostId: number): string {
  const { addresses, schema, settings } = store;
  const details: MenuItemDetails = JSON.parse(row.details);
  const id = lastPostId + row.id;
  // WordPress's importer drops an item that leads to an archive, so it becomes a plain link.
  const archived = schema.types.get(row.archive ?? '');
  const path =
    row.url ?? (row.archive && encodeURI((archived && addresses.archive(archived)) ?? `/${row.archive}/`));
  const meta = {
    type: row.post_id ? 'post_type' : row.term_id ? 'taxonomy' : 'custom',
    menu_item_parent: String(row.parent_id ? lastPostId + row.parent_id : 0),
    object_id: String(row.post_id ?? row.term_id ?? id),
    object: row.object ?? 'custom',
    target: details.newTab ? '_blank' : '',
    classes: serialize((details.classes ?? '').split(' ')),
    xfn: details.rel ?? '',
    url: path && /^\/(?!\/)/.test(path) ? addresses.url(addresses.base + path) : (path ?? ''),
  };
  const now = store.clock();
  return [
    '<item>\n',
    elements('', {
      title: toHtml(row.label || (archived?.labels.archive ?? '')),
      'dc:creator': '',
      'content:encoded': toHtml(details.description ?? ''),
      'excerpt:encoded': toHtml(details.title ?? ''),
    }),
    elements('wp:', {
      post_id: id,
      post_date: toWordPressTime(toLocalTime(now, settings.timeZone)),
      post_date_gmt: toWordPressTime(toUtc(now)),
      post_name: String(id),
      status: 'publish',
      post_parent: 0,
      menu_order: order,
      post_type: 'nav_menu_item',
    }),
    moreElement({ archive: row.archive ?? undefined, isUnnamed: row.archive !== null && row.label === '' }),
    termReference('nav_menu', encodeSlug(menu.slug), menu.name),
    metaElements(
      'wp:postmeta',
      Object.entries(meta).map(([key, text]) => [`_menu_item_${key}`, text]),
    ),
    '</item>\n',
  ].join('');
}
