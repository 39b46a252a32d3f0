import { field, fieldFromStored, type StoredField } from '../../fields/catalogue.js';
import { type Field, InvalidValue } from '../../fields/field.js';
import { parseInteger, parseNumber } from '../../fields/kinds/number.js';
import { faultOf } from '../../fields/options.js';
import { isRecord, toList } from '../../kernel/check.js';
import { type Issue, messageOf } from '../../kernel/errors.js';
import { fold } from '../../kernel/text.js';
import type { Schema } from '../../schema/schema.js';
import { line, options } from '../form/inputs.js';
import { kindsWith } from './kinds.js';

/** How one option of a field is typed. */
export interface Option {
  readonly input: Field;
  /** What its input starts with. */
  show(option: unknown): unknown;
  /** The option for what was typed, or `undefined` to leave it out. Throws `InvalidValue`. */
  read(typed: unknown, next: StoredField): unknown;
}

type About = Pick<Field['options'], 'label' | 'description' | 'showIf' | 'required'>;

const MEGABYTE = 1024 * 1024;
const commaList = (text: string): string[] => text.split(',').flatMap((item) => item.trim() || []);

function typed(
  about: About,
  parse: (text: string, next: StoredField) => unknown = (text) => text,
  show: (option: unknown) => string = (option) => toList(option).join(', '),
): Option {
  return {
    input: line(about),
    show: (option) => (option === undefined ? undefined : show(option)),
    read(value, next) {
      const text = String(value ?? '').trim();
      return text === '' ? undefined : parse(text, next);
    },
  };
}

const ticked = (about: About, usual = false): Option => ({
  input: field.boolean(about),
  show: (option) => option ?? usual,
  read: (value) => (Boolean(value) === usual ? undefined : Boolean(value)),
});

/** A value of a field as it would be stored. Throws `InvalidValue`. */
export function valueFor(stored: StoredField, input: unknown): unknown {
  const [made, issues] = [fieldFromStored(stored), [] as Issue[]];
  // The field's own fault is reported beside the option that causes it.
  if (faultOf(made)) return input;
  const value = made.accept(input, undefined, { path: '', issues });
  if (issues.length === 0) made.check(value, undefined, { path: '', issues, complete: false });
  if (issues[0]) throw new InvalidValue(issues[0].message);
  return value;
}

const parseBound = (text: string, { kind }: StoredField): unknown =>
  ['date', 'time', 'dateTime'].includes(kind) ? valueFor({ kind }, text) : parseNumber(text);

function parsePattern(text: string): string {
  try {
    return new RegExp(text).source;
  } catch (error) {
    throw new InvalidValue(`${messageOf(error)}.`);
  }
}

function parseChoices(text: unknown): unknown {
  const pairs = String(text ?? '')
    .split('\n')
    .filter((one) => one.trim())
    .map((one) => one.split(/ : (.*)/, 2).map((part) => part.trim()));
  const values = pairs.map(([value = '']) => value);
  const twice = values.find(
    (value, index) => values.findIndex((other) => fold(other) === fold(value)) < index,
  );
  if (values.length === 0) throw new InvalidValue('Give at least one choice.');
  if (twice !== undefined) throw new InvalidValue(`“${twice}” is there twice.`);
  if (pairs.every(([, label]) => !label)) return values;
  return Object.fromEntries(pairs.map(([value, label]) => [value, label || value]));
}

const showChoices = (choices: unknown = []): string =>
  (isRecord(choices) ? Object.entries(choices).map((pair) => pair.join(' : ')) : toList(choices)).join('\n');

const showDefault = (option: unknown): string =>
  toList(option)
    .map((item) => (typeof item === 'boolean' ? (item ? 'yes' : 'no') : isRecord(item) ? item.amount : item))
    .join(', ');

/** The options that the builder offers, in the order in which they are read: a default follows from the rest. */
export function fieldOptions(schema: Schema): Readonly<Record<string, Option>> {
  const about = (name: string, label: string, description?: string): About => {
    const kinds = kindsWith(name);
    return { label, description, showIf: kinds.length > 0 ? { kind: { in: kinds } } : undefined };
  };
  const types = [...schema.types.values()].map(({ name, labels }) => ({ value: name, label: labels.plural }));
  const taxonomies = [...schema.taxonomies.values()].map(({ name, labels }) => ({
    value: name,
    label: labels.plural,
  }));
  const counted = (name: string, label: string): Option =>
    typed(
      { label, showIf: [{ kind: { in: kindsWith(name) }, many: true }, { kind: 'gallery' }] },
      parseInteger,
    );
  return {
    heading: typed({ label: 'Heading', description: 'Starts a section above it.' }),
    note: typed({ label: 'Note', description: 'Shown above it.' }),
    description: typed({ label: 'Help', description: 'Shown under the input.' }),
    box: typed({
      label: 'Box',
      description: 'The box that holds it on the edit screen. The usual one is Details.',
    }),
    required: ticked({ label: 'Required' }),
    public: ticked({ label: 'Public', description: 'Visitors may see it.' }),
    searchable: ticked({
      label: 'Searchable',
      description: 'The site’s search finds it. It has to be public.',
    }),
    many: ticked(about('many', 'Holds several values')),
    minCount: counted('minCount', 'Fewest values'),
    maxCount: counted('maxCount', 'Most values'),
    secret: ticked(about('secret', 'Secret', 'It is masked, and cannot be public.')),
    assigns: ticked(about('assigns', 'Also files the post under these terms')),
    queryable: ticked({ label: 'Can be filtered and sorted by' }, true),
    hidden: ticked({ label: 'Hidden from the edit screen' }),
    choices: {
      input: field.longText(
        about('choices', 'Choices', 'One a line. A label can follow, as in “ev : Electric”.'),
      ),
      show: showChoices,
      read: parseChoices,
    },
    to: {
      input: options({
        ...about('to', 'Points at'),
        many: true,
        options: [{ value: 'any', label: 'Any type' }, ...types],
      }),
      show: (option) => option,
      read(value) {
        const names = toList(value ?? []).filter((name) => name === 'any' || schema.types.has(String(name)));
        if (names.length === 0) throw new InvalidValue('Choose at least one type.');
        return names;
      },
    },
    taxonomy: {
      input: options({ ...about('taxonomy', 'Taxonomy'), options: taxonomies }),
      show: (option) => option,
      read(value) {
        if (!schema.taxonomies.has(String(value))) throw new InvalidValue('Choose a taxonomy.');
        return value;
      },
    },
    currency: {
      ...typed(about('currency', 'Currency', 'A code, such as EUR.')),
      read: (value) =>
        String(value ?? '')
          .trim()
          .toUpperCase(),
    },
    currencies: typed(about('currencies', 'Other currencies', 'Such as USD, GBP.'), (text) =>
      commaList(text.toUpperCase()),
    ),
    min: typed(about('min', 'Minimum'), parseBound),
    max: typed(about('max', 'Maximum'), parseBound),
    places: typed(about('places', 'Decimal places'), parseInteger),
    minLength: typed(about('minLength', 'Fewest characters'), parseInteger),
    maxLength: typed(about('maxLength', 'Most characters'), parseInteger),
    pattern: typed(about('pattern', 'Pattern', 'A regular expression, such as ^[A-Z]{2}\\d+$'), parsePattern),
    accept: typed(about('accept', 'Kinds of file', 'Such as image/*, .pdf'), commaList),
    maxSize: typed(
      about('maxSize', 'Largest file, in MB'),
      (text) => Math.round(parseNumber(text) * MEGABYTE),
      (bytes) => String(Number(bytes) / MEGABYTE),
    ),
    default: typed(
      about('default', 'Default', 'The value while none is stored. Put commas between several.'),
      (text, { default: _old, ...next }) => valueFor(next, next.many ? commaList(text) : text),
      showDefault,
    ),
  };
}
