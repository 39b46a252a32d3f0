import type { Field, Fields, Values } from '../../fields/field.js';
import { isRecord, own } from '../../kernel/check.js';
import { acfName, hasParts, isTwin } from '../acf/values.js';
import { unserialize } from '../php.js';
import type { MetaContext } from './meta.js';

export type Texts = Map<string, string[]>;

/** Gives what to store for the texts of one key. */
type Convert = (
  field: Field,
  place: readonly [key: string, path: string],
  texts: readonly string[],
) => unknown;

/** A field `a_b` has its key before a group `a` looks for its `b`, and a twin gets the first look at the key it shares. */
export const inTurn = (fields: Fields, names = Object.keys(fields)): string[] => {
  const rank = (name: string): number => (isTwin(name, fields) ? 0 : fields[name]?.inner ? 2 : 1);
  return names.toSorted((a, b) => rank(a) - rank(b));
};

/** Takes the keys of a field out of the meta: `engine_size`, `slides` = 2 with `slides_0_title`, and ACF's `_slides`. */
export class Parts {
  readonly #texts: Texts;
  readonly #top: Fields;
  readonly #convert: Convert;
  readonly #onForm: MetaContext['onForm'];

  constructor(texts: Texts, top: Fields, convert: Convert, { onForm }: MetaContext) {
    [this.#texts, this.#top, this.#convert, this.#onForm] = [texts, top, convert, onForm];
  }

  /** The value of one of these fields, or nothing if the meta has none. A value that it `had` only gets the parts that it lacks. */
  take(fields: Fields, name: string, had?: unknown, prefix = '', above = ''): unknown {
    const field = fields[name] as Field;
    const wanted = prefix + acfName(name, field);
    const key = isTwin(name, fields) && !this.#refersTo(field, wanted) ? prefix + name : wanted;
    if (prefix !== '' && Object.hasOwn(this.#top, key)) return had;
    const path = above + name;
    const whole = hasParts(field) ? this.#whole(field, key, path, had) : undefined;
    if (had !== undefined) return whole ?? had;
    const texts = this.#texts.get(key);
    const value = whole ?? (texts && this.#convert(field, [key, path], texts));
    this.#texts.delete(key);
    // An export writes it again from the field.
    if (value !== undefined && this.#refersTo(field, key)) this.#texts.delete(`_${key}`);
    return value;
  }

  #refersTo({ options: { acf } }: Field, key: string): boolean {
    return acf !== undefined && this.#texts.get(`_${key}`)?.every((text) => text === acf.key) === true;
  }

  /** Gives nothing if the meta does not hold the field in this form. */
  #whole(field: Field, key: string, path: string, had: unknown): object | undefined {
    const { kind, inner = {}, compute, options } = field;
    const came = had === undefined ? (this.#texts.get(key) ?? []) : [];
    const [head = ''] = came;
    if (compute || (came.length > 1 && !options.acf)) return undefined;
    if (came.some((text) => text !== head)) this.#onForm?.(key, { ours: head, came });
    if (kind === 'group') {
      const isOpen = head === '' && (had === undefined || had === '' || isRecord(had));
      const set = isOpen ? this.#set(inner, key, path, isRecord(had) ? had : {}) : {};
      return Object.keys(set).length > 0 ? set : undefined;
    }
    const rows = had ?? emptyRows(kind, head);
    if (!Array.isArray(rows) || !rows.every(isRecord)) return undefined;
    return rows.map((row, at) => {
      const { layout: _, ...ofLayout } = own(inner, String(row.layout))?.inner ?? {};
      return this.#set(kind === 'flexible' ? ofLayout : inner, `${key}_${at}`, `${path}.${at}`, row);
    });
  }

  #set(fields: Fields, key: string, path: string, had: Values): Values {
    const entries = inTurn(fields).map((name) => [
      name,
      this.take(fields, name, own(had, name), `${key}_`, `${path}.`),
    ]);
    return { ...had, ...Object.fromEntries(entries.filter(([, value]) => value !== undefined)) };
  }
}

/** The rows that a repeater's number or a list of layouts announces. */
function emptyRows(kind: string, head: string): Values[] | undefined {
  if (kind === 'repeater')
    return /^\d{1,4}$/.test(head) ? Array.from({ length: Number(head) }, () => ({})) : undefined;
  const layouts = unserialize(head)?.value;
  const isList = Array.isArray(layouts) && layouts.every((layout) => typeof layout === 'string');
  return isList ? layouts.map((layout) => ({ layout })) : undefined;
}
