import { createRequire } from 'node:module';
import { InvalidValue } from 'quoin';
import type { RRuleTemporal } from 'rrule-temporal';
import { t } from '../t.js';
import {
  addDays,
  addMonths,
  asLocalTime,
  compact,
  dayOf,
  daysBetween,
  fromMillis,
  hasTime,
  millisOf,
  shift,
  type When,
} from './days.js';
import { fromCompact, isEndless, partsOf, type RuleParts, ruleOf } from './rule.js';
import type { Dates, Span } from './value.js';

/** The most occurrences that one event may have, and the most years that a rule with an end may run. */
export const [MOST, MOST_YEARS] = [15_000, 200];

/** A 29th of February comes on the same weekday once in 28 years. */
const SPARSEST_YEARS = 29;

const tooMany = (): InvalidValue =>
  new InvalidValue(
    t('This rule gives too many dates. An event can have up to {most}, within {years} years.', {
      most: MOST.toLocaleString('en'),
      years: MOST_YEARS,
    }),
  );

/** Rules run on a wall clock, for which UTC stands in. So no clock change moves or drops a date. */
function run(
  parts: RuleParts,
  start: When,
  ask: (rule: RRuleTemporal) => { epochMilliseconds: number }[],
): When[] {
  // Loading it takes 40 ms, which a process that only shows events never spends. A field's check cannot await.
  const library: typeof import('rrule-temporal') = createRequire(import.meta.url)('rrule-temporal');
  const rruleString = `DTSTART:${compact(asLocalTime(start))}Z\nRRULE:${ruleOf(parts)}`;
  try {
    const rule = new library.RRuleTemporal({
      rruleString,
      maxIterations: 75_000,
      maxCandidateEvaluations: 200_000,
    });
    return ask(rule).map(({ epochMilliseconds }) => fromMillis(epochMilliseconds).slice(0, start.length));
  } catch (error) {
    const { message } = error as Error;
    if (/^Maximum/.test(message)) throw tooMany();
    throw new InvalidValue(t('The rule cannot be followed: {reason}', { reason: message }));
  }
}

const endOfDay = (when: When): When => (hasTime(when) ? when : `${when}T23:59:59`);

/** The starts that a rule gives, which need not include `start`. Only an endless one stops at the day `through`. */
export function ruleStarts(rule: string, start: When, through: string): When[] {
  const parts = partsOf(rule);
  const [count, until] = [Number(parts.COUNT ?? 0), fromCompact(parts.UNTIL ?? '')];
  const furthest = addMonths(start, 12 * MOST_YEARS);
  if (count > MOST || (until && until > furthest)) throw tooMany();
  const last = endOfDay(until ?? (count ? furthest : through));
  if (last < start) return [];
  const limits = { COUNT: String(count || MOST + 1), UNTIL: `${compact(last)}Z` };
  const starts = run({ ...parts, ...limits }, start, (made) => made.all());
  if (starts.length > MOST || (!until && starts.length > 0 && starts.length < count)) throw tooMany();
  // The start is the first occurrence and counts as one, even where the rule would not give it.
  return count && starts[0] !== start ? starts.slice(0, count - 1) : starts;
}

/** All starts in order, before any is cancelled or moved. */
export function plannedStarts({ start, rule, also = [] }: Dates, through: string): When[] {
  return [...new Set([start, ...(rule ? ruleStarts(rule, start, through) : []), ...also])].sort();
}

/** The last day that is named, up to which an endless rule has to be followed to place them all. */
export const lastNamedDay = ({ start, also = [], cancelled = [], moved = [] }: Dates): string =>
  dayOf([start, ...also, ...cancelled, ...moved.map(({ from }) => from)].sort().at(-1) ?? start);

/** The occurrence with this start, which is as long on the clock as the first. */
export function spanAt({ start: first, end }: Span, start: When): Span {
  if (!end) return { start };
  return {
    start,
    end: hasTime(end)
      ? shift(end, millisOf(start) - millisOf(first))
      : addDays(end, daysBetween(first, start)),
  };
}

/** Tells whether a start is one of these, or on one of these days. */
export function isAmong(list: readonly When[]): (start: When) => boolean {
  const set = new Set(list);
  return (start) => set.has(start) || set.has(dayOf(start));
}

const isGoneFrom = ({ cancelled = [], moved = [] }: Dates): ((start: When) => boolean) =>
  isAmong([...cancelled, ...moved.map(({ from }) => from)]);

/** All occurrences in order, those of an endless rule as far as the day `through`. Throws `InvalidValue` for too many. */
export function spansOf(dates: Dates, through: string): Span[] {
  const isGone = isGoneFrom(dates);
  const kept = plannedStarts(dates, through).flatMap((start) => (isGone(start) ? [] : spanAt(dates, start)));
  return [...kept, ...(dates.moved ?? [])].sort(
    (a, b) => Number(a.start > b.start) - Number(a.start < b.start),
  );
}

/** What an endless rule gives from one day to another, without the dates that `spansOf` always has. */
export function laterSpans(dates: Dates, from: string, to: string): Span[] {
  const { start, rule, also = [] } = dates;
  if (!rule || to < from) return [];
  const [isGone, listed] = [isGoneFrom(dates), new Set([start, ...also])];
  return run(partsOf(rule), start, (made) =>
    made.between(new Date(millisOf(from)), new Date(millisOf(endOfDay(to))), true),
  ).flatMap((one) => (isGone(one) || listed.has(one) ? [] : spanAt(dates, one)));
}

/** The occurrences as far as lists need them: an endless rule's for two years, or for longer if it has no date in those. */
export function knownSpans(dates: Dates, today: string): { spans: Span[]; through: string | null } {
  if (!isEndless(dates.rule)) return { spans: spansOf(dates, today), through: null };
  const from = today > dates.start ? today : dates.start;
  const within = (years: number): { spans: Span[]; through: string } => {
    const through = addDays(addMonths(from, 12 * years + 1), -1);
    return { spans: spansOf(dates, through), through };
  };
  const near = within(2);
  return near.spans.some(({ start }) => start > addMonths(from, 2)) ? near : within(SPARSEST_YEARS);
}
