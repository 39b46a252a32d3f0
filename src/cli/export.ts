import { randomUUID } from 'node:crypto';
import { rename, rm, writeFile } from 'node:fs/promises';
import { Command, Option } from 'commander';
import { withState } from '../app/open.js';
import { messageOf, QuoinError } from '../kernel/errors.js';
import { suggest } from '../kernel/text.js';
import { STATUSES } from '../query/model.js';
import { columnsFor, columnsOf } from '../transfer/columns.js';
import { exportCsv } from '../transfer/export-csv.js';
import { exportWxr } from '../wordpress/export/export.js';
import { hasLocalAddress } from '../wordpress/export/whole-links.js';
import { existingSite } from './site-options.js';

interface Flags {
  readonly type?: string;
  readonly status: string;
  readonly columns?: string;
}

export const exportCommand = new Command('export')
  .description("write the site to a .xml file (WXR), or with --type a type's posts to a .csv file")
  .argument('<file>')
  .option('--type <name>', 'the type of the posts')
  .addOption(
    new Option('--status <status>', '"any" is all but the trash')
      .choices(['any', ...STATUSES])
      .default('any'),
  )
  .option('--columns <names>', 'the columns, separated by commas (default: all)')
  .action(async (file: string, flags: Flags, command: Command) => {
    if (/\.xml$/i.test(file)) await exportSite(file, command);
    else if (/\.csv$/i.test(file)) await exportSheet(file, flags, command);
    else
      throw new QuoinError(
        `${file}: Give a name that ends in .xml for the whole site, or in .csv for one type.`,
      );
    console.log(`Wrote ${file}.`);
  });

async function exportSite(file: string, command: Command): Promise<void> {
  const given = ['type', 'status', 'columns'].find((name) => command.getOptionValueSource(name) === 'cli');
  if (given) throw new QuoinError(`--${given} is for a .csv file. A .xml file holds the whole site.`);
  await withState(existingSite(command), async (store) => {
    await replaceFile(file, exportWxr(store));
    const { origin } = store.addresses;
    if (hasLocalAddress(origin))
      console.error(
        `Its addresses start with ${origin}. For WordPress to fetch the media, set QUOIN_URL to the public address.`,
      );
  });
}

async function exportSheet(file: string, { type, status, ...flags }: Flags, command: Command): Promise<void> {
  if (type === undefined) throw new QuoinError(`Name the type of the posts for ${file}, as in --type post.`);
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
    await replaceFile(file, exportCsv(store, { types: [type], status, orderBy: { id: 'asc' } }, { columns }));
  });
}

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
