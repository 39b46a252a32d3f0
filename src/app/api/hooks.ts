import type { Action, Awaitable, Filter, HookOptions, Hooks } from '../../kernel/hooks.js';
import type { Remove } from '../../kernel/registry.js';
import { type Actions, type Filters, hookOf } from '../core-hooks.js';
import type { Owner } from '../owner.js';
import type { SiteState } from '../state.js';

/** An action: the name of one of Quoin's, or what `defineAction` or `postHooks` gives. */
export type ActionRef = keyof Actions | Action<unknown[]>;

/** A filter: the name of one of Quoin's, or what `defineFilter` or `postHooks` gives. */
export type FilterRef = keyof Filters | Filter<unknown, unknown[]>;

/** A handler of an action. */
export type ActionHandler<Ref extends ActionRef> =
  (Ref extends keyof Actions ? Actions[Ref] : Ref) extends Action<infer Args>
    ? (...args: Args) => unknown
    : never;

/** A handler of a filter. */
export type FilterHandler<Ref extends FilterRef> =
  (Ref extends keyof Filters ? Filters[Ref] : Ref) extends Filter<infer Value, infer Args>
    ? (value: Value, ...args: Args) => Awaitable<Value>
    : never;

type FilterValue<Ref extends FilterRef> = Parameters<FilterHandler<Ref>>[0];

type KeysOf<Value> = Value extends unknown ? keyof Value : never;
type StrayKeys<Given, Allowed> = Given extends readonly unknown[]
  ? never
  : Given extends object
    ? Exclude<keyof Given, KeysOf<Allowed>>
    : never;
type StrayFields<Given, Allowed> = Given extends { readonly fields?: infer Fields }
  ? StrayKeys<Fields, NonNullable<Allowed extends { readonly fields?: infer Known } ? Known : never>>
  : never;

// The compiler does not look for misspelt keys in what a function returns, so this does.
type NoStrayKeys<
  Given,
  Allowed,
  Stray = StrayKeys<Given, Allowed> | StrayFields<Given, Allowed>,
> = unknown extends Allowed
  ? unknown
  : [Stray] extends [never]
    ? unknown
    : { readonly 'returns a key that does not exist': Stray };

/** Actions and filters. */
export interface HooksApi {
  /** Runs the handler, which may be async, whenever the action happens. */
  action<Ref extends ActionRef>(
    action: Ref,
    handler: ActionHandler<NoInfer<Ref>>,
    options?: HookOptions,
  ): Remove;
  /** Passes the filter's value through the handler, which may be async. */
  filter<Ref extends FilterRef, Handler extends FilterHandler<Ref>>(
    filter: Ref,
    handler: Handler & NoStrayKeys<Awaited<ReturnType<Handler>>, FilterValue<Ref>>,
    options?: HookOptions,
  ): Remove;
  /** Removes a handler, whichever plugin added it. */
  removeAction<Ref extends ActionRef>(action: Ref, handler: ActionHandler<NoInfer<Ref>>): void;
  /** Removes a handler, whichever plugin added it. */
  removeFilter<Ref extends FilterRef>(filter: Ref, handler: FilterHandler<NoInfer<Ref>>): void;
  /** Runs the handlers of a plugin's own action, one after another. */
  doAction<Args extends unknown[]>(action: Action<Args>, ...args: NoInfer<Args>): Promise<void>;
  /** Passes a value through the handlers of a plugin's own filter. */
  applyFilters<Value, Args extends unknown[]>(
    filter: Filter<Value, Args>,
    value: NoInfer<Value>,
    ...args: NoInfer<Args>
  ): Promise<Value>;
}

export function hooksApi({ hooks, cache }: SiteState, owner: Owner): HooksApi {
  const remove: Hooks['remove'] = (hook, handler) => {
    hooks.remove(hook, handler);
    cache?.clear();
  };
  return {
    action: (action, handler, options) => owner.hook(hookOf('action', action), handler, options),
    filter: (filter, handler, options) => owner.hook(hookOf('filter', filter), handler, options),
    removeAction: (action, handler) => remove(hookOf('action', action), handler),
    removeFilter: (filter, handler) => remove(hookOf('filter', filter), handler),
    doAction: (action, ...args) => hooks.run(action, ...args),
    applyFilters: (filter, value, ...args) => hooks.apply(filter, value, ...args),
  };
}
