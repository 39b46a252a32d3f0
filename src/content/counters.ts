import type { Database } from '../db/database.js';
import { sql } from '../db/sql.js';
import { distinct, getOrSet, groupBy } from '../kernel/collections.js';
import type { StoredPost } from './write.js';

/** Each of these terms with itself and all above it. */
async function linesOf(db: Database, ids: readonly number[]): Promise<Map<number, number[]>> {
  if (ids.length === 0) return new Map();
  const rows = await db.all(sql<{ start: number; id: number }>`
    with recursive line (start, id, parent_id) as (
      select id, id, parent_id from terms where ${db.isIn('id', ids)}
      union select line.start, terms.id, terms.parent_id from line join terms on terms.id = line.parent_id
    )
    select start, id from line`);
  return new Map(
    [...groupBy(rows, ({ start }) => start)].map(([start, line]) => [start, line.map(({ id }) => id)]),
  );
}

const filingOf = ({ row, termIds }: StoredPost): string => `${row.type} ${row.status} ${termIds}`;

/** Brings the counts by type, status and term from what `before` gave to what `after` gives. */
export async function updateCounters(
  db: Database,
  before: readonly StoredPost[],
  after: readonly StoredPost[],
): Promise<void> {
  if (
    before.length === after.length &&
    before.every((post, index) => filingOf(post) === filingOf(after[index] as StoredPost))
  )
    return;
  const lines = await linesOf(db, distinct([...before, ...after].flatMap(({ termIds }) => termIds)));
  const changes = new Map<string, { count: number; within: number }>();
  for (const [posts, by] of [
    [before, -1],
    [after, 1],
  ] as const) {
    for (const { row, termIds } of posts) {
      for (const id of new Set([0, ...termIds.flatMap((termId) => lines.get(termId) ?? [])])) {
        const change = getOrSet(changes, `${id} ${row.type} ${row.status}`, () => ({ count: 0, within: 0 }));
        change.within += by;
        if (id === 0 || termIds.includes(id)) change.count += by;
      }
    }
  }
  for (const [key, { count, within }] of changes) {
    if (count === 0 && within === 0) continue;
    const [termId, type, status] = key.split(' ');
    await db.run(sql`
      insert into post_counts (term_id, type, status, count, within)
      values (${Number(termId)}, ${type}, ${status}, ${count}, ${within})
      on conflict (term_id, type, status)
      do update set count = post_counts.count + excluded.count, within = post_counts.within + excluded.within`);
  }
}

/** Counts again the posts within these terms and those above them, after a term under them has moved or gone. */
export async function recountWithin(db: Database, termIds: readonly (number | null)[]): Promise<void> {
  const ids = distinct([...(await linesOf(db, distinct(termIds))).values()].flat());
  if (ids.length === 0) return;
  await db.run(sql`update post_counts set within = 0 where ${db.isIn('term_id', ids)}`);
  await db.run(sql`
    with recursive tree (top, id) as (
      select id, id from terms where ${db.isIn('id', ids)}
      union select tree.top, child.id from tree join terms child on child.parent_id = tree.id
    )
    insert into post_counts (term_id, type, status, count, within)
    select top, type, status, 0, count(distinct posts.id)
    from tree cross join post_terms filed cross join posts
    where filed.term_id = tree.id and posts.id = filed.post_id
    group by top, type, status
    on conflict (term_id, type, status) do update set within = excluded.within`);
}
