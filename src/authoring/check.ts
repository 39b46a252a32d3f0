import { existsSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { loadConfig, type SiteConfig } from '../app/config.js';
import { type Manifest, readManifest } from '../app/manifest.js';
import { definePlugin, type Plugin } from '../app/plugins/define.js';
import { entryOf, findSources, fromNpm, type Source, sourceAt } from '../app/plugins/sources.js';
import { importSiteCode } from '../app/site-code.js';
import { messageOf, NotFoundError, QuoinError } from '../kernel/errors.js';
import { suggest } from '../kernel/text.js';
import { compatible, dependencies, type Failure, licence, metadata, readme } from './rules.js';
import { type Trial, tryOut } from './trial.js';

const ON_PAPER = { metadata, readme, licence, compatible, dependencies };

/** As docs/writing-plugins.md names them. */
export const RULES: readonly string[] = [...Object.keys(ON_PAPER), 'loads-cleanly', 'leaves-nothing'];

/** How a plugin has fared. A rule is skipped when another's failure keeps it from being applied. */
export interface CheckReport {
  readonly name: string;
  readonly passes: boolean;
  readonly rules: readonly {
    readonly rule: string;
    readonly status: 'ok' | 'failed' | 'skipped';
    readonly failures: readonly Failure[];
  }[];
}

type Found = Pick<Source, 'name' | 'path' | 'load'>;

function locate(given: string, site: string): Found {
  const [path, sources] = [resolve(given), findSources(site)];
  const entry = existsSync(join(path, 'package.json')) && entryOf(path);
  // A package is loaded whatever it says of itself, so that the rules can say what is wrong with that.
  const load = async (): Promise<Plugin> => {
    const exported = await importSiteCode(entry || path, path);
    if (!exported)
      throw new QuoinError('It has no default export. End it with: export default definePlugin({ … }).');
    return definePlugin(exported as Plugin);
  };
  const found = entry
    ? { name: basename(path), path, load }
    : (sourceAt(path, 'folder', site) ?? sources.get(given));
  if (!found)
    throw new NotFoundError(
      `"${given}" is neither a plugin’s folder nor its name. ${suggest(given, [...sources.keys()])}`,
    );
  return found;
}

/** The plugins that it needs, and for one in a site's own folder that site's types. */
async function surroundings(plugin: Plugin, path: string, site: string): Promise<SiteConfig> {
  const isSitesOwn = resolve(path, '..') === join(site, 'plugins');
  const { types = [], taxonomies = [], plugins: fixed = [] } = isSitesOwn ? await loadConfig(site) : {};
  const position = fixed.findIndex(({ name }) => name === plugin.name);
  const plugins = new Map(fixed.slice(0, position < 0 ? undefined : position).map((one) => [one.name, one]));
  const sources = [
    ...['devDependencies', 'dependencies'].flatMap((key) => fromNpm(path, key)),
    ...findSources(site).values(),
  ];
  const seen = new Set([plugin.name, ...plugins.keys()]);
  async function addNeedsOf({ needs = {} }: Plugin): Promise<void> {
    for (const name of Object.keys(needs)) {
      if (seen.has(name)) continue;
      seen.add(name);
      const needed = await sources.find((source) => source.name === name)?.load();
      if (!needed)
        throw new QuoinError(
          `It needs the plugin "${name}". Add that to its devDependencies, or name a site that has it with --site.`,
        );
      await addNeedsOf(needed);
      plugins.set(name, needed);
    }
  }
  await addNeedsOf(plugin);
  return { types, taxonomies, plugins: [...plugins.values()] };
}

function failuresOf({ errors, leftovers }: Trial): Record<string, Failure[] | undefined> {
  return {
    'loads-cleanly': errors.map((problem) => ({
      problem,
      fix: 'It has to load, activate twice, show its pages and uninstall with no error or warning. Correct what this names.',
    })),
    'leaves-nothing': leftovers?.map((phrase) => ({
      problem: `After uninstalling, ${phrase}.`,
      fix: 'Undo that in the plugin’s "uninstall", or keep it in its "tables", "pages" or a settingsPage(), which Quoin removes.',
    })),
  };
}

/** Applies the review rules to the plugin in a folder, or to the one that a site knows by this name. */
export async function checkPlugin(given: string, site: string): Promise<CheckReport> {
  const { path = '', load, ...found } = locate(given, site);
  const folder = statSync(path).isDirectory() ? path : undefined;
  const results: Record<string, Failure[] | undefined> = {};
  let { name } = found;
  let manifest: Manifest | undefined;
  try {
    manifest = folder ? readManifest(folder) : undefined;
  } catch (error) {
    return reportOf(name, { metadata: [{ problem: messageOf(error), fix: 'Correct package.json.' }] });
  }
  try {
    const plugin = await load();
    name = plugin.name;
    for (const [rule, apply] of Object.entries(ON_PAPER)) results[rule] = apply({ plugin, folder, manifest });
    // A wrong range has been named already, and should not hide what else is wrong.
    const trial = await tryOut({ ...plugin, quoin: '*' }, folder, await surroundings(plugin, path, site));
    return reportOf(name, { ...results, ...failuresOf(trial) });
  } catch (error) {
    return reportOf(name, { ...results, ...failuresOf({ errors: [messageOf(error)] }) });
  }
}

function reportOf(name: string, results: Readonly<Record<string, Failure[] | undefined>>): CheckReport {
  const rules = RULES.map((rule): CheckReport['rules'][number] => {
    const failures = results[rule];
    return {
      rule,
      status: !failures ? 'skipped' : failures.length > 0 ? 'failed' : 'ok',
      failures: failures ?? [],
    };
  });
  return { name, passes: rules.every(({ status }) => status === 'ok'), rules };
}
