import { existsSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { configFileIn } from '../app/config.js';
import { type Manifest, peekManifest, section } from '../app/manifest.js';
import { DATABASE_FILE } from '../app/open.js';
import { QuoinError } from '../kernel/errors.js';
import { PACKAGE_FOLDER } from '../kernel/package.js';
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
  const manifest = {
    name: /[a-z0-9][a-z0-9-]*/.exec(slugify(basename(folder)))?.[0].replace(/^quoin$/, 'site') ?? 'site',
    private: true,
    type: 'module',
    scripts: { start: 'quoin start', test: 'quoin plugin test', types: 'tsc', quoin: 'quoin' },
    dependencies: dependenciesOn(['quoin']),
    devDependencies: dependenciesOn(),
    overrides: OVERRIDES,
  };
  const present = peekManifest(folder);
  const files = {
    ...fromTemplate('site', { 'Site title': humanize(basename(folder)) }),
    ...Object.fromEntries(plugin),
    'package.json': json(manifest),
    'tsconfig.json': TSCONFIG,
    '.gitignore': `node_modules/\n${DATABASE_FILE}*\nuploads/\nuploads.replaced-*/\n*.tar.gz\noutbox/\n.env*\n`,
  };
  const kept = writeFiles(folder, files, ['package.json', 'tsconfig.json', '.gitignore', 'README.md']);
  if (!kept.includes('package.json')) linkDependencies(folder);
  else if (section(present, 'dependencies').quoin) {
    writeFileSync(join(folder, 'package.json'), json(completed(present, manifest, folder)));
    return kept.filter((file) => file !== 'package.json');
  }
  return kept;
}

/** The `package.json` of a folder that Quoin has been installed in, with what it lacks. What `npm init` only guessed gives way. */
function completed(present: Manifest, wanted: Manifest, folder: string): Manifest {
  const scripts = Object.entries(section(present, 'scripts')).filter(
    ([, run]) => !/no test specified/.test(`${run}`),
  );
  const tools = Object.entries(section(peekManifest(PACKAGE_FOLDER), 'devDependencies')).filter(
    ([name]) => name in section(wanted, 'devDependencies') && !(name in section(present, 'dependencies')),
  );
  const hasCode = existsSync(join(folder, String(present.main ?? 'index.js')));
  return {
    ...wanted,
    ...present,
    type: hasCode ? present.type : wanted.type,
    scripts: { ...section(wanted, 'scripts'), ...Object.fromEntries(scripts) },
    devDependencies: { ...Object.fromEntries(tools), ...section(present, 'devDependencies') },
    overrides: { ...OVERRIDES, ...section(present, 'overrides') },
  };
}
