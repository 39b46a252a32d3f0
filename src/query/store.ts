import type { Values } from '../fields/field.js';
import type { Hooks } from '../kernel/hooks.js';
import type { Logger } from '../kernel/logger.js';
import type { Moment } from '../kernel/watch.js';
import type { Languages } from '../languages/languages.js';
import type { Addresses } from '../schema/addresses.js';
import type { FormerAddresses } from '../schema/former-addresses.js';
import type { Schema } from '../schema/schema.js';
import type { Settings } from '../schema/settings.js';
import type { SettingsGroup } from '../schema/settings-group.js';
import type { People } from '../users/users.js';

/** What reading and writing content needs. Schema, settings and addresses are replaced when they change. */
export interface Store extends People {
  readonly hooks: Hooks;
  readonly log: Logger;
  readonly languages: Languages;
  /** The clock, for a page that says itself how long it holds. */
  moment(): Moment;
  readonly schema: Schema;
  readonly settings: Settings;
  /** What is stored of each group of settings. */
  readonly settingsGroups: ReadonlyMap<string, Values>;
  /** The groups of settings that the database declares. */
  readonly storedSettings: ReadonlyMap<string, SettingsGroup>;
  readonly addresses: Addresses;
  readonly former: FormerAddresses;
  /** A transaction that starts by catching up with what other processes have reconfigured. */
  write<Result>(work: () => Promise<Result>): Promise<Result>;
  /** A transaction that changes settings or stored definitions, and rebuilds what depends on them. */
  reconfigure(work: () => Promise<void>): Promise<void>;
}
