import { z } from 'zod';
import { splitList } from '../../fields/cell.js';
import type { Check, Fields, FieldValues } from '../../fields/field.js';
import { checkFields, checkValues, readFields } from '../../fields/field-set.js';
import { checkDeclaration, describeIssues } from '../../kernel/check.js';
import { DeclarationError } from '../../kernel/errors.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import type { Logger } from '../../kernel/logger.js';
import type { Post } from '../../query/post.js';
import type { ShortcodeUse } from './shortcode-parser.js';

/** What a shortcode knows beside its attributes. */
export interface ShortcodeContext {
  /** The post in whose text it stands. */
  readonly post: Post | undefined;
  /** What it encloses, with the shortcodes in that run. */
  content(): Promise<Html>;
  /** What it encloses, as it was written. */
  readonly source: string | undefined;
  /** The attributes that have no name. */
  readonly positional: readonly string[];
}

/** Gives a shortcode's output. */
export type ShortcodeRenderer<F extends Fields = Fields> = (
  attributes: FieldValues<F>,
  context: ShortcodeContext,
) => Awaitable<Html>;

/** How a shortcode is offered in the editor. */
export interface ShortcodeOptions {
  /** Made from its name unless given. */
  readonly label?: string;
  readonly description?: string;
  /** Whether it has text between an opening and a closing tag. */
  readonly encloses?: boolean;
  /** Whether it is only another name for one that is offered already. */
  readonly isAlias?: boolean;
}

export interface Shortcode extends ShortcodeOptions {
  readonly attributes: Fields;
  readonly render: ShortcodeRenderer;
}

export const shortcode = <F extends Fields>(
  attributes: F,
  render: ShortcodeRenderer<F>,
  options?: ShortcodeOptions,
): Shortcode => ({
  ...options,
  attributes,
  render: render as ShortcodeRenderer,
});

const optionsShape = z
  .strictObject({ label: z.string(), description: z.string(), encloses: z.boolean(), isAlias: z.boolean() })
  .partial();

export function checkShortcode(name: string, { attributes, render, ...options }: Shortcode): void {
  const subject = `Shortcode "${name}"`;
  if (!/^[^\s<>&/[\]=]+$/.test(name))
    throw new DeclarationError(`${subject}: A name has no spaces and none of <>&/[]=.`);
  if (typeof render !== 'function')
    throw new DeclarationError(`${subject}: Give it its attributes, and then a function.`);
  checkFields(subject, attributes);
  checkDeclaration(subject, optionsShape, options);
}

/** How the attribute of a field can be written: `perPage` is `per_page` or `perpage`. */
export const spellingsOf = (name: string): [string, string] => [
  name.replace(/[A-Z]/g, '_$&').toLowerCase(),
  name.toLowerCase(),
];

function fromText(field: Fields[string], text: string): unknown {
  try {
    return field.inner ? JSON.parse(text) : field.options.many ? splitList(text) : text;
  } catch {
    return text;
  }
}

/** What was written for each field. A list is split at commas, and a group or rows are JSON. */
export function givenAttributes(fields: Fields, { named }: ShortcodeUse): Record<string, unknown> {
  const given: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(fields)) {
    const text = spellingsOf(name)
      .map((spelling) => named.get(spelling))
      .find((one) => one !== undefined);
    given[name] = text && fromText(field, text);
  }
  return given;
}

/** A wrong attribute is logged and takes its default. Without a required one, there are no values. */
export function readAttributes(
  fields: Fields,
  use: ShortcodeUse,
  log: Logger,
  post?: Post,
): FieldValues<Fields> | undefined {
  const given = givenAttributes(fields, use);
  const check: Check = { path: '', issues: [], complete: true };
  const values = readFields(fields, given, check);
  const unreadable = check.issues.splice(0);
  checkValues(fields, values, undefined, check);
  const issues = [...unreadable, ...check.issues];
  if (issues.length === 0) return values;

  log.warn({ post: post?.id }, `[${use.name}] has wrong attributes. ${describeIssues(issues)}`);
  for (const { path } of check.issues) given[path] = undefined;
  return check.issues.some(({ path }) => fields[path]?.options.required)
    ? undefined
    : readFields(fields, given);
}
