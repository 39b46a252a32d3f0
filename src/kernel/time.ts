import { Temporal } from 'temporal-polyfill';
import { getOrSet } from './collections.js';

/** Tells the time. Tests replace it. */
export type Clock = () => Date;

/** What a wall clock and calendar show, with no zone: `2026-03-29T14:05:00`. */
export type LocalTime = string;

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const LOCAL_TIME = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d))?)?$/;

/** Reads `2026-03-29`, with or without a time. A day or hour that no calendar has gives `undefined`. */
export function parseLocalTime(text: string): LocalTime | undefined {
  const [, year, month, day, hour = '00', minute = '00', second = '00'] = LOCAL_TIME.exec(text) ?? [];
  if (!year || year === '0000') return undefined;
  const isLeap = Number(year) % 4 === 0 && (Number(year) % 100 !== 0 || Number(year) % 400 === 0);
  const days = month === '02' && isLeap ? 29 : (DAYS_IN_MONTH[Number(month) - 1] ?? 0);
  const isReal = day !== '00' && Number(day) <= days && hour < '24' && minute < '60' && second < '60';
  return isReal ? `${year}-${month}-${day}T${hour}:${minute}:${second}` : undefined;
}

/** An instant as it is stored: the time in UTC, to the second. */
export function toUtc(date: Date): LocalTime {
  return date.toISOString().slice(0, 19);
}

export function fromUtc(utc: LocalTime): Date {
  return new Date(`${utc}Z`);
}

/** What the clocks of a zone show at a moment. */
export function toLocalTime(date: Date, timeZone: string): LocalTime {
  if (timeZone === 'UTC') return toUtc(date);
  return Temporal.Instant.fromEpochMilliseconds(date.getTime())
    .toZonedDateTimeISO(timeZone)
    .toPlainDateTime()
    .toString({ smallestUnit: 'second' });
}

/** The moment at which a zone's clocks show this. A time that a clock change skips moves forward, and one that it repeats means the first. */
export function toInstant(local: LocalTime, timeZone: string): Date {
  if (timeZone === 'UTC') return fromUtc(local);
  return new Date(Temporal.PlainDateTime.from(local).toZonedDateTime(timeZone).epochMilliseconds);
}

/** Whether this is an IANA zone such as `Europe/Paris`, or an offset such as `+05:45`. */
export function isTimeZone(name: string): boolean {
  try {
    new Temporal.ZonedDateTime(0n, name);
    return true;
  } catch {
    return false;
  }
}

export const DATE_FORMATS = ['full', 'long', 'medium', 'short', 'iso'] as const;
export const TIME_FORMATS = ['auto', '12', '24'] as const;

/** How a site writes dates and times. */
export interface DateFormats {
  /** A BCP 47 tag, such as `en-GB`. */
  readonly language: string;
  /** One of the language's own four lengths, or `iso` for 2026-03-29. */
  readonly dateFormat: (typeof DATE_FORMATS)[number];
  /** A clock of 12 or 24 hours, or the one that is usual in the language. */
  readonly timeFormat: (typeof TIME_FORMATS)[number];
}

/** Which parts of a date and time are written. */
export type DateStyle = 'date' | 'time' | 'dateTime' | 'month';

const formatters = new Map<string, Intl.DateTimeFormat>();

/** Writes a time as a site does. `formats` is its settings, or the `display` that a field is shown with. */
export function formatLocalTime(local: LocalTime, formats: DateFormats, style: DateStyle): string {
  const { language, dateFormat, timeFormat } = formats;
  if (dateFormat === 'iso' && style === 'date') return local.slice(0, 10);
  if (dateFormat === 'iso' && style === 'dateTime')
    return `${local.slice(0, 10)} ${formatLocalTime(local, formats, 'time')}`;
  const formatter = getOrSet(formatters, `${language} ${dateFormat} ${timeFormat} ${style}`, () => {
    const date = dateFormat === 'iso' ? {} : { dateStyle: dateFormat };
    const time = {
      timeStyle: 'short',
      hourCycle: ({ auto: undefined, 12: 'h12', 24: 'h23' } as const)[timeFormat],
    } as const;
    const options = {
      date,
      time,
      dateTime: { ...date, ...time },
      month: { year: 'numeric', month: 'long' },
    } as const;
    // Read and written as UTC, a wall-clock time is not shifted by the server's own zone.
    return new Intl.DateTimeFormat(language, { ...options[style], timeZone: 'UTC' });
  });
  return formatter.format(fromUtc(local));
}
