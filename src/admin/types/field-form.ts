import {
  fieldFromStored,
  innerOf,
  LAYOUT,
  type StoredField,
  type StoredFields,
} from '../../fields/catalogue.js';
import { type Fields, InvalidValue, type Values } from '../../fields/field.js';
import { isFieldName } from '../../fields/field-set.js';
import { faultOf } from '../../fields/options.js';
import { isRecord, withoutUndefined } from '../../kernel/check.js';
import { type Issue, ValidationError } from '../../kernel/errors.js';
import { humanize } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import type { Schema } from '../../schema/schema.js';
import { line, options } from '../form/inputs.js';
import { conditionInputs, readCondition, showCondition } from './condition.js';
import { fieldOptions } from './field-options.js';
import { KINDS, kindsWith } from './kinds.js';
import { camelCase } from './names.js';
import { CODE } from './settings.js';
import { refusal } from './store.js';

/** A field that is being added or changed, and what stands around it. */
export interface Editing {
  /** Missing for a new one. */
  readonly name: string | undefined;
  readonly field: StoredField;
  readonly neighbours: StoredFields;
  /** Names that it cannot have, beside those of its neighbours. */
  readonly taken: readonly string[];
  /** The options that mean nothing where it stands. */
  readonly without: readonly string[];
}

const CONDITION = ['ifField', 'ifTest', 'ifValue'];

export function fieldInputs(schema: Schema, { name, field, neighbours, without }: Editing): Fields {
  const nameInput = line({
    label: t('Name'),
    required: name !== undefined || field.kind === LAYOUT,
    description:
      name === undefined
        ? field.kind === LAYOUT
          ? t('What code and queries call it.')
          : t('What code and queries call it. Left empty, it is made from the label.')
        : t('If you change it, the values move along. Code and API clients have to use the new one.'),
    attributes: CODE,
  });
  if (field.kind === LAYOUT) return { name: nameInput };
  const own = Object.entries(fieldOptions(schema))
    .filter(([option]) => !without.includes(option))
    .map(([option, { input }]) => [option, input]);
  return {
    label: line({ label: t('Label'), description: t('What editors see.') }),
    name: nameInput,
    kind: options({
      label: t('Kind'),
      options: Object.entries(KINDS).map(([value, { label }]) => ({ value, label })),
    }),
    ...Object.fromEntries(own),
    ...(showCondition(field.showIf) && Object.keys(neighbours).length > 0 && conditionInputs(neighbours)),
  };
}

export function showField(schema: Schema, { name, field }: Editing): Values {
  const own = Object.entries(fieldOptions(schema)).map(([option, { show }]) => [option, show(field[option])]);
  return {
    ...Object.fromEntries(own),
    ...showCondition(field.showIf),
    label: field.label ?? (name && humanize(name)),
    name,
    kind: field.kind,
  };
}

/** The field with the form's changes. An option whose input was left alone stays as it is stored. */
export function readField(
  schema: Schema,
  editing: Editing,
  changes: Values,
): [name: string, field: StoredField] {
  const values = { ...showField(schema, editing), ...changes };
  const issues: Issue[] = [];
  const label = String(values.label ?? '').trim();
  const name =
    'name' in changes || !editing.name ? String(values.name ?? '').trim() || camelCase(label) : editing.name;
  const nameFault = name === editing.name ? undefined : faultInName(name, editing);
  if (nameFault) issues.push({ path: 'name', message: nameFault });

  const kind = String(values.kind);
  const isRetyped = kind !== editing.field.kind;
  if (isRetyped && !Object.hasOwn(KINDS, kind)) throw refusal('"kind": Choose a kind.', ['kind']);
  const next: Record<string, unknown> & StoredField = {
    ...(isRetyped ? retyped(editing.field, kind) : editing.field),
  };
  const made = (): StoredField => withoutUndefined(next);
  const set = (option: string, path: string, read: () => unknown): void => {
    try {
      next[option] = read();
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      issues.push({ path, message: error.message });
      next[option] = undefined;
    }
  };
  if (kind !== LAYOUT) {
    if ('label' in changes || name !== editing.name)
      next.label = label && label !== humanize(name) ? label : undefined;
    for (const [option, { read }] of Object.entries(fieldOptions(schema))) {
      const kinds = kindsWith(option);
      if (kinds.length > 0 && !kinds.includes(kind)) continue;
      const isShaken = isRetyped || (option === 'default' && ('many' in changes || 'currency' in changes));
      if (option in changes || isShaken) set(option, option, () => read(values[option], made()));
    }
    // To ACF it keeps its name, under which its values are imported and exported.
    if (isRecord(next.acf) && editing.name && name !== editing.name)
      next.acf = { name: editing.name, ...next.acf };
    if (CONDITION.some((input) => input in changes)) {
      set('showIf', 'ifValue', () => readCondition(values, editing.neighbours));
    }
    const fault = faultOf(fieldFromStored(made()));
    // A fault of the whole is often only the echo of an option that could not be read.
    const isEcho = issues.some(({ path }) => ['choices', 'to', 'taxonomy'].includes(path));
    if (fault && !isEcho) issues.push(...refusal(fault, Object.keys(fieldInputs(schema, editing))).issues);
  }
  if (issues.length > 0) throw new ValidationError('The field', issues);
  return [name, made()];
}

function faultInName(name: string, { neighbours, taken }: Editing): string | undefined {
  if (name === '') return t('Give it a label or a name.');
  // An object puts keys that are numbers first, so such a field could not keep its place.
  if (!isFieldName(name) || /^\d+$/.test(name)) {
    return t('A name has up to 100 characters and no dot, and is neither a number nor a reserved word.');
  }
  return Object.hasOwn(neighbours, name) || taken.includes(name)
    ? t('The name “{name}” is taken.', { name })
    : undefined;
}

/** Without the options of its old kind. A group and a repeater hand their fields on to each other. */
function retyped({ fields, layouts: _layouts, ...field }: StoredField, kind: string): StoredField {
  const common = Object.entries(field).filter(([option]) => kindsWith(option).length === 0);
  return { ...Object.fromEntries(common), kind, ...(kind !== 'flexible' && innerOf({ kind }) && { fields }) };
}
