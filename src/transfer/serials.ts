// A spreadsheet keeps a date as a count of days and a time as a part of one, and saves just that where a cell has no date format.

import { InvalidValue } from '../fields/field.js';
import { quote } from '../kernel/errors.js';
import { type LocalTime, toUtc } from '../kernel/time.js';
import { t } from '../kernel/translate.js';

const DAY_SECONDS = 86_400;

/** The year that a file's days are counted from. Only old workbooks from a Mac have 1904. */
export type Epoch = 1900 | 1904;

// Spreadsheets count a 29 February 1900 that never was, which moves day zero back for all later dates.
const DAY_ZERO: Record<Epoch, number> = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };

const after = (start: number, days: string): LocalTime =>
  toUtc(new Date(start + Math.round(Number(days.replace(',', '.')) * DAY_SECONDS) * 1000));

/** Reads `46110` or `46110.5`. Throws `InvalidValue` for a number that may as well be a year or a date without its dots. */
export function readDateSerial(text: string, epoch: Epoch): LocalTime | undefined {
  if (/^\d{5}([.,]\d+)?$/.test(text)) return after(DAY_ZERO[epoch], text);
  if (!/^\d{1,7}([.,]\d+)?$/.test(text)) return undefined;
  throw new InvalidValue(
    t(
      "{value} is a number, not a date. If it is a spreadsheet's count of days, format the column as dates and save the file again. Or write it like 2026-03-29.",
      { value: quote(text) },
    ),
  );
}

/** Reads `0.8125` as `19:30:00`. In text, `0.25` is left to be read as a clock shows it. */
export function readTimeSerial(text: string, isTyped: boolean): string | undefined {
  const isSerial = /^0([.,]\d+)?$/.test(text) && (isTyped || !/^0\.[0-5]\d$/.test(text));
  return isSerial ? after(0, text).slice(11) : undefined;
}
