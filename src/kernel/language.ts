import { getOrSet } from './collections.js';
import { speaking } from './translate.js';

/** The language of the request, mail or job that is under way. */
export const readerLanguage = (): string => speaking.get()?.locale ?? 'en';

/** A site's formats, in the reader's language if there is a reader. */
export function forReader<Formats extends { readonly language: string }>(formats: Formats): Formats {
  const language = speaking.get()?.locale ?? formats.language;
  return language === formats.language ? formats : { ...formats, language };
}

const RIGHT_TO_LEFT = ['Adlm', 'Arab', 'Hebr', 'Mand', 'Nkoo', 'Rohg', 'Syrc', 'Thaa'];
const directions = new Map<string, 'ltr' | 'rtl'>();

/** Which way a language is written, for the attribute `dir`. */
export const directionOf = (language: string): 'ltr' | 'rtl' =>
  getOrSet(directions, language, () =>
    RIGHT_TO_LEFT.includes(new Intl.Locale(language).maximize().script ?? '') ? 'rtl' : 'ltr',
  );

/** "a, b and c", or "a, b or c", as the reader's language joins them. */
export function listOf(
  items: readonly string[],
  type: 'conjunction' | 'disjunction' = 'conjunction',
): string {
  return new Intl.ListFormat(readerLanguage(), { type }).format(items);
}

/** Within a sentence "Cars" becomes "cars", and "FAQs" stays as it is. So do nouns where they keep their capital. */
export const inSentence = (label: string): string =>
  /^(de|gsw|lb|nds)\b/.test(readerLanguage())
    ? label
    : label.replace(/\p{Lu}(?=\p{Ll}+(\s|$))(?<!\p{L}.)/gu, (letter) => letter.toLowerCase());

/**
 * A table of texts that is in the reader's language whenever it is read. Unlike `t.later` it marks nothing, so a site's
 * own label that is spelled alike, such as the German "Tag", is not taken for one of these.
 */
export function inEachLanguage<Table extends object>(make: () => Table): Readonly<Table> {
  const table = {};
  for (const key of Object.keys(make()))
    Object.defineProperty(table, key, { enumerable: true, get: () => make()[key as keyof Table] });
  return table as Table;
}
