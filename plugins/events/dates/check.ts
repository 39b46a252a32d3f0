import { InvalidValue } from 'quoin';
import { t } from '../t.js';
import { addMonths, dayOf, hasTime } from './days.js';
import { lastNamedDay, plannedStarts } from './expand.js';
import { fromCompact, partsOf } from './rule.js';
import type { Dates, Span } from './value.js';

/** An endless rule has to stay within the limit for this long, so that it is not accepted only to fail when it is extended. */
const MONTHS_AHEAD = 60;

function faultOfEnd({ start, end }: Span): string | undefined {
  if (!end || end >= (hasTime(end) ? start : dayOf(start))) return undefined;
  return dayOf(end) === dayOf(start)
    ? t('The end is before the start. If it runs past midnight, give the end date too.')
    : t('The end is before the start.');
}

function faultOfExceptions(dates: Dates, today: string): string | undefined {
  const named = [...(dates.cancelled ?? []), ...(dates.moved ?? []).map(({ from }) => from)];
  const through = [addMonths(today, MONTHS_AHEAD), addMonths(dates.start, MONTHS_AHEAD), lastNamedDay(dates)];
  const starts = plannedStarts(dates, through.sort().at(-1) ?? today);
  const known = new Set(named.length > 0 ? [...starts, ...starts.map(dayOf)] : []);
  const stray = named.find((one) => !known.has(one));
  if (stray)
    return t('It does not take place on {date}, so that date cannot be cancelled or moved.', { date: stray });
  const twice = named.sort().find((one, index) => one === named[index + 1]);
  return twice && t('{date} is cancelled or moved twice.', { date: twice });
}

/** What is wrong with dates that can be read, if anything. */
export function faultOf(dates: Dates): string | undefined {
  const until = fromCompact(partsOf(dates.rule ?? '').UNTIL ?? '');
  if (until && dayOf(until) < dayOf(dates.start)) return t('The repeats end before the start.');
  try {
    // A field has no clock of its site's. The date only sets how far the limit is tried.
    const today = dayOf(new Date().toISOString());
    return [dates, ...(dates.moved ?? [])].map(faultOfEnd).find(Boolean) ?? faultOfExceptions(dates, today);
  } catch (error) {
    if (error instanceof InvalidValue) return error.message;
    throw error;
  }
}
