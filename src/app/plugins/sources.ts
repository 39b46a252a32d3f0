import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { PluginInfo } from '../../admin/plugins/control.js';
import { isRecord } from '../../kernel/check.js';
import { DeclarationError, messageOf } from '../../kernel/errors.js';
import {
  aboutPackage,
  installedAt,
  isPluginPackage,
  type Manifest,
  peekManifest,
  section,
} from '../manifest.js';
import { BUNDLED_PLUGINS, importSiteCode, moduleAt, namesIn } from '../site-code.js';
import { definePlugin, type Plugin, pluginName } from './define.js';
import { inTime } from './time-limit.js';

type About = Pick<Plugin, 'version' | 'title' | 'description' | 'author' | 'homepage'>;

/** Where a plugin's code is. */
export interface Source {
  readonly name: string;
  readonly kind: Exclude<PluginInfo['source'], 'missing'>;
  /** Its folder, or its one file. */
  readonly path?: string;
  load(): Promise<Plugin>;
  /** Given where it can be told without running the plugin's code. */
  readonly about?: About;
}

function targetOf(exports: unknown): unknown {
  if (Array.isArray(exports)) return exports.map(targetOf).find(Boolean);
  if (!isRecord(exports)) return exports;
  const keys = Object.keys(exports).filter((key) => ['.', 'node', 'import', 'default'].includes(key));
  return targetOf([...keys.map((key) => exports[key]), exports.require]);
}

/** A package's main file. Node's own answer would be the one from before an update. */
export function entryOf(folder: string, manifest: Manifest = peekManifest(folder)): string | undefined {
  const path = join(folder, String(targetOf(manifest.exports) ?? manifest.main ?? 'index'));
  const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
  return isFile ? path : (moduleAt(path) ?? moduleAt(join(path, 'index')));
}

function sourceOf(
  name: string,
  kind: Source['kind'],
  path: string,
  file: string | undefined,
  site: string,
): Source {
  async function load(): Promise<Plugin> {
    try {
      if (!file) throw new DeclarationError('The main file that its package.json names is missing.');
      const exported =
        kind === 'bundled'
          ? (await import(pathToFileURL(file).href)).default
          : await inTime(importSiteCode(file, site));
      if (!isRecord(exported))
        throw new DeclarationError(
          'It has no default export. End it with: export default definePlugin({ … }).',
        );
      const plugin = definePlugin(exported as unknown as Plugin);
      if (plugin.name === name) return plugin;
      throw new DeclarationError(
        `It calls itself "${plugin.name}". Give it the name of its package or folder, "${name}".`,
      );
    } catch (error) {
      throw new DeclarationError(`Loading the plugin "${name}" failed. ${messageOf(error)}`, {
        cause: error,
      });
    }
  }
  return { name, kind, path, load };
}

/** The plugin that a file or folder is, if it is one. A folder that is a package goes by the package's name. */
export function sourceAt(path: string, kind: Source['kind'], site: string): Source | undefined {
  const manifest = peekManifest(path);
  if (isPluginPackage(manifest) && pluginName.safeParse(manifest.name).success)
    return sourceOf(String(manifest.name), kind, path, entryOf(path, manifest), site);
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const name = isFolder ? basename(path) : /^(.+)\.(tsx?|[cm]?js|mts)$/.exec(basename(path))?.[1];
  const file = isFolder ? entryOf(path, manifest) : path;
  if (!name || !file || /\.(test|browser|d)$/.test(name) || !pluginName.safeParse(name).success)
    return undefined;
  return sourceOf(name, kind, path, file, site);
}

const inFolder = (folder: string, kind: Source['kind'], site: string): Source[] =>
  namesIn(folder).flatMap((entry) => sourceAt(join(folder, entry), kind, site) ?? []);

/** The plugins among the packages that a folder's `package.json` lists under this key. */
export function fromNpm(folder: string, key = 'dependencies'): Source[] {
  return Object.keys(section(peekManifest(folder), key)).flatMap((name) => {
    const path = installedAt(folder, name);
    const manifest = path ? peekManifest(path) : {};
    if (!path || !isPluginPackage(manifest)) return [];
    return { ...sourceOf(name, 'npm', path, entryOf(path, manifest), folder), about: aboutPackage(manifest) };
  });
}

/** The plugins that a site can switch on, by name. The site's own hide those from npm, and these the bundled ones. */
export function findSources(folder: string): Map<string, Source> {
  const all = [
    ...inFolder(BUNDLED_PLUGINS, 'bundled', folder),
    ...fromNpm(folder),
    ...inFolder(join(folder, 'plugins'), 'folder', folder),
  ];
  return new Map(all.map((source) => [source.name, source]));
}
