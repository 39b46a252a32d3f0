import { own } from '../../../kernel/check.js';
import { QueryError } from '../../../kernel/errors.js';
import type { AnyWhere, OrderBy } from '../../../query/model.js';
import { queryIds } from '../../../query/run.js';
import { isSearchTooLong, SEARCH_LIMIT } from '../../../query/search.js';
import type { LookupKey } from '../../../schema/lookup.js';
import type { Actor } from '../../../users/roles.js';
import { ifAny, readMoment } from '../args.js';
import { type Call, type Endpoint, endpoint, type Json, type Reply } from '../call.js';
import { allow, invalidParam, RestError } from '../errors.js';
import { placeOf, requirePage, skipOf } from '../paging.js';
import { decodeSlug } from '../text.js';
import { editableBy, edits, knowsType, postHeads } from './access.js';
import { type ListArgs, type ListParams, ORDERS, postListArgs, type TermFilter } from './list-args.js';
import { type Parts, statusIn } from './parts.js';
import { showPosts } from './show.js';
import { fieldTests } from './where.js';

export function listPosts(parts: Parts): Endpoint {
  const { type } = parts;
  const [forVisitors, forReaders, forEditors] = [
    postListArgs(parts, 'visitor'),
    postListArgs(parts, 'privateReader'),
    postListArgs(parts, 'editor'),
  ];
  const argsOf = (actor: Actor): ListArgs =>
    edits(actor, type) ? forEditors : actor.can(type.capabilities.readPrivate) ? forReaders : forVisitors;
  return endpoint({
    methods: ['GET'],
    summary: `List ${type.labels.plural}`,
    returns: 'list',
    args: (actor) => argsOf(actor).args,
    permit({ actor, context }) {
      allow(actor, knowsType(actor, type), 'rest_forbidden', 'read these posts');
      allow(actor, context !== 'edit' || edits(actor, type), 'rest_forbidden_context', 'edit these posts');
    },
    run: (call, params) => run(call, parts, argsOf(call.actor), params),
  });
}

export function checkSearch(search: string | undefined): string | undefined {
  if (search && isSearchTooLong(search)) throw invalidParam('search', SEARCH_LIMIT);
  return search?.trim() || undefined;
}

async function run(call: Call, parts: Parts, { keys, orders }: ListArgs, params: ListParams): Promise<Reply> {
  const { site, actor, context } = call;
  const { type, fields } = parts;
  const tests = fieldTests(keys, params.where);
  const sortKey = orders.get(params.orderby);
  const isPrivate = (key: LookupKey | undefined): boolean => !!key && !fields[key.field]?.options.public;
  const needsEditing = context === 'edit' || [...tests.keys(), sortKey].some(isPrivate);
  const { ids, total } = await queryIds(site, {
    types: [type.name],
    as: actor,
    status: ifAny(params.status)?.map((status) => statusIn(parts, status)),
    search: checkSearch(params.search),
    where: {
      and: [
        ...ownTests(params),
        termTests(parts, params),
        ...tests.values(),
        needsEditing ? editableBy(actor, type) : {},
      ],
    },
    orderBy: sortKey ? { [`fields.${sortKey.path}`]: params.order } : orderOf(params),
    limit: params.per_page,
    offset: skipOf(params),
  }).catch((error) => {
    // The keys were checked, so this is a value that its field cannot be compared with.
    const [, name, reason] =
      (error instanceof QueryError && /^"fields\.(.+?)": (.*)/s.exec(error.message)) || [];
    throw name && reason && keys.has(name) ? invalidParam(`where.${name}`, reason) : error;
  });
  const list = placeOf(params, total);
  requirePage(list, 'rest_post_invalid_page_number');
  return { list, body: await showPosts(call, parts, await postHeads(site, ids)) };
}

/** The test for a pair such as `author` and `author_exclude`, in which 0 stands for none. */
export function idTest(
  key: string,
  wanted: readonly number[] = [],
  unwanted: readonly number[] = [],
): AnyWhere {
  const among = (ids: readonly number[]): AnyWhere => ({
    or: [{ [key]: { in: ids.filter((id) => id > 0) } }, ...(ids.includes(0) ? [{ [key]: null }] : [])],
  });
  return {
    and: wanted.length > 0 ? [among(wanted)] : [],
    not: unwanted.length > 0 ? among(unwanted) : undefined,
  };
}

function ownTests(params: ListParams): AnyWhere[] {
  const period = (key: string, after?: string, before?: string): AnyWhere =>
    after || before ? { [key]: { gt: after && readMoment(after), lt: before && readMoment(before) } } : {};
  const kind = params.mime_type || (params.media_type && `${params.media_type}/`);
  return [
    idTest('id', params.include, params.exclude),
    idTest('author', params.author, params.author_exclude),
    idTest('parent', params.parent, params.parent_exclude),
    period('date', params.after, params.before),
    period('modified', params.modified_after, params.modified_before),
    {
      slug: ifAny(params.slug)?.map(decodeSlug),
      order: params.menu_order,
      sticky: params.sticky,
      'fields.mimeType': kind ? (/\/./.test(kind) ? kind : { startsWith: kind }) : undefined,
    },
  ];
}

function termTests({ taxonomies }: Parts, params: ListParams): AnyWhere {
  const tests = taxonomies.flatMap(({ taxonomy, key }) =>
    [key, `${key}_exclude`].flatMap((name): AnyWhere[] => {
      const filter = (params as Json)[name] as TermFilter | undefined;
      if (!filter?.terms.length) return [];
      const operator = name !== key ? 'notIn' : filter.operator === 'AND' ? 'all' : 'in';
      if (operator === 'all' && filter.terms.length > 50)
        throw invalidParam(name, 'Expected up to 50 terms.');
      const terms = filter.terms.map((id) => Math.max(id, 0));
      return [{ [`terms.${taxonomy.name}`]: { [operator]: terms, descendants: filter.include_children } }];
    }),
  );
  return params.tax_relation === 'OR' && tests.length > 0 ? { or: tests } : { and: tests };
}

function orderOf({ orderby, order, search, include, slug }: ListParams): OrderBy {
  if (orderby === 'relevance') {
    if (search?.trim()) return 'relevance';
    throw new RestError(400, 'rest_no_search_term_defined', 'To order by relevance, give "search".');
  }
  if (orderby === 'include') {
    if (include?.length) return { id: include.map((id) => Math.max(id, 0)) };
    throw new RestError(400, 'rest_orderby_include_missing_include', 'To order by include, give "include".');
  }
  if (orderby === 'include_slugs' && slug?.length) return { slug: slug.map(decodeSlug) };
  return { [own(ORDERS, orderby) ?? 'date']: order };
}
