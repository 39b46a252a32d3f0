import { InvalidValue, isTimeZone, parseLocalTime } from 'quoin';
import { t } from '../t.js';
import { dayOf, hasTime, timeOf, type When, withTime, yearOf } from './days.js';
import { normalRule } from './rule.js';

/** One occurrence, on the event's own clock. */
export interface Span {
  /** A day, `2026-03-29`, or with a time `2026-03-29T19:30:00`. */
  readonly start: When;
  /** A time, or the last day. */
  readonly end?: When | undefined;
  /** Set where this occurrence has another title than its event. */
  readonly title?: string | undefined;
}

/** An occurrence that takes the place of the one on the day, or at the time, `from`. */
export interface Move extends Span {
  readonly from: When;
}

/** When an event takes place. `start` and `end` are those of its first occurrence. */
export interface Dates extends Omit<Span, 'title'> {
  /** An IANA zone or an offset. Without it, and for whole days, the site's clock counts. */
  readonly timeZone?: string | undefined;
  /** An iCalendar rule such as `FREQ=WEEKLY;BYDAY=TU`, whose `UNTIL` is on the event's own clock. */
  readonly rule?: string | undefined;
  /** Further starts. A day has the time of `start`. */
  readonly also?: readonly When[] | undefined;
  /** The days, or exact starts, on which it does not take place. */
  readonly cancelled?: readonly When[] | undefined;
  readonly moved?: readonly Move[] | undefined;
}

const KEYS = ['start', 'end', 'timeZone', 'rule', 'also', 'cancelled', 'moved'];
const MOST_LISTED = 2000;
const [FIRST_YEAR, LAST_YEAR] = [1000, 8999];

export function refuse(message: string): never {
  throw new InvalidValue(message);
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isBlank = (value: unknown): boolean => value === undefined || value === null || value === '';
const shown = (value: unknown): string =>
  (typeof value === 'string' ? value : String(JSON.stringify(value))).slice(0, 60);

export function parseWhen(input: unknown): When {
  const text = typeof input === 'string' ? input.trim().replace(/(?<=[T ])\d:/, '0$&') : '';
  const local = parseLocalTime(text);
  if (!local || yearOf(local) < FIRST_YEAR || yearOf(local) > LAST_YEAR)
    refuse(t('“{text}” is not a date like 2026-03-29 or 2026-03-29T19:30.', { text: shown(input) }));
  return hasTime(text) ? local : dayOf(local);
}

function parseList<Item>(input: unknown, parse: (item: unknown) => Item): Item[] {
  if (isBlank(input)) return [];
  if (!Array.isArray(input)) refuse(t('“{text}” is not a list.', { text: shown(input) }));
  if (input.length > MOST_LISTED) refuse(t('A list can hold up to {most} dates.', { most: MOST_LISTED }));
  return input.map(parse);
}

function parseEnd(input: unknown, start: When): When | undefined {
  const end = isBlank(input) ? undefined : parseWhen(input);
  if (end && hasTime(end) && !hasTime(start)) refuse(t('An end time needs a start time.'));
  return end === dayOf(start) ? undefined : end;
}

function parseMove(input: unknown): Move {
  if (!isRecord(input)) refuse(t('A moved date has “from” and “start”.'));
  const start = parseWhen(input.start);
  const title = typeof input.title === 'string' ? input.title.replace(/[\s\p{Cc}]+/gu, ' ').trim() : '';
  return withoutEmpty({ from: parseWhen(input.from), start, end: parseEnd(input.end, start), title });
}

function parseZone(input: unknown): string | undefined {
  if (isBlank(input)) return undefined;
  const zone = shown(input).trim();
  return isTimeZone(zone) ? zone : refuse(t('“{zone}” is not a time zone like Europe/London.', { zone }));
}

const withoutEmpty = <Value extends object>(value: Value): Value =>
  Object.fromEntries(Object.entries(value).filter(([, part]) => part?.length)) as Value;

const inOrder = (list: readonly When[]): When[] => [...new Set(list)].sort();

function fromText(text: string): unknown {
  try {
    return text.trimStart().startsWith('{') ? JSON.parse(text) : { start: text };
  } catch {
    return { start: text };
  }
}

/** Reads dates from themselves, from their JSON or from a start alone. Equal dates come out equal. */
export function parseDates(input: unknown): Dates {
  const given = typeof input === 'string' ? fromText(input) : input;
  if (!isRecord(given) || isBlank(given.start)) refuse(t('Give the date on which it starts.'));
  const stray = Object.keys(given).find((key) => !KEYS.includes(key));
  if (stray)
    refuse(t('Dates have no “{key}”. They have {keys}.', { key: shown(stray), keys: KEYS.join(', ') }));
  const start = parseWhen(given.start);
  const [zone, time] = [parseZone(given.timeZone), timeOf(start)];
  const also = parseList(given.also, parseWhen).map((one) => withTime(one, time && (timeOf(one) || time)));
  return withoutEmpty({
    start,
    end: parseEnd(given.end, start),
    timeZone: time ? zone : undefined,
    rule: isBlank(given.rule) ? undefined : normalRule(String(given.rule), start),
    also: inOrder(also).filter((one) => one !== start),
    cancelled: inOrder(parseList(given.cancelled, parseWhen)),
    moved: parseList(given.moved, parseMove).sort((a, b) => a.from.localeCompare(b.from)),
  });
}

export const repeats = ({ rule, also }: Dates): boolean => rule !== undefined || also !== undefined;
