import { parse } from 'csv-parse/sync';
import { toList } from '../kernel/check.js';
import { quote } from '../kernel/errors.js';
import { excessInJson } from '../kernel/json.js';
import { t } from '../kernel/translate.js';
import { type Fields, InvalidValue } from './field.js';

/** How a spreadsheet spells numbers and dates. Text that is neither comes back as it is. */
export interface Notation {
  /** `1.234,50` becomes `1234.50`. */
  numeral(text: string): string;
  /** `29/3/2026 7:30 pm` becomes `2026-03-29T19:30:00`. */
  dateTime(text: string): string;
  /** `7:30 pm` becomes `19:30:00`. */
  time(text: string): string;
}

/** How one value of a field type stands in a spreadsheet. */
export interface CellBehaviour<Value> {
  /** The default is the value itself, or JSON for an object. */
  toCell?(value: Value): string;
  /** Turns a cell into something that `parse` reads. The default is the cell's text. Throws `InvalidValue`. */
  fromCell?(text: string, notation: Notation): unknown;
  /** Set when a spreadsheet may take the cell for a number or a date. Any other is kept as text. */
  readonly isFigure?: boolean;
}

/** How a whole field stands in a spreadsheet. */
export interface FieldCell {
  readonly isFigure: boolean;
  /** Set on a field that takes a column for each of these. */
  readonly parts?: Fields;
  /** The value as a save takes it, without what is computed. */
  toInput(value: unknown): unknown;
  write(value: unknown): string;
  /** The input for a cell that is not empty. Throws `InvalidValue`. */
  read(text: string, notation: Notation): unknown;
}

export const joinList = (items: readonly string[]): string =>
  items
    .map((item) => (/[,;|"\r\n]|^\s|\s$/.test(item) ? `"${item.replaceAll('"', '""')}"` : item))
    .join(', ');

/** A comma separates only where nothing stronger does, so that `1,5; 2,5` is two numbers. */
export function splitList(text: string): string[] {
  // Setting up the parser costs many times what reading such a cell does.
  if (/^[^\s",;|]+( [^\s",;|]+)*$/.test(text)) return [text];
  const unquoted = text.replace(/"[^"]*"/g, '');
  const delimiter = ['|', ';', '\n'].find((mark) => unquoted.includes(mark)) ?? ',';
  try {
    const options = { trim: true, relax_quotes: true, relax_column_count: true, record_delimiter: '\n' };
    const lines: string[][] = parse(text, { ...options, delimiter: delimiter === '\n' ? '|' : delimiter });
    return lines.flat().filter((item) => item !== '');
  } catch {
    throw new InvalidValue(t('{value} is not a list. Check its quotation marks.', { value: quote(text) }));
  }
}

function parseJson(text: string): unknown {
  const excess = excessInJson(text);
  if (excess) throw new InvalidValue(excess);
  try {
    return JSON.parse(text);
  } catch {
    throw new InvalidValue(
      t('{value} is not JSON. Export a post to see how this column is written.', { value: quote(text) }),
    );
  }
}

/** A number that no reader takes for thousands: 1.234 is written 1.2340. */
export const plainNumeral = (numeral: string): string =>
  /^-?[1-9]\d{0,2}\.\d{3}$/.test(numeral) ? `${numeral}0` : numeral;

export function valueCell<Value>(
  behaviour: CellBehaviour<Value> & { parse(input: unknown): Value },
  many: boolean,
): FieldCell {
  const writeOne = (value: Value): string =>
    behaviour.toCell?.(value) ?? (typeof value === 'object' ? JSON.stringify(value) : String(value));
  function readOne(text: string, notation: Notation): unknown {
    if (behaviour.fromCell) return behaviour.fromCell(text, notation);
    if (!/^[{[]/.test(text)) return text;
    try {
      return behaviour.parse(text);
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      return parseJson(text);
    }
  }
  return {
    isFigure: !many && behaviour.isFigure === true,
    toInput: (value) => value,
    write(value) {
      const items = toList((value ?? []) as Value).map(writeOne);
      return many ? joinList(items) : (items[0] ?? '');
    },
    read: (text, notation) =>
      many ? splitList(text).map((item) => readOne(item, notation)) : readOne(text, notation),
  };
}

/** The cell of a value that has more structure than a list. */
export function jsonCell(toInput: (value: unknown) => unknown): FieldCell {
  return {
    isFigure: false,
    toInput,
    write: (value) => (Array.isArray(value) && value.length === 0 ? '' : JSON.stringify(toInput(value))),
    read: parseJson,
  };
}
