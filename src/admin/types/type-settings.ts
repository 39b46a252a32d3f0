import { field } from '../../fields/catalogue.js';
import type { Values } from '../../fields/field.js';
import { labelOf } from '../../fields/field-set.js';
import type { Options } from '../../fields/form/controls.js';
import { toList } from '../../kernel/check.js';
import type { Issue } from '../../kernel/errors.js';
import { inEachLanguage } from '../../kernel/language.js';
import { t } from '../../kernel/translate.js';
import type { StoredType } from '../../schema/definitions.js';
import { taxonomiesIn } from '../../schema/permalink.js';
import { defineType, type MenuPlace, type Part } from '../../schema/post-type.js';
import { hasTaxonomy } from '../../schema/schema.js';
import { line, options, optionsOf } from '../form/inputs.js';
import type { Admin } from '../visit.js';
import {
  CODE,
  changed,
  namingInputs,
  readNaming,
  reticked,
  type Settings,
  showNaming,
  textOf,
  unlessOn,
} from './settings.js';

const PARTS: Readonly<Record<Part, string>> = inEachLanguage(() => ({
  title: t('Title'),
  editor: t('Content'),
  excerpt: t('Excerpt'),
  author: t('Author'),
  image: t('Featured image'),
  comments: t('Comments'),
  revisions: t('Revisions'),
  order: t('Order'),
}));

const namesOf = (typed: unknown): string[] => toList(typed ?? []).map(String);

/** The orders by one key, each as JSON, and the stored one if it is another. */
function ordersOf({ schema }: Admin, { name, orderBy }: StoredType): Options {
  const type = schema.types.get(name);
  const own = Object.entries(type?.fields ?? {})
    .filter(([key]) => type?.lookup.keys.get(key)?.column)
    .map(([key, one]) => [key, labelOf(key, one)] as const);
  const keys = new Map([['date', t('Date')], ['title', t('Title')], ['order', t('Order')], ...own]);
  const orders = [...keys].flatMap(([key, label]) => [
    { value: JSON.stringify({ [key]: 'asc' }), label: t('{label}, ascending', { label }) },
    { value: JSON.stringify({ [key]: 'desc' }), label: t('{label}, descending', { label }) },
  ]);
  const value = JSON.stringify(orderBy);
  if (!orderBy || orders.some((order) => order.value === value)) return orders;
  return [
    ...orders,
    {
      value,
      label: Object.keys(orderBy).reduce((first, next) => t('{first}, then {next}', { first, next })),
    },
  ];
}

function menuOf({ menu }: StoredType, changes: Values): StoredType['menu'] {
  if (!(changes.inMenu ?? menu !== false)) return false;
  const place = {
    ...menu,
    ...changed<MenuPlace>(changes, {
      icon: textOf,
      position: (typed) => (typed ?? undefined) as number | undefined,
    }),
  };
  return Object.values(place).some((value) => value !== undefined) ? place : undefined;
}

function archiveOf({ archive }: StoredType, changes: Values): StoredType['archive'] {
  if (!(changes.hasArchive ?? archive !== false)) return false;
  return 'archive' in changes ? textOf(changes.archive) : archive || undefined;
}

export const typeSettings: Settings<StoredType> = {
  blank: { name: '', taxonomies: [], fields: {} },
  rare: [
    'description',
    'permalink',
    'archive',
    'inSearch',
    'orderBy',
    'parent',
    'followsParent',
    'inMenu',
    'icon',
    'position',
    'capabilities',
  ],

  inputs(admin, stored) {
    const { schema } = admin;
    const showIf = { public: true };
    const labelled = (all: Iterable<{ name: string; labels: { plural: string } }>): Options =>
      [...all].map(({ name, labels }) => ({ value: name, label: labels.plural }));
    return {
      ...namingInputs(stored, t('Car')),
      public: field.boolean({
        label: t('Public'),
        description: t('Its posts have pages that visitors can open.'),
      }),
      path: line({
        label: t('Path'),
        description: stored.permalink
          ? t('Its posts follow the address pattern {permalink}, under More options.', {
              permalink: stored.permalink,
            })
          : t('The start of its addresses, such as cars. Left empty, it is the name.'),
        showIf,
        attributes: CODE,
      }),
      hasArchive: field.boolean({ label: t('Has an archive'), showIf }),
      hierarchical: field.boolean({ label: t('Posts can have parents') }),
      supports: options({ label: t('Its posts have'), many: true, options: optionsOf(PARTS) }),
      taxonomies: options({
        label: t('Taxonomies'),
        many: true,
        options: labelled(schema.taxonomies.values()),
      }),
      description: field.longText({
        label: t('Description'),
        description: t('Shown at the top of its archive.'),
      }),
      permalink: line({
        label: t('Address pattern'),
        description: t('In place of the path, such as /news/%year%/%postname%/'),
        showIf,
        attributes: CODE,
      }),
      archive: line({
        label: t('Archive’s own path'),
        showIf: { ...showIf, hasArchive: true },
        attributes: CODE,
      }),
      inSearch: field.boolean({ label: t('The site’s search finds it'), showIf }),
      orderBy: options({ label: t('Sort by'), options: ordersOf(admin, stored), none: t('Newest first') }),
      parent: options({
        label: t('Other types of parent'),
        many: true,
        options: labelled(schema.typesWhere(({ name }) => name !== stored.name)),
      }),
      followsParent: field.boolean({ label: t('Shown only while its parent is') }),
      inMenu: field.boolean({ label: t('In the admin’s menu') }),
      icon: line({
        label: t('Icon'),
        description: t('The name of a Lucide icon, such as car.'),
        showIf: { inMenu: true },
      }),
      position: field.decimal({
        label: t('Position'),
        description: t('Posts are at 5 and pages at 20.'),
        showIf: { inMenu: true },
      }),
      ...(typeof stored.capabilities !== 'object' && {
        capabilities: line({
          label: t('Capabilities'),
          description: t('A word: cars gives edit_cars. Left empty, it has those of posts.'),
          attributes: CODE,
        }),
      }),
    };
  },

  show({ schema }, stored) {
    const { name, parent = [], archive, menu, orderBy } = stored;
    return {
      ...stored,
      ...showNaming(stored),
      ...menu,
      public: stored.public !== false,
      hasArchive: archive !== false,
      archive: typeof archive === 'string' ? archive : undefined,
      inSearch: stored.inSearch !== false,
      hierarchical: stored.hierarchical || parent.includes(name),
      parent: parent.filter((other) => other === 'any' || (other !== name && schema.types.has(other))),
      supports: stored.supports ?? defineType({ name: 'usual' }).supports,
      taxonomies: schema.types.get(name)?.taxonomies.map((taxonomy) => taxonomy.name),
      orderBy: orderBy && JSON.stringify(orderBy),
      inMenu: menu !== false,
    };
  },

  read(admin, stored, changes) {
    const { schema, definitions } = admin;
    const naming = readNaming(admin, 'type', stored, changes);
    const others = ['any', ...schema.types.keys()].filter((name) => name !== naming.name);
    const next: StoredType = {
      ...stored,
      ...naming,
      ...changed<StoredType>(changes, {
        description: textOf,
        public: unlessOn,
        inSearch: unlessOn,
        path: textOf,
        permalink: textOf,
        capabilities: textOf,
        hierarchical: (typed) => Boolean(typed) || undefined,
        followsParent: (typed) => Boolean(typed) || undefined,
        supports: (typed) => namesOf(typed) as Part[],
        parent: (typed) => reticked(stored.parent ?? [], others, namesOf(typed)),
        taxonomies: (typed) => reticked(stored.taxonomies, [...schema.taxonomies.keys()], namesOf(typed)),
        orderBy: (typed) =>
          JSON.parse(ordersOf(admin, stored).find(({ value }) => value === typed)?.value ?? 'null') ??
          undefined,
      }),
      menu: menuOf(stored, changes),
      archive: archiveOf(stored, changes),
    };
    const own = {
      ...next,
      ...(changes.hierarchical === false && { parent: next.parent?.filter((name) => name !== next.name) }),
      // A type that is not public can have neither.
      ...(next.public === false && {
        archive: next.archive && undefined,
        inSearch: next.inSearch && undefined,
      }),
    };
    // A stored taxonomy can name the type from its side too.
    const unticked = definitions.taxonomies
      .filter(
        ({ name, types }) =>
          'taxonomies' in changes && types.includes(own.name) && !own.taxonomies.includes(name),
      )
      .map((taxonomy) => ({ ...taxonomy, types: taxonomy.types.filter((name) => name !== own.name) }));
    return [own, ...unticked];
  },

  faults({ schema }, stored, changes) {
    const type = schema.type(stored.name);
    const issues: Issue[] = [];
    const kept =
      'taxonomies' in changes &&
      type.taxonomies.find(({ name }) => !namesOf(changes.taxonomies).includes(name));
    if (kept) {
      issues.push({
        path: 'taxonomies',
        message: t('Code gives it {items}, so it cannot do without.', { items: kept.labels.plural }),
      });
    }
    const moves = ['singular', 'public', 'path', 'permalink', 'archive', 'hasArchive', 'taxonomies'];
    if (!type.public || !moves.some((input) => input in changes)) return issues;

    const tag = taxonomiesIn(stored.permalink ?? '').find((name) => !hasTaxonomy(type, name));
    if (tag)
      issues.push({
        path: 'permalink',
        message: t('{tag} is neither a tag nor one of its taxonomies.', { tag: `%${tag}%` }),
      });
    const archive = typeof stored.archive === 'string' ? stored.archive : (stored.path ?? stored.name);
    if (stored.archive !== false && type.archive === null && archive !== '') {
      const path = typeof stored.archive === 'string' ? 'archive' : 'path';
      issues.push({ path, message: t('Another type has its archive at /{archive}/.', { archive }) });
    }
    return issues;
  },
};
