import { distinct } from '../kernel/collections.js';
import { fold } from '../kernel/text.js';
import { type LocalTime, parseLocalTime, toLocalTime } from '../kernel/time.js';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt'];
/** More than any date has. */
const MAX_LENGTH = 200;
const TIME =
  /(?:^|[\s,t]+)(?:(\d\d?)[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?|(\d\d?)(?=\s*[ap]\.?m))\s*(?:([ap])\.?m\.?)?\s*(z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$/;

const two = (digits: string | number): string => String(digits).padStart(2, '0');

function splitTime(text: string): { day: string; time?: string; zone?: string | undefined } {
  const match = text.length < MAX_LENGTH && TIME.exec(text);
  if (!match) return { day: text };
  const [, withMinutes, minute = '00', second = '00', alone, half, zone] = match;
  const given = Number(withMinutes ?? alone);
  const hour = half && given <= 12 ? (given % 12) + (half === 'p' ? 12 : 0) : given;
  return { day: text.slice(0, match.index), time: `${two(hour)}:${minute}:${second}`, zone };
}

/** A time of day as `19:30:00`. */
export function readTime(text: string): string | undefined {
  const { day, time, zone } = splitTime(fold(text).replace(/^(\d\d?)\.(\d\d)\b/, '$1:$2'));
  return day === '' && !zone ? time : undefined;
}

/** Reads dates in figures, and with the names of months in the site's language and the commonest others. */
export class DateReader {
  readonly #languages: readonly string[];
  readonly #timeZone: string;
  #names: { months: string[][]; weekdays: string[] } | undefined;

  constructor({ language, timeZone }: { language: string; timeZone: string }) {
    this.#languages = [language, ...LANGUAGES];
    this.#timeZone = timeZone;
  }

  /** What the text means, on the site's clock, in each order in which it can be read. */
  read(text: string): Partial<Record<DateOrder, LocalTime>> {
    const { day, time = '00:00:00', zone } = splitTime(fold(text));
    const readings: Partial<Record<DateOrder, LocalTime>> = {};
    for (const order of DATE_ORDERS) {
      const [year = '', month = '', date = ''] = this.#partsOf(day, order);
      // As in Excel, 30 is the first two-digit year of the last century.
      const century = year.length === 2 ? (year < '30' ? '20' : '19') : '';
      const local = parseLocalTime(`${century}${year}-${two(month)}-${two(date)}T${time}`);
      const onClock = local && zone ? this.#fromZone(local, zone) : local;
      if (onClock) readings[order] = onClock;
    }
    return readings;
  }

  #fromZone(local: LocalTime, zone: string): LocalTime | undefined {
    const [, hours, minutes = '00'] = /^([-+]\d\d):?(\d\d)?$/.exec(zone) ?? [];
    const instant = new Date(local + (hours ? `${hours}:${minutes}` : 'Z'));
    return Number.isNaN(instant.getTime()) ? undefined : toLocalTime(instant, this.#timeZone);
  }

  /** The year, the month and the day. */
  #partsOf(day: string, order: DateOrder): (string | undefined)[] {
    if (/^\d{8}$/.test(day)) return [day.slice(0, 4), day.slice(4, 6), day.slice(6)];
    const bare = day.replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(of|de|at|um)\b|[年月日]/g, ' ');
    const [numbers, words] = [bare.match(/\d+/g) ?? [], bare.match(/\p{L}{2,}/gu) ?? []];
    const [first = '', second, third] = numbers;
    if (words.length === 0) {
      if (numbers.length !== 3 || /\p{L}/u.test(bare)) return [];
      if (first.length === 4) return numbers;
      return order === 'dmy' ? [third, second, first] : [third, first, second];
    }
    const month = numbers.length === 2 ? this.#monthIn(words) : undefined;
    return first.length === 4 ? [first, month, second] : [second, month, first];
  }

  #monthIn(words: readonly string[]): string | undefined {
    const namesOf = (options: Intl.DateTimeFormatOptions, date: number, part: string): string[] =>
      this.#languages.flatMap((language) =>
        new Intl.DateTimeFormat(language, { ...options, timeZone: 'UTC' })
          .formatToParts(date)
          .flatMap(({ type, value }) => (type === part ? fold(value) : [])),
      );
    this.#names ??= {
      months: Array.from({ length: 12 }, (_, at) =>
        namesOf({ month: 'long', day: 'numeric' }, Date.UTC(2001, at), 'month'),
      ),
      weekdays: [1, 2, 3, 4, 5, 6, 7].flatMap((at) =>
        namesOf({ weekday: 'long' }, Date.UTC(2001, 0, at), 'weekday'),
      ),
    };
    const { months, weekdays } = this.#names;
    const starts = (names: readonly string[], word: string): boolean =>
      names.some((name) => name.startsWith(word));
    if (!words.slice(0, -1).every((word) => starts(weekdays, word))) return undefined;
    const found = distinct(months.map((names, at) => (starts(names, words.at(-1) ?? '') ? at + 1 : null)));
    return found.length === 1 ? String(found[0]) : undefined;
  }
}
