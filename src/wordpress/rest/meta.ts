import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Field, Fields, Values } from '../../fields/field.js';
import { isRecord, own } from '../../kernel/check.js';
import type { Actor } from '../../users/roles.js';
import type { Call, Json } from './call.js';
import { invalidParam } from './errors.js';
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
export const META_KEYS = ['meta'] as const;

export const fieldsWhere = (fields: Fields, test: (field: Field, name: string) => boolean): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([name, field]) => test(field, name)));

export const publicFields = (fields: Fields): Fields =>
  fieldsWhere(fields, ({ options }) => options.public === true);

/**
 * The keys that hold an item's fields. Private ones are in the `edit` context alone, so that a program which
 * signs in and publishes what it reads does not publish them. `editable` gives those that an actor is told of.
 */
export function metaKeys<Item extends Fielded>(
  fields: Fields,
  editable: (actor: Actor) => Fields | false,
): Keys<Item> {
  const open = publicFields(fields);
  const valuesOf = ({ values, mayEdit }: Item, { context, actor }: Call): Json => {
    const json: Json = {};
    if (values)
      for (const name in (mayEdit && context === 'edit' && editable(actor)) || open)
        json[name] = values[name];
    return json;
  };
  return { meta: key('view', (actor) => schemaOfFields(editable(actor) || open), valuesOf) };
}

/** The parameters that set fields. The save checks their values. */
export function metaArgs(fields: Fields): { meta: z.ZodType<Json | undefined, unknown> } {
  // PHP writes an empty object as an empty list.
  const record = z.preprocess(
    (value) => (Array.isArray(value) && value.length === 0 ? {} : value),
    z.record(z.string(), z.unknown(), 'Expected an object of fields'),
  );
  return { meta: record.optional().meta(schemaOfFields(fields)) };
}

/**
 * The fields to save. As in WordPress, a key that is not declared is passed over. So is a value that is sent back
 * as it was read, since a stored one that its field cannot read would otherwise be lost.
 */
export function fieldsPatch(
  fields: Fields,
  params: { meta?: Json | undefined },
  current?: Values,
): Json | undefined {
  const changes = Object.entries(params.meta ?? {}).flatMap(([name, value]) => {
    const field = own(fields, name);
    if (!field || field.compute || isDeepStrictEqual(value, current ? current[name] : undefined)) return [];
    if (!field.options.hidden) return [[name, settable(field, value, false)]];
    // A copy of another item brings these along.
    if (!current) return [];
    throw invalidParam(`meta.${name}`, 'Only the site’s own code sets it.');
  });
  return changes.length > 0 ? Object.fromEntries(changes) : undefined;
}

/** A group or rows without the parts that no one sets. A row is replaced whole, and so keeps its hidden ones. */
function settable(field: Field, value: unknown, isInRow: boolean): unknown {
  if (!field.inner) return value;
  if (Array.isArray(value) && holdsList(field))
    return value.map((row) => (isRecord(row) ? settable(field, row, true) : row));
  const inner = isRecord(value) && fieldsWithin(field, value);
  if (!inner) return value;
  const parts = Object.entries(value).flatMap(([name, part]) => {
    const within = own(inner, name);
    if (within?.compute || (within?.options.hidden && !isInRow)) return [];
    return [[name, within ? settable(within, part, isInRow) : part]];
  });
  return Object.fromEntries(parts);
}
