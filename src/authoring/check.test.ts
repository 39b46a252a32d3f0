import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '#test/packages';
import { scratchFolder } from '#test/site';
import { checkPlugin, RULES } from './check.js';

const faultsOf = ({ rules }) =>
  rules.flatMap(({ rule, failures }) => failures.map(({ problem }) => `${rule}: ${problem}`));
const folders = readdirSync('plugins', { withFileTypes: true }).filter((entry) => entry.isDirectory());

/** Checks a plugin of a site's own folder that is right but for this code. */
function check(code, more = {}) {
  const site = writeFiles(scratchFolder(), {
    'plugins/own/README.md': 'It does little.',
    'plugins/own/index.tsx': `import { writeFileSync, rmSync } from 'node:fs'; import { defineType, extendType } from 'quoin';
      export default { name: 'own', version: '1.0.0', description: 'Little.', license: 'MIT', quoin: '*', setup() {}, ${code} };`,
    ...more,
  });
  return checkPlugin('own', site);
}

test.each(folders.map(({ name }) => name))('the bundled plugin %s passes', async (name) => {
  const report = await checkPlugin(name, scratchFolder());
  expect([faultsOf(report), report.passes]).toEqual([[], true]);
});

test('the manual lists the rules', () => {
  const section = readFileSync('docs/writing-plugins.md', 'utf8')
    .split('## Review rules')[1]
    .split('\n## ')[0];
  expect([...section.matchAll(/^\| `([\w-]+)`/gm)].map(([, rule]) => rule)).toEqual(RULES);
});

test('each fault of a package is named under its rule', async () => {
  const folder = writeFiles(scratchFolder(), {
    'package.json': {
      name: 'other',
      version: '2.0.0',
      license: 'MIT',
      peerDependencies: { quoin: '*' },
      scripts: { install: 'make' },
    },
    'README.md': '# Own\r\n',
    'index.js': `export default { name: 'own', version: '1.0.0', license: 'MIT', quoin: '>=99', setup() {} };`,
  });
  expect(faultsOf(await checkPlugin(folder, folder))).toEqual([
    'metadata: It has no description.',
    'metadata: Its name is "own" in definePlugin(), and "other" in package.json.',
    'metadata: Its version is "1.0.0" in definePlugin(), and "2.0.0" in package.json.',
    'metadata: Its package.json has no description for searches to show.',
    'metadata: Sites will not take its package for a plugin.',
    'readme: It has no README.md with more than headings in it.',
    'licence: The text of its licence is missing.',
    expect.stringMatching(/^compatible: It needs Quoin >=99/),
    'dependencies: Its "peerDependencies" list quoin, so npm would fetch a package of that name.',
    'dependencies: It has the script "install", which a site does not run.',
  ]);
  writeFiles(folder, { 'package.json': '{,}' });
  expect(faultsOf(await checkPlugin(folder, folder))).toEqual([
    expect.stringMatching(/^metadata: .*not valid JSON/),
  ]);
});

test('what goes wrong while it runs is named', async () => {
  const broken = await check('setup( {');
  expect([
    broken.passes,
    broken.rules.filter(({ status }) => status !== 'skipped').map(({ rule }) => rule),
  ]).toEqual([false, ['loads-cleanly']]);
  const noisy = await check(
    `license: undefined, quoin: undefined, pages: { a: { title: 'A', content: '[a]' } }, setup(site) {
    site.shortcode('a', {}, () => { throw new Error('No shortcode.'); });
    site.adminPage('a', { title: 'A', needs: 'read', render() { throw new Error('No page.'); } });
    site.schedule('a', { days: 1 }, () => { throw new Error('No job.'); });
    site.script('a', new URL('./a.browser.ts', import.meta.url));
  }`,
    { 'plugins/own/a.browser.ts': `import 'none';` },
  );
  expect(faultsOf(noisy).join('\n')).toMatch(
    /^licence: .*\ncompatible: .*\nloads-cleanly: .*could not be bundled.*No shortcode.*No page.*No job.*screen\/a answers 500\.$/s,
  );
});

test('rows, tables and files that outlive uninstalling are found, and pass once it removes them', async () => {
  const messy = `setup: (site) => site.type(defineType({ name: 'boat' })), async activate(site) {
    await site.sql\`create table if not exists mine (a text)\`;
    await site.save('boat', { title: 'Tern', status: 'publish' });
    writeFileSync('notes.txt', '');
    writeFileSync(new URL('cache.txt', import.meta.url), '');
  },`;
  expect(
    faultsOf(await check(messy)).map((line) => line.replace('leaves-nothing: After uninstalling, ', '')),
  ).toEqual(
    expect.arrayContaining([
      'the table "mine" is still there.',
      'the table "posts" is not as it was.',
      'the file notes.txt in the site’s folder is still there.',
      'the file cache.txt in its own folder is still there.',
    ]),
  );
  const tidy = await check(`${messy} async uninstall(site) {
    await site.sql\`drop table mine\`;
    for (const { id } of (await site.query('boat')).posts) await site.delete('boat', id);
    rmSync('notes.txt');
    rmSync(new URL('cache.txt', import.meta.url));
  }`);
  expect([faultsOf(tidy), tidy.passes]).toEqual([[], true]);
});

test('a plugin is tried with those that it needs, and with its own site’s types', async () => {
  const config = {
    'quoin.config.ts': `import { defineType } from 'quoin'; export default { types: [defineType({ name: 'car' })] };`,
  };
  expect(
    (await check(`needs: { notify: '*' }, setup: (site) => site.type(extendType('car', {}))`, config)).passes,
  ).toBe(true);
  expect(faultsOf(await check(`needs: { absent: '*' }`))).toEqual([
    expect.stringContaining('It needs the plugin "absent"'),
  ]);
  await expect(checkPlugin(join(scratchFolder(), 'none'), scratchFolder())).rejects.toThrow('is neither');
});
