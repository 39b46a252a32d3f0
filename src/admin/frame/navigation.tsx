import { defineFilter } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import type { MenuPlace, PostType } from '../../schema/post-type.js';
import type { User } from '../../users/users.js';
import { type OwnPage, pagePath, storedPages } from '../pages/page.js';
import { adminLink, type Visit } from '../visit.js';
import { icon } from './built.js';
import { count } from './parts.js';

/** A link in the admin's menu. */
export interface AdminMenuEntry {
  readonly label: string;
  /** From the admin's root, such as `/content/post`. */
  readonly path: string;
  /** The capability that shows it. */
  readonly needs: string;
  readonly badge?: number | undefined;
}

/** A link at the top level of the admin's menu. */
export interface AdminMenuSection extends AdminMenuEntry {
  /** The name of a Lucide icon. */
  readonly icon: string;
  readonly position: number;
  readonly below?: readonly AdminMenuEntry[];
}

export const menuFilter = defineFilter<readonly AdminMenuSection[], [user: User]>('admin.menu');

/** An entry before it has its place. Others go under it by its `name`. */
interface Item extends AdminMenuEntry, MenuPlace {
  readonly name: string;
  /** What follows the entries that are placed under it. */
  readonly after?: readonly AdminMenuEntry[];
}

const item = (name: string, label: string, needs: string, place: MenuPlace): Item => ({
  name,
  label,
  needs,
  path: `/${name}`,
  ...place,
});

const OWN: readonly Item[] = [
  { ...item('dashboard', t.later('Dashboard'), 'read', { icon: 'gauge', position: 0 }), path: '/' },
  item('menus', t.later('Menus'), 'edit_theme_options', { icon: 'list-tree', position: 60 }),
  item('widgets', t.later('Widgets'), 'edit_theme_options', { icon: 'layout-panel-left', position: 62 }),
  item('plugins', t.later('Plugins'), 'activate_plugins', { icon: 'plug', position: 65 }),
  item('users', t.later('Users'), 'list_users', { icon: 'users', position: 70 }),
  item('types', t.later('Types'), 'manage_options', { icon: 'shapes', position: 75 }),
  item('tools/import', t.later('Import'), 'import', { icon: 'import', position: 77 }),
  item('tools/export', t.later('Export'), 'export', { icon: 'download', position: 78 }),
  item('settings', t.later('Settings'), 'manage_options', { icon: 'settings', position: 80 }),
];

/** The path of the screen that lists a type's posts. */
export const listPath = ({ name }: Pick<PostType, 'name'>): string =>
  name === 'attachment' ? '/media' : `/content/${name}`;

export const editPath = ({ type, id }: { readonly type: string; readonly id: number }): string =>
  `/content/${type}/${id}`;

export const iconOf = ({ menu }: PostType): string => (menu === false ? undefined : menu.icon) ?? 'pin';

function itemOfType(type: PostType): Item {
  return {
    ...type.menu,
    name: type.name,
    label: type.labels.menu,
    path: listPath(type),
    needs: type.name === 'attachment' ? 'upload_files' : type.capabilities.edit,
    after: type.taxonomies.map(({ name, labels, capability }) => ({
      label: labels.menu,
      path: `/terms/${name}`,
      needs: capability,
    })),
  };
}

async function itemsOfPages({ admin, user }: Visit): Promise<Item[]> {
  const items: Item[] = [];
  const pages: [string, Omit<OwnPage, 'answer'>][] = [...admin.pages.entries(), ...storedPages(admin)];
  for (const [name, { title, needs, menu, badge }] of pages) {
    if (menu === false || !user.can(needs)) continue;
    const number = await Promise.resolve(user)
      .then((one) => badge?.(one))
      .catch((err: unknown) => void admin.log.error({ err }, `The badge of the page "${name}" failed`));
    items.push({
      icon: 'puzzle',
      position: 55,
      ...menu,
      name,
      label: title,
      path: pagePath(name),
      needs,
      badge: number,
    });
  }
  return items;
}

async function sectionsOf(visit: Visit): Promise<readonly AdminMenuSection[]> {
  const { admin, user } = visit;
  const items = [
    ...OWN,
    item('comments', t('Comments'), neededForComments(visit), { icon: 'message-square', position: 50 }),
    ...admin.schema.typesWhere((type) => type.menu !== false).map(itemOfType),
    ...(await itemsOfPages(visit)),
  ]
    .filter(({ needs }) => user.can(needs))
    .sort((a, b) => (a.position ?? 25) - (b.position ?? 25));
  // An entry whose parent this user does not have stands on its own.
  const parentOf = ({ under }: Item): Item | undefined =>
    items.find((one) => one.name === under && !one.under);
  const sections = items
    .filter((one) => !parentOf(one))
    .map((one): AdminMenuSection => {
      const nested = items.filter((other) => other.under && parentOf(other) === one);
      const { label, path, needs, badge, icon = 'pin', position = 25 } = one;
      return {
        label,
        path,
        needs,
        badge,
        icon,
        position,
        below: [...nested, ...[one, ...nested].flatMap(({ after = [] }) => after)],
      };
    });
  const filtered = await admin.hooks.apply(menuFilter, sections, user).catch((err: unknown) => {
    // The way to the Plugins screen has to stay open.
    admin.log.error({ err }, 'A filter of the admin’s menu failed');
    return sections;
  });
  return filtered.filter(({ needs }) => user.can(needs)).sort((a, b) => a.position - b.position);
}

/** The screens that the user may open. `here` is the path of the one that they are in. */
export async function navigation(visit: Visit, here: string): Promise<Html> {
  const { admin, user } = visit;
  const isHere = ({ path }: AdminMenuEntry): boolean =>
    here === path || (path !== '/' && here.startsWith(`${path}/`));
  const link = (entry: AdminMenuEntry, before?: Html): Html => (
    <a href={adminLink(admin, entry.path)} aria-current={isHere(entry) ? 'page' : undefined}>
      {before}
      {t.label(entry.label)}
      {entry.badge ? <span class="waiting">{count(entry.badge)}</span> : null}
    </a>
  );
  const sections = await sectionsOf(visit);
  const open = sections.find(isHere) ?? sections.find(({ below }) => below?.some(isHere));
  return (
    <ul>
      {sections.map((section) => {
        const below = section === open ? (section.below?.filter(({ needs }) => user.can(needs)) ?? []) : [];
        return (
          <li>
            {link(section, icon(section.icon))}
            {below.length > 0 && (
              <ul>
                {below.map((entry) => (
                  <li>{link(entry)}</li>
                ))}
              </ul>
            )}
          </li>
        );
      })}
    </ul>
  );
}

/** What opens the list of comments, which then holds only the comments in the user's care. */
export const neededForComments = ({ user }: Visit): string =>
  user.can('moderate_comments') ? 'moderate_comments' : 'edit_published_posts';
