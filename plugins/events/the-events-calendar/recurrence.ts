import { compact, dayOf, WEEKDAYS } from '../dates/days.js';
import { type RuleParts, ruleOf } from '../dates/rule.js';
import { isRecord, parseWhen } from '../dates/value.js';

// The Events Calendar Pro keeps its rules as serialized PHP in `_EventRecurrence`.

type Loose = Record<string, unknown>;

const POSITIONS: Readonly<Record<string, number>> = {
  first: 1,
  second: 2,
  third: 3,
  fourth: 4,
  fifth: 5,
  last: -1,
};
const FREQUENCIES: Readonly<Record<string, string>> = {
  daily: 'DAILY',
  weekly: 'WEEKLY',
  monthly: 'MONTHLY',
  yearly: 'YEARLY',
  'every day': 'DAILY',
  'every week': 'WEEKLY',
  'every month': 'MONTHLY',
  'every year': 'YEARLY',
};

const record = (value: unknown): Loose => (isRecord(value) ? value : {});
const list = (value: unknown): unknown[] =>
  typeof value === 'object' ? Object.values(value ?? {}) : value ? String(value).split(',') : [];
const weekday = (number: unknown): string | undefined => WEEKDAYS[(Number(number) + 6) % 7];

/** `number` is a date, or with `day` a position. Its days 1 to 7 are weekdays, and any other is "day". */
function dayInMonth({ number, day, 'same-day': isSame }: Loose): RuleParts {
  if (isSame === 'yes' || !number) return {};
  const position = POSITIONS[String(number).toLowerCase()];
  if (position === undefined) return { BYMONTHDAY: String(number) };
  return Number(day) >= 1 && Number(day) <= 7
    ? { BYDAY: `${position}${weekday(day)}` }
    : { BYMONTHDAY: String(position) };
}

/** A rule, or one date with its time if that differs. */
export type Repeat =
  { readonly rule: string } | { readonly date: string; readonly time?: string } | undefined;

function timeOf(text: unknown): string | undefined {
  const [, hour, minute, half] = /^(\d\d?):(\d\d)(?::\d\d)?\s*([ap]m)?$/i.exec(String(text)) ?? [];
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hour);
  return hour && `${String(hours).padStart(2, '0')}:${minute}:00`;
}

/** Gives nothing for what one rule here cannot say. */
function repeatOf(given: unknown): Repeat {
  const { type, end, 'end-type': ending, 'end-count': count } = record(given);
  const custom = record(record(given).custom);
  const kind = String(type === 'Custom' || !type ? custom.type : type).toLowerCase();
  const time = custom['same-time'] === 'no' ? timeOf(custom['start-time']) : undefined;
  if (kind === 'date') return { date: dayOf(parseWhen(record(custom.date).date)), ...(time && { time }) };
  if (!Object.hasOwn(FREQUENCIES, kind) || custom['same-time'] === 'no') return undefined;
  const FREQ = FREQUENCIES[kind];
  const year = record(custom.year);
  const rule = ruleOf({
    FREQ,
    INTERVAL: String(Number(custom.interval) || 1),
    ...(FREQ === 'WEEKLY' && { BYDAY: list(record(custom.week).day).map(weekday).join() }),
    ...(FREQ === 'MONTHLY' && dayInMonth(record(custom.month))),
    ...(FREQ === 'YEARLY' && { BYMONTH: list(year.month).join(), ...dayInMonth(year) }),
    COUNT: ending === 'After' ? String(Number(count) || 1) : undefined,
    UNTIL: ending === 'On' && end ? compact(dayOf(parseWhen(end))) : undefined,
  });
  return { rule };
}

export function repeatsIn(recurrence: unknown): { rules: Repeat[]; exclusions: Repeat[] } {
  const { rules, exclusions } = record(recurrence);
  const read = (given: unknown): Repeat[] =>
    list(given)
      .filter((one) => record(one).type !== 'None')
      .map(repeatOf);
  return { rules: read(rules), exclusions: read(exclusions) };
}
