import { fold } from '../kernel/text.js';
import { speaking } from '../kernel/translate.js';
import type { Store } from '../query/store.js';
import type { PostType } from '../schema/post-type.js';
import type { Column } from './column.js';
import { coreColumns } from './core-columns.js';
import { fieldColumns } from './field-columns.js';
import { termColumn } from './term-columns.js';

/** All the columns of a type. As in a query, a name that is taken gets `fields.` or `terms.` before it. */
export function columnsOf(store: Store, type: PostType): Column[] {
  // A file means the same, whatever the language of the one who imports it.
  const english = speaking.run(undefined, () => labelledColumns(store, type));
  return labelledColumns(store, type).map((column, index) => {
    const { label = '', aliases = [] } = english[index] ?? {};
    return { ...column, aliases: [label, ...aliases, ...(column.aliases ?? [])] };
  });
}

function labelledColumns(store: Store, type: PostType): Column[] {
  const [leading, trailing] = coreColumns(store, type);
  const taken = new Set([...leading, ...trailing].map(({ key }) => key));
  const declared = [
    ...fieldColumns(store, type.fields),
    ...type.taxonomies.map((taxonomy) => termColumn(store, taxonomy)),
  ].map((column) => {
    const key = taken.has(column.key) ? column.path.join('.') : column.key;
    taken.add(key);
    return { ...column, key };
  });
  return [...leading, ...declared, ...trailing];
}

/** The columns that a key means: one, or the parts of a group. */
export function columnsFor(columns: readonly Column[], key: string): Column[] {
  const wanted = `${key.replace(/^post\./, '')}.`;
  return columns.filter((column) =>
    [column.key, column.path.join('.')].some((name) => `${name}.`.startsWith(wanted)),
  );
}

export const bareHeading = (heading: string): string => fold(heading).replace(/[^\p{L}\p{N}]+/gu, '');

/** The column that a heading names, whatever its case, accents, spaces and punctuation. Names go before labels. */
export function matchHeading(columns: readonly Column[], heading: string): Column | undefined {
  const bare = bareHeading(heading);
  const is = (name: string): boolean => bare !== '' && bareHeading(name) === bare;
  return (
    columns.find(({ key }) => key === heading) ??
    columns.find(({ key }) => is(key)) ??
    columns.find(({ label }) => is(label)) ??
    columns.find(({ aliases = [], path }) => [...aliases, path.join('.')].some(is))
  );
}
