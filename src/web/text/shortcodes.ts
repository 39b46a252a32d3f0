import type { Check, Fields, FieldValues } from '../../fields/field.js';
import { checkFields, checkValues, readFields } from '../../fields/field-set.js';
import { describeIssues } from '../../kernel/check.js';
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

export interface Shortcode {
  readonly attributes: Fields;
  readonly render: ShortcodeRenderer;
}

export function checkShortcode(name: string, { attributes, render }: Shortcode): void {
  const subject = `Shortcode "${name}"`;
  if (!/^[^\s<>&/[\]=]+$/.test(name))
    throw new DeclarationError(`${subject}: A name has no spaces and none of <>&/[]=.`);
  if (typeof render !== 'function')
    throw new DeclarationError(`${subject}: Give it its attributes, and then a function.`);
  checkFields(subject, attributes);
}

/** A wrong attribute is logged and takes its default. Without a required one, there are no values. */
export function readAttributes(
  fields: Fields,
  use: ShortcodeUse,
  log: Logger,
  post?: Post,
): FieldValues<Fields> | undefined {
  const given: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(fields)) {
    const text =
      use.named.get(name.toLowerCase()) ?? use.named.get(name.replace(/[A-Z]/g, '_$&').toLowerCase());
    given[name] = field.options.many ? text?.split(',').map((item) => item.trim()) : text;
  }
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
