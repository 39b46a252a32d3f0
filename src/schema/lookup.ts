import { createHash } from 'node:crypto';
import type { Field, FieldKey, Fields } from '../fields/field.js';
import { own } from '../kernel/check.js';
import { DeclarationError } from '../kernel/errors.js';
import { suggest } from '../kernel/text.js';
import type { PostType } from './post-type.js';

/** Past this many columns, further fields go to the side table, which has no limit. */
const MAX_FIELD_COLUMNS = 48;

/** Raised whenever what is indexed for the same declaration changes, so that the indexes are rebuilt. */
const INDEX_VERSION = 6;

/** A post's own keys that an index can have, with their columns. */
const CORE_COLUMNS = {
  author: 'author_id',
  parent: 'parent_id',
  slug: 'slug',
  title: 'title',
  titleWithoutArticle: 'bare_title',
  order: 'menu_order',
  commentCount: 'comment_count',
  date: 'date',
  modified: 'modified',
};

/** Starts the line of a signature that stands for the declared indexes. */
const INDEXES = 'indexes ';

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
  /** The columns of each declared index. */
  readonly composites: readonly (readonly string[])[];
  /** What `titleWithoutArticle` skips. */
  readonly article: RegExp;
  /** Changes when the index does: a line for the table, one for its declared indexes, and one for each field that it has no part in. */
  readonly signature: string;
}

// In `post_texts`, declared long fields stand beside undeclared keys.
export const fieldTextKey = (path: string): string => `f:${path}`;
export const metaTextKey = (key: string): string => `m:${key}`;

const digest = (text: string): string => createHash('sha256').update(text).digest('hex');

export function lookupOf(
  type: string,
  fields: Fields,
  article: RegExp,
  indexes: PostType['indexes'] = [],
): Lookup {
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
  const composites = indexes.map((paths) => paths.map((path) => indexedColumn(type, keys, path)));
  const layout = [...keys.values()].map((key) => `${key.path} ${key.column}`).sort();
  // A computed field may read any other.
  const hasComputed = Object.values(fields).some(({ compute }) => compute);
  const isAside = ([name]: Described): boolean =>
    !hasComputed && fields[name]?.options.queryable === false && !fields[name].options.searchable;
  const described = describeAll(fields);
  const signature = [
    digest(JSON.stringify([INDEX_VERSION, article.source, layout, described.filter((one) => !isAside(one))])),
    INDEXES + JSON.stringify(composites),
    ...described.filter(isAside).map(([name, how]) => `${digest(JSON.stringify(how))} ${name}`),
  ].join('\n');
  return { table: `lookup_${type}`, keys, composites, article, signature };
}

function indexedColumn(type: string, keys: Lookup['keys'], path: string): string {
  const key = keys.get(path.replace(/^fields\./, ''));
  const column = key ? key.column : own<string>(CORE_COLUMNS, path.replace(/^post\./, ''));
  if (column) return column;
  const usable = [...keys.values()].flatMap((one) => (one.column ? one.path : []));
  const advice = key
    ? `An index takes fields with one short value, among a type's first ${MAX_FIELD_COLUMNS}.`
    : suggest(path, [...usable, ...Object.keys(CORE_COLUMNS)]);
  throw new DeclarationError(`Type "${type}": "indexes" names "${path}", which it cannot use. ${advice}`);
}

/** The fields in which two signatures differ, or nothing if the table itself does. */
export function fieldsChangedAside(before: string, after: string): string[] | undefined {
  const [old, now] = [before.split('\n'), after.split('\n')];
  if (old[0] !== now[0]) return undefined;
  const changed = [...old, ...now].filter((line) => !old.includes(line) || !now.includes(line));
  return changed.flatMap((line) => (line.startsWith(INDEXES) ? [] : line.slice(line.indexOf(' ') + 1)));
}

type Described = [name: string, how: unknown];

function describeAll(fields: Fields): Described[] {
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
    'showOn',
    'heading',
    'note',
    'acf',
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
