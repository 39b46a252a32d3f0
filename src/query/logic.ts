import { type Sql, sql } from '../db/sql.js';

export const TRUE: Sql = sql`1 = 1`;
export const FALSE: Sql = sql`1 = 0`;

const [AND, OR] = [sql` and `, sql` or `];

function join(tests: readonly Sql[], word: Sql, neutral: Sql, decisive: Sql): Sql {
  if (tests.includes(decisive)) return decisive;
  const kept = tests.filter((test) => test !== neutral);
  return kept.length > 1 ? sql`(${sql.join(kept, word)})` : (kept[0] ?? neutral);
}

export const and = (tests: readonly Sql[]): Sql => join(tests, AND, TRUE, FALSE);
export const or = (tests: readonly Sql[]): Sql => join(tests, OR, FALSE, TRUE);

/** SQL's own `not` would drop the posts for which the test is unknown, those without a value. */
export const not = (test: Sql): Sql => sql`((${test}) is not true)`;
