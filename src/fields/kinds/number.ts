import { z } from 'zod';
import { getOrSet } from '../../kernel/collections.js';
import { quote } from '../../kernel/errors.js';
import { readerLanguage } from '../../kernel/language.js';
import { formatNumber } from '../../kernel/numbers.js';
import { t } from '../../kernel/translate.js';
import { type CellBehaviour, plainNumeral } from '../cell.js';
import { defineFieldType } from '../define.js';
import { type Index, InvalidValue } from '../field.js';
import { lineInput } from '../form/controls.js';
import { withDecimalPoint } from '../form/decimal-comma.js';
import type { Input } from '../form/form.js';
import { checkRange } from '../options.js';

/** The least and the greatest value allowed. */
export interface RangeOptions<Bound = number> {
  readonly min?: Bound;
  readonly max?: Bound;
}

export function parseNumber(input: unknown): number {
  const isNumeral = typeof input === 'string' && /^\s*[-+]?(\d+(\.\d*)?|\.\d+)\s*$/.test(input);
  const number = isNumeral ? Number(input) : input;
  if (typeof number !== 'number' || !Number.isFinite(number)) {
    throw new InvalidValue(t('{value} is not a number.', { value: quote(input) }));
  }
  // Turns -0 into 0.
  return number + 0;
}

export function parseInteger(input: unknown): number {
  const number = typeof input === 'string' && /^\s*[-+]?\d+(\.0*)?\s*$/.test(input) ? Number(input) : input;
  if (!Number.isSafeInteger(number))
    throw new InvalidValue(t('{value} is not a whole number.', { value: quote(input) }));
  return (number as number) + 0;
}

/**
 * A number that someone has typed, with a point for its decimal comma. `1,500` and `1.500` may hold thousands, so each is
 * taken only where the reader's language leaves no doubt, and the first only for three `places`. Throws `InvalidValue`.
 */
export function typedNumeral(text: string, places = 3): string {
  const mark = /^\s*[-+]?[1-9]\d{0,2}([.,])\d{3}\s*$/.exec(text)?.[1];
  if (!mark) return withDecimalPoint(text);
  const hasComma = formatNumber(0.5, readerLanguage()).includes(',');
  const isClear =
    mark === ',' ? hasComma && places >= 3 : !formatNumber(1_000_000, readerLanguage()).includes('.');
  if (isClear) return withDecimalPoint(text);
  throw new InvalidValue(
    t('{value} can be read in two ways. Leave out marks between thousands, as in {example}.', {
      value: quote(text),
      example: places === 0 ? '1500' : hasComma ? '1500,5' : '1500.5',
    }),
  );
}

export function checkBounds<Bound extends string | number>(
  value: Bound,
  { min, max }: RangeOptions<Bound>,
): string | undefined {
  if (min !== undefined && min !== null && value < min)
    return t('{value} is below the least allowed, {min}.', { value, min });
  if (max !== undefined && max !== null && value > max)
    return t('{value} is above the most allowed, {max}.', { value, max });
  return undefined;
}

export const numberIndex = (storage: 'integer' | 'real'): Index<number> => ({
  storage,
  encode: parseNumber,
  // Fifteen digits are all that a sum of binary fractions is good for.
  total: (indexed) => (/^-?\d+$/.test(indexed) ? Number(indexed) : Number(Number(indexed).toPrecision(15))),
});

// Not type=number, which drops what it cannot read. A phone's number pad has no minus.
const numberInput = ({ min = -1 }: RangeOptions, inputmode: string): Input =>
  lineInput({ class: 'short', ...(min >= 0 && { inputmode }) });

/** A number in full, where `String` would give 1e-7. */
export const numeralOf = (value: number): string =>
  value.toLocaleString('en', { useGrouping: false, maximumSignificantDigits: 21 });

export const numberCell: CellBehaviour<number> = {
  isFigure: true,
  toCell: (value) => plainNumeral(numeralOf(value)),
  fromCell: (text, notation) => notation.numeral(text.replace(/\p{Sc}/u, '').trim()),
};

export const rangeShape = { min: z.number().optional(), max: z.number().optional() };

export const integer = defineFieldType<RangeOptions, number>('integer', rangeShape, (options) => {
  checkRange(options.min, options.max);
  return {
    ...numberCell,
    parse: parseInteger,
    fromForm: (text) => typedNumeral(text, 0),
    check: (value) => checkBounds(value, options),
    index: numberIndex('integer'),
    Input: numberInput(options, 'numeric'),
    // Years and codes are integers too, and read wrongly with a separator.
    show: (value, { language }) => (Math.abs(value) < 10_000 ? String(value) : formatNumber(value, language)),
  };
});

export const decimal = defineFieldType<RangeOptions & { readonly places?: number }, number>(
  'decimal',
  { ...rangeShape, places: z.int().min(0).max(15).optional() },
  ({ places, ...range }) => {
    checkRange(range.min, range.max);
    const formats = new Map<string, Intl.NumberFormat>();
    return {
      ...numberCell,
      parse: parseNumber,
      toForm: numeralOf,
      fromForm: (text) => typedNumeral(text, places),
      check: (value) =>
        places !== undefined && Number(value.toFixed(places)) !== value
          ? t('{value} has more than {places} decimal places.', { value, places })
          : checkBounds(value, range),
      index: numberIndex('real'),
      Input: numberInput(range, 'decimal'),
      show: (value, { language }) =>
        getOrSet(
          formats,
          language,
          () =>
            new Intl.NumberFormat(language, {
              minimumFractionDigits: places,
              maximumFractionDigits: places ?? 15,
            }),
        ).format(value),
    };
  },
);
