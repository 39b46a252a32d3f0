import { randomUUID } from 'node:crypto';
import { rename, rm, writeFile } from 'node:fs/promises';
import { Command, Option } from 'commander';
import { withState } from '../app/open.js';
import { messageOf, QuoinError } from '../kernel/errors.js';
import { suggest } from '../kernel/text.js';
import { STATUSES } from '../query/model.js';
import { columnsFor, columnsOf } from '../transfer/columns.js';
import { exportCsv } from '../transfer/export-csv.js';
import { existingSite } from './site-options.js';

interface Flags {
  readonly type: string;
  readonly status: string;
  readonly columns?: string;
}

export const exportCommand = new Command('export')
  .description("write a type's posts to a .csv file")
  .argument('<file>')
  .requiredOption('--type <name>', 'the type of the posts')
  .addOption(
    new Option('--status <status>', '"any" is all but the trash')
      .choices(['any', ...STATUSES])
      .default('any'),
  )
  .option('--columns <names>', 'the columns, separated by commas (default: all)')
  .action(async (file: string, { type, status, ...flags }: Flags, command: Command) => {
    if (!/\.csv$/i.test(file))
      throw new QuoinError(`${file}: Quoin exports CSV. Give a name that ends in .csv.`);
    const columns = flags.columns?.split(',').map((key) => key.trim());
    await withState(existingSite(command), async (store) => {
      const all = columnsOf(store, store.schema.type(type));
      const unknown = columns?.find((key) => columnsFor(all, key).length === 0);
      if (unknown !== undefined)
        throw new QuoinError(
          `"${unknown}" is no column of "${type}". ${suggest(
            unknown,
            all.map(({ key }) => key),
          )}`,
        );
      await replaceFile(
        file,
        exportCsv(store, { types: [type], status, orderBy: { id: 'asc' } }, { columns }),
      );
    });
    console.log(`Wrote ${file}.`);
  });

/** An export that fails halfway leaves an earlier one whole. */
async function replaceFile(file: string, pieces: AsyncIterable<string>): Promise<void> {
  const partial = `${file}.${randomUUID()}.part`;
  try {
    await writeFile(partial, pieces);
    await rename(partial, file);
  } catch (error) {
    await rm(partial, { force: true });
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new QuoinError(`${file} cannot be written: ${messageOf(error).replaceAll(partial, file)}.`);
  }
}
