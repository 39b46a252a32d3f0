import { z } from 'zod';
import type { Fields, ValidValues, Values } from '../../fields/field.js';
import { isRecord } from '../../kernel/check.js';
import {
  ConflictError,
  ForbiddenError,
  type Issue,
  MAX_TOLD,
  NotFoundError,
  QuoinError,
  ValidationError,
} from '../../kernel/errors.js';
import { excessInJson } from '../../kernel/json.js';
import { outageOf } from '../../kernel/outage.js';
import { t } from '../../kernel/translate.js';
import { visitor } from '../../users/roles.js';
import { countTry, type Limit, TooManyTries, waitMessage } from '../../users/throttle.js';
import type { User } from '../../users/users.js';
import { FormError, readForm, readText } from '../forms/multipart.js';
import type { Web } from '../web.js';
import type { Asker } from './asker.js';
import { withBoundedBody } from './bounded-body.js';
import { patchOfEntries, patchOfJson, readInput } from './input.js';
import { atOwnAddress } from './own-address.js';

/** How often one user, or one visitor's address, may do something within a number of minutes. */
export type RateLimit = Pick<Limit, 'tries' | 'minutes'>;

/** Who may use a route, endpoint or form, and how often. */
export interface Access<Needs extends string = string> {
  /** A capability, `read` for anyone who is signed in, or `nobody` for visitors too. */
  readonly needs: Needs;
  readonly limit?: RateLimit;
}

/** How large a request to a route or endpoint may be. */
export interface BodyLimit {
  /** The most bytes in its body. The default is 1 MB with `input`, and 32 MB where the handler reads the body. */
  readonly maxBytes?: number;
}

export const bodyLimitShape = { maxBytes: z.int().min(1).optional() };

/** A request that has passed its checks. */
export interface Call<F extends Fields = Fields, Needs extends string = 'nobody'> extends Asker<Needs> {
  readonly input: ValidValues<F>;
  /** Its address is at the site's own origin, whatever host was named. */
  readonly request: Request;
}

export const accessShape = z.strictObject({
  needs: z.string('Name a capability, or "nobody" to let visitors in').min(1),
  limit: z.strictObject({ tries: z.int().min(1), minutes: z.number().positive() }).optional(),
});

/** Thrown by a plugin to turn a request down. Whoever asked is shown its message. */
export class Refusal extends QuoinError {
  readonly status: number;

  constructor(message: string, status = 400) {
    super(message);
    this.status = status;
  }
}

const MAX_BYTES = 1024 * 1024;

export function requireAccess({ needs }: Access, user: User | undefined): void {
  if (needs === 'nobody' || user?.can(needs)) return;
  throw user ? new Refusal(t('Your account may not do this.'), 403) : new Refusal(t('Sign in first.'), 401);
}

export const limitFor = (subject: string, limit: RateLimit, { sender }: Asker): Limit => ({
  ...limit,
  key: `${subject} ${sender}`,
});

export async function requireTurn(web: Web, limit: Limit): Promise<void> {
  const wait = await countTry(web, [limit]);
  if (wait > 0) throw new Refusal(waitMessage(wait), 429);
}

async function sentPatch(request: Request, fields: Fields, maxBytes = MAX_BYTES): Promise<Values> {
  const inAddress = patchOfEntries(fields, [...new URL(request.url).searchParams]);
  if (!request.body) return inAddress;
  if (!/^application\/json\b/i.test(request.headers.get('content-type') ?? '')) {
    const form = await readForm(request, { maxFiles: 0, maxTextBytes: maxBytes });
    return { ...inAddress, ...patchOfEntries(fields, form.fields) };
  }
  const text = await readText(request, maxBytes);
  const excess = excessInJson(text);
  if (excess) throw new Refusal(excess);
  let sent: unknown;
  try {
    sent = JSON.parse(
      text.replace(/\\\\|\\u0000/g, (found) => (found[1] === 'u' ? '\ufffd' : found)) || '{}',
    );
  } catch {
    throw new Refusal(t('What was sent is not JSON.'));
  }
  if (!isRecord(sent)) throw new Refusal(t('Send a JSON object.'));
  return { ...inAddress, ...patchOfJson(fields, sent) };
}

/** Checks who is asking, how often, and with what. Without `input`, the body is left for the handler to read. */
export async function admit(
  web: Web,
  subject: string,
  access: Access & BodyLimit & { readonly input?: Fields; readonly cached?: boolean },
  sent: Request,
  asker: Asker,
): Promise<Call> {
  const { limit, input: fields } = access;
  requireAccess(access, asker.user);
  if (limit) await requireTurn(web, limitFor(subject, limit, asker));
  const request = atOwnAddress(web.addresses.origin, sent, { isCached: access.cached });
  if (!fields) return { ...asker, request: withBoundedBody(request, access.maxBytes), input: {} };
  const { values, issues } = await readInput(
    web,
    fields,
    await sentPatch(request, fields, access.maxBytes),
    asker.user ?? visitor,
  );
  if (issues.length > 0) throw new ValidationError('The request', issues);
  return { ...asker, request, input: values };
}

/** What whoever asked is told of an error. */
export interface Failure {
  readonly status: number;
  readonly message: string;
  readonly issues: readonly Issue[];
}

const STATUSES = [
  [ForbiddenError, 403],
  [NotFoundError, 404],
  [ConflictError, 409],
  [TooManyTries, 429],
] as const;

/** Any error that is no refusal is a fault in code. It is logged, and its words are kept from visitors. */
export function failureOf({ log }: Pick<Web, 'log'>, subject: string, error: unknown): Failure {
  if (error instanceof ValidationError)
    return {
      status: 422,
      message: error.issues
        .slice(0, MAX_TOLD)
        .map(({ message }) => message)
        .join(' '),
      issues: error.issues,
    };
  const status =
    error instanceof Refusal || error instanceof FormError
      ? error.status
      : STATUSES.find(([kind]) => error instanceof kind)?.[1];
  if (status) return { status, message: (error as Error).message, issues: [] };
  log.error({ err: error }, `The ${subject} failed`);
  const outage = outageOf(error);
  if (outage) return { status: outage.status, message: outage.message, issues: [] };
  return { status: 500, message: t('Something went wrong. The cause is in the site’s log.'), issues: [] };
}
