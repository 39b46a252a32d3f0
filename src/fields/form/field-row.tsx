import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import type { Field, Fields } from '../field.js';
import { labelOf } from '../field-set.js';
import { type InputPlace, idOfInput } from './form.js';

/** A field's input with its label, help and errors. */
export async function fieldRow(field: Field, place: InputPlace): Promise<Html> {
  const { description, required, showIf } = field.options;
  const id = idOfInput(place.name);
  const errors = place.form.errorsAt(place.path);
  const describedBy =
    [description && `${id}-help`, errors.length > 0 && `${id}-error`].filter(Boolean).join(' ') || undefined;
  const isSet = field.form.label === 'set';
  const attributes = isSet
    ? {}
    : {
        id,
        'aria-describedby': describedBy,
        'aria-invalid': errors.length > 0 ? 'true' : undefined,
        'aria-required': required ? 'true' : undefined,
      };
  const label = [
    place.label,
    required && (
      <span class="required" aria-hidden="true" title={t('Required')}>
        *
      </span>
    ),
  ];
  const Element = isSet ? 'fieldset' : 'div';
  return (
    <Element
      class={`input input-${field.kind}`}
      id={isSet ? id : undefined}
      aria-describedby={isSet ? describedBy : undefined}
      data-input={place.name}
      data-show-if={showIf && JSON.stringify(showIf)}
    >
      {isSet ? <legend>{label}</legend> : field.form.label === 'above' && <label for={id}>{label}</label>}
      {await field.form.Input({ ...place, attributes })}
      {errors.length > 0 && (
        <p class="error" id={`${id}-error`} role="alert">
          {errors.join(' ')}
        </p>
      )}
      {description && (
        <p class="help" id={`${id}-help`}>
          {t.label(description)}
        </p>
      )}
    </Element>
  );
}

/** What stands above a field's row. */
export const leadOf = ({ options: { heading, note } }: Field): Html => [
  heading && <p class="input-heading">{t.label(heading)}</p>,
  note && <p class="input-note">{t.label(note)}</p>,
];

/** The rows of the fields inside a group. */
export async function fieldRows(fields: Fields, { name, path, node, form }: InputPlace): Promise<Html> {
  const rows: Html[] = [];
  for (const [key, field] of Object.entries(fields)) {
    rows.push(
      leadOf(field),
      await fieldRow(field, {
        name: `${name}.${key}`,
        path: `${path}.${key}`,
        label: labelOf(key, field),
        node: node.at(key),
        form,
      }),
    );
  }
  return rows;
}
