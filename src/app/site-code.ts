import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { JitiOptions, ModuleCache } from 'jiti';
import { own } from '../kernel/check.js';
import { DeclarationError } from '../kernel/errors.js';
import { PACKAGE_FOLDER } from '../kernel/package.js';
import { foldersUpFrom, isPluginPackage, type Manifest, peekManifest, section } from './manifest.js';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const BUNDLED_PLUGINS = join(ROOT, 'plugins');

/** The file of a module, from its path without an ending. */
export function moduleAt(path: string): string | undefined {
  return ['ts', 'tsx', 'mts', 'js', 'mjs', 'cjs']
    .map((ending) => `${path}.${ending}`)
    .find((file) => existsSync(file));
}

export const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder).sort() : []);

function quoinFile(id: string): string {
  const path = id.slice('quoin/'.length);
  if (path === 'package.json') return join(PACKAGE_FOLDER, path);
  const isKnown = /^(testing|(plugins|themes)\/[\w-]+)$/.test(path);
  const file = isKnown && moduleAt(join(ROOT, path === 'testing' ? 'src' : '', path, 'index'));
  if (!file) throw new DeclarationError(`This version of Quoin has no "${id}" for code on the server.`);
  return file;
}

/** TypeScript lets `./part.js` stand for `./part.tsx`, which jiti does not know. */
function sourceFor(id: string, importer: string): string | undefined {
  const path = join(dirname(importer), id);
  return /^\.\.?\/.*\.js$/.test(id) && !existsSync(path) ? moduleAt(path.slice(0, -3)) : undefined;
}

function packageOf(file: string): Manifest {
  const folders = foldersUpFrom(dirname(file));
  const root = folders.find((folder) => /node_modules[\\/](@[^\\/]+[\\/])?[^@\\/][^\\/]*$/.test(folder));
  return root ? peekManifest(root) : {};
}

/** Any other package is a library, which Node loads as it is, and once. */
function isSiteCode(file: string): boolean {
  if (!file.includes(`${sep}node_modules${sep}`) || /\.[cm]?tsx?$/.test(file)) return true;
  const manifest = packageOf(file);
  const names = (key: string): boolean => 'quoin' in section(manifest, key);
  return isPluginPackage(manifest) || ['engines', 'dependencies', 'peerDependencies'].some(names);
}

function isCommonJs(file: string, source: string): boolean {
  if (!file.endsWith('.js')) return /\.c[jt]s$/.test(file);
  const folder = foldersUpFrom(dirname(file)).find((one) => existsSync(join(one, 'package.json')));
  return !(folder && peekManifest(folder).type === 'module') && !/^\s*(import|export)[\s{*"']/m.test(source);
}

const asModule = (value: unknown): object => ({ ...(value as object), default: value });

/**
 * Runs a file of the site in this folder as it is now, with no build step, and gives its default export.
 *
 * Left to itself, jiti hands JavaScript to Node, which keeps a module for good and finds whichever Quoin is installed
 * near it. So jiti only runs one file at a time here, and each import comes back as a request for a virtual module.
 */
export async function importSiteCode(entry: string, folder: string): Promise<unknown> {
  const { createJiti } = await import('jiti');
  const jsx = await import('../kernel/jsx-runtime.js');
  const running = {
    quoin: await import('../index.js'),
    'quoin/jsx-runtime': jsx,
    'quoin/jsx-dev-runtime': jsx,
  };
  const options: JitiOptions = {
    jsx: { runtime: 'automatic', importSource: 'quoin' },
    moduleCache: false,
    interopDefault: false,
  };
  const libraries = createJiti(join(folder, 'package.json'), { ...options, virtualModules: running });
  const cache: ModuleCache = {};
  const commonJs = new Set<string>();

  function run(file: string, mayWait: boolean): unknown {
    const source = readFileSync(file, 'utf8').replace(/^\ufeff/, '');
    if (file.endsWith('.json')) return mayWait ? asModule(JSON.parse(source)) : JSON.parse(source);
    if (isCommonJs(file, source)) commonJs.add(file);
    const async = mayWait && !commonJs.has(file);
    const jiti = createJiti(file, {
      ...options,
      fsCache: libraries.options.fsCache ?? false,
      virtualModules: new Proxy({}, { has: () => true, get: (_, id: string) => link(id) }),
    });

    function link(id: string): unknown {
      if (/^quoin(\/|$)/.test(id)) return own(running, id) ?? loadQuoin(quoinFile(id), async);
      const next = sourceFor(id, file) ?? (async ? fileURLToPath(jiti.esmResolve(id)) : jiti.resolve(id));
      if (/\.([cm]?[jt]sx?|json)$/.test(next) && isSiteCode(next)) return load(next, async);
      return async ? libraries.import(next) : createRequire(file)(next);
    }
    return jiti.evalModule(source, { filename: file, cache, async, forceTranspile: true });
  }

  function load(file: string, mayWait: boolean): unknown {
    const exported = cache[file] ? cache[file].exports : run(file, mayWait);
    return mayWait && commonJs.has(file) && !exported?.__esModule ? asModule(exported) : exported;
  }

  const loadQuoin = (file: string, mayWait: boolean): unknown =>
    file.endsWith('.json')
      ? run(file, mayWait)
      : mayWait
        ? import(pathToFileURL(file).href)
        : createRequire(import.meta.url)(file);

  return ((await load(realpathSync(entry), true)) as { default?: unknown }).default;
}
