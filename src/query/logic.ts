import { type Sql, sql } from '../db/sql.js';

export const TRUE: Sql = sql`1 = 1`;
export const FALSE: Sql = sql`1 = 0`;

function join(tests: readonly Sql[], word: Sql, neutral: Sql): Sql {
  const kept = tests.filter((test) => test !== neutral);
  return kept.length > 1 ? sql`(${sql.join(kept, word)})` : (kept[0] ?? neutral);
}

export const and = (tests: readonly Sql[]): Sql => join(tests, sql` and `, TRUE);
export const or = (tests: readonly Sql[]): Sql => join(tests, sql` or `, FALSE);

/** SQL's own `not` would drop the posts for which the test is unknown, those without a value. */
export const not = (test: Sql): Sql => sql`((${test}) is not true)`;
