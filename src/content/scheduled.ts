import { sql } from '../db/sql.js';
import { toUtc } from '../kernel/time.js';
import type { Store } from '../query/store.js';
import { savePost } from './save-post.js';
import { readStored } from './write.js';

const RETRY_MS = 5 * 60_000;
// When each post that could not be published is tried again.
const retries = new WeakMap<Store, Map<number, number>>();

/** Publishes the scheduled posts whose time has come, and returns how many. */
export async function publishDue(store: Store): Promise<number> {
  const due = await store.db.all(sql<{ id: number; type: string }>`
    select id, type from posts where status = 'future' and date_utc <= ${toUtc(store.clock())} order by date_utc`);
  const retryAt = retries.get(store) ?? new Map<number, number>();
  retries.set(store, retryAt);
  let published = 0;
  for (const { id, type } of due.filter((post) => store.schema.types.has(post.type))) {
    if ((retryAt.get(id) ?? 0) > store.clock().getTime()) continue;
    try {
      await store.write(async () => {
        // Another process may have been quicker.
        if ((await readStored(store.db, [id]))[0]?.row.status !== 'future') return;
        await savePost(store, type, { id, status: 'publish' });
        published++;
      });
    } catch (error) {
      retryAt.set(id, store.clock().getTime() + RETRY_MS);
      store.log.error({ err: error, id }, 'A scheduled post could not be published');
    }
  }
  return published;
}
