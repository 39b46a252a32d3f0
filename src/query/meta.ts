import type { Syntax } from '../db/backend.js';
import { type Sql, sql } from '../db/sql.js';
import { InvalidValue } from '../fields/field.js';
import { numberIndex } from '../fields/kinds/number.js';
import { isRecord } from '../kernel/check.js';
import { quote } from '../kernel/errors.js';
import { metaText } from '../schema/indexer.js';
import { type Comparable, compare } from './compare.js';
import type { Cast } from './model.js';
import type { Source } from './source.js';

const CASTS: readonly unknown[] = ['text', 'number', 'date', 'dateTime'];
const isText = ({ index }: Source): boolean => index.storage === 'text' || index.storage === 'longText';

export function checkCast(as: unknown): Cast | undefined {
  if (as === undefined || CASTS.includes(as)) return as as Cast | undefined;
  throw new InvalidValue(`"as" is ${CASTS.join(', ')} or nothing, not ${quote(as)}.`);
}

/** The values of a source, read as another kind. */
export function cast(syntax: Syntax, source: Source, as: Cast): Comparable {
  const text = isText(source) ? source.value : sql`cast(${source.value} as text)`;
  if (as === 'text') return { value: text, index: { storage: 'longText', encode: metaText } };
  if (as === 'number')
    return isText(source) ? { value: syntax.toNumber(text), index: numberIndex('real') } : source;
  // Reduced to digits, 2026-03-29 and 20260329 are the same day.
  const length = as === 'date' ? 8 : 14;
  const digits = ['-', ':', ' ', 't', 'T'].reduce(
    (value, mark) => sql`replace(${value}, ${sql.lit(mark)}, '')`,
    text,
  );
  return {
    value: sql`substr(nullif(${digits}, '') || '000000', 1, ${sql.lit(length)})`,
    index: {
      storage: 'text',
      encode: (part) => String(part).replace(/\D/g, '').padEnd(14, '0').slice(0, length),
    },
  };
}

/** A declared key compares as its own kind wherever that makes sense, and otherwise as an undeclared one does. */
export function compareLoosely(syntax: Syntax, source: Source, test: unknown, given: Cast | undefined): Sql {
  const as = given ?? (hasNumber(test) ? 'number' : 'text');
  try {
    return compare(syntax, as === 'text' ? source : cast(syntax, source, as), test);
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    const plain = { ...source, index: isText(source) ? source.index : numberIndex('real') };
    return compare(syntax, cast(syntax, plain, as), test);
  }
}

function hasNumber(operand: unknown): boolean {
  if (Array.isArray(operand) || isRecord(operand)) return Object.values(operand).some(hasNumber);
  return typeof operand === 'number';
}
