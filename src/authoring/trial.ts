import { pagePath } from '../admin/pages/page.js';
import type { SiteConfig } from '../app/config.js';
import type { Plugin } from '../app/plugins/define.js';
import { distinct } from '../kernel/collections.js';
import { messageOf, QuoinError } from '../kernel/errors.js';
import type { Browser } from '../testing/browser.js';
import { openTestSite, type TestSite } from '../testing/site.js';
import { differences, snapshotOf } from './snapshot.js';

/** What went wrong while a plugin ran, and what it left. Leftovers are unknown if it did not get as far as going. */
export interface Trial {
  readonly errors: readonly string[];
  readonly leftovers?: readonly string[];
}

/** Opens what the plugin can have a hand in, as a visitor and as an administrator. */
async function lookAround(site: TestSite, administrator: Browser, name: string): Promise<string[]> {
  const { adminPages = [] } = (await site.plugins.list()).find((one) => one.name === name) ?? {};
  const { posts } = await site.query(['post', 'page'], { limit: 50 });
  const pages = ['/', ...posts.map(({ link }) => link)];
  const screens = ['/', '/content/post', '/content/post/1', ...adminPages.map(pagePath)].map((path) =>
    site.adminLink(path),
  );
  const errors: string[] = [];
  for (const [browser, links] of [
    [site.visitor(), pages],
    [administrator, [...pages, ...screens]],
  ] as const) {
    for (const link of links) {
      const { status } = await browser.get(link);
      if (status >= 500) errors.push(`${link} answers ${status}.`);
    }
  }
  return errors;
}

/** Takes a plugin through its whole life in a throwaway site with this config. */
export async function tryOut(plugin: Plugin, folder: string | undefined, config: SiteConfig): Promise<Trial> {
  const { site, state, problems } = await openTestSite(config, {});
  const [errors, home]: [string[], string] = [[], process.cwd()];
  const said = (): string[] => distinct([...problems.map((line) => `It logged: ${line}`), ...errors]);
  try {
    // This starts the bundler, which keeps its working directory for good.
    await state.bundles.buildAll();
    // A real site's working directory is its folder, so that is where a relative path leads.
    process.chdir(site.folder);
    const administrator = await site.signIn('administrator');
    await site.publish('post', { title: 'A post', content: 'Some words.', author: administrator.user.id });
    await site.runJobs();
    const before = await snapshotOf(state, folder);

    await site.plugins.activate(plugin);
    await site.plugins.deactivate(plugin.name);
    await site.plugins.activate(plugin);
    await state.bundles.buildAll();
    errors.push(...(await lookAround(site, administrator, plugin.name)));
    await site.runJobs();
    await site.plugins.deactivate(plugin.name);
    await site.plugins.uninstall(plugin.name);
    await site.runJobs();
    return { errors: said(), leftovers: differences(before, await snapshotOf(state, folder)) };
  } catch (error) {
    if (!(error instanceof QuoinError)) throw error;
    return { errors: [messageOf(error), ...said()] };
  } finally {
    process.chdir(home);
    await site.close();
  }
}
