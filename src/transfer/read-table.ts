import { CsvError, parse } from 'csv-parse/sync';
import { plainNumeral } from '../fields/cell.js';
import { numeralOf } from '../fields/kinds/number.js';
import { fold, suggest } from '../kernel/text.js';
import { t } from '../kernel/translate.js';
import { decodeText } from './decode.js';
import { otherFormat, type Question, SheetError } from './question.js';
import type { Epoch } from './serials.js';
import { MAX_COLUMNS, MAX_ROWS, tooManyCells } from './sheet-size.js';
import type { Cell, Workbook } from './workbook.js';

export interface Row {
  /** As a spreadsheet numbers it. */
  readonly number: number;
  readonly cells: readonly Cell[];
}

export interface Table {
  readonly headings: readonly string[];
  readonly rows: readonly Row[];
  readonly epoch: Epoch;
}

export interface ReadOptions {
  readonly encoding?: string | undefined;
  /** The name of a workbook's sheet. */
  readonly sheet?: string | undefined;
}

type Grid = readonly (readonly Cell[])[];
type IsKnown = (heading: string) => boolean;

const DELIMITERS = [',', ';', '\t', '|'];
const ROWS_ABOVE_HEADER = 30;

const isFilled = (cell: Cell): boolean => String(cell).trim() !== '';

/** A workbook's number as text, in a form that leaves no doubt where its fraction is to be a `figure`. */
export function textOf(cell: Cell, figure: boolean): string {
  if (typeof cell === 'string') return cell;
  // A spreadsheet shows fifteen digits, and keeps the error of its arithmetic in the rest.
  const numeral = numeralOf(Number.isInteger(cell) ? cell : Number(cell.toPrecision(15)));
  return figure ? plainNumeral(numeral) : numeral;
}

/** Finds the table in a CSV, TSV or xlsx file. Its header is the row that has the most known headings. */
export async function readTable(
  bytes: Buffer,
  isKnown: IsKnown,
  options: ReadOptions,
): Promise<Table | Question> {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'd0cf11e0') throw otherFormat(t('an old Excel file (.xls) or one with a password'));
  if (/^090[0248]0[468]00$/.test(start)) throw otherFormat(t('an old Excel file (.xls)'));
  // The reader of workbooks is slow to load, and seldom needed.
  const workbook = start === '504b0304' ? await (await import('./workbook.js')).readSheets(bytes) : undefined;
  const grid = workbook ? chooseSheet(workbook, isKnown, options) : readCsv(bytes, isKnown, options);
  if ('option' in grid) return grid;
  const { index } = findHeader(grid, isKnown);
  const headings = grid[index]?.map((cell) => String(cell).trim());
  if (!headings?.some(isFilled)) throw new SheetError(t('The file is empty.'));
  // Files that were joined repeat their header.
  const isHeader = (cells: readonly Cell[]): boolean =>
    headings.length > 1 && headings.every((heading, at) => String(cells[at] ?? '').trim() === heading);
  const rows = grid
    .map((cells, at) => ({ number: at + 1, cells }))
    .filter(({ number, cells }) => number > index + 1 && cells.some(isFilled) && !isHeader(cells));
  // Headings are told apart by their text, so one that is repeated gets a number.
  const counts = new Map<string, number>();
  const numbered = headings.map((heading) => {
    const count = (counts.get(heading) ?? 0) + 1;
    counts.set(heading, count);
    return heading && count > 1 ? `${heading} (${count})` : heading;
  });
  return { headings: numbered, rows, epoch: workbook?.epoch ?? 1900 };
}

function findHeader(grid: Grid, isKnown: IsKnown): { index: number; known: number; width: number } {
  const rows = grid.slice(0, ROWS_ABOVE_HEADER).map((cells, index) => ({
    index,
    known: new Set(cells.map((cell) => fold(String(cell))).filter(isKnown)).size,
    width: cells.filter(isFilled).length,
  }));
  const best = rows.toSorted((a, b) => b.known - a.known || (a.known === 0 ? b.width - a.width : 0))[0];
  // A title such as "Price" may stand alone above a header that has only one known heading.
  const wider = best?.width === 1 && rows.find(({ known, width }) => known > 0 && width > 1);
  return wider || (best ?? { index: 0, known: 0, width: 0 });
}

function readCsv(bytes: Buffer, isKnown: IsKnown, { encoding }: ReadOptions): Grid | Question {
  const decoded = decodeText(bytes, encoding);
  if (typeof decoded !== 'string') return decoded;
  // Many programs give these the ending .xls.
  if (/^\s*<(\?xml|!doctype|html|head|meta|table)\b/i.test(decoded))
    throw otherFormat(t('a web page or XML, whatever its name ends in'));
  // DOS programs end a file with Ctrl+Z.
  const whole = (decoded.endsWith('\x1a') ? decoded.slice(0, -1) : decoded).replace(/(?<!\r)\r+\n|\r/g, '\n');
  const [hint = '', declared] = /^"?sep=(.)"?[,;\t]*\n/i.exec(whole) ?? [];
  // Text that was copied from a chat or a README may still have its code fence.
  const text = whole.slice(hint.length).replace(/^```\w*(\n.*\n)```\s*$/s, '$1');
  const tried = (declared ? [declared] : DELIMITERS).map((delimiter) => {
    const top: string[][] = [];
    try {
      parseCsv(text, delimiter, { to: ROWS_ABOVE_HEADER, on_record: (row: string[]) => void top.push(row) });
    } catch (error) {
      if (!(error instanceof SheetError)) throw error;
    }
    return { delimiter, ...findHeader(top, isKnown) };
  });
  const [best] = tried.sort((a, b) => b.known - a.known || b.width - a.width);
  const grid = parseCsv(text, best?.delimiter ?? ',', { to: MAX_ROWS + 1 });
  if (grid.length > MAX_ROWS || grid.some((row) => row.length > MAX_COLUMNS)) throw tooManyCells();
  return grid;
}

function parseCsv(text: string, delimiter: string, more: object = {}): string[][] {
  const options = {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    ...more,
  };
  try {
    return parse(text, { ...options, ltrim: true });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const fault =
      error.code === 'CSV_QUOTE_NOT_CLOSED' ? t('A quotation mark is never closed.') : error.message;
    throw new SheetError(t('Row {row}: {fault}', { row: Number(error.records) + 1, fault }));
  }
}

function chooseSheet({ sheets }: Workbook, isKnown: IsKnown, { sheet }: ReadOptions): Grid | Question {
  if (sheet !== undefined) {
    const names = sheets.map(({ name }) => name);
    const named = sheets.find(({ name }) => fold(name) === fold(sheet));
    if (!named)
      throw new SheetError(
        t('There is no sheet "{sheet}". {suggestion}', { sheet, suggestion: suggest(sheet, names) }),
      );
    return named.grid;
  }
  const filled = sheets.filter(({ grid }) => grid.some((row) => row.some(isFilled)));
  const fitting = filled.filter(({ grid }) => findHeader(grid, isKnown).known > 0);
  const candidates = fitting.length > 0 ? fitting : filled;
  if (candidates.length < 2) return candidates[0]?.grid ?? [];
  return {
    option: 'sheet',
    text: t('The workbook has several sheets. Which one is meant?'),
    answers: candidates.map(({ name }) => ({ value: name, label: name })),
  };
}
