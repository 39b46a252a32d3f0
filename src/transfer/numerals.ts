import { numeralOf } from '../fields/kinds/number.js';
import { normalize } from '../kernel/text.js';

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

// Thousands may be grouped by the other mark, a space or an apostrophe, and in India by pairs.
const SHAPES = {
  point: /^(\d*|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(?:e([-+]?\d\d?))?$/i,
  comma: /^(\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,(\d*))?(?:e([-+]?\d\d?))?$/i,
};

/** What a number means under each decimal mark with which it can be read, as a plain numeral. */
export function readNumeral(text: string): Partial<Record<DecimalMark, string>> {
  const plain = normalize(text, 'NFKC')
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'")
    // Accountants write (5) and 5- for -5, and shops 5,- for 5.
    .replace(/(?<=[.,])-+$/, '00')
    .replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2');
  const [, sign = '', digits = ''] = /^([-+]?)(.*)$/s.exec(plain) ?? [];
  const readings: Partial<Record<DecimalMark, string>> = {};
  for (const mark of DECIMAL_MARKS) {
    const [, whole = '', fraction = '', exponent] = SHAPES[mark].exec(digits.trim()) ?? [];
    if (whole + fraction === '') continue;
    const numeral = `${sign}${whole.replace(/\D/g, '') || 0}${fraction && '.'}${fraction}`;
    readings[mark] = exponent ? numeralOf(Number(`${numeral}e${exponent}`)) : numeral;
  }
  return readings;
}
