import { Ambient } from './ambient.js';
import type { Html } from './html.js';

/** The translations of one language. */
export interface Catalog {
  /** Such as `de-CH`. */
  readonly locale: string;
  /** With a count, the plural form that goes with it. */
  find(domain: string, context: string, text: string, count?: number): string | undefined;
}

/** The language of the request, mail or job that is under way. */
export const speaking = new Ambient<Catalog>();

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
}

const PLACEHOLDER = /\{(\w+)\}/g;

const fill = (text: string, values: Values<string | number> | undefined): string =>
  values ? text.replace(PLACEHOLDER, (whole, name: string) => String(values[name] ?? whole)) : text;

/** The `t` of a plugin or theme, whose name is the domain. */
export function translator(domain: string): Translator {
  const find = (text: string, context = ''): string => speaking.get()?.find(domain, context, text) ?? text;
  const more: Pick<Translator, keyof Translator> = {
    plural(count, one, many, values) {
      const catalog = speaking.get();
      const text = catalog?.find(domain, '', one, count) ?? (count === 1 ? one : many);
      return fill(text, { count: count.toLocaleString(catalog?.locale ?? 'en'), ...values });
    },
    context: (context, text, values) => fill(find(text, context), values),
    html: (text, values) =>
      find(text)
        .split(PLACEHOLDER)
        .map((part, index) => (index % 2 === 0 ? part : part in values ? values[part] : `{${part}}`)),
    later: (text) => text,
  };
  return Object.assign((text: string, values?: Values<string | number>) => fill(find(text), values), more);
}

/** Quoin's own. */
export const t = translator('quoin');
