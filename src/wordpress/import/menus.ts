import { ensureMenu, type MenuItemDetails } from '../../content/menus.js';
import { takeIds } from '../../db/sequences.js';
import type { MenuItemRow, OriginRow } from '../../db/tables.js';
import { htmlToText } from '../../kernel/text.js';
import { unserialize } from '../php.js';
import { metaIn, toId, type WxrItem, type WxrTerm } from '../wxr/records.js';
import { originsOf } from './origins.js';
import { describeItem } from './report.js';
import type { Run } from './run.js';
import { MENU } from './survey.js';

type MenuTarget = Partial<Pick<MenuItemRow, 'post_id' | 'term_id' | 'archive' | 'url'>>;

const NOWHERE = { post_id: null, term_id: null, archive: null, url: null };

const likenessOf = (row: MenuTarget & Pick<MenuItemRow, 'menu_id' | 'label'>): string =>
  JSON.stringify([row.menu_id, row.label, row.post_id, row.term_id, row.archive, row.url]);

export const menuOf = (item: WxrItem): WxrTerm | undefined =>
  item.terms.find(({ taxonomy }) => taxonomy === MENU);

export const metaOf = (item: WxrItem, name: string): string =>
  metaIn(item, `_menu_item_${name}`)?.trim() ?? '';

/** Adds the menus, and those of their items that no earlier import added. */
export async function importMenus(run: Run): Promise<void> {
  const { store, survey, tally } = run;
  const { db } = store;
  const source = survey.oldSite.name;
  const menuIds = new Map<string, number>();
  for (const { taxonomy, slug, name } of survey.terms.values()) {
    if (taxonomy === MENU) menuIds.set(slug, await ensureMenu(db, slug, name));
  }

  const earlier = [...(await originsOf(db, source, 'menu_item')).values()].flat();
  const known = new Set(earlier.map(({ old_id, marks }) => `${old_id} ${marks}`));
  const ids = new Map(earlier.map(({ old_id, new_id }) => [old_id, new_id]));
  // This site's own export holds items that were made here.
  const present = survey.carried ? await db.kysely.selectFrom('menu_items').selectAll().execute() : [];
  const presentIds = new Map(present.map((row) => [likenessOf(row), row.id]));
  const fresh: { item: WxrItem; row: Omit<MenuItemRow, 'parent_id'>; origin: OriginRow }[] = [];
  for (const item of survey.menuItems) {
    const menu = menuOf(item);
    const target = targetOf(run, item);
    // Items that share an id, or have none, are told apart by where they lead.
    const marks = JSON.stringify([
      menu?.slug,
      ...['type', 'object_id', 'url'].map((name) => metaOf(item, name)),
      item.id ? 0 : item.order,
    ]);
    const shown = {
      menu_id: menuIds.get(menu?.slug ?? '') ?? 0,
      label: item.more?.archive && item.more.isUnnamed ? '' : htmlToText(item.title),
      ...NOWHERE,
      ...target,
    };
    const same = presentIds.get(likenessOf(shown));
    if (same && !ids.has(item.id)) ids.set(item.id, same);
    if (same || known.has(`${item.id} ${marks}`)) tally.alreadyThere.menuItems++;
    else if (!menu || item.status !== 'publish')
      tally.leftOut.add('A menu item was never saved into a menu', describeItem(item));
    else if (!target)
      tally.leftOut.add('A menu item leads to something that is not in the file', describeItem(item));
    else {
      const id = await takeIds(db, 'menu_items');
      const row = { id, position: item.order, ...shown, details: JSON.stringify(detailsOf(item)) };
      fresh.push({ item, row, origin: { source, kind: 'menu_item', old_id: item.id, new_id: id, marks } });
      known.add(`${item.id} ${marks}`);
      if (item.id) ids.set(item.id, id);
    }
  }
  ids.delete(0);
  await db.insert(
    'menu_items',
    fresh.map(({ item, row }) => ({
      ...row,
      parent_id: ids.get(toId(metaOf(item, 'menu_item_parent'))) ?? null,
    })),
  );
  await db.insert(
    'origins',
    fresh.map(({ origin }) => origin),
  );
  tally.added.menuItems += fresh.length;
}

function targetOf({ plan, terms, localizer, survey }: Run, item: WxrItem): MenuTarget | undefined {
  const [kind, object, old] = [metaOf(item, 'type'), metaOf(item, 'object'), toId(metaOf(item, 'object_id'))];
  if (kind === 'post_type_archive' || item.more?.archive) return { archive: item.more?.archive ?? object };
  if (kind !== 'post_type' && kind !== 'taxonomy') return { url: localizer.path(metaOf(item, 'url')) || '#' };
  const id = kind === 'taxonomy' ? terms.byOldId(survey.taxonomyFor(object), old) : plan.presentIdOf(old);
  return id ? { [kind === 'taxonomy' ? 'term_id' : 'post_id']: id } : undefined;
}

function detailsOf(item: WxrItem): MenuItemDetails {
  const classes = unserialize(metaOf(item, 'classes'))?.value;
  return {
    description: htmlToText(item.content) || undefined,
    title: htmlToText(item.excerpt) || undefined,
    classes: (Array.isArray(classes) && classes.join(' ').trim()) || undefined,
    rel: metaOf(item, 'xfn') || undefined,
    newTab: metaOf(item, 'target') === '_blank' || undefined,
  };
}
