import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { GetTextTranslations } from 'gettext-parser';
import { peekManifest } from '../app/manifest.js';
import { findSources } from '../app/plugins/sources.js';
import { BUNDLED_PLUGINS, namesIn } from '../app/site-code.js';
import { QuoinError } from '../kernel/errors.js';
import { PACKAGE_FOLDER } from '../kernel/package.js';
import { suggest } from '../kernel/text.js';
import { CORE_DOMAIN } from '../kernel/translate.js';
import { readTable } from '../languages/catalog-file.js';
import { SOURCE_FILE, usesIn } from '../languages/extract.js';
import { SITE_DOMAIN } from '../languages/languages.js';
import { pluralHeaderFor } from '../languages/plural-forms.js';
import { compile, templateOf, updated } from '../languages/tables.js';
import { catalogsIn, tagOf } from '../languages/tags.js';

/** Something to translate. */
export interface Subject {
  readonly domain: string;
  /** Where its catalogs are written. */
  readonly folder: string;
  readonly template: GetTextTranslations;
}

const SKIPPED = /^(\.|(node_modules|dist|uploads)$)|\.(test|d|min)\.\w+$/;

/** A folder with a `languages` folder of its own is translated on its own. */
function sourcesIn(path: string, isTop = true): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return SOURCE_FILE.test(path) ? [path] : [];
  if (!isTop && catalogsIn(join(path, 'languages'), basename(path)).length > 0) return [];
  return readdirSync(path, { withFileTypes: true })
    .filter((entry) => !entry.isSymbolicLink() && !SKIPPED.test(entry.name))
    .map(({ name }) => name)
    .sort()
    .flatMap((name) => sourcesIn(join(path, name), false));
}

async function extract(domain: string, root: string, files: readonly string[]): Promise<GetTextTranslations> {
  const uses = files.map(async (path) => {
    const file = (relative(root, path) || basename(path)).replaceAll(sep, '/');
    return (await usesIn(path)).map((use) => ({ ...use, file }));
  });
  return templateOf(domain, (await Promise.all(uses)).flat());
}

/** What comes with Quoin, by its domain, with its path in the package. */
function bundled(): Map<string, string> {
  const inFolder = (folder: string): [string, string][] =>
    namesIn(join(dirname(BUNDLED_PLUGINS), folder)).map((name) => [name, join(folder, name)]);
  return new Map([[CORE_DOMAIN, ''], ...inFolder('themes'), ...inFolder('plugins')]);
}

const shippedTemplate = (domain: string, path: string): string =>
  join(PACKAGE_FOLDER, 'dist', path, 'languages', `${domain}.pot`);

async function bundledTemplate(domain: string, path: string): Promise<GetTextTranslations> {
  const sources = join(PACKAGE_FOLDER, path || 'src');
  if (!existsSync(sources)) return readTable(shippedTemplate(domain, path));
  return extract(domain, join(PACKAGE_FOLDER, path), sourcesIn(sources));
}

function write(path: string, table: GetTextTranslations): string {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.part`, compile(table));
  renameSync(`${path}.part`, path);
  return path;
}

export async function writeBundledTemplates(): Promise<void> {
  for (const [domain, path] of bundled())
    write(shippedTemplate(domain, path), await bundledTemplate(domain, path));
}

async function subjectAt(root: string, site: string): Promise<Subject> {
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory())
    throw new QuoinError(`There is no folder ${root}.`);
  const isCore = peekManifest(root).name === CORE_DOMAIN;
  const files = sourcesIn(isCore ? join(root, 'src') : root);
  const named = (): string | undefined =>
    files
      .map((file) => /\btranslator\(\s*['"`]([^'"`]+)/.exec(readFileSync(file, 'utf8'))?.[1])
      .find(Boolean);
  const isSite = root === site && !existsSync(join(root, 'package.json'));
  const domain = isCore
    ? CORE_DOMAIN
    : isSite || namesIn(root).some((name) => /^quoin\.(config\.|sqlite$)/.test(name))
      ? SITE_DOMAIN
      : (named() ?? basename(root));
  return { domain, folder: join(root, 'languages'), template: await extract(domain, root, files) };
}

/**
 * A path means the code in that folder, whose own catalogs are written. A name means Quoin, its theme or one of the
 * site's plugins, whose catalogs are then the site's, where an update does not replace them.
 */
export async function subjectOf(given: string | undefined, site: string): Promise<Subject> {
  if (!given || (/^\.|[\\/]/.test(given) && !given.startsWith('@')))
    return subjectAt(resolve(given ?? site), site);
  const [own, sources, folder] = [bundled(), findSources(site), join(site, 'languages', given)];
  const [path, source] = [own.get(given), sources.get(given)];
  if (source?.path && source.kind !== 'bundled') {
    const built = source.kind === 'npm' ? sourcesIn(join(source.path, 'dist')) : [];
    return {
      domain: given,
      folder,
      template: await extract(given, source.path, [...sourcesIn(source.path), ...built]),
    };
  }
  if (path !== undefined) return { domain: given, folder, template: await bundledTemplate(given, path) };
  const names = [...new Set([...own.keys(), ...sources.keys()])];
  throw new QuoinError(
    `There is no plugin "${given}". ${suggest(given, names)} Write a folder as ./${given}`,
  );
}

export const catalogsOf = ({ folder, domain }: Subject): string[] =>
  catalogsIn(folder, domain)
    .map(({ path }) => path)
    .filter((path, _, all) => /\.po$/i.test(path) || !all.includes(path.replace(/mo$/, 'po')))
    .reverse();

/** Writes the template, and brings each `.po` up to it. If one cannot be read, nothing is written. */
export function updateCatalogs(subject: Subject): string[] {
  const { domain, folder, template } = subject;
  const catalogs = catalogsOf(subject)
    .filter((path) => /\.po$/i.test(path))
    .map((path) => [path, updated(readTable(path), template)] as const);
  return [
    write(join(folder, `${basename(domain)}.pot`), template),
    ...catalogs.map(([path, table]) => write(path, table)),
  ];
}

/** Starts a `.po` for a language, with what a `.mo` of that language has translated. */
export function addCatalog(
  { domain, folder, template }: Subject,
  language: string,
): { path: string; hasRule: boolean } {
  const tag = tagOf(language);
  if (!tag) throw new QuoinError(`"${language}" is not a language. Write it like de or pt-BR.`);
  const had = catalogsIn(folder, domain).find((file) => file.tag === tag)?.path;
  if (had && /\.po$/i.test(had)) throw new QuoinError(`${had} is there already.`);
  const rule = pluralHeaderFor(tag);
  const headers = {
    ...template.headers,
    Language: tag.replaceAll('-', '_'),
    ...(rule && { 'Plural-Forms': rule }),
  };
  const start = had ? readTable(had) : { charset: 'utf-8', headers, translations: {} };
  return { path: write(join(folder, `${tag}.po`), updated(start, template)), hasRule: Boolean(rule ?? had) };
}
