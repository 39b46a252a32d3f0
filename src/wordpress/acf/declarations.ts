import { own } from '../../kernel/check.js';
import { humanize } from '../../kernel/text.js';
import type { StoredTaxonomy, StoredType } from '../../schema/definitions.js';
import type { FieldSet } from '../../schema/field-sets.js';
import type { Labels } from '../../schema/labels.js';
import { pathShape } from '../../schema/names.js';
import type { MenuPlace, Part } from '../../schema/post-type.js';
import { toKey } from '../wxr/records.js';
import type { Item, Note } from './items.js';
import { isOn, numberOf, recordOf, type Settings, textOf, textsOf, wordsOf } from './settings.js';

// The post types, taxonomies and options pages that ACF 6 defines. An option that is `undefined` has its default.

const LABELS: Readonly<Record<string, keyof Labels>> = {
  singular_name: 'singular',
  name: 'plural',
  menu_name: 'menu',
  all_items: 'all',
  add_new_item: 'add',
  edit_item: 'edit',
  view_item: 'view',
  search_items: 'search',
  not_found: 'notFound',
  item_updated: 'saved',
  item_published: 'published',
};

const PARTS: Readonly<Record<string, Part>> = {
  title: 'title',
  editor: 'editor',
  excerpt: 'excerpt',
  author: 'author',
  thumbnail: 'image',
  comments: 'comments',
  revisions: 'revisions',
  'page-attributes': 'order',
};

/** The Lucide icons for the commonest of WordPress's. Many others have the same name in both. */
const ICONS: Readonly<Record<string, string>> = {
  'admin-generic': 'settings',
  'admin-home': 'house',
  'admin-page': 'file-text',
  'admin-post': 'pin',
  'admin-settings': 'sliders-horizontal',
  'admin-site': 'globe',
  'admin-users': 'user',
  businessman: 'user',
  cart: 'shopping-cart',
  'format-gallery': 'images',
  'format-image': 'image',
  'format-quote': 'quote',
  groups: 'users',
  location: 'map-pin',
  portfolio: 'briefcase',
  products: 'shopping-bag',
  'star-filled': 'star',
  testimonial: 'message-square-quote',
};

function labelsOf({ settings, title }: Item): Partial<Labels> {
  const given = Object.entries({ name: title, ...recordOf(settings.labels) }).flatMap(([key, label]) => {
    const name = own(LABELS, key);
    return name && wordsOf(label) ? [[name, wordsOf(label)]] : [];
  });
  return Object.fromEntries(given);
}

/** WordPress names a place in its menu by the file of its screen. */
function menuOf(icon: unknown, position: unknown, parent: string): MenuPlace {
  const name = /^dashicons-(.+?)(?:-alt\d?)?$/.exec(textOf(recordOf(icon).value ?? icon))?.[1];
  const under = parent === 'edit.php' ? 'post' : /^edit\.php\?post_type=(.+)/.exec(parent)?.[1];
  const place = numberOf(position);
  return {
    ...(name && { icon: own(ICONS, name) ?? name }),
    ...(place !== undefined && { position: place }),
    ...(under && { under: toKey(under) }),
  };
}

/** The path, where it is one that Quoin allows. */
function pathOf(given: unknown, name: string, note: Note): string | undefined {
  const path = textOf(given).replace(/^\/+|\/+$/g, '');
  if (path === '') return undefined;
  if (pathShape.safeParse(path).success) return path;
  note('An address that Quoin cannot give a type or taxonomy was left out', `${name} (${path})`);
  return undefined;
}

const isPublic = (settings: Settings): boolean =>
  isOn(settings.public, true) && isOn(settings.publicly_queryable, true);

function rewriteOf({ rewrite }: Settings, name: string, note: Note): string | undefined {
  const { permalink_rewrite, slug } = recordOf(rewrite);
  return permalink_rewrite === 'custom_permalink' ? pathOf(slug, name, note) : undefined;
}

function noteOthers(settings: Settings, name: string, note: Note): void {
  const lost = [
    ...(textOf(settings.rest_base) && settings.rest_base !== name ? ['rest_base'] : []),
    ...(isOn(recordOf(settings.default_term).default_term_enabled) ? ['default_term'] : []),
  ];
  if (lost.length > 0)
    note('A setting of a type or taxonomy has no counterpart', `${name} (${lost.join(', ')})`);
}

export const typeName = ({ settings }: Item): string => toKey(textOf(settings.post_type));
export const taxonomyName = ({ settings }: Item): string => toKey(textOf(settings.taxonomy));
export const pageName = ({ settings }: Item): string => toKey(textOf(settings.menu_slug));

export function typeOptions(
  item: Item,
  note: Note,
): { [Key in keyof StoredType]?: StoredType[Key] | undefined } {
  const [{ settings }, name] = [item, typeName(item)];
  const isShown = isPublic(settings);
  const isInMenu = isOn(settings.show_ui, true) && isOn(settings.show_in_menu, true);
  const word = isOn(settings.rename_capabilities) ? toKey(textOf(settings.plural_capability_name)) : '';
  if (word && word !== 'posts')
    note('A type has capabilities of its own, which only administrators have until code grants them', name);
  noteOthers(settings, name, note);
  return {
    labels: labelsOf(item),
    description: wordsOf(settings.description) || undefined,
    public: isShown,
    inSearch: isShown && !isOn(settings.exclude_from_search),
    path: rewriteOf(settings, name, note),
    permalink: undefined,
    archive: isShown && isOn(settings.has_archive) && (pathOf(settings.has_archive_slug, name, note) ?? true),
    hierarchical: isOn(settings.hierarchical) || undefined,
    supports: textsOf(settings.supports ?? ['title', 'editor', 'thumbnail']).flatMap(
      (part) => own(PARTS, part) ?? [],
    ),
    capabilities: word || undefined,
    menu: isInMenu && menuOf(settings.menu_icon, settings.menu_position, textOf(settings.admin_menu_parent)),
  };
}

export function taxonomyOptions(
  item: Item,
  note: Note,
): { [Key in keyof StoredTaxonomy]?: StoredTaxonomy[Key] | undefined } {
  const [{ settings }, name] = [item, taxonomyName(item)];
  noteOthers(settings, name, note);
  return {
    labels: labelsOf(item),
    public: isPublic(settings),
    path: rewriteOf(settings, name, note),
    ...(isOn(settings.hierarchical) && { hierarchical: true }),
    nestedPaths: isOn(recordOf(settings.rewrite).rewrite_hierarchical) || undefined,
    capability: textOf(recordOf(settings.capabilities).manage_terms) || undefined,
    input: isOn(settings.single_value) ? 'one' : undefined,
  };
}

/** `item` is missing for a page that the old site's code registered. `shown` are the pages that have fields. */
export function pageOptions(
  name: string,
  item: Item | undefined,
  shown: readonly string[],
): { [Key in keyof FieldSet]?: FieldSet[Key] | undefined } {
  if (!item) return { title: humanize(name.replace(/^acf-(options-(?=.))?/, '')) };
  const { settings } = item;
  const parent = textOf(settings.parent_slug).replace(/^none$/, '');
  const menu = menuOf(recordOf(settings.menu_icon).value || settings.icon_url, settings.position, parent);
  const under = menu.under ?? (shown.includes(toKey(parent)) ? `${toKey(parent)}-settings` : 'settings');
  return {
    title: wordsOf(settings.page_title) || wordsOf(item.title) || humanize(name),
    description: wordsOf(settings.description) || undefined,
    needs: textOf(settings.capability) || 'edit_posts',
    menu: parent === '' ? menu : { under },
  };
}
