import { addDays, compact, hasTime, WEEKDAYS, type When, weekdayOf } from './days.js';
import { fromCompact, partsOf, type RuleParts, ruleOf } from './rule.js';

export const FREQUENCIES = ['DAILY', 'WEEKLY', 'MONTHLY', 'YEARLY'] as const;
/** Which day of a month is meant: the start's date, its weekday such as the second Wednesday, or the last of either. */
export const MONTH_DAYS = ['', 'weekday', 'lastWeekday', 'last'] as const;

/** A rule that is plain enough for the form, and to be said in words. */
export interface Pattern {
  readonly frequency: (typeof FREQUENCIES)[number];
  readonly interval: number;
  /** For a weekly one. Without any, it is the start's. */
  readonly weekdays: readonly string[];
  readonly monthDay: (typeof MONTH_DAYS)[number];
  readonly count?: number | undefined;
  readonly until?: string | undefined;
}

export const nthOf = (start: When): number => Math.ceil(Number(start.slice(8, 10)) / 7);
const monthOf = (start: When): string => String(Number(start.slice(5, 7)));

/** Whether the start is such a day. */
export function fitsMonthDay(monthDay: Pattern['monthDay'], start: When): boolean {
  const days = { '': 0, weekday: 0, lastWeekday: 7, last: 1 }[monthDay];
  return days === 0 || monthOf(addDays(start, days)) !== monthOf(start);
}

function dayParts({ frequency, weekdays, monthDay }: Pattern, start: When): RuleParts {
  if (frequency === 'WEEKLY') return { BYDAY: weekdays.join() };
  if (frequency === 'DAILY' || monthDay === '') return {};
  const weekday = WEEKDAYS[weekdayOf(start)];
  return {
    BYMONTH: frequency === 'YEARLY' ? monthOf(start) : undefined,
    ...(monthDay === 'last'
      ? { BYMONTHDAY: '-1' }
      : { BYDAY: `${monthDay === 'weekday' ? nthOf(start) : -1}${weekday}` }),
  };
}

export function ruleOfPattern(pattern: Pattern, start: When): string {
  const { frequency, interval, count, until } = pattern;
  return ruleOf({
    FREQ: frequency,
    INTERVAL: interval === 1 ? undefined : String(interval),
    ...dayParts(pattern, start),
    COUNT: count?.toString(),
    UNTIL: until && compact(until),
  });
}

/** The pattern that gives the same dates as a rule, if there is one. */
export function patternOf(rule: string, start: When): Pattern | undefined {
  const parts = partsOf(rule);
  const frequency = FREQUENCIES.find((one) => one === parts.FREQ);
  const until = fromCompact(parts.UNTIL ?? '');
  if (!frequency || (until && (parts.COUNT || hasTime(until)))) return undefined;
  const weekdays =
    frequency === 'WEEKLY' ? WEEKDAYS.filter((day) => parts.BYDAY?.split(',').includes(day)) : [];
  if (weekdays.length > 0 && weekdays.length === parts.BYDAY?.split(',').length)
    parts.BYDAY = weekdays.join();

  // Some programs spell out the date, which is otherwise taken from the start.
  const isSpeltOut = frequency === 'MONTHLY' || (frequency === 'YEARLY' && parts.BYMONTH === monthOf(start));
  if (isSpeltOut && !parts.BYDAY && (parts.BYMONTHDAY ?? '') === String(Number(start.slice(8, 10)))) {
    delete parts.BYMONTHDAY;
    if (frequency === 'YEARLY') delete parts.BYMONTH;
  }
  const count = parts.COUNT ? Number(parts.COUNT) : undefined;
  return MONTH_DAYS.filter((monthDay) => fitsMonthDay(monthDay, start))
    .map((monthDay) => ({
      frequency,
      interval: Number(parts.INTERVAL ?? 1),
      weekdays,
      monthDay,
      count,
      until,
    }))
    .find((pattern) => ruleOfPattern(pattern, start) === ruleOf(parts));
}
