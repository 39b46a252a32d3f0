import type { Awaitable } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import type { Field, Target } from '../field.js';
import type { Media } from '../media.js';
import type { FormNode } from './node.js';

/** What a picker chooses from. For terms, `types` holds taxonomies. */
export interface PickerSource extends Target {
  /** Whether what is typed can become a new one, whose id is `new:` and its name. */
  readonly create?: boolean;
}

/** Something that a picker shows. */
export interface PickerItem {
  readonly id: string;
  readonly label: string;
  readonly hint?: string | undefined;
  readonly media?: Media | undefined;
}

/** What inputs need of the form that they are in. */
export interface FormContext {
  readonly canUpload: boolean;
  errorsAt(path: string): readonly string[];
  lookUp(source: PickerSource, ids: readonly string[]): Promise<PickerItem[]>;
  /** What is typed in a picker's search box, and what that finds if it was just searched for. */
  searchOf(name: string, source: PickerSource): Promise<{ text: string; found: PickerItem[] | undefined }>;
}

/** Where a field stands in a form. */
export interface InputPlace {
  /** The name of its input. Rows are named by their keys in it. */
  readonly name: string;
  /** Where its faults are reported. Rows are named by their positions in it. */
  readonly path: string;
  readonly label: string;
  readonly node: FormNode;
  readonly form: FormContext;
}

/** What an input is given. */
export interface InputProps extends InputPlace {
  /** For its main control: they tie it to its label, help and errors. */
  readonly attributes: Readonly<Record<string, string | undefined>>;
}

/** Renders what a value is typed into. It shows `node`, which holds what was typed, right or wrong. */
export type Input = (props: InputProps) => Awaitable<Html>;

/** How a field is edited in a form. */
export interface FieldForm {
  /** `set` is several controls under one legend, and `own` a control that brings its own label. */
  readonly label: 'above' | 'set' | 'own';
  readonly Input: Input;
  /** Set if it holds the ids of what a picker finds. */
  readonly source?: PickerSource | undefined;
  /** What the form starts with for a stored value. */
  fill(stored: unknown): FormNode;
  /** What to save for what was sent, or `undefined` if that is what the form started with. */
  read(node: FormNode, stored: unknown): unknown;
  /** The field under one of its node's children. */
  child?(name: string, node: FormNode): Field | undefined;
  /** Set if it has rows. */
  newRow?(layout: string): FormNode | undefined;
}

/** What a button inside a field asks for, in place of a save. */
export type Step = readonly [
  verb: 'add' | 'remove' | 'up' | 'down' | 'pick' | 'search',
  name: string,
  argument?: string,
];

export const STEP = 'do';

/** The attributes of a button that takes a step. The server does it unless a script has. */
export const stepButton = (...step: Step): Readonly<Record<string, string | boolean>> => ({
  type: 'submit',
  name: STEP,
  value: JSON.stringify(step),
  formnovalidate: true,
});

export const idOfInput = (name: string): string =>
  `f-${name.replace(/[^\w-]/g, (mark) => (mark === '.' ? '-' : mark.charCodeAt(0).toString(36)))}`;
