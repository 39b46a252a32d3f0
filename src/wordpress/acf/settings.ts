import { isRecord } from '../../kernel/check.js';
import { htmlToText } from '../../kernel/text.js';

// ACF's settings have passed through forms, PHP and JSON, so a number may be text, and a list an object or nothing.

export type Settings = Readonly<Record<string, unknown>>;

export const textOf = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : '';

/** Labels and instructions may hold HTML. */
export const wordsOf = (value: unknown): string => htmlToText(textOf(value));

export const isOn = (value: unknown, usual = false): boolean =>
  value === undefined || value === null ? usual : !/^(0?|false|no)$/i.test(String(value));

export function numberOf(value: unknown): number | undefined {
  const text = textOf(value).trim();
  return text !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** A limit, where 0 stands for none. */
export function countOf(value: unknown): number | undefined {
  const count = Math.floor(numberOf(value) ?? 0);
  return count > 0 && Number.isSafeInteger(count) ? count : undefined;
}

export const listOf = (value: unknown): unknown[] =>
  typeof value === 'object' ? Object.values(value ?? {}) : textOf(value) === '' ? [] : [value];

export const textsOf = (value: unknown): string[] => listOf(value).map(textOf).filter(Boolean);

export const recordsOf = (value: unknown): Settings[] => listOf(value).filter(isRecord);

export const recordOf = (value: unknown): Settings => (isRecord(value) ? value : {});
