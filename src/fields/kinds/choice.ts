import { z } from 'zod';
import { DeclarationError, quote } from '../../kernel/errors.js';
import { fold, suggest } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import type { Condition } from '../condition.js';
import { type DefaultOf, defineFieldType, type ValueField, type ValueOptions } from '../define.js';
import type { Demand } from '../field.js';
import { checkboxes, type Options, select } from '../form/controls.js';
import { parseText, textIndex } from './text.js';

/** The values to choose from, or their labels by value. */
export type Choices<Value extends string> = readonly Value[] | Readonly<Record<Value, string>>;

export const choiceType = defineFieldType<
  { readonly choices: Choices<string>; readonly required?: boolean; readonly default?: unknown },
  string
>(
  'choice',
  { choices: z.union([z.array(z.string().min(1)), z.record(z.string().min(1), z.string())]) },
  ({ choices, required, default: usual }) => {
    const labels = new Map<string, string>(
      Array.isArray(choices)
        ? choices.map((value) => [value, value.charAt(0).toUpperCase() + value.slice(1)])
        : Object.entries(choices),
    );
    const values = [...labels.keys()];
    const options = (): Options => [...labels].map(([value, label]) => ({ value, label: t.label(label) }));
    const byFolded = new Map(values.map((value) => [fold(value), value]));
    if (values.length === 0) throw new DeclarationError('It has no choices.');
    if (byFolded.size < values.length)
      throw new DeclarationError('Two choices differ only in case or accents.');
    return {
      // A value that is no longer a choice still reads, so that removing a choice hides nothing.
      parse: (input) => byFolded.get(fold(parseText(input))) ?? parseText(input),
      check: (value) =>
        labels.has(value)
          ? undefined
          : t('{value} is not one of the choices. {suggestion}', {
              value: quote(value),
              suggestion: suggest(value, values),
            }),
      index: textIndex,
      json: { type: 'string', enum: values },
      Input: (props) => select(props, options(), required && usual !== undefined ? undefined : '—'),
      ManyInput: (props) => checkboxes(props, options()),
      fromCell: (text) =>
        byFolded.get(fold(text)) ??
        [...labels].find(([, label]) => [label, t.label(label)].map(fold).includes(fold(text)))?.[0] ??
        text,
      // The search index holds this, so it must not depend on who saves.
      toText: (value) => labels.get(value) ?? value,
      show: (value) => t.label(labels.get(value) ?? value),
    };
  },
);

export function choice<
  const Value extends string,
  Many extends boolean = false,
  const Default extends DefaultOf<NoInfer<Value>, Many> = undefined,
  Required extends boolean = false,
  If extends Condition | undefined = undefined,
>(
  choices: Choices<Value>,
  options?: ValueOptions<Value, Many, Default, Required, If>,
): ValueField<Value, Value, Many, Default> & Demand<NoInfer<Required>, NoInfer<If>> {
  return choiceType({ ...(options as object), choices }) as ValueField<Value, Value, Many, Default>;
}
