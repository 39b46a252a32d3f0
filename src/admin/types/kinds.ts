import { LAYOUT, type StorableKind } from '../../fields/catalogue.js';
import { own } from '../../kernel/check.js';
import { humanize } from '../../kernel/text.js';

interface Kind {
  readonly label: string;
  /** The options that it takes beside those of all fields, and that the builder offers. */
  readonly options: readonly string[];
}

const COUNT = ['minCount', 'maxCount'];
const MANY = ['many', ...COUNT];
const VALUE = [...MANY, 'default'];
const RANGE = ['min', 'max'];
const LENGTH = ['minLength', 'maxLength'];
const FILE = ['accept', 'maxSize'];

export const KINDS: Readonly<Record<StorableKind, Kind>> = {
  text: { label: 'Text', options: [...VALUE, ...LENGTH, 'pattern', 'secret'] },
  longText: { label: 'Long text', options: [...VALUE, ...LENGTH] },
  richText: { label: 'Rich text', options: [...VALUE, ...LENGTH] },
  integer: { label: 'Whole number', options: [...VALUE, ...RANGE] },
  decimal: { label: 'Decimal number', options: [...VALUE, ...RANGE, 'places'] },
  money: { label: 'Money', options: [...VALUE, ...RANGE, 'currency', 'currencies'] },
  boolean: { label: 'Yes or no', options: VALUE },
  choice: { label: 'Choice', options: [...VALUE, 'choices'] },
  rating: { label: 'Rating', options: [...VALUE, 'max'] },
  date: { label: 'Date', options: [...VALUE, ...RANGE] },
  time: { label: 'Time', options: [...VALUE, ...RANGE] },
  dateTime: { label: 'Date and time', options: [...VALUE, ...RANGE] },
  email: { label: 'Email address', options: VALUE },
  url: { label: 'Web address', options: VALUE },
  link: { label: 'Link', options: MANY },
  colour: { label: 'Colour', options: VALUE },
  mapPoint: { label: 'Map point', options: MANY },
  image: { label: 'Image', options: [...MANY, ...FILE] },
  file: { label: 'File', options: [...MANY, ...FILE] },
  gallery: { label: 'Gallery', options: [...COUNT, ...FILE] },
  relation: { label: 'Relation', options: [...MANY, 'to'] },
  term: { label: 'Term', options: [...MANY, 'taxonomy', 'assigns'] },
  user: { label: 'User', options: MANY },
  group: { label: 'Group', options: [] },
  repeater: { label: 'Repeater', options: RANGE },
  flexible: { label: 'Flexible layouts', options: [...RANGE, 'labels'] },
};

/** Also for a layout, and for the kinds that only code can declare. */
export const kindLabel = (kind: string): string => own<Kind>(KINDS, kind)?.label ?? humanize(kind);

/** The kinds that take an option, or none if it is not one that depends on the kind. */
export const kindsWith = (option: string): string[] =>
  Object.entries(KINDS).flatMap(([kind, { options }]) => (options.includes(option) ? kind : []));

export const nounOf = (kind: string): string => (kind === LAYOUT ? 'layout' : 'field');
