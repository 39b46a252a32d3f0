import { sql } from '../db/sql.js';
import { QuoinError } from '../kernel/errors.js';
import { fromUtc, toUtc } from '../kernel/time.js';
import { t } from '../kernel/translate.js';
import { hashToken, minutesAfter } from './secrets.js';
import type { People } from './users.js';

/** How often something may be tried within a number of minutes. */
export interface Limit {
  readonly key: string;
  readonly tries: number;
  readonly minutes: number;
}

/**
 * Counts a try against each limit, and returns the minutes to wait if one is used up. The counts are in the
 * database, where all processes share them, and are taken before the try, so that many at once gain nothing.
 */
export function countTry(
  { db, clock }: Pick<People, 'db' | 'clock'>,
  limits: readonly Limit[],
): Promise<number> {
  return db.transaction(async () => {
    const now = clock();
    await db.kysely.deleteFrom('tries').where('until', '<=', toUtc(now)).execute();
    for (const { key, tries, minutes } of limits) {
      const [row] = await db.all(sql<{ count: number; until: string }>`
        insert into tries (key, count, until) values (${hashToken(key)}, 1, ${minutesAfter(now, minutes)})
        on conflict (key) do update set count = tries.count + 1
        returning count, until`);
      if (row && row.count > tries) return Math.ceil((fromUtc(row.until).getTime() - now.getTime()) / 60_000);
    }
    return 0;
  });
}

/** The minutes to wait if a limit is used up, without counting a try. */
export async function waitFor(
  { db, clock }: Pick<People, 'db' | 'clock'>,
  { key, tries }: Limit,
): Promise<number> {
  const [row] = await db.all(sql<{ until: string }>`
    select until from tries where key = ${hashToken(key)} and count >= ${tries}`);
  return row ? Math.max(Math.ceil((fromUtc(row.until).getTime() - clock().getTime()) / 60_000), 0) : 0;
}

/** Takes back a try that turned out to be right. */
export async function forgiveTry({ db }: Pick<People, 'db'>, limits: readonly Limit[]): Promise<void> {
  await db.run(
    sql`update tries set count = count - 1 where ${db.isIn(
      'key',
      limits.map(({ key }) => hashToken(key)),
    )}`,
  );
}

export const waitMessage = (minutes: number): string =>
  t.plural(
    minutes,
    'There have been too many tries. Try again in a minute.',
    'There have been too many tries. Try again in {count} minutes.',
  );

/** An address has sent too many wrong passwords. */
export class TooManyTries extends QuoinError {
  /** How long it has to wait. */
  readonly minutes: number;

  constructor(minutes: number) {
    super(waitMessage(minutes));
    this.minutes = minutes;
  }
}
