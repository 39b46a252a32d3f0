import { isRecord, own } from '../../kernel/check.js';
import { ConflictError, QueryError, quote } from '../../kernel/errors.js';
import { suggest } from '../../kernel/text.js';
import type { Row, Scalar } from '../backend.js';
import type { Database } from '../database.js';
import { takeIds } from '../sequences.js';
import { type Sql, sql } from '../sql.js';
import { type Column, column, type NewRow, storedName, type Table, type TableRow } from './define.js';
import { rewriteWords, searchTests, WORDS, wordsIn } from './search.js';

type RowTest<Value> =
  Value | readonly Value[] | { readonly [Operator in 'eq' | 'ne' | 'lt' | 'lte' | 'gt' | 'gte']?: Value };

/** Which rows are meant: for each column a value, a list to be in, or comparisons. `undefined` is skipped. */
export type RowWhere<T extends Table> = {
  readonly [Name in keyof TableRow<T>]?: RowTest<TableRow<T>[Name]> | undefined;
} & {
  readonly or?: readonly RowWhere<T>[];
  /** Words that all have to stand in the table's `search` columns, whatever their case and accents. */
  readonly search?: string | null | undefined;
};

/** What `find` takes. */
export interface RowQuery<T extends Table> {
  readonly where?: RowWhere<T> | undefined;
  /** Empty values come last, and the id breaks ties. */
  readonly orderBy?: { readonly [Name in keyof TableRow<T>]?: 'asc' | 'desc' } | undefined;
  /** The default is all. */
  readonly limit?: number | undefined;
  readonly offset?: number | undefined;
}

/** The rows of one of a plugin's tables. Changes take part in the transaction that is under way. */
export interface TableRows<T extends Table> {
  /** Throws a `ConflictError` if it would break a `unique`. */
  add(row: NewRow<T>): Promise<TableRow<T>>;
  addMany(rows: readonly NewRow<T>[]): Promise<void>;
  /** The row with this id, or the first that matches. */
  get(which: number | RowWhere<T>): Promise<TableRow<T> | undefined>;
  find(query?: RowQuery<T>): Promise<TableRow<T>[]>;
  count(where?: RowWhere<T>): Promise<number>;
  /** Returns how many rows it changed. */
  update(which: number | RowWhere<T>, patch: Partial<Omit<TableRow<T>, 'id'>>): Promise<number>;
  /** Returns how many rows it deleted. */
  delete(which: number | RowWhere<T>): Promise<number>;
}

const SIGNS = { eq: '=', ne: '<>', lt: '<', lte: '<=', gt: '>', gte: '>=' };

export function tableRows<T extends Table>(db: Database, table: T): TableRows<T> {
  const name = sql.id(storedName(table.name));
  const columns: Record<string, Column> = { id: column.integer(), ...table.columns };

  function columnNamed(key: string): Column {
    const found = own(columns, key);
    if (found) return found;
    throw new QueryError(
      `The table "${table.name}" has no column "${key}". ${suggest(key, Object.keys(columns))}`,
    );
  }

  function encode(key: string, value: unknown): Scalar | null {
    const { optional, expects, encode: toStored } = columnNamed(key);
    const stored = value === null || value === undefined ? (optional ? null : undefined) : toStored(value);
    if (stored === undefined)
      throw new QueryError(`"${key}" of the table "${table.name}" is ${expects}, not ${quote(value)}.`);
    return stored;
  }

  function compare(key: string, operator: string, value: unknown): Sql {
    const [sign, stored, id] = [own(SIGNS, operator), encode(key, value), sql.id(key)];
    if (!sign)
      throw new QueryError(`"${operator}" is not an operator. ${suggest(operator, Object.keys(SIGNS))}`);
    if (operator === 'ne')
      return stored === null ? sql`${id} is not null` : sql`(${id} is null or ${id} <> ${stored})`;
    return stored === null && operator === 'eq' ? sql`${id} is null` : sql`${id} ${sql.raw(sign)} ${stored}`;
  }

  function test(which: unknown = {}): Sql {
    const entries = Object.entries(isRecord(which) ? which : { id: which }).filter(
      ([, one]) => one !== undefined,
    );
    const tests = entries.flatMap(([key, value]): Sql[] => {
      if (key === 'search') return searchTests(db, table, String(value ?? ''));
      if (key === 'or')
        return [sql`(${sql.join([sql`1 = 0`, ...(value as unknown[]).map(test)], sql` or `)})`];
      if (Array.isArray(value))
        return [
          value.length > 0
            ? db.isIn(
                key,
                value.map((one) => encode(key, one) as Scalar),
              )
            : sql`1 = 0`,
        ];
      const operators = isRecord(value) && !(value instanceof Date) ? value : { eq: value };
      return Object.entries(operators).flatMap(([operator, one]) =>
        one === undefined ? [] : compare(key, operator, one),
      );
    });
    return sql`(${sql.join([sql`1 = 1`, ...tests], sql` and `)})`;
  }

  // A key that is `undefined` by mistake must not turn a change of one row into a change of all.
  function narrowTest(which: unknown): Sql {
    const missing = isRecord(which) ? Object.keys(which).find((key) => which[key] === undefined) : undefined;
    if (which === undefined || missing)
      throw new QueryError(`"${missing ?? 'id'}" is undefined, so no row of "${table.name}" was changed.`);
    return test(which);
  }

  const decode = (row: Row): TableRow<T> =>
    Object.fromEntries(
      Object.entries(columns).map(([key, one]) => [
        key,
        row[key] === null ? null : one.decode(row[key] as Scalar),
      ]),
    ) as TableRow<T>;

  // As a savepoint, a refused change leaves the transaction around it usable.
  const change = <Result>(work: () => Promise<Result>): Promise<Result> =>
    db.transaction(work).catch((error: unknown) => {
      if (!db.syntax.isDuplicate(error)) throw error;
      throw new ConflictError(`The table "${table.name}" already has such a row.`, { cause: error });
    });

  const insert = (rows: readonly object[]): Promise<Row[]> =>
    change(async () => {
      const first = await takeIds(db, `table ${table.name}`, rows.length);
      const usual = Object.fromEntries(Object.entries(table.columns).map(([key, one]) => [key, one.default]));
      const stored = rows.map((row, index): Row => {
        const entries = Object.entries({ ...usual, ...row, id: first + index });
        return Object.fromEntries(
          entries.map(([key, value]) => [key, encode(key, value === undefined ? usual[key] : value)]),
        );
      });
      if (table.search.length > 0) for (const row of stored) row[WORDS] = wordsIn(table, row);
      await db.insert(storedName(table.name), stored);
      return stored;
    });

  async function find({
    where,
    orderBy = {},
    limit = Number.MAX_SAFE_INTEGER,
    offset = 0,
  }: RowQuery<T> = {}): Promise<TableRow<T>[]> {
    if (![limit, offset].every((number) => Number.isSafeInteger(number) && number >= 0))
      throw new QueryError('"limit" and "offset" are whole numbers.');
    const given = Object.entries(orderBy).filter(([, direction]) => direction);
    const order = [...given, ['id', given.at(-1)?.[1]] as const].map(
      ([key, direction]) =>
        sql`${sql.id(key)} ${sql.raw(direction === 'desc' ? 'desc' : 'asc')}${sql.raw(columnNamed(key).optional ? ' nulls last' : '')}`,
    );
    const rows = await db.all(sql<Row>`
      select * from ${name} where ${test(where)} order by ${sql.join(order)}
      limit cast(${limit} as bigint) + 0 offset cast(${offset} as bigint) + 0`);
    return rows.map(decode);
  }

  return {
    find,
    add: async (row) => decode((await insert([row]))[0] as Row),
    addMany: async (rows) => void (rows.length > 0 && (await insert(rows))),
    get: async (which) =>
      (await find({ where: (isRecord(which) ? which : { id: which ?? 0 }) as RowWhere<T>, limit: 1 }))[0],
    count: async (where) =>
      Number(
        (await db.all(sql<{ count: number }>`select count(*) as count from ${name} where ${test(where)}`))[0]
          ?.count,
      ),
    async update(which, patch) {
      const sets = Object.entries(patch).flatMap(([key, value]) =>
        value === undefined || key === 'id' ? [] : sql`${sql.id(key)} = ${encode(key, value)}`,
      );
      const statement = sql`update ${name} set ${sql.join([sql`id = id`, ...sets].slice(sets.length > 0 ? 1 : 0))} where ${narrowTest(which)}`;
      if (!table.search.some((key) => key in patch)) return change(() => db.affected(statement));
      return change(async () => {
        const ids = (await db.all(sql<{ id: number }>`${statement} returning id`)).map(({ id }) => id);
        if (ids.length > 0) await rewriteWords(db, table, db.isIn('id', ids));
        return ids.length;
      });
    },
    delete: async (which) => db.affected(sql`delete from ${name} where ${narrowTest(which)}`),
  };
}
