import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/** `de_CH` and `de-ch` as `de-CH`, or nothing for what names no language. */
export function tagOf(text: string): string | undefined {
  if (!/^[a-z]{2,3}([_-]|$)/i.test(text)) return undefined;
  try {
    return Intl.getCanonicalLocales(text.replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}

export interface NamedFile {
  readonly path: string;
  /** None if its name gives none. */
  readonly tag: string | undefined;
}

/** The catalogs in a folder, each `.po` before its `.mo`. A name may start with the domain: `reviews-de_DE.po`. */
export function catalogsIn(folder: string, domain: string): NamedFile[] {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch {
    return [];
  }
  return names
    .filter((name) => /^[^.].*\.[pm]o$/i.test(name))
    .sort()
    .reverse()
    .map((name) => ({
      path: join(folder, name),
      tag: tagOf(name.slice(name.startsWith(`${domain}-`) ? domain.length + 1 : 0, -3)),
    }));
}

/** The tags whose catalogs a reader of this language is given, the best first: `de-CH`, `de`, `de-DE`. */
export function fallbacksOf(language: string): string[] {
  const asked = new Intl.Locale(language);
  const { language: name, script, region } = asked.maximize();
  const parts = asked.baseName.split('-');
  const shorter = parts.map((_, index) => parts.slice(0, parts.length - index).join('-'));
  // Texts are written in English, so no English needs another's catalog.
  if (name === 'en') return shorter;
  const usual = new Intl.Locale(name, script ? { script } : {}).maximize().region;
  const tags = [...shorter, ...[region, script, usual].flatMap((part) => (part ? `${name}-${part}` : []))];
  // `zh` is in simplified characters, which are no help to a reader of `zh-TW`.
  return [...new Set(tags)].filter((tag) => new Intl.Locale(tag).maximize().script === script);
}
