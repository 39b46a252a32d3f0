import { escapeRegExp } from '../../kernel/text.js';

// ACF 4 stored a date in any format of jQuery UI's date picker, and fields that began there still do.

export const USUAL_FORMAT = 'yymmdd';

const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const TOKEN = /yy?|mm?|dd?|MM?|DD?|@|'[^']*'|[\s\S]/g;
const PATTERNS: Readonly<Record<string, string>> = {
  yy: '(?<year>\\d{4})',
  y: '(?<year>\\d\\d)',
  mm: '(?<month>\\d\\d?)',
  m: '(?<month>\\d\\d?)',
  MM: '(?<month>[a-z]+)',
  M: '(?<month>[a-z]+)',
  dd: '(?<day>\\d\\d?)',
  d: '(?<day>\\d\\d?)',
  DD: '[a-z]+',
  D: '[a-z]+',
};

const literal = (token: string): string => token.replaceAll("'", '');
const twoDigits = (number: number | string): string => String(number).padStart(2, '0');

/** WordPress's plugins count seconds as if the site's clock were UTC. */
export const fromSeconds = (text: string): string =>
  /^-?\d{9,10}$/.test(text) ? new Date(Number(text) * 1000).toISOString().slice(0, 19) : text;

/** `2026-03-29`, or the text itself if it is not in this format. */
export function readDate(text: string, format: string): string {
  if (format === '@')
    return /^-?\d{9,13}$/.test(text) ? new Date(Number(text)).toISOString().slice(0, 10) : text;
  const tokens = format.match(TOKEN) ?? [];
  if (
    ['y', 'm', 'd'].some(
      (letter) => tokens.filter((token) => token.replace('M', 'm')[0] === letter).length !== 1,
    )
  )
    return text;
  // Several names in a row could be matched in countless ways.
  if (text.length > 100 || tokens.filter((token) => token[0] === 'D').length > 1) return text;
  const source = tokens.map((token) => PATTERNS[token] ?? escapeRegExp(literal(token))).join('');
  const { year, month = '', day = '' } = new RegExp(`^${source}$`, 'i').exec(text.trim())?.groups ?? {};
  const number =
    Number(month) || MONTHS.findIndex((name) => name.toLowerCase().startsWith(month.toLowerCase())) + 1;
  if (!year || number === 0) return text;
  return `${year.length === 2 ? (Number(year) < 70 ? '20' : '19') : ''}${year}-${twoDigits(number)}-${twoDigits(day)}`;
}

export function writeDate(date: string, format: string): string {
  const [year = '', month = '', day = ''] = date.split('-');
  const moment = new Date(`${date}T00:00:00Z`);
  const [monthName = '', dayName = ''] = [MONTHS[moment.getUTCMonth()], DAYS[moment.getUTCDay()]];
  const parts: Readonly<Record<string, string | number>> = {
    ...{ yy: year, y: year.slice(2), mm: month, m: Number(month), dd: day, d: Number(day) },
    ...{
      MM: monthName,
      M: monthName.slice(0, 3),
      DD: dayName,
      D: dayName.slice(0, 3),
      '@': moment.getTime(),
    },
  };
  return format.replace(TOKEN, (token) => String(parts[token] ?? literal(token)));
}

/** `7:30 pm` becomes `19:30`. */
export const readTime = (text: string): string =>
  text.replace(
    /\b(\d\d?)(:\d\d(?::\d\d)?) ?([ap])m$/i,
    (_, hour: string, rest: string, half: string) =>
      twoDigits((Number(hour) % 12) + (/p/i.test(half) ? 12 : 0)) + rest,
  );
