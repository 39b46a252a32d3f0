import { z } from 'zod';
import { sql } from '../../db/sql.js';
import type { TermRow } from '../../db/tables.js';
import { byId } from '../../kernel/collections.js';
import { linkOf, linkRows, pathsOf } from '../../query/links.js';
import { and } from '../../query/logic.js';
import { queryIds } from '../../query/run.js';
import { toTerm } from '../../query/terms.js';
import { nameOf } from '../../schema/names.js';
import type { Schema } from '../../schema/schema.js';
import { list } from './args.js';
import { taxonomyBase, typeBase, v2Link, WP_V2 } from './bases.js';
import { type Call, endpoint, type ListPlace, type Route } from './call.js';
import { among, listArgs, pageOfRows, placeOf, skipOf } from './paging.js';
import { checkSearch, idTest } from './posts/list.js';
import { INTEGER, key, link, Shape, TEXT, URI } from './shape.js';
import { termSearch } from './terms/list.js';
import { nameToHtml } from './text.js';

interface Result {
  readonly kind: 'post' | 'term';
  readonly id: number;
  readonly title: string;
  readonly link: string;
  /** The name of its type or taxonomy. */
  readonly subtype: string;
}

const shape = new Shape<Result>(
  'search-result',
  {
    id: key('embed', INTEGER, ({ id }) => id),
    title: key('embed', TEXT, ({ title }) => nameToHtml(title)),
    url: key('embed', URI, (result, { site }) => site.addresses.url(result.link)),
    // For a term, WordPress gives the taxonomy as the type, and no subtype.
    type: key('embed', TEXT, ({ kind, subtype }) => (kind === 'post' ? kind : subtype)),
    subtype: key('embed', TEXT, ({ kind, subtype }) => (kind === 'post' ? subtype : undefined)),
  },
  ({ kind, id, subtype }, { site }) => ({
    self: [
      link(v2Link(site, `${(kind === 'post' ? typeBase : taxonomyBase)(site.schema, subtype)}/${id}`), [
        kind,
        id,
      ]),
    ],
    about: [link(v2Link(site, `${kind === 'post' ? 'types' : 'taxonomies'}/${subtype}`))],
    collection: [link(v2Link(site, 'search'))],
  }),
);

const argsWith = (subtypes: readonly string[]) =>
  z.object({
    ...listArgs,
    context: z.enum(['view', 'embed']).default('view'),
    type: z.enum(['post', 'term']).default('post'),
    subtype: list(z.enum([...subtypes, 'any']))
      .default(['any'])
      .describe('Types or taxonomies.'),
  });

type Params = z.output<ReturnType<typeof argsWith>>;
type Find = (call: Call, names: string[], params: Params) => Promise<{ results: Result[]; list: ListPlace }>;

const findPosts: Find = async (call, types, params) => {
  const { site, actor } = call;
  const search = checkSearch(params.search);
  const { ids, total } = await queryIds(site, {
    types,
    as: actor,
    search,
    where: idTest('id', params.include, params.exclude),
    orderBy: search ? 'relevance' : { date: 'desc' },
    limit: params.per_page,
    offset: skipOf(params),
  });
  const found = byId(await linkRows(site, ids));
  const rows = ids.flatMap((id) => found.get(id) ?? []);
  const paths = shape.shows(call, 'url') ? await pathsOf(site, rows) : undefined;
  const results = rows.map(
    (row): Result => ({
      ...row,
      kind: 'post',
      subtype: row.type,
      link: linkOf(site, row, paths?.get(row.id)),
    }),
  );
  return { results, list: placeOf(params, total) };
};

const findTerms: Find = async ({ site }, taxonomies, params) => {
  const { db } = site;
  const test = and([
    db.isIn('t.taxonomy', taxonomies),
    among(db, sql`t.id`, params.include, params.exclude),
    termSearch(db, params.search),
  ]);
  const parts = { columns: sql`t.*`, from: sql`from terms t where ${test}`, order: sql`t.name_key, t.id` };
  const { rows, list: place } = await pageOfRows<TermRow>(db, parts, params);
  const results = rows.map(
    (row): Result => ({
      kind: 'term',
      id: row.id,
      title: row.name,
      subtype: row.taxonomy,
      link: toTerm(site, row).link,
    }),
  );
  return { results, list: place };
};

export function searchRoute(schema: Schema): Route {
  const known = {
    post: schema.typesWhere((type) => type.inSearch).map(nameOf),
    term: [...schema.taxonomies.values()].filter((taxonomy) => taxonomy.public).map(nameOf),
  };
  const search = endpoint({
    methods: ['GET'],
    summary: 'Search posts of all types, or terms',
    returns: 'list',
    args: argsWith([...known.post, ...known.term]),
    async run(call, params) {
      const { type, subtype } = params;
      const isAny = subtype.length === 0 || subtype.includes('any');
      const names = known[type].filter((name) => isAny || subtype.includes(name));
      const found = await (type === 'post' ? findPosts : findTerms)(call, names, params);
      return { list: found.list, body: await shape.present(call, found.results) };
    },
  });
  return { namespace: WP_V2, path: '/search', item: shape, endpoints: [search] };
}
