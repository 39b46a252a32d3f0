import { setImmediate as breathe } from 'node:timers/promises';
import { withoutKeeping } from '../../db/trial.js';
import { toList } from '../../kernel/check.js';
import { groupBy } from '../../kernel/collections.js';
import type { Registry } from '../../kernel/registry.js';
import type { Store } from '../../query/store.js';
import { ImportError } from '../wxr/errors.js';
import {
  type FileToImport,
  type ImportContext,
  type Importer,
  type ImportFile,
  type ImportOptions,
  type ImportProgress,
  openFile,
} from './importer.js';
import { type ImportReport, Tally } from './report.js';

/** The name of the importer of WXR. It also gets the files that none accepts, and says what they are. */
export const WORDPRESS = 'wordpress';

/** A site with its importers. */
export interface ImportHost extends Store {
  readonly importers: Registry<Importer>;
}

/** Files that have been read and found whole. */
export interface CheckedFiles {
  /** The names of their importers. */
  readonly kinds: readonly string[];
  /** The site may be another than the one whose importers have read them. */
  storeIn(host: ImportHost): Promise<ImportReport>;
}

function importerOf(importers: ImportHost['importers'], name: string): Importer {
  const importer = importers.get(name);
  if (!importer) throw new ImportError(`The importer "${name}" is gone. Nothing was imported.`);
  return importer;
}

function kindOf(importers: ImportHost['importers'], file: ImportFile): string {
  return importers.names().findLast((name) => importers.get(name)?.accepts(file)) ?? WORDPRESS;
}

/** Has each file read by the importer of its kind, touching no site, and hands the result to `use`. */
export async function withFiles<Result>(
  importers: ImportHost['importers'],
  given: FileToImport | readonly FileToImport[],
  options: ImportOptions,
  use: (checked: CheckedFiles) => Promise<Result>,
): Promise<Result> {
  const files: ImportFile[] = [];
  for (const file of toList(given)) files.push(await openFile(file, options.encoding));
  if (files.length === 0) throw new ImportError('Name a file to import.');
  const byKind = groupBy(files, (file) => kindOf(importers, file));
  const kinds = importers.names().filter((name) => byKind.has(name));

  const tally = new Tally();
  const report = (): ImportReport =>
    tally.toReport(files.map(({ name }) => name).join(', '), options.dryRun ?? false);
  const during = (usual: ImportProgress['stage']): ImportContext => ({
    options,
    report: tally,
    async progress(done, stage = usual) {
      await options.onProgress?.({ stage, done: Math.min(Math.max(done || 0, 0), 1) }, report);
      await breathe();
      options.signal?.throwIfAborted();
    },
  });

  const read: [name: string, importer: Importer, content: unknown][] = [];
  async function storeIn(host: ImportHost): Promise<ImportReport> {
    const work = async (): Promise<ImportReport> => {
      for (const [name, , content] of read)
        await importerOf(host.importers, name).store(content, during('storing'));
      return report();
    };
    return options.dryRun ? withoutKeeping((trial) => host.write(trial), work) : work();
  }
  try {
    for (const name of kinds) {
      const importer = importerOf(importers, name);
      read.push([name, importer, await importer.read(byKind.get(name) ?? [], during('checking'))]);
    }
    return await use({ kinds, storeIn });
  } finally {
    for (const [, importer, content] of read) await importer.close?.(content);
  }
}

export function importFiles(
  host: ImportHost,
  files: FileToImport | readonly FileToImport[],
  options: ImportOptions = {},
): Promise<ImportReport> {
  return withFiles(host.importers, files, options, (checked) => checked.storeIn(host));
}
