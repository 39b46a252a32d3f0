import { sql } from '../db/sql.js';
import type { TermRow } from '../db/tables.js';
import type { FieldValues, Values } from '../fields/field.js';
import { readFields } from '../fields/field-set.js';
import { type Named, nameOf } from '../schema/names.js';
import type { Taxonomy } from '../schema/taxonomy.js';
import { and, TRUE } from './logic.js';
import type { TermRef } from './model.js';
import { undeclaredKeys } from './post.js';
import type { Store } from './store.js';
import { termIds } from './term-test.js';

/** A term of a taxonomy. */
export interface Term<Tax extends Taxonomy = Taxonomy> {
  readonly id: number;
  readonly taxonomy: Tax['name'];
  /** Plain text. */
  readonly name: string;
  readonly slug: string;
  /** The slugs of its ancestors and its own, joined by slashes. */
  readonly path: string;
  /** HTML. */
  readonly description: string;
  readonly parentId: number | null;
  /** The address of its archive, from the host's root. */
  readonly link: string;
  readonly fields: FieldValues<Tax['fields']>;
  /** The stored keys that no field declares. */
  readonly meta: Values;
}

/** A term with the number of published posts that have it themselves, not through a descendant. */
export interface CountedTerm<Tax extends Taxonomy = Taxonomy> extends Term<Tax> {
  readonly count: number;
}

/** Which terms to list. */
export interface TermListOptions {
  /** Only the children of this term, or with `null` the terms at the top. */
  readonly parent?: number | null;
  /** Leaves out terms without a published post. */
  readonly hideEmpty?: boolean;
  /** The default is `name`. `count` puts the most used first. */
  readonly orderBy?: 'name' | 'count';
  readonly limit?: number;
}

export function toTerm({ schema, addresses }: Pick<Store, 'schema' | 'addresses'>, row: TermRow): Term {
  const taxonomy = schema.taxonomy(row.taxonomy);
  const stored: Values = JSON.parse(row.fields);
  return {
    id: row.id,
    taxonomy: row.taxonomy,
    name: row.name,
    slug: row.slug,
    path: row.path,
    description: row.description,
    parentId: row.parent_id,
    link: addresses.link(addresses.term(taxonomy, row)),
    fields: readFields(taxonomy.fields, stored),
    meta: undeclaredKeys(taxonomy.fields, stored),
  };
}

export async function findTerm(store: Store, taxonomy: Named, ref: TermRef): Promise<Term | undefined> {
  const { db, schema } = store;
  const ids = termIds(db.syntax, schema.taxonomy(taxonomy).name, [ref], false);
  const [row] = await db.all(sql<TermRow>`select * from terms where id in (${ids}) order by id limit 1`);
  return row && toTerm(store, row);
}

export async function termsById(store: Store, ids: readonly number[]): Promise<Term[]> {
  if (ids.length === 0) return [];
  const rows = await store.db.kysely
    .selectFrom('terms')
    .selectAll()
    .where(store.db.isIn('id', ids))
    .execute();
  return rows.filter((row) => store.schema.taxonomies.has(row.taxonomy)).map((row) => toTerm(store, row));
}

export async function listTerms(
  store: Store,
  taxonomy: Named,
  options: TermListOptions = {},
): Promise<CountedTerm[]> {
  const { parent, hideEmpty, orderBy, limit = Number.MAX_SAFE_INTEGER } = options;
  const types = store.schema.typesWith(store.schema.taxonomy(taxonomy).name).map(nameOf);
  const test = and([
    parent === undefined ? TRUE : parent === null ? sql`parent_id is null` : sql`parent_id = ${parent}`,
    hideEmpty ? sql`count > 0` : TRUE,
  ]);
  const rows = await store.db.all(sql<TermRow & { count: number }>`
    select * from (
      select t.*, (
        select cast(coalesce(sum(c.count), 0) as bigint) from post_counts c
        where c.term_id = t.id and c.status = 'publish' and ${store.db.isIn('c.type', types)}
      ) as count
      from terms t where t.taxonomy = ${nameOf(taxonomy)}
    ) counted
    where ${test}
    order by ${sql.raw(orderBy === 'count' ? 'count desc, ' : '')} name_key, id
    limit ${limit}`);
  return rows.map((row) => ({ ...toTerm(store, row), count: row.count }));
}
