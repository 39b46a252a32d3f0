import { basename } from 'node:path';
import { z } from 'zod';
import { aFunction } from '../../kernel/check.js';
import type { Awaitable } from '../../kernel/hooks.js';
import { TextFile } from '../wxr/decode.js';
import { FileFault, ImportError } from '../wxr/errors.js';
import type { ImportReport } from './report.js';

/** How far an import is. All files are checked before anything is stored. */
export interface ImportProgress {
  readonly stage: 'checking' | 'storing' | 'media';
  /** From 0 to 1. */
  readonly done: number;
}

/** How to import. */
export interface ImportOptions {
  /** Does everything, and then takes it back. No file is copied or downloaded. */
  readonly dryRun?: boolean | undefined;
  /** Has a dry run try only this many posts and count the others, since it holds up other writes. */
  readonly sample?: number | undefined;
  /** The files' encoding, if it is neither UTF-8 nor declared in them. */
  readonly encoding?: string | undefined;
  /** Makes the inferred fields public. */
  readonly publicFields?: boolean | undefined;
  /** Brings back the posts that an earlier import added and that were deleted for good since. */
  readonly restoreDeleted?: boolean | undefined;
  /** A copy of the old site's uploads folder, or a folder above it, to take the files from. */
  readonly mediaDir?: string | undefined;
  /** Fetches the files from the old site. With `mediaDir`, only those that are not there. */
  readonly downloadMedia?: boolean | undefined;
  /** Lets downloads reach this machine and its private networks. */
  readonly allowPrivateAddresses?: boolean | undefined;
  /** Stops the import between two steps. What is stored by then stays. */
  readonly signal?: AbortSignal | undefined;
  /** The import waits for it. `soFar` gives the report up to here. */
  readonly onProgress?: ((progress: ImportProgress, soFar: () => ImportReport) => unknown) | undefined;
}

/** A file to import. */
export interface ImportFile {
  /** Without folders. An upload's `path` does not end in it. */
  readonly name: string;
  readonly path: string;
  /** Its first 4,096 characters, decoded and without a byte-order mark. */
  readonly start: string;
  /** All of it in the same way, with plain line ends. Throws an `ImportError` if its encoding is unclear. */
  text(): Promise<string>;
}

/** Where an importer says what it did. Notes with the same reason are counted together. */
export interface ImportReporter {
  countPost(type: string, outcome: 'added' | 'alreadyThere'): void;
  /** What came in differently from how the file has it. */
  readonly changed: { add(reason: string, example?: string): void };
  readonly leftOut: { add(reason: string, example?: string): void };
}

/** What an importer has beside its files. */
export interface ImportContext {
  readonly options: ImportOptions;
  readonly report: ImportReporter;
  /** Await it between steps, with a number from 0 to 1. It lets requests be answered, and throws to stop the import. */
  progress(done: number, stage?: ImportProgress['stage']): Promise<void>;
}

const OFFERS = ['publicFields', 'restoreDeleted', 'media'] as const;

/** A kind of file that `quoin import` and the admin's import screen take. */
export interface Importer<Content = unknown> {
  /** As the import screen lists it: `iCalendar (.ics)`. */
  readonly label: string;
  /** The options that it heeds, which the import screen then offers. */
  readonly offers?: readonly (typeof OFFERS)[number][];
  /** Whether a file is of its kind. */
  accepts(file: ImportFile): boolean;
  /** Reads and checks all files of its kind, without using the site. Throws an `ImportError` to refuse them. */
  read(files: readonly ImportFile[], context: ImportContext): Awaitable<Content>;
  /** Stores what was read. It must be safe to repeat. In a dry run, its changes to the database are undone. */
  store(content: Content, context: ImportContext): unknown;
  /** Lets go of what `read` has opened, however the import ends. */
  close?(content: Content): unknown;
}

export const importerShape = z.strictObject({
  label: z.string().min(1),
  offers: z.array(z.enum(OFFERS)).optional(),
  accepts: aFunction,
  read: aFunction,
  store: aFunction,
  close: aFunction.optional(),
});

/** A path, or a path with the name that the file had before it was uploaded. */
export type FileToImport = string | { readonly path: string; readonly name: string };

/** Runs the reading of a file, and puts the file's name into what is wrong with it. */
export async function naming<Result>(name: string, reading: () => Promise<Result>): Promise<Result> {
  try {
    return await reading();
  } catch (error) {
    if (!(error instanceof FileFault)) throw error;
    const place = `${name}${error.line ? `, line ${error.line}` : ''}`;
    throw new ImportError(`${place}: ${error.message} Nothing was imported.`);
  }
}

/** For a file that is read at once, and not as a stream. */
const MAX_WHOLE = 100 * 1024 ** 2;

export async function openFile(given: FileToImport, encoding: string | undefined): Promise<ImportFile> {
  const { path, name } = typeof given === 'string' ? { path: given, name: basename(given) } : given;
  const read = (most: number): Promise<string> =>
    naming(name, async () => {
      const file = new TextFile(path, encoding);
      let text = '';
      for await (const chunk of file.chunks()) {
        text += chunk;
        if (text.length > most) break;
        if (text.length + file.controlCharacters > MAX_WHOLE)
          throw new FileFault('It holds over 100 MB of text. Split it.');
      }
      if (most === Infinity) file.checkEncoding();
      return text.replace(/^\ufeff/, '').slice(0, most);
    });
  return { name, path, start: await read(4096), text: () => read(Infinity) };
}
