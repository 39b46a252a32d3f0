import { field } from 'quoin';
import type { Score } from './tables.js';
import { t } from './translate.js';

/** What both the visitor's form and the moderator's hold. */
export const written = {
  title: field.text({ label: t.later('Title'), required: true, maxLength: 150 }),
  text: field.longText({ label: t.later('Review'), required: true, maxLength: 5000 }),
  name: field.text({ label: t.later('Name'), required: true, maxLength: 80 }),
  email: field.email({ label: t.later('Email'), required: true, description: t.later('It is never shown.') }),
};

/** Stands for a name in a form. One that was opened before the settings changed cannot mean another name by it. */
export const keyOf = (name: string, index: number): string => `${index}-${name.replace(/\W+/g, '-')}`;

export function starFields(criteria: readonly string[]) {
  const entries = criteria.map(
    (label, index) => [keyOf(label, index), field.rating({ label, required: true })] as const,
  );
  return field.group(Object.fromEntries(entries), { label: t('Rating') });
}

export const scoresIn = (
  criteria: readonly string[],
  given: Readonly<Record<string, number | null>>,
): Score[] =>
  criteria.map((criterion, index) => ({ criterion, stars: Number(given[keyOf(criterion, index)]) }));
