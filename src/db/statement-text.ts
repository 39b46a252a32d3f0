import { LRUCache } from 'lru-cache';

/** Stands for every table, where a statement's text does not tell which it changes. */
export const ANY_TABLE = '*';

/** What the text of a statement tells. */
export interface StatementFacts {
  readonly text: string;
  /** Every word in it. A table that it reads is among them, however it is joined. */
  readonly words: ReadonlySet<string>;
  /** The tables that it changes. */
  readonly written: readonly string[];
  /** Whether it gives the same columns for as long as the site is open. `*` may not, on a plugin's table. */
  readonly isSteady: boolean;
}

const WRITES =
  /\b(?:(?:insert|replace)(?:\s+or\s+\w+)?\s+into|(?<!\bdo\s+)update(?:\s+or\s+\w+)?|delete\s+from|(?:alter|drop|create(?:\s+virtual)?)\s+table(?:\s+if(?:\s+not)?\s+exists)?)\s+(?:"([^"]+)"|(\w+))/g;
const CHANGES_NO_ROWS =
  /^\s*(?:select|with|values|explain|analyze|(?:create|drop|alter)(?:\s+unique)?\s+index)\b/;

const STEADY_TABLES = new Set(
  'comments json_each menu_items menus post_terms posts sessions terms users'.split(' '),
);

const known = new LRUCache<string, StatementFacts>({ max: 2000 });

export function factsOf(text: string): StatementFacts {
  let facts = known.get(text);
  if (!facts) {
    const code = text.toLowerCase().replace(/'[^']*'/g, "''");
    const written = [...code.matchAll(WRITES)].map(([, quoted, bare]) => quoted ?? bare ?? ANY_TABLE);
    const tables = [...code.matchAll(/\b(?:from|join)\s+"?(\w+)/g)].map(([, name = '']) => name);
    facts = {
      text,
      isSteady:
        written.length === 0 && (!/\*(?!\))/.test(code) || tables.every((name) => STEADY_TABLES.has(name))),
      words: new Set([...(code.match(/\w+/g) ?? []), ...(code.match(/(?<=")[\w-]+(?=")/g) ?? [])]),
      written: written.length > 0 || CHANGES_NO_ROWS.test(code) ? written : [ANY_TABLE],
    };
    known.set(text, facts);
  }
  return facts;
}
