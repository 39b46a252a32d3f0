import { type Check, type Field, type Fields, isEmpty, type MapReference } from '../../fields/field.js';
import { own } from '../../kernel/check.js';
import { getOrSet } from '../../kernel/collections.js';
import { looksSerialized, unserialize } from '../php.js';
import type { Meta } from '../wxr/records.js';

/** How the ids in declared fields are followed, and who is told of a value that its field cannot hold. */
export interface MetaContext {
  readonly follow: (key: string) => MapReference;
  readonly onMisfit: (key: string, message: string) => void;
}

/**
 * The values to store for WordPress's meta. Each stays the text that it was, or a list of texts for a repeated
 * key, which any later declaration can read afresh. Only ids and serialized PHP in declared fields are converted.
 */
export function convertMeta(meta: Meta, fields: Fields = {}, context?: MetaContext): Record<string, unknown> {
  const texts = new Map<string, string[]>();
  for (const [key, text] of meta) getOrSet(texts, key, () => []).push(text);
  const stored = new Map<string, unknown>();
  for (const [key, list] of texts) {
    const field = own(fields, key);
    const converted = field && !field.compute && context ? convert(field, key, list, context) : undefined;
    stored.set(key, converted ?? oneOrMany(list.map((text) => unserialize(text)?.repaired ?? text)));
  }
  return Object.fromEntries(stored);
}

const oneOrMany = (values: readonly unknown[]): unknown => (values.length === 1 ? values[0] : values);

function convert(
  field: Field,
  key: string,
  texts: readonly string[],
  { follow, onMisfit }: MetaContext,
): unknown {
  const place: Check = { path: key, issues: [], complete: false };
  const given = oneOrMany(texts.map((text) => unserialize(text)?.value ?? text));
  const staysText = !field.form.source && !field.inner && !texts.some(looksSerialized);
  const stored = staysText ? given : field.accept(given, undefined, place);
  const value = field.read(stored, staysText ? place : undefined);
  const isReadable = place.issues.length === 0;
  if (isReadable) field.check(value, undefined, place);
  if (place.issues[0]) onMisfit(key, place.issues[0].message);
  if (staysText) return stored;
  if (!isReadable || isEmpty(stored)) return undefined;
  // An id that leads nowhere must not stay, or it would point at whichever post has that id here.
  return field.mapReferences(stored, follow(key)) ?? '';
}
