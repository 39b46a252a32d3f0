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
  label: 'own',
  toForm: (value) => (value ? 'true' : ''),
  whenBlank: false,
  Input: ({ name, label, node, attributes }) => (
    <label class="check">
      <input
        type="checkbox"
        name={name}
        value={node.value || 'true'}
        checked={node.value !== ''}
        {...attributes}
      />{' '}
      {label}
    </label>
  ),
  toText: (value) => (value ? 'Yes' : 'No'),
}));
