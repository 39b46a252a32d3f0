/** The name of the script that this copy is bundled into. */
declare const QUOIN_SCRIPT: string | undefined;

type Values = Readonly<Record<string, string | number>>;

/** Gives text in the page's language, as `t` does on the server. */
export interface BrowserTranslator {
  (text: string, values?: Values): string;
  /** `{count}` is the count, written as the language writes numbers. */
  plural(count: number, one: string, many: string, values?: Values): string;
  /** For a text that means several things. The context tells translators which. */
  context(context: string, text: string, values?: Values): string;
  /** Such as `de-CH`, for `Intl`. */
  readonly language: string;
}

const sent = typeof QUOIN_SCRIPT === 'string' ? document.getElementById(`quoin-texts-${QUOIN_SCRIPT}`) : null;
const page: { language?: string; texts?: object } = JSON.parse(sent?.textContent ?? '{}');
const { language = 'en' } = page;
const texts = new Map<string, string | Record<string, string | undefined>>(Object.entries(page.texts ?? {}));

function translate(key: string, text: string, values: Values = {}, form = 'one'): string {
  const found = texts.get(key);
  return ((typeof found === 'object' ? found[form] : found) ?? text).replace(
    /\{(\w+)\}/g,
    (whole, name: string) => String(values[name] ?? whole),
  );
}

/** The page carries the translations of the texts that its scripts give to this, and no others. */
export const t: BrowserTranslator = Object.assign(
  (text: string, values?: Values) => translate(text, text, values),
  {
    language,
    context: (context: string, text: string, values?: Values) =>
      translate(`${context}\x04${text}`, text, values),
    plural: (count: number, one: string, many: string, values?: Values) =>
      translate(
        one,
        count === 1 ? one : many,
        { count: count.toLocaleString(language), ...values },
        new Intl.PluralRules(language).select(count),
      ),
  },
);
