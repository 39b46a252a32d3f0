import { isRecord } from '../../kernel/check.js';
import { groupBy } from '../../kernel/collections.js';
import { unserialize } from '../php.js';
import type { WxrItem } from '../wxr/records.js';
import { GROUP, type Item, inOrder, OPTIONS_PAGE, POST_TYPE, type Sort, TAXONOMY, toItem } from './items.js';
import { recordsOf, type Settings, textOf } from './settings.js';

export const FIELD = 'acf-field';
const VERSION_4 = 'acf';
const MAX_DEPTH = 20;

export const ACF_POST_TYPES: ReadonlySet<string> = new Set([
  GROUP,
  FIELD,
  POST_TYPE,
  TAXONOMY,
  OPTIONS_PAGE,
  VERSION_4,
]);

/** One of the posts that ACF keeps its definitions in. The files of a split export each bring some. */
export interface AcfPost {
  readonly source: string;
  readonly id: number;
  readonly parent: number;
  readonly type: Sort | typeof FIELD;
  readonly key: string;
  readonly isTrashed: boolean;
  /** In the form of ACF's JSON, without the fields that are posts of their own. */
  readonly settings: Settings;
}

// A duplicated or translated group has its values serialized twice.
function unpack(text: string): unknown {
  const value = unserialize(text.trim())?.value ?? text;
  return typeof value === 'string' ? (unserialize(value)?.value ?? value) : value;
}

/** Up to version 4, a group is one post, with its fields and rules as meta. */
function settingsInMeta({ meta }: WxrItem): Settings | undefined {
  const all = (key: RegExp): unknown[] =>
    meta.flatMap(([name, text]) => (key.test(name) ? [unpack(text)] : []));
  const fields = all(/^field_/);
  if (!fields.every(isRecord)) return undefined;
  const byKey = new Map(fields.map((field) => [field.key ?? field, field]));
  const rules = recordsOf(all(/^rule$/)).map((rule) =>
    rule.param === 'taxonomy' ? { ...rule, param: 'post_taxonomy' } : rule,
  );
  return {
    fields: inOrder([...byKey.values()]),
    location: { rules, allorany: all(/^allorany$/)[0] },
    position: all(/^position$/)[0] ?? 'normal',
    hide_on_screen: all(/^hide_on_screen$/)[0] ?? '',
  };
}

/** Nothing, if its settings cannot be read. */
export function toAcfPost(item: WxrItem, source: string): AcfPost | undefined {
  const { id, parent, status, title, order } = item;
  const isOld = item.type === VERSION_4;
  const own = isOld ? settingsInMeta(item) : unpack(item.content);
  if (!isRecord(own)) return undefined;
  const slug = (item.writtenSlug ?? item.slug).replace(/__trashed(-\d+)?$/, '');
  const key = isOld ? `group_${slug || id}` : slug;
  const type = isOld ? GROUP : (item.type as AcfPost['type']);
  const named =
    type === FIELD ? { label: title, name: item.excerpt } : { title, active: status === 'publish' };
  const isTrashed = status === 'trash' || status === 'auto-draft';
  return { source, id, parent, type, key, isTrashed, settings: { ...own, ...named, key, menu_order: order } };
}

/** Puts each field into its group, its parent or its layout. */
export function assemble(posts: readonly AcfPost[]): Item[] {
  const live = posts.filter(({ isTrashed }) => !isTrashed);
  const children = groupBy(
    live.filter(({ type }) => type === FIELD),
    ({ source, parent }) => `${source} ${parent}`,
  );

  function fieldsOf({ source, id }: AcfPost, depth: number): Settings[] {
    const own = id === 0 || depth > MAX_DEPTH ? [] : (children.get(`${source} ${id}`) ?? []);
    return own
      .toSorted((a, b) => Number(a.settings.menu_order) - Number(b.settings.menu_order) || a.id - b.id)
      .map((post) => {
        const { menu_order: _order, ...field } = post.settings;
        const [inner, layouts] = [fieldsOf(post, depth + 1), recordsOf(field.layouts)];
        if (layouts.length === 0) return { ...field, sub_fields: inner };
        // ACF counts a field that names no layout to the first.
        const isIn = (layout: Settings, { parent_layout }: Settings): boolean =>
          textOf(parent_layout || layouts[0]?.key) === textOf(layout.key);
        return {
          ...field,
          layouts: layouts.map((layout) => ({
            ...layout,
            sub_fields: inner.filter((one) => isIn(layout, one)),
          })),
        };
      });
  }

  return live.flatMap((post) => {
    const { type, settings, source } = post;
    return type === FIELD ? [] : { ...toItem(type, { fields: fieldsOf(post, 0), ...settings }), source };
  });
}
