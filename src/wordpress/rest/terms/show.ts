import { type Sql, sql } from '../../../db/sql.js';
import type { TermRow } from '../../../db/tables.js';
import { byId, groupBy } from '../../../kernel/collections.js';
import { type Term, toTerm } from '../../../query/terms.js';
import { nameOf } from '../../../schema/names.js';
import type { Schema } from '../../../schema/schema.js';
import type { Taxonomy } from '../../../schema/taxonomy.js';
import type { Actor } from '../../../users/roles.js';
import { encodeSlug } from '../../wxr/records.js';
import { oncePer, taxonomyBase, typeBase, v2Link } from '../bases.js';
import type { Call, Json } from '../call.js';
import { type Fielded, metaKeys } from '../meta.js';
import { edits, knowsType } from '../posts/access.js';
import { partsOf } from '../posts/parts.js';
import { INTEGER, key, link, Shape, TEXT, URI } from '../shape.js';
import { nameToHtml } from '../text.js';

interface TermItem extends Fielded {
  readonly term: Term;
  readonly count: number;
}

export const manages = (actor: Actor, taxonomy: Taxonomy): boolean => actor.can(taxonomy.capability);

export const assigns = (schema: Schema, actor: Actor, taxonomy: Taxonomy): boolean =>
  schema.typesWith(taxonomy.name).some((type) => edits(actor, type));

/** Whether the caller is told that a taxonomy exists, and may read its terms. */
export const knowsTaxonomy = (schema: Schema, actor: Actor, taxonomy: Taxonomy): boolean =>
  taxonomy.public || manages(actor, taxonomy) || assigns(schema, actor, taxonomy);

/** Of the counters `c`, those of the published posts that the caller can see. */
export function countedFor({ site, actor }: Call, taxonomy: Taxonomy): Sql {
  const types = site.schema.typesWith(taxonomy.name).filter((type) => knowsType(actor, type));
  return sql`c.status = 'publish' and ${site.db.isIn('c.type', types.map(nameOf))}`;
}

export const termShape = oncePer((schema: Schema) =>
  oncePer((taxonomy: Taxonomy) => {
    const base = taxonomyBase(schema, taxonomy.name);
    const lists = schema.typesWith(taxonomy.name).flatMap((type) =>
      partsOf(type, schema)
        .taxonomies.filter((one) => one.taxonomy.name === taxonomy.name)
        .map((one) => ({ type, path: `${typeBase(schema, type.name)}?${one.key}=` })),
    );
    return new Shape<TermItem>(
      taxonomy.name === 'post_tag' ? 'tag' : taxonomy.name,
      {
        id: key('embed', INTEGER, ({ term }) => term.id),
        count: key('view', INTEGER, ({ count }) => count),
        description: key('view', TEXT, ({ term }) => term.description),
        link: key('embed', URI, ({ term }, { site }) => site.addresses.url(term.link)),
        name: key('embed', TEXT, ({ term }) => nameToHtml(term.name)),
        slug: key('embed', TEXT, ({ term }) => encodeSlug(term.slug)),
        taxonomy: key('embed', TEXT, ({ term }) => term.taxonomy),
        ...(taxonomy.hierarchical && {
          parent: key<TermItem>('view', INTEGER, ({ term }) => term.parentId ?? 0),
        }),
        ...metaKeys(taxonomy.fields, (actor) => manages(actor, taxonomy) && taxonomy.fields),
      },
      ({ term: { id, parentId } }, { site, actor }) => ({
        self: [link(v2Link(site, `${base}/${id}`))],
        collection: [link(v2Link(site, base))],
        about: [link(v2Link(site, `taxonomies/${taxonomy.name}`))],
        up: parentId !== null && [link(v2Link(site, `${base}/${parentId}`), ['term', parentId])],
        'wp:post_type': lists
          .filter(({ type }) => knowsType(actor, type))
          .map(({ path }) => link(v2Link(site, path + id))),
      }),
    );
  }),
);

export async function showTerms(call: Call, taxonomy: Taxonomy, rows: readonly TermRow[]): Promise<Json[]> {
  const { site, actor } = call;
  const shape = termShape(site.schema)(taxonomy);
  const counts = byId(
    shape.shows(call, 'count') && rows.length > 0
      ? await site.db.all(sql<{ id: number; count: number }>`
          select c.term_id as id, cast(sum(c.count) as bigint) as count from post_counts c
          where ${site.db.isIn(
            'c.term_id',
            rows.map(({ id }) => id),
          )} and ${countedFor(call, taxonomy)}
          group by c.term_id`)
      : [],
  );
  const items = rows.map((row) => {
    const term = toTerm(site, row);
    return {
      term,
      count: counts.get(row.id)?.count ?? 0,
      values: term.fields,
      mayEdit: manages(actor, taxonomy),
    };
  });
  return shape.present(call, items);
}

/** The same for those of any terms that the caller may read. */
export async function showKnownTerms(call: Call, rows: readonly TermRow[]): Promise<Json[]> {
  const { schema } = call.site;
  const all: Json[] = [];
  for (const [name, inTaxonomy] of groupBy(rows, (row) => row.taxonomy)) {
    const taxonomy = schema.taxonomies.get(name);
    if (taxonomy && knowsTaxonomy(schema, call.actor, taxonomy))
      all.push(...(await showTerms(call, taxonomy, inTaxonomy)));
  }
  return all;
}
