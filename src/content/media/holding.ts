import { randomUUID } from 'node:crypto';
import type { Database } from '../../db/database.js';
import { sql } from '../../db/sql.js';
import type { Logger } from '../../kernel/logger.js';
import { type Clock, toUtc } from '../../kernel/time.js';

const OWNER = 'a hold on files';
/** The holder renews it for as long as it lives. */
const LEASE_MS = 5 * 60_000;

interface Holder {
  readonly db: Database;
  readonly clock: Clock;
  readonly log: Logger;
}

/** Whether the files of deleted attachments have to stay for now, since a backup may still need them. */
export async function areFilesHeld({ db, clock }: Holder): Promise<boolean> {
  const holds = await db.all(
    sql`select key from cached_values where owner = ${OWNER} and until > ${toUtc(clock())}`,
  );
  return holds.length > 0;
}

/** Runs work during which no process removes an attachment's files. It also runs where the database takes no writes. */
export async function holdingFiles<Result>(
  { db, clock, log }: Holder,
  work: () => Promise<Result>,
): Promise<Result> {
  const key = randomUUID();
  const hold = (): Promise<void> =>
    db
      .run(sql`
        insert into cached_values (owner, key, until, value)
        values (${OWNER}, ${key}, ${toUtc(new Date(clock().getTime() + LEASE_MS))}, 'null')
        on conflict (owner, key) do update set until = excluded.until`)
      .catch((err: unknown) => log.warn({ err }, 'A file that someone deletes meanwhile may be missed'));
  await hold();
  const renewal = setInterval(hold, LEASE_MS / 5).unref();
  try {
    return await work();
  } finally {
    clearInterval(renewal);
    // A hold that cannot be lifted runs out.
    await db
      .run(sql`delete from cached_values where owner = ${OWNER} and key = ${key}`)
      .catch(() => undefined);
  }
}
