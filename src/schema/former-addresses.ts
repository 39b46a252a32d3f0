import type { Schema } from './schema.js';

/** The permalink patterns and archive paths that each type has had, so that old addresses still lead to it. */
export type FormerAddresses = Readonly<
  Record<string, { readonly patterns: readonly string[]; readonly archives: readonly string[] }>
>;

/** The record with today's addresses in it, or nothing if it has them all. */
export function withCurrentAddresses(former: FormerAddresses, schema: Schema): FormerAddresses | undefined {
  const next = { ...former };
  for (const { name, permalink, archive } of schema.typesWhere((type) => type.public)) {
    const { patterns = [], archives = [] } = former[name] ?? {};
    next[name] = {
      patterns: [...new Set([...patterns, permalink])],
      archives: [...new Set([...archives, archive ?? []].flat())],
    };
  }
  return JSON.stringify(next) === JSON.stringify(former) ? undefined : next;
}
