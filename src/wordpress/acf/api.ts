import { isDeepStrictEqual } from 'node:util';
import type { Field, Fields, JsonSchema, Values } from '../../fields/field.js';
import { isRecord, own } from '../../kernel/check.js';
import { schemaOfField } from '../rest/field-schema.js';
import { acfName, fromAcf, hasParts, isTwin, toAcf } from './values.js';

// The key `acf` of the REST API, in what ACF calls its light format.

const LAYOUT_KEY = 'acf_fc_layout';
const TEXTS = ['text', 'longText', 'richText', 'email', 'url', 'colour'];

export const acfFields = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([, field]) => field.options.acf));

/** The fields of a layout, without the one that names it. */
function layoutFields({ inner = {} }: Field, layout: unknown): Fields | undefined {
  const { layout: name, ...fields } = own(inner, String(layout))?.inner ?? {};
  return name && fields;
}

function shownValue(field: Field, value: unknown): unknown {
  const { kind, inner = {} } = field;
  if (!hasParts(field))
    return toAcf(field, value) ?? (kind === 'boolean' ? false : TEXTS.includes(kind) ? '' : null);
  if (kind === 'group') return toAcfValues(inner, value as Values);
  return (value as Values[]).map((row) =>
    kind === 'flexible'
      ? { [LAYOUT_KEY]: row.layout, ...toAcfValues(layoutFields(field, row.layout) ?? {}, row) }
      : toAcfValues(inner, row),
  );
}

/** Two fields that ACF knows by one name cannot both have it here. */
const keyOf = (name: string, fields: Fields): string =>
  isTwin(name, fields) ? name : acfName(name, fields[name]);

/** The values that these fields have read, as ACF gives them. */
export const toAcfValues = (fields: Fields, values: Values): Record<string, unknown> =>
  Object.fromEntries(
    Object.entries(fields).map(([name, field]) => [keyOf(name, fields), shownValue(field, values[name])]),
  );

function inputOf(field: Field, value: unknown, current: unknown): unknown {
  const { kind, inner = {} } = field;
  if (!hasParts(field)) {
    const given = fromAcf(field, value);
    return given === '' ? null : given;
  }
  if (value === false || value === '') return null;
  if (kind === 'group')
    return isRecord(value) ? fromAcfValues(inner, value, current as Values | undefined) : value;
  if (!Array.isArray(value)) return value;
  return value.map((row) => {
    if (!isRecord(row)) return row;
    const layout = row[LAYOUT_KEY];
    return kind === 'flexible'
      ? { ...fromAcfValues(layoutFields(field, layout) ?? {}, row), layout }
      : fromAcfValues(inner, row);
  });
}

/**
 * What to save for values as ACF takes them: by name or by key. As there, an unknown one is passed over. So is one
 * that equals the `current` value. The save checks the rest.
 */
export function fromAcfValues(fields: Fields, sent: Values, current?: Values): Record<string, unknown> {
  const entries = Object.entries(fields).flatMap(([name, field]) => {
    const key = [keyOf(name, fields), field.options.acf?.key].find((one) => one && Object.hasOwn(sent, one));
    if (key === undefined || (current && isDeepStrictEqual(sent[key], shownValue(field, current[name]))))
      return [];
    return [[name, inputOf(field, sent[key], current?.[name])]];
  });
  return Object.fromEntries(entries);
}

const objectOf = (...names: string[]): JsonSchema => ({
  type: ['object', 'null'],
  properties: Object.fromEntries(
    names.map((name) => [name, { type: name === 'value' ? ['string', 'integer'] : 'string' }]),
  ),
});

function schemaOf(field: Field): JsonSchema {
  const { kind, inner = {}, options } = field;
  const about = { title: options.label, description: options.description };
  if (kind === 'link' && !options.many) return { ...about, ...objectOf('title', 'url', 'target') };
  if (!hasParts(field)) {
    const { default: _default, ...schema } = schemaOfField(field);
    return field.inner ? { ...about, ...objectOf('type', 'value') } : schema;
  }
  if (kind === 'group') return { ...about, ...acfSchema(inner) };
  const layouts = Object.keys(inner).map((layout) =>
    acfSchema(layoutFields(field, layout) ?? {}, { [LAYOUT_KEY]: { enum: [layout] } }),
  );
  return { ...about, type: 'array', items: kind === 'flexible' ? { anyOf: layouts } : acfSchema(inner) };
}

export function acfSchema(fields: Fields, more: JsonSchema = {}): JsonSchema {
  const properties = Object.entries(fields).map(([name, field]) => [keyOf(name, fields), schemaOf(field)]);
  return { type: 'object', properties: { ...more, ...Object.fromEntries(properties) } };
}
