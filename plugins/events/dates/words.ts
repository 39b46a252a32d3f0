import { type DateFormats, formatLocalTime } from 'quoin';
import { t } from '../t.js';
import {
  addDays,
  asLocalTime,
  dayOf,
  hasTime,
  millisOf,
  timeOf,
  WEEKDAYS,
  type When,
  weekdayOf,
} from './days.js';
import { nthOf, type Pattern, patternOf } from './pattern.js';
import type { Dates, Span } from './value.js';

const PARTS = {
  weekday: { weekday: 'long' },
  shortWeekday: { weekday: 'short' },
  month: { month: 'long' },
  shortMonth: { month: 'short' },
  dayAndMonth: { day: 'numeric', month: 'long' },
} as const;
const A_MONDAY = '2024-01-01';
const formatters = new Map<string, Intl.DateTimeFormat>();

function formatterOf(
  language: string,
  name: string,
  options: Intl.DateTimeFormatOptions,
): Intl.DateTimeFormat {
  const key = `${language} ${name}`;
  const formatter = formatters.get(key) ?? new Intl.DateTimeFormat(language, { ...options, timeZone: 'UTC' });
  formatters.set(key, formatter);
  return formatter;
}

/** The name of a day's weekday or month in the site's language. */
export const nameOf = (when: When, part: keyof typeof PARTS, { language }: DateFormats): string =>
  formatterOf(language, part, PARTS[part]).format(millisOf(when));

/** Some day with this weekday, where Monday is 0. */
export const aDayOn = (weekday: number): string => addDays(A_MONDAY, weekday);

export const dateText = (when: When, formats: DateFormats): string =>
  formatLocalTime(asLocalTime(when), formats, 'date');
export const timeText = (when: When, formats: DateFormats): string =>
  hasTime(when) ? formatLocalTime(when, formats, 'time') : '';

/** A date with its weekday. */
export const dayText = (when: When, formats: DateFormats): string =>
  formats.dateFormat === 'full'
    ? dateText(when, formats)
    : t('{weekday}, {date}', { weekday: nameOf(when, 'weekday', formats), date: dateText(when, formats) });

/** The last day that it takes up. A night that ends by six in the morning belongs to its evening. */
export function lastDayOf({ start, end = start }: Span): string {
  const isNight = hasTime(end) && timeOf(end) <= '06:00:00' && dayOf(end) > dayOf(start);
  return isNight ? addDays(dayOf(end), -1) : dayOf(end);
}

export const isSeveralDays = (span: Span): boolean => lastDayOf(span) > dayOf(span.start);

const range = (from: string, to: string): string =>
  to && to !== from ? t('{from} – {to}', { from, to }) : from;

/** Its day, or its first and last. */
export function daysText(span: Span, formats: DateFormats): string {
  const { start, end = start } = span;
  const { language, dateFormat } = formats;
  if (!isSeveralDays(span)) return dayText(start, formats);
  if (dateFormat === 'iso') return range(dayOf(start), dayOf(end));
  return formatterOf(language, dateFormat, { dateStyle: dateFormat }).formatRange(
    millisOf(start),
    millisOf(end),
  );
}

/** Its times, if it has any. */
export const timesText = ({ start, end = '' }: Span, formats: DateFormats): string =>
  range(timeText(start, formats), timeText(end, formats));

export const zoneText = (zone: string): string =>
  /^[+-]/.test(zone)
    ? `UTC${zone}`
    : zone.includes('/')
      ? t('{place} time', { place: zone.replace(/.*\//, '').replaceAll('_', ' ') })
      : zone;

function monthDayText({ monthDay }: Pattern, start: When, formats: DateFormats): string {
  const weekday = nameOf(start, 'weekday', formats);
  if (monthDay === '') return t('day {number}', { number: Number(start.slice(8, 10)) });
  if (monthDay === 'last') return t('the last day');
  if (monthDay === 'lastWeekday') return t('the last {weekday}', { weekday });
  return [
    t('the first {weekday}', { weekday }),
    t('the second {weekday}', { weekday }),
    t('the third {weekday}', { weekday }),
    t('the fourth {weekday}', { weekday }),
    t('the fifth {weekday}', { weekday }),
  ][nthOf(start) - 1] as string;
}

function patternText(pattern: Pattern, start: When, formats: DateFormats): string {
  const { frequency, interval, weekdays, monthDay } = pattern;
  if (frequency === 'DAILY')
    return interval === 1 ? t('Every day') : t.plural(interval, 'Every {count} day', 'Every {count} days');
  if (frequency === 'WEEKLY') {
    const numbers = WEEKDAYS.flatMap((code, number) => (weekdays.includes(code) ? number : []));
    const names = (numbers.length > 0 ? numbers : [weekdayOf(start)]).map((one) =>
      nameOf(aDayOn(one), 'weekday', formats),
    );
    const days = new Intl.ListFormat(formats.language).format(names);
    return interval === 1
      ? t('Every {days}', { days })
      : t.plural(interval, 'Every {count} week on {days}', 'Every {count} weeks on {days}', { days });
  }
  const inMonth = monthDayText(pattern, start, formats);
  if (frequency === 'MONTHLY')
    return interval === 1
      ? t('Every month on {day}', { day: inMonth })
      : t.plural(interval, 'Every {count} month on {day}', 'Every {count} months on {day}', { day: inMonth });
  const day = monthDay
    ? t('{day} of {month}', { day: inMonth, month: nameOf(start, 'month', formats) })
    : nameOf(start, 'dayAndMonth', formats);
  return interval === 1
    ? t('Every year on {day}', { day })
    : t.plural(interval, 'Every {count} year on {day}', 'Every {count} years on {day}', { day });
}

/** How it repeats, if it does: "Every month on the second Wednesday, 6 times". */
export function repeatText({ start, rule, also }: Dates, formats: DateFormats): string {
  if (!rule) return also ? t.plural(also.length + 1, 'On {count} date', 'On {count} dates') : '';
  const pattern = patternOf(rule, start);
  if (!pattern) return t('On recurring dates');
  const [words, { count, until }] = [patternText(pattern, start, formats), pattern];
  const ended = count
    ? t.plural(count, '{rule}, {count} time', '{rule}, {count} times', { rule: words })
    : until
      ? t('{rule}, until {date}', { rule: words, date: dateText(until, formats) })
      : words;
  return also
    ? t.plural(also.length, '{rule}, and on {count} other date', '{rule}, and on {count} other dates', {
        rule: ended,
      })
    : ended;
}
