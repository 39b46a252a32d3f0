import { z } from 'zod';
import { deleteTerm, saveTerm, termNameKey } from '../../../content/save-term.js';
import type { TermRow } from '../../../db/tables.js';
import type { Fields } from '../../../fields/field.js';
import { withoutUndefined } from '../../../kernel/check.js';
import { decodePercent, slugify } from '../../../kernel/text.js';
import { findTerm, toTerm } from '../../../query/terms.js';
import type { Schema } from '../../../schema/schema.js';
import type { Taxonomy } from '../../../schema/taxonomy.js';
import type { Actor } from '../../../users/roles.js';
import { contextArgs, forceArgs, idOrNone, text } from '../args.js';
import { taxonomyBase, v2Link } from '../bases.js';
import { type Call, EDITING, endpoint, pathId, type Route } from '../call.js';
import { allow, blaming, needsForce, RestError } from '../errors.js';
import { fieldsBlame, fieldsPatch, metaArgs, publicFields } from '../meta.js';
import { resourceRoutes } from '../resource.js';
import { created, deleted, editing, one } from '../shape.js';
import { nameFromHtml } from '../text.js';
import { listTerms, permitReading } from './list.js';
import { assigns, knowsTaxonomy, manages, showTerms, termShape } from './show.js';

const termArgs = (fields: Fields, name: z.ZodType<string | undefined>) =>
  z.object({
    name,
    description: text.optional(),
    slug: text.optional(),
    parent: idOrNone.optional(),
    ...metaArgs(fields),
  });

type Params = z.output<ReturnType<typeof termArgs>>;

const termsOf = ({ site }: Call, { name }: Taxonomy) =>
  site.db.kysely.selectFrom('terms').selectAll().where('taxonomy', '=', name);

async function requireTerm(call: Call, taxonomy: Taxonomy, id = pathId(call)): Promise<TermRow> {
  const row = await termsOf(call, taxonomy).where('id', '=', id).executeTakeFirst();
  if (!row) throw new RestError(404, 'rest_term_invalid', 'There is no such term.');
  return row;
}

/** A save would number the slug. Clients count on this error instead, which tells them the id to use. */
async function refuseTwin(call: Call, taxonomy: Taxonomy, name: string, params: Params): Promise<void> {
  const named = await termsOf(call, taxonomy)
    .where('name_key', '=', termNameKey(name.trim()))
    .orderBy('id')
    .execute();
  const slug = slugify(decodePercent(params.slug ?? ''));
  const twin = named.find(
    (row) => (row.parent_id ?? 0) === (params.parent ?? 0) && (!slug || row.slug === slug),
  );
  if (twin)
    throw new RestError(400, 'term_exists', 'There is a term of this name already.', { term_id: twin.id });
}

function save(call: Call, taxonomy: Taxonomy, params: Params, as: Actor, id?: number): Promise<TermRow> {
  const { site } = call;
  if (params.parent && !taxonomy.hierarchical)
    throw new RestError(400, 'rest_taxonomy_not_hierarchical', 'These terms have no parents.');
  return site.write(async () => {
    const row = id === undefined ? undefined : await requireTerm(call, taxonomy, id);
    const name = nameFromHtml(params.name, row?.name);
    const slug = params.slug && decodePercent(params.slug);
    if (!row) await refuseTwin(call, taxonomy, name ?? '', params);
    else if (slug && ((await findTerm(site, taxonomy, slugify(slug)))?.id ?? id) !== id)
      throw new RestError(400, 'duplicate_term_slug', 'Another term has this slug.');
    const input = withoutUndefined({
      id,
      name,
      slug,
      description: params.description,
      parent: params.parent === 0 ? null : params.parent,
      fields: fieldsPatch(taxonomy.fields, params, row && toTerm(site, row).fields),
    });
    const term = await saveTerm(site, taxonomy, input, { as }).catch(
      blaming({
        name: ['name', 'empty_term_name'],
        parent: ['parent', 'rest_term_invalid'],
        ...fieldsBlame(params),
      }),
    );
    return requireTerm(call, taxonomy, term.id);
  });
}

export function termRoutes(schema: Schema, taxonomy: Taxonomy): Route[] {
  const { labels, fields, capability } = taxonomy;
  const base = taxonomyBase(schema, taxonomy.name);
  const argsWith = (name: z.ZodType<string | undefined>): ((actor: Actor) => ReturnType<typeof termArgs>) => {
    const [whole, open] = [termArgs(fields, name), termArgs(publicFields(fields), name)];
    return (actor) => (manages(actor, taxonomy) ? whole : open);
  };
  const managing = (code: string, step: string) => async (call: Call) => {
    const row = await requireTerm(call, taxonomy);
    allow(call.actor, manages(call.actor, taxonomy), code, step);
    return row;
  };

  const create = endpoint({
    methods: ['POST'],
    summary: labels.add,
    returns: 'created',
    args: argsWith(text),
    // Whoever may edit a post may make a tag for it, as its edit screen does, but sets none of the tag's fields.
    permit({ actor }, { meta, acf }) {
      const mayTag =
        !taxonomy.hierarchical &&
        assigns(schema, actor, taxonomy) &&
        Object.keys({ ...meta, ...acf }).length === 0;
      allow(actor, mayTag || manages(actor, taxonomy), 'rest_cannot_create', 'create these terms');
    },
    async run(call, params) {
      const { site, actor } = call;
      const row = await save(call, taxonomy, params, {
        id: actor.id,
        can: (one) => one === capability || actor.can(one),
      });
      return created(await showTerms(editing(call), taxonomy, [row]), v2Link(site, `${base}/${row.id}`));
    },
  });
  const read = endpoint({
    methods: ['GET'],
    summary: labels.view,
    args: z.object(contextArgs),
    permit(call) {
      permitReading(call, taxonomy);
      return requireTerm(call, taxonomy);
    },
    run: async (call, _params, row) => one(await showTerms(call, taxonomy, [row])),
  });
  const update = endpoint({
    methods: EDITING,
    summary: labels.edit,
    args: argsWith(text.optional()),
    permit: managing('rest_cannot_update', 'edit this term'),
    run: async (call, params, { id }) =>
      one(await showTerms(editing(call), taxonomy, [await save(call, taxonomy, params, call.actor, id)])),
  });
  const remove = endpoint({
    methods: ['DELETE'],
    summary: `Delete one of the ${labels.plural}`,
    returns: 'deleted',
    args: z.object(forceArgs),
    permit: managing('rest_cannot_delete', 'delete this term'),
    run(call, { force }, row) {
      if (!force) throw needsForce('Terms');
      return deleted(
        editing(call),
        (view) => showTerms(view, taxonomy, [row]),
        () => deleteTerm(call.site, taxonomy, row.id, { as: call.actor }),
      );
    },
  });
  return resourceRoutes(
    base,
    { item: termShape(schema)(taxonomy), isShownTo: (actor) => knowsTaxonomy(schema, actor, taxonomy) },
    { all: [listTerms(taxonomy), create], one: [read, update, remove] },
  );
}
