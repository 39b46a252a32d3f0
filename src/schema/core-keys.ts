import type { Syntax } from '../db/backend.js';
import { type Sql, sql } from '../db/sql.js';
import type { Index, KeyTypes } from '../fields/field.js';
import { booleanIndex } from '../fields/kinds/boolean.js';
import { periodIndex } from '../fields/kinds/date-time.js';
import { numberIndex } from '../fields/kinds/number.js';
import { idIndex, type Ref } from '../fields/kinds/reference.js';
import { parseText, textIndex } from '../fields/kinds/text.js';
import { fold } from '../kernel/text.js';

type TimeKey = 'date' | 'modified' | 'dateUtc' | 'modifiedUtc';
type TimePart = keyof typeof TIME_PARTS | 'weekday';

/** The keys that a query can name on posts of any type. */
export type CoreKeys = {
  id: KeyTypes<number, Ref>;
  author: KeyTypes<number, Ref>;
  parent: KeyTypes<number, Ref>;
  image: KeyTypes<number, Ref>;
  type: KeyTypes<string>;
  status: KeyTypes<string>;
  slug: KeyTypes<string>;
  title: KeyTypes<string>;
  titleWithoutArticle: KeyTypes<string>;
  order: KeyTypes<number>;
  commentCount: KeyTypes<number>;
  sticky: KeyTypes<boolean>;
  hasPassword: KeyTypes<boolean>;
} & { [Key in TimeKey]: KeyTypes<string, string | Date> } & {
  [Key in `${TimeKey}.${TimePart}`]: KeyTypes<number>;
};

export interface CoreKey {
  readonly index: Index;
  /** Whether it can be empty. */
  readonly optional?: boolean;
  expression(column: (name: string) => Sql, syntax: Syntax, type: string): Sql;
}

const TIME_PARTS = {
  year: [1, 4],
  month: [6, 2],
  day: [9, 2],
  hour: [12, 2],
  minute: [15, 2],
  second: [18, 2],
};
const exact: Index = { storage: 'text', encode: (part) => parseText(part).replaceAll('\0', '') };
const whole = numberIndex('integer');
const key = (name: string, index: Index, optional = false): CoreKey => ({
  index,
  optional,
  expression: (column) => column(name),
});

function timeKeys(name: TimeKey, columnName: string): [string, CoreKey][] {
  const parts = Object.entries(TIME_PARTS).map(([part, [start, length]]): [string, CoreKey] => [
    `${name}.${part}`,
    {
      index: whole,
      expression: (column) =>
        sql`cast(substr(${column(columnName)}, ${sql.lit(start ?? 1)}, ${sql.lit(length ?? 0)}) as integer)`,
    },
  ]);
  return [
    [name, key(columnName, periodIndex)],
    [`${name}.weekday`, { index: whole, expression: (column, syntax) => syntax.weekday(column(columnName)) }],
    ...parts,
  ];
}

export const CORE_KEYS: ReadonlyMap<string, CoreKey> = new Map([
  ['id', key('id', idIndex)],
  ['author', key('author_id', idIndex, true)],
  ['parent', key('parent_id', idIndex, true)],
  ['image', key('image_id', idIndex, true)],
  ['type', { index: exact, expression: (_column, _syntax, type) => sql`cast(${sql.lit(type)} as text)` }],
  ['status', key('status', exact)],
  // Two slugs that differ in an accent are two addresses.
  ['slug', key('slug', { ...exact, encode: (part) => String(exact.encode(part)).toLowerCase() })],
  ['title', key('title', textIndex)],
  ['titleWithoutArticle', key('bare_title', textIndex)],
  ['order', key('menu_order', whole)],
  ['commentCount', key('comment_count', whole)],
  ['sticky', key('sticky', booleanIndex)],
  ['hasPassword', key('has_password', booleanIndex)],
  ...timeKeys('date', 'date'),
  ...timeKeys('modified', 'modified'),
  ...timeKeys('dateUtc', 'date_utc'),
  ...timeKeys('modifiedUtc', 'modified_utc'),
]);

const ARTICLES: Readonly<Record<string, string>> = {
  en: 'the |an? ',
  de: 'der |die |das |eine? ',
  fr: "les? |la |l['’]|une? ",
  es: 'el |las? |los |una? ',
  it: "il |l[aoe] |gli |i |l['’]|un[ao]? ",
  nl: 'de |het |een ',
  pt: 'os? |as? |uma? ',
};

/** Matches what a folded title starts with that an A to Z list skips: quotation marks and an article. */
export function articleIn(language: string): RegExp {
  const articles = ARTICLES[fold(language).split('-')[0] ?? ''] ?? ARTICLES.en;
  return new RegExp(`^["'“‘«¿¡(]*(?:(?:${articles})["'“‘«]*)?(?=.)`);
}

/** What the key `titleWithoutArticle` sorts a title by, in small letters and without accents: "The Éclair" gives `eclair`. */
export const titleWithoutArticle = (title: string, language: string): string =>
  fold(title).replace(articleIn(language), '');
