import { fieldFromStored, type StoredField } from '../../fields/catalogue.js';
import { MAX_TEXT_LENGTH } from '../../fields/kinds/text.js';
import { faultOf } from '../../fields/options.js';
import { isRecord, own, withoutUndefined } from '../../kernel/check.js';
import { fold } from '../../kernel/text.js';
import { toKey } from '../wxr/records.js';
import type { AcfField } from './items.js';
import { countOf, isOn, numberOf, textOf, textsOf, wordsOf } from './settings.js';
import { unenforced } from './unmatched.js';
import { ICON_FIELDS } from './values.js';

/** Says what a field does differently here. */
type Say = (reason: string, detail?: string) => void;

type Translate = (field: AcfField, say: Say) => StoredField;

const MEGABYTE = 1024 * 1024;

const usual = ({ default_value }: AcfField): string | undefined => textOf(default_value) || undefined;
const counts = ({ min, max }: AcfField): object => ({ minCount: countOf(min), maxCount: countOf(max) });
const several = (many: boolean): object => (many ? { many } : {});

const typed =
  (kind: string): Translate =>
  (field) => ({ kind, default: usual(field) });

const text =
  (kind: string): Translate =>
  (field) => {
    const maxLength = countOf(field.maxlength);
    return { kind: (maxLength ?? 0) > MAX_TEXT_LENGTH ? 'longText' : kind, maxLength, default: usual(field) };
  };

const number: Translate = (field, say) => {
  const isRange = field.type === 'range';
  const step = numberOf(field.step) ?? (isRange ? 1 : undefined);
  const [min, max] = [
    numberOf(field.min) ?? (isRange ? 0 : undefined),
    numberOf(field.max) ?? (isRange ? 100 : undefined),
  ];
  if (step && step !== 1) say('A number’s step is not enforced');
  const kind = step && Number.isInteger(step) && Number.isInteger(min ?? 0) ? 'integer' : 'decimal';
  return { kind, min, max, default: numberOf(field.default_value) };
};

/** A list of choices has their places as values. One that holds others is a group of options. */
const pairsOf = (choices: unknown): [value: string, label: string][] =>
  typeof choices === 'string'
    ? choices.split('\n').map((line) => {
        const [value = '', label = value] = line.trim().split(' : ');
        return [value, label];
      })
    : Object.entries(choices ?? {}).flatMap(([value, label]): [string, string][] =>
        isRecord(label) ? pairsOf(label) : [[value, wordsOf(label) || value]],
      );

const choice: Translate = (field, say) => {
  const many = field.type === 'checkbox' || (field.type === 'select' && isOn(field.multiple));
  const given = pairsOf(field.choices).filter(([value]) => value !== '');
  const pairs = [...new Map(given.toReversed().map((pair) => [fold(pair[0]), pair])).values()];
  const choices = Object.fromEntries(given.filter((pair) => pairs.includes(pair)));
  if (pairs.length < given.length) say('Choices that differ only in case or accents became one');
  if (pairs.length === 0) {
    say('A field whose choices came from code is a text field');
    return { kind: 'text', ...several(many) };
  }
  if (['allow_custom', 'other_choice', 'create_options'].some((setting) => isOn(field[setting])))
    say('A choice of one’s own cannot be typed. Those that are stored are kept');
  const defaults = textsOf(field.default_value)
    .flatMap((lines) => lines.split('\n'))
    .map((line) => line.trim().split(' : ')[0] ?? '')
    .filter(Boolean);
  return {
    kind: 'choice',
    choices,
    ...several(many),
    default: many && defaults.length > 0 ? defaults : defaults[0],
  };
};

const file =
  (kind: string): Translate =>
  (field) => {
    const endings =
      textOf(field.mime_types)
        .toLowerCase()
        .match(/[\w/+-]+/g) ?? [];
    const accept = endings.flatMap((ending) =>
      /^jpe?g$/.test(ending) ? ['.jpg', '.jpeg'] : ending.includes('/') ? ending : `.${ending}`,
    );
    const [, size, unit = 'M'] = /^([\d.]+)\s*(?:([KMG])B?)?$/i.exec(textOf(field.max_size).trim()) ?? [];
    return {
      kind,
      accept: accept.length > 0 ? [...new Set(accept)] : undefined,
      maxSize: countOf(Number(size) * MEGABYTE * 1024 ** ('KMG'.indexOf(unit.toUpperCase()) - 1)),
      ...(kind === 'gallery' && counts(field)),
    };
  };

const relation: Translate = (field) => {
  const types = textsOf(field.post_type);
  const to = types.length === 0 || types.includes('all') ? ['any'] : types.map(toKey);
  return {
    kind: 'relation',
    to,
    ...(field.type === 'relationship' ? { many: true, ...counts(field) } : several(isOn(field.multiple))),
  };
};

const rows =
  (kind: string): Translate =>
  (field) => ({ kind, min: countOf(field.min ?? field.row_min), max: countOf(field.max ?? field.row_limit) });

const KINDS: Readonly<Record<string, Translate>> = {
  text: text('text'),
  textarea: text('longText'),
  number,
  range: number,
  email: typed('email'),
  url: typed('url'),
  password: () => ({ kind: 'text', secret: true, queryable: false }),
  image: file('image'),
  file: file('file'),
  gallery: file('gallery'),
  wysiwyg: typed('richText'),
  oembed(_field, say) {
    say('An embed is a web address, and shows as a link');
    return { kind: 'url' };
  },
  select: choice,
  checkbox: choice,
  radio: choice,
  button_group: choice,
  true_false: (field) => ({ kind: 'boolean', default: isOn(field.default_value) || undefined }),
  link: () => ({ kind: 'link' }),
  post_object: relation,
  page_link: relation,
  relationship: relation,
  taxonomy(field, say) {
    if (isOn(field.load_terms))
      say('A field of terms does not follow the terms that a post is given elsewhere');
    return {
      kind: 'term',
      taxonomy: toKey(textOf(field.taxonomy)) || 'category',
      ...several(!['radio', 'select'].includes(textOf(field.field_type))),
      assigns: isOn(field.save_terms ?? field.load_save_terms) || undefined,
    };
  },
  user: (field) => ({
    kind: 'user',
    ...several(isOn(field.multiple) || field.field_type === 'multi_select'),
  }),
  google_map: () => ({ kind: 'mapPoint' }),
  date_picker: () => ({ kind: 'date' }),
  date_time_picker: (field) => ({ kind: field.show_date === 'false' ? 'time' : 'dateTime' }),
  time_picker: () => ({ kind: 'time' }),
  color_picker: typed('colour'),
  icon_picker(_field, say) {
    say('An icon is a group of its source and its name, image or address');
    return { kind: 'group', fields: ICON_FIELDS };
  },
  group: () => ({ kind: 'group' }),
  repeater: rows('repeater'),
  flexible_content: rows('flexible'),
};

export const isKnownType = (type: string): boolean => Object.hasOwn(KINDS, type);

const unknown: Translate = ({ type }, say) => {
  say('A field of an unknown kind keeps its values as text', type);
  return { kind: /icon|awesome|phone|colou?r/.test(type) ? 'text' : 'longText' };
};

function helpOf({ type, instructions, message, prepend, append }: AcfField): string | undefined {
  const unit = [prepend, append].map(wordsOf).filter(Boolean).join(' … ');
  const parts = [type === 'true_false' && wordsOf(message), wordsOf(instructions), unit && `(${unit})`];
  return parts.filter(Boolean).join(' ') || undefined;
}

/** The field here for one of ACF's, without what it holds or depends on. */
export function toStoredField(field: AcfField, say: Say): StoredField {
  const translated = (own(KINDS, field.type) ?? unknown)(field, say);
  const lost = isKnownType(field.type) ? unenforced(field) : [];
  if (lost.length > 0) say('A setting of a field has no counterpart', lost.join(', '));
  let made: StoredField = withoutUndefined({
    ...translated,
    label: wordsOf(field.label) || undefined,
    description: helpOf(field),
    required: isOn(field.required) || undefined,
  });
  // ACF does not check its settings against each other.
  for (const options of [['default'], ['min', 'max', 'minCount', 'maxCount'], ['accept']]) {
    const fault = faultOf(fieldFromStored(made));
    if (!fault) break;
    if (options.some((option) => option in made))
      say('A default or limit that does not fit its field was left out', fault);
    made = Object.fromEntries(
      Object.entries(made).filter(([option]) => !options.includes(option)),
    ) as StoredField;
  }
  return made;
}
