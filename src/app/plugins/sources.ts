import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { PluginInfo } from '../../admin/plugins/control.js';
import { isRecord } from '../../kernel/check.js';
import { DeclarationError, messageOf } from '../../kernel/errors.js';
import { BUNDLED_PLUGINS, importSiteCode, moduleAt, namesIn } from '../site-code.js';
import { definePlugin, type Plugin, pluginName } from './define.js';

/** The keyword that makes an npm package a plugin. */
export const KEYWORD = 'quoin-plugin';

type About = Pick<Plugin, 'version' | 'title' | 'description' | 'author' | 'homepage'>;

/** Where a plugin's code is. */
export interface Source {
  readonly name: string;
  readonly kind: Exclude<PluginInfo['source'], 'missing'>;
  load(): Promise<Plugin>;
  /** Given where it can be told without running the plugin's code. */
  readonly about?: About;
}

function sourceOf(name: string, kind: Source['kind'], run: () => Promise<unknown>): Source {
  async function load(): Promise<Plugin> {
    try {
      const exported = await run();
      if (!isRecord(exported))
        throw new DeclarationError(
          'It has no default export. End it with: export default definePlugin({ … }).',
        );
      const plugin = definePlugin(exported as unknown as Plugin);
      if (plugin.name === name) return plugin;
      throw new DeclarationError(
        `It calls itself "${plugin.name}". Give it the name of its ${kind === 'npm' ? 'package' : 'folder'}.`,
      );
    } catch (error) {
      throw new DeclarationError(`Loading the plugin "${name}" failed. ${messageOf(error)}`, {
        cause: error,
      });
    }
  }
  return { name, kind, load };
}

function inFolder(folder: string, kind: Source['kind'], run: (file: string) => Promise<unknown>): Source[] {
  return namesIn(folder).flatMap((entry) => {
    const name = entry.replace(/\.(tsx?|m?js|mts)$/, '');
    const file = name === entry ? moduleAt(join(folder, name, 'index')) : join(folder, entry);
    const isPlugin = file && !/\.(test|browser|d)$/.test(name) && pluginName.safeParse(name).success;
    return isPlugin ? sourceOf(name, kind, () => run(file)) : [];
  });
}

function readManifest(folder: string): Record<string, unknown> {
  try {
    const manifest: unknown = JSON.parse(
      readFileSync(join(folder, 'package.json'), 'utf8').replace(/^\ufeff/, ''),
    );
    return isRecord(manifest) ? manifest : {};
  } catch {
    return {};
  }
}

function fromNpm(folder: string): Source[] {
  return Object.keys(readManifest(folder).dependencies ?? {}).flatMap((name) => {
    const { keywords, version, description, author, homepage } = readManifest(
      join(folder, 'node_modules', name),
    );
    if (!Array.isArray(keywords) || !keywords.includes(KEYWORD)) return [];
    const text = (value: unknown): string => (typeof value === 'string' ? value : '');
    const about = {
      version: text(version),
      description: text(description),
      author: text(isRecord(author) ? author.name : author).replace(/\s*[<(].*/, ''),
      homepage: text(homepage),
    };
    return { ...sourceOf(name, 'npm', () => importSiteCode(name, folder)), about };
  });
}

/** The plugins that a site can switch on, by name. The site's own hide those from npm, and these the bundled ones. */
export function findSources(folder: string): Map<string, Source> {
  const all = [
    ...inFolder(BUNDLED_PLUGINS, 'bundled', async (file) => (await import(pathToFileURL(file).href)).default),
    ...fromNpm(folder),
    ...inFolder(join(folder, 'plugins'), 'folder', (file) => importSiteCode(file, folder)),
  ];
  return new Map(all.map((source) => [source.name, source]));
}
