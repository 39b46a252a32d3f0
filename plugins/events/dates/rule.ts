import { InvalidValue, parseLocalTime } from 'quoin';
import { t } from '../t.js';
import { addDays, compact, dayOf, hasTime, WEEKDAYS, type When, weekdayOf } from './days.js';

/** The parts of an iCalendar rule, by their names. */
export type RuleParts = Partial<Record<string, string>>;

const numbers =
  (least: number, most: number) =>
  (value: string): boolean =>
    value.split(',').every((one) => {
      const number = /^-?\d{1,15}$/.test(one) ? Number(one) : Number.NaN;
      return number >= least && number <= most && (number !== 0 || least === 0);
    });
const WEEKDAY = WEEKDAYS.join('|');
const matches = (source: string) => (value: string) => new RegExp(`^(?:${source})$`).test(value);

/** In the order in which they are written. */
const PARTS: Readonly<Record<string, (value: string) => boolean>> = {
  FREQ: matches('SECONDLY|MINUTELY|HOURLY|DAILY|WEEKLY|MONTHLY|YEARLY'),
  INTERVAL: matches('[1-9]\\d{0,3}'),
  BYMONTH: numbers(1, 12),
  BYWEEKNO: numbers(-53, 53),
  BYYEARDAY: numbers(-366, 366),
  BYMONTHDAY: numbers(-31, 31),
  BYDAY: (value) => value.split(',').every(matches(`(-?([1-9]|[1-4]\\d|5[0-3]))?(${WEEKDAY})`)),
  BYHOUR: numbers(0, 23),
  BYMINUTE: numbers(0, 59),
  BYSECOND: numbers(0, 59),
  BYSETPOS: numbers(-366, 366),
  WKST: matches(WEEKDAY),
  COUNT: matches('[1-9]\\d*'),
  UNTIL: (value) => fromCompact(value) !== undefined,
};

/** Reads `20260329` or `20260329T193000`. */
export function fromCompact(text: string): When | undefined {
  const [, year, month, day, hour, minute, second = '00'] =
    /^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)(\d\d)?)?$/.exec(text) ?? [];
  const when = `${year}-${month}-${day}${hour ? `T${hour}:${minute}:${second}` : ''}`;
  return parseLocalTime(when) && when;
}

export function partsOf(rule: string): RuleParts {
  const parts = rule
    .toUpperCase()
    .replace(/^\s*RRULE:|[\s+]/g, '')
    .split(';');
  return Object.fromEntries(parts.filter(Boolean).map((part) => [...part.split('='), '']));
}

export const ruleOf = (parts: RuleParts): string =>
  Object.keys(PARTS)
    .flatMap((name) => (parts[name] ? `${name}=${parts[name]}` : []))
    .join(';');

export const isEndless = (rule: string | undefined): boolean => !!rule && !/COUNT=|UNTIL=/.test(rule);

/** Whether it gives other times of day than the start's. */
const setsTimes = ({ FREQ = '', BYHOUR, BYMINUTE, BYSECOND }: RuleParts): boolean =>
  /^(SECOND|MINUTE|HOUR)/.test(FREQ) || Boolean(BYHOUR ?? BYMINUTE ?? BYSECOND);

/** Checks a rule, and writes it in one way where programs have several. */
export function normalRule(text: string, start: When): string {
  const parts = partsOf(text);
  const wrong = Object.entries({ FREQ: '', ...parts }).find(
    ([name, value = '']) => !name.startsWith('X-') && !(Object.hasOwn(PARTS, name) && PARTS[name]?.(value)),
  );
  if (wrong) {
    const part = wrong.join('=').slice(0, 60);
    throw new InvalidValue(t('The rule cannot be read at “{part}”.', { part }));
  }
  if (!hasTime(start)) for (const name of ['BYHOUR', 'BYMINUTE', 'BYSECOND']) delete parts[name];
  if (!hasTime(start) && setsTimes(parts))
    throw new InvalidValue(t('An event without times can repeat at most once a day.'));

  if (parts.INTERVAL === '1') delete parts.INTERVAL;
  const days = parts.BYDAY?.split(',') ?? [];
  const startMatters =
    parts.BYWEEKNO ||
    (parts.FREQ === 'WEEKLY' &&
      (parts.INTERVAL || parts.BYSETPOS) &&
      (parts.WKST !== 'SU' || days.includes('SU') || weekdayOf(start) === 6));
  if (!startMatters || parts.WKST === 'MO') delete parts.WKST;
  // Outlook writes the second Wednesday as the second of all Wednesdays.
  const isOneMonth =
    parts.FREQ === 'MONTHLY' || (parts.FREQ === 'YEARLY' && /^\d+$/.test(parts.BYMONTH ?? ''));
  const isOneDay = parts.BYDAY?.length === 2 && !parts.BYMONTHDAY && !parts.BYYEARDAY && !setsTimes(parts);
  if (isOneMonth && isOneDay && /^-?[1-5]$/.test(parts.BYSETPOS ?? ''))
    Object.assign(parts, { BYDAY: `${parts.BYSETPOS}${parts.BYDAY}`, BYSETPOS: undefined });
  const until = fromCompact(parts.UNTIL ?? '');
  if (until && hasTime(until) && !setsTimes(parts)) {
    const isTooEarly = until.slice(10) < start.slice(10);
    parts.UNTIL = compact(isTooEarly ? addDays(dayOf(until), -1) : dayOf(until));
  }
  return ruleOf(parts);
}
