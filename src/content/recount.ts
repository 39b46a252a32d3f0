import type { Database } from '../db/database.js';
import { sql } from '../db/sql.js';

const COLUMNS = sql`term_id, type, status, count, within`;

const WITH_TRUE_COUNTS = sql`
  with recursive tree (top, id) as (
    select id, id from terms
    union select tree.top, child.id from tree join terms child on child.parent_id = tree.id
  ),
  counted (${COLUMNS}) as (
    select top, type, status, sum(case when tree.id = top then 1 else 0 end), count(distinct posts.id)
    from tree cross join post_terms filed cross join posts
    where filed.term_id = tree.id and posts.id = filed.post_id
    group by top, type, status
    union all select 0, type, status, count(*), count(*) from posts group by type, status
  )`;

/** Counts all posts afresh, by type, status and term. */
export function recountAll(db: Database): Promise<void> {
  return db.transaction(async () => {
    await db.run('delete from post_counts');
    await db.run(sql`${WITH_TRUE_COUNTS} insert into post_counts (${COLUMNS}) select * from counted`);
  });
}

/** The counters that differ from what the posts give. Under term 0 are those of a whole type. */
export function wrongCounters(db: Database): Promise<{ term_id: number; type: string; status: string }[]> {
  return db.all(sql`
    ${WITH_TRUE_COUNTS}
    select term_id, type, status
    from (select * from counted union all select term_id, type, status, -count, -within from post_counts) sides
    group by term_id, type, status
    having sum(sides.count) <> 0 or sum(sides.within) <> 0
    order by term_id, type, status`);
}
