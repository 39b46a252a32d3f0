import { toInstant } from 'quoin';
import {
  addDays,
  addMonths,
  compact,
  DAY,
  dayOf,
  fromMillis,
  hasTime,
  shift,
  timeOf,
  type When,
} from '../dates/days.js';
import { MOST_YEARS, plannedStarts, spanAt } from '../dates/expand.js';
import { fromCompact, normalRule, partsOf } from '../dates/rule.js';
import { type Dates, type Move, parseDates, refuse, type Span } from '../dates/value.js';
import type { Component, Property } from './read.js';
import { asOneRule, rulesOf, startsExcluded } from './several-rules.js';
import { converted, type Zones } from './zones.js';

/** A day or time as a file has it. One without a zone is on whichever clock it is read by. */
interface Stamp {
  readonly when: When;
  readonly zone: string | undefined;
}

/** What reading an entry needs, and where it says what came in differently. */
export interface Reading {
  readonly zones: Zones;
  note(reason: string): void;
}

function stampOf(text: string, { parameters }: Pick<Property, 'parameters'>, zones: Zones): Stamp {
  const written = text.trim().toUpperCase();
  const when =
    fromCompact(written.replace(/[-:]|Z$/g, '')) ?? refuse(`"${text.slice(0, 40)}" is not a date.`);
  const name = String(parameters.tzid ?? '').trim();
  if (!hasTime(when)) return { when, zone: undefined };
  return { when, zone: written.endsWith('Z') ? 'UTC' : name ? zones.named(name, when) : undefined };
}

function stampIn(entry: Component, name: string, zones: Zones): Stamp | undefined {
  const [property] = entry.all(name);
  return property?.value.trim() ? stampOf(property.value, property, zones) : undefined;
}

const listIn = (entry: Component, name: string): [text: string, property: Property][] =>
  entry
    .all(name)
    .flatMap((property) =>
      property.value
        .split(',')
        .flatMap((text) => (text.trim() ? [[text, property] as [string, Property]] : [])),
    );

/** Days pass on the calendar, and hours as they really do. */
function after(start: When, duration: string, zone: string): When {
  const [whole, ...parts] =
    /^\+?P(?:(\d{1,4})W)?(?:(\d{1,5})D)?(?:T(?:(\d{1,6})H)?(?:(\d{1,7})M)?(?:(\d{1,9})S)?)?$/i.exec(
      duration,
    ) ?? [];
  if (!whole) refuse(`"${duration.slice(0, 40)}" is not a duration.`);
  const [weeks = 0, days = 0, hours = 0, minutes = 0, seconds = 0] = parts.map((part) => Number(part ?? 0));
  const [day, rest] = [addDays(start, weeks * 7 + days), ((hours * 60 + minutes) * 60 + seconds) * 1000];
  return hasTime(start)
    ? converted(fromMillis(toInstant(day, zone).getTime() + rest), 'UTC', zone)
    : shift(day, rest);
}

/** An entry's own start and end, on the clocks of `zone`. */
function spanIn(entry: Component, zone: string, zones: Zones): Span {
  const first = stampIn(entry, 'DTSTART', zones) ?? refuse('It has no start.');
  const last = stampIn(entry, 'DTEND', zones);
  const isAllDay =
    !hasTime(first.when) ||
    (entry.value('X-MICROSOFT-CDO-ALLDAYEVENT').toUpperCase() === 'TRUE' &&
      first.zone !== 'UTC' &&
      timeOf(first.when) === '00:00:00');
  const start = isAllDay ? dayOf(first.when) : converted(first.when, first.zone, zone);
  const duration = entry.value('DURATION');
  const end = last
    ? isAllDay
      ? last.when
      : converted(last.when, last.zone ?? first.zone, zone)
    : duration
      ? after(start, duration, zone)
      : start;
  if (end === start || (isAllDay && dayOf(end) === start)) return { start };
  // A day as an end is the first on which it is over.
  const isExclusive = !hasTime(end) || (isAllDay && timeOf(end) === '00:00:00');
  if (isExclusive) return { start, end: dayOf(end) === dayOf(start) ? undefined : addDays(dayOf(end), -1) };
  return { start, end: isAllDay ? dayOf(end) : end };
}

/** A lone time in UTC is shown on the calendar's or the site's clock. A series stays in the zone that it repeats in. */
function zoneFor(entry: Component, zones: Zones): string | undefined {
  const { when, zone } = stampIn(entry, 'DTSTART', zones) ?? refuse('It has no start.');
  if (zone !== 'UTC' || entry.value('RRULE') || entry.value('RDATE')) return zone ?? zones.own;
  const local = zones.own ?? zones.siteZone;
  // In the hour that a clock change repeats, a local time does not say which is meant.
  const isClear = (time: When): boolean => converted(converted(time, 'UTC', local), local, 'UTC') === time;
  return isClear(when) && isClear(stampIn(entry, 'DTEND', zones)?.when ?? when) ? local : zone;
}

/** The days that a moment in UTC may stand for in a series of whole days, the likeliest first. */
function daysMeant({ when, zone }: Stamp, zones: Zones): [string, ...string[]] {
  if (zone !== 'UTC') return [dayOf(when)];
  const local = converted(when, zone, zones.ofDays(when));
  return [dayOf(timeOf(local) === '00:00:00' ? local : when), dayOf(shift(when, DAY / 2)), dayOf(local)];
}

/** A rule with its end on the clocks of `zone`, unless that is before the start. */
function ruleIn(rule: string, start: When, zone: string, { zones, note }: Reading): string | undefined {
  const { UNTIL, ...parts } = partsOf(rule);
  if (parts.RSCALE === 'GREGORIAN' && !parts.SKIP) delete parts.RSCALE;
  const last = UNTIL ? stampOf(UNTIL, { parameters: {} }, zones) : undefined;
  const isForever = last && last.when > addMonths(start, 12 * MOST_YEARS);
  if (isForever) note(`A rule that ends more than ${MOST_YEARS} years on repeats without end`);
  const until =
    last &&
    !isForever &&
    (hasTime(start) ? converted(last.when, last.zone, zone) : daysMeant(last, zones)[0]);
  // A series that was cut short at its first occurrence is that one alone.
  if (until && dayOf(until) < dayOf(start)) return undefined;
  const kept = Object.entries({ ...parts, UNTIL: until && compact(until) }).filter(([, value]) => value);
  return normalRule(kept.map((part) => part.join('=')).join(';'), start);
}

/** The dates of an entry, with the entries that change one of its occurrences. Those that match none are `strays`. */
export function datesIn(
  entry: Component,
  changes: readonly Component[],
  reading: Reading,
): { dates: Dates; strays: Component[] } {
  const { zones, note } = reading;
  const timeZone = zoneFor(entry, zones);
  const zone = timeZone ?? zones.siteZone;
  const first = spanIn(entry, zone, zones);
  const meant = (stamp: Stamp): When[] =>
    hasTime(first.start) ? [converted(stamp.when, stamp.zone, zone)] : daysMeant(stamp, zones);

  const periods: Move[] = [];
  const also = listIn(entry, 'RDATE').map(([text, property]) => {
    const [from = '', to] = text.split('/');
    const [start = ''] = meant(stampOf(from, property, zones));
    const end =
      to &&
      hasTime(start) &&
      (/^\+?P/i.test(to) ? after(start, to, zone) : meant(stampOf(to, property, zones))[0]);
    if (end) periods.push({ from: start, start, end });
    return start;
  });
  const rulesIn = (name: string): string[] =>
    rulesOf(entry, name).flatMap((rule) => ruleIn(rule, first.start, zone, reading) ?? []);
  const ruled = asOneRule(rulesIn('RRULE'), first.start);
  const base = parseDates({ ...first, timeZone, rule: ruled.rule, also: [...also, ...ruled.also] });

  const excluded = [
    ...listIn(entry, 'EXDATE').map(([text, property]) => meant(stampOf(text, property, zones))),
    ...rulesIn('EXRULE').flatMap((rule) => startsExcluded(rule, base).map((start) => [start])),
  ];
  const changed = changes.map((change) => meant(stampIn(change, 'RECURRENCE-ID', zones) as Stamp));
  const through = dayOf([first.start, ...excluded.flat(), ...changed.flat()].sort().at(-1) as When);
  const planned = excluded.length + changed.length + periods.length > 0 ? plannedStarts(base, through) : [];
  const [known, perDay] = [new Set(planned), new Map<string, number>()];
  for (const start of planned) perDay.set(dayOf(start), (perDay.get(dayOf(start)) ?? 0) + 1);
  /** An occurrence goes by its day, unless that has several. */
  const named = (candidates: readonly When[]): When | undefined => {
    const found = candidates.find((one) => known.has(one) || perDay.has(one));
    return found && perDay.get(dayOf(found)) === 1 ? dayOf(found) : found;
  };

  const cancelled = new Set(excluded.flatMap((one) => named(one) ?? []));
  const moved = new Map(periods.map((period) => [named([period.from]) as When, period as Span]));
  const strays = changes.filter((change, index) => {
    const from = named(changed[index] ?? []);
    const isCancelled = change.value('STATUS').toUpperCase() === 'CANCELLED';
    if (!from) return !isCancelled;
    if (isCancelled) cancelled.add(from);
    else {
      const title = change.text('SUMMARY');
      moved.set(from, {
        ...spanIn(change, zone, zones),
        title: title === entry.text('SUMMARY') ? undefined : title,
      });
      if (change.all('RECURRENCE-ID')[0]?.parameters.range)
        note('A change to all later occurrences was made to the first of them only');
      if (
        ['DESCRIPTION', 'LOCATION'].some(
          (name) => change.text(name) && change.text(name) !== entry.text(name),
        )
      )
        note('An occurrence with a description or place of its own has those of its event');
    }
    return false;
  });
  const differs = ([from, { start, end, title }]: [When, Span]): boolean => {
    const usual = spanAt(base, planned.find((one) => one.startsWith(from)) ?? from);
    return Boolean(title) || start !== usual.start || (end === dayOf(start) ? undefined : end) !== usual.end;
  };
  const moves = [...moved].filter((move) => !cancelled.has(move[0]) && differs(move));
  return {
    dates: parseDates({
      ...base,
      cancelled: [...cancelled],
      moved: moves.map(([from, span]) => ({ ...span, from })),
    }),
    strays,
  };
}
