import pluralize from 'pluralize';
import { z } from 'zod';
import { inSentence } from '../kernel/language.js';
import { humanize } from '../kernel/text.js';
import { speaking, t } from '../kernel/translate.js';

/** The words that screens use for a type or taxonomy. Those not given follow from `singular` and `plural`. They read in the reader's language. */
export interface Labels {
  readonly singular: string;
  readonly plural: string;
  readonly menu: string;
  /** The heading of its archive. */
  readonly archive: string;
  readonly all: string;
  readonly add: string;
  readonly edit: string;
  readonly view: string;
  readonly search: string;
  readonly parent: string;
  readonly notFound: string;
  readonly saved: string;
  readonly published: string;
  readonly deleted: string;
}

type Names = Pick<Labels, 'singular' | 'plural'>;

const PATTERNS: Readonly<Record<Exclude<keyof Labels, keyof Names>, (names: Names) => string>> = {
  menu: ({ plural }) => plural,
  archive: ({ plural }) => plural,
  // Translators: {item} and {items} are the name of any type or taxonomy, whose gender is not known.
  all: ({ plural }) => t('All {items}', { items: inSentence(plural) }),
  add: ({ singular }) => t('Add {item}', { item: inSentence(singular) }),
  edit: ({ singular }) => t('Edit {item}', { item: inSentence(singular) }),
  view: ({ singular }) => t('View {item}', { item: inSentence(singular) }),
  search: ({ plural }) => t('Search {items}', { items: inSentence(plural) }),
  parent: ({ singular }) => t('Parent {item}', { item: inSentence(singular) }),
  notFound: ({ plural }) => t('No {items} found.', { items: inSentence(plural) }),
  saved: ({ singular }) => t('{item} saved.', { item: singular }),
  published: ({ singular }) => t('{item} published.', { item: singular }),
  deleted: ({ singular }) => t('{item} deleted.', { item: singular }),
};

const inEnglish = <Result>(work: () => Result): Result => speaking.run(undefined, work);

/**
 * Each label is in the reader's language when it is read. One that is not given is first looked for whole, as in
 * "Add car", so that a site's catalog can get its grammar right, and is else made from the translated name.
 */
export function deriveLabels(name: string, given: Partial<Labels> = {}): Labels {
  const singular = inEnglish(() => given.singular) ?? pluralize.singular(humanize(name));
  const plural = inEnglish(() => given.plural) ?? pluralize.plural(singular);
  const labels = {
    get singular() {
      return t.label(given.singular ?? singular);
    },
    get plural() {
      return t.label(given.plural ?? plural);
    },
  };
  for (const [key, pattern] of Object.entries(PATTERNS)) {
    const english = inEnglish(() => pattern({ singular, plural }));
    const get = (): string => {
      const own = given[key as keyof Labels];
      const whole = t.label(own ?? english);
      return own !== undefined || whole !== english ? whole : pattern(labels);
    };
    Object.defineProperty(labels, key, { enumerable: true, get });
  }
  return labels as Labels;
}

export const labelsShape = z.strictObject(
  Object.fromEntries(Object.keys(deriveLabels('any')).map((key) => [key, z.string().min(1).optional()])),
);
