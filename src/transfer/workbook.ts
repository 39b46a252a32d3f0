import { type Unzipped, unzipSync, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { own } from '../kernel/check.js';
import { messageOf } from '../kernel/errors.js';
import { toUtc } from '../kernel/time.js';
import { t } from '../kernel/translate.js';
import { otherFormat, SheetError } from './question.js';
import type { Epoch } from './serials.js';
import { checkSheetSizes } from './sheet-size.js';

/** A workbook tells numbers from text. All else is text. */
export type Cell = string | number;

const MAX_UNPACKED_MEGABYTES = 200;

export interface Workbook {
  readonly sheets: readonly { name: string; grid: Cell[][] }[];
  readonly epoch: Epoch;
}

/** The sheets of an xlsx file, with the values that its formulas last had. */
export async function readSheets(bytes: Buffer): Promise<Workbook> {
  try {
    const parts = unpack(bytes);
    checkSheetSizes(Object.values(parts).map((part) => Buffer.from(part).toString('latin1')));
    const about = Buffer.from(parts['xl/workbook.xml'] ?? []).toString();
    const workbook = await readWorkbook(withErrorsAsText(parts), { trim: false });
    return {
      sheets: workbook.map(({ sheet, data }) => ({ name: sheet, grid: data.map((row) => row.map(cellOf)) })),
      epoch: /\bdate1904=["'](1|true)["']/.test(about) ? 1904 : 1900,
    };
  } catch (error) {
    if (error instanceof SheetError) throw error;
    throw new SheetError(
      t('This is not a whole xlsx workbook ({cause}). Save it as xlsx or CSV.', { cause: messageOf(error) }),
    );
  }
}

/** A part that only another kind of file has, and what that kind is called. */
const OTHER_KINDS: Readonly<Record<string, string>> = {
  'content.xml': t.later('an OpenDocument file (.ods)'),
  'xl/workbook.bin': t.later('a binary Excel workbook (.xlsb)'),
  'Index/Document.iwa': t.later('a Numbers file'),
};

function unpack(bytes: Buffer): Unzipped {
  let size = 0;
  return unzipSync(bytes, {
    filter({ name, originalSize }) {
      const other = own(OTHER_KINDS, name);
      if (other) throw otherFormat(t(other));
      if (!/\.(xml|rels)$/i.test(name)) return false;
      size += originalSize;
      if (size <= MAX_UNPACKED_MEGABYTES * 1024 ** 2) return true;
      throw new SheetError(
        t('The workbook unpacks to over {most} MB. Save it as CSV.', { most: MAX_UNPACKED_MEGABYTES }),
      );
    },
  });
}

/** The reader gives an empty cell for #DIV/0! and for a formula without a value, which would clear a field. */
function withErrorsAsText(parts: Unzipped): Buffer {
  for (const [name, part] of Object.entries(parts)) {
    const xml = Buffer.from(part)
      .toString('latin1')
      .replace(/(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(?=["'])/g, '$1str')
      .replace(
        /<c( r="\w+")(?![^<>]*t="str")[^<>]*><f\b[^<>]*>(?:[^<>]*<\/f>)?(?:<v ?\/>|<v><\/v>)?<\/c>/g,
        '<c$1 t="str"><v>#N/A</v></c>',
      );
    parts[name] = Buffer.from(xml, 'latin1');
  }
  return Buffer.from(zipSync(parts, { level: 0 }));
}

function cellOf(value: unknown): Cell {
  if (typeof value === 'number') return value;
  if (!(value instanceof Date)) return String(value ?? '').replace(/\r\n?/g, '\n');
  if (Number.isNaN(value.getTime())) return String(value);
  // A workbook counts in fractions of a day, and keeps a time alone on its day zero.
  const local = toUtc(new Date(Math.round(value.getTime() / 1000) * 1000));
  return /^(1899-12-3|1904-01-01)/.test(local)
    ? local.slice(11)
    : local.replace('T00:00:00', '').replace('T', ' ');
}
