import { QueryError, quote } from '../../kernel/errors.js';
import { toUtc } from '../../kernel/time.js';
import type { Database } from '../database.js';
import { type Sql, sql } from '../sql.js';
import { storedName, type Table } from './define.js';

type Plain = string | number | boolean | Date | null;

/** What can stand in a statement: a table for its name, a value, or a list for `in (…)`. */
export type SqlValue = Table | Plain | readonly Plain[];

/** Runs one statement, as a template literal, and gives its rows as the database has them. Values are sent apart from the text. */
export type RunSql = <Row = Record<string, string | number | null>>(
  text: TemplateStringsArray,
  ...values: readonly SqlValue[]
) => Promise<Row[]>;

function toSql(value: unknown): Sql {
  if (Array.isArray(value)) return value.length > 0 ? sql.join(value.map(toSql)) : sql`null`;
  if (value instanceof Date) return sql`${toUtc(value)}`;
  if (typeof value === 'string') return sql`${value.replaceAll('\0', '\ufffd')}`;
  if (value === null) return sql`null`;
  // PostgreSQL would otherwise guess a number's type from what stands beside it.
  if (typeof value === 'number' || typeof value === 'boolean')
    return sql`cast(${Number(value)} as ${sql.raw(Number.isSafeInteger(Number(value)) ? 'bigint' : 'double precision')})`;
  if ((value as Table | undefined)?.kind === 'table') return sql.id(storedName((value as Table).name));
  throw new QueryError(
    `${quote(value)} cannot stand in SQL. Give text, a number, a Date, a list or a table.`,
  );
}

/** An empty list is written as `null`, which no value is in, but which SQL's `not in` lets none pass either. */
function withEmptyListsRight(text: readonly string[], values: readonly unknown[]): string[] {
  const parts = [...text];
  for (const [at, value] of values.entries()) {
    const before = parts[at]?.replace(/\bnot\s+in\s*\(\s*$/i, 'in (') ?? '';
    const after = parts[at + 1]?.replace(/^\s*\)/, ') is not true') ?? '';
    if (Array.isArray(value) && value.length === 0 && before !== parts[at] && after !== parts[at + 1])
      parts.splice(at, 2, before, after);
  }
  return parts;
}

export function sqlRunner(db: Database): RunSql {
  return async <Row>(text: TemplateStringsArray, ...values: readonly SqlValue[]) => {
    if (!Array.isArray(text?.raw))
      throw new QueryError(
        'Write the statement as a template literal, without brackets: site.sql`select …`.',
      );
    return db.all(sql<Row>(withEmptyListsRight(text, values), ...values.map(toSql)));
  };
}
