import { DeclarationError, QuoinError } from '../kernel/errors.js';
import type { HookOptions, Hooks } from '../kernel/hooks.js';
import type { Registry, Remove } from '../kernel/registry.js';

/** Whose registrations count as later, whenever they were made. */
export const RANKS = { quoin: 0, configPlugin: 1, plugin: 2, theme: 3, site: 4 };

interface OwnerSite {
  readonly hooks: Hooks;
  /** Any page may depend on what is registered. */
  readonly cache: { clear(): void } | undefined;
}

/** A plugin, theme or config, with all that it has registered. */
export class Owner {
  /** How messages speak of it: `the plugin "events"`. */
  readonly name: string;
  readonly rank: number;
  /** The domain of its texts. */
  readonly domain: string;
  /** The names under which it keeps things, which uninstalling has to find again. */
  readonly keeps = { settings: new Set<string>(), jobs: new Set<string>(), types: new Set<string>() };
  readonly adminPages = new Set<string>();
  isSettingUp = false;
  readonly #site: OwnerSite;
  readonly #removers = new Set<Remove>();
  #unnamed = 0;
  #isGone = false;

  constructor(site: OwnerSite, name: string, rank: number, domain: string) {
    [this.#site, this.name, this.rank, this.domain] = [site, name, rank, domain];
  }

  own(register: () => Remove): Remove {
    if (this.#isGone) throw new QuoinError(`Something was registered for ${this.name} after it was removed.`);
    const remove = register();
    this.#removers.add(remove);
    this.#site.cache?.clear();
    return () => {
      this.#removers.delete(remove);
      remove();
      this.#site.cache?.clear();
    };
  }

  add<Value>(registry: Registry<Value>, name: string, value: Value): Remove {
    return this.own(() => registry.add(name, value, this.name, this.rank));
  }

  /** For what has no name of its own. `noun` is how messages speak of it. */
  append<Value>(registry: Registry<Value>, noun: string, value: Value): Remove {
    return this.add(
      registry,
      `${noun} ${++this.#unnamed} of ${this.name}`,
      requireFunction(`The ${noun}`, value),
    );
  }

  hook(
    hook: Parameters<Hooks['add']>[0],
    handler: Parameters<Hooks['add']>[1],
    options?: HookOptions,
  ): Remove {
    requireFunction(`The ${hook.kind} "${hook.name}"`, handler);
    return this.own(() => this.#site.hooks.add(hook, handler, this.name, options, this.rank));
  }

  removeAll(): void {
    this.#isGone = true;
    for (const remove of this.#removers) remove();
    this.#removers.clear();
    this.#site.cache?.clear();
  }
}

export function requireFunction<Given>(subject: string, given: Given): Given {
  if (typeof given !== 'function') throw new DeclarationError(`${subject} needs a function.`);
  return given;
}

export const removingAll =
  (...removers: Remove[]): Remove =>
  () => {
    for (const remove of removers) remove();
  };
