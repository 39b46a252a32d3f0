import { groupBy } from '../../kernel/collections.js';
import type { AnyWhere, Cast } from '../../query/model.js';
import type { PostType } from '../../schema/post-type.js';
import {
  type Arguments,
  COMPARISONS,
  checkKeys,
  isSet,
  oneOf,
  toText,
  toValueTest,
  translateGroup,
  wrong,
} from './arguments.js';

/** A meta key that `orderby` can name. */
export interface MetaSort {
  readonly key: string;
  readonly as: Cast;
}

interface Clause extends MetaSort {
  readonly exists: boolean;
  readonly test: AnyWhere | undefined;
  readonly isNegative: boolean;
}

const NAME = 'meta_query';
const COMPARES = [...COMPARISONS, 'LIKE', 'NOT LIKE', 'EXISTS', 'NOT EXISTS'] as const;

function castOf(type: unknown): Cast | undefined {
  const name = type ? toText(`${NAME}.type`, type).toUpperCase() : 'CHAR';
  if (/^(NUMERIC|SIGNED|UNSIGNED|DECIMAL)(\(\d+(, ?\d+)?\))?$/.test(name)) return 'number';
  if (name === 'DATE' || name === 'DATETIME') return name === 'DATE' ? 'date' : 'dateTime';
  if (name === 'CHAR' || name === 'TIME') return undefined;
  throw wrong(`${NAME}.type`, type, 'CHAR, NUMERIC, SIGNED, UNSIGNED, DECIMAL, DATE, DATETIME or TIME');
}

function readClause(clause: Arguments, types: readonly PostType[]): Clause {
  checkKeys(NAME, clause, ['key', 'value', 'compare', 'type']);
  const { value } = clause;
  const key = toText(`${NAME}.key`, clause.key);
  const compare = oneOf(`${NAME}.compare`, clause.compare || (Array.isArray(value) ? 'IN' : '='), COMPARES);
  // WordPress compares as text unless told, so that 34 < 8. Nobody who gives a number means that.
  const isRangeOfNumbers =
    /[<>]|BETWEEN/.test(compare) && [value].flat().every((item) => typeof item === 'number');
  const as = compare.endsWith('LIKE')
    ? 'text'
    : (castOf(clause.type) ?? (isRangeOfNumbers ? 'number' : 'text'));
  const text = (item: unknown): string => toText(`${NAME}.value`, item).trim();
  const read = (item: unknown): unknown =>
    as === 'number' ? Number.parseFloat(text(item)) || 0 : text(item);

  const base = {
    key,
    as,
    exists: compare !== 'NOT EXISTS',
    isNegative: /^(!=|NOT IN|NOT LIKE)$/.test(compare),
  };
  const hasValue = value !== undefined && value !== null && !(Array.isArray(value) && value.length === 0);
  if (compare === 'NOT EXISTS' || !hasValue) return { ...base, test: undefined };
  if (compare !== 'LIKE' && compare !== 'NOT LIKE') {
    return { ...base, test: toValueTest(`${NAME}.value`, compare === 'EXISTS' ? '=' : compare, value, read) };
  }
  // LIKE '"12"' is how WordPress code finds an item of a serialized list, which here is a field with many values.
  const item = types.some((type) => type.fields[key]?.options.many)
    ? /^"(.+)"$/.exec(text(value))?.[1]
    : undefined;
  const like = item === undefined ? { contains: text(value) } : { eq: item };
  return { ...base, test: compare === 'LIKE' ? like : { not: like } };
}

function toWhere(clauses: readonly Clause[]): AnyWhere {
  const [{ key, as, exists }] = clauses as [Clause];
  return { [`meta.${key}`]: exists ? { as, some: clauses.flatMap(({ test }) => test ?? []) } : { exists } };
}

/** The condition of `meta_query` and the `meta_` arguments, and the keys to sort by: the first as '', and those with names. */
export function translateMeta(
  args: Arguments,
  types: readonly PostType[],
): { where: AnyWhere; sorts: Map<string, MetaSort> } {
  const sorts = new Map<string, MetaSort>();
  const value = args.meta_value === '' ? undefined : (args.meta_value ?? args.meta_value_num);
  const type = args.meta_type ?? (args.meta_value_num === undefined ? undefined : 'NUMERIC');
  if (!args.meta_key && value !== undefined)
    throw wrong('meta_key', args.meta_key, 'needed beside meta_value');
  const simple = args.meta_key ? [{ key: args.meta_key, value, compare: args.meta_compare, type }] : [];

  const where = translateGroup(
    {
      name: NAME,
      isClause: (node) => 'key' in node || 'value' in node,
      translate(given, relation) {
        const clauses = given.map(([name, node]) => {
          const clause = readClause(node, types);
          if (!sorts.has('')) sorts.set('', clause);
          if (!sorts.has(name)) sorts.set(name, clause);
          return clause;
        });
        // In WordPress, negative clauses on one key that are joined by AND all test the same stored value.
        const together = (clause: Clause): unknown =>
          relation === 'and' && clause.isNegative ? `${clause.as} ${clause.key}` : clause;
        return [...groupBy(clauses, together).values()].map(toWhere);
      },
    },
    [...simple, ...(isSet(args.meta_query) ? [args.meta_query] : [])],
  );
  return { where, sorts };
}
