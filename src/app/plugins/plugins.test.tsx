import { defineAction, defineFilter, definePlugin, defineType, extendType, field, post } from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases, testSite } from '#test/site';

const plugin = (name, setup) => definePlugin({ name, version: '1.0.0', setup });
const event = defineType({ name: 'event', fields: { seats: field.integer() } });

onBothDatabases('a plugin', (makeSite) => {
  test('takes all that it registered with it, and finds its data again', async () => {
    let asset;
    const events = plugin('events', (site) => {
      site.type(event);
      site.type(extendType(post, { fields: { venue: field.text() } }));
      site.shortcode('gallery', {}, () => 'replaced');
      site.template('single-post', ({ post: one, content }) => content(one));
      site.filter('content', (html) => `${html}filtered`);
      asset = site.asset({ name: 'a.css', content: 'a {}' });
    });
    const site = await makeSite();
    const { id } = await site.publish(post, { title: 'A', content: '[gallery]' });
    const before = (await site.visit('/a/')).html;

    await site.plugins.activate(events);
    await site.publish(event, { title: 'Quiz', fields: { seats: 5 } });
    await site.save(post, { id, fields: { venue: 'Pub' } });
    expect((await site.visit('/a/')).html).toMatch(/<main id="main"><p>replaced<\/p>\s*filtered/);
    expect((await site.visit(asset)).status).toBe(200);

    await site.plugins.deactivate('events');
    expect((await site.visit('/a/')).html).toBe(before);
    for (const path of ['/event/quiz/', '/event/', asset]) expect((await site.visit(path)).status).toBe(404);
    await site.save(post, { id, title: 'B' });

    await site.plugins.activate(events);
    expect([
      await site.titles(event, { where: { seats: 5 } }),
      await site.titles(post, { where: { venue: 'pub' } }),
    ]).toEqual([['Quiz'], ['B']]);
  });
});

test('a plugin that fails to set up is named, and leaves nothing', async () => {
  const site = await testSite();
  const failing = (more) =>
    plugin('bad', (own) => {
      own.type(event);
      return more(own);
    });
  const cases = [
    [
      (own) => own.action('post.svaed', () => {}),
      'Setting up the plugin "bad" failed. There is no action "post.svaed". Did you mean "post.saved"?',
    ],
    [(own) => own.action('content', () => {}), '"content" is no action. Use site.filter()'],
    [(own) => own.shortcode('x', { a: field.text({ max: 1 }) }, () => ''), 'Shortcode "x", field "a"'],
    [(own) => own.type(extendType('nothing', {})), '"nothing" is extended, but is no type'],
  ];
  for (const [more, message] of cases)
    await expect(site.plugins.activate(failing(more))).rejects.toThrow(message);
  await site.plugins.activate(failing(() => {}));
  expect(() => site.type(defineType({ name: 'late' }))).toThrow('only be called in "setup"');
  const started = await testSite({ plugins: [failing((own) => own.query(post))] });
  expect([started.plugins.failures.get('bad'), started.types.has('event')]).toEqual([
    expect.stringContaining("Use site.action('ready'"),
    false,
  ]);
});

test('a plugin that another builds on is not removed', async () => {
  const plugins = [
    plugin('events', (site) => site.type(event)),
    plugin('more', (site) => site.type(extendType(event, {}))),
  ];
  const site = await testSite();
  for (const one of plugins) await site.plugins.activate(one);
  await expect(site.plugins.deactivate('events')).rejects.toThrow('The plugin "events" is still needed');
  await site.plugins.deactivate('more');
  expect(await site.count(event)).toBe(0);
});

test("plugins use each other's hooks, and can remove each other's handlers", async () => {
  const [greeting, greeted, heard] = [defineFilter('hello.greeting'), defineAction('hello.greeted'), []];
  const shout = (text) => text.toUpperCase();
  const hello = plugin('hello', (site) => {
    site.filter(greeting, shout);
    site.shortcode('hello', {}, async () => {
      await site.doAction(greeted, 'Ann');
      return site.applyFilters(greeting, 'Hello', 'Ann');
    });
  });
  const polite = plugin('polite', (site) => {
    site.removeFilter(greeting, shout);
    site.filter(greeting, async (text, name) => `${text}, ${name}`);
    site.action(greeted, (name) => heard.push(name));
  });
  const site = await testSite({ plugins: [hello, polite] });
  await site.publish(post, { title: 'A', content: '[hello]' });
  expect([(await site.visit('/a/')).html.includes('Hello, Ann'), heard]).toEqual([true, ['Ann']]);
});
