import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { adminBar } from '../admin/frame/bar.js';
import { BROWSER_FOLDER } from '../admin/frame/built.js';
import { type Notice, redirect } from '../admin/frame/notice.js';
import type { NoticeMaker } from '../admin/frame/notices.js';
import type { OwnPage } from '../admin/pages/page.js';
import type { Admin } from '../admin/visit.js';
import { type Content, contentOf } from '../content/api.js';
import { reconfigured } from '../content/hooks.js';
import type { FileStore } from '../content/media/files.js';
import type { Database } from '../db/database.js';
import { versionOf } from '../db/migrations.js';
import type { Table } from '../db/own-tables/define.js';
import { lastId, takeIds } from '../db/sequences.js';
import type { Field, Fields, Values } from '../fields/field.js';
import { Jobs } from '../jobs/jobs.js';
import { Schedules } from '../jobs/schedules.js';
import { withoutUndefined } from '../kernel/check.js';
import { QuoinError } from '../kernel/errors.js';
import { Hooks } from '../kernel/hooks.js';
import type { Html } from '../kernel/html.js';
import type { Logger } from '../kernel/logger.js';
import type { Redact } from '../kernel/redact.js';
import { Registry } from '../kernel/registry.js';
import type { Clock } from '../kernel/time.js';
import { type Moment, momentOf, watchedClock } from '../kernel/watch.js';
import { Languages } from '../languages/languages.js';
import { Addresses } from '../schema/addresses.js';
import { withChosenPath } from '../schema/chosen-path.js';
import { type Definitions, readDefinitions, withDefinitions } from '../schema/definitions.js';
import { type Extension, withSettings } from '../schema/extension.js';
import type { StoredExtras } from '../schema/field-sets.js';
import { type FormerAddresses, withCurrentAddresses } from '../schema/former-addresses.js';
import { rebuildLookups, staleTypes } from '../schema/lookup-table.js';
import { describeMisfit } from '../schema/misfits.js';
import type { PostType } from '../schema/post-type.js';
import { checkList, Schema } from '../schema/schema.js';
import { DEFAULT_SETTINGS, readSettings, type Settings, writeSettings } from '../schema/settings.js';
import { readSettingsGroups } from '../schema/settings-group.js';
import type { Taxonomy } from '../schema/taxonomy.js';
import { Roles } from '../users/roles.js';
import type { User } from '../users/users.js';
import { Assets } from '../web/assets.js';
import { Bundles } from '../web/bundles.js';
import { PageCache } from '../web/cache/page-cache.js';
import type { EndpointOptions } from '../web/calls/endpoints.js';
import type { OwnRoute } from '../web/calls/routes.js';
import type { AnyForm } from '../web/forms/public-form.js';
import type { AddressRule } from '../web/routing/rules.js';
import type { UsualHeaders } from '../web/security-headers.js';
import type { BlockRenderer } from '../web/text/blocks.js';
import type { Shortcode } from '../web/text/shortcodes.js';
import type { Widget } from '../web/themes/sidebars.js';
import type { Template, ThemeTemplates } from '../web/themes/theme.js';
import type { Page } from '../web/themes/view.js';
import type { ImportStore } from '../wordpress/import/import.js';
import type { Importer } from '../wordpress/import/importer.js';
import { restLink } from '../wordpress/rest/bases.js';
import { RestRoutes } from '../wordpress/rest/plugin-routes.js';
import type { CommandOptions } from './command.js';
import { Plugins } from './plugins/plugins.js';

const REFRESHED = {};

interface Parts {
  readonly folder: string;
  readonly files: FileStore;
  readonly db: Database;
  readonly clock: Clock;
  readonly log: Logger;
  readonly redact: Redact;
  readonly theme: ThemeTemplates;
  readonly url: string;
  /** The settings that the config fixes. */
  readonly fixed: Partial<Settings>;
  readonly headers: UsualHeaders;
  /** With 0, no page is cached. */
  readonly cacheBytes: number;
}

/** All that follows from the declarations, the settings and the stored definitions at one revision. */
interface Snapshot {
  readonly revision: number;
  readonly schema: Schema;
  readonly settings: Settings;
  readonly settingsGroups: ReadonlyMap<string, Values>;
  readonly addresses: Addresses;
  readonly definitions: Definitions;
  readonly extras: StoredExtras;
  readonly secret: string;
  readonly former: FormerAddresses;
}

/** The registries of an open site, and its current schema and settings. */
export class SiteState implements Admin, ImportStore {
  readonly folder: string;
  readonly db: Database;
  readonly clock: Clock;
  readonly log: Logger;
  readonly redact: Redact;
  readonly theme: ThemeTemplates;
  readonly url: string;
  /** The path of the site's address, without a closing slash. */
  readonly base: string;
  readonly headers: UsualHeaders;
  readonly hooks = new Hooks();
  readonly assets = new Assets();
  readonly types = new Registry<PostType>('type');
  readonly taxonomies = new Registry<Taxonomy>('taxonomy');
  readonly extensions = new Set<Extension>();
  readonly shortcodes = new Registry<Shortcode>('shortcode', { replaceable: true });
  readonly blocks = new Registry<BlockRenderer>('block', { replaceable: true });
  readonly templates = new Registry<Template>('template', { replaceable: true });
  readonly widgets = new Registry<Widget>('widget', { replaceable: true });
  readonly heads = new Registry<Template>('head');
  readonly footers = new Registry<Template>('footer');
  readonly restRoutes = new RestRoutes();
  readonly routes = new Registry<OwnRoute>('route');
  readonly rules = new Registry<AddressRule>('address');
  readonly endpoints = new Registry<EndpointOptions>('endpoint');
  readonly forms = new Registry<AnyForm>('form');
  readonly pages = new Registry<OwnPage>('admin page');
  readonly notices = new Registry<NoticeMaker>('notice');
  readonly commands = new Registry<CommandOptions>('command');
  readonly importers = new Registry<Importer>('importer', { replaceable: true });
  readonly tables = new Registry<Table>('table');
  readonly plugins: Plugins = new Plugins(this);
  readonly content: Content = contentOf(this);
  readonly roles = new Roles();
  readonly profileFields = new Registry<Field>('user field');
  readonly browserFiles = this.assets.addFolder(BROWSER_FOLDER, 'the admin');
  readonly files: FileStore;
  readonly jobs: Jobs;
  readonly schedules: Schedules;
  readonly bundles: Bundles;
  readonly languages: Languages;
  readonly fixed: Partial<Settings>;
  readonly cache: PageCache | undefined;
  readonly moment: () => Moment;
  #snapshot: Snapshot | undefined;
  /** The epoch of the database's changes at which the snapshot was last compared with it. */
  #epoch = -1;

  constructor({ folder, db, files, clock, log, redact, theme, url, fixed, headers, cacheBytes }: Parts) {
    [this.db, this.clock, this.log, this.theme, this.url] = [db, watchedClock(clock), log, theme, url];
    this.moment = () => momentOf(clock);
    this.cache = cacheBytes > 0 ? new PageCache(db, clock, cacheBytes) : undefined;
    [this.folder, this.base] = [folder, new URL(url).pathname.replace(/\/+$/, '')];
    this.fixed = withoutUndefined(fixed);
    this.files = files;
    this.headers = headers;
    this.redact = redact;
    this.jobs = new Jobs({ db, clock, log, redact });
    this.schedules = new Schedules({ db, clock, jobs: this.jobs });
    this.languages = new Languages(join(folder, 'languages'), () => this.settings.language, log);
    this.bundles = new Bundles(this.assets, this.languages, log);
  }

  /** A line for each thing that is registered. */
  registrations(): string[] {
    const parts: unknown[] = [
      ...Object.values(this),
      this.jobs.handlers,
      this.schedules.all,
      ...Object.values(this.bundles.all),
    ];
    const lines = parts.flatMap(
      (part) => (part as { describe?(): string[] } | undefined)?.describe?.() ?? [],
    );
    const extended = [...this.extensions].map((one) => ('name' in one ? `"${one.name}"` : 'several types'));
    return [...lines, ...extended.map((what) => `extension of ${what}`)].sort();
  }

  get userFields(): Fields {
    const stored = (this.db.pending<Snapshot>(this) ?? this.#snapshot)?.extras.userFields;
    return { ...stored, ...Object.fromEntries(this.profileFields.entries()) };
  }

  adminBar(page: Page, user: User): Promise<Html> {
    return adminBar(this, page, user);
  }

  adminRedirect(link: string, notice: Notice): Response {
    return redirect(this, link, notice);
  }

  get restLink(): string {
    return restLink(this);
  }

  get schema(): Schema {
    return this.#current().schema;
  }

  get settings(): Settings {
    return this.#current().settings;
  }

  get settingsGroups(): ReadonlyMap<string, Values> {
    return this.#current().settingsGroups;
  }

  get storedSettings(): StoredExtras['settings'] {
    return this.#current().extras.settings;
  }

  get addresses(): Addresses {
    return this.#current().addresses;
  }

  get definitions(): Definitions {
    return this.#current().definitions;
  }

  get former(): FormerAddresses {
    return this.#current().former;
  }

  get secret(): string {
    return this.#current().secret;
  }

  /** Takes in what is declared now, and rebuilds the lookup tables that no longer fit it. */
  async load(): Promise<void> {
    const snapshot = await this.#read();
    const { schema, secret, former } = snapshot;
    const isReady =
      secret !== '' &&
      !withCurrentAddresses(former, schema) &&
      (await staleTypes(this.db, schema)).length === 0;
    if (isReady) this.#publish(snapshot);
    else await this.db.transaction(() => this.rebuild());
  }

  /** Throws if what is declared now does not fit together. */
  async check(): Promise<void> {
    await this.#read();
  }

  /** Whether all that other processes have changed is known here. */
  get isCurrent(): boolean {
    return this.db.changes.isCurrent && this.#epoch === this.db.changes.epoch;
  }

  async catchUp(): Promise<void> {
    await this.db.changes.catchUp();
    const { epoch } = this.db.changes;
    // Whatever raises the revision also writes the settings.
    if (this.#epoch < 0 || this.db.changes.since(this.#epoch).includes('settings')) await this.refresh();
    this.#epoch = epoch;
  }

  /** Catches up with what other processes have reconfigured. */
  async refresh(): Promise<void> {
    if ((await lastId(this.db, 'configuration')) === this.#current().revision) return;
    // This throws once a newer Quoin has migrated the database.
    await versionOf(this.db);
    await this.plugins.catchUp();
  }

  write<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.db.transaction(async () => {
      // No other process can reconfigure while this transaction lasts, so its first write looks for all.
      if (!this.db.pending(REFRESHED)) {
        await this.refresh();
        this.db.publish(REFRESHED, true, () => undefined);
      }
      return work();
    });
  }

  reconfigure(work: () => Promise<void>): Promise<void> {
    return this.write(async () => {
      await work();
      await this.rebuild();
      await this.hooks.run(reconfigured);
    });
  }

  #current(): Snapshot {
    const snapshot = this.db.pending<Snapshot>(this) ?? this.#snapshot;
    if (snapshot && !this.plugins.isSettingUp) return snapshot;
    throw new QuoinError(`Content cannot be used while plugins are set up. Use site.action('ready', …).`);
  }

  #publish(snapshot: Snapshot): void {
    this.db.publish(this, snapshot, () => {
      this.#snapshot = snapshot;
      this.cache?.clear();
    });
  }

  /** The same as `load`, inside a transaction, and so that other processes follow. */
  async rebuild(): Promise<void> {
    await takeIds(this.db, 'configuration');
    const read = await this.#read();
    const secret = read.secret || randomBytes(32).toString('base64url');
    const former = withCurrentAddresses(read.former, read.schema) ?? read.former;
    await writeSettings(this.db, { secret, former });
    const [stale, isLive] = [await staleTypes(this.db, read.schema), this.#snapshot !== undefined];
    for (const misfit of await rebuildLookups(this.db, stale, { isLive }))
      this.log.warn({}, describeMisfit(misfit));
    this.#publish({ ...read, secret, former });
  }

  async #read(): Promise<Snapshot> {
    const revision = await lastId(this.db, 'configuration');
    const { secret = '', former = {}, ...stored } = await readSettings(this.db);
    const both = (name: 'permalinks' | 'menus'): Settings['menus'] => ({
      ...stored[name],
      ...this.fixed[name],
    });
    const settings = {
      ...DEFAULT_SETTINGS,
      ...stored,
      ...this.fixed,
      permalinks: both('permalinks'),
      menus: both('menus'),
    };
    const settingsGroups = await readSettingsGroups(this.db);
    const code = {
      types: this.types.values().map((type) => withChosenPath(type, settingsGroups)),
      taxonomies: this.taxonomies.values(),
      extensions: withSettings([...this.extensions], settingsGroups),
    };
    const { declarations, inForce, extras } = withDefinitions(code, await readDefinitions(this.db));
    const schema = new Schema(declarations, settings);
    for (const type of code.types) checkList(schema.type(type));
    return {
      revision,
      schema,
      settings,
      secret,
      former,
      settingsGroups,
      definitions: inForce,
      extras,
      addresses: new Addresses(schema, settings, this.url),
    };
  }
}
