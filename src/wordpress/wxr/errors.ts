import { QuoinError } from '../../kernel/errors.js';

/** A file cannot be imported. The message names the place and the cause. */
export class ImportError extends QuoinError {}

/** What is wrong at one line of a file, before the file's name is known. */
export class FileFault extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}
