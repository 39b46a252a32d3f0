import { mkdirSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { join, resolve } from 'node:path';
import { pino } from 'pino';
import { setupLink } from '../admin/sign-in/links.js';
import { type BucketOptions, type FileStore, Files } from '../content/media/files.js';
import type { Database, StatementListener } from '../db/database.js';
import { openDatabase } from '../db/open.js';
import type { Mail } from '../jobs/mail.js';
import { messageOf, QuoinError } from '../kernel/errors.js';
import type { Logger } from '../kernel/logger.js';
import { type Redact, redactingLogger, redactor } from '../kernel/redact.js';
import type { Clock } from '../kernel/time.js';
import { CORE_DOMAIN } from '../kernel/translate.js';
import { SITE_DOMAIN } from '../languages/languages.js';
import { restoreIndexes } from '../schema/lookup-indexes.js';
import type { Caller } from '../web/pages.js';
import { usualHeaders } from '../web/security-headers.js';
import { importFiles } from '../wordpress/import/import-files.js';
import type { ImportOptions } from '../wordpress/import/importer.js';
import type { ImportReport } from '../wordpress/import/report.js';
import { tick, tickUntil } from './background.js';
import { setUpBuiltIns } from './built-ins.js';
import { defineSite, loadConfig, type SiteConfig } from './config.js';
import { createHandler } from './handler.js';
import { createListener } from './listener.js';
import { Owner, RANKS } from './owner.js';
import type { SitePlugins } from './plugins/plugins.js';
import { type Site, setUp } from './site.js';
import { SiteState } from './state.js';

export const DATABASE_FILE = 'quoin.sqlite';

/** Where a site is, and how to open it. */
export interface OpenOptions {
  /** The site's folder, which is made if it is missing. */
  readonly folder: string;
  /** Used in place of the folder's config file. */
  readonly config?: SiteConfig | undefined;
  /** A PostgreSQL address. Without one, the site is a SQLite file in its folder. */
  readonly databaseUrl?: string | undefined;
  /** Where uploads are kept. Without one, they are in the folder `uploads`. */
  readonly bucket?: BucketOptions | undefined;
  /** The site's public address. The default is `http://127.0.0.1:3000`. */
  readonly url?: string | undefined;
  /** Such as `smtps://user:password@host`. Without one, mail is written to the folder `outbox`. */
  readonly smtpUrl?: string | undefined;
  /** The address that mail comes from. The default is `no-reply` at the site's host. */
  readonly mailFrom?: string | undefined;
  /** The memory for cached pages. The default is 32, and 0 turns the cache off. */
  readonly cacheMegabytes?: number | undefined;
  /** The addresses or ranges, such as `10.0.0.0/8`, whose `X-Forwarded-For` is believed. */
  readonly proxies?: readonly string[] | undefined;
  /** How many uncached requests a visitor's address may make in a minute. The default is 600, and 0 is no limit. */
  readonly requestsPerMinute?: number | undefined;
  readonly clock?: Clock | undefined;
  /** The default writes JSON lines to standard error. */
  readonly log?: Logger | undefined;
  /** Told of each SQL statement. */
  readonly onStatement?: StatementListener | undefined;
  /** Told of each mail once it has been sent. */
  readonly onMail?: ((mail: Mail) => void) | undefined;
}

/** A site as the program that opened it sees it. */
export interface OpenSite extends Site {
  /** Answers a request to the site or its admin. */
  fetch(request: Request, caller?: Caller): Promise<Response>;
  /** The same for Node's `http.createServer`. It is the quicker way to serve. */
  readonly listener: RequestListener;
  /** A link that creates the first administrator, while there is none. It works once, for a day. */
  setupLink(): Promise<string | undefined>;
  /** Imports WordPress exports, or what another importer takes. If a file is refused, it throws an `ImportError`. */
  import(files: string | readonly string[], options?: ImportOptions): Promise<ImportReport>;
  readonly plugins: SitePlugins;
  /** A line for each hook handler, type, route and other thing that is registered, with its owner. */
  registrations(): string[];
  /** Catches up with other processes, publishes the posts and runs the jobs that are due. */
  tick(): Promise<void>;
  /** Ticks each second, and whenever a job is stored, as `quoin start` does. */
  tickUntil(signal: AbortSignal): Promise<void>;
  close(): Promise<void>;
}

/** Opens a site, and makes it first if there is none. */
export async function openSite(options: OpenOptions): Promise<OpenSite> {
  return (await openWithState(options)).site;
}

/** Opens a site for one piece of work on its content. */
export async function withState<Result>(
  options: OpenOptions,
  work: (state: SiteState) => Promise<Result>,
): Promise<Result> {
  const { site, state } = await openWithState(options);
  try {
    return await work(state);
  } finally {
    await site.close();
  }
}

/** The address of a site's PostgreSQL database, or the path of its SQLite file. */
export function locationOf({ databaseUrl, folder }: OpenOptions): string {
  // Taken for a file's name, it would be quoted in an error or become one, password and all.
  if (databaseUrl && !/^\w+:\/\//.test(databaseUrl))
    throw new QuoinError('DATABASE_URL is no address. Write it like postgres://user:password@host/database.');
  return databaseUrl || resolve(folder, DATABASE_FILE);
}

export async function filesOf({ bucket, folder }: OpenOptions): Promise<FileStore> {
  return bucket
    ? new (await import('../content/media/bucket.js')).Bucket(bucket)
    : new Files(join(folder, 'uploads'));
}

/** A database that is `given` may be inside a transaction, and stays open if the site fails to. */
export async function openWithState(
  options: OpenOptions,
  given?: Database,
): Promise<{ site: OpenSite; state: SiteState }> {
  const { url = 'http://127.0.0.1:3000', clock = () => new Date() } = options;
  const [log, redact] = [loggerOf(options), redactorOf(options)];
  if (!/^https?:\/\/[^?#]+$/.test(url) || !URL.canParse(url)) {
    throw new QuoinError(`The site's address is "${url}". Write it like https://example.com.`);
  }
  const folder = resolve(options.folder);
  const config = options.config ? defineSite(options.config) : await loadConfig(folder);
  const theme = config.theme ?? (await import('../../themes/default/index.js')).default;
  const files = await filesOf(options);
  makeFolder(folder);
  const db = given ?? (await openDatabase(locationOf(options), options.onStatement));
  try {
    const cacheBytes = Math.floor((options.cacheMegabytes ?? 32) * 1024 ** 2);
    const state = new SiteState({
      folder,
      db,
      files,
      clock,
      log,
      redact,
      theme,
      url,
      cacheBytes,
      fixed: config.settings ?? {},
      headers: usualHeaders(url, config.headers),
    });
    const owner = (name: string, rank: number, domain: string): Owner => new Owner(state, name, rank, domain);
    await setUp(state, owner('Quoin', RANKS.quoin, CORE_DOMAIN), (site) =>
      setUpBuiltIns(site, state, { ...options, folder }),
    );
    await state.plugins.startFixed(config.plugins ?? []);
    for (const [name, files] of Object.entries(theme.languages))
      state.languages.add(name, files, `the theme "${name}"`);
    for (const setup of theme.setups)
      await setUp(state, owner(`the theme "${theme.name}"`, RANKS.theme, theme.name), setup);
    const own = await setUp(state, owner('the site', RANKS.site, SITE_DOMAIN), (site) => {
      for (const taxonomy of config.taxonomies ?? []) site.taxonomy(taxonomy);
      for (const type of config.types ?? []) site.type(type);
      return config.setup?.(site);
    });
    await state.plugins.open();
    await restoreIndexes(db, state.schema.types.values());
    const handler = createHandler(state, options.requestsPerMinute);
    const site = Object.assign<Site, Omit<OpenSite, keyof Site>>(own, {
      fetch: handler,
      listener: createListener(state, handler, options.proxies ?? []),
      setupLink: () => setupLink(state),
      import: (files, importing) => importFiles(state, files, importing),
      plugins: state.plugins,
      registrations: () => state.registrations(),
      tick: () => tick(state),
      tickUntil: (signal) => tickUntil(state, signal),
      close: () => state.jobs.stop().then(() => db.close()),
    });
    return { site, state };
  } catch (error) {
    if (!given) await db.close();
    throw error;
  }
}

const redactorOf = ({ databaseUrl, smtpUrl, bucket }: OpenOptions): Redact =>
  redactor([databaseUrl, smtpUrl, bucket?.accessKeyId, bucket?.secretAccessKey, bucket?.sessionToken]);

/** The site's log, which gets none of its secrets. */
export const loggerOf = (options: OpenOptions): Logger =>
  redactingLogger(
    options.log ?? pino({ base: null, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr),
    redactorOf(options),
  );

export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new QuoinError(`The site's folder cannot be made: ${messageOf(error)}.`);
  }
}
