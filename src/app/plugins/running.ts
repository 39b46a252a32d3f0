import satisfies from 'semver/functions/satisfies.js';
import { DeclarationError, messageOf } from '../../kernel/errors.js';
import { VERSION } from '../../kernel/package.js';
import { Owner } from '../owner.js';
import { setUp } from '../site.js';
import type { SiteState } from '../state.js';
import { ownerName, type Running } from './data.js';
import type { Plugin } from './define.js';

const fits = (version: string, range: string): boolean =>
  satisfies(version, range, { includePrerelease: true });

/** The plugins that this process has set up, and those that it could not. */
export class RunningPlugins {
  readonly all = new Map<string, Running>();
  readonly failures = new Map<string, string>();
  readonly #state: SiteState;

  constructor(state: SiteState) {
    this.#state = state;
  }

  /** Sets a plugin up. If that fails, nothing of it is left. */
  async start(plugin: Plugin, rank: number): Promise<Running> {
    const [state, { name }] = [this.#state, plugin];
    if (this.all.has(name)) throw new DeclarationError(`The plugin "${name}" is added twice.`);
    this.#checkNeeds(plugin);
    const owner = new Owner(state, ownerName(name), rank);
    try {
      for (const table of plugin.tables ?? []) owner.add(state.tables, table.name, table);
      const running = { plugin, owner, site: await setUp(state, owner, (site) => plugin.setup(site), name) };
      this.all.set(name, running);
      this.failures.delete(name);
      return running;
    } catch (error) {
      owner.removeAll();
      throw error;
    }
  }

  stop(name: string): void {
    this.all.get(name)?.owner.removeAll();
    this.all.delete(name);
  }

  /** Stops a plugin that should be running, and those that need it. */
  fail(name: string, error: unknown): void {
    this.stop(name);
    this.failures.set(name, messageOf(error));
    this.#state.log.error({ err: error }, `The plugin "${name}" is not running`);
    for (const other of this.needing(name))
      this.fail(other, new DeclarationError(`It needs the plugin "${name}", which has failed.`));
  }

  needing(name: string): string[] {
    return [...this.all].flatMap(([other, { plugin }]) =>
      Object.hasOwn(plugin.needs ?? {}, name) ? other : [],
    );
  }

  #checkNeeds({ name, quoin, needs = {} }: Plugin): void {
    const refuse = (need: string): never => {
      throw new DeclarationError(`The plugin "${name}" needs ${need}.`);
    };
    if (quoin && !fits(VERSION, quoin)) refuse(`Quoin ${quoin}, and this is ${VERSION}`);
    for (const [other, range] of Object.entries(needs)) {
      const version = this.all.get(other)?.plugin.version;
      if (!version) refuse(`the plugin "${other}". Activate that first, or list it earlier in the config`);
      else if (!fits(version, range))
        refuse(`version ${range} of the plugin "${other}", which is at ${version}`);
    }
  }
}
