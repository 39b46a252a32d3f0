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

export function sqlRunner(db: Database): RunSql {
  return async <Row>(text: TemplateStringsArray, ...values: readonly SqlValue[]) => {
    if (!Array.isArray(text?.raw))
      throw new QueryError(
        'Write the statement as a template literal, without brackets: site.sql`select …`.',
      );
    return db.all(sql<Row>(text, ...values.map(toSql)));
  };
}
