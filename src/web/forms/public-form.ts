import { createHmac, timingSafeEqual } from 'node:crypto';
import { z } from 'zod';
import type { Field, FieldInputs, Fields, ValidValues } from '../../fields/field.js';
import { checkFields } from '../../fields/field-set.js';
import type { FormNode } from '../../fields/form/node.js';
import { aFunction } from '../../kernel/check.js';
import { DeclarationError, type Issue } from '../../kernel/errors.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import type { Remove } from '../../kernel/registry.js';
import type { Asker } from '../calls/asker.js';
import { type Access, accessShape } from '../calls/call.js';

/** What a form's `submit` is given beside the values. */
export interface Submission<F extends Fields = Fields, Context = unknown, Needs extends string = 'nobody'>
  extends Asker<Needs> {
  /** What the form was rendered with. Visitors can read it, and cannot change it. */
  readonly context: Context;
  /** The link to the page that the form is on. */
  readonly link: string;
  /** Shows a message at a field, or with `''` above the form, and undoes all that `submit` did. */
  refuse(field: (keyof F & string) | '', message: string): never;
}

type OrFrom<Value, Context> = Value | ((context: Context) => Awaitable<Value>);

/** What `site.form` takes. Unless `limit` says otherwise, it takes five submissions in ten minutes from each sender. */
export interface FormOptions<F extends Fields = Fields, Context = undefined, Needs extends string = string>
  extends Access<Needs> {
  /** An image or file is an upload, of up to 10 MB unless it has a `maxSize`. A relation is a list of published posts. */
  readonly fields: OrFrom<F, Context>;
  /** The default is "Send". */
  readonly button?: OrFrom<string, Context>;
  /** Takes the form's place once it has been sent. */
  readonly thanks?: OrFrom<Html, Context>;
  /** Runs in a transaction, with valid values. It may return `{ redirect }`, a link on this site to go on to. */
  submit(
    values: ValidValues<NoInfer<F>>,
    submission: Submission<NoInfer<F>, Context, NoInfer<Needs>>,
  ): Awaitable<unknown>;
}

/** A form for visitors. */
export interface PublicForm<F extends Fields = Fields, Context = undefined> {
  /** `context` is JSON that comes back with a submission, such as a post's id. `values` are what it starts with. */
  render(
    ...given: [
      ...(undefined extends Context ? [context?: Context] : [context: Context]),
      values?: FieldInputs<F>,
    ]
  ): Promise<Html>;
  readonly remove: Remove;
}

export type AnyForm = FormOptions<Fields, unknown>;

/** One form on one page. */
export interface Placement {
  readonly name: string;
  /** Of its element. The names of its inputs start with it too. */
  readonly id: string;
  readonly context?: unknown;
}

/** A form that was sent and not taken, with all that was typed. */
export interface RefusedForm {
  readonly placement: Placement;
  readonly node: FormNode;
  readonly issues: readonly Issue[];
  readonly hadFiles: boolean;
  /** Set once the page has shown it. */
  isShown?: boolean;
}

export const formShape = accessShape.extend({
  fields: z.union([aFunction, z.record(z.string(), z.unknown())]),
  button: z.union([aFunction, z.string()]).optional(),
  thanks: z.unknown().optional(),
  submit: aFunction,
});

export const givenFor = async <Value>(option: OrFrom<Value, unknown>, context: unknown): Promise<Value> =>
  typeof option === 'function' ? (option as (context: unknown) => Awaitable<Value>)(context) : option;

export const isUpload = (field: Field): boolean => field.form.source?.kind === 'media';

const needsAdmin = (field: Field, isInner: boolean): boolean =>
  field.form.newRow !== undefined ||
  (field.form.source !== undefined && (isInner || !['media', 'post'].includes(field.form.source.kind))) ||
  Object.values(field.inner ?? {}).some((inner) => needsAdmin(inner, true));

export function checkFormFields(name: string, fields: Fields): Fields {
  checkFields(`Form "${name}"`, fields);
  const [wrong] = Object.entries(fields).find(([, field]) => needsAdmin(field, false)) ?? [];
  if (wrong) {
    throw new DeclarationError(
      `Form "${name}", field "${wrong}": A public form has no rows and no users, and no files or relations inside a group.`,
    );
  }
  return fields;
}

const signatureOf = (secret: string, text: string): Buffer =>
  createHmac('sha256', secret).update(`form ${text}`).digest().subarray(0, 12);

/** Proves that the site has shown this form with this context. It is the same for everyone, so a cached page can hold it. */
export function tokenOf(secret: string, placement: Placement): string {
  const text = Buffer.from(JSON.stringify(placement)).toString('base64url');
  return `${text}.${signatureOf(secret, text).toString('base64url')}`;
}

export function placementIn(secret: string, token: string): Placement | undefined {
  const [text = '', signature = ''] = token.split('.');
  const [given, right] = [Buffer.from(signature, 'base64url'), signatureOf(secret, text)];
  return given.length === right.length && timingSafeEqual(given, right)
    ? JSON.parse(Buffer.from(text, 'base64url').toString())
    : undefined;
}
