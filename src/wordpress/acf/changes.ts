import { isDeepStrictEqual } from 'node:util';
import { innerOf, type StoredField, type StoredFields } from '../../fields/catalogue.js';
import { isRecord, own } from '../../kernel/check.js';
import { humanize } from '../../kernel/text.js';
import { type Definitions, isSettled } from '../../schema/definitions.js';
import { originalKey } from './clones.js';
import { identityIn } from './combine.js';
import { type AcfField, allFields, type Item, madeKey } from './items.js';
import { toStoredField } from './kinds.js';
import { recordOf, type Settings, textOf, textsOf } from './settings.js';

const TYPES: Readonly<Record<string, string>> = {
  longText: 'textarea',
  richText: 'wysiwyg',
  integer: 'number',
  decimal: 'number',
  money: 'number',
  rating: 'number',
  boolean: 'true_false',
  choice: 'select',
  date: 'date_picker',
  time: 'time_picker',
  dateTime: 'date_time_picker',
  colour: 'color_picker',
  mapPoint: 'google_map',
  relation: 'post_object',
  term: 'taxonomy',
  flexible: 'flexible_content',
};

/** The settings that ACF would have for a stored field. */
function settingsOf(field: StoredField): Settings {
  const { kind, many, choices } = field;
  const listed = isRecord(choices)
    ? choices
    : Object.fromEntries(textsOf(choices).map((value) => [value, value]));
  const type = field.secret
    ? 'password'
    : many && kind === 'choice'
      ? 'checkbox'
      : many && kind === 'image'
        ? 'gallery'
        : (own(TYPES, kind) ?? kind);
  return {
    type: many && kind === 'relation' ? 'relationship' : type,
    instructions: field.description ?? '',
    required: Number(field.required === true),
    default_value: typeof field.default === 'boolean' ? Number(field.default) : (field.default ?? ''),
    min: field.min ?? field.minCount ?? '',
    max: field.max ?? field.maxCount ?? '',
    maxlength: field.maxLength ?? '',
    ...(choices !== undefined && { choices: listed }),
    ...(kind === 'relation' && { post_type: textsOf(field.to).filter((name) => name !== 'any') }),
    ...(kind === 'user' && { multiple: Number(many === true) }),
    ...(kind === 'term' && {
      taxonomy: field.taxonomy,
      field_type: many ? 'checkbox' : 'select',
      save_terms: Number(field.assigns === true),
    }),
  };
}

/** The groups with what the type builder has changed in their fields. All else is as it came. */
export function withChanges(
  items: readonly Item[],
  { types, taxonomies, fieldSets = [] }: Definitions,
): Item[] {
  const definitions = [...types, ...taxonomies, ...fieldSets];
  const originals = new Map(
    items.flatMap(({ fields }) => allFields(fields)).map((field) => [field.key, field]),
  );

  function rebuilt(name: string, field: StoredField, parent: string): AcfField {
    const identity = identityIn(field);
    const key = identity?.key ?? madeKey('field', `${parent} ${name}`);
    const original = originals.get(originalKey(key));
    const usual = original && toStoredField(original, () => undefined);
    const before = usual ? settingsOf(usual) : {};
    const changes = Object.entries(settingsOf(field)).filter(
      ([setting, value]) => !isDeepStrictEqual(value, before[setting]),
    );
    const label = textOf(field.label) || humanize(name);
    const within = (fields: StoredFields = {}, holder = key): AcfField[] =>
      Object.entries(fields).map(([inner, one]) => rebuilt(inner, one, holder));
    const inner = identity?.type === 'icon_picker' ? {} : innerOf(field);
    const layouts = Object.entries(field.kind === 'flexible' ? (inner ?? {}) : {}).map(([layout, one]) => {
      const known = original?.layouts.find((other) => other.name === layout);
      const layoutKey = known?.key ?? madeKey('layout', `${key} ${layout}`);
      const title = textOf(recordOf(field.labels)[layout]) || humanize(layout);
      return {
        label: title,
        ...known,
        key: layoutKey,
        name: layout,
        sub_fields: within(innerOf(one), layoutKey),
      };
    });
    return {
      type: 'text',
      conditional_logic: [],
      ...original,
      ...Object.fromEntries(changes),
      key,
      name: identity?.name ?? name,
      label: original && label === usual?.label ? original.label : label,
      layouts,
      sub_fields: field.kind === 'flexible' ? [] : within(inner),
    };
  }

  function current(original: AcfField): AcfField {
    const found = definitions.flatMap((definition) =>
      Object.entries(definition.fields ?? {})
        .filter(
          ([name, field]) =>
            identityIn(field)?.key === original.key && (identityIn(field)?.name ?? name) === original.name,
        )
        .map(([name, field]) => ({ name, field, isChanged: isSettled(definition, `fields.${name}`) })),
    );
    const changed = found.find(({ isChanged }) => isChanged);
    return changed ? rebuilt(changed.name, changed.field, original.key) : original;
  }
  return items.map((item) => ({ ...item, fields: item.fields.map(current) }));
}
