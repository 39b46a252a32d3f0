import { z } from 'zod';
import { defineFieldType } from '../../fields/define.js';
import { checkboxes, lineInput, type Options, select } from '../../fields/form/controls.js';
import type { PickerSource } from '../../fields/form/form.js';
import { parseText } from '../../fields/kinds/text.js';
import { t } from '../../kernel/translate.js';

const anything = z.unknown();

/** A line of any length, with further attributes for its input. */
export const line = defineFieldType<{ readonly attributes?: Readonly<Record<string, string>> }, string>(
  'line',
  { attributes: anything.optional() },
  ({ attributes }) => ({ parse: parseText, Input: lineInput(attributes) }),
);

/** A password, which is never sent back to the browser. */
export const password = defineFieldType<{ readonly autocomplete: string }, string>(
  'password',
  { autocomplete: z.string() },
  ({ autocomplete }) => ({
    parse: parseText,
    Input: ({ name, attributes }) => (
      <input type="password" name={name} autocomplete={autocomplete} {...attributes} />
    ),
  }),
);

/** One of some options that are only known for this request, or with `many` any of them. What is chosen is checked by its save. */
export const options = defineFieldType<{ readonly options: Options; readonly none?: string }, string>(
  'options',
  { options: anything, none: z.string().optional() },
  (given) => ({
    parse: parseText,
    Input: (props) => select(props, given.options, given.none),
    ManyInput: (props) => checkboxes(props, given.options),
  }),
);

/** What a picker finds, where no kind of field has its source. */
export const picked = defineFieldType<{ readonly source: PickerSource }, string>(
  'picked',
  { source: anything },
  ({ source }) => ({
    parse: parseText,
    source,
  }),
);

export const optionsOf = (labels: Readonly<Record<string, string>>): Options =>
  Object.entries(labels).map(([value, label]) => ({ value, label: t.label(label) }));

/** Changes to text as a save takes them: one that was emptied is `''`. */
export function asText<Changes extends Readonly<Record<string, string | null | undefined>>>(
  changes: Changes,
): { [Name in keyof Changes]?: string } {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, value ?? ''])) as {
    [Name in keyof Changes]?: string;
  };
}
