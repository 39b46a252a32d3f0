import { z } from 'zod';
import { DeclarationError, quote } from '../../kernel/errors.js';
import { formatLocalTime, parseLocalTime } from '../../kernel/time.js';
import { t } from '../../kernel/translate.js';
import { defineFieldType, type FieldType } from '../define.js';
import { type Index, InvalidValue } from '../field.js';
import { lineInput } from '../form/controls.js';
import { checkRange } from '../options.js';
import { checkBounds, type RangeOptions } from './number.js';

type Kind = 'date' | 'time' | 'dateTime';

// ACF stores dates as 20260329.
const dashed = (input: unknown): string =>
  typeof input === 'object'
    ? ''
    : String(input)
        .trim()
        .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');

function orRefuse(value: string | undefined, input: unknown, fault: string): string {
  if (value === undefined) throw new InvalidValue(t(fault, { value: quote(input) }));
  return value;
}

const PARSERS: Record<Kind, (input: unknown) => string> = {
  date(input) {
    const local = parseLocalTime(dashed(input));
    return orRefuse(
      local?.endsWith('T00:00:00') ? local.slice(0, 10) : undefined,
      input,
      t.later('{value} is not a date like 2026-03-29.'),
    );
  },
  time(input) {
    const local = parseLocalTime(`2000-01-01T${dashed(input).replace(/^\d:/, '0$&')}`);
    return orRefuse(local?.slice(11), input, t.later('{value} is not a time like 19:30.'));
  },
  dateTime: (input) =>
    orRefuse(
      parseLocalTime(dashed(input)),
      input,
      t.later('{value} is not a date and time like 2026-03-29T19:30, with no zone.'),
    ),
};

/** Reads a year, a month, a day or a moment, and keeps it as exact as it was given. */
function parsePeriod(input: unknown): string {
  const period = dashed(input).replace(' ', 'T');
  const isValid = period.length >= 4 && parseLocalTime(period + '0000-01-01T00:00:00'.slice(period.length));
  const isWhole = [4, 7, 10, 13, 16, 19].includes(period.length);
  return orRefuse(
    isValid && isWhole ? period : undefined,
    input,
    t.later('{value} is not a date like 2026, 2026-03 or 2026-03-29T19:30.'),
  );
}

export const periodIndex: Index = { storage: 'text', periods: true, encode: parsePeriod };

const INDEXES: Record<Kind, Index> = {
  date: { ...periodIndex, encode: (part) => parsePeriod(part).slice(0, 10) },
  time: { storage: 'text', encode: PARSERS.time },
  dateTime: periodIndex,
};

const AS_LOCAL_TIME: Record<Kind, (value: string) => string> = {
  date: (value) => `${value}T00:00:00`,
  time: (value) => `2000-01-01T${value}`,
  dateTime: (value) => value,
};

function defineKind(kind: Kind): FieldType<RangeOptions<string>, string> {
  const parse = PARSERS[kind];
  const bound = (text: string | undefined): string | undefined => {
    try {
      return text && parse(text);
    } catch (error) {
      throw new DeclarationError((error as InvalidValue).message);
    }
  };
  return defineFieldType(kind, { min: z.string().optional(), max: z.string().optional() }, (options) => {
    const range = { min: bound(options.min), max: bound(options.max) };
    checkRange(range.min, range.max);
    return {
      parse,
      check: (value) => checkBounds(value, range),
      index: INDEXES[kind],
      isFigure: true,
      toCell: (value) => value.replace('T', ' '),
      toMeta: (value) => value.replace('T', ' '),
      fromCell: (text, notation) => (kind === 'time' ? notation.time(text) : notation.dateTime(text)),
      // A browser leaves out seconds that are zero.
      toForm: (value) => (kind === 'date' ? value : value.replace(/:00$/, '')),
      Input: lineInput(
        { type: kind === 'dateTime' ? 'datetime-local' : kind, class: 'fitted' },
        (text) => parseLocalTime(AS_LOCAL_TIME[kind](text)) !== undefined,
      ),
      show: (value, display) => (
        <time datetime={value}>{formatLocalTime(AS_LOCAL_TIME[kind](value), display, kind)}</time>
      ),
    };
  });
}

export const date = defineKind('date');
export const time = defineKind('time');
export const dateTime = defineKind('dateTime');
