import { toInstant } from 'quoin';
import {
  addDays,
  addMonths,
  asLocalTime,
  compact,
  dayOf,
  hasTime,
  timeOf,
  type When,
  withTime,
} from '../dates/days.js';
import { isAmong, lastNamedDay, ruleStarts, spanAt } from '../dates/expand.js';
import { isEndless, partsOf, ruleOf } from '../dates/rule.js';
import type { Dates, Span } from '../dates/value.js';
import { component, escaped, type Lines, tzidOf } from './write.js';

export const utcText = (moment: Date): string => `${compact(moment.toISOString().slice(0, 19))}Z`;

function timeLine(name: string, when: When, zone: string): string {
  if (!hasTime(when)) return `${name};VALUE=DATE:${compact(when)}`;
  return zone === 'UTC' ? `${name}:${compact(when)}Z` : `${name};TZID=${tzidOf(zone)}:${compact(when)}`;
}

function spanLines({ start, end }: Span, zone: string): Lines {
  // In iCalendar, what lasts whole days ends on the day after.
  const after = addDays(dayOf(end ?? start), 1);
  const over = hasTime(start) ? end && (hasTime(end) ? end : asLocalTime(after)) : after;
  return [timeLine('DTSTART', start, zone), over && over > start && timeLine('DTEND', over, zone)];
}

/** Programs differ on a start that its rule does not give, on a count, and on dates that some months lack. So none is left to them. */
function ruleLine(rule: string, starts: readonly When[], zone: string): string {
  const [parts, first = '', last = ''] = [partsOf(rule), starts[0], starts.at(-1)];
  const isByDate = /MONTHLY|YEARLY/.test(parts.FREQ ?? '') && !/BY(DAY|MONTHDAY|YEARDAY|WEEKNO)/.test(rule);
  if (isByDate) parts.BYMONTHDAY = String(Number(first.slice(8, 10)));
  if (isByDate && parts.FREQ === 'YEARLY') parts.BYMONTH ??= String(Number(first.slice(5, 7)));
  const until = hasTime(last) ? utcText(toInstant(last, zone)) : compact(last);
  return `RRULE:${ruleOf({ ...parts, COUNT: undefined, UNTIL: isEndless(rule) ? undefined : until })}`;
}

/** The entries of one event: its own, and one for each moved occurrence. `common` is what they all say. */
export function seriesLines(dates: Dates, zone: string, title: string, common: Lines): string[] {
  const { start, rule, also = [], cancelled = [], moved = [] } = dates;
  const through = (months: number): string => addMonths(lastNamedDay(dates), months);
  const near = rule ? ruleStarts(rule, start, through(2)) : [];
  const ruled = rule && near.length === 0 ? ruleStarts(rule, start, through(12 * 29)) : near;
  const inRule = new Set(ruled);
  const listed = [start, ...also].filter((one) => !inRule.has(one));
  const planned = [...ruled, ...listed].sort();
  const isSeries = planned.length > 1 || ruled.length > 0 || cancelled.length + moved.length > 0;

  // A move that names a day with several occurrences takes the place of them all.
  const origins = moved.map(
    ({ from }) => planned.find(isAmong([from])) ?? withTime(from, timeOf(from) || timeOf(start)),
  );
  const isGone = isAmong([...cancelled, ...moved.map(({ from }) => from)]);
  const entry = (span: Span, more: Lines): string[] =>
    component('VEVENT', [
      ...common,
      `SUMMARY:${escaped(span.title ?? title)}`,
      ...spanLines(span, zone),
      ...more,
    ]);
  return [
    ...entry(spanAt(dates, ruled[0] ?? start), [
      rule && ruled.length > 0 && ruleLine(rule, ruled, zone),
      ...(isSeries ? listed.sort() : []).map((one) => timeLine('RDATE', one, zone)),
      ...planned
        .filter((one) => isGone(one) && !origins.includes(one))
        .map((one) => timeLine('EXDATE', one, zone)),
    ]),
    ...moved.flatMap((move, index) =>
      entry(move, [timeLine('RECURRENCE-ID', origins[index] ?? start, zone)]),
    ),
  ];
}
