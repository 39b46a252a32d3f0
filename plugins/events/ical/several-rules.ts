// An event has one rule. What an entry's other rules give is listed date by date, for which they need an end.
import { dayOf, type When } from '../dates/days.js';
import { plannedStarts, ruleStarts } from '../dates/expand.js';
import { isEndless, partsOf, ruleOf } from '../dates/rule.js';
import { type Dates, refuse } from '../dates/value.js';
import type { Component } from './read.js';

/** Each can take as long to follow as a whole event. */
const MOST_RULES = 10;
const NO_END = 'It has several rules without an end.';

/** An entry's `RRULE`s or `EXRULE`s, as they are written. */
export function rulesOf(entry: Component, name: string): string[] {
  const rules = [...new Set(entry.all(name).map(({ value }) => value.trim()))].filter(Boolean);
  return rules.length > MOST_RULES ? refuse(`It has more than ${MOST_RULES} rules.`) : rules;
}

/** The rule to keep, and the starts that the others give. */
export function asOneRule(rules: readonly string[], start: When): { rule: string | undefined; also: When[] } {
  const [rule, ...others] = rules.toSorted((a, b) => Number(isEndless(b)) - Number(isEndless(a)));
  if (others.some(isEndless)) refuse(NO_END);
  return { rule, also: others.flatMap((other) => ruleStarts(other, start, dayOf(start))) };
}

/** The starts that a rule for exceptions takes out of these dates. */
export function startsExcluded(rule: string, dates: Dates): When[] {
  if (isEndless(rule) && isEndless(dates.rule)) refuse(NO_END);
  const { start } = dates;
  const through = dayOf(plannedStarts(dates, dayOf(start)).at(-1) ?? start);
  const parts = partsOf(rule);
  if (!parts.COUNT) return ruleStarts(rule, start, through);
  // Here the start only counts as one if the rule gives it.
  const count = Number(parts.COUNT);
  return ruleStarts(ruleOf({ ...parts, COUNT: String(count + 1) }), start, through).slice(0, count);
}
