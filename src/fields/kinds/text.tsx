import { z } from 'zod';
import { quote } from '../../kernel/errors.js';
import { fold, htmlToText, shorten } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { defineFieldType } from '../define.js';
import { type Index, InvalidValue } from '../field.js';
import { lineInput, textArea } from '../form/controls.js';

export const MAX_TEXT_LENGTH = 500;

export function parseText(input: unknown): string {
  if (typeof input === 'string') return input;
  if (typeof input === 'number') return String(input);
  throw new InvalidValue(t('{value} is not text.', { value: quote(input) }));
}

/** Indexes short text, without case or accents. */
export const textIndex: Index = {
  storage: 'text',
  // A PostgreSQL index entry holds about 2,700 bytes.
  encode: (part) => shorten(fold(parseText(part)), 600),
};

export const longTextIndex: Index = { storage: 'longText', encode: (part) => fold(parseText(part)) };

/** Limits on the length of a text, in characters. */
export interface LengthOptions {
  readonly minLength?: number;
  readonly maxLength?: number;
}

const lengths = { minLength: z.int().min(0).optional(), maxLength: z.int().min(1).optional() };

function checkLength(
  text: string,
  { minLength = 0, maxLength = Infinity }: LengthOptions,
): string | undefined {
  const length = text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, ' ').length;
  if (length < minLength)
    return t('It needs at least {least} characters, and has {length}.', { least: minLength, length });
  return length > maxLength
    ? t('It may have at most {most} characters, and has {length}.', { most: maxLength, length })
    : undefined;
}

export interface TextOptions extends LengthOptions {
  readonly pattern?: RegExp;
  /** Masks it on screens, and keeps it from being `public`. It is stored as it was typed. */
  readonly secret?: boolean;
}

const MASKED = {
  Input: lineInput({ type: 'password', autocomplete: 'new-password' }),
  toText: (): string => '••••••••',
};

export const text = defineFieldType<TextOptions, string>(
  'text',
  {
    ...lengths,
    maxLength: z.int().min(1).max(MAX_TEXT_LENGTH, 'Text this long needs field.longText()').optional(),
    pattern: z.instanceof(RegExp).optional(),
    secret: z.boolean().optional(),
  },
  ({ minLength, maxLength = MAX_TEXT_LENGTH, pattern, secret }) => ({
    ...(secret && MASKED),
    parse: parseText,
    check: (value) =>
      checkLength(value, { minLength, maxLength }) ??
      (pattern && value.search(pattern) < 0
        ? t('{value} is not in the expected form.', { value: secret ? MASKED.toText() : quote(value) })
        : undefined),
    index: textIndex,
  }),
);

export const longText = defineFieldType<LengthOptions, string>('longText', lengths, (options) => ({
  parse: parseText,
  check: (value) => checkLength(value, options),
  index: longTextIndex,
  Input: textArea,
  show: (value) => value.split('\n').map((line, index) => (index === 0 ? line : [<br />, line])),
}));

export const richText = defineFieldType<LengthOptions, string>('richText', lengths, (options) => ({
  parse: parseText,
  check: (value) => checkLength(htmlToText(value), options),
  index: longTextIndex,
  isHtml: true,
  Input: (props) => textArea(props, { rows: 12, 'data-editor': props.label }),
  toText: htmlToText,
  show: (value, display) => display.richText(value),
}));
