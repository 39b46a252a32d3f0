import { own } from '../../kernel/check.js';
import {
  ConflictError,
  ForbiddenError,
  type Issue,
  MAX_TOLD,
  NotFoundError,
  QuoinError,
  ValidationError,
} from '../../kernel/errors.js';
import type { Actor } from '../../users/roles.js';
import { TooManyTries, waitMessage } from '../../users/throttle.js';
import { Refusal } from '../../web/calls/call.js';
import { FormError } from '../../web/forms/multipart.js';

/** Thrown in a REST route, it is sent in WordPress's shape: `{ code, message, data: { status } }`. */
export class RestError extends QuoinError {
  readonly status: number;
  readonly code: string;
  /** Further keys of `data`. */
  readonly data: Readonly<Record<string, unknown>>;

  constructor(status: number, code: string, message: string, data: RestError['data'] = {}) {
    super(message);
    [this.status, this.code, this.data] = [status, code, data];
  }
}

/** As in WordPress, a visitor gets 401 and a user 403. */
export const refusal = (actor: Actor, code: string, message: string): RestError =>
  new RestError(actor.id === null ? 401 : 403, code, message);

/** Refuses the caller unless `isAllowed`. `step` goes on from "You may not". */
export function allow(actor: Actor, isAllowed: boolean, code: string, step: string): void {
  if (!isAllowed) throw refusal(actor, code, `You may not ${step}.`);
}

export function invalidParams(issues: readonly Issue[], code = 'rest_invalid_param'): RestError {
  const params = new Map<string, string>();
  for (const { path, message } of issues.slice(0, MAX_TOLD)) {
    const [name = path] = path.split('.');
    params.set(name, `${params.get(name) ?? ''} ${path}: ${message}`.trimStart());
  }
  const details = [...params].map(([name, message]) => [name, { code, message, data: null }]);
  return new RestError(400, code, [...params.values()].join(' '), {
    params: Object.fromEntries(params),
    details: Object.fromEntries(details),
  });
}

export const invalidParam = (path: string, message: string, code?: string): RestError =>
  invalidParams([{ path, message }], code);

export const missingParams = (params: readonly string[]): RestError =>
  new RestError(400, 'rest_missing_callback_param', `This also needs: ${params.join(', ')}.`, { params });

export const needsForce = (things: string): RestError =>
  new RestError(501, 'rest_trash_not_supported', `${things} are only deleted for good. Send force=true.`);

export const tooManyTries = (minutes: number): RestError =>
  new RestError(429, 'rest_too_many_tries', waitMessage(minutes), { retry_after: minutes * 60 });

/** For each key of a save, the parameter that it came from, and WordPress's code for a fault in it. */
export type Blame = Readonly<Record<string, readonly [param: string, code?: string]>>;

/** Rethrows a refused save in the words of the request. */
export const blaming =
  (blame: Blame) =>
  (error: unknown): never => {
    if (!(error instanceof ValidationError)) throw error;
    const names: Blame = { fields: ['meta'], ...blame };
    const faults = error.issues.map(({ path, message }) => {
      const [first = path] = path.split('.');
      const key = own(names, path) ? path : first;
      const [param, code] = own(names, key) ?? [key];
      return { path: param + path.slice(key.length), message, code };
    });
    throw invalidParams(faults, faults.find(({ code }) => code)?.code);
  };

/** What the caller is told of an error, unless it is one that only the log should see. */
export function asRestError(error: unknown, actor: Actor): RestError | undefined {
  if (error instanceof RestError) return error;
  if (error instanceof TooManyTries) return tooManyTries(error.minutes);
  if (error instanceof Refusal) return new RestError(error.status, 'rest_refused', error.message);
  if (error instanceof ValidationError) return invalidParams(error.issues);
  if (error instanceof ForbiddenError) return refusal(actor, 'rest_forbidden', error.message);
  if (error instanceof NotFoundError) return new RestError(404, 'rest_not_found', error.message);
  if (error instanceof ConflictError) return new RestError(409, 'rest_conflict', error.message);
  if (!(error instanceof FormError)) return undefined;
  const code = error.status === 413 ? 'rest_request_too_large' : 'rest_invalid_form';
  return new RestError(error.status, code, error.message);
}
