import type { PluginControl, PluginInfo } from '../../admin/plugins/control.js';
import { DeclarationError, messageOf, NotFoundError, QuoinError } from '../../kernel/errors.js';
import { shorten, suggest } from '../../kernel/text.js';
import { ready } from '../core-hooks.js';
import { RANKS } from '../owner.js';
import type { SiteState } from '../state.js';
import { erase, installationOf, makePages, migrate, ownerName, type Running } from './data.js';
import { definePlugin, type Plugin } from './define.js';
import { describePlugins } from './listing.js';
import { amendRecord, type PluginRecord, readRecords, recordOf } from './records.js';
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
  readonly #state: SiteState;
  readonly #running: RunningPlugins;
  /** Those that code has named, which no other process can switch. */
  readonly #inCode = new Map<string, Plugin>();
  readonly #fixed = new Set<string>();
  /** The switch of each plugin that this process has last acted on. */
  readonly #turns = new Map<string, number>();

  constructor(state: SiteState) {
    [this.#state, this.#running] = [state, new RunningPlugins(state)];
  }

  get failures(): ReadonlyMap<string, string> {
    return this.#running.failures;
  }

  /** The first step of opening a site. */
  async startFixed(plugins: readonly Plugin[]): Promise<void> {
    for (const plugin of plugins) {
      const { name } = plugin;
      if (this.#fixed.has(name)) throw new DeclarationError(`The config lists the plugin "${name}" twice.`);
      this.#fixed.add(name);
      this.#inCode.set(name, plugin);
      await this.#running.start(plugin, RANKS.configPlugin).catch((error) => this.#running.fail(name, error));
    }
  }

  /** The last step. The switched plugins come after the config, so that in a clash it is they that fail. */
  async open(): Promise<void> {
    const records = await readRecords(this.#state.db);
    await this.#follow(records);
    await this.#state.load();
    await this.#settle([...this.#running.all.keys()], records, true);
  }

  /** Starts and stops what another process has switched. */
  async catchUp(): Promise<void> {
    const state = this.#state;
    if (this.#switched(await readRecords(state.db)).length === 0) return state.load();
    await state.db.transaction(async () => {
      const records = await readRecords(state.db);
      const started = await this.#follow(records);
      await state.load();
      await this.#settle(started, records, false);
    });
  }

  async list(): Promise<PluginInfo[]> {
    const records = await readRecords(this.#state.db);
    return describePlugins(this.#sources(), records, this.#running, (name) => this.#fixed.has(name));
  }

  async activate(given: string | Plugin): Promise<void> {
    const [state, name] = [this.#state, typeof given === 'string' ? given : definePlugin(given).name];
    if (typeof given !== 'string' && !this.#running.all.has(name)) this.#inCode.set(name, given);
    const source = this.#source(name);
    let started: Running | undefined;
    try {
      await state.write(async () => {
        if (this.#running.all.has(name)) return;
        started = await this.#running.start(
          await source.load(),
          this.#fixed.has(name) ? RANKS.configPlugin : RANKS.plugin,
        );
        await state.rebuild();
        await migrate(state, started);
        await this.#switchOn(started, true);
        await state.hooks.runEach(ready, (owner, run) => owner === ownerName(name) && run());
      });
    } catch (error) {
      if (started) this.#running.stop(name);
      await amendRecord(state.db, name, { error: shorten(messageOf(error).replaceAll('\0', ''), 1000) });
      throw new DeclarationError(`The plugin "${name}" was not activated. ${messageOf(error)}`, {
        cause: error,
      });
    }
  }

  async deactivate(name: string): Promise<void> {
    const state = this.#state;
    if (this.#fixed.has(name))
      throw new QuoinError(
        `The plugin "${name}" is named in the config, so it is always on. Take it out there.`,
      );
    let stopped: Running | undefined;
    try {
      await state.write(async () => {
        const running = this.#running.all.get(name);
        if (!running && (await recordOf(state.db, name)).state !== 'on') return void this.#source(name);
        const [other] = this.#running.needing(name);
        if (other) throw new DeclarationError(`The plugin "${other}" needs it. Deactivate that first.`);
        // A plugin that is broken has to be able to go.
        await state
          .write(async () => running?.plugin.deactivate?.(running.site))
          .catch((err: unknown) =>
            state.log.error({ err }, `The deactivate step of the plugin "${name}" failed`),
          );
        stopped = running;
        this.#running.stop(name);
        await amendRecord(state.db, name, { state: 'off', error: '' });
        await state.rebuild();
      });
      this.#running.failures.delete(name);
    } catch (error) {
      if (stopped) await this.#running.start(stopped.plugin, stopped.owner.rank);
      if (!(error instanceof DeclarationError)) throw error;
      throw new DeclarationError(`The plugin "${name}" is still needed. ${error.message}`, { cause: error });
    }
  }

  uninstall(name: string): Promise<void> {
    const state = this.#state;
    return state.write(async () => {
      const records = await readRecords(state.db);
      const [record, source] = [records.get(name), this.#sources().get(name)];
      if (!record) return void this.#source(name);
      if (this.#running.all.has(name) || this.#fixed.has(name) || record.state === 'on')
        throw new QuoinError(`The plugin "${name}" is in use. Deactivate it first.`);
      const plugin = record.migration === null ? undefined : await source?.load().catch(() => undefined);
      if (plugin?.uninstall) await this.#runUninstall(plugin);
      const others = [...records.values()].filter((other) => other !== record);
      await erase(state, await recordOf(state.db, name), others);
      await state.rebuild();
    });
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
        `The plugin "${plugin.name}" was not uninstalled, and its data is as it was. ${messageOf(error)}`,
        { cause: error },
      );
    } finally {
      this.#running.stop(plugin.name);
    }
  }

  #sources(): Map<string, Source> {
    const sources = findSources(this.#state.folder);
    for (const [name, plugin] of this.#inCode)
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

  #switched(records: ReadonlyMap<string, PluginRecord>): PluginRecord[] {
    const gone = [...this.#running.all.keys()]
      .filter((name) => !records.has(name))
      .map((name) => ({ name, state: 'off', turn: 0 }) as PluginRecord);
    return [...gone, ...records.values()].filter(({ name, state, turn }) => {
      const isRunning = this.#running.all.has(name);
      if (this.#inCode.has(name)) return false;
      return state === 'on'
        ? !isRunning && !(this.failures.has(name) && this.#turns.get(name) === turn)
        : isRunning || this.failures.has(name);
    });
  }

  /** Returns the names of those that it started. */
  async #follow(records: ReadonlyMap<string, PluginRecord>): Promise<string[]> {
    const switched = this.#switched(records);
    for (const { name } of switched) {
      this.#running.stop(name);
      this.#running.failures.delete(name);
    }
    const wanted = switched.filter(({ state }) => state === 'on');
    // A config that is wrong in itself is no plugin's fault.
    if (wanted.length > 0) await this.#state.check();
    for (const { name, turn } of wanted) {
      this.#turns.set(name, turn);
      try {
        await this.#running.start(await this.#source(name).load(), RANKS.plugin);
        await this.#state.check();
      } catch (error) {
        this.#running.fail(name, error);
      }
    }
    return wanted.map(({ name }) => name);
  }

  /** Brings the data of plugins that have just started up to date, and tells them that the site is ready. */
  async #settle(
    names: readonly string[],
    records: ReadonlyMap<string, PluginRecord>,
    isOpening: boolean,
  ): Promise<void> {
    const state = this.#state;
    const guarded = (name: string, work: Promise<unknown>): Promise<unknown> =>
      work.catch((error) => {
        this.#running.fail(name, error);
        return state.load();
      });
    // All tables come first, since making one plugin's page runs another's hooks.
    for (const step of [
      (one: Running) => migrate(state, one),
      (one: Running) => this.#switchOn(one, false),
    ]) {
      for (const name of names) {
        const [running, record] = [this.#running.all.get(name), records.get(name)];
        if (running && (record?.state === 'off' || record?.installed !== installationOf(running)))
          await guarded(
            name,
            state.write(() => step(running)),
          );
      }
    }
    await state.hooks.runEach(ready, (owner, run) => {
      const name = names.find((one) => ownerName(one) === owner);
      return name ? guarded(name, run()) : isOpening && run();
    });
  }

  async #switchOn(running: Running, isAsked: boolean): Promise<void> {
    const [{ db }, { plugin, site }] = [this.#state, running];
    await makePages(this.#state, running);
    if (!isAsked && (await recordOf(db, plugin.name)).state !== 'off') return;
    await amendRecord(db, plugin.name, { state: this.#inCode.has(plugin.name) ? 'code' : 'on', error: '' });
    await plugin.activate?.(site);
  }
}
