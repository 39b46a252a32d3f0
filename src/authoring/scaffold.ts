import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installedAt, peekManifest, section } from '../app/manifest.js';
import { messageOf, QuoinError } from '../kernel/errors.js';
import { PACKAGE_FOLDER } from '../kernel/package.js';

const TEMPLATES = fileURLToPath(new URL('../../templates/', import.meta.url));

/** The contents of files, by their paths. */
export type Files = Readonly<Record<string, string>>;

/** The files of a template, with each of these placeholders replaced. */
export function fromTemplate(template: string, words: Readonly<Record<string, string>>): Files {
  const folder = join(TEMPLATES, template);
  const placeholder = new RegExp(Object.keys(words).join('|'), 'g');
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return Object.fromEntries(
    paths
      .filter((path) => lstatSync(join(folder, path)).isFile())
      .map((path) => [
        path.replaceAll(sep, '/'),
        readFileSync(join(folder, path), 'utf8').replace(placeholder, (word) => words[word] ?? word),
      ]),
  );
}

export const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

export const TSCONFIG: string = json({
  compilerOptions: {
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    module: 'nodenext',
    types: ['node'],
    jsx: 'react-jsx',
    jsxImportSource: 'quoin',
  },
  exclude: ['**/node_modules', '**/*.browser.ts'],
});

/** With this in a `package.json`, whichever package asks for Quoin gets the project's own and not a registry's. */
export const OVERRIDES = { quoin: '$quoin' };

const TOOLS = ['@types/node', 'typescript'];

function folderOf(name: string): string | undefined {
  const folder = name === 'quoin' ? PACKAGE_FOLDER : installedAt(PACKAGE_FOLDER, name);
  return folder && realpathSync(folder);
}

/** Dependencies on the running Quoin's own packages, so that a new project works with no registry. */
export function dependenciesOn(names: readonly string[] = TOOLS): Record<string, unknown> {
  const ranges = section(peekManifest(PACKAGE_FOLDER), 'devDependencies');
  return Object.fromEntries(
    names.map((name) => [name, folderOf(name) ? `file:${folderOf(name)}` : ranges[name]]),
  );
}

/** Makes the links that `npm install` would make for those. */
export function linkDependencies(project: string): void {
  for (const name of ['quoin', ...TOOLS]) {
    const [target, link] = [folderOf(name), join(project, 'node_modules', name)];
    if (!target || isThere(link)) continue;
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(target, link, 'junction');
    for (const [command, file] of Object.entries(section(peekManifest(target), 'bin'))) {
      const bin = join(project, 'node_modules/.bin', command);
      mkdirSync(dirname(bin), { recursive: true });
      if (process.platform === 'win32')
        writeFileSync(`${bin}.cmd`, `@node "${join(link, String(file))}" %*\r\n`);
      else if (!isThere(bin)) symlinkSync(join('..', name, String(file)), bin);
    }
  }
}

function isThere(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

/** Writes all the files or none, and overwrites nothing. Returns those of the `optional` ones that were there. */
export function writeFiles(folder: string, files: Files, optional: readonly string[]): string[] {
  const present = Object.keys(files).filter((path) => isThere(join(folder, path)));
  const clashes = present.filter((path) => !optional.includes(path));
  if (clashes.length > 0)
    throw new QuoinError(`${folder} already has ${clashes.join(', ')}. Nothing was written.`);
  const made: string[] = [];
  try {
    for (const [path, content] of Object.entries(files)) {
      if (present.includes(path)) continue;
      const newFolder = mkdirSync(dirname(join(folder, path)), { recursive: true });
      if (newFolder) made.push(newFolder);
      writeFileSync(join(folder, path), content, { flag: 'wx' });
      made.push(join(folder, path));
    }
  } catch (error) {
    for (const path of made) if (existsSync(path)) rmSync(path, { recursive: true });
    throw new QuoinError(`Nothing was written to ${folder}: ${messageOf(error)}.`);
  }
  return present;
}
