import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { loadConfig } from '../app/config.js';
import { DATABASE_FILE, type OpenOptions, withState } from '../app/open.js';
import { QuoinError } from '../kernel/errors.js';
import { type CheckedFiles, type ImportHost, withFiles } from '../wordpress/import/import-files.js';
import type { ImportOptions, ImportProgress } from '../wordpress/import/importer.js';
import { PRIVATE_ADDRESS } from '../wordpress/import/media/unavailable.js';
import type { ImportReport } from '../wordpress/import/report.js';
import { formatReport } from './import-report.js';
import { importSpreadsheet, isSpreadsheet, SHEET_OPTIONS, type SheetFlags } from './import-sheet.js';
import { siteOptions } from './site-options.js';

type Flags = ImportOptions & SheetFlags;

const STAGES = { checking: 'Checking', storing: 'Importing', media: 'Media' };

export const importCommand = new Command('import')
  .description(
    'import a WordPress export (WXR) or the JSON of ACF, or with --type a spreadsheet (CSV, TSV or xlsx)',
  )
  .argument('<files...>')
  .option('--public-fields', 'show the fields that are inferred to visitors')
  .option('--media-dir <dir>', "take media from a copy of the old site's uploads folder")
  .option('--download-media', 'fetch media from the old site')
  .option('--allow-private-addresses', 'let downloads reach this machine and private networks')
  .option('--restore-deleted', 'bring back imported posts that were deleted here')
  .option('--dry-run', 'report what would be imported, and change nothing')
  .option('--json', 'write the report as JSON')
  .option('--encoding <name>', "the file's encoding, if it is not UTF-8 and does not say so")
  .action(async (files: [string, ...string[]], flags: Flags, command: Command) => {
    const isSheet = files.some((file) => isSpreadsheet(file, flags));
    if (isSheet && files.length > 1) throw new QuoinError('Import one spreadsheet at a time.');
    const given = siteOptions(command);
    const isNew = !given.databaseUrl && !existsSync(join(given.folder, DATABASE_FILE));
    // Neither a dry run nor a file that is refused may leave a new site behind.
    const scratch = isNew ? await mkdtemp(join(tmpdir(), 'quoin-')) : undefined;
    try {
      const site = scratch ? { ...given, config: await loadConfig(resolve(given.folder)) } : given;
      const trial = scratch ? { ...site, folder: scratch } : site;
      const target = flags.dryRun ? trial : site;
      await (isSheet ? importSpreadsheet(target, files[0], flags) : importAll(trial, target, files, flags));
    } finally {
      if (scratch) await rm(scratch, { recursive: true, force: true });
    }
  });
for (const option of SHEET_OPTIONS) importCommand.addOption(option);

/** The importers of `trial` read the files, and only then is `target` opened. */
async function importAll(
  trial: OpenOptions,
  target: OpenOptions,
  files: readonly string[],
  { json, ...flags }: Flags,
): Promise<void> {
  const progress = new Progress();
  const options = { ...flags, onProgress: (state: ImportProgress) => progress.show(state) };
  const store = (reader: ImportHost, checked: CheckedFiles): Promise<ImportReport> =>
    target === trial ? checked.storeIn(reader) : withState(target, checked.storeIn);
  const report = await withState(trial, (reader) =>
    withFiles(reader.importers, files, options, (checked) => store(reader, checked)),
  ).finally(() => progress.clear());
  const withMedia = flags.mediaDir !== undefined || flags.downloadMedia === true;
  console.log(json ? JSON.stringify(report, null, 2) : formatReport(report, { withMedia }));
  if (report.leftOut.some(({ reason }) => reason === PRIVATE_ADDRESS))
    console.error('To download from a private address, import again with --allow-private-addresses.');
}

/** One line that changes in a terminal, and elsewhere a line for each tenth. */
class Progress {
  #shown = '';

  show({ stage, done }: ImportProgress): void {
    const { isTTY } = process.stderr;
    const step = isTTY ? 1 : 10;
    const line = `${STAGES[stage]} ${Math.floor((done * 100) / step) * step}%`;
    if (line !== this.#shown) process.stderr.write(isTTY ? `\r\x1b[K${line}` : `${line}\n`);
    this.#shown = line;
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
