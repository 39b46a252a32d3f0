import { join } from 'node:path';
import * as quoin from 'quoin';
import notify from 'quoin/plugins/notify';
import { testSite as throwawaySite } from 'quoin/testing';
import { expect, test } from 'vitest';
import { pluginPackage, writeFiles } from '#test/packages';
import { scratchFolder, testSite } from '#test/site';
import { findSources } from './plugins/sources.js';
import { importSiteCode } from './site-code.js';

const installed = (name, files) =>
  Object.fromEntries(
    Object.entries(files).map(([path, content]) => [`node_modules/${name}/${path}`, content]),
  );
const ANOTHER_QUOIN = installed('quoin', {
  'package.json': { name: 'quoin', type: 'module', exports: { '.': './index.js', './*': './index.js' } },
  'index.js': 'export const definePlugin = (one) => one, field = {}, testSite = {}; export default {};',
});
const manifest = (more) => ({ name: 'found', version: '1.0.0', keywords: ['quoin-plugin'], ...more });
const PLUGIN = `{ name: 'found', version: '1.0.0', setup: () => field }`;

const SHAPES = {
  TypeScript: {
    'package.json': manifest({ type: 'module', exports: './index.ts' }),
    'index.ts': `import { field } from './part.js'; export default ${PLUGIN} as object;`,
    'part.tsx': `export { field } from 'quoin'; export const mark = <b />;`,
  },
  'ES modules': {
    'package.json': manifest({
      type: 'module',
      exports: { '.': { types: './no.d.ts', import: './lib/main.js' } },
    }),
    'lib/main.js': `const { field } = await import('./part.mjs'); export default ${PLUGIN};`,
    'lib/part.mjs': `export { field } from 'helper';`,
    ...installed('helper', {
      'package.json': { type: 'module', main: 'index.js', peerDependencies: { quoin: '*' } },
      'index.js': `export { field } from 'quoin';`,
    }),
  },
  CommonJS: {
    'package.json': manifest({ main: 'lib/main' }),
    'lib/main.js': `const { field } = require('./part.cjs'); module.exports = ${PLUGIN};`,
    'lib/part.cjs': `exports.field = require('quoin').field;`,
  },
};

test.each(Object.keys(SHAPES))(
  'a package of %s gets the running Quoin, with another installed or none',
  async (shape) => {
    for (const other of [ANOTHER_QUOIN, {}]) {
      const folder = writeFiles(scratchFolder(), {
        ...other,
        ...installed('found', SHAPES[shape]),
        'package.json': { type: 'module', dependencies: { found: '1' } },
        'quoin.config.js': `export { default } from 'found';`,
      });
      expect((await findSources(folder).get('found').load()).setup()).toBe(quoin.field);
      expect((await importSiteCode(join(folder, 'quoin.config.js'), folder)).setup()).toBe(quoin.field);
    }
  },
);

test('site code gets the running bundled plugins and testing, and never a part of another Quoin', async () => {
  const folder = writeFiles(scratchFolder(), {
    ...ANOTHER_QUOIN,
    'parts.mjs': `import notify from 'quoin/plugins/notify'; import { testSite } from 'quoin/testing'; export default [notify, testSite];`,
    'wrong.mjs': `import 'quoin/plugins/none';`,
  });
  const [plugin, opener] = await importSiteCode(join(folder, 'parts.mjs'), folder);
  expect([plugin === notify, opener === throwawaySite]).toEqual([true, true]);
  await expect(importSiteCode(join(folder, 'wrong.mjs'), folder)).rejects.toThrow(
    'has no "quoin/plugins/none"',
  );
});

test('site code reads JSON and its own address, may import in a circle, and shares its libraries', async () => {
  const folder = writeFiles(scratchFolder(), {
    ...installed('library', {
      'package.json': { type: 'module', main: 'index.js' },
      'index.js': 'export default {};',
    }),
    'a.ts': `\ufeffimport library from 'library'; import { b } from './b.ts'; import data from './data.json' with { type: 'json' };
      export const a = 'a'; export default { library, both: b(), data, url: import.meta.url };`,
    'b.ts': `import { a } from './a.ts'; export const b = () => a + 'b';`,
    'data.json': [1],
  });
  const first = await importSiteCode(join(folder, 'a.ts'), folder);
  expect(first).toMatchObject({ both: 'ab', data: [1], url: expect.stringMatching(/^file:.*\/a\.ts$/) });
  const second = await importSiteCode(join(writeFiles(folder, { 'data.json': [2] }), 'a.ts'), folder);
  expect([second.data, second.library === first.library]).toEqual([[2], true]);
});

test('an updated package runs from its next activation, even if its main file has moved', async () => {
  const files = {
    'package.json': { dependencies: { '@ann/news': '*' } },
    ...installed('@ann/news', pluginPackage('@ann/news', { exports: './index.js' })),
  };
  const site = await testSite({}, { folder: writeFiles(scratchFolder(), files) });
  await site.publish('post', { title: 'A', content: '[version]' });
  async function shownAfter(update) {
    writeFiles(site.folder, installed('@ann/news', update));
    await site.plugins.deactivate('@ann/news');
    await site.plugins.activate('@ann/news');
    return /version [\d.]+/.exec((await site.visit('/a/')).html)[0];
  }
  const moved = pluginPackage('@ann/news', { version: '3.0.0', exports: './next.js' });
  expect([
    await shownAfter({}),
    await shownAfter(pluginPackage('@ann/news', { version: '2.0.0' })),
    await shownAfter({ 'package.json': moved['package.json'], 'next.js': moved['index.js'] }),
  ]).toEqual(['version 1.0.0', 'version 2.0.0', 'version 3.0.0']);
});
