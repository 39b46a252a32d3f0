import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { column, definePlugin, defineSettings, defineTable, defineType, field, page, post } from 'quoin';
import { expect, onTestFinished, test, vi } from 'vitest';
import { signedIn } from '#test/admin';
import { quoin } from '#test/cli';
import { writeFiles } from '#test/packages';
import { onBothDatabases, scratchFolder, testSite } from '#test/site';

const plugin = (name, more) => definePlugin({ name, version: '1.0.0', setup() {}, ...more });
const notes = defineTable({ name: 'notes', columns: { text: column.text() }, indexes: [['text']] });
const options = defineSettings({ name: 'notes', fields: { colour: field.text({ default: 'red' }) } });
const statusOf = async (site, name) => (await site.plugins.list()).find((one) => one.name === name);

const source = (name, setup, more = '') => `
  import { definePlugin, defineType, field, Refusal } from 'quoin';
  const word: string = '${name}';
  export default definePlugin({ name: '${name}', version: '1.0.0', ${more} setup(site) { ${setup} } });`;

onBothDatabases('the life of a plugin', (makeSite) => {
  test('its pages are made once, its data outlives deactivation, and uninstalling leaves nothing', async () => {
    const steps = [];
    const notebook = plugin('notebook', {
      tables: [notes],
      pages: {
        list: { title: 'Notes', content: '[notes]' },
        help: { title: 'Help' },
        gone: { title: 'Gone' },
      },
      setup(site) {
        site.settingsPage(options);
        site.schedule('notebook.tidy', { days: 1 }, () => {});
        site.job('notebook.later', () => {});
      },
      async activate(site) {
        steps.push(
          `activate ${(await site.ownPage('list')).link} ${await site.cached('a', { minutes: 9 }, () => steps.length)}`,
        );
      },
      deactivate: () => steps.push('deactivate'),
      uninstall: async (site) => steps.push(`uninstall ${await site.table(notes).count()}`),
    });
    const site = await makeSite();
    const [before, pages] = [site.registrations(), () => site.titles(page, { orderBy: { id: 'asc' } })];
    await Promise.all([site.plugins.activate(notebook), site.plugins.activate(notebook)]);
    await site.table(notes).add({ text: 'Milk' });
    await site.saveSettings(options, { colour: 'blue' });
    await site.enqueue('notebook.later', 1, { runAt: new Date('2030-01-01') });
    await site.tick();
    await site.save(page, { id: 2, content: 'Our own words' });
    await site.delete(page, 3);
    await expect(site.plugins.uninstall('notebook')).rejects.toThrow('Deactivate it first');

    await site.plugins.deactivate('notebook');
    expect(site.registrations()).toEqual(before);
    await site.plugins.activate('notebook');
    expect([await pages(), await site.table(notes).count(), site.settingsOf(options).colour]).toEqual([
      ['Notes', 'Help'],
      1,
      'blue',
    ]);

    await site.plugins.deactivate('notebook');
    await site.plugins.uninstall('notebook');
    const left = await site.sql`
      select name from jobs union all select name from schedules union all select name from settings_groups
      union all select owner from cached_values`;
    expect([await pages(), left, site.registrations(), (await statusOf(site, 'notebook')).hasData]).toEqual([
      ['Help'],
      [],
      before,
      false,
    ]);
    await expect(site.sql`select * from ${notes}`).rejects.toThrow('plugin_notes');

    await site.plugins.activate('notebook');
    expect([await pages(), await site.table(notes).count()]).toEqual([['Help', 'Notes', 'Gone'], 0]);
    expect(steps).toEqual([
      'activate /notes/ 0',
      'deactivate',
      'activate /notes/ 0',
      'deactivate',
      'uninstall 1',
      'activate /notes/ 5',
    ]);
  });

  test('an activation that throws is undone and named', async () => {
    const site = await makeSite();
    const before = site.registrations();
    const faulty = plugin('faulty', {
      tables: [notes],
      pages: { list: { title: 'Notes' } },
      setup: (own) => own.type(defineType({ name: 'note' })),
      async activate(own) {
        await own.save('note', { title: 'First' });
        throw new Error('No key.');
      },
    });
    await expect(site.plugins.activate(faulty)).rejects.toThrow(
      'The plugin "faulty" was not activated. No key.',
    );
    expect([site.registrations(), site.types.has('note'), await site.sql`select id from posts`]).toEqual([
      before,
      false,
      [],
    ]);
    await expect(site.sql`select * from ${notes}`).rejects.toThrow('plugin_notes');
    expect(await statusOf(site, 'faulty')).toMatchObject({
      status: 'inactive',
      error: 'No key.',
      hasData: false,
    });
  });

  test('migrations run once and in order, a failed one changes nothing, and newer data is refused', async () => {
    const next = defineTable({
      name: 'notes',
      columns: { body: column.text(), size: column.integer({ default: 0 }) },
      unique: [['body']],
    });
    const labels = defineTable({ name: 'labels', columns: { name: column.text({ optional: true }) } });
    const migrations = [
      (db) => db.renameColumn(next, 'text', 'body'),
      async (db) => {
        await db.addColumn(next, 'size', column.integer({ default: 0 }));
        await db.addColumn(labels, 'name', column.text({ optional: true }));
        await db.sql`update ${next} set size = size + length(body)`;
      },
    ];
    const first = await makeSite({ plugins: [plugin('notebook', { tables: [notes] })] });
    await first.table(notes).add({ text: 'Milk' });
    const failureWith = async (more) =>
      (await first.reopen({ plugins: [plugin('notebook', more)] })).plugins.failures.get('notebook');

    expect(await failureWith({ tables: [next] })).toBe(
      'The table "notes" has no column "body" yet. Add a migration that adds it.',
    );
    expect(
      await failureWith({ tables: [next], migrations: [migrations[0], (db) => db.sql`nonsense`] }),
    ).toMatch(/^Migration 2 failed/);
    expect(await first.table(notes).find()).toEqual([{ id: 1, text: 'Milk' }]);

    const upgraded = { plugins: [plugin('notebook', { tables: [next, labels], migrations })] };
    await first.reopen(upgraded);
    const site = await first.reopen(upgraded);
    expect([await site.table(next).find(), await site.table(labels).count()]).toEqual([
      [{ id: 1, body: 'Milk', size: 4 }],
      0,
    ]);
    await expect(site.table(next).add({ body: 'Milk' })).rejects.toThrow('already has such a row');
    expect(await failureWith({ tables: [notes] })).toMatch(/^Its data is from a newer version/);
  });

  test('a switch reaches another process, and holds after a restart', async () => {
    const setup = `site.type(defineType({ name: 'boat' })); site.shortcode('word', {}, () => <b>{word}</b>);`;
    const folder = writeFiles(scratchFolder(), { 'plugins/boats/index.tsx': source('boats', setup) });
    const site = await makeSite({}, { folder });
    const other = await site.reopen();
    await site.publish(post, { title: 'A', content: '[word]' });

    await site.plugins.activate('boats');
    await other.publish('boat', { title: 'Tern' });
    expect([(await other.visit('/a/')).html, await (await site.reopen()).titles('boat')]).toEqual([
      expect.stringContaining('<b>boats</b>'),
      ['Tern'],
    ]);

    await site.plugins.deactivate('boats');
    await other.tick();
    expect([(await other.visit('/a/')).html, (await other.visit('/boat/tern/')).status]).toEqual([
      expect.stringContaining('[word]'),
      404,
    ]);
  });
});

test('a plugin whose setup never ends is given up, and saves go on', async () => {
  const site = await testSite();
  const before = site.registrations();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const stuck = plugin('stuck', {
    setup(own) {
      own.shortcode('stuck', {}, () => 'here');
      setImmediate(() => vi.advanceTimersByTime(30_000));
      return new Promise(() => {});
    },
  });
  await expect(site.plugins.activate(stuck)).rejects.toThrow('It had not finished after 30 seconds.');
  expect(site.registrations()).toEqual(before);
  expect((await site.publish(post, { title: 'After' })).slug).toBe('after');
});

test('a plugin says which Quoin and which other plugins it needs', async () => {
  const site = await testSite({ plugins: [plugin('fixed')] });
  const refusals = [
    [{ quoin: '>=99' }, 'needs Quoin >=99, and this is'],
    [{ needs: { base: '^1' } }, 'needs the plugin "base". Activate that first'],
    [{ needs: { fixed: '^2' } }, 'needs version ^2 of the plugin "fixed", which is at 1.0.0'],
  ];
  for (const [more, message] of refusals)
    await expect(site.plugins.activate(plugin('addon', more))).rejects.toThrow(message);
  await site.plugins.activate(plugin('base'));
  await site.plugins.activate(plugin('addon', { needs: { base: '^1' } }));
  await expect(site.plugins.deactivate('base')).rejects.toThrow('The plugin "addon" needs it');
  await expect(site.plugins.deactivate('fixed')).rejects.toThrow('named in the config');
  await expect(site.plugins.activate('notfy')).rejects.toThrow(
    'There is no plugin "notfy". Did you mean "notify"?',
  );
});

test('the theme and the config have the last word, whenever a plugin was switched on', async () => {
  const setupOf = (word) => (site) => {
    site.shortcode('who', {}, () => word);
    site.filter('content', (html) => `${html}+${word}`);
  };
  const site = await testSite({ setup: setupOf('config') });
  await site.plugins.activate(plugin('late', { setup: setupOf('plugin') }));
  await site.publish(post, { title: 'A', content: '[who]' });
  expect((await site.visit('/a/')).html).toMatch(/<p>config<\/p>\s*\+plugin\+config/);
});

test('plugins that fail at a start are named in the admin, and the site stays up', async () => {
  const names = ['syntax', 'clash', 'ready', 'gone', 'follower', 'sound'];
  const files = Object.fromEntries(
    names.map((name) => [
      `plugins/${name}.ts`,
      source(name, '', name === 'follower' ? `needs: { ready: '*' },` : ''),
    ]),
  );
  const first = await testSite({}, { folder: writeFiles(scratchFolder(), files) });
  for (const name of names) await first.plugins.activate(name);
  writeFiles(first.folder, {
    'plugins/syntax.ts': 'export default {',
    'plugins/clash.ts': source(
      'clash',
      `site.type(defineType({ name: 'car', fields: { a: field.relation('none') } }));`,
    ),
    'plugins/ready.ts': source('ready', `site.action('ready', () => { throw new Error('Not ready.'); });`),
  });
  rmSync(join(first.folder, 'plugins/gone.ts'));

  const site = await first.reopen();
  expect([
    [...site.plugins.failures.keys()].sort(),
    (await site.visit('/')).status,
    (await statusOf(site, 'sound')).status,
  ]).toEqual([['clash', 'follower', 'gone', 'ready', 'syntax'], 200, 'active']);
  const [administrator, editor] = [await signedIn(site), await signedIn(site, 'editor')];
  expect((await administrator.get('/admin/')).text()).toContain('The plugin “ready” failed to start');
  expect((await editor.get('/admin/')).text()).not.toContain('failed to start');
  const listed = (await administrator.get('/admin/plugins')).text();
  for (const reason of [
    'Not ready.',
    'Loading the plugin "syntax" failed',
    'names "none"',
    'Its code is gone',
  ])
    expect(listed).toContain(reason);

  const refused = await administrator.post('/admin/plugins/activate?name=ready');
  expect([refused.status, refused.text()]).toEqual([
    422,
    expect.stringContaining('was not activated. Not ready.'),
  ]);
  writeFiles(site.folder, files);
  expect((await (await administrator.post('/admin/plugins/activate?name=ready')).follow()).text()).toContain(
    'Ready is active.',
  );
  await administrator.post('/admin/plugins/deactivate?name=syntax');
  const question = await administrator.get('/admin/plugins/uninstall?name=syntax');
  expect([question.text(), (await statusOf(site, 'syntax')).hasData]).toEqual([
    expect.stringContaining('Uninstall Syntax?'),
    true,
  ]);
  await question.submit();
  expect(await statusOf(site, 'syntax')).toMatchObject({ status: 'inactive', hasData: false });
});

test('the command line switches plugins, runs their commands, and asks before it uninstalls', () => {
  const setup = `site.command('greet', {
    description: 'greet',
    options: { timesOver: field.integer({ default: 1 }), loud: field.boolean() },
    run: (options, words) => ({ ...options, words }),
  });`;
  const folder = writeFiles(scratchFolder(), { 'plugins/hello.ts': source('hello', setup) });
  const run = (...args) => quoin([...args, '--site', folder]);
  expect(run('plugin', 'activate', 'hello', 'notify').stdout).toBe('hello is active.\nnotify is active.\n');
  expect(JSON.parse(run('greet', '--loud', 'Ann', '--times-over', '2').stdout)).toEqual({
    timesOver: 2,
    loud: true,
    words: ['Ann'],
  });
  expect(run('greet', '--times-over', 'x')).toMatchObject({
    status: 1,
    stderr: '--times-over: "x" is not a whole number.\n',
  });
  run('plugin', 'deactivate', 'notify');
  expect(run('plugin', 'uninstall', 'notify')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/notify_told.*Add --yes/),
  });
  expect(run('plugin', 'list').stdout).toMatch(
    /^hello +active +1\.0\.0 +folder$[\s\S]*^notify +inactive +1\.0\.0 +bundled +Mails/m,
  );
});
