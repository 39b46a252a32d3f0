import { setTimeout as sleep } from 'node:timers/promises';
import { Ambient } from '../../kernel/ambient.js';
import { DeclarationError, messageOf } from '../../kernel/errors.js';
import { VERSION } from '../../kernel/package.js';
import { Owner } from '../owner.js';
import { setUp } from '../site.js';
import type { SiteState } from '../state.js';
import { ownerName, type Running } from './data.js';
import { fits, type Plugin } from './define.js';
import { inTime } from './time-limit.js';

const LONGEST_PAUSE_MS = 2000;

/** The plugins that this process has set up, and those that it could not. */
export class RunningPlugins {
  readonly all = new Map<string, Running>();
  readonly failures = new Map<string, string>();
  readonly #state: SiteState;
  readonly #settingUp = new Ambient<Owner>();
  readonly #changes = new Set<Promise<unknown>>();

  constructor(state: SiteState) {
    this.#state = state;
  }

  get isSettingUp(): boolean {
    return this.#settingUp.get()?.isSettingUp ?? false;
  }

  /** Runs a transaction that starts or stops plugins. Their hooks are live before their tables are committed. */
  async changing(work: () => Promise<void>): Promise<void> {
    const change = work();
    const done: Promise<unknown> = Promise.race([
      change.catch(() => undefined),
      sleep(LONGEST_PAUSE_MS, undefined, { ref: false }),
    ]).then(() => this.#changes.delete(done));
    this.#changes.add(done);
    await change;
  }

  /** Ends with the changes that are under way, or a while after they began, so that a long migration does not stop the site. */
  pause(): Promise<unknown> | undefined {
    if (this.#changes.size === 0 || this.#state.db.inTransaction) return undefined;
    return Promise.all(this.#changes);
  }

  /** Sets a plugin up. If that fails, nothing of it is left. */
  async start(plugin: Plugin, rank: number): Promise<Running> {
    const [state, { name, languages }] = [this.#state, plugin];
    if (this.all.has(name)) throw new DeclarationError(`The plugin "${name}" is added twice.`);
    this.#checkNeeds(plugin);
    const owner = new Owner(state, ownerName(name), rank, name);
    try {
      if (languages) owner.own(() => state.languages.add(name, languages, owner.name));
      for (const table of plugin.tables ?? []) owner.add(state.tables, table.name, table);
      const site = await this.#settingUp.run(owner, () =>
        setUp(state, owner, (own) => inTime(Promise.resolve(plugin.setup(own))), name),
      );
      const running = { plugin, owner, site };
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
    this.failures.set(name, this.#state.redact(messageOf(error)));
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
