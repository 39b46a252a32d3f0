import { DeclarationError, messageOf, NotFoundError } from '../kernel/errors.js';
import { Mutex } from '../kernel/mutex.js';
import { Owner } from './owner.js';
import type { Plugin } from './plugin.js';
import type { SiteState } from './state.js';

/** The plugins that a site is running. */
export class Plugins {
  readonly #state: SiteState;
  readonly #running = new Map<string, { plugin: Plugin; owner: Owner }>();
  readonly #turn = new Mutex();

  constructor(state: SiteState) {
    this.#state = state;
  }

  async setUp(plugin: Plugin): Promise<void> {
    if (this.#running.has(plugin.name))
      throw new DeclarationError(`The plugin "${plugin.name}" is added twice.`);
    const owner = new Owner(this.#state, `the plugin "${plugin.name}"`);
    this.#running.set(plugin.name, { plugin, owner });
    try {
      await owner.setUp((site) => plugin.setup(site));
    } catch (error) {
      this.#tearDown(plugin.name);
      throw error;
    }
  }

  add(plugin: Plugin): Promise<void> {
    return this.#turn.run(async () => {
      await this.setUp(plugin);
      try {
        await this.#state.load();
      } catch (error) {
        this.#tearDown(plugin.name);
        throw error;
      }
    });
  }

  remove(name: string): Promise<void> {
    return this.#turn.run(async () => {
      const { plugin } = this.#running.get(name) ?? {};
      if (!plugin) throw new NotFoundError(`No plugin "${name}" is running.`);
      this.#tearDown(name);
      try {
        await this.#state.load();
      } catch (error) {
        await this.setUp(plugin);
        throw new DeclarationError(`The plugin "${name}" is still needed. ${messageOf(error)}`, {
          cause: error,
        });
      }
    });
  }

  #tearDown(name: string): void {
    this.#running.get(name)?.owner.removeAll();
    this.#running.delete(name);
  }
}
