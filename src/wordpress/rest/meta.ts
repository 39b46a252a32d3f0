import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Field, Fields, Values } from '../../fields/field.js';
import { isRecord, own } from '../../kernel/check.js';
import type { Actor } from '../../users/roles.js';
import { acfFields, acfSchema, fromAcfValues, toAcfValues } from '../acf/api.js';
import type { Call, Json } from './call.js';
import { type Blame, invalidParam } from './errors.js';
import { fieldsWithin, holdsList, schemaOfFields } from './field-schema.js';
import { type Keys, key } from './shape.js';

// All that the API says of the values of fields, for posts, terms and users alike, is made here.

/** Something with fields, as the caller may see it. */
export interface Fielded {
  /** Left out while a password protects them. */
  readonly values: Values | undefined;
  readonly mayEdit: boolean;
}

/** The keys that are made from `values`. */
export const META_KEYS = ['meta', 'acf'] as const;

export const fieldsWhere = (fields: Fields, test: (field: Field, name: string) => boolean): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([name, field]) => test(field, name)));

export const publicFields = (fields: Fields): Fields =>
  fieldsWhere(fields, ({ options }) => options.public === true);

const hasAcf = (fields: Fields): boolean => Object.keys(acfFields(fields)).length > 0;

/**
 * The keys that hold an item's fields. Private ones are in the `edit` context alone, so that a program which
 * signs in and publishes what it reads does not publish them. `editable` gives those that an actor is told of.
 */
export function metaKeys<Item extends Fielded>(
  fields: Fields,
  editable: (actor: Actor) => Fields | false,
): Keys<Item> {
  const open = publicFields(fields);
  const shown = ({ mayEdit }: Item, { context, actor }: Call): Fields =>
    (mayEdit && context === 'edit' && editable(actor)) || open;
  const valuesOf = (item: Item, call: Call): Json => {
    const json: Json = {};
    if (item.values) for (const name in shown(item, call)) json[name] = item.values[name];
    return json;
  };
  const acf = key<Item>(
    'view',
    (actor) => acfSchema(acfFields(editable(actor) || open)),
    (item, call) => (item.values ? toAcfValues(acfFields(shown(item, call)), item.values) : {}),
  );
  return {
    meta: key('view', (actor) => schemaOfFields(editable(actor) || open), valuesOf),
    ...(hasAcf(fields) && { acf }),
  };
}

type Sent = { readonly [Key in (typeof META_KEYS)[number]]?: Json | undefined };

/** The parameters that set fields. The save checks their values. */
export function metaArgs(fields: Fields): Record<keyof Sent, z.ZodType<Json | undefined, unknown>> {
  // PHP writes an empty object as an empty list.
  const record = z.preprocess(
    (value) => (Array.isArray(value) && value.length === 0 ? {} : value),
    z.record(z.string(), z.unknown(), 'Expected an object of fields'),
  );
  const meta = record.optional().meta(schemaOfFields(fields));
  const acf = record.optional().meta(acfSchema(acfFields(fields)));
  // Where it is not described, it is never among the parameters.
  return (hasAcf(fields) ? { meta, acf } : { meta }) as ReturnType<typeof metaArgs>;
}

/** A fault in a field is one of the parameter that set it. */
export const fieldsBlame = ({ meta = {}, acf }: Sent): Blame =>
  acf && Object.keys(meta).length === 0 ? { fields: ['acf'] } : {};

/**
 * The fields to save. As in WordPress, a key that is not declared is passed over. So is a value that is sent back
 * as it was read, since a stored one that its field cannot read would otherwise be lost.
 */
export function fieldsPatch(fields: Fields, params: Sent, current?: Values): Json | undefined {
  const sent = { ...params.meta, ...(params.acf && fromAcfValues(acfFields(fields), params.acf, current)) };
  const changes = Object.entries(sent).flatMap(([name, value]) => {
    const field = own(fields, name);
    if (!field || field.compute || isDeepStrictEqual(value, current ? current[name] : undefined)) return [];
    if (!field.options.hidden) return [[name, settable(field, value, false, current?.[name])]];
    // A copy of another item brings these along.
    if (!current) return [];
    throw invalidParam(`meta.${name}`, 'Only the site’s own code sets it.');
  });
  return changes.length > 0 ? Object.fromEntries(changes) : undefined;
}

/**
 * A group or rows without the parts that no one sets, and a group without those that it has in `current`.
 * A row is replaced whole, and so keeps its hidden ones.
 */
function settable(field: Field, value: unknown, isInRow: boolean, current?: unknown): unknown {
  if (!field.inner) return value;
  if (Array.isArray(value) && holdsList(field))
    return value.map((row) => (isRecord(row) ? settable(field, row, true) : row));
  const inner = isRecord(value) && fieldsWithin(field, value);
  if (!inner) return value;
  const had = isRecord(current) ? current : {};
  const parts = Object.entries(value).flatMap(([name, part]) => {
    const within = own(inner, name);
    if (within?.compute || (within?.options.hidden && !isInRow)) return [];
    if (isDeepStrictEqual(part, own(had, name))) return [];
    return [[name, within ? settable(within, part, isInRow, own(had, name)) : part]];
  });
  return Object.fromEntries(parts);
}
