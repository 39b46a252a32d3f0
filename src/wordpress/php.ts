import { serialize as write } from 'php-serialize';
import { isRecord } from '../kernel/check.js';
import { countLines } from '../kernel/text.js';

/** What PHP's `serialize` wrote, read back. */
export interface Unserialized {
  /** Lists become arrays, and other arrays and objects become records. */
  readonly value: unknown;
  /** The same text with each string's length put right. */
  readonly repaired: string;
}

const MAX_DEPTH = 64;
const SCALAR = /N;|b:([01]);|[id]:([-+.\dE]+|-?INF|NAN);|[rR]:\d+;/y;
const STRING = /[sE]:(\d+):"/y;
const COLLECTION = /(?:a|O:\d+:"[^"]*"):(\d+):\{/y;
const STRING_END = /";(?=$|N;|[bid]:[-+.\dEINFA]+;|[sEO]:\d+:"|a:\d+:\{|[rR]:\d+;|\}+(?:$|[si]:-?\d+[:;]))/g;
const STRING_END_HERE = new RegExp(STRING_END.source, 'y');

export const looksSerialized = (text: string): boolean =>
  /^(?:[aOs]:\d+:[{"]|[bid]:[-.\dE+]+;$|N;$)/.test(text);

/**
 * Reads serialized PHP, or gives nothing if the text is not that. A string's length may be wrong, as it is
 * after XML has changed its line ends or a search and replace has changed an address, which the
 * libraries refuse. No object is ever constructed.
 */
export function unserialize(text: string): Unserialized | undefined {
  if (!looksSerialized(text)) return undefined;
  const reader = new Reader(toBytes(text));
  const value = reader.value(0);
  return reader.isDone ? { value, repaired: fromBytes(reader.repaired) } : undefined;
}

/** Serialized PHP with each of its strings replaced, and their lengths put right. Other text stays as it is. */
export function mapSerialized(text: string, map: (inner: string) => string): string {
  let isChanged = false;
  const reader = new Reader(toBytes(text), (bytes) => {
    const mapped = toBytes(map(fromBytes(bytes)));
    isChanged ||= mapped !== bytes;
    return mapped;
  });
  reader.value(0);
  return reader.isDone && isChanged ? fromBytes(reader.repaired) : text;
}

/** Plain data as PHP's `serialize` writes it. A record becomes an array, never an object. */
export const serialize = (value: unknown): string => write(withMaps(value));

// The library takes a record with the key "constructor" for an object.
function withMaps(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withMaps);
  if (!isRecord(value)) return value ?? null;
  return new Map(Object.entries(value).map(([key, item]) => [key, withMaps(item)]));
}

// PHP counts bytes, so each character here is one.
const toBytes = (text: string): string => Buffer.from(text).toString('latin1');
const fromBytes = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();

class Reader {
  repaired = '';
  readonly #bytes: string;
  readonly #map: ((bytes: string) => string) | undefined;
  #at = 0;
  #failed = false;

  constructor(bytes: string, map?: (bytes: string) => string) {
    this.#bytes = bytes;
    this.#map = map;
  }

  get isDone(): boolean {
    return !this.#failed && this.#at === this.#bytes.length;
  }

  value(depth: number): unknown {
    const string = this.#match(STRING);
    if (string) return this.#string(string);
    const token = this.#match(SCALAR) ?? this.#match(COLLECTION);
    if (!token || depth > MAX_DEPTH) return this.#fail();
    this.repaired += token[0];
    if (token[0].endsWith('{')) return this.#collection(token, depth);
    return token[1]
      ? token[1] === '1'
      : token[2] && Number.isFinite(Number(token[2]))
        ? Number(token[2])
        : null;
  }

  #string([start, length]: RegExpExecArray): unknown {
    const stated = this.#at + Number(length);
    STRING_END_HERE.lastIndex = stated;
    const isRight = stated < this.#bytes.length && STRING_END_HERE.test(this.#bytes);
    const end = isRight ? stated : this.#realEnd(Number(length));
    if (end === undefined) return this.#fail();
    const found = this.#bytes.slice(this.#at, end);
    const bytes = this.#map?.(found) ?? found;
    this.#at = end + 2;
    this.repaired += `${start[0]}:${bytes.length}:"${bytes}";`;
    return fromBytes(bytes);
  }

  // The text itself may hold what looks like an end, so the one that explains the stated length wins.
  #realEnd(length: number): number | undefined {
    let nearest: number | undefined;
    let [lines, counted] = [0, this.#at];
    const off = (end: number): number => Math.abs(end - this.#at - length);
    for (
      let end = this.#endsAt(this.#at), tries = 0;
      end !== undefined && tries < 100;
      end = this.#endsAt(end + 1), tries++
    ) {
      [lines, counted] = [lines + countLines(this.#bytes, counted, end), end];
      const lost = length - (end - this.#at);
      if (lost > 0 && lost === lines) return end;
      if (nearest === undefined || (lost > 0 && lost <= lines && off(end) < off(nearest))) nearest = end;
      if (lost < 0) break;
    }
    return nearest;
  }

  #endsAt(from: number): number | undefined {
    STRING_END.lastIndex = from;
    return STRING_END.exec(this.#bytes)?.index;
  }

  #collection([start, count]: RegExpExecArray, depth: number): unknown {
    const entries: [unknown, unknown][] = [];
    while (entries.length < Number(count) && !this.#failed)
      entries.push([this.value(depth + 1), this.value(depth + 1)]);
    if (this.#bytes[this.#at++] !== '}') return this.#fail();
    this.repaired += '}';
    const isList = start[0] === 'a' && entries.every(([key], index) => key === index);
    return isList ? entries.map(([, value]) => value) : Object.fromEntries(entries);
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = this.#failed ? null : pattern.exec(this.#bytes);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #fail(): undefined {
    this.#failed = true;
    return undefined;
  }
}
