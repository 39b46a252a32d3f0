import { z } from 'zod';
import { checkDeclaration } from '../../kernel/check.js';
import { fromUtc, toUtc } from '../../kernel/time.js';
import type { Scalar, Syntax } from '../backend.js';

/** A column of a plugin's table. Make one with `column.text()` and the like. */
export interface Column<Value = unknown, IsNeeded extends boolean = boolean> {
  readonly storage: keyof Syntax['types'];
  readonly optional: boolean;
  readonly default: unknown;
  /** What a value has to be, in words. */
  readonly expects: string;
  /** The stored form of a value, or `undefined` for one of another kind. */
  encode(value: unknown): Scalar | undefined;
  decode(stored: Scalar): Value;
  /** For the compiler only: whether a new row has to give it. */
  readonly types?: { readonly isNeeded: IsNeeded };
}

interface ColumnMaker<Value> {
  (): Column<Value, true>;
  (options: { readonly optional: true }): Column<Value | null, false>;
  (options: { readonly default: Value }): Column<Value, false>;
}

function kind<Value>(
  storage: Column['storage'],
  expects: string,
  encode: Column['encode'],
  decode: (stored: Scalar) => Value,
): ColumnMaker<Value> {
  const make = (options: { optional?: boolean; default?: unknown } = {}): Column<Value> => ({
    storage,
    expects,
    encode,
    decode,
    optional: options.optional ?? false,
    default: options.default,
  });
  return make as ColumnMaker<Value>;
}

const json = kind('text', 'JSON', JSON.stringify, (stored): unknown => JSON.parse(String(stored)));

/** The kinds of column. Each takes `{ optional: true }` or a `default`. */
export const column = {
  integer: kind(
    'integer',
    'a whole number',
    (value) => (Number.isSafeInteger(value) ? Number(value) : undefined),
    Number,
  ),
  real: kind('real', 'a number', (value) => (Number.isFinite(value) ? Number(value) : undefined), Number),
  // PostgreSQL stores no NUL.
  text: kind(
    'text',
    'text',
    (value) => (typeof value === 'string' ? value.replaceAll('\0', '\ufffd') : undefined),
    String,
  ),
  boolean: kind(
    'integer',
    'true or false',
    (value) => (typeof value === 'boolean' ? Number(value) : undefined),
    Boolean,
  ),
  /** A moment, to the second. SQL sees it as UTC text: `2026-03-29T14:05:00`. */
  time: kind(
    'text',
    'a Date',
    (value) =>
      value instanceof Date && Math.abs(value.getUTCFullYear() - 5000) < 5000 ? toUtc(value) : undefined,
    (stored) => fromUtc(String(stored)),
  ),
  /** Any value that JSON can hold. */
  json: json as {
    <Value>(): Column<Value, true>;
    <Value>(options: { readonly optional: true }): Column<Value | null, false>;
    <Value>(options: { readonly default: Value }): Column<Value, false>;
  },
};

/** Columns by name. */
export type Columns = Readonly<Record<string, Column>>;

/** A plugin's own table. Every row also has an `id`. */
export interface Table<C extends Columns = Columns> {
  readonly kind: 'table';
  readonly name: string;
  readonly columns: C;
  readonly indexes: readonly (readonly string[])[];
  readonly unique: readonly (readonly string[])[];
  readonly search: readonly string[];
}

/** A row of a table. */
export type TableRow<T extends Table> = { readonly id: number } & {
  readonly [Name in keyof T['columns']]: ReturnType<T['columns'][Name]['decode']>;
};

type Needed<T extends Table> = {
  [Name in keyof T['columns']]: T['columns'][Name] extends Column<unknown, true> ? Name : never;
}[keyof T['columns']];

/** What a new row of a table takes. */
export type NewRow<T extends Table> = Pick<TableRow<T>, Needed<T>> & Partial<Omit<TableRow<T>, 'id'>>;

export const identifier = z
  .string()
  .regex(
    /^[a-z][a-z0-9_]{0,39}$/,
    'A name has up to 40 small letters, digits and "_", since SQL ignores case',
  );

/** The name that a plugin's table has in the database. */
export const storedName = (name: string): string => `plugin_${name}`;

/** Declares a table. List it in the plugin's `tables`, and use it through `site.table`. */
export function defineTable<C extends Columns>(options: {
  /** Start it with the plugin's name. */
  readonly name: string;
  readonly columns: C;
  /** Each lists the columns of one index. */
  readonly indexes?: readonly (readonly NoInfer<(keyof C & string) | 'id'>[])[];
  /** Each lists columns that no two rows may have alike. */
  readonly unique?: readonly (readonly NoInfer<keyof C & string>[])[];
  /** The columns that `where: { search }` looks in. */
  readonly search?: readonly NoInfer<keyof C & string>[];
}): Table<C> {
  const list = z.array(z.enum(['id', ...Object.keys(options?.columns ?? {})])).min(1);
  const lists = z.array(list).optional();
  const shape = z.strictObject({
    name: identifier,
    columns: z.record(
      identifier.refine((name) => !['id', 'or', 'search'].includes(name), 'This name is taken'),
      z.object({ storage: z.string() }, 'Expected what column.text() or the like returns'),
    ),
    indexes: lists,
    unique: lists,
    search: list.optional(),
  });
  checkDeclaration(`Table "${options?.name}"`, shape, options);
  const { name, columns, indexes = [], unique = [], search = [] } = options;
  return { kind: 'table', name, columns, indexes, unique, search };
}
