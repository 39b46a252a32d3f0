import type { StoredField } from '../../fields/catalogue.js';
import { isFieldName } from '../../fields/field-set.js';
import { isEmail } from '../../fields/kinds/email.js';
import { MAX_TEXT_LENGTH } from '../../fields/kinds/text.js';
import { isWebAddress } from '../../fields/kinds/url.js';
import { own } from '../../kernel/check.js';
import { getOrSet } from '../../kernel/collections.js';
import { parseLocalTime } from '../../kernel/time.js';
import { looksSerialized } from '../php.js';
import type { Meta } from '../wxr/records.js';

const MAX_FIELDS = 500;
const isRealTime =
  (form: RegExp, prefix = '') =>
  (value: string) =>
    form.test(value) && parseLocalTime(prefix + value) !== undefined;

// From the narrowest. A kind fits only where its value gives the same text back: 0012 is no integer.
const KINDS: readonly (readonly [kind: string, fits: (value: string) => boolean])[] = [
  ['boolean', (value) => value === '0' || value === '1'],
  ['integer', (value) => /^(0|-?[1-9]\d{0,14})$/.test(value)],
  [
    'decimal',
    (value) => /^-?(0|[1-9]\d*)(\.\d{1,6})?$/.test(value) && value.length <= 15 && !/^-[0.]+$/.test(value),
  ],
  ['date', isRealTime(/^\d{4}-\d\d-\d\d$/)],
  ['dateTime', isRealTime(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/)],
  ['time', isRealTime(/^\d\d:\d\d:\d\d$/, '2000-01-01 ')],
  ['colour', (value) => /^#[0-9a-f]{6}$/.test(value)],
  ['email', isEmail],
  ['url', (value) => !/\s/.test(value) && isWebAddress(value)],
  ['text', (value) => value.length <= MAX_TEXT_LENGTH && !value.includes('\n') && !hasMarkup(value)],
  ['longText', (value) => !hasMarkup(value)],
  ['richText', () => true],
];

const TEXTS = ['text', 'longText', 'richText'];
const WIDER: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(
    ['decimal', 'date', 'dateTime', 'time', 'colour', 'email'].map((kind) => [kind, TEXTS]),
  ),
  boolean: ['integer', 'decimal', ...TEXTS],
  integer: ['decimal', ...TEXTS],
  url: TEXTS.slice(1),
  text: TEXTS.slice(1),
  longText: TEXTS.slice(2),
};

const hasMarkup = (value: string): boolean => /<\/[a-z]\w*>|<(br|img|hr)\b[^<>]*>/i.test(value);
const SOUNDS_LIKE_A_SWITCH = /(^|[_-])(is|has|show|hide|enabled?|disabled?|featured|active|visible)($|[_-])/i;

interface Seen {
  kinds: typeof KINDS;
  many: boolean;
  hasValue: boolean;
  hasZero: boolean;
  hasOne: boolean;
  isSerialized: boolean;
}

/** Works out, from the meta of one type's posts, which field each key could be. */
export class FieldSurvey {
  readonly #keys = new Map<string, Seen>();

  add(meta: Meta): void {
    const inThisPost = new Set<string>();
    for (const [key, value] of meta) {
      if (key.startsWith('_') || (this.#keys.size >= MAX_FIELDS * 4 && !this.#keys.has(key))) continue;
      const seen = getOrSet(this.#keys, key, () => ({
        kinds: KINDS,
        many: false,
        hasValue: false,
        hasZero: false,
        hasOne: false,
        isSerialized: false,
      }));
      seen.many ||= inThisPost.has(key);
      inThisPost.add(key);
      if (value === '') continue;
      seen.hasValue = true;
      seen.hasZero ||= value === '0';
      seen.hasOne ||= value === '1';
      seen.isSerialized ||= looksSerialized(value);
      if (!seen.kinds.every(([, fits]) => fits(value)))
        seen.kinds = seen.kinds.filter(([, fits]) => fits(value));
    }
  }

  /** The fields, and for each key that gets none, the reason. A field from an `earlier` file widens if it has to. */
  conclude(
    earlier: Readonly<Record<string, StoredField>> = {},
    isTaken?: (key: string) => boolean,
  ): {
    fields: Record<string, StoredField>;
    undeclared: [key: string, reason: string][];
  } {
    const fields: [string, StoredField][] = [];
    const undeclared: [string, string][] = [];
    for (const [key, { kinds, many, hasValue, hasZero, hasOne, isSerialized }] of this.#keys) {
      if (isTaken?.(key)) continue;
      // Zeros or ones alone may as well be a count.
      const isSwitch = (hasZero && hasOne) || SOUNDS_LIKE_A_SWITCH.test(key);
      const kind = kinds.find(([name]) => name !== 'boolean' || isSwitch)?.[0] ?? 'text';
      const known = own(earlier, key);
      const wider =
        known &&
        [known.kind, ...(WIDER[known.kind] ?? [])].find((one) => kinds.some(([name]) => name === one));
      if (known) fields.push([key, { ...known, kind: wider ?? known.kind, ...(many && { many }) }]);
      else if (isSerialized) undeclared.push([key, 'it holds serialized PHP']);
      else if (!isFieldName(key)) undeclared.push([key, 'a field cannot have its name']);
      else if (fields.length >= MAX_FIELDS)
        undeclared.push([key, `its type has ${MAX_FIELDS} fields already`]);
      else fields.push([key, { kind: hasValue ? kind : 'text', ...(many && { many }) }]);
    }
    return { fields: Object.fromEntries(fields), undeclared };
  }
}
