import type { PluginControl, PluginInfo, PluginRegistry } from '../../admin/plugins/control.js';
import { reconfigured } from '../../content/hooks.js';
import { DeclarationError, messageOf, NotFoundError, QuoinError } from '../../kernel/errors.js';
import { shorten, suggest } from '../../kernel/text.js';
import { ready } from '../core-hooks.js';
import { RANKS } from '../owner.js';
import type { SiteState } from '../state.js';
import { erase, makePages, migrate, noteBelongings, type Running } from './data.js';
import { definePlugin, type Plugin } from './define.js';
import { Following } from './following.js';
import { describePlugins } from './listing.js';
import { addFromRegistry, removePackage } from './npm/install.js';
import { searchRegistry, starredPlugins } from './npm/search.js';
import { amendRecord, readRecords, recordOf } from './records.js';
import { RunningPlugins } from './running.js';
import { findSources, type Source } from './sources.js';

/** Switches a site's plugins. */
export interface SitePlugins extends PluginControl {
  /** Takes a name, or a plugin itself, which then runs in this process alone. All or nothing. */
  activate(plugin: string | Plugin): Promise<void>;
}

/**
 * The life of a site's plugins. Every switch is one transaction, so the database's write lock is also what keeps two
 * switches apart, and a second lock cannot deadlock with it.
 */
export class Plugins implements SitePlugins {
  readonly registry: PluginRegistry = {
    search: (text, page) => searchRegistry(this.#state.folder, text, page),
    starredBy: (user) => starredPlugins(this.#state.folder, user),
    add: (spec) => addFromRegistry(this.#state.folder, spec),
  };
  readonly #state: SiteState;
  readonly #running: RunningPlugins;
  readonly #following: Following;
  readonly #fixed = new Set<string>();

  constructor(state: SiteState) {
    [this.#state, this.#running] = [state, new RunningPlugins(state)];
    this.#following = new Following(state, this.#running, (name) => this.#source(name));
  }

  get failures(): ReadonlyMap<string, string> {
    return this.#running.failures;
  }

  /** Whether the caller is inside a plugin's `setup`. */
  get isSettingUp(): boolean {
    return this.#running.isSettingUp;
  }

  /** What a request has to wait for, while a switch is under way. */
  get switching(): Promise<unknown> | undefined {
    return this.#running.pause();
  }

  /** The first step of opening a site. */
  async startFixed(plugins: readonly Plugin[]): Promise<void> {
    for (const plugin of plugins) {
      const { name } = plugin;
      if (this.#fixed.has(name)) throw new DeclarationError(`The config lists the plugin "${name}" twice.`);
      this.#fixed.add(name);
      this.#following.inCode.set(name, plugin);
      await this.#running.start(plugin, RANKS.configPlugin).catch((error) => this.#running.fail(name, error));
    }
  }

  /** The last step. The switched plugins come after the config, so that in a clash it is they that fail. */
  open(): Promise<void> {
    return this.#following.open();
  }

  /** Starts and stops what another process has switched. */
  catchUp(): Promise<void> {
    return this.#following.catchUp();
  }

  async list(): Promise<PluginInfo[]> {
    const records = await readRecords(this.#state.db);
    return describePlugins(
      this.#sources(),
      records,
      this.#running,
      (name) => this.#fixed.has(name),
      this.#state.languages,
    );
  }

  async activate(given: string | Plugin): Promise<void> {
    const [state, name] = [this.#state, typeof given === 'string' ? given : definePlugin(given).name];
    if (typeof given !== 'string' && !this.#running.all.has(name)) this.#following.inCode.set(name, given);
    const source = this.#source(name);
    try {
      await this.#switch(async (onFailure) => {
        if (this.#running.all.has(name)) return;
        const hadFailed = this.failures.has(name);
        onFailure((error) => (hadFailed ? this.#running.fail(name, error) : this.#running.stop(name)));
        const rank = this.#fixed.has(name) ? RANKS.configPlugin : RANKS.plugin;
        const started = await this.#running.start(await source.load(), rank);
        await state.rebuild();
        await migrate(state, started);
        await makePages(state, started);
        await this.#following.announce(name);
        await started.plugin.activate?.(started.site);
        await state.hooks.runEach(ready, (owner, run) => owner === started.owner.name && run());
        await state.hooks.run(reconfigured);
      });
    } catch (error) {
      await this.#noteFailure(name, error);
      throw new DeclarationError(
        `The plugin "${name}" was not activated. ${this.#state.redact(messageOf(error))}`,
        {
          cause: error,
        },
      );
    }
  }

  async deactivate(name: string): Promise<void> {
    const state = this.#state;
    if (this.#fixed.has(name))
      throw new QuoinError(
        `The plugin "${name}" is named in the config, so it is always on. Take it out there.`,
      );
    try {
      await this.#switch(async (onFailure) => {
        const running = this.#running.all.get(name);
        if (!running && (await recordOf(state.db, name)).state !== 'on') return void this.#source(name);
        const [other] = this.#running.needing(name);
        if (other) throw new DeclarationError(`The plugin "${other}" needs it. Deactivate that first.`);
        if (running) {
          await noteBelongings(state, running);
          // A plugin that is broken has to be able to go.
          await state
            .write(async () => running.plugin.deactivate?.(running.site))
            .catch((err: unknown) =>
              state.log.error({ err }, `The deactivate step of the plugin "${name}" failed`),
            );
          onFailure(() => this.#restart(running));
          this.#running.stop(name);
        }
        await amendRecord(state.db, name, { state: 'off', error: '' });
        await state.rebuild();
        await state.hooks.run(reconfigured);
      });
      this.#running.failures.delete(name);
    } catch (error) {
      if (!(error instanceof DeclarationError)) throw error;
      throw new DeclarationError(`The plugin "${name}" is still needed. ${error.message}`, { cause: error });
    }
  }

  async uninstall(name: string, { keepPackage = false } = {}): Promise<void> {
    const [state, source] = [this.#state, this.#sources().get(name)];
    await this.#switch(async () => {
      const records = await readRecords(state.db);
      const record = records.get(name);
      if (this.#running.all.has(name) || this.#fixed.has(name) || record?.state === 'on')
        throw new QuoinError(`The plugin "${name}" is in use. Deactivate it first.`);
      if (!record) return void this.#source(name);
      const skip = (err: unknown): undefined =>
        void state.log.warn({ err }, `The plugin "${name}" is uninstalled without its own uninstall step`);
      const plugin = record.migration === null ? undefined : await source?.load().catch(skip);
      if (plugin?.uninstall) await this.#runUninstall(plugin);
      const others = [...records.values()].filter((other) => other !== record);
      await erase(state, await recordOf(state.db, name), others);
      await state.rebuild();
    });
    // After the transaction, since npm takes long and every save would wait for it.
    if (source?.kind === 'npm' && !keepPackage)
      await removePackage(state.folder, name).catch((error: unknown) => {
        throw new QuoinError(
          `The data of "${name}" is deleted, but its package is still there. ${messageOf(error)}`,
        );
      });
  }

  /**
   * Runs a switch in a transaction. What it changed in memory is undone before the write lock is given up,
   * so that the next switch never finds a plugin running that is about to go.
   */
  #switch(work: (onFailure: (undo: (error: unknown) => unknown) => void) => Promise<void>): Promise<void> {
    const steps: ((error: unknown) => unknown)[] = [];
    async function undo(error: unknown): Promise<never> {
      for (const step of steps.splice(0)) await step(error);
      throw error;
    }
    const run = (): Promise<void> => this.#state.db.transaction(() => work((step) => steps.push(step)));
    // The second `undo` is for a commit that fails.
    return this.#running.changing(() => this.#state.write(() => run().catch(undo)).catch(undo));
  }

  /** Keeps the reason to show beside its name, unless a later try has worked meanwhile. */
  async #noteFailure(name: string, cause: unknown): Promise<void> {
    const [{ db, log }, error] = [
      this.#state,
      shorten(this.#state.redact(messageOf(cause)).replaceAll('\0', ''), 1000),
    ];
    await db
      .transaction(async () => this.#running.all.has(name) || amendRecord(db, name, { error }))
      .catch((err: unknown) => log.error({ err }, `The failure of the plugin "${name}" was not recorded`));
  }

  /** Puts back a plugin that could not be deactivated after all. */
  async #restart({ plugin, owner }: Running): Promise<void> {
    try {
      await this.#running.start(plugin, owner.rank);
      await this.#state.hooks.runEach(ready, (other, run) => other === owner.name && run());
    } catch (error) {
      this.#running.fail(plugin.name, error);
    }
  }

  /** The step may use the plugin's types and tables, so it is set up for that long. */
  async #runUninstall(plugin: Plugin): Promise<void> {
    try {
      const running = await this.#running.start({ ...plugin, needs: {}, quoin: '*' }, RANKS.plugin);
      await this.#state.rebuild();
      await migrate(this.#state, running);
      await plugin.uninstall?.(running.site);
    } catch (error) {
      throw new QuoinError(
        `The plugin "${plugin.name}" was not uninstalled, and its data is as it was. ${this.#state.redact(messageOf(error))}`,
        { cause: error },
      );
    } finally {
      this.#running.stop(plugin.name);
    }
  }

  #sources(): Map<string, Source> {
    const sources = findSources(this.#state.folder);
    for (const [name, plugin] of this.#following.inCode)
      sources.set(name, { name, kind: 'code', load: async () => plugin });
    return sources;
  }

  #source(name: string): Source {
    const sources = this.#sources();
    const source = sources.get(name);
    if (!source)
      throw new NotFoundError(`There is no plugin "${name}". ${suggest(name, [...sources.keys()])}`);
    return source;
  }
}
