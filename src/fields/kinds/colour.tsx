import { quote } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { defineFieldType } from '../define.js';
import { InvalidValue } from '../field.js';
import { parseText } from './text.js';

function parseColour(input: unknown): string {
  const digits = /^#?([0-9a-f]{3}|[0-9a-f]{6}|[0-9a-f]{8})$/.exec(parseText(input).trim().toLowerCase())?.[1];
  if (!digits) throw new InvalidValue(t('{value} is not a colour like #1a73e8.', { value: quote(input) }));
  return `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`;
}

export const colour = defineFieldType<object, string>('colour', {}, () => ({
  parse: parseColour,
  index: { storage: 'text', encode: parseColour },
  // The browser's own control cannot be empty, so it only fills in the text.
  Input: ({ name, label, node, attributes }) => (
    <div class="joined">
      <input type="text" class="short" name={name} value={node.value} placeholder="#rrggbb" {...attributes} />
      <input
        type="color"
        class="with-script"
        value={/^#[0-9a-f]{6}$/.test(node.value) ? node.value : '#ffffff'}
        aria-label={t('{label}: choose', { label })}
      />
    </div>
  ),
  show: (value) => [<span class="swatch" style={`background: ${value}`} />, value],
}));
