import type { Scalar } from '../db/backend.js';
import { type Sql, sql } from '../db/sql.js';
import type { Index } from '../fields/field.js';
import { readFields } from '../fields/field-set.js';
import { byId } from '../kernel/collections.js';
import { QueryError } from '../kernel/errors.js';
import type { Query } from './model.js';
import { prepareQuery } from './prepare.js';
import { type Branch, branchesOf } from './selection.js';
import { columnOf, type Key, requireKey, resolveKey } from './source.js';
import type { Store } from './store.js';

/** Figures over all the values that a query matches. */
export interface Totals<Value = number> {
  /** How many values there are. */
  readonly count: number;
  readonly sum: Value;
  readonly average: Value;
  readonly min: Value;
  readonly max: Value;
}

/** A value that is in use, and by how many of the matching posts. */
export interface ValueCount<Value = unknown> {
  readonly value: Value;
  readonly count: number;
}

type ValueKey = Extract<Key, { kind: 'core' | 'field' }>;

async function valuesOf(
  store: Store,
  given: Query,
  name: string,
): Promise<{ branch: Branch; key: ValueKey }> {
  const [branch, ...others] = branchesOf(store, await prepareQuery(store, given, { keys: [name] }));
  if (!branch || others.length > 0)
    throw new QueryError('Totals and distinct values are for one type at a time.');
  requireKey(store.db.syntax, [branch.scope.type], name);
  const key = resolveKey(branch.scope, name);
  if (key?.kind !== 'core' && key?.kind !== 'field') {
    throw new QueryError(`"${name}" is not a field or a core key. For a taxonomy, list its terms.`);
  }
  return { branch, key };
}

/** Selects `id` and `value` for each value of the matching posts, and `more` beside them. */
function selectValues({ id, from }: Branch, { source }: ValueKey, more: Sql = sql`null`): Sql {
  return source.rows
    ? sql`select v.post_id as id, ${source.value} as value, ${more} as more
          from ${source.rows} and v.post_id in (select ${id} ${from})`
    : sql`select ${id} as id, ${source.value} as value, ${more} as more ${from} and ${source.value} is not null`;
}

/** One entry for each currency of a money field, and at most one for any other number. */
export async function totalsOf(store: Store, query: Query, name: string): Promise<Totals<unknown>[]> {
  const { branch, key } = await valuesOf(store, query, name);
  const { total, totalBy, storage } = key.source.index;
  if (!total) throw new QueryError(`"${name}" is not a number, so it has no totals.`);

  const by =
    key.kind === 'field' ? branch.scope.type.lookup.keys.get(`${key.key.path}.${totalBy}`) : undefined;
  const group = by?.column
    ? columnOf(branch.scope, by.column)
    : by &&
      sql`(select g.text_value from post_values g
           where g.post_id = v.post_id and g.key = ${by.path} and g.position = v.position)`;
  const rows = await store.db.all(sql<Record<string, Scalar> & { more: string | null }>`
    select more, ${sql.join(figuresOf(sql`value`, storage))}
    from (${selectValues(branch, key, group)}) found
    group by more order by more`);
  return rows.flatMap((row) => toTotals(key.source.index, row, row.more));
}

/** The columns from which `toTotals` reads. `suffix` keeps those of several values apart. */
export function figuresOf(
  value: Sql,
  storage: Index['storage'],
  suffix = '',
  end = (name: string, of: Sql): Sql => sql`${sql.raw(name)}(${of})`,
): Sql[] {
  // Whole numbers are summed as such, and leave the database as text, so that no digit is lost.
  const isWhole = storage === 'integer';
  const exact = (number: Sql): Sql => (isWhole ? sql`cast(${number} as bigint)` : number);
  const figures = Object.entries({
    sum: sql`sum(${exact(value)})`,
    min: exact(end('min', value)),
    max: exact(end('max', value)),
  }).map(
    ([name, figure]) => sql`${isWhole ? sql`cast(${figure} as text)` : figure} as ${sql.id(name + suffix)}`,
  );
  return [sql`count(${value}) as ${sql.id(`count${suffix}`)}`, ...figures];
}

export function toTotals(
  { total }: Index,
  row: Readonly<Record<string, Scalar>>,
  group: string | null,
  suffix = '',
): Totals<unknown>[] {
  const [count, sum] = [Number(row[`count${suffix}`]), row[`sum${suffix}`]];
  const value = (figure: unknown): unknown => total?.(String(figure), group);
  if (count === 0) return [];
  return [
    {
      count,
      sum: value(sum),
      average: value(Number(sum) / count),
      min: value(row[`min${suffix}`]),
      max: value(row[`max${suffix}`]),
    },
  ];
}

/** Values that differ only in case or accents count as one, written as on the oldest post that has it. */
export async function distinctValues(
  store: Store,
  query: Query,
  name: string,
  limit = 1000,
): Promise<ValueCount[]> {
  const { branch, key } = await valuesOf(store, query, name);
  if (key.kind === 'core' && /^title/.test(key.name))
    throw new QueryError('Titles have no list of distinct values.');
  if (!Number.isSafeInteger(limit) || limit < 0) throw new QueryError('"limit" is a whole number.');
  const rows = await store.db.all(sql<{ value: Scalar; count: number; id: number }>`
    select value, count(distinct id) as count, min(id) as id
    from (${selectValues(branch, key)}) found
    group by value order by value limit ${limit}`);
  if (key.kind === 'core') {
    const isFlag = key.name === 'sticky' || key.name === 'hasPassword';
    return rows.map(({ value, count }) => ({ value: isFlag ? value === 1 : value, count }));
  }
  if (rows.length === 0) return [];

  const posts = byId(
    await store.db.kysely
      .selectFrom('posts')
      .select(['id', 'fields'])
      .where(
        store.db.isIn(
          'id',
          rows.map(({ id }) => id),
        ),
      )
      .execute(),
  );
  return rows.flatMap(({ value, count, id }) => {
    const values = readFields(branch.scope.type.fields, JSON.parse(posts.get(id)?.fields ?? '{}'));
    const part = key.key.parts(values[key.key.field]).find((one) => key.key.encode(one) === value);
    return part === undefined ? [] : [{ value: part, count }];
  });
}
