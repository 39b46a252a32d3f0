import pluralize from 'pluralize';
import { z } from 'zod';
import { withoutUndefined } from '../kernel/check.js';
import { humanize } from '../kernel/text.js';

/** The words that screens use for a type or taxonomy. Those not given follow from `singular` and `plural`. */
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

// Within a sentence "Cars" becomes "cars", and "FAQs" stays as it is.
const inSentence = (label: string): string =>
  label.replace(/\p{Lu}(?=\p{Ll}+(\s|$))(?<!\p{L}.)/gu, (letter) => letter.toLowerCase());

export function deriveLabels(name: string, given: Partial<Labels> = {}): Labels {
  const singular = given.singular ?? pluralize.singular(humanize(name));
  const plural = given.plural ?? pluralize.plural(singular);
  const [one, many] = [inSentence(singular), inSentence(plural)];
  return {
    singular,
    plural,
    menu: plural,
    archive: plural,
    all: `All ${many}`,
    add: `Add ${one}`,
    edit: `Edit ${one}`,
    view: `View ${one}`,
    search: `Search ${many}`,
    parent: `Parent ${one}`,
    notFound: `No ${many} found.`,
    saved: `${singular} saved.`,
    published: `${singular} published.`,
    deleted: `${singular} deleted.`,
    ...withoutUndefined(given),
  };
}

export const labelsShape = z.strictObject(
  Object.fromEntries(Object.keys(deriveLabels('any')).map((key) => [key, z.string().min(1).optional()])),
);
