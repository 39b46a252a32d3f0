import { decodePercent, slugify } from '../../kernel/text.js';
import type { AnyWhere, TermRef } from '../../query/model.js';
import type { Schema } from '../../schema/schema.js';
import { plainName } from '../wxr/records.js';
import {
  type Arguments,
  checkKeys,
  isSet,
  NOTHING,
  oneOf,
  toInteger,
  toIntegers,
  toItems,
  toText,
  translateGroup,
  wrong,
} from './arguments.js';

const NAME = 'tax_query';
const LISTS: Readonly<Record<string, readonly [taxonomy: string, field: string, operator: string]>> = {
  category__in: ['category', 'term_id', 'IN'],
  category__not_in: ['category', 'term_id', 'NOT IN'],
  category__and: ['category', 'term_id', 'AND'],
  tag_id: ['post_tag', 'term_id', 'IN'],
  tag__in: ['post_tag', 'term_id', 'IN'],
  tag__not_in: ['post_tag', 'term_id', 'NOT IN'],
  tag__and: ['post_tag', 'term_id', 'AND'],
  tag_slug__in: ['post_tag', 'slug', 'IN'],
  tag_slug__and: ['post_tag', 'slug', 'AND'],
};

const isClause = (node: Arguments): boolean => 'taxonomy' in node || 'terms' in node;

export const TERM_ARGUMENTS = [
  NAME,
  'cat',
  'category_name',
  'tag',
  'taxonomy',
  'term',
  ...Object.keys(LISTS),
];

/** All of a query's term arguments as one `tax_query`. `shorthands` are arguments named after a taxonomy. */
export function termClauses(args: Arguments, shorthands: readonly string[]): Arguments {
  const bySlugs = (name: string, taxonomy: unknown): unknown[] => {
    if (!isSet(args[name])) return [];
    const text = toItems(args[name], null)
      .map((slug) => toText(name, slug))
      .join(',');
    const terms = text.split(/[,+]/).map((path) => path.split('/').findLast(Boolean) ?? '');
    return [
      { taxonomy, field: 'slug', terms, operator: text.includes('+') && !text.includes(',') ? 'AND' : 'IN' },
    ];
  };
  const cats = isSet(args.cat) ? toIntegers('cat', args.cat) : [];
  const byCat = (operator: string, terms: number[]): unknown[] =>
    terms.length > 0 ? [{ taxonomy: 'category', terms, operator }] : [];
  const others = [
    ...bySlugs('category_name', 'category'),
    ...bySlugs('tag', 'post_tag'),
    ...bySlugs('term', args.taxonomy),
    ...shorthands.flatMap((name) => bySlugs(name, name)),
    ...byCat(
      'IN',
      cats.filter((id) => id > 0),
    ),
    ...byCat('NOT IN', cats.filter((id) => id < 0).map(Math.abs)),
    ...Object.entries(LISTS)
      .filter(([name]) => isSet(args[name]))
      .map(([name, [taxonomy, field, operator]]) => {
        const terms = field === 'slug' ? toItems(args[name]) : toIntegers(name, args[name]);
        return { taxonomy, field, operator, terms, include_children: false };
      }),
  ];
  const given = (isSet(args[NAME]) ? args[NAME] : {}) as Arguments;
  if (typeof given !== 'object') throw wrong(NAME, given, 'a list of clauses');
  const group = isClause(given) ? { given } : given;
  // WordPress puts the others into the same group, so that its relation OR holds for them too.
  return { ...group, ...Object.fromEntries(others.map((clause, index) => [`other ${index}`, clause])) };
}

/** The condition, and the taxonomies that it asks posts to be in. `has` says whether a queried type uses one. */
export function translateTerms(
  schema: Schema,
  clauses: Arguments,
  has: (taxonomy: string) => boolean,
): { where: AnyWhere; wanted: string[] } {
  const wanted: string[] = [];
  function translate(clause: Arguments): AnyWhere {
    checkKeys(NAME, clause, ['taxonomy', 'field', 'terms', 'operator', 'include_children']);
    const taxonomy = schema.taxonomy(toText(`${NAME}.taxonomy`, clause.taxonomy)).name;
    const operator = oneOf(`${NAME}.operator`, clause.operator ?? 'IN', [
      'IN',
      'NOT IN',
      'AND',
      'EXISTS',
      'NOT EXISTS',
    ]);
    const field = oneOf(`${NAME}.field`, clause.field ?? 'term_id', [
      'term_id',
      'id',
      'term_taxonomy_id',
      'slug',
      'name',
    ]);
    const terms = toItems(clause.terms ?? [], field === 'slug' || field === 'name' ? null : /[\s,]+/).flatMap(
      (term): TermRef[] => {
        const text = toText(`${NAME}.terms`, term);
        if (field === 'name') return [{ name: plainName(text) }];
        if (field !== 'slug') return [toInteger(`${NAME}.terms`, term)];
        return [/\s/.test(text) ? slugify(text) : decodePercent(text)];
      },
    );
    if (operator !== 'NOT IN') wanted.push(taxonomy);
    if (!has(taxonomy)) return operator.startsWith('NOT') ? { and: [] } : NOTHING;
    const descendants = clause.include_children === undefined || isSet(clause.include_children);
    const tests = {
      IN: { in: terms },
      'NOT IN': { notIn: terms },
      AND: { all: terms },
      EXISTS: { exists: true },
      'NOT EXISTS': { exists: false },
    };
    return { [`terms.${taxonomy}`]: { ...tests[operator], descendants } };
  }
  const grammar = {
    name: NAME,
    isClause,
    translate: (given: readonly (readonly [string, Arguments])[]) =>
      given.map(([, clause]) => translate(clause)),
  };
  return { where: translateGroup(grammar, clauses), wanted };
}
