import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BUNDLED_PLUGINS = fileURLToPath(new URL('../../plugins/', import.meta.url));

/** The file of a module, from its path without an ending. */
export function moduleAt(path: string): string | undefined {
  return ['ts', 'tsx', 'mts', 'js', 'mjs']
    .map((ending) => `${path}.${ending}`)
    .find((file) => existsSync(file));
}

export const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder).sort() : []);

/** Runs a file or package of the site in this folder, with no build step, and gives its default export. */
export async function importSiteCode(module: string, folder: string): Promise<unknown> {
  const { createJiti } = await import('jiti');
  const bundled = namesIn(BUNDLED_PLUGINS).flatMap((name) => {
    const index = moduleAt(join(BUNDLED_PLUGINS, name, 'index'));
    return index ? [[`quoin/plugins/${name}`, index]] : [];
  });
  const jiti = createJiti(join(folder, 'package.json'), {
    jsx: { runtime: 'automatic', importSource: 'quoin' },
    moduleCache: false,
    interopDefault: false,
    // Site code gets this very Quoin, whether or not the folder has one installed.
    alias: Object.fromEntries(bundled),
    virtualModules: {
      quoin: await import('../index.js'),
      'quoin/jsx-runtime': await import('../kernel/jsx-runtime.js'),
      'quoin/themes/default': await import('../../themes/default/index.js'),
    },
  });
  return (await jiti.import<{ default?: unknown }>(module)).default;
}
