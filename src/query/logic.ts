import { type Sql, sql } from '../db/sql.js';
import { QueryError } from '../kernel/errors.js';

export const TRUE: Sql = sql`1 = 1`;
export const FALSE: Sql = sql`1 = 0`;

/** SQLite takes each as one more level of nesting, and stops at 1,000. */
const MAX_JOINED = 500;
const [AND, OR] = [sql` and `, sql` or `];

function join(tests: readonly Sql[], word: Sql, neutral: Sql, decisive: Sql): Sql {
  if (tests.includes(decisive)) return decisive;
  const kept = tests.filter((test) => test !== neutral);
  if (kept.length > MAX_JOINED)
    throw new QueryError(
      `A query may have ${MAX_JOINED} conditions side by side, and this has ${kept.length}.`,
    );
  return kept.length > 1 ? sql`(${sql.join(kept, word)})` : (kept[0] ?? neutral);
}

export const and = (tests: readonly Sql[]): Sql => join(tests, AND, TRUE, FALSE);
export const or = (tests: readonly Sql[]): Sql => join(tests, OR, FALSE, TRUE);

/** SQL's own `not` would drop the posts for which the test is unknown, those without a value. */
export const not = (test: Sql): Sql => sql`((${test}) is not true)`;
