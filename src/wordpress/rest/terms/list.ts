import { z } from 'zod';
import type { Database } from '../../../db/database.js';
import { type Sql, sql } from '../../../db/sql.js';
import type { TermRow } from '../../../db/tables.js';
import { fold } from '../../../kernel/text.js';
import { and, or, TRUE } from '../../../query/logic.js';
import { hasTaxonomy } from '../../../schema/schema.js';
import type { Taxonomy } from '../../../schema/taxonomy.js';
import { flag, idOrNone, list, text } from '../args.js';
import { type Call, type Endpoint, endpoint } from '../call.js';
import { allow, RestError } from '../errors.js';
import { among, direction, inOrderOf, listArgs, pageOfRows } from '../paging.js';
import { mayRead, postHeads } from '../posts/access.js';
import { when } from '../posts/parts.js';
import { decodeSlug } from '../text.js';
import { countedFor, knowsTaxonomy, manages, showTerms } from './show.js';

const argsOf = ({ hierarchical }: Taxonomy) =>
  z.object({
    ...listArgs,
    order: direction.default('asc'),
    orderby: z
      .enum(['id', 'include', 'name', 'slug', 'include_slugs', 'term_group', 'description', 'count'])
      .default('name'),
    hide_empty: flag.default(false),
    ...when(hierarchical, { parent: idOrNone.optional() }),
    post: idOrNone.optional().describe('Only the terms of this post.'),
    slug: list(text).optional(),
  });

type Params = z.output<ReturnType<typeof argsOf>>;

/** Whether the name or slug of the term `t` holds a text. */
export function termSearch({ syntax }: Database, search: string | undefined): Sql {
  const part = fold(search?.trim() ?? '');
  return part ? or([syntax.contains(sql`t.name_key`, part), syntax.contains(sql`t.slug`, part)]) : TRUE;
}

export function permitReading({ site, actor, context }: Call, taxonomy: Taxonomy): void {
  allow(actor, knowsTaxonomy(site.schema, actor, taxonomy), 'rest_forbidden', 'read these terms');
  allow(actor, context !== 'edit' || manages(actor, taxonomy), 'rest_forbidden_context', 'edit these terms');
}

export const listTerms = (taxonomy: Taxonomy): Endpoint =>
  endpoint({
    methods: ['GET'],
    summary: `List ${taxonomy.labels.plural}`,
    returns: 'list',
    args: argsOf(taxonomy),
    async permit(call, { post }) {
      permitReading(call, taxonomy);
      if (!post) return;
      const [row] = await postHeads(call.site, [post]);
      if (!row) throw new RestError(400, 'rest_post_invalid_id', 'There is no such post.');
      const isFiled =
        hasTaxonomy(call.site.schema.type(row.type), taxonomy.name) && (await mayRead(call, row));
      allow(call.actor, isFiled, 'rest_forbidden_context', 'see the terms of this post');
    },
    async run(call, params) {
      const { rows, list } = await pageOfRows<TermRow>(
        call.site.db,
        {
          columns: sql`t.*`,
          from: sql`from terms t where ${testOf(call, taxonomy, params)}`,
          order: sql`${orderOf(call, taxonomy, params)} ${sql.raw(params.order)}, t.name_key, t.id`,
        },
        params,
      );
      return { list, body: await showTerms(call, taxonomy, rows) };
    },
  });

function testOf(call: Call, taxonomy: Taxonomy, params: Params): Sql {
  const { db } = call.site;
  const { parent, post } = params;
  // A term that is empty itself stays if one below it is not, so that a tree can be drawn.
  const used = sql`t.id in (
    with recursive used (id) as (
      select c.term_id from post_counts c where c.count > 0 and ${countedFor(call, taxonomy)}
      union select above.parent_id from used join terms above on above.id = used.id where above.parent_id is not null
    )
    select id from used)`;
  return and([
    sql`t.taxonomy = ${taxonomy.name}`,
    among(db, sql`t.id`, params.include, params.exclude),
    among(db, sql`t.slug`, params.slug?.map(decodeSlug)),
    termSearch(db, params.search),
    parent === undefined ? TRUE : parent === 0 ? sql`t.parent_id is null` : sql`t.parent_id = ${parent}`,
    post ? sql`t.id in (select term_id from post_terms where post_id = ${post})` : TRUE,
    params.hide_empty ? used : TRUE,
  ]);
}

function orderOf(call: Call, taxonomy: Taxonomy, { orderby, include, slug }: Params): Sql {
  const { db } = call.site;
  const name = sql`t.name_key`;
  return {
    name,
    term_group: name,
    id: sql`t.id`,
    slug: sql`t.slug`,
    description: sql`t.description`,
    include: inOrderOf(db, sql`t.id`, include, name),
    include_slugs: inOrderOf(db, sql`t.slug`, slug?.map(decodeSlug), name),
    count: sql`(
      select coalesce(sum(c.count), 0) from post_counts c where c.term_id = t.id and ${countedFor(call, taxonomy)})`,
  }[orderby];
}
