import { DeclarationError } from '../../kernel/errors.js';
import { ready } from '../core-hooks.js';
import { RANKS } from '../owner.js';
import type { SiteState } from '../state.js';
import { installationOf, makePages, migrate, type Running } from './data.js';
import type { Plugin } from './define.js';
import { amendRecord, type PluginRecord, readRecords, recordOf } from './records.js';
import type { RunningPlugins } from './running.js';
import type { Source } from './sources.js';

type Records = ReadonlyMap<string, PluginRecord>;

/** In the given order, but that each comes after those that it needs. */
function byNeeds(plugins: readonly Plugin[]): Plugin[] {
  const [seen, sorted]: [Set<Plugin>, Plugin[]] = [new Set(), []];
  function visit(plugin: Plugin): void {
    if (seen.has(plugin)) return;
    seen.add(plugin);
    plugins.filter(({ name }) => Object.hasOwn(plugin.needs ?? {}, name)).forEach(visit);
    sorted.push(plugin);
  }
  plugins.forEach(visit);
  return sorted;
}

/** Keeps the plugins that this process runs in line with what the database says is on. */
export class Following {
  /** Those that code has named, which no other process can switch. */
  readonly inCode = new Map<string, Plugin>();
  readonly #state: SiteState;
  readonly #running: RunningPlugins;
  readonly #source: (name: string) => Source;
  /** The switch of each plugin that this process has last acted on. */
  readonly #turns = new Map<string, number>();

  constructor(state: SiteState, running: RunningPlugins, source: (name: string) => Source) {
    [this.#state, this.#running, this.#source] = [state, running, source];
  }

  async open(): Promise<void> {
    const records = await readRecords(this.#state.db);
    await this.#follow(records);
    await this.#state.load();
    await this.#settle([...this.#running.all.values()], records, true);
  }

  async catchUp(): Promise<void> {
    const state = this.#state;
    if (this.#switched(await readRecords(state.db)).length === 0) return state.load();
    await this.#running.changing(() =>
      state.db.transaction(async () => {
        const records = await readRecords(state.db);
        const started = await this.#follow(records);
        await state.load();
        await this.#settle(started, records, false);
      }),
    );
  }

  /** Records that a plugin is on with the code that this process has, so that the others start it afresh. */
  async announce(name: string): Promise<void> {
    const { db } = this.#state;
    await amendRecord(db, name, { state: this.inCode.has(name) ? 'code' : 'on', error: '' });
    this.#turns.set(name, (await recordOf(db, name)).turn);
  }

  /** The plugins that have to stop, start or start again here. */
  #switched(records: Records): string[] {
    const { all, failures } = this.#running;
    const names = new Set([...records.keys(), ...all.keys(), ...failures.keys()]);
    const switched = new Set(
      [...names].filter((name) => {
        const [record, isTried] = [records.get(name), all.has(name) || failures.has(name)];
        if (this.inCode.has(name)) return false;
        return record?.state === 'on' ? !isTried || this.#turns.get(name) !== record.turn : isTried;
      }),
    );
    for (const name of switched)
      for (const other of this.#running.needing(name)) if (!this.inCode.has(other)) switched.add(other);
    return [...names].filter((name) => switched.has(name));
  }

  async #follow(records: Records): Promise<Running[]> {
    const wanted: Plugin[] = [];
    for (const name of this.#switched(records)) {
      const record = records.get(name);
      this.#running.stop(name);
      this.#running.failures.delete(name);
      if (record?.state !== 'on') continue;
      this.#turns.set(name, record.turn);
      try {
        wanted.push(await this.#source(name).load());
      } catch (error) {
        this.#running.fail(name, error);
      }
    }
    return this.#start(byNeeds(wanted));
  }

  async #start(plugins: readonly Plugin[]): Promise<Running[]> {
    // A config that is wrong in itself is no plugin's fault.
    if (plugins.length > 0) await this.#state.check();
    const started: Running[] = [];
    for (const plugin of plugins) {
      try {
        const running = await this.#running.start(plugin, RANKS.plugin);
        await this.#state.check();
        started.push(running);
      } catch (error) {
        this.#running.fail(plugin.name, error);
      }
    }
    return started;
  }

  /** Brings the data of plugins that have just started up to date, and tells them that the site is ready. */
  async #settle(started: readonly Running[], records: Records, isOpening: boolean): Promise<void> {
    const state = this.#state;
    const isRunning = (one: Running): boolean => this.#running.all.get(one.plugin.name) === one;
    const guarded = (one: Running, work: Promise<unknown>): Promise<unknown> =>
      work.catch((error) => this.#leaveOut(one, error, records));
    // All tables come first, since making one plugin's page runs another's hooks.
    for (const step of [
      (one: Running) => migrate(state, one),
      (one: Running) => this.#install(one, isOpening),
    ]) {
      for (const one of started) {
        const record = records.get(one.plugin.name);
        if (isRunning(one) && (record?.state === 'off' || record?.installed !== installationOf(one)))
          await guarded(
            one,
            state.write(async () => isRunning(one) && step(one)),
          );
      }
    }
    await state.hooks.runEach(ready, (owner, run) => {
      const one = started.find((other) => other.owner.name === owner);
      if (!one) return isOpening && run();
      // Without a savepoint, one failed statement would end PostgreSQL's whole transaction.
      return isRunning(one) && guarded(one, state.db.inTransaction ? state.db.transaction(run) : run());
    });
  }

  async #install(running: Running, isOpening: boolean): Promise<void> {
    const [state, { plugin, site }] = [this.#state, running];
    const { state: was, installed } = await recordOf(state.db, plugin.name);
    await makePages(state, running);
    if (was === 'off') {
      await this.announce(plugin.name);
      await plugin.activate?.(site);
    } else if (isOpening && !this.inCode.has(plugin.name) && installed !== installationOf(running)) {
      // The others must not run old code on migrated data. Only a start tells them, or two versions would take turns.
      await state.rebuild();
      await this.announce(plugin.name);
    }
  }

  /** Stops a plugin that has failed, and any that built on its types without saying that they need it. */
  async #leaveOut({ plugin }: Running, error: unknown, records: Records): Promise<void> {
    this.#running.fail(plugin.name, error);
    try {
      await this.#state.load();
    } catch (misfit) {
      if (!(misfit instanceof DeclarationError)) throw misfit;
      const others = [...this.#running.all.values()].filter(({ owner }) => owner.rank === RANKS.plugin);
      for (const other of others) this.#running.stop(other.plugin.name);
      const started = await this.#start(others.map((other) => other.plugin));
      await this.#state.load();
      await this.#settle(started, records, false);
    }
  }
}
