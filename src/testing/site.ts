import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tick } from '../app/background.js';
import type { SiteConfig } from '../app/config.js';
import { type OpenOptions, type OpenSite, openWithState } from '../app/open.js';
import type { SiteState } from '../app/state.js';
import type { PostInput } from '../content/input.js';
import type { Mail } from '../jobs/mail.js';
import { messageOf, QuoinError } from '../kernel/errors.js';
import type { Post } from '../query/post.js';
import type { TypeRef } from '../schema/extension.js';
import type { RoleName } from '../users/roles.js';
import { SESSION_COOKIE, startSession } from '../users/sessions.js';
import type { User } from '../users/users.js';
import { type Browser, type BrowserOptions, browserFor } from './browser.js';

/** A test site's time, which stands still until it is set. */
export interface TestClock {
  now: Date;
  advance(span: Readonly<Partial<Record<'days' | 'hours' | 'minutes' | 'seconds', number>>>): void;
}

/** What a test site takes beside its config. A `folder` or `databaseUrl` that is given is not deleted afterwards. */
export interface TestSiteOptions extends Partial<Omit<OpenOptions, 'config' | 'log' | 'onMail'>> {
  /** Opens it even if a plugin fails to start, as a real site would. */
  readonly allowFailures?: boolean;
}

/** A real site that is thrown away when it is closed. */
export interface TestSite extends OpenSite {
  readonly folder: string;
  /** It starts at noon UTC on 15 June 2026. */
  readonly clock: TestClock;
  /** The mail that has been sent. It is sent by a job, so call `runJobs` first. */
  readonly mail: Mail[];
  /** A line for each entry of its log. */
  readonly logged: string[];
  /** A browser in which nobody is signed in. */
  visitor(options?: BrowserOptions): Browser;
  /** A browser for this user, or for a new one with this role. */
  signIn(who: User | RoleName, options?: BrowserOptions): Promise<Browser & { readonly user: User }>;
  /** Saves a post as published. */
  publish<T extends TypeRef = TypeRef>(type: T | string, input?: NoInfer<PostInput<T>>): Promise<Post<T>>;
  /** Publishes the posts and runs the schedules and jobs that are due by the clock, and the jobs that those add. */
  runJobs(): Promise<void>;
}

const MAX_ROUNDS = 100;
/** So that nobody is signed out when a test moves the clock. */
const SESSION_DAYS = 36_500;

function newClock(): TestClock {
  const clock: TestClock = {
    now: new Date('2026-06-15T12:00:00Z'),
    advance({ days = 0, hours = 0, minutes = 0, seconds = 0 }) {
      clock.now = new Date(
        clock.now.getTime() + (((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 1000,
      );
    },
  };
  return clock;
}

async function userWith(site: OpenSite, role: RoleName): Promise<User> {
  let login = role;
  for (let number = 2; await site.users.get(login); number++) login = `${role}${number}`;
  return site.users.add({ login, role, email: `${login}@site.test` });
}

/** A test site together with its inner parts. `problems` is what was logged as a warning or an error. */
export async function openTestSite(
  config: SiteConfig,
  { allowFailures, ...options }: TestSiteOptions,
): Promise<{ site: TestSite; state: SiteState; problems: string[] }> {
  const folder = options.folder ?? mkdtempSync(join(tmpdir(), 'quoin-site-'));
  const discard = (): void => void (options.folder ?? rmSync(folder, { recursive: true, force: true }));
  const [clock, mail, logged, problems]: [TestClock, Mail[], string[], string[]] = [newClock(), [], [], []];
  const writer =
    (...lists: string[][]) =>
    ({ err }: { err?: unknown }, message: string): void => {
      for (const list of lists) list.push(err ? `${message}: ${messageOf(err)}` : message);
    };
  const { site: open, state } = await openWithState({
    url: 'http://site.test',
    clock: () => clock.now,
    // While the clock stands still, an allowance would never grow back.
    requestsPerMinute: 0,
    ...options,
    folder,
    config,
    log: { info: writer(logged), warn: writer(logged, problems), error: writer(logged, problems) },
    onMail: (sent) => mail.push(sent),
  }).catch((error: unknown) => {
    discard();
    throw error;
  });

  const { close } = open;
  const site = Object.assign<OpenSite, Omit<TestSite, Exclude<keyof OpenSite, 'close'>>>(open, {
    folder,
    clock,
    mail,
    logged,
    visitor: (browser) => browserFor(open, browser),
    async signIn(who, settings) {
      const user = typeof who === 'string' ? await userWith(open, who) : who;
      const browser = browserFor(open, settings);
      browser.cookies.set(
        SESSION_COOKIE,
        await startSession(state, user.id, SESSION_DAYS, { ip: '', agent: '' }),
      );
      return { ...browser, user };
    },
    publish: (type, input) => open.save(type, { status: 'publish', ...input } as never),
    async runJobs() {
      await tick(state);
      for (let round = 0; (await state.jobs.runDue()) > 0; round++)
        if (round === MAX_ROUNDS) throw new QuoinError('The jobs keep adding jobs that are due at once.');
    },
    close: () => close().finally(discard),
  });

  const [failure] = site.plugins.failures;
  if (failure && !allowFailures) {
    await site.close();
    throw new QuoinError(`The plugin "${failure[0]}" failed to start. ${failure[1]}`);
  }
  return { site, state, problems };
}

/** Opens a new, empty site with this config, on SQLite in a temporary folder. Close it when the test ends. */
export async function testSite(config: SiteConfig = {}, options: TestSiteOptions = {}): Promise<TestSite> {
  return (await openTestSite(config, options)).site;
}
