import { z } from 'zod';
import { isRecord } from '../../kernel/check.js';
import { getOrSet } from '../../kernel/collections.js';
import { quote } from '../../kernel/errors.js';
import { listOf } from '../../kernel/language.js';
import { t } from '../../kernel/translate.js';
import { plainNumeral } from '../cell.js';
import { defineFieldType } from '../define.js';
import { InvalidValue, type KeyTypes } from '../field.js';
import { select } from '../form/controls.js';
import { checkRange } from '../options.js';
import { checkBounds, type RangeOptions, rangeShape, typedNumeral } from './number.js';
import { textIndex } from './text.js';

/** An exact amount of money. `amount` is a decimal numeral, such as `"1234.50"`. */
export interface Money {
  readonly amount: `${number}`;
  readonly currency: string;
}

/** An amount in the field's own currency, or one with its currency. */
export type MoneyInput =
  number | `${number}` | { readonly amount: number | `${number}`; readonly currency: string };

/** What `field.money()` takes. */
export interface MoneyOptions extends RangeOptions {
  /** The ISO 4217 code that a bare amount is in. */
  readonly currency: string;
  /** Other currencies that a value may be in. */
  readonly currencies?: readonly string[];
}

// Amounts are counted in thousandths, the smallest unit of any currency, and never as binary fractions.
const PLACES = 3;
const CODE = /^[A-Z]{3}$/;
const formats = new Map<string, Intl.NumberFormat>();

const formatOf = (currency: string, language = 'en'): Intl.NumberFormat =>
  getOrSet(
    formats,
    `${language} ${currency}`,
    () =>
      new Intl.NumberFormat(language, { style: 'currency', currency, trailingZeroDisplay: 'stripIfInteger' }),
  );

const placesByCurrency = new Map<string, number>();
const placesOf = (currency: string): number =>
  getOrSet(placesByCurrency, currency, () =>
    Math.min(formatOf(currency).resolvedOptions().maximumFractionDigits ?? 2, PLACES),
  );

function toThousandths(amount: unknown): bigint {
  // Fifteen digits undo the error that arithmetic leaves in a number: 19.99 * 3 is 59.97.
  const numeral = typeof amount === 'number' ? String(Number(amount.toPrecision(15))) : amount;
  const match = typeof numeral === 'string' && /^\s*([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?\s*$/.exec(numeral);
  if (!match)
    throw new InvalidValue(t('{value} is not an amount. Write it like 1234.50.', { value: quote(amount) }));
  const [, sign, whole = '', fraction = ''] = match;
  if (/[^0]/.test(fraction.slice(PLACES)))
    throw new InvalidValue(t('{value} has too many decimal places.', { value: String(numeral) }));
  if (whole.length > 13 || Number(whole) >= 9e12)
    throw new InvalidValue(t('{value} is too large.', { value: quote(amount) }));
  return BigInt(`${sign}${whole}${fraction.slice(0, PLACES).padEnd(PLACES, '0')}`);
}

/** Rounds half away from zero to the currency's smallest unit. */
function fromThousandths(thousandths: bigint, currency: string): Money {
  const places = placesOf(currency);
  const unit = 10n ** BigInt(PLACES - places);
  const units = ((thousandths < 0n ? -thousandths : thousandths) + unit / 2n) / unit;
  const digits = String(units).padStart(places + 1, '0');
  const numeral = places > 0 ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits;
  return { amount: `${thousandths < 0n && units > 0n ? '-' : ''}${numeral}` as `${number}`, currency };
}

/** Writes an amount as a language does: €1,234.50. */
export function formatMoney({ amount, currency }: Money, language: string): string {
  return formatOf(currency, language).format(amount);
}

/** An amount times a whole number, exactly. */
export function multiplyMoney({ amount, currency }: Money, times: number): Money {
  return fromThousandths(toThousandths(amount) * BigInt(times), currency);
}

const signsByCurrency = new Map<string, string[]>();
const signsOf = (currency: string): string[] =>
  getOrSet(signsByCurrency, currency, () =>
    (['symbol', 'narrowSymbol'] as const).flatMap((currencyDisplay) =>
      new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay })
        .formatToParts(1)
        .flatMap(({ type, value }) => (type === 'currency' ? value.toUpperCase() : [])),
    ),
  );

/** The currency that a code or a sign stands for. A sign that several share is the field's own, if it can be. */
function currencyOf(sign: string, allowed: readonly string[]): string {
  const mark = sign.toUpperCase().replace(/\.$/, '');
  const found = allowed.filter((currency) => currency === mark || signsOf(currency).includes(mark));
  if (found[0] && (found.length === 1 || found[0] === allowed[0])) return found[0];
  if (CODE.test(mark)) return mark;
  throw new InvalidValue(
    t('{value} does not name one of its currencies. Write {allowed}.', {
      value: quote(sign),
      allowed: listOf(allowed, 'disjunction'),
    }),
  );
}

const code = z.string().regex(CODE, 'Expected a currency code, such as EUR');

export const money = defineFieldType<
  MoneyOptions,
  Money,
  MoneyInput,
  { '': KeyTypes<Money, number | `${number}`>; '.currency': KeyTypes<string> }
>('money', { ...rangeShape, currency: code, currencies: z.array(code).optional() }, (options) => {
  checkRange(options.min, options.max);
  const allowed = [options.currency, ...(options.currencies ?? [])];
  return {
    parse(input) {
      const { amount, currency } = isRecord(input) ? input : { amount: input, currency: options.currency };
      if (typeof currency !== 'string' || !CODE.test(currency)) {
        throw new InvalidValue(t('{value} is not a currency code.', { value: quote(currency) }));
      }
      const thousandths = toThousandths(amount);
      if (thousandths % 10n ** BigInt(PLACES - placesOf(currency)) !== 0n) {
        throw new InvalidValue(
          t('{amount} has more than the {places} decimal places of {currency}.', {
            amount: String(amount),
            places: placesOf(currency),
            currency,
          }),
        );
      }
      return fromThousandths(thousandths, currency);
    },
    check: ({ amount, currency }) =>
      allowed.includes(currency)
        ? checkBounds(Number(amount), options)
        : t('It takes {allowed}, not {currency}.', { allowed: listOf(allowed, 'disjunction'), currency }),
    index: {
      storage: 'integer',
      encode: (part) => Number(toThousandths(isRecord(part) ? part.amount : part)),
      totalBy: 'currency',
      total: (indexed, currency) =>
        fromThousandths(BigInt(indexed.split('.')[0] ?? 0), currency?.toUpperCase() ?? options.currency),
    },
    json: { type: 'object', properties: { amount: { type: 'string' }, currency: { enum: allowed } } },
    parts: { currency: { ...textIndex, of: (value) => value.currency } },
    toForm: ({ amount, currency }) =>
      allowed.length > 1 || currency !== options.currency ? { amount, currency } : amount,
    fromForm: (text) => typedNumeral(text, placesOf(options.currency)),
    isBlank: ({ amount }) => !amount?.trim(),
    Input(props) {
      const { name, label, node, attributes } = props;
      const hasChoice = allowed.length > 1 || node.children.size > 0;
      const currency = {
        ...props,
        name: `${name}.currency`,
        attributes: { 'aria-label': t('{label}: currency', { label }) },
      };
      return (
        <div class="joined">
          <input
            type="text"
            class="short"
            inputmode="decimal"
            name={hasChoice ? `${name}.amount` : name}
            value={hasChoice ? node.at('amount').value : node.value}
            {...attributes}
          />
          {hasChoice ? (
            select(
              { ...currency, node: node.at('currency') },
              allowed.map((value) => ({ value, label: value })),
            )
          ) : (
            <span>{options.currency}</span>
          )}
        </div>
      );
    },
    toMeta: (value) => (value.currency === options.currency ? value.amount : value),
    isFigure: true,
    // The code goes first, since a spreadsheet takes "-5.00 EUR" for a formula.
    toCell: ({ amount, currency }) =>
      (allowed.length > 1 || currency !== options.currency ? `${currency} ` : '') + plainNumeral(amount),
    fromCell(text, notation) {
      const sign =
        /\d/.test(text) && /^[-−+(\s]*([\p{L}\p{Sc}]+)|(?<![\p{L}\p{Sc}])([\p{L}\p{Sc}]+\.?)\)?$/u.exec(text);
      const mark = sign && (sign[1] ?? sign[2]);
      if (!mark) return notation.numeral(text);
      return { amount: notation.numeral(text.replace(mark, '').trim()), currency: currencyOf(mark, allowed) };
    },
    toText: ({ amount, currency }) => `${amount} ${currency}`,
    show: (value, { language }) => formatMoney(value, language),
  };
});
