import { isRecord } from '../../kernel/check.js';
import { QueryError, quote } from '../../kernel/errors.js';
import { decodePercent } from '../../kernel/text.js';
import { toLocalTime } from '../../kernel/time.js';
import type { AnyWhere, Query } from '../../query/model.js';
import type { Store } from '../../query/store.js';
import { nameOf } from '../../schema/names.js';
import { hasTaxonomy, type ResolvedType } from '../../schema/schema.js';
import { userRow } from '../../users/users.js';
import {
  type Arguments,
  COMPARISONS,
  isSet,
  NOTHING,
  oneOf,
  toInteger,
  toIntegers,
  toItems,
  toText,
  toValueTest,
  unsupported,
} from './arguments.js';
import { DATE_ARGUMENTS, translateDates } from './date-query.js';
import { translateMeta } from './meta-query.js';
import { translateOrder } from './order.js';
import { TERM_ARGUMENTS, termClauses, translateTerms } from './tax-query.js';

const slugOf = (name: string, value: unknown): string => decodePercent(toText(name, value));
// In WordPress, 0 is the parent of a post that has none.
const parentIn = (ids: readonly number[]): AnyWhere => ({
  or: [{ parent: ids }, ...(ids.includes(0) ? [{ parent: null }] : [])],
});

/** Arguments that are one condition each, and are skipped when empty. */
const CONDITIONS: Readonly<Record<string, (value: unknown, name: string) => AnyWhere>> = {
  p: (value, name) => ({ id: toIntegers(name, value).filter((id) => id > 0) }),
  page_id: (value, name) => ({ id: toIntegers(name, value).filter((id) => id > 0) }),
  name: (value, name) => ({ slug: slugOf(name, value) }),
  title: (value, name) => ({ title: toText(name, value) }),
  post__in: (value, name) => ({ id: toIntegers(name, value).map(Math.abs) }),
  post__not_in: (value, name) => ({ id: { notIn: toIntegers(name, value).map(Math.abs) } }),
  post_name__in: (value, name) => ({ slug: toItems(value).map((slug) => slugOf(name, slug)) }),
  post_parent__in: (value, name) => parentIn(toIntegers(name, value)),
  post_parent__not_in: (value, name) => ({ not: parentIn(toIntegers(name, value)) }),
  author__in: (value, name) => ({ author: toIntegers(name, value) }),
  author__not_in: (value, name) => ({ author: { notIn: toIntegers(name, value) } }),
  author(value, name) {
    const ids = toIntegers(name, value);
    const unwanted = ids.filter((id) => id < 0).map(Math.abs);
    return { author: unwanted.length > 0 ? { notIn: unwanted } : ids };
  },
  post_mime_type: (value, name) => ({
    or: toItems(value).map((kind) => ({
      'meta.mimeType': { startsWith: toText(name, kind).replace(/\*$/, '') },
    })),
  }),
};

const SINGLE = ['p', 'page_id', 'name', 'pagename'];
const ARCHIVE = ['author', 'author_name', ...DATE_ARGUMENTS.filter((name) => name !== 'date_query')];
// These only tune what WordPress caches and counts.
const WITHOUT_EFFECT =
  'no_found_rows cache_results update_post_meta_cache update_post_term_cache update_menu_item_cache lazy_load_term_meta suppress_filters';
const KNOWN = new Set([
  ...Object.keys(CONDITIONS),
  ...TERM_ARGUMENTS,
  ...DATE_ARGUMENTS,
  ...`post_type post_status pagename post_parent author_name has_password comment_count s sentence fields
    meta_query meta_key meta_value meta_value_num meta_compare meta_type order orderby ignore_sticky_posts
    posts_per_page showposts numberposts nopaging paged offset ${WITHOUT_EFFECT}`.split(/\s+/),
]);

/** The query that means what these `WP_Query` arguments do. An argument that is not supported is an error. */
export async function translateWpQuery(store: Store, args: unknown): Promise<Query> {
  const { schema, settings } = store;
  if (!isRecord(args)) throw new QueryError(`WP_Query arguments are an object, not ${quote(args)}.`);
  const shorthands = Object.keys(args).filter((name) => !KNOWN.has(name));
  const stray = shorthands.find((name) => !schema.taxonomies.has(name));
  if (stray !== undefined) throw unsupported(stray);
  if (isSet(args.fields)) oneOf('fields', args.fields, ['ids', 'all']);

  const clauses = termClauses(args, shorthands);
  const { wanted } = translateTerms(schema, clauses, () => true);
  const status = isSet(args.post_status)
    ? toItems(args.post_status).map((one) => toText('post_status', one))
    : undefined;
  const types = typesOf(store, args, wanted, status);
  const meta = translateMeta(args, types);
  const where = [
    ...Object.entries(CONDITIONS).flatMap(([name, translate]) =>
      isSet(args[name]) ? translate(args[name], name) : [],
    ),
    ...(await otherConditions(store, args, types)),
    translateTerms(schema, clauses, (name) => types.some((type) => hasTaxonomy(type, name))).where,
    translateDates(args, toLocalTime(store.clock(), settings.timeZone)),
    meta.where,
  ];

  const search = isSet(args.s) ? toText('s', args.s) : undefined;
  const isArchive =
    wanted.length > 0 ||
    ARCHIVE.some((name) => isSet(args[name])) ||
    (types.length === 1 && types[0]?.archive !== null);
  const isBlog =
    !isArchive && !search && !SINGLE.some((name) => isSet(args[name])) && !isSet(args.ignore_sticky_posts);
  const excluded = isSet(args.post__not_in)
    ? CONDITIONS.post__not_in?.(args.post__not_in, 'post__not_in')
    : {};
  const seed = /^rand\((\d+)\)$/i.exec(String(args.orderby))?.[1];
  return {
    types: types.map(nameOf),
    status: status?.map((one) => (one === 'inherit' ? 'publish' : one)),
    where: { and: where },
    search: search && isSet(args.sentence) ? `"${search.replaceAll('"', ' ')}"` : search,
    orderBy: translateOrder(args, meta.sorts),
    seed: seed ? Number(seed) : undefined,
    // WordPress adds the sticky posts to a blog's first page whatever else was asked for.
    stickyFirst: isBlog && { where: { ...excluded, status: 'publish' } },
    ...pagingOf(args),
  };
}

function typesOf(
  { schema }: Store,
  args: Arguments,
  taxonomies: readonly string[],
  status: readonly string[] = [],
): ResolvedType[] {
  const withAttachments = status.includes('any') || status.includes('inherit');
  const any = schema.typesWhere((type) => type.inSearch || (withAttachments && type.name === 'attachment'));
  if (args.post_type === 'any') return any;
  if (isSet(args.post_type))
    return toItems(args.post_type).map((name) => schema.type(toText('post_type', name)));
  if (isSet(args.page_id) || isSet(args.pagename)) return [schema.type('page')];
  if (isSet(args.s)) return any;
  const custom = taxonomies.filter((name) => name !== 'category' && name !== 'post_tag');
  return custom.length > 0
    ? any.filter((type) => custom.some((name) => hasTaxonomy(type, name)))
    : [schema.type('post')];
}

async function otherConditions(
  { db }: Store,
  args: Arguments,
  types: readonly ResolvedType[],
): Promise<AnyWhere[]> {
  const isGiven = (name: string): boolean =>
    args[name] !== undefined && args[name] !== null && args[name] !== '';
  const where: AnyWhere[] = [];
  if (isGiven('post_parent')) where.push(parentIn([toInteger('post_parent', args.post_parent)]));
  if (isGiven('has_password')) where.push({ hasPassword: isSet(args.has_password) });
  if (isGiven('comment_count')) {
    const { value, compare = '=' } = isRecord(args.comment_count)
      ? args.comment_count
      : { value: args.comment_count };
    const comparison = oneOf('comment_count.compare', compare, COMPARISONS);
    where.push({
      commentCount: toValueTest('comment_count', comparison, value, (count) =>
        toInteger('comment_count', count),
      ),
    });
  }
  if (isSet(args.author_name)) {
    const user = await userRow(db, { slug: slugOf('author_name', args.author_name).toLowerCase() });
    where.push(user ? { author: user.id } : NOTHING);
  }
  if (isSet(args.pagename)) {
    let ids: number[] | undefined;
    for (const slug of slugOf('pagename', args.pagename).toLowerCase().split('/').filter(Boolean)) {
      const named = db.kysely
        .selectFrom('posts')
        .select('id')
        .where('slug', '=', slug)
        .where(db.isIn('type', types.map(nameOf)));
      ids = (
        await (ids ? named.where(db.isIn('parent_id', ids)) : named.where('parent_id', 'is', null)).execute()
      ).map(({ id }) => id);
    }
    where.push({ id: ids ?? [] });
  }
  return where;
}

function pagingOf(args: Arguments): Pick<Query, 'limit' | 'page' | 'offset'> {
  const name = ['showposts', 'posts_per_page', 'numberposts'].find((one) => isSet(args[one]));
  const size = name ? toInteger(name, args[name]) : undefined;
  if (size === -1 || isSet(args.nopaging)) return { limit: 'all' };
  const limit = size && Math.abs(size);
  // An offset takes the place of the page.
  if (args.offset !== undefined && args.offset !== null && args.offset !== '')
    return { limit, offset: Math.abs(toInteger('offset', args.offset)) };
  return { limit, page: isSet(args.paged) ? Math.abs(toInteger('paged', args.paged)) : 1 };
}
