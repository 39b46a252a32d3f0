import { z } from 'zod';
import type { Database } from '../db/database.js';
import { sql } from '../db/sql.js';
import { Registry } from '../kernel/registry.js';
import { type Clock, fromUtc, toInstant, toLocalTime, toUtc } from '../kernel/time.js';
import type { Jobs } from './jobs.js';

/** How often a job runs: after a span of time, or each day at a time on the site's clock, such as `03:30`. */
export type Schedule =
  | { readonly minutes: number }
  | { readonly hours: number }
  | { readonly days: number }
  | { readonly dailyAt: string };

export const scheduleShape = z.union(
  [
    ...['minutes', 'hours', 'days'].map((unit) => z.strictObject({ [unit]: z.int().min(1).max(100_000) })),
    z.strictObject({ dailyAt: z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/) }),
  ],
  'Expected { minutes }, { hours }, { days } or { dailyAt: "03:30" }',
);

const DAY = 86_400_000;

function nextAfter(now: Date, schedule: Schedule, timeZone: string): Date {
  if ('dailyAt' in schedule) {
    const today = fromUtc(toLocalTime(now, timeZone)).getTime();
    const on = (day: number): Date =>
      toInstant(`${toUtc(new Date(day)).slice(0, 10)}T${schedule.dailyAt}:00`, timeZone);
    return on(today) > now ? on(today) : on(today + DAY);
  }
  const minutes =
    'minutes' in schedule
      ? schedule.minutes
      : 'hours' in schedule
        ? schedule.hours * 60
        : schedule.days * 1440;
  return new Date(now.getTime() + minutes * 60_000);
}

/** Jobs that come round again. When each is next due is in the database, so one process starts it, once. */
export class Schedules {
  readonly all = new Registry<Schedule>('schedule');
  readonly #parts: { db: Database; clock: Clock; jobs: Jobs };

  constructor(parts: { db: Database; clock: Clock; jobs: Jobs }) {
    this.#parts = parts;
  }

  async enqueueDue(timeZone: string): Promise<void> {
    if ((await this.#due(timeZone)).length === 0) return;
    const { db, clock, jobs } = this.#parts;
    await db.transaction(async () => {
      for (const { name, schedule, rule, isNew } of await this.#due(timeZone)) {
        const next = toUtc(nextAfter(clock(), schedule, timeZone));
        await db.run(sql`
          insert into schedules (name, rule, next_at) values (${name}, ${rule}, ${next})
          on conflict (name) do update set rule = excluded.rule, next_at = excluded.next_at`);
        // A run that is slow, or waits to be tried again, is not joined by another.
        const [open] = await db.all(
          sql`select id from jobs where status in ('waiting', 'running') and name = ${name} limit 1`,
        );
        if (!open && !(isNew && 'dailyAt' in schedule)) await jobs.enqueue(name, null);
      }
    });
  }

  async #due(
    timeZone: string,
  ): Promise<{ name: string; schedule: Schedule; rule: string; isNew: boolean }[]> {
    if (this.all.size === 0) return [];
    const { db, clock } = this.#parts;
    const rows = await db.kysely.selectFrom('schedules').selectAll().execute();
    return this.all.entries().flatMap(([name, schedule]) => {
      const rule = JSON.stringify([schedule, 'dailyAt' in schedule && timeZone]);
      const row = rows.find((one) => one.name === name && one.rule === rule);
      return row && row.next_at > toUtc(clock()) ? [] : { name, schedule, rule, isNew: !row };
    });
  }
}
