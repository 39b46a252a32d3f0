import { quote } from '../../kernel/errors.js';
import { fold } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { defineFieldType } from '../define.js';
import { type Index, InvalidValue } from '../field.js';

function parseBoolean(input: unknown): boolean {
  const word = typeof input === 'object' ? '' : String(input).trim();
  if (/^(true|1|yes|on)$/i.test(word)) return true;
  if (/^(false|0|no|off)$/i.test(word)) return false;
  throw new InvalidValue(t('{value} is neither yes nor no.', { value: quote(input) }));
}

// A spreadsheet saves TRUE and FALSE in its own language.
const YES = /^(y|x|✓|✔|ja|oui|si|sim|wahr|waar|vrai|vero|verdadero|verdadeiro)$/;
const NO = /^(n|nein|nee|non|nao|falsch|onwaar|faux|falso)$/;

export const booleanIndex: Index = { storage: 'integer', encode: (part) => Number(parseBoolean(part)) };

export const boolean = defineFieldType<object, boolean>('boolean', {}, () => ({
  parse: parseBoolean,
  index: booleanIndex,
  json: { type: 'boolean' },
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
  toCell: (value) => (value ? 'yes' : 'no'),
  fromCell: (text) => YES.test(fold(text)) || (NO.test(fold(text)) ? false : text),
  toText: (value) => (value ? t.later('Yes') : t.later('No')),
  show: (value) => (value ? t('Yes') : t('No')),
}));
