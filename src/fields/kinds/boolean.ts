import { quote } from '../../kernel/errors.js';
import { defineFieldType } from '../define.js';
import { type Index, InvalidValue } from '../field.js';

function parseBoolean(input: unknown): boolean {
  const word = typeof input === 'object' ? '' : String(input).trim();
  if (/^(true|1|yes|on)$/i.test(word)) return true;
  if (/^(false|0|no|off)$/i.test(word)) return false;
  throw new InvalidValue(`${quote(input)} is neither yes nor no.`);
}

export const booleanIndex: Index = { storage: 'integer', encode: (part) => Number(parseBoolean(part)) };

export const boolean = defineFieldType<object, boolean>('boolean', {}, () => ({
  parse: parseBoolean,
  index: booleanIndex,
  toText: (value) => (value ? 'Yes' : 'No'),
}));
