import type { z } from 'zod';
import type { JsonSchema } from '../../fields/field.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Settings } from '../../schema/settings.js';
import type { Actor } from '../../users/roles.js';
import type { User } from '../../users/users.js';
import type { FormFile } from '../../web/forms/multipart.js';
import type { Web } from '../../web/web.js';
import type { Args } from './args.js';
import type { KeyTree } from './key-tree.js';

/** What the routes need of a site. */
export interface RestSite extends Web {
  /** The settings that the config fixes. */
  readonly fixed: Partial<Settings>;
}

export const CONTEXTS = ['embed', 'view', 'edit'] as const;

/** How much of each item a request asks for. Each holds all of the one before it. */
export type RestContext = (typeof CONTEXTS)[number];

export type Json = Record<string, unknown>;

/** One request, once it is known who sent it. */
export interface Call {
  readonly site: RestSite;
  readonly request: Request;
  readonly ip: string;
  readonly user: User | undefined;
  /** The user, or `visitor`. */
  readonly actor: Actor;
  /** Whether the user is known by the session cookie, and not by an application password. */
  readonly bySession: boolean;
  /** The parameters of the path, by name. */
  readonly path: Readonly<Record<string, string>>;
  readonly files: readonly FormFile[];
  readonly context: RestContext;
  /** The keys that the answer needs. All of them, unless `_fields` is given. */
  readonly keys: KeyTree;
}

/** Where a page stands in a list. */
export interface ListPlace {
  readonly total: number;
  readonly page: number;
  readonly perPage: number;
  /** Set where the caller pages by `offset`. */
  readonly offset?: number | undefined;
}

export interface Reply {
  readonly body: unknown;
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly list?: ListPlace;
}

export const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
export type Method = (typeof METHODS)[number];
export const EDITING: readonly Method[] = ['POST', 'PUT', 'PATCH'];

/** What a route does for some methods. Its parameters are checked first, then `permit` runs, then `run`. */
export interface Endpoint<A extends Args = Args, Subject = unknown> {
  readonly methods: readonly Method[];
  readonly summary: string;
  /** A function chooses among sets that were made beforehand, so that no one is told of what they may not use. */
  readonly args: A | ((actor: Actor) => A);
  /** A `file` may also be the whole body. An `unread` body is left to `run`. */
  readonly body?: 'file' | 'unread';
  /** What it answers with, in terms of the route's `item`. The default is one of them. */
  readonly returns?: 'list' | 'byName' | 'created' | 'deleted';
  /** Refuses a caller, or gives what `run` works on. It changes nothing, since `OPTIONS` runs it too. */
  permit?(call: Call, params: z.output<A>): Awaitable<Subject>;
  run(call: Call, params: z.output<A>, subject: Subject): Awaitable<Reply | Response>;
}

/** Lets the compiler follow an endpoint's parameters and subject. */
export const endpoint = <A extends Args, Subject = undefined>(declared: Endpoint<A, Subject>): Endpoint =>
  declared as Endpoint;

/** What a route's answers are made of. */
export interface ItemSchema {
  readonly name: string;
  describe(actor: Actor): JsonSchema;
}

export interface Route {
  readonly namespace: string;
  /** Below the namespace: `/posts/:id`. */
  readonly path: string;
  /** The parameters of the path that take digits alone. */
  readonly numbers?: readonly string[];
  readonly item?: ItemSchema;
  /** Keeps it out of the index and every other description, for others. */
  readonly isShownTo?: (actor: Actor) => boolean;
  readonly endpoints: readonly Endpoint[];
}

export const parametersOf = (path: string): string[] =>
  [...path.matchAll(/:(\w+)/g)].map(([, name = '']) => name);

export const argsFor = ({ args }: Endpoint, actor: Actor): Args =>
  typeof args === 'function' ? args(actor) : args;

/** A number in the path. One that is too large to be an id is that of nothing. */
export function pathId({ path }: Call, name = 'id'): number {
  return Number.isSafeInteger(Number(path[name])) ? Number(path[name]) : 0;
}
