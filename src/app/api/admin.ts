import { type DashboardPanel, panelShape, panelsFilter } from '../../admin/dashboard/panel.js';
import { boxesFilter, type MetaBox, metaBoxShape } from '../../admin/edit/meta-box.js';
import { mayEdit } from '../../admin/edit/subject.js';
import { type AdminMenuSection, editPath, menuFilter } from '../../admin/frame/navigation.js';
import type { NoticeMaker } from '../../admin/frame/notices.js';
import { type ListScreen, listFilter } from '../../admin/list/hook.js';
import { type AdminPage, adminPageShape, type OwnPage, pagePath } from '../../admin/pages/page.js';
import { ownPage, settingsPage } from '../../admin/pages/pages.js';
import { adminLink } from '../../admin/visit.js';
import { checkDeclaration } from '../../kernel/check.js';
import { DeclarationError } from '../../kernel/errors.js';
import type { Awaitable, HookOptions } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import type { Remove } from '../../kernel/registry.js';
import type { Post } from '../../query/post.js';
import type { TypeRef } from '../../schema/extension.js';
import { type Named, nameOf, nameShape } from '../../schema/names.js';
import type { SettingsGroup } from '../../schema/settings-group.js';
import type { User } from '../../users/users.js';
import { currentRequest } from '../../web/request.js';
import type { AnyPost } from '../../web/themes/view.js';
import { type Owner, requireFunction } from '../owner.js';
import type { SiteState } from '../state.js';

/** What the admin is made of. */
export interface AdminApi {
  /** Adds a page at `/admin/screen/NAME`. */
  adminPage(name: string, page: AdminPage): Remove;
  /** Adds a page for what `defineSettings` made, at `/admin/screen/NAME-settings`. Uninstalling deletes these settings. */
  settingsPage(settings: SettingsGroup, below?: () => Awaitable<Html>): Remove;
  /** The link to a post's edit screen, if whoever is signed in may edit it. */
  editLink(post: AnyPost): string | undefined;
  /** The link to a path of the admin, such as `/screen/reviews`. Empty parameters are left out. */
  adminLink(path: string, parameters?: Readonly<Record<string, string | number | null | undefined>>): string;
  /** Takes an entry, such as `/content/post`, out of the menu. Its screen still opens for those who may use it. */
  hideMenu(path: string): Remove;
  /** Shows a notice on the screens for which `make` gives one. */
  notice(make: NoticeMaker): Remove;
  /** Adds a panel to the dashboard. It takes the place of one with its id. */
  panel(panel: DashboardPanel): Remove;
  /** Adds a box to the edit screen of a type. It takes the place of one with its id. */
  metaBox<T extends TypeRef = TypeRef>(type: T | string, box: NoInfer<MetaBox<T>>): Remove;
  /** Takes a box off the edit screen of a type. What it would have set stays as it is. */
  removeMetaBox(type: Named, id: string): Remove;
  /** Changes the list screen of a type: its columns, filters, totals, views and actions. */
  list<T extends TypeRef = TypeRef>(
    type: T | string,
    change: NoInfer<(list: ListScreen<T>, user: User) => Awaitable<Partial<ListScreen<T>>>>,
  ): Remove;
}

/** For what removes, so that it also removes what other plugins add. */
const LATE = { priority: 1000 };

export function adminApi(state: SiteState, owner: Owner): AdminApi {
  const changeBoxes = (type: Named, id: string, added: readonly MetaBox[], options?: HookOptions): Remove => {
    const change = (boxes: readonly MetaBox[], screen: { type: string }): readonly MetaBox[] =>
      screen.type === nameOf(type) ? [...boxes.filter((box) => box.id !== id), ...added] : boxes;
    return owner.hook(boxesFilter, change, options);
  };
  const addPage = (name: string, page: OwnPage): Remove => {
    owner.adminPages.add(name);
    return owner.add(state.pages, name, page);
  };
  return {
    adminPage(name, page) {
      checkDeclaration(`The admin page "${name}"`, nameShape, name);
      checkDeclaration(`The admin page ${pagePath(name)}`, adminPageShape, page);
      return addPage(name, ownPage(page));
    },
    editLink(post) {
      const { user } = currentRequest();
      return user && mayEdit(state, user, post as Post) ? adminLink(state, editPath(post)) : undefined;
    },
    settingsPage(settings, below) {
      if (settings?.kind !== 'settings')
        throw new DeclarationError('site.settingsPage() takes what defineSettings() returns.');
      owner.keeps.settings.add(settings.name);
      return addPage(`${settings.name}-settings`, settingsPage(settings, below));
    },
    adminLink: (path, parameters) => adminLink(state, path, parameters),
    hideMenu(path) {
      const isKept = (entry: { path: string }): boolean => entry.path !== path;
      const hide = (sections: readonly AdminMenuSection[]): AdminMenuSection[] =>
        sections
          .filter(isKept)
          .map((section) => ({ ...section, below: section.below?.filter(isKept) ?? [] }));
      return owner.hook(menuFilter, hide, LATE);
    },
    notice: (make) => owner.append(state.notices, 'notice', make),
    panel(panel) {
      checkDeclaration(`The panel "${panel?.id}"`, panelShape, panel);
      return owner.hook(panelsFilter, (panels: readonly DashboardPanel[]) => [
        ...panels.filter(({ id }) => id !== panel.id),
        panel,
      ]);
    },
    metaBox(type, box) {
      checkDeclaration(`The meta box "${box?.id}"`, metaBoxShape, box);
      return changeBoxes(type, box.id, [box as unknown as MetaBox]);
    },
    removeMetaBox: (type, id) => changeBoxes(type, id, [], LATE),
    list(type, change) {
      requireFunction(`The list of "${nameOf(type)}"`, change);
      const changed = async (list: ListScreen, screen: { type: string; user: User }): Promise<object> =>
        screen.type === nameOf(type) ? { ...list, ...(await change(list as never, screen.user)) } : list;
      return owner.hook(listFilter, changed);
    },
  };
}
