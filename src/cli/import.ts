import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { loadConfig } from '../app/config.js';
import { DATABASE_FILE, importInto, type OpenOptions } from '../app/open.js';
import { type ImportOptions, type ImportProgress, withExport } from '../wordpress/import/import.js';
import { formatReport } from './import-report.js';
import { importSpreadsheet, isSpreadsheet, SHEET_OPTIONS, type SheetFlags } from './import-sheet.js';
import { siteOptions } from './site-options.js';

type Flags = ImportOptions & SheetFlags;

export const importCommand = new Command('import')
  .description('import a WordPress export (WXR), or with --type a spreadsheet (CSV, TSV or xlsx)')
  .argument('<file>')
  .option('--public-fields', 'show the fields that are inferred to visitors')
  .option('--dry-run', 'report what would be imported, and change nothing')
  .option('--json', 'write the report as JSON')
  .option('--encoding <name>', "the file's encoding, if it is not UTF-8 and does not say so")
  .action(async (file: string, flags: Flags, command: Command) => {
    const isSheet = isSpreadsheet(file, flags);
    const site = siteOptions(command);
    const isNew = !site.databaseUrl && !existsSync(join(site.folder, DATABASE_FILE));
    // A dry run must not leave a new site behind.
    const scratch = flags.dryRun && isNew ? await mkdtemp(join(tmpdir(), 'quoin-')) : undefined;
    try {
      const target = scratch
        ? { ...site, folder: scratch, config: await loadConfig(resolve(site.folder)) }
        : site;
      await (isSheet ? importSpreadsheet : importWordPress)(target, file, flags);
    } finally {
      if (scratch) await rm(scratch, { recursive: true, force: true });
    }
  });
for (const option of SHEET_OPTIONS) importCommand.addOption(option);

async function importWordPress(site: OpenOptions, file: string, { json, ...flags }: Flags): Promise<void> {
  const progress = new Progress();
  const options = { ...flags, onProgress: (state: ImportProgress) => progress.show(state) };
  const report = await withExport(file, options, (checked) => importInto(site, checked, options)).finally(
    () => progress.clear(),
  );
  console.log(json ? JSON.stringify(report, null, 2) : formatReport(report));
}

/** One line that changes in a terminal, and elsewhere a line for each tenth. */
class Progress {
  #shown = '';

  show({ stage, done }: ImportProgress): void {
    const { isTTY } = process.stderr;
    const step = isTTY ? 1 : 10;
    const line = `${stage === 'checking' ? 'Checking' : 'Importing'} ${Math.floor((done * 100) / step) * step}%`;
    if (line !== this.#shown) process.stderr.write(isTTY ? `\r\x1b[K${line}` : `${line}\n`);
    this.#shown = line;
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
