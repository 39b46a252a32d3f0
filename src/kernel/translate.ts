import { Ambient } from './ambient.js';
import { getOrSet, remembering } from './collections.js';
import type { Html } from './html.js';
import { formatNumber } from './numbers.js';

/** The translations of one language. */
export interface Catalog {
  /** Such as `de-CH`. */
  readonly locale: string;
  /** With a count, the plural form that goes with it. */
  find(domain: string, context: string, text: string, count?: number): string | undefined;
  /** A label, whose owner is not known where it is shown. `domains` are those that have marked it. */
  findLabel(text: string, domains: ReadonlySet<string> | undefined): string | undefined;
}

/** The language of the request, mail or job that is under way. Without one, texts are English. */
export const speaking = new Ambient<Catalog | undefined>();

/** The domain of Quoin's own texts. */
export const CORE_DOMAIN = 'quoin';

type Values<Value> = Readonly<Record<string, Value>>;

/** Gives text in the reader's language. `{name}` in a text stands for the value of that name. */
export interface Translator {
  (text: string, values?: Values<string | number>): string;
  /** `{count}` is the count, written as the language writes numbers. */
  plural(count: number, one: string, many: string, values?: Values<string | number>): string;
  /** For a text that means several things, such as "Post". The context tells translators which. */
  context(context: string, text: string, values?: Values<string | number>): string;
  /** For a sentence with elements among its values. */
  html(text: string, values: Values<Html>): Html;
  /** Marks a label in a declaration, and gives it back unchanged. It is translated each time that it is shown. */
  later<Text extends string>(text: Text): Text;
  /** Translates a label that was marked with `later`, by any plugin. Quoin does so for the labels that it shows. */
  label(text: string): string;
}

export const PLACEHOLDER = /\{(\w+)\}/g;

/** Each marked label, with the domains that marked it. It follows from the code alone, so all sites share it. */
const marked = new Map<string, Set<string>>();

/** Words and the names of values, in turn. */
const piecesOf = remembering((text) => text.split(PLACEHOLDER));

function fill(text: string, values: Values<string | number> | undefined): string {
  if (!values) return text;
  return piecesOf(text).reduce(
    (filled, piece, index) => filled + (index % 2 === 0 ? piece : (values[piece] ?? `{${piece}}`)),
  );
}

/** The `t` of a plugin or theme, whose name is the domain. */
export function translator(domain: string): Translator {
  const find = (text: string, context = ''): string => speaking.get()?.find(domain, context, text) ?? text;
  const more: Pick<Translator, keyof Translator> = {
    plural(count, one, many, values) {
      const catalog = speaking.get();
      const text = catalog?.find(domain, '', one, count) ?? (count === 1 ? one : many);
      return fill(text, { count: formatNumber(count, catalog?.locale ?? 'en'), ...values });
    },
    context: (context, text, values) => fill(find(text, context), values),
    html: (text, values) =>
      find(text)
        .split(PLACEHOLDER)
        .map((part, index) =>
          index % 2 === 0 ? part : Object.hasOwn(values, part) ? values[part] : `{${part}}`,
        ),
    later(text) {
      getOrSet(marked, text, () => new Set()).add(domain);
      return text;
    },
    label: (text) => speaking.get()?.findLabel(text, marked.get(text)) ?? text,
  };
  return Object.assign((text: string, values?: Values<string | number>) => fill(find(text), values), more);
}

/** Quoin's own. */
export const t = translator(CORE_DOMAIN);
