import { isDeepStrictEqual } from 'node:util';
import type { Field, Fields, Values } from '../../fields/field.js';
import { readFields } from '../../fields/field-set.js';
import { numeralOf } from '../../fields/kinds/number.js';
import { isRecord, own, toList } from '../../kernel/check.js';
import { type Imported, usualListForm } from '../imported.js';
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
  for (const [key, value] of Object.entries(all)) {
    const field = own(fields, key);
    const entries = writer.entries(field, key, key, value, taken);
    const texts = entries.map(([, text]) => text);
    if (!field && !isDeepStrictEqual(texts.length === 1 ? texts[0] : texts, value)) typed.push([key, value]);
    meta.push(...entries);
  }
  return { meta, typed: Object.fromEntries(typed) };
}

/** WordPress knows nothing of a field's default, or of how it is computed. */
function withDerived(stored: Values, fields: Fields): Values {
  const derived = Object.entries(fields).filter(
    ([name, { compute, options }]) =>
      compute || (options.default !== undefined && !Object.hasOwn(stored, name)),
  );
  if (derived.length === 0) return stored;
  const values = readFields(fields, stored);
  return {
    ...stored,
    ...Object.fromEntries(derived.flatMap(([name]) => (values[name] === null ? [] : [[name, values[name]]]))),
  };
}

function toText(value: unknown): string {
  if (typeof value === 'boolean') return value ? '1' : '0';
  if (typeof value === 'number') return Number.isSafeInteger(value) ? String(value) : numeralOf(value);
  return typeof value === 'object' && value !== null ? serialize(value) : String(value ?? '');
}

const isTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && value.length > 1 && value.every((item) => typeof item === 'string');

class Writer {
  readonly #imported: Imported | undefined;

  constructor(imported: Imported | undefined) {
    this.#imported = imported;
  }

  /** `path` is the field's, without the numbers of rows. `taken` are the keys that a part may not have. */
  entries(field: Field | undefined, key: string, path: string, value: unknown, taken: Set<string>): Entry[] {
    const parts = field?.inner && this.#parts(field, key, path, value, taken);
    return parts ?? this.#texts(field, path, value).map((text) => [key, text]);
  }

  #texts(field: Field | undefined, path: string, value: unknown): string[] {
    // A stored value that its field would store otherwise is still the text that came.
    if (!field || field.inner || value === null || !isDeepStrictEqual(field.read(value), value))
      return (isTexts(value) ? value : [value]).map((item) => this.#text(item));
    const items = toList(value).map((item) => field.toMeta?.(item) ?? item);
    const form = own(this.#imported?.lists ?? {}, path) ?? usualListForm(field);
    if (form === 'repeated' && items.length > 0) return items.map((item) => this.#text(item));
    // Plugins look for an id in such a list as "12", with its quotes.
    return [serialize(items.map((item) => (typeof item === 'object' ? item : toText(item))))];
  }

  // WordPress would make an object of such a text, so one that was typed here is wrapped, as WordPress does itself.
  #text(value: unknown): string {
    const isMisleading = typeof value === 'string' && !this.#imported && looksSerialized(value.trim());
    return isMisleading ? serialize(value) : toText(value);
  }

  /** A key for each part: `engine_size`, and `slides` = 2 with `slides_0_title`. Nothing, if that would not read back. */
  #parts(
    { kind, inner = {} }: Field,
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
      if (parts.some(([name]) => !Object.hasOwn(fields, name) || taken.has(`${prefix}_${name}`)))
        return undefined;
      for (const [name] of parts) taken.add(`${prefix}_${name}`);
      for (const [name, part] of parts)
        entries.push(...this.entries(fields[name], `${prefix}_${name}`, `${path}.${name}`, part, taken));
    }
    return entries;
  }
}
