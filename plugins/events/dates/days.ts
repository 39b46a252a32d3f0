import { type LocalTime, toInstant, toLocalTime } from 'quoin';

// Arithmetic on what a calendar and a wall clock show. It is done in UTC, where no day is longer than another.

/** A day, `2026-03-29`, or a time on it, `2026-03-29T19:30:00`. */
export type When = string;

export const DAY = 86_400_000;
export const WEEKDAYS = ['MO', 'TU', 'WE', 'TH', 'FR', 'SA', 'SU'] as const;

export const hasTime = (when: When): boolean => when.length > 10;
export const dayOf = (when: When): string => when.slice(0, 10);
/** `19:30:00`, or nothing for a day. */
export const timeOf = (when: When): string => when.slice(11);
export const withTime = (day: When, time: string): When => (time ? `${dayOf(day)}T${time}` : dayOf(day));
export const asLocalTime = (when: When): LocalTime => (hasTime(when) ? when : `${when}T00:00:00`);
export const millisOf = (when: When): number => Date.parse(`${asLocalTime(when)}Z`);
export const fromMillis = (millis: number): LocalTime => new Date(millis).toISOString().slice(0, 19);
export const yearOf = (when: When): number => Number(when.slice(0, 4));

/** A day stays a day. */
export const shift = (when: When, millis: number): When =>
  fromMillis(millisOf(when) + millis).slice(0, when.length);
export const addDays = (when: When, days: number): When => shift(when, days * DAY);
export const daysBetween = (from: When, to: When): number =>
  (millisOf(dayOf(to)) - millisOf(dayOf(from))) / DAY;

/** The first day of the month that is so many months on. */
export function addMonths(when: When, months: number): string {
  return dayOf(fromMillis(Date.UTC(yearOf(when), Number(when.slice(5, 7)) - 1 + months)));
}

/** Monday is 0. */
export const weekdayOf = (when: When): number => (new Date(millisOf(when)).getUTCDay() + 6) % 7;

/** `20260329T193000`, as iCalendar writes it. */
export const compact = (when: When): string => when.replace(/[-:]/g, '');

/** How far a zone's clocks are ahead of UTC at a moment, in milliseconds. */
export const offsetAt = (moment: number, zone: string): number =>
  millisOf(toLocalTime(new Date(moment), zone)) - moment;

const STRETCH = 4 * DAY;
const MOST_KEPT = 20_000;
/** By zone and stretch of days. `null` is for one with a clock change in or near it. */
const steadyOffsets = new Map<string, number | null>();

/** As `toInstant`, which would take over a quarter of the time that storing a series does. */
export function instantOf(local: LocalTime, zone: string): Date {
  const stretch = Math.floor(millisOf(local) / STRETCH);
  const key = `${zone} ${stretch}`;
  let offset = steadyOffsets.get(key);
  if (offset === undefined) {
    const before = offsetAt(stretch * STRETCH - DAY, zone);
    offset = before === offsetAt((stretch + 1) * STRETCH + DAY, zone) ? before : null;
    if (steadyOffsets.size >= MOST_KEPT) steadyOffsets.clear();
    steadyOffsets.set(key, offset);
  }
  return offset === null ? toInstant(local, zone) : new Date(millisOf(local) - offset);
}

/** `+05:45`. */
export function offsetText(offset: number): string {
  return (offset < 0 ? '-' : '+') + fromMillis(Math.abs(offset)).slice(11).replace(/:00$/, '');
}
