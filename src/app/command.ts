import { z } from 'zod';
import type { Fields, FieldValues } from '../fields/field.js';
import { aFunction } from '../kernel/check.js';
import type { Awaitable } from '../kernel/hooks.js';

/** What `site.command` takes. */
export interface CommandOptions<F extends Fields = Fields> {
  readonly description: string;
  /** Each is a flag: `olderThan` is `--older-than`. */
  readonly options?: F;
  /** `words` are the arguments that are no flags. What it returns is printed: text as it is, and anything else as JSON. */
  run(options: FieldValues<NoInfer<F>>, words: readonly string[]): Awaitable<unknown>;
}

const TAKEN = 'backup doctor export help import init plugin query restore start translate user'.split(' ');

export const commandName = z
  .string()
  .regex(/^[a-z][a-z0-9:-]*$/, 'A name has small letters, digits, "-" and ":"')
  .refine((name) => !TAKEN.includes(name), 'Quoin has a command of this name');

export const commandShape = z.strictObject({
  description: z.string(),
  options: z
    .record(
      z
        .string()
        .regex(/^(?!site$|help$)[a-z][a-zA-Z]*$/, 'Expected a name of letters, other than "site" and "help"'),
      z.unknown(),
    )
    .optional(),
  run: aFunction,
});
