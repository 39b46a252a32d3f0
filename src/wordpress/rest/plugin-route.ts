import type { Fields, ValidValues } from '../../fields/field.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Actor } from '../../users/roles.js';
import type { Access, Call } from '../../web/calls/call.js';
import type { PathParams } from '../../web/routing/pattern.js';
import type { Method } from './call.js';

/** What a REST route's handler is given. */
export interface RestCall<
  Path extends string = string,
  F extends Fields = Fields,
  Needs extends string = 'nobody',
> extends Omit<Call<F, Needs>, 'input'> {
  /** The values of its fields. Those of the path are never empty. */
  readonly input: {
    readonly [Name in keyof F]: Name extends keyof PathParams<Path>
      ? NonNullable<ValidValues<F>[Name]>
      : ValidValues<F>[Name];
  };
  /** The user, or `visitor`. Pass it on as `as`, so that queries and saves keep to what the caller may do. */
  readonly as: Actor;
  /** Whether `_fields` leaves this key in the answer. */
  wants(key: string): boolean;
}

/** The part of a list that is asked for, in the terms of a query. */
export interface RestPaging {
  readonly limit: number;
  /** How many items come before the page. */
  readonly offset: number;
}

/** One page of a list. */
export interface RestPage {
  readonly items: readonly unknown[];
  /** How many there are on all pages. */
  readonly total: number;
}

/** What `site.restRoute` takes. */
export interface RestRouteOptions<
  Path extends string = string,
  F extends Fields = Fields,
  Needs extends string = string,
  Paged extends boolean = boolean,
> extends Access<Needs> {
  /** The default is `GET`. */
  readonly method?: Method;
  /** One line for the API's description. */
  readonly summary?: string;
  /** Read from the path, the query string and the body. If the path has them all, the body is left unread. */
  readonly input?: F;
  /** Makes it a list that takes `page`, `per_page` and `offset`, and answers with paging headers. */
  readonly paged?: Paged;
  /** Returns a value to send as JSON, nothing for 204, or a `Response`. To refuse, it throws a `RestError`. */
  handle(
    call: NoInfer<
      RestCall<Path, F, Needs> & (Paged extends true ? { readonly paging: RestPaging } : unknown)
    >,
  ): Awaitable<NoInfer<Paged extends true ? RestPage | Response : unknown>>;
}
