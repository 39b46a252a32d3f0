import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { type Input, type InputProps, stepButton } from './form.js';

/** Several lines of text. */
export function textArea(
  { name, node, attributes }: InputProps,
  more: Readonly<Record<string, string | number>> = {},
): Html {
  // A browser drops the first line end of a text area.
  return <textarea name={name} rows={4} {...attributes} {...more}>{`\n${node.value}`}</textarea>;
}

/**
 * One line of text. A browser would silently drop a value that does not fit the control, so
 * one that fails `fits`, or has line ends, is shown in a plainer control.
 */
export function lineInput(
  more: Readonly<Record<string, string | number>> = {},
  fits?: (text: string) => boolean,
): Input {
  return (props) => {
    const { value } = props.node;
    if (/[\r\n]/.test(value)) return textArea(props);
    const own = value === '' || (fits?.(value) ?? true) ? more : {};
    return <input type="text" name={props.name} value={value} {...props.attributes} {...own} />;
  };
}

/** Values with their labels. `depth` indents one. */
export type Options = readonly { readonly value: string; readonly label: string; readonly depth?: number }[];

// What is stored stays on offer, or saving would lose it.
const withChosen = (options: Options, chosen: readonly string[]): Options => [
  ...options,
  ...chosen
    .filter((value) => value && !options.some((option) => option.value === value))
    .map((value) => ({ value, label: value })),
];

/** One of some options. `none` labels the empty choice, which is left out without it. */
export function select(
  { name, node, attributes }: Pick<InputProps, 'name' | 'node' | 'attributes'>,
  options: Options,
  none?: string,
): Html {
  return (
    <select name={name} {...attributes}>
      {none !== undefined && <option value="">{none}</option>}
      {withChosen(options, node.values).map(({ value, label, depth = 0 }) => (
        <option value={value} selected={value === node.value}>
          {'\u00a0\u00a0\u00a0'.repeat(depth) + label}
        </option>
      ))}
    </select>
  );
}

/** Any of some options. */
export function checkboxes({ name, node }: InputProps, options: Options): Html {
  return (
    <div class="options">
      {withChosen(options, node.values).map(({ value, label, depth }) => (
        <label class="check" style={depth ? `margin-inline-start: ${depth * 1.25}rem` : undefined}>
          <input type="checkbox" name={name} value={value} checked={node.values.includes(value)} /> {label}
        </label>
      ))}
    </div>
  );
}

/** The buttons of an item in a list that can be put in order. `key` tells the server which it is. */
export function itemButtons(name: string, key: string, label: string, isOrdered: boolean): Html {
  const button = (verb: 'up' | 'down' | 'remove', text: string, sign: string): Html => (
    <button class="icon-button" {...stepButton(verb, name, key)} aria-label={text} title={text}>
      {sign}
    </button>
  );
  return (
    <span class="item-buttons">
      {isOrdered && [
        button('up', t('Move {label} up', { label }), '↑'),
        button('down', t('Move {label} down', { label }), '↓'),
      ]}
      {button('remove', t('Remove {label}', { label }), '×')}
    </span>
  );
}
