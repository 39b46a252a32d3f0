import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { isRecord } from '../kernel/check.js';
import { messageOf, QuoinError } from '../kernel/errors.js';
import { shorten } from '../kernel/text.js';

/** The keyword that makes an npm package a plugin. */
export const KEYWORD = 'quoin-plugin';

/** A `package.json`, or what a registry says of a package. Nothing in it can be relied on. */
export type Manifest = Readonly<Record<string, unknown>>;

export function parseManifest(bytes: Buffer, where: string): Manifest {
  try {
    const manifest: unknown = JSON.parse(bytes.toString().replace(/^\ufeff/, ''));
    if (isRecord(manifest)) return manifest;
    throw new Error('It holds no object');
  } catch (error) {
    const cause = isUtf8(bytes) ? plainText(messageOf(error)) : 'Save it as UTF-8';
    throw new QuoinError(`${where} is not valid JSON. ${cause}.`);
  }
}

/** A folder's `package.json`, if it has one. */
export function readManifest(folder: string): Manifest | undefined {
  const file = join(folder, 'package.json');
  if (!existsSync(file)) return undefined;
  const bytes = readFileSync(file);
  // Writing it back would lose the letters that were misread.
  if (!isUtf8(bytes)) throw new QuoinError(`${file} is in another encoding. Save it as UTF-8.`);
  return parseManifest(bytes, file);
}

/** The same, only to look at: one that is missing or faulty counts as empty. */
export function peekManifest(folder: string): Manifest {
  try {
    return parseManifest(readFileSync(join(folder, 'package.json')), folder);
  } catch {
    return {};
  }
}

/** A folder and those above it, nearest first. */
export const foldersUpFrom = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];

/** Where Node finds a package from this folder. */
export const installedAt = (folder: string, name: string): string | undefined =>
  foldersUpFrom(folder)
    .map((one) => join(one, 'node_modules', name))
    .find((one) => existsSync(join(one, 'package.json')));

export const section = (manifest: Manifest, key: string): Manifest =>
  isRecord(manifest[key]) ? manifest[key] : {};

export function isPluginPackage({ keywords }: Manifest): boolean {
  const list = typeof keywords === 'string' ? keywords.split(/[\s,]+/) : keywords;
  return Array.isArray(list) && list.includes(KEYWORD);
}

/** Someone else's words as one line that cannot steer a terminal or turn the text around it. */
export function plainText(value: unknown, length = 300): string {
  if (typeof value !== 'string') return '';
  const line = stripVTControlCharacters(value).replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, ' ');
  return shorten(line.trim(), length);
}

/** What a package says of itself, fit to be shown. */
export function aboutPackage({
  version,
  description,
  author,
  homepage,
}: Manifest): Record<'version' | 'description' | 'author' | 'homepage', string> {
  return {
    version: plainText(version, 64),
    description: plainText(description),
    author: plainText(isRecord(author) ? author.name : author, 100).replace(/\s*[<(].*/, ''),
    homepage: /^https?:\/\/\S+$/.exec(plainText(homepage))?.[0] ?? '',
  };
}
