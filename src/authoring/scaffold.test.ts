import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { expect, test, vi } from 'vitest';
import { quoinUntil } from '#test/cli';
import { registryStandIn, run, writeFiles } from '#test/packages';
import { scratchFolder, testSite } from '#test/site';
import { loadConfig } from '../app/config.js';
import { newPlugin } from './new-plugin.js';
import { newSite } from './new-site.js';

const ts = createRequire(import.meta.url)('typescript');

test('a new plugin passes its test and the check, and installs from its packed file into a new site', async () => {
  const [registry, home] = [await registryStandIn([]), scratchFolder()];
  const [made, site] = (
    await Promise.all([
      run(home, 'quoin', 'plugin', 'new', '@ann/quoin-guest-book'),
      run(home, 'quoin', 'init', 'My site'),
    ])
  ).map(({ stdout }) => stdout.trim());
  expect([made, site]).toEqual([join(home, 'quoin-guest-book'), join(home, 'My site')]);
  expect(await run(made, 'npm', 'test')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/pass 1\n.*fail 0/),
  });
  expect(await run(made, 'quoin', 'plugin', 'check')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('ok       leaves-nothing\n@ann/quoin-guest-book passes.'),
  });

  const file = join(made, (await run(made, 'npm', 'pack')).stdout.trim());
  expect(await run(site, 'quoin', 'plugin', 'add', file)).toEqual({
    status: 0,
    stdout: '@ann/quoin-guest-book 0.1.0 is installed.\n',
    stderr: expect.stringContaining('runs with the server’s rights'),
  });
  const { match } = await quoinUntil(['start', '--port', '0', '--site', site], /is at (\S+)\n/);
  const open = await testSite(await loadConfig(site), { folder: site });
  for (const name of ['@ann/quoin-guest-book', 'feedback']) await open.plugins.activate(name);
  const { link } = await open.publish('project', {
    title: 'Pier',
    content: '[guest-book]',
    fields: { client: 'Ann' },
  });
  await expect
    .poll(async () => (await fetch(match[1] + link)).text(), { timeout: 20_000 })
    .toMatch(/For Ann.*form-guest-book/s);
  expect(registry.requests).toEqual([]);
});

test('a failed test or rule fails its command, and a rule comes with its fix', async () => {
  const folder = writeFiles(scratchFolder(), {
    'own/index.ts': `export default { name: 'own', version: '1.0.0', setup() { setInterval(() => {}, 1000); } };`,
    'own/index.test.ts': `import { test } from 'node:test'; test('fails', () => { throw new Error('Wrong.'); });`,
  });
  expect(
    await Promise.all(['test', 'check'].map((verb) => run(folder, 'quoin', 'plugin', verb, 'own'))),
  ).toMatchObject([
    { status: 1, stdout: expect.stringContaining('Wrong.') },
    { status: 1, stdout: expect.stringMatching(/^failed +readme: It has no README.*\n +Fix: Write one/m) },
  ]);
});

test('a new site and a new plugin in its folder check their types, and the plugin runs there', async () => {
  const folder = scratchFolder();
  newSite(folder);
  const plugin = join(folder, 'plugins/moved');
  renameSync(newPlugin(scratchFolder(), 'quoin-plugin-notes'), plugin);
  expect(readFileSync(join(plugin, 'tsconfig.json'), 'utf8')).toBe(
    readFileSync(join(folder, 'tsconfig.json'), 'utf8'),
  );

  // Against the source, since a quick build writes no declarations.
  const { paths } = JSON.parse(readFileSync('tsconfig.json', 'utf8')).compilerOptions;
  const absolute = Object.fromEntries(Object.entries(paths).map(([name, [path]]) => [name, [resolve(path)]]));
  const config = ts.getParsedCommandLineOfConfigFile(
    join(folder, 'tsconfig.json'),
    { paths: absolute },
    ts.sys,
  );
  const program = ts.createProgram(config.fileNames, config.options);
  const faults = config.fileNames.flatMap((name) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(name)),
  );
  expect(config.fileNames).toHaveLength(7);
  expect(ts.formatDiagnostics([...config.errors, ...faults], ts.createCompilerHost(config.options))).toBe('');

  const site = await testSite({}, { folder });
  await site.plugins.activate('quoin-plugin-notes');
  expect(
    (await site.visit((await site.publish('page', { title: 'A', content: '[notes]' })).link)).html,
  ).toContain('Your note');
});

test('nothing is overwritten, and a wrong name writes nothing', () => {
  const folder = writeFiles(scratchFolder(), { 'README.md': 'Ours', 'package.json': '{}' });
  expect(newSite(folder)).toEqual(['README.md', 'package.json']);
  expect(['README.md', 'package.json'].map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
    'Ours',
    '{}',
  ]);
  expect(() => newPlugin(join(folder, 'plugins'), 'feedback')).toThrow(
    /already has .*index\.tsx.*Nothing was written/,
  );

  for (const name of ['quoin.config.js', 'types.ts', 'plugins']) {
    const taken = writeFiles(scratchFolder(), { [name]: 'Ours' });
    expect(() => newSite(taken), name).toThrow('Nothing was written');
    expect(readdirSync(taken)).toEqual([name]);
  }
  const empty = scratchFolder();
  for (const name of ['My Plugin', '2fa', "it's", 'a'.repeat(31), 'notify', 'quoin', 'constructor'])
    expect(() => newPlugin(empty, name), name).toThrow(/cannot name a plugin|has a use for the name/);
  expect(readdirSync(empty)).toEqual([]);
});

test('a folder that Quoin was installed in gets the scripts and tools that it lacks', () => {
  const scripts = { test: 'echo "Error: no test specified" && exit 1', start: 'ours' };
  const manifest = { type: 'commonjs', scripts, dependencies: { quoin: 'file:../quoin.tgz' } };
  const folder = writeFiles(scratchFolder(), { 'package.json': manifest });
  expect(newSite(folder)).toEqual([]);
  expect(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))).toMatchObject({
    type: 'module',
    scripts: { start: 'ours', test: 'quoin plugin test', types: 'tsc' },
    dependencies: manifest.dependencies,
    devDependencies: { typescript: expect.stringMatching(/^\^\d/) },
  });
});

test('an install in a project that links to Quoin does not build Quoin again', async () => {
  const quoin = writeFiles(scratchFolder(), { 'dist/src/cli/main.js': '' });
  vi.stubEnv('npm_lifecycle_event', 'prepare');
  vi.stubEnv('npm_config_local_prefix', scratchFolder());
  const { status } = await run(quoin, process.execPath, resolve('scripts/build.mjs'), '--types');
  expect([status, readdirSync(join(quoin, 'dist/src/cli'))]).toEqual([0, ['main.js']]);
});
