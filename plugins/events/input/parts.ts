import { dayOf, daysBetween, hasTime, timeOf, WEEKDAYS, type When, withTime } from '../dates/days.js';
import { spanAt } from '../dates/expand.js';
import {
  FREQUENCIES,
  fitsMonthDay,
  MONTH_DAYS,
  type Pattern,
  patternOf,
  ruleOfPattern,
} from '../dates/pattern.js';
import { type Dates, isRecord, type Move, parseWhen, refuse } from '../dates/value.js';
import { t } from '../t.js';

// From dates to the texts of their inputs, and back. An input's usual state is empty, so an untouched form equals the stored one.

/** The text of each input, by the end of its name. Those of a list's rows end in the row's number. */
export type Parts = Readonly<Record<string, string>>;

/** A browser leaves out seconds that are zero. */
const typed = (when: When): string => (hasTime(when) ? when.replace(/:00$/, '') : when);

function spanParts({ start, end = start }: Dates, hasEnd: boolean, row = ''): Parts {
  return {
    [`date${row}`]: dayOf(start),
    [`time${row}`]: timeOf(typed(start)),
    [`endDate${row}`]: daysBetween(start, end) === 0 ? '' : dayOf(end),
    [`endTime${row}`]: hasEnd ? timeOf(typed(end)) : '',
  };
}

function repeatParts({ start, rule, also }: Dates): Parts {
  const pattern = rule ? patternOf(rule, start) : undefined;
  if (!pattern) return rule ? { repeat: 'rule', rule } : { repeat: also ? 'dates' : '' };
  const { frequency, interval, weekdays, monthDay, count, until = '' } = pattern;
  return {
    repeat: frequency,
    interval: interval === 1 ? '' : String(interval),
    ...Object.fromEntries(weekdays.map((day) => [day, '1'])),
    monthDay,
    ends: count ? 'count' : until && 'until',
    count: String(count ?? ''),
    until,
  };
}

export function toForm(dates: Dates): Parts {
  const { start, end, timeZone = '', also = [], cancelled = [], moved = [] } = dates;
  const changes: (Partial<Move> & { from: When })[] = [...cancelled.map((from) => ({ from })), ...moved];
  return Object.assign(
    { ...spanParts(dates, end !== undefined), timeZone, ...repeatParts(dates) },
    ...also.map((one, row) => ({
      [`also${row}`]: dayOf(one),
      [`alsoTime${row}`]: timeOf(one) === timeOf(start) ? '' : timeOf(typed(one)),
    })),
    ...changes
      .sort((a, b) => a.from.localeCompare(b.from))
      .map(({ from, start: to, end: until, title = '' }, row) => ({
        [`from${row}`]: typed(from),
        ...(to && {
          [`change${row}`]: 'moved',
          ...spanParts({ start: to, end: until }, until !== undefined, String(row)),
          [`title${row}`]: title,
          // Empty times would else mean the usual ones.
          [`exact${row}`]: (hasTime(start) && !hasTime(to)) || (end && !until) ? '1' : '',
        }),
      })),
  );
}

export const isForm = (input: unknown): input is Parts =>
  isRecord(input) && 'date' in input && Object.values(input).every((part) => typeof part === 'string');

export const isBlankForm = (parts: Parts): boolean =>
  ['date', 'time', 'endDate', 'endTime', 'repeat'].every((name) => !parts[name]?.trim());

/** The numbers of the rows whose first input, such as `also3`, is filled in. */
export const rowsIn = (parts: Parts, name: string): number[] =>
  Object.keys(parts)
    .filter((key) => key.startsWith(name) && /^\d{1,5}$/.test(key.slice(name.length)) && parts[key])
    .map((key) => Number(key.slice(name.length)))
    .sort((a, b) => a - b);

function wholeNumber(text: string, message: string): number {
  return /^[1-9]\d{0,9}$/.test(text) ? Number(text) : refuse(message);
}

type Get = (name: string) => string;

function ruleIn(get: Get, start: When): string | undefined {
  if (get('repeat') === 'rule') return get('rule') || refuse(t('Give the rule by which it repeats.'));
  const frequency = FREQUENCIES.find((one) => one === get('repeat'));
  if (!frequency) return undefined;
  const monthDay =
    (/MONTHLY|YEARLY/.test(frequency) && MONTH_DAYS.find((one) => one === get('monthDay'))) || '';
  if (!fitsMonthDay(monthDay, start))
    refuse(
      t(
        'The start is not the last such day of its month. Choose another start, or another day to repeat on.',
      ),
    );
  const pattern: Pattern = {
    frequency,
    interval: wholeNumber(get('interval') || '1', t('Give how often it repeats as a whole number.')),
    weekdays: WEEKDAYS.filter(get),
    monthDay,
    count: get('ends') === 'count' ? wholeNumber(get('count'), t('Give the number of times.')) : undefined,
    until:
      get('ends') === 'until'
        ? parseWhen(get('until') || refuse(t('Give the date until which it repeats.')))
        : undefined,
  };
  return ruleOfPattern(pattern, start);
}

const at = (day: string, time: string): When => parseWhen(time ? `${day}T${time}` : day);
const endIn = (get: Get, day: string): When | undefined =>
  get('endDate') || get('endTime') ? at(get('endDate') || day, get('endTime')) : undefined;

/** What is left empty in a move stays as it was. */
function moveIn(get: Get, first: Dates): Move {
  const from = parseWhen(get('from'));
  if (!get('date') && !get('time') && !get('endTime'))
    refuse(t('Give the date or time that {date} is moved to.', { date: from }));
  const day = get('date') || dayOf(from);
  const usual = get('exact') ? '' : timeOf(from) || timeOf(first.start);
  const start = get('time') ? at(day, get('time')) : withTime(parseWhen(day), usual);
  const end = endIn(get, day) ?? (get('exact') ? undefined : spanAt(first, start).end);
  return { from, start, end, title: get('title') };
}

/** Inputs that the chosen kind of repeat hides are passed over. */
export function fromForm(parts: Parts): Dates {
  const inRow =
    (row: number | ''): Get =>
    (name) =>
      parts[name + row]?.trim() ?? '';
  const get = inRow('');
  if (!get('date')) refuse(t('Give the date on which it starts.'));
  const first = { start: at(get('date'), get('time')), end: endIn(get, get('date')) };
  if (!get('repeat')) return { ...first, timeZone: get('timeZone') };
  const changes = rowsIn(parts, 'from').map(inRow);
  return {
    ...first,
    timeZone: get('timeZone'),
    rule: ruleIn(get, first.start),
    also: rowsIn(parts, 'also').map((row) => at(inRow(row)('also'), inRow(row)('alsoTime'))),
    cancelled: changes.filter((row) => !row('change')).map((row) => row('from')),
    moved: changes.filter((row) => row('change')).map((row) => moveIn(row, first)),
  };
}
