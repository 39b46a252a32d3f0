import type { Field, Fields, JsonSchema } from '../../fields/field.js';
import { own } from '../../kernel/check.js';

const BY_STORAGE = { integer: 'integer', real: 'number', text: 'string', longText: 'string' };

export const holdsList = (field: Field): boolean => Array.isArray(field.read(undefined));

/** The fields of a group, or of this row. */
export function fieldsWithin(
  { kind, inner }: Field,
  value: Readonly<Record<string, unknown>>,
): Fields | undefined {
  return kind === 'flexible' && inner ? own(inner, String(value.layout))?.inner : inner;
}

export function schemaOfFields(fields: Fields): JsonSchema {
  const properties = Object.entries(fields).map(([name, field]) => [name, schemaOfField(field)]);
  return { type: 'object', properties: Object.fromEntries(properties) };
}

/** The JSON Schema of a field's value. An empty one is `null`, unless `isNullable` is turned off. */
export function schemaOfField(field: Field, { isNullable = true } = {}): JsonSchema {
  const { label: title, description, default: usual } = field.options;
  const item = schemaOfItem(field);
  const value = holdsList(field)
    ? { type: 'array', items: item }
    : isNullable && !field.inner
      ? orNull(item)
      : item;
  return {
    ...value,
    title,
    description,
    ...(usual !== undefined && { default: field.read(undefined) }),
    ...(field.compute && { readOnly: true }),
  };
}

function schemaOfItem({ kind, inner, json, keys }: Field): JsonSchema {
  if (inner && kind === 'flexible') return { anyOf: Object.values(inner).map(schemaOfItem) };
  if (inner) return schemaOfFields(inner);
  const whole = keys.find(({ suffix }) => suffix === '');
  return json ?? (whole ? { type: BY_STORAGE[whole.storage] } : {});
}

function orNull(schema: JsonSchema): JsonSchema {
  if (typeof schema.type !== 'string') return schema;
  return {
    ...schema,
    type: [schema.type, 'null'],
    ...(Array.isArray(schema.enum) && { enum: [...schema.enum, null] }),
  };
}
