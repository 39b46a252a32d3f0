import { getOrSet } from '../kernel/collections.js';
import { readerLanguage } from '../kernel/language.js';
import { keyOf } from './catalog-file.js';
import type { Message } from './extract.js';
import type { Languages } from './languages.js';
import { SAMPLE_COUNTS } from './plural-forms.js';

interface BrowserTexts {
  readonly language: string;
  /** A plural's forms go by Unicode's names for them, so that the browser's own rules choose one. */
  readonly texts: Readonly<Record<string, string | Readonly<Record<string, string | undefined>>>>;
}

const samples = new Map<string, [form: string, count: number][]>();

/** A count for each form. Where no whole number is `other`, fractions get the form of a large one. */
function samplesOf(language: string): [string, number][] {
  return getOrSet(samples, language, () => {
    const rules = new Intl.PluralRules(language);
    return [
      ...new Map([['other', 100], ...SAMPLE_COUNTS.map((count) => [rules.select(count), count] as const)]),
    ];
  });
}

/** The translations of a script's texts into the reader's language, or nothing if it has no texts. */
export function browserTexts(
  languages: Languages,
  domain: string,
  messages: readonly Message[],
): BrowserTexts | undefined {
  const language = readerLanguage();
  const entries = messages.flatMap(({ text, context = '', plural }) => {
    const find = (count?: number): string | undefined => languages.findAnywhere(domain, context, text, count);
    const found = plural
      ? Object.fromEntries(samplesOf(language).map(([form, count]) => [form, find(count)]))
      : find();
    return found ? [[keyOf(context, text), found] as const] : [];
  });
  return messages.length > 0 ? { language, texts: Object.fromEntries(entries) } : undefined;
}
