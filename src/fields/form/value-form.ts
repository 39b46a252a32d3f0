import { isRecord, toList } from '../../kernel/check.js';
import type { FieldBehaviour } from '../define.js';
import { type Field, InvalidValue, isBlank, Unreadable } from '../field.js';
import { lineInput } from './controls.js';
import { fieldRows } from './field-row.js';
import type { FieldForm, Input, PickerSource } from './form.js';
import { FormNode } from './node.js';
import { picker } from './picker.js';
import { PLAIN, rowsForm } from './rows.js';

/** How a kind of field is typed. Without any of this it is a line of text, or for ids a picker. */
export interface FormBehaviour<Value> {
  readonly Input?: Input;
  /** Whether `Input` is several controls under one legend (`set`), or brings its own label (`own`). */
  readonly label?: FieldForm['label'];
  /** Edits a whole list, in inputs that all have the field's name. Without it a list has a row for each value. */
  readonly ManyInput?: Input;
  /** What a picker searches, if that is not the field's `target`. */
  readonly source?: PickerSource;
  /** A value as the text of its input, or of the inputs `NAME.PART`. `parse` is given the same back. */
  toForm?(value: Value): string | Readonly<Record<string, string>>;
  /** Turns the text of its input, or of the input `NAME.PART`, into what `parse` reads. Throws `InvalidValue`. */
  fromForm?(text: string, part?: string): string;
  /** For a value with parts: whether these hold nothing. */
  isBlank?(parts: Readonly<Record<string, string>>): boolean;
  /** What an input that was left empty stands for. The default is no value. */
  readonly whenBlank?: Value;
}

/** The form of a field that holds one value or a list. `single` makes the field for one value of the list. */
export function valueForm<Value>(
  behaviour: FieldBehaviour<Value>,
  options: Field['options'],
  single: () => Field,
): FieldForm {
  const { many = false } = options;
  const source = behaviour.source ?? behaviour.target;
  const itemsOf = (stored: unknown): readonly unknown[] =>
    toList(isBlank(stored) ? options.default : stored).filter((item) => !isBlank(item));

  // A stored value that does not fit is shown as it is, to be put right or left alone.
  function nodeOf(item: unknown): FormNode {
    try {
      const shown = behaviour.toForm
        ? behaviour.toForm(behaviour.parse(item))
        : String(behaviour.parse(item));
      if (typeof shown === 'string') return new FormNode([shown]);
      return new FormNode(
        [],
        Object.entries(shown).map(([part, text]) => [part, new FormNode([text])]),
      );
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      return new FormNode([isRecord(item) ? JSON.stringify(item) : String(item)]);
    }
  }

  function inputOf({ value, children }: FormNode): unknown {
    const { fromForm = (text) => text } = behaviour;
    try {
      if (children.size === 0) return fromForm(value);
      return Object.fromEntries([...children].map(([part, child]) => [part, fromForm(child.value, part)]));
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      return new Unreadable(error.message);
    }
  }

  if (many && !source && !behaviour.ManyInput) return rowsOfValues(single(), itemsOf);
  const fill = (stored: unknown): FormNode => {
    const nodes = itemsOf(stored).map(nodeOf);
    if (many || source) return new FormNode(nodes.flatMap((node) => node.values));
    // A line of text cannot show several values, and has only the first.
    return nodes[0] ?? new FormNode();
  };
  const ownInput = many ? behaviour.ManyInput : behaviour.Input;
  return {
    label: many || (source && !ownInput) ? 'set' : (behaviour.label ?? 'above'),
    source,
    Input: ownInput ?? (source ? (props) => picker(props, source, many) : lineInput()),
    fill,
    read(node, stored) {
      const before = fill(stored);
      const parts = [...node.children].map(([part, child]) => [part, child.value] as const);
      const sorted = ({ values }: FormNode): FormNode => new FormNode(values.toSorted());
      // Tick boxes are sent in the order of the page.
      if (many && ownInput ? sorted(node).equals(sorted(before)) : node.equals(before)) return undefined;
      if (many) return node.values;
      if (parts.length > 0) {
        const had = before.children.size > 0;
        return behaviour.isBlank?.(Object.fromEntries(parts)) ? (had ? null : undefined) : inputOf(node);
      }
      return node.value === '' ? (behaviour.whenBlank ?? null) : inputOf(node);
    },
  };
}

function rowsOfValues(single: Field, rowsOf: (stored: unknown) => readonly unknown[]): FieldForm {
  const row: Field = {
    ...single,
    form: {
      label: 'set',
      fill: (stored) => new FormNode([], [['value', single.form.fill(stored)]]),
      read: (node, stored) => single.form.read(node.at('value'), stored),
      child: () => single,
      Input: (place) => fieldRows({ value: { ...single, options: { label: place.label } } }, place),
    },
  };
  return rowsForm({
    layouts: new Map([[PLAIN, row]]),
    layoutOf: () => PLAIN,
    rowsOf,
    toInput: (changes, stored) => (changes === undefined ? stored : changes),
  });
}
