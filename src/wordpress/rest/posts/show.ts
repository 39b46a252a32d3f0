import { readFields } from '../../../fields/field-set.js';
import { groupBy } from '../../../kernel/collections.js';
import type { Post } from '../../../query/post.js';
import type { Schema } from '../../../schema/schema.js';
import { withoutProtected } from '../../../web/password.js';
import { oncePer, typeBase, v2Link } from '../bases.js';
import type { Call, Json } from '../call.js';
import { wants } from '../key-tree.js';
import { META_KEYS } from '../meta.js';
import { type Links, link, Shape } from '../shape.js';
import type { PostHead } from './access.js';
import { restPostFilter } from './filter.js';
import { loadItems, type PostItem } from './item.js';
import { postKeys } from './keys.js';
import { FILE_KEYS } from './media-keys.js';
import { type Parts, partsOf, seesTerms } from './parts.js';

export const postShape = oncePer(
  (parts: Parts, schema: Schema) =>
    new Shape<PostItem>(parts.type.name, postKeys(parts), (item, call) => linksOf(parts, schema, item, call)),
);

function linksOf(parts: Parts, schema: Schema, { row, isOpen, revisions }: PostItem, call: Call): Links {
  const { type, has, isMedia } = parts;
  const { id, author_id: author, parent_id: parent } = row;
  const at = (path: string): string => v2Link(call.site, path);
  const base = typeBase(schema, type.name);
  const image = has('image') && isOpen && row.image_id;
  // A parent of another type has an address that this row does not tell.
  const [parentType, ...others] = type.parents === 'any' ? [] : type.parents;
  return {
    self: [link(at(`${base}/${id}`))],
    collection: [link(at(base))],
    about: [link(at(`types/${type.name}`))],
    author: has('author') && author !== null && [link(at(`users/${author}`), ['user', author])],
    replies: has('comments') && [link(at(`comments?post=${id}`), ['commentsOf', id])],
    'version-history': has('revisions') && [
      { count: revisions?.count ?? 0, href: at(`${base}/${id}/revisions`) },
    ],
    'predecessor-version': !!revisions && [
      { id: revisions.latest, href: at(`${base}/${id}/revisions/${revisions.latest}`) },
    ],
    up: parent !== null &&
      parentType !== undefined &&
      others.length === 0 && [link(at(`${typeBase(schema, parentType)}/${parent}`), ['post', parent])],
    'wp:featuredmedia': !!image && [link(at(`media/${image}`), ['post', image])],
    'wp:attachment': !isMedia && [link(at(`media?parent=${id}`))],
    'wp:term': parts.taxonomies
      .filter(({ taxonomy }) => seesTerms(call.actor, type, taxonomy))
      .map((one) => link(at(`${one.base}?post=${id}`), ['termsOf', id], { taxonomy: one.taxonomy.name })),
  };
}

/** The JSON of posts of one type, which the caller is known to be allowed. */
export async function showPosts(
  call: Call,
  parts: Parts,
  rows: readonly PostHead[],
  { hasPassword = false } = {},
): Promise<Json[]> {
  const { site, keys, context, user } = call;
  const shape = postShape(parts, site.schema);
  const shows = (names: readonly string[]): boolean => names.some((name) => shape.shows(call, name));
  const isFiltered = site.hooks.has(restPostFilter);
  const needs = {
    post: isFiltered || shows(['content', 'excerpt', 'description', 'caption']),
    url: shows(['link']),
    template: shows(['permalink_template']),
    terms: shows(['format', ...parts.taxonomies.map(({ key }) => key)]),
    values: shows([...META_KEYS, ...FILE_KEYS]),
    revisions: parts.has('revisions') && wants(keys, '_links'),
  };
  const items = await loadItems(call, parts.type, rows, needs, hasPassword);
  const all = await shape.present(call, items);
  for (const [index, { post, isOpen, mayEdit }] of isFiltered ? items.entries() : []) {
    const shown = isOpen ? (post as Post) : withoutProtected(post as Post, readFields(parts.type.fields, {}));
    const view = { context, user, mayEdit, wants: (name: string) => wants(keys, name) };
    all[index] = await site.hooks.apply(restPostFilter, all[index] as Json, shown, view);
  }
  return all;
}

/** The same for posts of several types, grouped by type. */
export async function showMixed(call: Call, rows: readonly PostHead[]): Promise<Json[]> {
  const { schema } = call.site;
  const all: Json[] = [];
  for (const [type, ofType] of groupBy(rows, (row) => row.type))
    all.push(...(await showPosts(call, partsOf(schema.type(type), schema), ofType)));
  return all;
}
