import { QuoinError } from '../kernel/errors.js';

/** The file cannot be read at all. */
export class SheetError extends QuoinError {}

/** Something that a file leaves open, and that only its author knows. */
export interface Question {
  /** The import option that answers it. */
  readonly option: 'encoding' | 'sheet' | 'decimal' | 'dateOrder';
  readonly text: string;
  readonly answers: readonly { readonly value: string; readonly label: string }[];
}
