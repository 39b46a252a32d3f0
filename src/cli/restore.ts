import { resolve } from 'node:path';
import { Command } from 'commander';
import { describeContents } from './backup.js';
import { siteOptions } from './site-options.js';
import { confirm, interruption } from './terminal.js';

interface Flags {
  readonly yes?: boolean;
  readonly check?: boolean;
}

export const restoreCommand = new Command('restore')
  .description('make the site what a backup holds, on SQLite or PostgreSQL')
  .argument('<file>')
  .option('--yes', 'replace a site that is there, without asking')
  .option('--check', 'only check that the archive is whole')
  .action(async (file: string, { yes, check }: Flags, command: Command) => {
    const [options, signal] = [siteOptions(command), interruption()];
    const { checkArchive } = await import('../transfer/backup/read-archive.js');
    const archive = await checkArchive(file, signal);
    const made = `${archive.about.created.slice(0, 16).replace('T', ' ')} UTC`;
    if (check) return console.log(`${file} is whole. Quoin ${archive.about.quoin} wrote it at ${made}.`);

    const place = options.databaseUrl ? 'the database that DATABASE_URL names' : resolve(options.folder);
    const question = `There is a site in ${place}. This replaces all of it with the backup of ${made}.`;
    const { restore } = await import('../app/backups/restore.js');
    const { notes, ...contents } = await restore(options, archive, {
      signal,
      confirm: async () => void (yes || (await confirm(question, 'Nothing was changed.'))),
    });
    for (const note of notes) console.error(note);
    console.log(`Restored the backup of ${made}: ${describeContents(contents)}.`);
  });
