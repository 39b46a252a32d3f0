import { stat } from 'node:fs/promises';
import { Command } from 'commander';
import type { Contents } from '../app/backups/back-up.js';
import { siteOptions } from './site-options.js';
import { interruption } from './terminal.js';

export function describeContents({ rows, files }: Contents): string {
  const counts = { post: rows.posts, comment: rows.comments, user: rows.users, file: files };
  const parts = Object.entries(counts).map(
    ([noun, count = 0]) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`,
  );
  return new Intl.ListFormat('en-GB').format(parts);
}

export const backupCommand = new Command('backup')
  .description('write the database and the uploads to an archive, also while the site runs')
  .argument('<file>', 'such as site.tar.gz')
  .action(async (file: string, _flags: object, command: Command) => {
    const { backUp } = await import('../app/backups/back-up.js');
    const { foreign, ...contents } = await backUp(siteOptions(command), file, interruption());
    if (foreign.length > 0)
      console.error(`Left out, since they belong neither to Quoin nor to a plugin: ${foreign.join(', ')}.`);
    const megabytes = (await stat(file)).size / 1e6;
    console.log(`Wrote ${file} (${Math.max(megabytes, 0.1).toFixed(1)} MB): ${describeContents(contents)}.`);
  });
