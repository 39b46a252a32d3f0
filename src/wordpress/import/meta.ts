import { type Field, type Fields, isEmpty, type MapReference, type Place } from '../../fields/field.js';
import { own } from '../../kernel/check.js';
import { groupBy } from '../../kernel/collections.js';
import { unserialize } from '../php.js';
import type { Meta } from '../wxr/records.js';

/** How the ids in declared fields are followed, and who is told of a value that its field cannot hold. */
export interface MetaContext {
  readonly follow: (key: string) => MapReference;
  readonly onMisfit: (key: string, message: string) => void;
}

/**
 * The values to store for WordPress's meta. A declared field gets its own form. Everything else stays the
 * text that it was, or a list of texts for a repeated key, with the lengths in serialized PHP put right.
 */
export function convertMeta(meta: Meta, fields: Fields = {}, context?: MetaContext): Record<string, unknown> {
  const entries = [...groupBy(meta, ([key]) => key)].map(([key, pairs]) => {
    const read = pairs.map(([, text]) => unserialize(text) ?? { value: text, repaired: text });
    const asText = read.length === 1 ? read[0]?.repaired : read.map(({ repaired }) => repaired);
    const field = own(fields, key);
    if (!field || field.compute || !context) return [key, asText];
    return [
      key,
      convert(
        field,
        key,
        read.map(({ value }) => value),
        context,
      ) ?? asText,
    ];
  });
  return Object.fromEntries(entries);
}

function convert(
  field: Field,
  key: string,
  values: readonly unknown[],
  { follow, onMisfit }: MetaContext,
): unknown {
  const place: Place = { path: key, issues: [] };
  const stored = field.accept(values.length === 1 ? values[0] : values, undefined, place);
  const isReadable = place.issues.length === 0;
  if (isReadable) field.check(field.read(stored), undefined, { ...place, complete: false });
  if (place.issues[0]) onMisfit(key, place.issues[0].message);
  if (!isReadable || isEmpty(stored)) return undefined;
  // An id that leads nowhere must not stay, or it would point at whichever post has that id here.
  return field.mapReferences(stored, follow(key)) ?? '';
}
