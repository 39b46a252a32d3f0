import { own } from '../kernel/check.js';
import { mapValues } from '../kernel/collections.js';
import { DeclarationError } from '../kernel/errors.js';
import { suggest } from '../kernel/text.js';
import type { Field, Fields } from './field.js';
import { file, gallery, image } from './kinds/attachment.js';
import { boolean } from './kinds/boolean.js';
import { choice, choiceType } from './kinds/choice.js';
import { colour } from './kinds/colour.js';
import { computed } from './kinds/computed.js';
import { date, dateTime, time } from './kinds/date-time.js';
import { email } from './kinds/email.js';
import { group } from './kinds/group.js';
import { link } from './kinds/link.js';
import { mapPoint } from './kinds/map-point.js';
import { money } from './kinds/money.js';
import { decimal, integer } from './kinds/number.js';
import { rating } from './kinds/rating.js';
import { relation, relationType, term, termType, user } from './kinds/reference.js';
import { flexible, repeater } from './kinds/rows.js';
import { longText, richText, text } from './kinds/text.js';
import { url } from './kinds/url.js';

/** The built-in kinds of field. */
export const field = {
  /** One line, of up to 500 characters. */
  text,
  /** Plain text of any length. */
  longText,
  /** HTML, shown as a post's content is. */
  richText,
  /** A whole number. */
  integer,
  /** A number with a fraction. For prices use `money`. */
  decimal,
  /** An exact amount with its currency. */
  money,
  /** Yes or no. */
  boolean,
  /** One of a list of values, or several with `many`. */
  choice,
  /** From 1 to `max` stars, five unless given. */
  rating,
  /** A day: `2026-03-29`. */
  date,
  /** A time of day: `19:30:00`. */
  time,
  /** A day and time on the site's clock: `2026-03-29T19:30:00`. */
  dateTime,
  /** An email address. */
  email,
  /** A web address, or a path on this site. */
  url,
  /** An address with its text, and whether it opens in a new tab. */
  link,
  /** A colour: `#1a73e8`. */
  colour,
  /** A latitude and longitude, with an address if wanted. */
  mapPoint,
  /** The id of an attachment that is shown as an image. */
  image,
  /** The id of an attachment that is shown as a link. */
  file,
  /** The ids of images, in order. */
  gallery,
  /** The id of a post of the given type, or several with `many`. */
  relation,
  /** The id of a term of the given taxonomy, or several with `many`. */
  term,
  /** The id of a user. */
  user,
  /** Fields that belong together, such as the lines of an address. */
  group,
  /** Rows that all have the same fields. */
  repeater,
  /** Rows that each have one of several layouts. */
  flexible,
  /** A value that follows from the fields beside it. It is indexed like the field that it is given. */
  computed,
};

/**
 * A field as plain data, for definitions that are kept in the database: its kind, and its options. What code gives
 * as a first argument is the option `choices`, `to`, `taxonomy`, `fields` or `layouts`, and a `pattern` is its source.
 */
export interface StoredField {
  readonly kind: string;
  readonly [option: string]: unknown;
}

export type StoredFields = Readonly<Record<string, StoredField>>;

/** The kind that a layout of flexible rows has among what `innerOf` gives. */
export const LAYOUT = 'layout';

/** The fields of a group, repeater or layout, or the layouts of flexible rows. Other kinds have none. */
export function innerOf({ kind, fields = {}, layouts = {} }: StoredField): StoredFields | undefined {
  if (kind !== 'flexible')
    return ['group', 'repeater', LAYOUT].includes(kind) ? (fields as StoredFields) : undefined;
  return mapValues(layouts as Record<string, StoredFields>, (inner) => ({ kind: LAYOUT, fields: inner }));
}

export function withInner(stored: StoredField, inner: StoredFields): StoredField {
  return stored.kind === 'flexible'
    ? { ...stored, layouts: mapValues(inner, (layout) => innerOf(layout)) }
    : { ...stored, fields: inner };
}

// A computed field holds a function, which is no plain data.
const { computed: _computed, ...plain } = field;
const STORABLE = {
  ...plain,
  choice: choiceType,
  relation: relationType,
  term: termType,
  text: ({ pattern, ...options }: { pattern?: string }): Field =>
    text(pattern === undefined ? options : { ...options, pattern: new RegExp(pattern) }),
  group: ({ fields = {}, ...options }: { fields?: StoredFields }): Field =>
    group(fieldsFromStored(fields), options),
  repeater: ({ fields = {}, ...options }: { fields?: StoredFields }): Field =>
    repeater(fieldsFromStored(fields), options),
  flexible: ({ layouts = {}, ...options }: { layouts?: Record<string, StoredFields> }): Field =>
    flexible(mapValues(layouts, fieldsFromStored), options),
};

export type StorableKind = keyof typeof STORABLE;

export function fieldFromStored({ kind, ...options }: StoredField): Field {
  const make = own<unknown>(STORABLE, kind) as ((options: object) => Field) | undefined;
  if (!make)
    throw new DeclarationError(`"${kind}" is no kind of field. ${suggest(kind, Object.keys(STORABLE))}`);
  return make(options);
}

export function fieldsFromStored(stored: StoredFields): Fields {
  return mapValues(stored, fieldFromStored);
}
