import { type Check, type Field, type Fields, isEmpty, type MapReference } from '../../fields/field.js';
import { own } from '../../kernel/check.js';
import { getOrSet } from '../../kernel/collections.js';
import { type ListForm, usualListForm } from '../imported.js';
import { looksSerialized, unserialize } from '../php.js';
import type { More } from '../wxr/extension.js';
import type { Meta } from '../wxr/records.js';

// From meta to fields. The way back is export/meta.ts.

/** What converting needs beside the fields. A `path` is a field's name, or inside one `slides.0.image`. */
export interface MetaContext {
  readonly follow: (path: string) => MapReference;
  /** Told of a value that its field cannot hold. */
  readonly onMisfit?: (path: string, message: string) => void;
  /** Told of a list that came in another form than an export would give it. The path has no numbers of rows. */
  readonly onList?: (path: string, form: ListForm) => void;
}

type Texts = Map<string, string[]>;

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
    for (const name in fields) {
      const field = fields[name] as Field;
      const whole = field.inner && new Parts(texts, fields, context).whole(field, name, name);
      if (whole) stored.set(name, whole);
    }
  }
  for (const [key, list] of texts) stored.set(key, storedFor(own(fields, key), key, list, context));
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

/** Takes the keys of groups and rows out of the meta: `engine_size`, and `slides` = 2 with `slides_0_title`. */
class Parts {
  readonly #texts: Texts;
  readonly #top: Fields;
  readonly #context: MetaContext;

  constructor(texts: Texts, top: Fields, context: MetaContext) {
    [this.#texts, this.#top, this.#context] = [texts, top, context];
  }

  /** Gives nothing if the meta does not hold the field in this form. */
  whole({ kind, inner = {}, compute }: Field, key: string, path: string): object | undefined {
    const [head = '', another] = this.#texts.get(key) ?? [];
    if (compute || another !== undefined) return undefined;
    const row = (fields: Fields, at: number): object => this.#set(fields, `${key}_${at}`, `${path}.${at}`);
    let whole: object | undefined;
    if (kind === 'group') {
      const set = head === '' ? this.#set(inner, key, path) : {};
      whole = Object.keys(set).length > 0 ? set : undefined;
    } else if (kind === 'repeater') {
      if (/^\d{1,4}$/.test(head)) whole = Array.from({ length: Number(head) }, (_, at) => row(inner, at));
    } else {
      const layouts = unserialize(head)?.value;
      if (Array.isArray(layouts) && layouts.every((layout) => typeof layout === 'string')) {
        whole = layouts.map((layout, at) => {
          const { layout: _, ...fields } = own(inner, layout)?.inner ?? {};
          return { layout, ...row(fields, at) };
        });
      }
    }
    if (whole) this.#texts.delete(key);
    return whole;
  }

  #set(fields: Fields, prefix: string, path: string): object {
    // A field `a_b` has its key before a group `a` looks for its `b`.
    const inTurn = Object.entries(fields).sort(([, a], [, b]) => Number(!!a.inner) - Number(!!b.inner));
    const entries = inTurn.flatMap(([name, field]) => {
      const [key, place] = [`${prefix}_${name}`, `${path}.${name}`];
      if (Object.hasOwn(this.#top, key)) return [];
      const whole = field.inner && this.whole(field, key, place);
      const list = this.#texts.get(key);
      this.#texts.delete(key);
      return whole || list ? [[name, whole ?? storedFor(field, place, list ?? [], this.#context)]] : [];
    });
    return Object.fromEntries(entries);
  }
}

const oneOrMany = (values: readonly unknown[]): unknown => (values.length === 1 ? values[0] : values);

function storedFor(
  field: Field | undefined,
  path: string,
  texts: readonly string[],
  context: MetaContext | undefined,
): unknown {
  const converted = field && !field.compute && context ? convert(field, path, texts, context) : undefined;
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
