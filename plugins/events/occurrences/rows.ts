import { InvalidValue } from 'quoin';
import { addDays, asLocalTime, hasTime, instantOf } from '../dates/days.js';
import { knownSpans } from '../dates/expand.js';
import type { Dates, Span } from '../dates/value.js';
import { LONG, type OccurrenceRow, type Series } from './tables.js';

/** When an occurrence begins, and when it is over. */
function momentsOf({ start, end }: Span, zone: string): { startsAt: Date; endsAt: Date } {
  const startsAt = instantOf(asLocalTime(start), zone);
  const over = instantOf(
    end && hasTime(end) ? end : asLocalTime(addDays((end ?? start).slice(0, 10), 1)),
    zone,
  );
  // A start that a clock change skips moves forward, and can pass its end.
  return { startsAt, endsAt: new Date(Math.max(over.getTime(), startsAt.getTime())) };
}

export function rowOf(
  { post_id, is_listed, zone }: Pick<Series, 'post_id' | 'is_listed' | 'zone'>,
  span: Span,
): OccurrenceRow {
  const { startsAt, endsAt } = momentsOf(span, zone);
  return {
    post_id,
    is_listed,
    starts_at: startsAt,
    ends_at: endsAt,
    is_long: endsAt.getTime() - startsAt.getTime() > LONG,
    zone,
    local_start: span.start,
    local_end: span.end ?? null,
    title: span.title ?? null,
  };
}

export const lastEndOf = (rows: readonly OccurrenceRow[]): Date | null =>
  rows.length > 0 ? new Date(Math.max(...rows.map((row) => row.ends_at.getTime()))) : null;

/** An import keeps dates that a save would refuse. Those give their first occurrence alone, and `fault` says why. */
export function spansToStore(
  dates: Dates,
  today: string,
): ReturnType<typeof knownSpans> & { fault?: string } {
  try {
    return knownSpans(dates, today);
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    return { spans: [{ start: dates.start, end: dates.end }], through: null, fault: error.message };
  }
}
