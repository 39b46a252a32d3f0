import { QuoinError } from '../kernel/errors.js';
import { t } from '../kernel/translate.js';

/** The file cannot be read at all. */
export class SheetError extends QuoinError {}

export const otherFormat = (kind: string): SheetError =>
  new SheetError(
    // Translators: {kind} is such as "a Numbers file".
    t(
      'This is {kind}, which Quoin does not read. Open it in your spreadsheet program, and save it as an Excel workbook (.xlsx) or as CSV UTF-8.',
      { kind },
    ),
  );

/** Something that a file leaves open, and that only its author knows. */
export interface Question {
  /** The import option that answers it. */
  readonly option: 'encoding' | 'sheet' | 'decimal' | 'dateOrder';
  readonly text: string;
  readonly answers: readonly { readonly value: string; readonly label: string }[];
}
