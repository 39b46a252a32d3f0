import { t } from '../kernel/translate.js';
import { SheetError } from './question.js';

// A spreadsheet's own limits.
export const MAX_ROWS = 1_048_576;
export const MAX_COLUMNS = 16_384;
const MAX_CELLS = 20_000_000;

const ROW_OR_CELL = /<(?:[^\s<>:]+:)?(row|c)(\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*)>/g;
const PLACE = /\sr\s*=\s*["']([A-Z]*)([^"']*)/g;

export const tooManyCells = (): SheetError =>
  new SheetError(
    t(
      'The table is too large. It may have 1,048,576 rows and 16,384 columns, and a workbook 20 million cells with the empty ones. Look for a stray value far below or beside the rest, or split the file.',
    ),
  );

/** Refuses sheets by where their values stand. The reader fills in all empty cells, so one in a far corner takes gigabytes. */
export function checkSheetSizes(parts: readonly string[]): void {
  let cells = 0;
  for (const xml of parts.filter((part) => part.includes('sheetData'))) {
    let [lastRow, height, width] = [0, 0, 0];
    for (const [, kind, attributes = ''] of xml.matchAll(ROW_OR_CELL)) {
      // One that closes itself has only a style.
      const hasValue = kind === 'c' && !attributes.endsWith('/');
      for (const [, letters = '', row] of attributes.matchAll(PLACE)) {
        lastRow = Math.max(lastRow, Number(row));
        if (hasValue) [height, width] = [lastRow, Math.max(width, columnOf(letters))];
      }
    }
    cells += lastRow + height * width;
    if (!(lastRow <= MAX_ROWS && width <= MAX_COLUMNS && cells <= MAX_CELLS)) throw tooManyCells();
  }
}

const columnOf = (letters: string): number =>
  [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
