import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { distinct, getOrSet } from '../kernel/collections.js';
import { messageOf } from '../kernel/errors.js';
import { directionOf } from '../kernel/language.js';
import type { Logger } from '../kernel/logger.js';
import { Registry, type Remove } from '../kernel/registry.js';
import { type Catalog, CORE_DOMAIN, speaking } from '../kernel/translate.js';
import { type CatalogFile, readCatalogFile } from './catalog-file.js';
import { catalogsIn, fallbacksOf, type NamedFile } from './tags.js';

/** The domain of the files at the top of a site's `languages` folder. */
export const SITE_DOMAIN = 'site';

export const languagesShape = z.custom(
  (value) => value instanceof URL && value.protocol === 'file:',
  "Give the folder as new URL('./languages/', import.meta.url)",
);

/** The files that translate a domain, the first of which wins. */
type FilesOf = (domain: string) => readonly CatalogFile[];

function search(
  files: readonly CatalogFile[],
  context: string,
  text: string,
  count?: number,
): string | undefined {
  for (const file of files) {
    const found = file.find(context, text, count);
    if (found) return found;
  }
  return undefined;
}

/** A site's translations. A folder is listed, and a file read, only when a text of its domain and language is first asked for. */
export class Languages {
  readonly #folders = new Registry<string>('translations', { replaceable: true });
  readonly #listed = new Map<string, readonly NamedFile[]>();
  readonly #read = new Map<string, CatalogFile | undefined>();
  readonly #faults = new Map<string, string>();
  readonly #spoken = new Map<string, { catalog: Catalog; filesOf: FilesOf; domains: Map<string, unknown> }>();
  readonly #siteFolder: string;
  readonly #siteLanguage: () => string;
  readonly #log: Logger;

  constructor(siteFolder: string, siteLanguage: () => string, log: Logger) {
    [this.#siteFolder, this.#siteLanguage, this.#log] = [siteFolder, siteLanguage, log];
    this.add(CORE_DOMAIN, new URL('../../languages/', import.meta.url), 'Quoin');
  }

  /** Says where a domain's own files are. They are read afresh. */
  add(domain: string, folder: URL, owner: string): Remove {
    const forget = (): void => {
      for (const one of [fileURLToPath(folder), join(this.#siteFolder, domain)]) {
        for (const { path } of this.#listed.get(one) ?? [])
          for (const known of [this.#read, this.#faults]) known.delete(path);
        this.#listed.delete(one);
      }
      for (const { domains } of this.#spoken.values()) domains.delete(domain);
    };
    const remove = this.#folders.add(domain, fileURLToPath(folder), owner);
    forget();
    return () => {
      remove();
      forget();
    };
  }

  describe(): string[] {
    return this.#folders.describe();
  }

  /** Runs work in someone's language. For nobody, or someone who has chosen none, it is the site's. */
  speak<Result>(reader: { readonly language: string } | null | undefined, work: () => Result): Result {
    const { catalog } = this.#language(reader?.language || this.#siteLanguage());
    return speaking.get() === catalog ? work() : speaking.run(catalog, work);
  }

  /** What is wrong with each file that was needed and could not be read. */
  get faults(): string[] {
    return [...this.#faults.values()];
  }

  /** Whether a text or a number can come out otherwise than it is written in the code. */
  get isTranslating(): boolean {
    if (speaking.get()?.locale !== 'en') return speaking.get() !== undefined;
    return [SITE_DOMAIN, ...this.#folders.names()].some((domain) => this.#filesOf(domain).length > 0);
  }

  /** For the element around Quoin's own texts, which are English where the reader's language has no catalog. */
  get attributes(): { lang: string; dir?: 'rtl' } {
    const locale = speaking.get()?.locale ?? 'en';
    const lang = /^en\b/.test(locale) || this.#filesOf(CORE_DOMAIN).length > 0 ? locale : 'en';
    return directionOf(lang) === 'rtl' ? { lang, dir: 'rtl' } : { lang };
  }

  /** The languages that the admin can be read in. */
  available(): { tag: string; isByModel: boolean }[] {
    const files = this.#foldersOf(CORE_DOMAIN).flatMap((folder) => this.#list(folder, CORE_DOMAIN));
    return distinct(['en', ...files.map(({ tag }) => tag)]).map((tag) => ({
      tag,
      isByModel: this.#language(tag)
        .filesOf(CORE_DOMAIN)
        .some(({ isByModel }) => isByModel),
    }));
  }

  /** A text of a plugin that may not be running, in the reader's language. */
  findIn(domain: string, folder: URL | undefined, text: string): string | undefined {
    const locale = speaking.get()?.locale;
    const folders = this.#foldersOf(domain, folder && fileURLToPath(folder));
    return locale && search(this.#load(folders, domain, locale), '', text);
  }

  /** A text of this domain or else of any other, since a script is bundled from the code of several. */
  findAnywhere(domain: string, context: string, text: string, count?: number): string | undefined {
    const files = [domain, SITE_DOMAIN, ...this.#folders.names()].flatMap((one) => this.#filesOf(one));
    return search(files, context, text, count);
  }

  #filesOf(domain: string): readonly CatalogFile[] {
    const locale = speaking.get()?.locale;
    return locale ? this.#language(locale).filesOf(domain) : [];
  }

  #language(locale: string): { catalog: Catalog; filesOf: FilesOf } {
    return getOrSet(this.#spoken, locale, () => {
      const domains = new Map<string, readonly CatalogFile[]>();
      const filesOf: FilesOf = (domain) =>
        domains.get(domain) ??
        getOrSet(domains, domain, () => this.#load(this.#foldersOf(domain), domain, locale));
      const catalog: Catalog = {
        locale,
        find: (domain, context, text, count) =>
          search(filesOf(domain), context, text, count) ?? search(filesOf(SITE_DOMAIN), context, text, count),
        findLabel: (text, marking) => {
          // A domain that has not marked it may mean something else by the same word.
          for (const domain of [SITE_DOMAIN, ...(marking ?? [])]) {
            const found = search(filesOf(domain), '', text);
            if (found) return found;
          }
          return undefined;
        },
      };
      return { catalog, filesOf, domains };
    });
  }

  #foldersOf(domain: string, own = this.#folders.get(domain)): string[] {
    return domain === SITE_DOMAIN ? [this.#siteFolder] : distinct([join(this.#siteFolder, domain), own]);
  }

  #list(folder: string, domain: string): readonly NamedFile[] {
    return getOrSet(this.#listed, folder, () => {
      const files = catalogsIn(folder, domain);
      for (const { path, tag } of files)
        if (!tag) this.#fault(path, `${path}: Name it after its language, like de.po or pt-BR.po.`);
      return files;
    });
  }

  #load(folders: readonly string[], domain: string, locale: string): CatalogFile[] {
    return folders.flatMap((folder) => {
      const files = this.#list(folder, domain);
      return (files.length > 0 ? fallbacksOf(locale) : []).flatMap((wanted) => {
        // A `.mo` is made from the `.po` beside it, so it counts only where that cannot be read.
        const first = files.find(({ path, tag }) => tag === wanted && this.#file(path));
        return (first && this.#file(first.path)) ?? [];
      });
    });
  }

  #file(path: string): CatalogFile | undefined {
    return getOrSet(this.#read, path, () => {
      try {
        return readCatalogFile(path);
      } catch (error) {
        return void this.#fault(path, messageOf(error));
      }
    });
  }

  #fault(path: string, message: string): void {
    this.#faults.set(path, message);
    this.#log.error({}, `A translation is left out. ${message}`);
  }
}
