import { isRecord } from '../../kernel/check.js';
import { quote } from '../../kernel/errors.js';
import {
  type Field,
  type FieldInputs,
  type FieldKeys,
  type FieldOptions,
  type Fields,
  type FieldValues,
  isEmpty,
  type Values,
} from '../field.js';
import { showFields } from '../field-list.js';
import {
  acceptFields,
  checkFields,
  checkValues,
  mapFieldReferences,
  nestedKeys,
  readFields,
  textOfFields,
} from '../field-set.js';
import { buildField } from '../options.js';

export function group<F extends Fields>(
  fields: F,
  options: FieldOptions<NoInfer<FieldValues<F>>> & { readonly default?: NoInfer<FieldInputs<F>> } = {},
): Field<FieldValues<F>, FieldInputs<F> | null, FieldKeys<F, '.'>> {
  return buildField('group', {}, options, () => groupOf(fields, options));
}

/** Also one row of a repeater or of flexible layouts. */
export function groupOf(fields: Fields, options: Field['options'] = {}, subject = 'Inside it'): Field {
  checkFields(subject, fields);
  return {
    kind: 'group',
    options,
    inner: fields,
    keys: nestedKeys(fields),
    read(stored, place) {
      const given = stored ?? options.default;
      if (!isRecord(given) && !isEmpty(given)) {
        place?.issues.push({ path: place.path, message: `${quote(given)} is not a set of fields.` });
      }
      return readFields(fields, isRecord(given) ? given : {}, place);
    },
    accept: (input, stored, place) =>
      input === null ? null : acceptFields(fields, input, isRecord(stored) ? stored : undefined, place),
    check: (value, previous, check) =>
      checkValues(fields, value as Values, previous as Values | undefined, check),
    mapReferences: (stored, map) => (isRecord(stored) ? mapFieldReferences(fields, stored, map) : stored),
    toText: (value) => textOfFields(fields, value as Values),
    show: (value, display) => showFields(fields, value as Values, display),
  };
}
