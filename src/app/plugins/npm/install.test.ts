import { existsSync, readdirSync, readFileSync, realpathSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packed, pluginPackage, registryStandIn, writeFiles } from '#test/packages';
import { scratchFile, scratchFolder } from '#test/site';
import { PACKAGE_FOLDER } from '../../../kernel/package.js';
import { fromNpm } from '../sources.js';
import { addFromRegistry, addPackedFile } from './install.js';

const library = (name, more) => ({ 'package.json': { name, version: '1.0.0', ...more }, 'index.js': '' });
const versions = (folder) => fromNpm(folder).map(({ name, about }) => `${name}@${about.version}`);

test('adding runs no script, never fetches quoin, and takes turns with another', async () => {
  const scripts = { postinstall: 'echo ran > ran' };
  const registry = await registryStandIn([
    pluginPackage('@ann/maps', { scripts, peerDependencies: { quoin: '^9' }, dependencies: { tiles: '1' } }),
    pluginPackage('@ann/maps', { version: '2.0.0' }),
    library('tiles', { scripts, dependencies: { quoin: '*' } }),
    library('quoin'),
  ]);
  const folder = writeFiles(scratchFolder(), { '.quoin-installing': '' });
  utimesSync(join(folder, '.quoin-installing'), 0, 0);
  await Promise.all([
    addFromRegistry(folder, '@ann/maps@1.0.0'),
    addPackedFile(folder, packed(pluginPackage('news'))),
  ]);
  expect(versions(folder)).toEqual(['@ann/maps@1.0.0', 'news@1.0.0']);
  expect(
    ['@ann/maps', 'tiles'].filter((name) => existsSync(join(folder, 'node_modules', name, 'ran'))),
  ).toEqual([]);
  expect(realpathSync(join(folder, 'node_modules/quoin'))).toBe(PACKAGE_FOLDER);
  expect(registry.requests.filter((path) => !/^\/(@ann\/maps|tiles)/.test(path))).toEqual([]);
});

test('a package that is no plugin leaves nothing, even if the registry said that it was one', async () => {
  await registryStandIn([
    {
      ...library('news', { version: '2.0.0', dependencies: { tiles: '1' } }),
      listed: { keywords: ['quoin-plugin'] },
    },
    library('tiles'),
  ]);
  const folder = scratchFolder();
  await expect(addFromRegistry(folder, 'tiles')).rejects.toThrow('tiles is no Quoin plugin');
  await expect(addFromRegistry(folder, 'absent')).rejects.toThrow('The npm registry has no package absent.');
  const { 'index.js': _, ...hollow } = pluginPackage('news');
  await expect(addPackedFile(folder, packed(hollow))).rejects.toThrow('lacks the main file');
  expect(readdirSync(folder)).toEqual([]);

  // The file is gone by the time that npm needs it again.
  const file = packed(pluginPackage('news'));
  await addPackedFile(folder, file);
  rmSync(file);
  const state = () => [
    readdirSync(folder, { recursive: true }).sort(),
    ...['package.json', 'package-lock.json'].map((name) => readFileSync(join(folder, name), 'utf8')),
  ];
  const before = state();
  await expect(addFromRegistry(folder, 'news')).rejects.toThrow('news is no Quoin plugin');
  expect([state(), versions(folder)]).toEqual([before, ['news@1.0.0']]);
});

test('what cannot be right is refused before the registry is asked', async () => {
  const registry = await registryStandIn([]);
  const folder = writeFiles(scratchFolder(), { 'plugins/own.ts': '' });
  for (const spec of [
    '--global',
    '../up',
    'ann/maps',
    'a.tgz',
    'a@b.tgz',
    'a@..',
    'a@npm:quoin',
    `${registry.url}/a`,
    '',
  ])
    await expect(addFromRegistry(folder, spec), spec).rejects.toThrow('names no package');
  const names = {
    quoin: 'Quoin itself is no plugin',
    notify: 'comes with Quoin',
    own: 'already has a plugin',
  };
  for (const [name, message] of Object.entries(names))
    await expect(addFromRegistry(folder, name)).rejects.toThrow(message);

  const whole = readFileSync(packed(pluginPackage('news')));
  const files = [
    [packed(library('tiles')), 'tiles is no Quoin plugin'],
    [packed(pluginPackage('news', { engines: { quoin: '>=99' } })), 'needs Quoin >=99'],
    [packed(pluginPackage('../news')), 'name or version is not valid'],
    [packed(pluginPackage('news', { version: '1.0.0/../..' })), 'name or version is not valid'],
    [scratchFile(whole.subarray(0, 100), 'cut.tgz'), 'is damaged'],
    [scratchFile('<html>', 'page.tgz'), 'is not what npm pack makes'],
    [join(folder, 'none.tgz'), 'There is no file'],
  ];
  for (const [file, message] of files) await expect(addPackedFile(folder, file)).rejects.toThrow(message);

  const sites = [
    [{ 'package.json': '{ "a": 1, }' }, 'package.json is not valid JSON'],
    [{ 'package.json': { dependencies: { quoin: '^0.1.0' } } }, 'would have npm fetch "quoin"'],
    [{ 'package.json': Buffer.from('{ "author": "Zoë" }', 'latin1') }, 'Save it as UTF-8'],
    [{ 'pnpm-lock.yaml': '' }, 'pnpm looks after'],
  ];
  for (const [present, message] of sites)
    await expect(addFromRegistry(writeFiles(scratchFolder(), present), 'news')).rejects.toThrow(message);
  expect([registry.requests, readdirSync(folder)]).toEqual([[], ['plugins']]);
});
