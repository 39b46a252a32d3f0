import { z } from 'zod';
import type { Database } from '../db/database.js';
import { takeIds } from '../db/sequences.js';
import { sql } from '../db/sql.js';
import type { MenuItemRow } from '../db/tables.js';
import type { Ref } from '../fields/kinds/reference.js';
import { issuesOf } from '../kernel/check.js';
import { byId, distinct } from '../kernel/collections.js';
import { ValidationError } from '../kernel/errors.js';
import { slugify } from '../kernel/text.js';
import { t } from '../kernel/translate.js';
import { withoutHidden } from '../query/followers.js';
import { LINK_SELECT, type LinkRow, linkOf, linkRows, pathsOf } from '../query/links.js';
import { paged } from '../query/order.js';
import type { Store } from '../query/store.js';
import { termsById } from '../query/terms.js';
import { type Named, namedShape, nameOf } from '../schema/names.js';
import { idOf, refShape, textShape } from './input.js';
import { toTree } from './tree.js';

/** What a menu item can have beside its label and target. */
export interface MenuItemDetails {
  readonly description?: string;
  /** The link's `title` attribute. */
  readonly title?: string;
  readonly classes?: string;
  readonly rel?: string;
  readonly newTab?: boolean;
}

/** An item of a menu, ready to show. */
export interface MenuItem extends MenuItemDetails {
  readonly label: string;
  readonly link: string;
  readonly children: readonly MenuItem[];
}

/** An item to save. Without a label it shows the name of its post, term or archive. */
export type MenuItemInput = MenuItemDetails & {
  readonly label?: string;
  readonly children?: readonly MenuItemInput[];
} & (
    | { readonly post: Ref }
    | { readonly term: Ref }
    | { readonly archive: Named }
    | { readonly url: string; readonly label: string }
  );

const itemShape: z.ZodType = z
  .strictObject({
    ...Object.fromEntries(
      ['label', 'url', 'description', 'title', 'classes', 'rel'].map((key) => [key, textShape]),
    ),
    post: refShape,
    term: refShape,
    archive: namedShape,
    newTab: z.boolean(),
    children: z.array(z.lazy(() => itemShape)),
  })
  .partial()
  .refine(
    (item) => ['post', 'term', 'archive', 'url'].filter((key) => key in item).length === 1,
    'An item has one of "post", "term", "archive" and "url"',
  );

/** A menu's items as visitors see them. One that leads to nothing public gives its place to its children. */
export async function readMenu(store: Store, slug: string): Promise<MenuItem[]> {
  const { db, schema, addresses } = store;
  const rows = await db.all(sql<MenuItemRow>`
    select * from menu_items where menu_id = (select id from menus where slug = ${slug}) order by position, id`);
  const published = (await linkRows(store, distinct(rows.map((row) => row.post_id)))).filter(
    (post) => post.status === 'publish' && schema.type(post.type).public,
  );
  const [posts, paths] = [byId(await withoutHidden(store, published)), await pathsOf(store, published)];
  const terms = byId(await termsById(store, distinct(rows.map((row) => row.term_id))));

  function targetOf(row: MenuItemRow): { name: string; link: string } | undefined {
    const [post, term, type] = [
      posts.get(row.post_id ?? 0),
      terms.get(row.term_id ?? 0),
      schema.types.get(row.archive ?? ''),
    ];
    const archive = type && addresses.archive(type);
    if (post) return { name: post.title, link: linkOf(store, post, paths.get(post.id)) };
    if (term) return schema.taxonomy(term.taxonomy).public ? term : undefined;
    if (archive) return { name: type.labels.archive, link: addresses.link(archive) };
    if (row.url === null) return undefined;
    return { name: row.url, link: /^\/(?!\/)/.test(row.url) ? addresses.base + row.url : row.url };
  }

  return toTree<MenuItemRow, MenuItem[]>(rows, (row, nested) => {
    const [target, children] = [targetOf(row), nested.flat()];
    if (!target) return children;
    return [
      {
        ...(JSON.parse(row.details) as MenuItemDetails),
        label: row.label || target.name,
        link: target.link,
        children,
      },
    ];
  }).flat();
}

export async function menuOfPages(store: Store, limit: number): Promise<MenuItem[]> {
  const { db, schema } = store;
  const pages = await db.all(sql<LinkRow>`
    select ${LINK_SELECT}
    from (
      select id, menu_order, title from ${sql.id(schema.type('page').lookup.table)}
      where parent_id is null and status = 'publish' order by menu_order, title, id ${paged(limit, 0)}
    ) top cross join posts
    where posts.id = top.id order by top.menu_order, top.title, top.id`);
  const paths = await pathsOf(store, pages);
  return pages.map((page) => ({
    label: page.title,
    link: linkOf(store, page, paths.get(page.id)),
    children: [],
  }));
}

/** The id of the menu with this slug, which is made if it is missing. */
export async function ensureMenu(db: Database, slug: string, name: string): Promise<number> {
  const menu = await db.kysely.selectFrom('menus').select('id').where('slug', '=', slug).executeTakeFirst();
  if (menu) return menu.id;
  const id = await takeIds(db, 'menus');
  await db.insert('menus', [{ id, slug, name }]);
  return id;
}

/** Creates a menu or replaces its items, and returns its slug. */
export function saveMenu(store: Store, name: string, items: readonly MenuItemInput[]): Promise<string> {
  return store.write(async () => {
    const slug = slugify(name);
    if (slug === '')
      throw new ValidationError('The menu', [{ path: 'name', message: t('A menu needs a name.') }]);
    await replaceMenuItems(store.db, await ensureMenu(store.db, slug, name), items);
    return slug;
  });
}

export async function replaceMenuItems(
  db: Database,
  menu_id: number,
  items: readonly MenuItemInput[],
): Promise<void> {
  const issues = issuesOf(z.object({ items: z.array(itemShape) }), { items });
  if (issues.length > 0) throw new ValidationError('The menu', issues);
  await db.kysely.deleteFrom('menu_items').where('menu_id', '=', menu_id).execute();

  const add = async (level: readonly MenuItemInput[], parent_id: number | null): Promise<void> => {
    for (const [position, item] of level.entries()) {
      const { label = '', children = [], post, term, archive, url, ...details } = { ...NO_TARGET, ...item };
      const id = await takeIds(db, 'menu_items');
      const target = { post_id: idOf(post), term_id: idOf(term), archive: archive && nameOf(archive), url };
      await db.insert('menu_items', [
        { id, menu_id, parent_id, position, label, ...target, details: JSON.stringify(details) },
      ]);
      await add(children, id);
    }
  };
  await add(items, null);
}

const NO_TARGET = { post: null, term: null, archive: null, url: null };
