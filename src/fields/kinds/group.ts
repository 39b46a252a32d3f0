import { isRecord, own } from '../../kernel/check.js';
import { quote } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { jsonCell } from '../cell.js';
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
  mapFieldHtml,
  mapFieldReferences,
  nestedKeys,
  readFields,
  textOfFields,
} from '../field-set.js';
import { fieldRows } from '../form/field-row.js';
import { FormNode } from '../form/node.js';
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
  const typed = Object.entries(fields).filter(([, field]) => !field.compute && !field.options.hidden);
  const partOf = (stored: unknown, name: string): unknown =>
    ((stored ?? options.default) as Values | undefined)?.[name];
  // While nothing is stored the default is what people see, so it is what a patch changes.
  const usual = (): Values | undefined =>
    isRecord(options.default)
      ? acceptFields(fields, options.default, undefined, { path: '', issues: [] })
      : undefined;
  const toInput = (value: unknown): Values =>
    Object.fromEntries(
      Object.entries(fields)
        .filter(([, field]) => !field.compute)
        .map(([name, field]) => [name, field.cell.toInput((value as Values)[name])]),
    );
  return {
    kind: 'group',
    options,
    inner: fields,
    keys: nestedKeys(fields),
    read(stored, place) {
      const given = stored ?? options.default;
      if (!isRecord(given) && !isEmpty(given)) {
        place?.issues.push({
          path: place.path,
          message: t('{value} is not a set of fields.', { value: quote(given) }),
        });
      }
      return readFields(fields, isRecord(given) ? given : {}, place);
    },
    accept: (input, stored, place) =>
      input === null ? null : acceptFields(fields, input, isRecord(stored) ? stored : usual(), place),
    check: (value, previous, check) =>
      checkValues(fields, value as Values, previous as Values | undefined, check),
    mapReferences: (stored, map) => (isRecord(stored) ? mapFieldReferences(fields, stored, map) : stored),
    mapHtml: (stored, map) => (isRecord(stored) ? mapFieldHtml(fields, stored, map) : stored),
    form: {
      label: 'set',
      fill: (stored) =>
        new FormNode(
          [],
          typed.map(([name, field]) => [name, field.form.fill(partOf(stored, name))]),
        ),
      read(node, stored) {
        const changes = typed.map(([name, field]) => [
          name,
          field.form.read(node.at(name), partOf(stored, name)),
        ]);
        const changed = changes.filter(([, change]) => change !== undefined);
        return changed.length > 0 ? Object.fromEntries(changed) : undefined;
      },
      child: (name) => own(fields, name),
      Input: (place) => fieldRows(Object.fromEntries(typed), place),
    },
    cell: { ...jsonCell(toInput), parts: fields },
    toText: (value) => textOfFields(fields, value as Values),
    show: (value, display) => showFields(fields, value as Values, display),
  };
}
