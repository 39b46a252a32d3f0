import { Ambient } from './ambient.js';
import { QuoinError } from './errors.js';
import type { Remove } from './registry.js';
import { timed, tracing } from './trace.js';

/** A value, or a promise of it. */
export type Awaitable<Value> = Value | Promise<Value>;

/** A hook that tells its handlers that something happened. */
export interface Action<Args extends unknown[]> {
  readonly kind: 'action';
  readonly name: string;
  /** For the compiler only. */
  readonly types?: { readonly args: Args };
}

/** A hook that passes a value through its handlers, each of which returns it, changed or not. */
export interface Filter<Value, Args extends unknown[] = []> {
  readonly kind: 'filter';
  readonly name: string;
  /** For the compiler only. */
  readonly types?: { readonly value: Value; readonly args: Args };
}

/** How a handler is attached to a hook. */
export interface HookOptions {
  /** Lower numbers run first, and equal ones in the order in which they were added. The default is 10. */
  readonly priority?: number;
}

/** Declares an action of a plugin's own. Start its name with the plugin's: `reviews.approved`. */
export function defineAction<Args extends unknown[] = []>(name: string): Action<Args> {
  return { kind: 'action', name };
}

/** Declares a filter of a plugin's own. Start its name with the plugin's: `reviews.heading`. */
export function defineFilter<Value, Args extends unknown[] = []>(name: string): Filter<Value, Args> {
  return { kind: 'filter', name };
}

type Hook = Pick<Action<[]> | Filter<unknown>, 'kind' | 'name'>;

interface Handler {
  readonly run: (...args: never[]) => unknown;
  readonly priority: number;
  readonly owner: string;
  readonly rank: number;
  removed: boolean;
}

const MAX_DEPTH = 32;
const keyOf = (hook: Hook): string => `${hook.kind} ${hook.name}`;

/** The handlers of one site. */
export class Hooks {
  // A list is replaced and never changed, so a hook that is running is not disturbed.
  readonly #handlers = new Map<string, readonly Handler[]>();
  readonly #depth = new Ambient<number>();
  readonly #isMuted = new Ambient<() => boolean>();

  /** Among handlers of one priority, those of a lower `rank` run first. */
  add(hook: Hook, run: Handler['run'], owner: string, { priority = 10 }: HookOptions = {}, rank = 0): Remove {
    const handler: Handler = { run, priority, owner, rank, removed: false };
    const handlers = [...this.#of(hook), handler].sort((a, b) => a.priority - b.priority || a.rank - b.rank);
    this.#handlers.set(keyOf(hook), handlers);
    return () => this.#drop(hook, (other) => other === handler);
  }

  /** Removes a handler by its function, whoever added it. */
  remove(hook: Hook, run: Handler['run']): void {
    this.#drop(hook, (handler) => handler.run === run);
  }

  has(hook: Hook): boolean {
    return this.#of(hook).length > 0;
  }

  /** A line for each handler. */
  describe(): string[] {
    return [...this.#handlers].flatMap(([key, handlers]) =>
      handlers.map(({ owner }) => `${key} of ${owner}`),
    );
  }

  async run<Args extends unknown[]>(hook: Action<Args>, ...args: NoInfer<Args>): Promise<void> {
    if (this.#isMuted.get()?.()) return;
    await this.#traced(hook, async () => {
      for (const handler of this.#of(hook)) {
        if (!handler.removed) await this.#call(hook, handler, args);
      }
    });
  }

  /** Runs an action's handlers through `around`, which knows whose each is, and may skip it or catch what it throws. */
  async runEach(
    hook: Action<[]>,
    around: (owner: string, run: () => Promise<unknown>) => unknown,
  ): Promise<void> {
    for (const handler of this.#of(hook)) {
      if (!handler.removed) await around(handler.owner, async () => this.#call(hook, handler, []));
    }
  }

  /** Runs a change that is going to be undone, so that no action tells of it. Filters still run. */
  withoutActions<Result>(work: () => Result, when: () => boolean = () => true): Result {
    const outer = this.#isMuted.get();
    return this.#isMuted.run(() => when() || outer?.() === true, work);
  }

  apply<Value, Args extends unknown[]>(
    hook: Filter<Value, Args>,
    value: NoInfer<Value>,
    ...args: NoInfer<Args>
  ): Promise<Value> {
    if (!this.has(hook) && !tracing.get()) return Promise.resolve(value);
    return this.#traced(hook, () => this.#filter(hook, value, args));
  }

  #traced<Result>(hook: Hook, work: () => Promise<Result>): Promise<Result> {
    const trace = tracing.get();
    if (!trace) return work();
    const owners = this.#of(hook).map(({ owner }) => owner);
    return timed(work, (time) => trace.hooks.push({ kind: hook.kind, name: hook.name, owners, time }));
  }

  async #filter<Value>(hook: Hook, value: Value, args: readonly unknown[]): Promise<Value> {
    let current = value;
    for (const handler of this.#of(hook)) {
      if (handler.removed) continue;
      const next = await this.#call(hook, handler, [current, ...args]);
      if (next === undefined && value !== undefined) {
        throw new QuoinError(
          `The handler that ${handler.owner} added to the filter "${hook.name}" returned nothing. ` +
            'A filter returns its value, changed or not.',
        );
      }
      current = next as Value;
    }
    return current;
  }

  #of(hook: Hook): readonly Handler[] {
    return this.#handlers.get(keyOf(hook)) ?? [];
  }

  #drop(hook: Hook, matches: (handler: Handler) => boolean): void {
    for (const handler of this.#of(hook)) handler.removed ||= matches(handler);
    const left = this.#of(hook).filter((handler) => !handler.removed);
    this.#handlers.set(keyOf(hook), left);
  }

  #call(hook: Hook, handler: Handler, args: unknown[]): unknown {
    const depth = (this.#depth.get() ?? 0) + 1;
    if (depth > MAX_DEPTH) {
      throw new QuoinError(
        `The handler that ${handler.owner} added to "${hook.name}" keeps setting off hooks that call it ` +
          `again (${MAX_DEPTH} deep). Give it a condition that ends the loop.`,
      );
    }
    return this.#depth.run(depth, () => handler.run(...(args as never[])));
  }
}
