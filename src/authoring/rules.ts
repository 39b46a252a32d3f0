import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isPluginPackage, KEYWORD, type Manifest, section } from '../app/manifest.js';
import { fits, type Plugin } from '../app/plugins/define.js';
import { namesIn } from '../app/site-code.js';
import { quote } from '../kernel/errors.js';
import { VERSION } from '../kernel/package.js';

/** One way in which a plugin breaks a rule. */
export interface Failure {
  readonly problem: string;
  readonly fix: string;
}

/** What the rules look at. `folder` is missing for a plugin of one file, and `manifest` for one that is no package. */
export interface Subject {
  readonly plugin: Plugin;
  readonly folder: string | undefined;
  readonly manifest: Manifest | undefined;
}

const unless = (isRight: unknown, problem: string, fix: string): Failure[] =>
  isRight ? [] : [{ problem, fix }];

function textOf(folder: string | undefined, pattern: RegExp): string {
  const files = folder
    ? namesIn(folder).flatMap((name) => (pattern.test(name) ? join(folder, name) : []))
    : [];
  const file = files.find((one) => statSync(one).isFile());
  return file ? readFileSync(file, 'utf8').trim() : '';
}

const agree = (key: string, declared: unknown, packaged: unknown): Failure[] =>
  unless(
    declared === packaged,
    `Its ${key} is ${quote(declared)} in definePlugin(), and ${quote(packaged)} in package.json.`,
    'Make the two the same.',
  );

export function metadata({ plugin, manifest }: Subject): Failure[] {
  const own = unless(
    plugin.description?.trim(),
    'It has no description.',
    'Give definePlugin() a "description" of one sentence.',
  );
  if (!manifest) return own;
  return [
    ...own,
    ...agree('name', plugin.name, manifest.name),
    ...agree('version', plugin.version, manifest.version),
    ...unless(
      manifest.description,
      'Its package.json has no description for searches to show.',
      'Add a "description" there.',
    ),
    ...unless(
      isPluginPackage(manifest),
      'Sites will not take its package for a plugin.',
      `Add "${KEYWORD}" to the "keywords" of package.json.`,
    ),
  ];
}

export function readme({ folder, plugin }: Subject): Failure[] {
  const words = textOf(folder, /^readme\.md$/i).replace(/^#.*/gm, '');
  return unless(
    /\p{L}/u.test(words),
    'It has no README.md with more than headings in it.',
    folder
      ? 'Write one that says what it does and how to use it.'
      : `Move it to ${plugin.name}/index.tsx, and write a README.md beside that.`,
  );
}

const SPDX = /^\(*[\w.+-]+\)*( (AND|OR|WITH) \(*[\w.+-]+\)*)*$/;

export function licence({ plugin: { license = '' }, folder, manifest }: Subject): Failure[] {
  const own = unless(
    SPDX.test(license),
    license ? `${quote(license)} is not written as an SPDX identifier.` : 'It names no licence.',
    'Give definePlugin() a "license" such as "GPL-2.0-or-later".',
  );
  if (!manifest || own.length > 0) return own;
  return [
    ...agree('licence', license, manifest.license),
    ...unless(
      textOf(folder, /^(licen[cs]e|copying)\b/i),
      'The text of its licence is missing.',
      'Put it in a file named LICENSE.',
    ),
  ];
}

export function compatible({ plugin: { quoin }, manifest = {} }: Subject): Failure[] {
  if (!quoin)
    return [
      {
        problem: 'It does not say which versions of Quoin it works with.',
        fix: `Give definePlugin() quoin: '^${VERSION}'.`,
      },
    ];
  return [
    ...unless(
      fits(VERSION, quoin),
      `It needs Quoin ${quoin}, and this is ${VERSION}.`,
      'Test it with this version, and widen its "quoin".',
    ),
    ...agree('range of Quoin', quoin, section(manifest, 'engines').quoin ?? quoin),
  ];
}

export function dependencies({ manifest = {} }: Subject): Failure[] {
  return [
    ...['dependencies', 'optionalDependencies', 'peerDependencies'].flatMap((key) =>
      unless(
        !('quoin' in section(manifest, key)),
        `Its "${key}" list quoin, so npm would fetch a package of that name.`,
        'Name its range under "engines" instead. A site gives each plugin the running Quoin.',
      ),
    ),
    ...['preinstall', 'install', 'postinstall'].flatMap((script) =>
      unless(
        !(script in section(manifest, 'scripts')),
        `It has the script "${script}", which a site does not run.`,
        'Build before you pack, or do the work in the plugin’s "activate".',
      ),
    ),
  ];
}
