import { recountComments } from '../../content/comments.js';
import { recountAll, wrongCounters } from '../../content/recount.js';
import type { Database } from '../../db/database.js';
import { storedName } from '../../db/own-tables/define.js';
import { lastId, reserveIdsUpTo, type Sequence } from '../../db/sequences.js';
import { sql } from '../../db/sql.js';
import { distinct } from '../../kernel/collections.js';
import type { Store } from '../../query/store.js';
import { about, type Finding } from './check.js';
import { idsIn } from './references.js';

const BATCH = 200;

const MISCOUNTED = sql`from posts where comment_count <> (
  select count(*) from comments where post_id = posts.id and comments.status = 'approved')`;

/** The sequences whose next number is an id already, each with its table's highest. */
async function sequencesBehind(db: Database): Promise<Map<Sequence, number>> {
  const stored = (await db.kysely.selectFrom('sequences').select('name').execute()).map(({ name }) => name);
  const behind = new Map<Sequence, number>();
  for (const name of distinct(['posts', 'terms', 'users', 'comments', ...stored]) as Sequence[]) {
    const table = name.replace(/^table /, storedName(''));
    if (!(await db.all(db.syntax.columnsOf(table))).some((column) => column.name === 'id')) continue;
    const [row] = await db.all(sql<{ id: number | null }>`select max(id) as id from ${sql.id(table)}`);
    if (row?.id && row.id > (await lastId(db, name))) behind.set(name, row.id);
  }
  return behind;
}

export async function checkCounters(store: Store): Promise<Finding[]> {
  const { db } = store;
  const counters = (await wrongCounters(db)).map(
    ({ term_id, type, status }) => `${type} ${status}${term_id ? ` in term ${term_id}` : ''}`,
  );
  return [
    ...about(counters, 'Counts of posts are wrong.', { repair: () => recountAll(db) }),
    ...about(await idsIn(db, 'id', MISCOUNTED), 'Posts have a wrong count of comments.', {
      async repair() {
        const ids = await idsIn(db, 'id', MISCOUNTED);
        for (let at = 0; at < ids.length; at += BATCH)
          await recountComments(store, ids.slice(at, at + BATCH));
      },
    }),
    ...about([...(await sequencesBehind(db)).keys()], 'The next id is one that is taken.', {
      async repair() {
        for (const [name, id] of await sequencesBehind(db)) await reserveIdsUpTo(db, name, id);
      },
    }),
  ];
}
