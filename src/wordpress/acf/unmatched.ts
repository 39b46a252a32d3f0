import { distinct } from '../../kernel/collections.js';
import { type AcfField, allFields } from './items.js';
import { countOf, isOn, recordOf, textOf, textsOf } from './settings.js';

// The settings that have no counterpart, for the report.

/** The settings that limit a value, and that nothing here enforces. */
const UNENFORCED =
  'min_width min_height min_size max_width max_height role taxonomy post_status bidirectional default_to_current_date'.split(
    ' ',
  );

export function unenforced(field: AcfField): string[] {
  const isSet = (name: string): boolean =>
    field[name] === true || textsOf(field[name]).some((value) => isOn(value) && value !== 'all');
  return [
    ...UNENFORCED.filter((name) => isSet(name) && name !== field.type),
    ...(field.library === 'uploadedTo' ? ['library'] : []),
    ...(field.layouts.some(({ min, max }) => countOf(min) ?? countOf(max)) ? ['min and max of layouts'] : []),
  ];
}

const LOOKS = ['placeholder', 'button_label', 'collapsed', 'display_format', 'new_lines', 'add_term'];
const CONTROLS = ['radio', 'button_group', 'range'];

/** What these fields say of how they look, and of what a template gets for them. */
export const looksOf = (fields: readonly AcfField[]): string[] =>
  distinct(
    allFields(fields).flatMap((field) => [
      ...LOOKS.filter((name) => isOn(field[name])),
      ...(textOf(recordOf(field.wrapper).width) ? ['width'] : []),
      ...(CONTROLS.includes(field.type) ? [`the control of ${field.type}`] : []),
      ...(/^(id|value|)$/.test(textOf(field.return_format)) ? [] : ['return_format']),
    ]),
  ).sort();
