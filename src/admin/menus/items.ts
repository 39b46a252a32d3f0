import type { MenuItemInput } from '../../content/menus.js';
import { toTree } from '../../content/tree.js';
import type { MenuItemRow } from '../../db/tables.js';
import { field } from '../../fields/catalogue.js';
import type { Field, Values } from '../../fields/field.js';
import { t } from '../../kernel/translate.js';
import { nameOf } from '../../schema/names.js';
import type { Schema } from '../../schema/schema.js';
import { line, options, picked } from '../form/inputs.js';

const LEVELS = 6;

// A kind of item is shown by its name.
t.later('Page');
t.later('Term');
t.later('Archive');
t.later('Link');

/** A menu as a flat list of rows, each with its depth. */
export function itemsField(schema: Schema): Field {
  const depths = Array.from({ length: LEVELS }, (_, depth) => ({
    value: String(depth),
    label: depth ? t('Level {depth}', { depth: depth + 1 }) : t('Top level'),
  }));
  const shared = (required = false): Record<string, Field> => ({
    label: line({
      label: t('Label'),
      required,
      attributes: required ? {} : { placeholder: t('Its own name') },
    }),
    depth: options({ options: depths, label: t('Level') }),
    newTab: field.boolean({ label: t('New tab') }),
    // What an import brought and the form does not show.
    details: line({ hidden: true }),
  });
  const archives = schema
    .typesWhere((type) => type.archive !== null)
    .map(({ name, labels }) => ({ value: name, label: labels.archive }));
  const taxonomies = [...schema.taxonomies.values()].filter((taxonomy) => taxonomy.public).map(nameOf);
  const types = schema.typesWhere((type) => type.public && type.name !== 'attachment').map(nameOf);
  return field.flexible(
    {
      page: { post: field.relation(types, { label: t('Page or post'), required: true }), ...shared() },
      term: {
        term: picked({
          label: t('Category or term'),
          required: true,
          source: { kind: 'term', types: taxonomies },
        }),
        ...shared(),
      },
      ...(archives.length > 0 && {
        archive: {
          archive: options({ label: t('Archive'), options: archives, none: '—', required: true }),
          ...shared(),
        },
      }),
      link: { url: line({ label: t('Address'), required: true }), ...shared(true) },
    },
    { label: t('Items'), description: t('An item on a deeper level goes under the one above it.') },
  );
}

export function toRows(items: readonly MenuItemRow[]): Values[] {
  type Flatten = (depth: number) => Values[];
  const tops = toTree(
    items,
    ({ post_id, term_id, archive, url, label, details }, children: Flatten[]): Flatten =>
      (depth) => {
        const layout = post_id ? 'page' : term_id ? 'term' : archive ? 'archive' : 'link';
        const target = {
          page: { post: post_id },
          term: { term: term_id },
          archive: { archive },
          link: { url },
        }[layout];
        const row = {
          layout,
          ...target,
          label,
          depth: String(depth),
          newTab: JSON.parse(details).newTab,
          details,
        };
        return [row, ...children.flatMap((child) => child(depth + 1))];
      },
  );
  return tops.flatMap((top) => top(0));
}

/** A row that is more than one level below the one above it goes right under that one. */
export function fromRows(rows: readonly Values[]): MenuItemInput[] {
  const levels: MenuItemInput[][] = [[]];
  for (const { post, term, archive, url, label, depth, newTab, details } of rows) {
    const children: MenuItemInput[] = [];
    const target = post
      ? { post }
      : term
        ? { term: Number(term) }
        : archive
          ? { archive }
          : { url: url ?? '' };
    levels.length = Math.min(Math.max(Math.trunc(Number(depth)) || 0, 0) + 1, levels.length);
    levels.at(-1)?.push({
      ...JSON.parse(String(details ?? '{}')),
      ...target,
      label: label ?? '',
      newTab: newTab || undefined,
      children,
    });
    levels.push(children);
  }
  return levels[0] ?? [];
}
