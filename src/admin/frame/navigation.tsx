import type { Html } from '../../kernel/html.js';
import type { PostType } from '../../schema/post-type.js';
import { adminLink, type Visit } from '../visit.js';
import { icon } from './built.js';

interface Entry {
  readonly label: string;
  readonly path: string;
  readonly needs: string;
}

interface Section extends Entry {
  readonly icon: string;
  readonly position: number;
  readonly below?: readonly Entry[];
}

const SECTIONS: readonly Section[] = [
  { label: 'Dashboard', path: '/', needs: 'read', icon: 'gauge', position: 0 },
  { label: 'Menus', path: '/menus', needs: 'edit_theme_options', icon: 'list-tree', position: 60 },
  { label: 'Users', path: '/users', needs: 'list_users', icon: 'users', position: 70 },
  { label: 'Types', path: '/types', needs: 'manage_options', icon: 'shapes', position: 75 },
  { label: 'Settings', path: '/settings', needs: 'manage_options', icon: 'settings', position: 80 },
];

/** The path of the screen that lists a type's posts. */
export const listPath = ({ name }: Pick<PostType, 'name'>): string =>
  name === 'attachment' ? '/media' : `/content/${name}`;

export const editPath = ({ type, id }: { readonly type: string; readonly id: number }): string =>
  `/content/${type}/${id}`;

export const iconOf = ({ menu }: PostType): string => (menu === false ? undefined : menu.icon) ?? 'pin';

function sectionsOf(visit: Visit): Section[] {
  const { schema } = visit.admin;
  const listed = schema.typesWhere((type) => type.menu !== false);
  const entryOf = (type: PostType): Entry => ({
    label: type.labels.menu,
    path: listPath(type),
    needs: type.name === 'attachment' ? 'upload_files' : type.capabilities.edit,
  });
  const termsOf = (type: PostType): Entry[] =>
    type.taxonomies.map(({ name, labels, capability }) => ({
      label: labels.menu,
      path: `/terms/${name}`,
      needs: capability,
    }));
  const types = listed.flatMap((type): Section[] => {
    const { position = 25, under } = type.menu || {};
    if (listed.some((other) => other.name === under)) return [];
    const nested = listed.filter((other) => other.menu && other.menu.under === type.name);
    return [
      {
        ...entryOf(type),
        icon: iconOf(type),
        position,
        below: [...nested.map(entryOf), ...[type, ...nested].flatMap(termsOf)],
      },
    ];
  });
  const comments = {
    label: 'Comments',
    path: '/comments',
    needs: neededForComments(visit),
    icon: 'message-square',
    position: 50,
  };
  return [...SECTIONS, comments, ...types].sort((a, b) => a.position - b.position);
}

/** The screens that the user may open. `here` is the path of the one that they are in. */
export function navigation(visit: Visit, here: string): Html {
  const { admin, user } = visit;
  const isHere = ({ path }: Entry): boolean => here === path || (path !== '/' && here.startsWith(`${path}/`));
  const link = (entry: Entry, before?: Html): Html => (
    <a href={adminLink(admin, entry.path)} aria-current={isHere(entry) ? 'page' : undefined}>
      {before}
      {entry.label}
    </a>
  );
  const sections = sectionsOf(visit).filter(({ needs }) => user.can(needs));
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
