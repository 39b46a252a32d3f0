import { z } from 'zod';
import type { Database } from '../db/database.js';
import { takeIds } from '../db/sequences.js';
import { sql } from '../db/sql.js';
import type { TermRow } from '../db/tables.js';
import type { FieldInputs } from '../fields/field.js';
import type { Ref } from '../fields/kinds/reference.js';
import { textIndex } from '../fields/kinds/text.js';
import { issuesOf } from '../kernel/check.js';
import { type Issue, NotFoundError, ValidationError } from '../kernel/errors.js';
import { decodePercent, slugify } from '../kernel/text.js';
import { t } from '../kernel/translate.js';
import type { Store } from '../query/store.js';
import { type Term, toTerm } from '../query/terms.js';
import type { Named } from '../schema/names.js';
import type { Taxonomy } from '../schema/taxonomy.js';
import { cleanHtml } from './clean-html.js';
import { recountWithin } from './counters.js';
import { patchFields } from './field-patch.js';
import { termDeleted, termSaved } from './hooks.js';
import { idOf, lineShape, refShape, textShape, type WriteOptions } from './input.js';
import { requireCapabilities } from './permissions.js';
import { freeNumber, numbered } from './slugs.js';

/** A new term, or with `id` a patch. */
export interface TermInput<Tax extends Taxonomy = Taxonomy> {
  readonly id?: number;
  readonly name?: string;
  /** Made from the name unless given, and given a number if it is taken. */
  readonly slug?: string;
  readonly parent?: Ref | null;
  readonly description?: string;
  readonly fields?: FieldInputs<Tax['fields']>;
}

const shape = z
  .strictObject({
    id: z.int().positive(),
    name: lineShape,
    slug: lineShape,
    parent: refShape.nullable(),
    description: textShape,
    fields: z.record(z.string(), z.unknown()),
  })
  .partial();

export const termNameKey = (name: string): string => String(textIndex.encode(name));

function termWhere(
  db: Database,
  taxonomy: string,
  column: 'id' | 'slug',
  value: number | string,
): Promise<TermRow | undefined> {
  return db.kysely
    .selectFrom('terms')
    .selectAll()
    .where('taxonomy', '=', taxonomy)
    .where(column, '=', value)
    .executeTakeFirst();
}

async function requireTerm(db: Database, taxonomy: string, id: number): Promise<TermRow> {
  const row = await termWhere(db, taxonomy, 'id', id);
  if (!row) throw new NotFoundError(t('There is no term {id} in "{taxonomy}".', { id, taxonomy }));
  return row;
}

export function saveTerm(
  store: Store,
  named: Named,
  input: TermInput,
  { as }: WriteOptions = {},
): Promise<Term> {
  return store.write(async () => {
    const { db } = store;
    const taxonomy = store.schema.taxonomy(named);
    requireCapabilities(as, `save a term of "${taxonomy.name}"`, [taxonomy.capability]);
    const issues: Issue[] = issuesOf(shape, input);
    if (issues.length > 0) throw new ValidationError('The term', issues);

    const before = input.id === undefined ? undefined : await requireTerm(db, taxonomy.name, input.id);
    const name = input.name?.trim() ?? before?.name ?? '';
    if (name === '') issues.push({ path: 'name', message: t('A term needs a name.') });
    const parentId = input.parent === undefined ? (before?.parent_id ?? null) : idOf(input.parent);
    const parent = parentId === null ? undefined : await termWhere(db, taxonomy.name, 'id', parentId);
    const parentFault =
      parentId !== (before?.parent_id ?? null) && faultOfParent(taxonomy, before, parentId, parent);
    if (parentFault) issues.push({ path: 'parent', message: parentFault });
    const fields = await patchFields(store, taxonomy.fields, before?.fields, input, {
      issues,
      require: before ? 'touched' : 'all',
      actor: as,
    });
    if (issues.length > 0) throw new ValidationError(`The term "${name}"`, issues);

    const id = before?.id ?? (await takeIds(db, 'terms'));
    const keepsSlug = before && (input.slug ?? before.slug) === before.slug;
    const wanted = keepsSlug
      ? before.slug
      : slugify(decodePercent(input.slug ?? '')) || slugify(name) || String(id);
    const isTaken = async (number: number): Promise<boolean> =>
      ((await termWhere(db, taxonomy.name, 'slug', numbered(wanted, number)))?.id ?? id) !== id;
    const slug = numbered(wanted, await freeNumber(isTaken));
    const row: TermRow = {
      id,
      taxonomy: taxonomy.name,
      slug,
      name,
      name_key: termNameKey(name),
      path: parent ? `${parent.path}/${slug}` : slug,
      parent_id: parentId,
      description: await cleanHtml(as, input.description ?? before?.description ?? '', before?.description),
      fields,
    };
    if (before) await db.kysely.updateTable('terms').set(row).where('id', '=', id).execute();
    else await db.insert('terms', [row]);
    if (before && before.slug !== slug) {
      await db.kysely
        .insertInto('former_slugs')
        .values({ taxonomy: taxonomy.name, slug: before.slug, term_id: id })
        .onConflict((conflict) => conflict.columns(['taxonomy', 'slug']).doUpdateSet({ term_id: id }))
        .execute();
    }
    if (before && before.path !== row.path) await moveDescendants(db, before, `${row.path}/`);
    if (before && before.parent_id !== parentId) await recountWithin(db, [before.parent_id, parentId]);

    const term = toTerm(store, row);
    await store.hooks.run(termSaved, term);
    return term;
  });
}

function faultOfParent(
  taxonomy: Taxonomy,
  term: TermRow | undefined,
  id: number | null,
  parent: TermRow | undefined,
): string | undefined {
  if (id === null) return undefined;
  if (!taxonomy.hierarchical)
    return t('The terms of "{name}" have no parents. Declare it "hierarchical".', { name: taxonomy.name });
  if (!parent) return t('There is no term {id} in "{name}".', { id, name: taxonomy.name });
  return term && `${parent.path}/`.startsWith(`${term.path}/`)
    ? t('A term cannot be under itself.')
    : undefined;
}

async function moveDescendants(db: Database, { taxonomy, path }: TermRow, start: string): Promise<void> {
  await db.run(sql`
    update terms set path = ${start} || substr(path, cast(${[...path].length + 2} as integer))
    where taxonomy = ${taxonomy} and path > ${`${path}/`} and path < ${`${path}0`}`);
}

/** Deletes a term. Its posts lose it, and its children move up to its parent. */
export function deleteTerm(store: Store, named: Named, id: number, { as }: WriteOptions = {}): Promise<void> {
  return store.write(async () => {
    const { db } = store;
    const taxonomy = store.schema.taxonomy(named);
    requireCapabilities(as, `delete a term of "${taxonomy.name}"`, [taxonomy.capability]);
    const row = await requireTerm(db, taxonomy.name, id);
    await db.kysely.deleteFrom('terms').where('id', '=', id).execute();
    await db.kysely
      .updateTable('terms')
      .set({ parent_id: row.parent_id })
      .where('parent_id', '=', id)
      .execute();
    await moveDescendants(db, row, row.path.slice(0, -row.slug.length));
    for (const table of ['post_terms', 'post_counts', 'former_slugs'] as const) {
      await db.kysely.deleteFrom(table).where('term_id', '=', id).execute();
    }
    await recountWithin(db, [row.parent_id]);
    await store.hooks.run(termDeleted, toTerm(store, row));
  });
}
