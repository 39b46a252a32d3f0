import { z } from 'zod';
import { DeclarationError, type Issue } from './errors.js';
import { t } from './translate.js';

export const aFunction = z.custom((value) => typeof value === 'function', 'Expected a function');

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `record[key]` for a key that comes from outside and may be `constructor` or `__proto__`. */
export function own<Value>(record: Readonly<Record<string, Value>>, key: string): Value | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

export function toList<Item>(value: Item | readonly Item[]): readonly Item[] {
  return Array.isArray(value) ? value : [value as Item];
}

/** The record without the keys whose value is `undefined`, which would overwrite when spread. */
export function withoutUndefined<Value extends object>(record: Value): Value {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as Value;
}

export function issuesOf(shape: z.ZodType, value: unknown): Issue[] {
  const issues = shape.safeParse(value).error?.issues ?? [];
  return issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => ({ path: [...issue.path, key].join('.'), message: 'There is no such key.' }))
      : [{ path: issue.path.join('.'), message: t.label(issue.message).replace(/(?<![.。।۔])$/, '.') }],
  );
}

export function describeIssues(issues: readonly Issue[]): string {
  return issues.map(({ path, message }) => (path ? `"${path}": ${message}` : message)).join(' ');
}

/** Site code is loaded without a type check, so declarations are checked again here. */
export function checkDeclaration(subject: string, shape: z.ZodType, value: unknown): void {
  const issues = issuesOf(shape, value);
  if (issues.length > 0) throw new DeclarationError(`${subject}: ${describeIssues(issues)}`);
}
