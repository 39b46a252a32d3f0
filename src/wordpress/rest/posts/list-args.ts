import { z } from 'zod';
import { isRecord } from '../../../kernel/check.js';
import { STATUSES } from '../../../query/model.js';
import type { LookupKey } from '../../../schema/lookup.js';
import { flag, ids, integer, list, moment, text } from '../args.js';
import { direction, listArgs } from '../paging.js';
import { type Parts, statusOut, when } from './parts.js';
import { queryKeys, whereArg } from './where.js';

/** How much of a type someone may ask for. */
export type Audience = 'visitor' | 'privateReader' | 'editor';

/** The values of `orderby` that are plain keys of a query. */
export const ORDERS = {
  author: 'author',
  date: 'date',
  id: 'id',
  modified: 'modified',
  parent: 'parent',
  slug: 'slug',
  title: 'title',
  menu_order: 'order',
};
const OTHER_ORDERS = ['include', 'include_slugs', 'relevance'];

const termFilter = z.preprocess(
  (value) => (isRecord(value) ? value : { terms: value }),
  z.object({
    terms: ids.default([]),
    include_children: flag.default(false),
    operator: z.enum(['AND', 'OR']).default('OR'),
  }),
);
export type TermFilter = z.output<typeof termFilter>;

const termArg = termFilter.optional().meta({
  description: 'Ids of terms, or { terms, include_children, operator }.',
  type: ['array', 'object'],
  items: { type: 'integer' },
  required: [],
});

/** A field is sorted by its name, or as `meta.NAME` if posts have an order of that name. */
function fieldOrders(keys: ReadonlyMap<string, LookupKey>): ReadonlyMap<string, LookupKey> {
  const isTaken = (name: string): boolean => Object.hasOwn(ORDERS, name) || OTHER_ORDERS.includes(name);
  return new Map([...keys].map(([name, key]) => [isTaken(name) ? `meta.${name}` : name, key]));
}

/** The parameters of a type's list for an audience, and the fields that they can name. */
export function postListArgs(parts: Parts, audience: Audience) {
  const { has, isMedia, isBlog, hasParent } = parts;
  const isEditor = audience === 'editor';
  const keys = queryKeys(parts, isEditor);
  const orders = fieldOrders(keys);
  const statuses = {
    visitor: ['publish'],
    privateReader: ['publish', 'private'],
    editor: [...STATUSES, 'any'],
  };
  const taxonomies = parts.taxonomies.filter(({ taxonomy }) => taxonomy.public || isEditor);
  const ownOrders = Object.keys(ORDERS).filter((name) => name !== 'menu_order' || has('order'));
  const byTerms: object = Object.fromEntries(
    taxonomies.flatMap(({ key }) => [key, `${key}_exclude`].map((name) => [name, termArg])),
  );
  const args = z.object({
    ...listArgs,
    after: moment.optional(),
    before: moment.optional(),
    modified_after: moment.optional(),
    modified_before: moment.optional(),
    ...when(has('author'), { author: ids.optional(), author_exclude: ids.optional() }),
    ...when(hasParent || isMedia, { parent: ids.optional(), parent_exclude: ids.optional() }),
    ...when(has('order'), { menu_order: integer().optional() }),
    ...when(isBlog, { sticky: flag.optional() }),
    ...when(isMedia, {
      media_type: z.enum(['image', 'video', 'text', 'application', 'audio']).optional(),
      mime_type: text.optional(),
    }),
    slug: list(text).optional(),
    status: list(z.enum(statuses[audience].map((status) => statusOut(parts, status))))
      .default([statusOut(parts, 'publish')])
      .describe('Others than the default are for those who edit these posts.'),
    order: direction.default('desc'),
    orderby: z.enum([...ownOrders, ...OTHER_ORDERS, ...orders.keys()]).default('date'),
    ...when(taxonomies.length > 0, { tax_relation: z.enum(['AND', 'OR']).optional() }),
    ...byTerms,
    where: whereArg(keys),
  });
  return { args, keys, orders };
}

export type ListArgs = ReturnType<typeof postListArgs>;
export type ListParams = z.output<ListArgs['args']>;
