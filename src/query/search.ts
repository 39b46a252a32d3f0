import type { Phrase, SearchPart, Syntax } from '../db/backend.js';
import { type Sql, sql } from '../db/sql.js';
import { QueryError } from '../kernel/errors.js';
import { wordsOf } from '../kernel/words.js';
import { and, FALSE, not, TRUE } from './logic.js';

const MAX_SEARCH_LENGTH = 500;
const MAX_TERMS = 32;

interface Search {
  readonly wanted: readonly Phrase[];
  readonly unwanted: readonly Phrase[];
}

export const SEARCH_LIMIT = `A search may have ${MAX_TERMS} words and ${MAX_SEARCH_LENGTH} characters at most.`;

export const isSearchTooLong = (text: string): boolean =>
  text.length > MAX_SEARCH_LENGTH || text.trim().split(/\s+/).length > MAX_TERMS;

function parseSearch(text: string): Search {
  if (isSearchTooLong(text)) throw new QueryError(SEARCH_LIMIT);
  const terms = text.matchAll(/(-?)(?:["“”]([^"“”]*)["“”]|(\S+))/g);
  const search = { wanted: [] as Phrase[], unwanted: [] as Phrase[] };
  for (const [, minus, quoted, word] of terms) {
    const words = wordsOf(quoted ?? word ?? '', { open: true });
    // A single ideograph is indexed as the start of a pair.
    const prefix = quoted === undefined || /^[^ -\u0dff]$/u.test(words.at(-1) ?? '');
    if (words.length > 0) search[minus ? 'unwanted' : 'wanted'].push({ words, prefix });
  }
  return search;
}

export function searchTest(syntax: Syntax, id: Sql, text: string): Sql {
  const { wanted, unwanted } = parseSearch(text);
  if (wanted.length + unwanted.length === 0) return FALSE;
  return and([
    wanted.length > 0 ? sql`${id} in (${syntax.search(wanted, 'all')})` : TRUE,
    unwanted.length > 0 ? not(sql`${id} in (${syntax.search(unwanted, 'any')})`) : TRUE,
  ]);
}

/** Selects the `id` of each post of one kind that a search finds, unless it excludes words. */
export function searchIds(syntax: Syntax, text: string, kind: string): Sql | undefined {
  const { wanted, unwanted } = parseSearch(text);
  return wanted.length > 0 && unwanted.length === 0 ? syntax.search(wanted, 'all', { kind }) : undefined;
}

/**
 * A number that is lower for a better match. It goes by where the words stand and not by the database's
 * own score, so that both databases give one order, which is also the one that WordPress gives.
 */
export function searchRank(syntax: Syntax, id: Sql, text: string): Sql | undefined {
  const { wanted } = parseSearch(text);
  if (wanted.length === 0) return undefined;
  const sentence: Phrase[] = [{ words: wanted.flatMap(({ words }) => words), prefix: true }];
  const all: [readonly Phrase[], 'all' | 'any', SearchPart][] = [
    [sentence, 'all', 'title'],
    [wanted, 'all', 'title'],
    [wanted, 'any', 'title'],
    [sentence, 'all', 'excerpt'],
    [sentence, 'all', 'body'],
  ];
  const tiers = wanted.length === 1 ? all.slice(1, 2) : all;
  const cases = tiers.map(
    ([phrases, need, part], rank) =>
      sql`when ${id} in (${syntax.search(phrases, need, { part })}) then ${sql.lit(rank)}`,
  );
  return sql`case ${sql.join(cases, sql` `)} else ${sql.lit(tiers.length)} end`;
}
