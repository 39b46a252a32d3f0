import { getOrSet } from './collections.js';

// `toLocaleString` makes a formatter for each call, which takes far longer than using it.
const formatters = new Map<string, Intl.NumberFormat>();

/** A number as a language writes it. */
export function formatNumber(value: number, language: string): string {
  return getOrSet(formatters, language, () => new Intl.NumberFormat(language)).format(value);
}
