import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { KEYWORD } from '../app/manifest.js';
import { BUNDLED_PLUGINS, namesIn } from '../app/site-code.js';
import { QuoinError, quote } from '../kernel/errors.js';
import { PACKAGE_FOLDER, VERSION } from '../kernel/package.js';
import { humanize } from '../kernel/text.js';
import { nameShape } from '../schema/names.js';
import {
  dependenciesOn,
  type Files,
  fromTemplate,
  json,
  linkDependencies,
  OVERRIDES,
  TSCONFIG,
  writeFiles,
} from './scaffold.js';

const DESCRIPTION = 'Takes notes from visitors, keeps them and mails them to you.';
const RANGE = `^${VERSION}`;

/** A plugin's code, test and README. What it registers is named after it, so that two such plugins do not clash. */
export function pluginFiles(name: string): Files {
  const short = name.replace(/^@.*\//, '').replace(/^quoin-(plugin-)?/, '');
  if (!/^(@[a-z0-9][a-z0-9._-]*\/)?[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(name) || !/^[a-z].{0,29}$/.test(short))
    throw new QuoinError(
      `${quote(name)} cannot name a plugin. Start with a letter, and use up to 30 small letters, digits and single dashes.`,
    );
  if (['quoin', ...namesIn(BUNDLED_PLUGINS)].includes(name) || !nameShape.safeParse(short).success)
    throw new QuoinError(`Quoin has a use for the name "${name}". Choose another.`);
  return fromTemplate('plugin', {
    'plugin-name': name,
    'short-name': short,
    short_name: short.replaceAll('-', '_'),
    'Plugin title': humanize(short),
    'Plugin description': DESCRIPTION,
    'quoin-range': RANGE,
  });
}

/** Writes a plugin as an npm package in a new folder of this one, and returns that folder. */
export function newPlugin(parent: string, name: string): string {
  const folder = join(parent, basename(name));
  const files = {
    ...pluginFiles(name),
    'package.json': json({
      name,
      version: '0.1.0',
      description: DESCRIPTION,
      keywords: [KEYWORD],
      license: 'GPL-2.0-or-later',
      type: 'module',
      exports: './index.tsx',
      // Not a peer dependency, which npm would fetch.
      engines: { quoin: RANGE },
      scripts: { test: 'quoin plugin test', check: 'quoin plugin check', types: 'tsc' },
      devDependencies: { ...dependenciesOn(), ...dependenciesOn(['quoin']) },
      overrides: OVERRIDES,
    }),
    'tsconfig.json': TSCONFIG,
    LICENSE: readFileSync(join(PACKAGE_FOLDER, 'LICENSE'), 'utf8'),
    '.gitignore': 'node_modules/\n*.tgz\n',
    '.npmignore': '*.test.*\n*.tgz\n.env*\ntsconfig.json\n',
  };
  writeFiles(folder, files, []);
  linkDependencies(folder);
  return folder;
}
