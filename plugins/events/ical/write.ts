import { Temporal } from 'temporal-polyfill';
import { compact, fromMillis, offsetAt, offsetText } from '../dates/days.js';

const LINE_BYTES = 75;

/** Text as a property's value. Nothing in it can end the line. */
export const escaped = (text: string): string =>
  text
    .replace(/[\\;,]/g, '\\$&')
    .replace(/\r\n?|[\n\u2028\u2029]/g, '\\n')
    .replace(/\p{Cc}/gu, ' ');

function folded(line: string): string {
  if (Buffer.byteLength(line) <= LINE_BYTES) return line;
  let [text, used] = ['', 0];
  for (const character of line) {
    const bytes = Buffer.byteLength(character);
    if (used + bytes > LINE_BYTES) [text, used] = [`${text}\r\n `, 1];
    [text, used] = [text + character, used + bytes];
  }
  return text;
}

export type Lines = readonly (string | false | null | undefined)[];

export const component = (name: string, lines: Lines): string[] => [
  `BEGIN:${name}`,
  ...lines.filter((line): line is string => Boolean(line)),
  `END:${name}`,
];

export const toFile = (lines: readonly string[]): string =>
  lines.map((line) => `${folded(line)}\r\n`).join('');

/** An offset has a colon, which a parameter cannot hold. */
export const tzidOf = (zone: string): string => (/^[+-]/.test(zone) ? `UTC${zone.replace(':', '')}` : zone);

/** A zone's clock changes over some years. Without them, a program that does not know the name would guess. */
export function zoneLines(zone: string, firstYear: number, lastYear: number): string[] {
  const observance = (moment: number, from: number): string[] => {
    const to = offsetAt(moment, zone);
    return component(to > from ? 'DAYLIGHT' : 'STANDARD', [
      `DTSTART:${compact(fromMillis(moment + from))}`,
      `TZOFFSETFROM:${offsetText(from).replaceAll(':', '')}`,
      `TZOFFSETTO:${offsetText(to).replaceAll(':', '')}`,
    ]);
  };
  const first = Date.UTC(firstYear - 1, 11, 1);
  const lines = observance(first, offsetAt(first, zone));
  let change = Temporal.Instant.fromEpochMilliseconds(first)
    .toZonedDateTimeISO(zone)
    .getTimeZoneTransition('next');
  for (; change && change.year <= lastYear; change = change.getTimeZoneTransition('next'))
    lines.push(...observance(change.epochMilliseconds, offsetAt(change.epochMilliseconds - 1000, zone)));
  return component('VTIMEZONE', [`TZID:${tzidOf(zone)}`, ...lines]);
}
