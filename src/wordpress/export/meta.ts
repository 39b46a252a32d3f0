import { isDeepStrictEqual } from 'node:util';
import type { Field, Fields, Values } from '../../fields/field.js';
import { readFields } from '../../fields/field-set.js';
import { isRecord, own, toList } from '../../kernel/check.js';
import { toAcfMeta } from '../acf/meta.js';
import { acfName, hasParts } from '../acf/values.js';
import { type Imported, metaText, usualListForm } from '../imported.js';
import { looksSerialized, serialize } from '../php.js';

// From fields to meta. The way there is import/meta.ts.

type Entry = [key: string, text: string];

/** The meta for stored values. */
export interface WrittenMeta {
  readonly meta: Entry[];
  /** The undeclared values that their meta alone would not give back. */
  readonly typed: Values;
}

/**
 * What came as text and was not changed goes back as that text. Other values take the forms that WordPress's
 * field plugins read. `imported` is missing for what was made here.
 */
export function toMeta(stored: Values, fields: Fields, imported: Imported | undefined): WrittenMeta {
  const writer = new Writer(imported);
  const all = withDerived(stored, fields);
  const taken = new Set([...Object.keys(fields), ...Object.keys(all)]);
  const meta: Entry[] = [];
  const typed: [string, unknown][] = [];
  const loose = new Set<Entry>();
  for (const [key, value] of Object.entries(all)) {
    const field = own(fields, key);
    const entries = writer.entries(field, metaName(key, field, all), key, value, taken);
    if (!field) for (const entry of entries) loose.add(entry);
    const texts = entries.map(([, text]) => text);
    if (!field && !isDeepStrictEqual(texts.length === 1 ? texts[0] : texts, value)) typed.push([key, value]);
    meta.push(...entries);
  }
  // A row that was added here takes the keys of one that the old site had left behind.
  const isLeftOver = (entry: Entry): boolean => writer.acfKeys.has(entry[0]) && loose.has(entry);
  return { meta: meta.filter((entry) => !isLeftOver(entry)), typed: Object.fromEntries(typed) };
}

/** ACF's name for a field, unless another value beside it has that. */
function metaName(name: string, field: Field | undefined, values: Values): string {
  const other = acfName(name, field);
  return Object.hasOwn(values, other) ? name : other;
}

/** WordPress knows nothing of a field's default, or of how it is computed. ACF has its own defaults. */
function withDerived(stored: Values, fields: Fields): Values {
  const derived = Object.entries(fields).filter(
    ([name, { compute, options }]) =>
      compute || (options.default !== undefined && !options.acf && !Object.hasOwn(stored, name)),
  );
  if (derived.length === 0) return stored;
  const values = readFields(fields, stored);
  return {
    ...stored,
    ...Object.fromEntries(derived.flatMap(([name]) => (values[name] === null ? [] : [[name, values[name]]]))),
  };
}

const isTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && value.length > 1 && value.every((item) => typeof item === 'string');

class Writer {
  /** The keys that ACF's fields have been written under. */
  readonly acfKeys = new Set<string>();
  readonly #imported: Imported | undefined;

  constructor(imported: Imported | undefined) {
    this.#imported = imported;
  }

  /** `path` is the field's, without the numbers of rows. `taken` are the keys that a part may not have. */
  entries(field: Field | undefined, key: string, path: string, value: unknown, taken: Set<string>): Entry[] {
    const parts = field && hasParts(field) ? this.#parts(field, key, path, value, taken) : undefined;
    if (!field?.options.acf) return parts ?? this.#texts(field, path, value).map((text) => [key, text]);

    this.acfKeys.add(key);
    const isWhole = parts === undefined && (hasParts(field) || (isTexts(value) && !field.options.many));
    const texts = isWhole
      ? this.#texts(undefined, path, value)
      : [parts?.[0]?.[1] ?? this.#text(toAcfMeta(field, value))];
    const kept = own(this.#imported?.forms ?? {}, key);
    const written = (kept && kept.ours === texts[0] ? kept.came : texts).map((text): Entry => [key, text]);
    // By this ACF finds the field of a value. One that came with another key has kept that.
    const reference: Entry[] = taken.has(`_${key}`) ? [] : [[`_${key}`, field.options.acf.key]];
    return [...written, ...reference, ...(parts?.slice(1) ?? [])];
  }

  #texts(field: Field | undefined, path: string, value: unknown): string[] {
    // A stored value that its field would store otherwise is still the text that came.
    if (!field || field.inner || value === null || !isDeepStrictEqual(field.read(value), value))
      return (isTexts(value) ? value : [value]).map((item) => this.#text(item));
    const items = toList(value).map((item) => field.toMeta?.(item) ?? item);
    const form = own(this.#imported?.lists ?? {}, path) ?? usualListForm(field);
    if (form === 'repeated' && items.length > 0) return items.map((item) => this.#text(item));
    // Plugins look for an id in such a list as "12", with its quotes.
    return [serialize(items.map((item) => (typeof item === 'object' ? item : metaText(item))))];
  }

  // WordPress would make an object of such a text, so one that was typed here is wrapped, as WordPress does itself.
  #text(value: unknown): string {
    const isMisleading = typeof value === 'string' && !this.#imported && looksSerialized(value.trim());
    return isMisleading ? serialize(value) : metaText(value);
  }

  /** A key for each part: `engine_size`, and `slides` = 2 with `slides_0_title`. Nothing, if that would not read back. */
  #parts(
    { kind, inner = {}, options }: Field,
    key: string,
    path: string,
    value: unknown,
    taken: Set<string>,
  ): Entry[] | undefined {
    let head = '';
    let sets: [prefix: string, fields: Fields, values: unknown][];
    if (kind === 'group') sets = [[key, inner, value]];
    else if (!Array.isArray(value) || !value.every(isRecord) || value.length > 9999) return undefined;
    else if (kind === 'repeater') {
      head = String(value.length);
      sets = value.map((row, at) => [`${key}_${at}`, inner, row]);
    } else {
      head = serialize(value.map(({ layout }) => String(layout)));
      sets = value.map(({ layout, ...row }, at) => [
        `${key}_${at}`,
        own(inner, String(layout))?.inner ?? {},
        row,
      ]);
    }

    const entries: Entry[] = [[key, head]];
    for (const [prefix, fields, values] of sets) {
      if (!isRecord(values)) return undefined;
      const parts = Object.entries(withDerived(values, fields));
      const keyOf = (name: string): string => `${prefix}_${metaName(name, own(fields, name), values)}`;
      // ACF reads no other form.
      if (!options.acf && parts.some(([name]) => !Object.hasOwn(fields, name) || taken.has(keyOf(name))))
        return undefined;
      for (const [name] of parts) taken.add(keyOf(name));
      for (const [name, part] of parts)
        entries.push(...this.entries(own(fields, name), keyOf(name), `${path}.${name}`, part, taken));
    }
    return entries;
  }
}
