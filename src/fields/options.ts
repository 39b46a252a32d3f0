import { z } from 'zod';
import { aFunction, describeIssues, issuesOf } from '../kernel/check.js';
import { DeclarationError } from '../kernel/errors.js';
import type { Field } from './field.js';

const plain = z.union([z.string(), z.number(), z.boolean()]);
const operators = {
  ne: plain,
  in: z.array(plain),
  notIn: z.array(plain),
  all: z.array(plain),
  contains: z.string(),
  matches: z.string().refine(isPattern, 'This is no regular expression'),
  lt: z.number(),
  gt: z.number(),
  exists: z.boolean(),
};
const test = z.union([plain, z.strictObject(operators).partial()]);
const tests = z.record(z.string(), test);
const postTests = z.partialRecord(
  z.enum(['id', 'status', 'parent', 'template', 'terms', 'page', 'file']),
  test,
);

export function isPattern(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

const common = z
  .strictObject({
    label: z.string(),
    description: z.string(),
    box: z.string(),
    hidden: z.boolean(),
    required: z.boolean(),
    public: z.boolean(),
    searchable: z.boolean(),
    queryable: z.boolean(),
    showIf: z.union([tests, z.array(tests)]),
    showOn: z.union([postTests, z.array(postTests)]),
    heading: z.string(),
    note: z.string(),
    acf: z.strictObject({
      key: z.string(),
      type: z.string(),
      name: z.string().optional(),
      format: z.string().optional(),
    }),
    validate: aFunction,
    default: z.unknown(),
  })
  .partial();

// A field does not know its name, so its fault waits for the declaration that names it.
const faults = new WeakMap<Field, string>();

export const faultOf = (field: Field): string | undefined => faults.get(field);

/** Builds a field if its options are right, and otherwise one that `checkFields` will refuse. */
export function buildField<Built extends Field>(
  kind: string,
  ownOptions: z.ZodRawShape,
  options: Field['options'],
  build: () => Field,
): Built {
  try {
    const issues = issuesOf(common.extend(ownOptions), options);
    if (issues.length > 0) throw new DeclarationError(describeIssues(issues));
    if (options.searchable && !options.public) {
      throw new DeclarationError('Searching it would reveal it, so "searchable" needs "public".');
    }
    const field = build();
    if (options.public && holdsSecret(field))
      throw new DeclarationError('It holds a secret, so it cannot be "public".');
    checkDefault(field);
    return field as Built;
  } catch (error) {
    if (!(error instanceof DeclarationError)) throw error;
    const broken = { kind, options, keys: [] } as unknown as Built;
    faults.set(broken, error.message);
    return broken;
  }
}

export const holdsSecret = ({ options, inner = {} }: Field): boolean =>
  ('secret' in options && options.secret === true) || Object.values(inner).some(holdsSecret);

function checkDefault(field: Field): void {
  if (field.options.default === undefined) return;
  const place = { path: 'default', issues: [], complete: false };
  field.check(field.read(field.accept(field.options.default, undefined, place)), undefined, place);
  if (place.issues.length > 0) throw new DeclarationError(describeIssues(place.issues));
}

export function checkRange<Bound>(min: Bound | undefined, max: Bound | undefined): void {
  if (min !== undefined && max !== undefined && min !== null && max !== null && min > max) {
    throw new DeclarationError('"min" is above "max".');
  }
}
