import { field, fieldFromStored, type StoredField } from '../../fields/catalogue.js';
import { type Field, InvalidValue } from '../../fields/field.js';
import { parseInteger, parseNumber, typedNumeral } from '../../fields/kinds/number.js';
import { faultOf } from '../../fields/options.js';
import { isRecord, toList } from '../../kernel/check.js';
import { type Issue, messageOf } from '../../kernel/errors.js';
import { fold } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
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
  const isNumber = made.keys.some(({ suffix, total }) => suffix === '' && total);
  const given = isNumber && typeof input === 'string' ? typedNumeral(input) : input;
  const value = made.accept(given, undefined, { path: '', issues });
  if (issues.length === 0) made.check(value, undefined, { path: '', issues, complete: false });
  if (issues[0]) throw new InvalidValue(issues[0].message);
  return value;
}

const parseBound = (text: string, { kind }: StoredField): unknown =>
  ['date', 'time', 'dateTime'].includes(kind) ? valueFor({ kind }, text) : parseNumber(typedNumeral(text));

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
  if (values.length === 0) throw new InvalidValue(t('Give at least one choice.'));
  if (twice !== undefined) throw new InvalidValue(t('“{name}” is there twice.', { name: twice }));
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
    heading: typed({ label: t('Heading'), description: t('Starts a section above it.') }),
    note: typed({ label: t('Note'), description: t('Shown above it.') }),
    description: typed({ label: t('Help'), description: t('Shown under the input.') }),
    box: typed({
      label: t('Box'),
      description: t('The box that holds it on the edit screen. The usual one is Details.'),
    }),
    required: ticked({ label: t('Required') }),
    public: ticked({ label: t('Public'), description: t('Visitors may see it.') }),
    searchable: ticked({
      label: t('Searchable'),
      description: t('The site’s search finds it. It has to be public.'),
    }),
    many: ticked(about('many', t('Holds several values'))),
    minCount: counted('minCount', t('Fewest values')),
    maxCount: counted('maxCount', t('Most values')),
    secret: ticked(about('secret', t('Secret'), t('It is masked, and cannot be public.'))),
    assigns: ticked(about('assigns', t('Also files the post under these terms'))),
    queryable: ticked({ label: t('Can be filtered and sorted by') }, true),
    hidden: ticked({ label: t('Hidden from the edit screen') }),
    choices: {
      input: field.longText(
        about('choices', t('Choices'), t('One a line. A label can follow, as in “ev : Electric”.')),
      ),
      show: showChoices,
      read: parseChoices,
    },
    to: {
      input: options({
        ...about('to', t('Points at')),
        many: true,
        options: [{ value: 'any', label: t('Any type') }, ...types],
      }),
      show: (option) => option,
      read(value) {
        const names = toList(value ?? []).filter((name) => name === 'any' || schema.types.has(String(name)));
        if (names.length === 0) throw new InvalidValue(t('Choose at least one type.'));
        return names;
      },
    },
    taxonomy: {
      input: options({ ...about('taxonomy', t('Taxonomy')), options: taxonomies }),
      show: (option) => option,
      read(value) {
        if (!schema.taxonomies.has(String(value))) throw new InvalidValue(t('Choose a taxonomy.'));
        return value;
      },
    },
    currency: {
      ...typed(about('currency', t('Currency'), t('A code, such as EUR.'))),
      read: (value) =>
        String(value ?? '')
          .trim()
          .toUpperCase(),
    },
    currencies: typed(about('currencies', t('Other currencies'), t('Such as USD, GBP.')), (text) =>
      commaList(text.toUpperCase()),
    ),
    min: typed(about('min', t('Minimum')), parseBound),
    max: typed(about('max', t('Maximum')), parseBound),
    places: typed(about('places', t('Decimal places')), parseInteger),
    minLength: typed(about('minLength', t('Fewest characters')), parseInteger),
    maxLength: typed(about('maxLength', t('Most characters')), parseInteger),
    pattern: typed(
      about(
        'pattern',
        t('Pattern'),
        t('A regular expression, such as {example}', { example: '^[A-Z]{2}\\d+$' }),
      ),
      parsePattern,
    ),
    accept: typed(about('accept', t('Kinds of file'), t('Such as image/*, .pdf')), commaList),
    maxSize: typed(
      about('maxSize', t('Largest file, in MB')),
      (text) => Math.round(parseNumber(typedNumeral(text)) * MEGABYTE),
      (bytes) => String(Number(bytes) / MEGABYTE),
    ),
    default: typed(
      about('default', t('Default'), t('The value while none is stored. Put commas between several.')),
      (text, { default: _old, ...next }) => valueFor(next, next.many ? commaList(text) : text),
      showDefault,
    ),
  };
}
