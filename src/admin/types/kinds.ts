import { LAYOUT, type StorableKind } from '../../fields/catalogue.js';
import { own } from '../../kernel/check.js';
import { inEachLanguage } from '../../kernel/language.js';
import { humanize } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';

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

export const KINDS: Readonly<Record<StorableKind, Kind>> = inEachLanguage(() => ({
  text: { label: t('Text'), options: [...VALUE, ...LENGTH, 'pattern', 'secret'] },
  longText: { label: t('Long text'), options: [...VALUE, ...LENGTH] },
  richText: { label: t('Rich text'), options: [...VALUE, ...LENGTH] },
  integer: { label: t('Whole number'), options: [...VALUE, ...RANGE] },
  decimal: { label: t('Decimal number'), options: [...VALUE, ...RANGE, 'places'] },
  money: { label: t('Money'), options: [...VALUE, ...RANGE, 'currency', 'currencies'] },
  boolean: { label: t('Yes or no'), options: VALUE },
  choice: { label: t('Choice'), options: [...VALUE, 'choices'] },
  rating: { label: t('Rating'), options: [...VALUE, 'max'] },
  date: { label: t('Date'), options: [...VALUE, ...RANGE] },
  time: { label: t('Time'), options: [...VALUE, ...RANGE] },
  dateTime: { label: t('Date and time'), options: [...VALUE, ...RANGE] },
  email: { label: t('Email address'), options: VALUE },
  url: { label: t('Web address'), options: VALUE },
  link: { label: t('Link'), options: MANY },
  colour: { label: t('Colour'), options: VALUE },
  mapPoint: { label: t('Map point'), options: MANY },
  image: { label: t('Image'), options: [...MANY, ...FILE] },
  file: { label: t('File'), options: [...MANY, ...FILE] },
  gallery: { label: t('Gallery'), options: [...COUNT, ...FILE] },
  relation: { label: t('Relation'), options: [...MANY, 'to'] },
  term: { label: t('Term'), options: [...MANY, 'taxonomy', 'assigns'] },
  user: { label: t('User'), options: MANY },
  group: { label: t('Group'), options: [] },
  repeater: { label: t('Repeater'), options: RANGE },
  flexible: { label: t('Flexible layouts'), options: [...RANGE, 'labels'] },
}));

/** Also for a layout, and for the kinds that only code can declare. */
export const kindLabel = (kind: string): string =>
  own<Kind>(KINDS, kind)?.label ?? (kind === LAYOUT ? t('Layout') : humanize(kind));

/** The kinds that take an option, or none if it is not one that depends on the kind. */
export const kindsWith = (option: string): string[] =>
  Object.entries(KINDS).flatMap(([kind, { options }]) => (options.includes(option) ? kind : []));
