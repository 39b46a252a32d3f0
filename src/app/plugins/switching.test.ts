import { column, definePlugin, defineSettings, defineTable, defineType, field, post } from 'quoin';
import { expect, test } from 'vitest';
import { writeFiles } from '#test/packages';
import { onBothDatabases, scratchFolder, testSite } from '#test/site';

const plugin = (name, more) => definePlugin({ name, version: '1.0.0', setup() {}, ...more });
const notes = defineTable({ name: 'notes', columns: { text: column.text() } });
const statuses = async (site) =>
  Object.fromEntries((await site.plugins.list()).map(({ name, status }) => [name, status]));
const file = (name, setup, more = '') => ({
  [`plugins/${name}.ts`]: `import { defineType, extendType } from 'quoin';
    export default { name: '${name}', version: '1.0.0', ${more} setup(site) { ${setup} } };`,
});
const NOT_READY = `site.action('ready', () => { throw new Error('Not ready.'); });`;

onBothDatabases('a switch', (makeSite) => {
  test('that fails is undone before the next one starts, and no visitor sees half of one', async () => {
    const site = await makeSite();
    await site.publish(post, { title: 'A', content: 'Words' });
    let [tries, reached] = [0];
    const halfway = new Promise((resolve) => {
      reached = resolve;
    });
    const flaky = plugin('flaky', {
      tables: [notes],
      setup: (own) =>
        void own.filter('content', async (html) => `${html}${await own.table(notes).count()} notes`),
      async activate(own) {
        reached();
        await own.table(notes).add({ text: 'Milk' });
        await new Promise((resolve) => setTimeout(resolve, 30));
        if (tries++ === 0) throw new Error('Not yet.');
      },
    });
    const switches = Promise.allSettled([site.plugins.activate(flaky), site.plugins.activate(flaky)]);
    await halfway;
    expect(await site.visit('/a/')).toMatchObject({ status: 200, html: expect.stringContaining('1 notes') });
    expect((await switches).map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
    expect((await site.plugins.list()).find(({ name }) => name === 'flaky')).toMatchObject({
      status: 'active',
      error: '',
    });
  });

  test('whose plugin fails in another process spoils no save there', async () => {
    const site = await makeSite({}, { folder: writeFiles(scratchFolder(), file('local', '')) });
    const other = await site.reopen();
    await site.plugins.activate('local');
    writeFiles(site.folder, file('local', "site.action('ready', () => site.sql`select * from nowhere`);"));
    await other.publish(post, { title: 'Kept' });
    expect([await site.titles(post), [...other.plugins.failures.keys()]]).toEqual([['Kept'], ['local']]);
  });
});

test('other processes take up new code after a quick off and on, a new installation, or a start that upgrades', async () => {
  const saying = (word, more) => file('words', `site.shortcode('word', {}, () => 'says ${word}');`, more);
  const site = await testSite({}, { folder: writeFiles(scratchFolder(), saying('one')) });
  await site.publish(post, { title: 'A', content: '[word]' });
  await site.plugins.activate('words');
  const other = await site.reopen();
  const heard = async () =>
    other.tick().then(async () => /says (\w+)/.exec((await other.visit('/a/')).html)[1]);

  writeFiles(site.folder, saying('two'));
  for (const step of ['deactivate', 'activate']) await site.plugins[step]('words');
  expect(await heard()).toBe('two');

  writeFiles(site.folder, saying('three'));
  for (const step of ['deactivate', 'uninstall', 'activate']) await site.plugins[step]('words');
  expect(await heard()).toBe('three');

  writeFiles(site.folder, saying('four', 'migrations: [() => {}],'));
  await site.reopen();
  expect(await heard()).toBe('four');
});

test('a plugin that fails again stays failed, and once mended starts before those that need it', async () => {
  const files = { ...file('base', ''), ...file('addon', '', `needs: { base: '*' },`) };
  const first = await testSite({}, { folder: writeFiles(scratchFolder(), files) });
  for (const name of ['base', 'addon']) await first.plugins.activate(name);
  writeFiles(first.folder, file('base', NOT_READY));
  const site = await first.reopen();
  await expect(site.plugins.activate('base')).rejects.toThrow('Not ready.');
  expect(await statuses(site)).toMatchObject({ base: 'failed', addon: 'failed' });

  writeFiles(site.folder, files);
  await site.plugins.activate('base');
  expect(await statuses(await site.reopen())).toMatchObject({ base: 'active', addon: 'active' });
});

test('the site stays up when a plugin fails whose type another extends without saying so', async () => {
  const boats = `site.type(defineType({ name: 'boat' }));`;
  const files = {
    ...file('boats', boats),
    ...file('sails', `site.type(extendType('boat', {}));`),
    ...file('sound', `site.action('ready', () => site.log.info({}, 'Sound is ready'));`),
  };
  const first = await testSite({}, { folder: writeFiles(scratchFolder(), files) });
  for (const name of ['boats', 'sails', 'sound']) await first.plugins.activate(name);
  writeFiles(first.folder, file('boats', boats + NOT_READY));
  const site = await first.reopen();
  expect(await statuses(site)).toMatchObject({ boats: 'failed', sails: 'failed', sound: 'active' });
  expect(site.logged.filter((line) => line === 'Sound is ready')).toHaveLength(1);
});

test('a setup that uses content is refused at activation, since it would fail at the next start', async () => {
  const site = await testSite();
  await expect(site.plugins.activate(plugin('eager', { setup: (own) => own.count(post) }))).rejects.toThrow(
    "Use site.action('ready'",
  );
});

test('uninstalling finds late jobs and the tables of types, and spares what another has taken over', async () => {
  const options = defineSettings({ name: 'boats', fields: { colour: field.text() } });
  const boats = plugin('boats', {
    setup(own) {
      own.type(defineType({ name: 'boat' }));
      own.settingsPage(options);
      own.action('ready', () => own.job('boats.late', () => {}));
    },
  });
  const site = await testSite();
  await site.plugins.activate(boats);
  await site.publish('boat', { title: 'Tern' });
  await site.saveSettings(options, { colour: 'blue' });
  await site.enqueue('boats.late', null);
  await site.plugins.deactivate('boats');
  const remove = site.settingsPage(options);
  await site.plugins.uninstall('boats');
  expect([await site.sql`select name from jobs`, site.settingsOf(options).colour]).toEqual([[], 'blue']);
  await expect(site.sql`select * from lookup_boat`).rejects.toThrow('lookup_boat');

  remove();
  await site.plugins.activate(boats);
  expect(await site.titles('boat')).toEqual(['Tern']);
});
