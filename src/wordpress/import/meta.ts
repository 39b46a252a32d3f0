import {
  type Check,
  type Field,
  type Fields,
  isEmpty,
  type MapReference,
  type Values,
} from '../../fields/field.js';
import { own, toList } from '../../kernel/check.js';
import { getOrSet } from '../../kernel/collections.js';
import { fromAcfMeta } from '../acf/meta.js';
import { hasParts } from '../acf/values.js';
import { type Imported, type KeptForm, type ListForm, metaText, usualListForm } from '../imported.js';
import { looksSerialized, unserialize } from '../php.js';
import type { More } from '../wxr/extension.js';
import type { Meta } from '../wxr/records.js';
import { inTurn, Parts, type Texts } from './parts.js';

// From meta to fields. The way back is export/meta.ts.

/** What converting needs beside the fields. A `path` is a field's name, or inside one `slides.0.image`. */
export interface MetaContext {
  readonly follow: (path: string) => MapReference;
  /** Told of a value that its field cannot hold. */
  readonly onMisfit?: (path: string, message: string) => void;
  /** Told of a list that came in another form than an export would give it. The path has no numbers of rows. */
  readonly onList?: (path: string, form: ListForm) => void;
  /** Told of ACF's meta that an export would not write as it came. */
  readonly onForm?: (key: string, form: KeptForm) => void;
}

/** Notes in `imported` what an export needs to give values back as they came. */
export const keepingForms = (imported: Imported): Pick<MetaContext, 'onList' | 'onForm'> => ({
  onList(path, form) {
    imported.lists = { ...imported.lists, [path]: form };
  },
  onForm(key, form) {
    imported.forms = { ...imported.forms, [key]: form };
  },
});

const spread = new WeakMap<Fields, string[]>();

/** The fields that have more keys than their own. It is asked for each post. */
function spreadOut(fields: Fields): string[] {
  const names =
    spread.get(fields) ?? inTurn(fields).filter((name) => fields[name]?.inner ?? fields[name]?.options.acf);
  spread.set(fields, names);
  return names;
}

/**
 * The values to store for WordPress's meta. Each stays the text that it was, or a list of texts for a repeated
 * key, which any later declaration can read afresh. In declared fields, ids and serialized PHP are converted,
 * and groups and rows are put together from the keys of their parts.
 */
export function convertMeta(meta: Meta, fields: Fields = {}, context?: MetaContext): Record<string, unknown> {
  const texts: Texts = new Map();
  for (const [key, text] of meta) getOrSet(texts, key, () => []).push(text);
  const stored = new Map<string, unknown>();
  if (context) {
    const [names, parts] = [spreadOut(fields), partsOf(texts, fields, context)];
    for (const name of names) {
      const value = parts.take(fields, name);
      if (value !== undefined) stored.set(name, value);
    }
  }
  for (const [key, list] of texts)
    if (!stored.has(key)) stored.set(key, storedFor(own(fields, key), [key, key], list, context));
  return Object.fromEntries(stored);
}

/** Gives undeclared values the types that they had on the Quoin site which exported them. */
export function withTypedValues(
  stored: Record<string, unknown>,
  fields: Fields,
  more: More | undefined,
): Record<string, unknown> {
  if (!more?.values) return stored;
  const undeclared = Object.entries(more.values).filter(([key]) => !Object.hasOwn(fields, key));
  return { ...stored, ...Object.fromEntries(undeclared) };
}

/**
 * Stored values, of which those of the `fresh` fields came in as flat text and are converted now. `earlier` are the
 * fields from before, whose ACF values are converted already.
 */
export function convertStored(
  stored: Values,
  { fields, fresh, earlier }: { fields: Fields; fresh: string[]; earlier: Fields },
  context: MetaContext,
): Values {
  const isFlat = ([key, value]: [string, unknown]): boolean => {
    const [field, old] = [fresh.includes(key) ? fields[key] : undefined, own(earlier, key)];
    if (field && old?.options.acf && old.kind === field.kind && old.options.many === field.options.many)
      return false;
    // A count of rows or a part of one may have been saved as a number, while it had a field of its own.
    const isPlain = typeof value !== 'object' && (!field || field.inner !== undefined);
    return isPlain || toList(value).every((item) => typeof item === 'string');
  };
  const flat = Object.entries(stored).filter(isFlat);
  const texts: Texts = new Map(flat.map(([key, value]) => [key, toList(value).map(metaText)]));
  const parts = partsOf(texts, fields, context);
  const isFlatKey = new Set(texts.keys());
  const taken = inTurn(fields, fresh).map((name) => [
    name,
    parts.take(fields, name, isFlatKey.has(name) ? undefined : own(stored, name)),
  ]);
  const left = Object.entries(stored).filter(([key]) => texts.has(key) || !isFlatKey.has(key));
  return Object.fromEntries([...left, ...taken.filter(([, value]) => value !== undefined)]);
}

const partsOf = (texts: Texts, fields: Fields, context: MetaContext): Parts =>
  new Parts(texts, fields, (field, place, list) => storedFor(field, place, list, context), context);

const oneOrMany = (values: readonly unknown[]): unknown => (values.length === 1 ? values[0] : values);

function storedFor(
  field: Field | undefined,
  place: readonly [key: string, path: string],
  texts: readonly string[],
  context: MetaContext | undefined,
): unknown {
  const isConverted = field && !field.compute && context;
  // ACF leaves an empty text where a group has no parts, or a list no rows.
  if (field?.options.acf && hasParts(field) && texts.every((text) => text === '')) return '';
  const isAcf = field?.options.acf && !hasParts(field);
  const converted = !isConverted
    ? undefined
    : isAcf
      ? fromAcfMeta(field, place, texts, context)
      : convert(field, place[1], texts, context);
  return converted ?? oneOrMany(texts.map((text) => unserialize(text)?.repaired ?? text));
}

function convert(
  field: Field,
  path: string,
  texts: readonly string[],
  { follow, onMisfit, onList }: MetaContext,
): unknown {
  const place: Check = { path, issues: [], complete: false };
  const given = oneOrMany(texts.map((text) => unserialize(text)?.value ?? text));
  const staysText = !field.form.source && !field.inner && !texts.some(looksSerialized);
  const stored = staysText ? given : field.accept(given, undefined, place);
  const value = field.read(stored, staysText ? place : undefined);
  const isReadable = place.issues.length === 0;
  if (isReadable) field.check(value, undefined, place);
  if (place.issues[0]) onMisfit?.(path, place.issues[0].message);
  if (!field.inner && given !== '' && (field.options.many || Array.isArray(given))) {
    const form = texts.length === 1 && Array.isArray(given) ? 'serialized' : 'repeated';
    if (form !== usualListForm(field)) onList?.(path.replace(/\.\d+(?=\.)/g, ''), form);
  }
  if (staysText) return stored;
  if (!isReadable || (isEmpty(stored) && !Array.isArray(stored))) return undefined;
  // An id that leads nowhere must not stay, or it would point at whichever post has that id here.
  return field.mapReferences(stored, follow(path)) ?? '';
}
