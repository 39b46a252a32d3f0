import { createHash } from 'node:crypto';
import { sql } from '../db/sql.js';
import { QuoinError } from '../kernel/errors.js';
import type { Awaitable } from '../kernel/hooks.js';
import { fromUtc, toUtc } from '../kernel/time.js';
import type { Store } from '../query/store.js';

const hashOf = (key: string): string => createHash('sha256').update(key).digest('base64url');

/** One owner's values that are dear to make, kept in the database for a while, where all processes find them. */
export class CachedValues {
  readonly #store: Pick<Store, 'db' | 'clock' | 'moment'>;
  readonly #owner: string;
  readonly #making = new Map<string, Promise<string>>();

  constructor(store: Pick<Store, 'db' | 'clock' | 'moment'>, owner: string) {
    [this.#store, this.#owner] = [store, owner];
  }

  async get<Value>(key: string, minutes: number, make: () => Awaitable<Value>): Promise<Value> {
    if (!(minutes > 0 && minutes < 1e8))
      throw new QuoinError(`The value "${key}" needs "minutes" to be kept for.`);
    const [{ db }, { now, holdsUntil }] = [this.#store, this.#store.moment()];
    const [row] = await db.all(sql<{ value: string; until: string }>`
      select value, until from cached_values where owner = ${this.#owner} and key = ${hashOf(key)}`);
    holdsUntil(row ? fromUtc(row.until) : now);
    if (row && fromUtc(row.until) > now) return JSON.parse(row.value);
    // A transaction cannot wait for another caller, whose storing waits for the transaction.
    if (db.inTransaction) return JSON.parse(await this.#make(key, minutes, make));
    const making =
      this.#making.get(key) ?? this.#make(key, minutes, make).finally(() => this.#making.delete(key));
    this.#making.set(key, making);
    return JSON.parse(await making);
  }

  /** Without a key, all of the owner's. */
  async forget(key?: string): Promise<void> {
    const which = key === undefined ? sql`` : sql`and key = ${hashOf(key)}`;
    await this.#store.db.run(sql`delete from cached_values where owner = ${this.#owner} ${which}`);
  }

  async #make(key: string, minutes: number, make: () => unknown): Promise<string> {
    const { db, clock } = this.#store;
    const value = JSON.stringify((await make()) ?? null);
    await db.transaction(async () => {
      const until = toUtc(new Date(clock().getTime() + minutes * 60_000));
      await db.run(sql`delete from cached_values where until <= ${toUtc(clock())}`);
      await this.forget(key);
      await db.insert('cached_values', [{ owner: this.#owner, key: hashOf(key), value, until }]);
    });
    return value;
  }
}
