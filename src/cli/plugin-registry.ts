import { resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { addFromRegistry, addPackedFile } from '../app/plugins/npm/install.js';
import { searchRegistry, starredPlugins } from '../app/plugins/npm/search.js';
import { PACKED_FILE } from '../app/plugins/npm/spec.js';
import { fromNpm } from '../app/plugins/sources.js';
import { QuoinError } from '../kernel/errors.js';
import { siteOptions } from './site-options.js';

// Neither opens the site, whose config may import the very package that is missing.
const folderOf = (command: Command): string => resolve(siteOptions(command).folder);

function parsePage(text: string): number {
  if (!/^[1-9]\d{0,4}$/.test(text)) throw new InvalidArgumentError('A page is a number from 1.');
  return Number(text);
}

interface SearchFlags {
  readonly page: number;
  readonly starredBy?: string;
  readonly json?: boolean;
}

export const search = new Command('search')
  .description('find plugins in the npm registry')
  .argument('[words...]')
  .option('--page <n>', 'which twenty to show', parsePage, 1)
  .option('--starred-by <user>', 'list those that an npm user has starred')
  .option('--json', 'print them as JSON')
  .action(async (words: string[], { page, starredBy, json }: SearchFlags, command: Command) => {
    if (starredBy !== undefined && words.length > 0)
      throw new QuoinError('Give words or --starred-by, not both.');
    const { plugins, hasMore } =
      starredBy === undefined
        ? await searchRegistry(folderOf(command), words.join(' '), page)
        : { plugins: await starredPlugins(folderOf(command), starredBy), hasMore: false };
    const width = Math.max(0, ...plugins.map(({ name }) => name.length));
    if (json) console.log(JSON.stringify(plugins));
    else
      for (const { name, version, description } of plugins)
        console.log([name.padEnd(width), version.padEnd(7), description].join('  ').trimEnd());
    if (hasMore) console.error(`There may be more: add --page ${page + 1}.`);
    else if (plugins.length === 0) console.error('No plugin was found.');
  });

export const add = new Command('add')
  .description('install or update a plugin with npm, without running its install scripts')
  .argument('<package>', 'NAME, NAME@VERSION, or a file that npm pack made')
  .action(async (given: string, _options: object, command: Command) => {
    const folder = folderOf(command);
    const before = fromNpm(folder);
    const { name, version } = await (PACKED_FILE.test(given)
      ? addPackedFile(folder, resolve(given))
      : addFromRegistry(folder, given));
    console.log(`${name} ${version} is installed.`);
    console.error(
      'A plugin runs with the server’s rights: it can read the database and the site’s files, and reach the network.',
    );
    console.error(
      before.some((one) => one.name === name)
        ? 'To run this version, deactivate and activate it, or restart the site.'
        : `If you trust it, switch it on with: quoin plugin activate ${name}`,
    );
  });
