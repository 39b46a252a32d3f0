import { DeclarationError } from '../../kernel/errors.js';
import type { Field, Values } from '../field.js';
import { buildField, faultOf } from '../options.js';

export function computed<Value, Input, Keys, Neighbours extends object = Values>(
  as: Field<Value, Input, Keys>,
  compute: (neighbours: Neighbours) => NoInfer<Input> | undefined,
): Field<Value, never, Keys> {
  return buildField('computed', {}, {}, () => {
    if (typeof compute !== 'function' || !Array.isArray(as?.keys)) {
      throw new DeclarationError(
        'Give it a field and a function: field.computed(field.integer(), (fields) => …).',
      );
    }
    if (faultOf(as)) throw new DeclarationError(faultOf(as));
    return { ...as, compute: compute as (neighbours: Values) => unknown };
  });
}
