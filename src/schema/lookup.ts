import { createHash } from 'node:crypto';
import type { Field, FieldKey, Fields } from '../fields/field.js';

/** Past this many columns, further fields go to the side table, which has no limit. */
const MAX_FIELD_COLUMNS = 48;

/** Raised whenever what is indexed for the same declaration changes, so that the indexes are rebuilt. */
const INDEX_VERSION = 4;

/** A queryable part of a field, and where it is indexed. */
export interface LookupKey extends FieldKey {
  /** As a query names it: `price`, `address.city`. */
  readonly path: string;
  readonly field: string;
  /** Its column in the lookup table. Without one it is in `post_values`, or in `post_texts` if long. */
  readonly column: string | undefined;
}

/** The narrow table that a type's queries run on, derived from its posts. */
export interface Lookup {
  readonly table: string;
  readonly keys: ReadonlyMap<string, LookupKey>;
  /** What `titleWithoutArticle` skips. */
  readonly article: RegExp;
  /** Changes when the table has to be rebuilt. */
  readonly signature: string;
}

// In `post_texts`, declared long fields stand beside undeclared keys.
export const fieldTextKey = (path: string): string => `f:${path}`;
export const metaTextKey = (key: string): string => `m:${key}`;

const digest = (text: string): string => createHash('sha256').update(text).digest('hex');

export function lookupOf(type: string, fields: Fields, article: RegExp): Lookup {
  const keys = new Map<string, LookupKey>();
  let columns = 0;
  for (const [name, field] of Object.entries(fields)) {
    if (field.options.queryable === false) continue;
    const hasRoom = columns < MAX_FIELD_COLUMNS;
    for (const key of field.keys) {
      const path = name + key.suffix;
      const inTable = hasRoom && !key.many && key.storage !== 'longText';
      const readable = path.toLowerCase().replace(/\W/g, '_').slice(0, 30);
      const column = inTable ? `${readable}_${digest(`${path} ${key.storage}`).slice(0, 8)}` : undefined;
      keys.set(path, { ...key, path, field: name, column });
      if (inTable) columns++;
    }
  }
  const layout = [...keys.values()].map((key) => `${key.path} ${key.column}`).sort();
  const signature = digest(JSON.stringify([INDEX_VERSION, article.source, layout, describeAll(fields)]));
  return { table: `lookup_${type}`, keys, article, signature };
}

function describeAll(fields: Fields): unknown[] {
  return Object.keys(fields)
    .sort()
    .map((name) => [name, describe(fields[name] as Field)]);
}

// All that decides how a stored value is read, indexed or found not to fit.
function describe({ kind, options, inner, compute }: Field): unknown {
  const ignored = [
    'label',
    'description',
    'box',
    'hidden',
    'public',
    'required',
    'showIf',
    'validate',
    'accept',
    'maxSize',
  ];
  const kept = Object.entries(options).filter(([name]) => !ignored.includes(name));
  const described = kept.map(
    ([name, value]) => `${name} ${value instanceof RegExp ? value : JSON.stringify(value)}`,
  );
  return [kind, described.sort(), describeAll(inner ?? {}), compute?.toString()];
}
