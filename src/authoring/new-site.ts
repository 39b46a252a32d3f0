import { basename } from 'node:path';
import { configFileIn } from '../app/config.js';
import { DATABASE_FILE } from '../app/open.js';
import { QuoinError } from '../kernel/errors.js';
import { humanize, slugify } from '../kernel/text.js';
import { pluginFiles } from './new-plugin.js';
import {
  dependenciesOn,
  fromTemplate,
  json,
  linkDependencies,
  OVERRIDES,
  TSCONFIG,
  writeFiles,
} from './scaffold.js';

const PLUGIN = 'feedback';

/** Writes a site project. Returns the files that the folder had already, which the site can do without. */
export function newSite(folder: string): string[] {
  const config = configFileIn(folder);
  if (config) throw new QuoinError(`${folder} already has ${basename(config)}. Nothing was written.`);
  const plugin = Object.entries(pluginFiles(PLUGIN)).map(([path, text]) => [
    `plugins/${PLUGIN}/${path}`,
    text,
  ]);
  const files = {
    ...fromTemplate('site', { 'Site title': humanize(basename(folder)) }),
    ...Object.fromEntries(plugin),
    'package.json': json({
      name: /[a-z0-9][a-z0-9-]*/.exec(slugify(basename(folder)))?.[0].replace(/^quoin$/, 'site') ?? 'site',
      private: true,
      type: 'module',
      scripts: { start: 'quoin start', test: 'quoin plugin test', types: 'tsc', quoin: 'quoin' },
      dependencies: dependenciesOn(['quoin']),
      devDependencies: dependenciesOn(),
      overrides: OVERRIDES,
    }),
    'tsconfig.json': TSCONFIG,
    '.gitignore': `node_modules/\n${DATABASE_FILE}*\nuploads/\noutbox/\n.env*\n`,
  };
  const kept = writeFiles(folder, files, ['package.json', 'tsconfig.json', '.gitignore', 'README.md']);
  if (!kept.includes('package.json')) linkDependencies(folder);
  return kept;
}
