import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { pluginPackage, registryStandIn, run, writeFiles } from '#test/packages';
import { scratchFolder, testSite } from '#test/site';

const listed = ({ html }) => [...html.matchAll(/<tr id="plugin-([^"]+)"/g)].map(([, name]) => name);
const many = (count) => Array.from({ length: count }, (_, index) => pluginPackage(`extra-${index}`));
const MAPS = pluginPackage('maps', {
  description: 'Draws \u001b[2J<b>maps</b>\n\u202efast',
  homepage: 'javascript:alert(1)',
});
const LIBRARY = { 'package.json': { name: 'maps-library', version: '1.0.0' } };

test('a plugin is found, installed while the site goes on, activated, and uninstalled with its package', async () => {
  const registry = await registryStandIn([...many(20), MAPS, LIBRARY]);
  const site = await testSite();
  const admin = await site.signIn('administrator');
  const start = await admin.get('/admin/plugins/add');
  await admin.get('/admin/plugins/favourites');
  expect(registry.requests).toEqual([]);

  const first = await start.submit({ s: '' });
  const found = await admin.get(/rel="next" href="([^"]+)"/.exec(first.html)[1].replaceAll('&amp;', '&'));
  expect([listed(first).length, listed(found)]).toEqual([20, ['maps']]);
  expect([found.text(), found.html]).toEqual([
    expect.stringContaining('Draws <b>maps</b> fast1.0.0 · by maker'),
    expect.not.stringMatching(/javascript:|Website/),
  ]);

  const question = await admin.get(
    /href="([^"]+)" aria-label="Install maps"/.exec(found.html)[1].replace('&amp;', '&'),
  );
  expect(question.text()).toContain('runs with the server’s rights');
  let meanwhile;
  registry.before = async (path) => {
    if (path.endsWith('.tgz'))
      meanwhile = await site.visit((await site.publish('post', { title: 'A', content: '[version]' })).link);
  };
  const done = await question.submit({}, { button: 'Install' });
  expect([done.text(), meanwhile.status]).toEqual([expect.stringContaining('maps 1.0.0 is installed.'), 200]);
  await done.submit({}, { button: 'Activate Maps' });
  expect((await site.visit('/a/')).html).toContain('version 1.0.0');

  await site.plugins.deactivate('maps');
  const warning = await admin.get('/admin/plugins/uninstall?name=maps');
  expect(warning.text()).toContain('The package maps is removed');
  expect(listed(await warning.submit({}, { button: 'Uninstall' }))).not.toContain('maps');
  expect(existsSync(join(site.folder, 'node_modules/maps'))).toBe(false);
});

test('favourites are the plugins that an npm user starred, and each user’s name is remembered', async () => {
  await registryStandIn([...many(250), MAPS, LIBRARY], { ann: ['maps', 'maps-library', 'extra-3'] });
  const site = await testSite();
  site.role({ name: 'switcher', capabilities: ['activate_plugins'] });
  const [admin, other] = [await site.signIn('administrator'), await site.signIn('administrator')];
  const shown = await (await admin.get('/admin/plugins/favourites')).submit({ 'Starred by': ' @ann ' });
  expect([listed(shown), shown.forms().at(-1).value('user')]).toEqual([['extra-3', 'maps'], 'ann']);

  const blank = await other.get('/admin/plugins/favourites');
  expect(blank.forms().at(-1).value('user')).toBe('');
  expect((await blank.submit({ user: '--all' })).text()).toContain('is not the name of an npm user');
  const switcher = await site.signIn('switcher');
  expect([
    (await switcher.get('/admin/plugins')).text(),
    (await switcher.post('/admin/plugins/install?name=maps')).status,
  ]).toEqual([expect.not.stringContaining('Add plugin'), 403]);
});

test('the command searches the registry that the site’s .npmrc names, and a failure is said plainly', async () => {
  const registry = await registryStandIn([MAPS, LIBRARY, ...many(1)]);
  const npmrc = `registry=${registry.url}\n${registry.url.slice('http:'.length)}/:_authToken=hush\n`;
  const folder = writeFiles(scratchFolder(), { '.npmrc': npmrc, 'package.json': {} });
  // Were the site's file ignored, npm would ask a closed port and no real registry.
  writeFiles(process.env.npm_config_cache, { user: 'registry=http://127.0.0.1:9/' });
  vi.stubEnv('npm_config_registry', undefined);
  registry.before = (_, response, { headers }) =>
    headers.authorization === 'Bearer hush' || response.writeHead(401).end();
  expect(await run(folder, 'quoin', 'plugin', 'search', 'maps')).toEqual({
    status: 0,
    stdout: 'maps  1.0.0    Draws <b>maps</b> fast\n',
    stderr: '',
  });

  const site = await testSite({}, { folder });
  registry.before = (_, response) => response.writeHead(404).end();
  await expect(site.plugins.registry.search('maps')).rejects.toThrow('This npm registry has no search.');
  registry.before = (_, response) => response.writeHead(200).end('<html>Sign in to the network</html>');
  await expect(site.plugins.registry.search('maps')).rejects.toThrow('answer could not be read');
  registry.stop();
  expect((await (await site.signIn('administrator')).get('/admin/plugins/add?s=maps')).text()).toContain(
    `The npm registry at ${registry.url} cannot be reached`,
  );
});
