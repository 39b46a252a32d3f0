import type { Status } from '../../../query/model.js';
import type { Labels } from '../../../schema/labels.js';
import { nameOf } from '../../../schema/names.js';
import type { PostType } from '../../../schema/post-type.js';
import type { Taxonomy } from '../../../schema/taxonomy.js';
import { taxonomyBase, typeBase, v2Link, WP_V2 } from '../bases.js';
import type { Json } from '../call.js';
import { knowsType } from '../posts/access.js';
import { seesTerms } from '../posts/parts.js';
import { FLAG, key, link, listOf, OBJECT, Shape, TEXT } from '../shape.js';

const labelsOf = (labels: Labels): Json => ({
  name: labels.plural,
  singular_name: labels.singular,
  menu_name: labels.menu,
  archives: labels.archive,
  all_items: labels.all,
  add_new_item: labels.add,
  edit_item: labels.edit,
  view_item: labels.view,
  search_items: labels.search,
  parent_item: labels.parent,
  not_found: labels.notFound,
});

const SUPPORTS: Readonly<Record<string, string>> = { image: 'thumbnail', order: 'page-attributes' };

export const typeShape = new Shape<PostType>(
  'type',
  {
    // WordPress names each step by the capability that posts have for it: `editOthers` is `edit_others_posts`.
    capabilities: key('edit', OBJECT, ({ capabilities }) =>
      Object.fromEntries(
        Object.entries(capabilities).map(([step, name]) => [
          `${step.replace(/[A-Z]/, '_$&').toLowerCase()}_posts`,
          name,
        ]),
      ),
    ),
    description: key('view', TEXT, (type) => type.description),
    hierarchical: key('view', FLAG, ({ name, parents }) => parents !== 'any' && parents.includes(name)),
    has_archive: key('view', { type: ['string', 'boolean'] }, (type) => type.archive ?? false),
    viewable: key('edit', FLAG, (type) => type.public),
    labels: key('edit', OBJECT, (type) => labelsOf(type.labels)),
    name: key('embed', TEXT, ({ name, labels }) => (name === 'attachment' ? labels.menu : labels.plural)),
    slug: key('embed', TEXT, nameOf),
    icon: key('embed', { type: 'null' }, () => null),
    supports: key('edit', OBJECT, (type) =>
      Object.fromEntries(type.supports.map((part) => [SUPPORTS[part] ?? part, true])),
    ),
    taxonomies: key('view', listOf(TEXT), (type, { actor }) =>
      type.taxonomies.filter((taxonomy) => seesTerms(actor, type, taxonomy)).map(nameOf),
    ),
    rest_base: key('embed', TEXT, ({ name }, { site }) => typeBase(site.schema, name)),
    rest_namespace: key('embed', TEXT, () => WP_V2),
  },
  ({ name }, { site }) => ({
    collection: [link(v2Link(site, 'types'))],
    'wp:items': [link(v2Link(site, typeBase(site.schema, name)))],
  }),
);

export const taxonomyShape = new Shape<Taxonomy>(
  'taxonomy',
  {
    name: key('embed', TEXT, ({ labels }) => labels.plural),
    slug: key('embed', TEXT, nameOf),
    capabilities: key('edit', OBJECT, ({ name, capability }, { site }) => ({
      manage_terms: capability,
      edit_terms: capability,
      delete_terms: capability,
      assign_terms: site.schema.typesWith(name)[0]?.capabilities.edit ?? capability,
    })),
    description: key('view', TEXT, () => ''),
    labels: key('edit', OBJECT, ({ labels }) => labelsOf(labels)),
    types: key('view', listOf(TEXT), ({ name }, { site, actor }) =>
      site.schema
        .typesWith(name)
        .filter((type) => knowsType(actor, type))
        .map(nameOf),
    ),
    hierarchical: key('view', FLAG, (taxonomy) => taxonomy.hierarchical),
    rest_base: key('embed', TEXT, ({ name }, { site }) => taxonomyBase(site.schema, name)),
    rest_namespace: key('embed', TEXT, () => WP_V2),
    visibility: key('edit', OBJECT, (taxonomy) => ({
      public: taxonomy.public,
      publicly_queryable: taxonomy.public,
      show_ui: true,
    })),
  },
  ({ name }, { site }) => ({
    collection: [link(v2Link(site, 'taxonomies'))],
    'wp:items': [link(v2Link(site, taxonomyBase(site.schema, name)))],
  }),
);

export const STATUS_NAMES: Readonly<Record<Status, string>> = {
  publish: 'Published',
  future: 'Scheduled',
  draft: 'Draft',
  pending: 'Pending',
  private: 'Private',
  trash: 'Trash',
};

export const statusShape = new Shape<{ name: Status }>(
  'status',
  {
    name: key('embed', TEXT, ({ name }) => STATUS_NAMES[name]),
    private: key('edit', FLAG, ({ name }) => name === 'private'),
    protected: key('edit', FLAG, ({ name }) => ['future', 'draft', 'pending'].includes(name)),
    public: key('view', FLAG, ({ name }) => name === 'publish'),
    queryable: key('view', FLAG, ({ name }) => name === 'publish'),
    show_in_list: key('edit', FLAG, ({ name }) => name !== 'trash'),
    slug: key('embed', TEXT, nameOf),
    date_floating: key('view', FLAG, ({ name }) => name === 'draft' || name === 'pending'),
  },
  ({ name }, { site }) => ({
    archives: [link(v2Link(site, name === 'publish' ? 'posts' : `posts?status=${name}`))],
  }),
);
