import { defineSettings, defineType, field, post } from 'quoin';
import { expect, test } from 'vitest';
import { client, PASSWORD, signedIn } from '#test/admin';
import { onBothDatabases, testSite } from '#test/site';

const trip = defineType({
  name: 'trip',
  fields: {
    stops: field.repeater({ place: field.text(), code: field.text({ hidden: true }) }),
    price: field.integer({ required: true }),
    stock: field.integer({ hidden: true }),
  },
});
const types = [trip];

onBothDatabases('a form that has gone stale', (makeSite) => {
  test('replaces only what its user changed, and lists all of that', async () => {
    const site = await makeSite();
    const { id } = await site.publish(post, { title: 'Start' });
    const editor = await signedIn(site, 'editor');
    const form = await editor.get(`/admin/content/post/${id}`);
    await site.save(post, { id, password: 'hush', commentsOpen: false, slug: 'theirs', meta: { a: 1 } });
    const conflict = await form.submit({ title: 'Mine', sticky: 'true' });
    expect([
      conflict.status,
      conflict.html.match(/(?<=<th scope="row">)[^<]+/g),
      conflict.value('slug'),
    ]).toEqual([409, ['Title', 'Sticky'], 'theirs']);
    await conflict.submit();
    expect(await site.get(post, id)).toMatchObject({
      title: 'Mine',
      sticky: true,
      password: 'hush',
      commentsOpen: false,
      slug: 'theirs',
      meta: { a: 1 },
    });
  });

  test('keeps hidden values with their own rows', async () => {
    const site = await makeSite({ types });
    const stops = [
      { place: 'A', code: 'a' },
      { place: 'B', code: 'b' },
    ];
    const { id } = await site.publish(trip, { fields: { price: 1, stops } });
    const form = await (await signedIn(site)).get(`/admin/content/trip/${id}`);
    await site.save(trip, { id, fields: { stops: stops.slice(1) } });
    await (await form.submit({ 'fields.stops.1.place': 'Bee' })).submit();
    expect((await site.get(trip, id)).fields.stops).toEqual([
      { place: 'A', code: null },
      { place: 'Bee', code: 'b' },
    ]);
  });

  test('gives no role back, and asks before it replaces what both changed', async () => {
    const site = await makeSite();
    const [admin, { id }] = [await signedIn(site), await site.users.add({ login: 'ann', role: 'editor' })];
    const form = await admin.get(`/admin/users/${id}`);
    await site.users.update(id, { role: 'author', name: 'Theirs' });
    expect((await form.submit({ bio: 'Hello' })).status).toBe(303);
    expect(await site.users.get(id)).toMatchObject({ role: 'author', name: 'Theirs', bio: 'Hello' });
    const asked = await form.submit({ name: 'Mine' });
    expect([asked.status, asked.text(), (await site.users.get(id)).name]).toEqual([
      422,
      expect.stringContaining('Someone else changed this'),
      'Theirs',
    ]);
    await asked.submit();
    expect(await site.users.get(id)).toMatchObject({ role: 'author', name: 'Mine', bio: 'Hello' });
  });

  test('of each new post is kept apart, and can be found again', async () => {
    const site = await makeSite();
    const author = await signedIn(site, 'author');
    const [first, second] = [
      await author.get('/admin/content/post/new'),
      await author.get('/admin/content/post/new'),
    ];
    await first.submit({ title: 'Begun' }, '/autosave');
    await second.submit({ title: 'Other', intent: 'publish' });
    expect((await author.get('/admin/content/post/new')).value('title')).toBe('');
    const links = (await author.get('/admin/content/post')).html.match(/\/admin\/content\/post\/new-\d+/g);
    expect([links.length, (await author.get(links[0])).value('title')]).toEqual([1, 'Begun']);
  });
});

test('what was typed is handed back when the post is gone, or no longer the user’s to edit', async () => {
  const site = await testSite();
  const contributor = await signedIn(site, 'contributor');
  const { id } = await site.save(post, { status: 'pending', author: contributor.user });
  const form = await contributor.get(`/admin/content/post/${id}`);
  for (const [status, change] of [
    [403, () => site.save(post, { id, status: 'publish' })],
    [404, () => site.delete(post, id)],
  ]) {
    await change();
    const refused = await form.submit({ content: 'An <em>hour</em> of work' });
    expect([refused.status, refused.text()]).toEqual([
      status,
      expect.stringContaining('content: An <em>hour</em> of work'),
    ]);
  }
});

test('a profile waits for a new sign-in, without its passwords', async () => {
  const site = await testSite();
  const author = await signedIn(site, 'author');
  const form = await author.get(`/admin/users/${author.user.id}`);
  site.clock.now = new Date('2026-07-01');
  const door = await form.submit({
    bio: 'A life',
    password: 'another long phrase',
    currentPassword: PASSWORD,
  });
  expect(door.html).not.toContain('phrase');
  expect(door.text()).toContain('The passwords that you typed were not kept.');
  await (await door.submit({ username: 'author', password: PASSWORD })).submit();
  expect((await site.users.get('author')).bio).toBe('A life');
});

test('no action tells of a preview, a conflict or a refused save', async () => {
  const site = await testSite();
  const { id } = await site.save(post, { title: 'Start' });
  const admin = await signedIn(site);
  const stale = await admin.get(`/admin/content/post/${id}`);
  await site.save(post, { id, title: 'Theirs' });
  const [form, heard] = [await admin.get(`/admin/content/post/${id}`), []];
  for (const action of ['post.saved', 'post.published']) site.action(action, () => heard.push(action));
  const answers = [
    await form.submit({ status: 'publish' }, '/preview'),
    await stale.submit({ intent: 'publish' }),
    await form.submit({ intent: 'publish', date: 'soon' }),
  ];
  expect([answers.map(({ status }) => status), heard]).toEqual([[200, 409, 422], []]);
  await form.submit({ intent: 'publish' });
  expect(heard).toEqual(['post.saved', 'post.published']);
});

test('a restore leaves what programs keep, and empties no required field', async () => {
  const site = await testSite({ types });
  const { id } = await site.save(trip, { title: 'Old' });
  await site.save(trip, {
    id,
    title: 'New',
    status: 'publish',
    fields: { price: 5, stock: 2 },
    meta: { _sync: 1, note: 'x' },
  });
  const restored = await site.revisions.restore(trip, id, (await site.revisions.list(id)).at(-1).id);
  expect([restored.title, restored.fields, restored.meta]).toEqual([
    'Old',
    { price: 5, stock: 2, stops: [] },
    { _sync: 1 },
  ]);
});

test('a custom field keeps its shape, a draft stays one, and its date can be left open again', async () => {
  const site = await testSite();
  const { id } = await site.save(post, {
    date: '2026-01-01T10:00',
    meta: { a: { b: 1 }, c: [1, 2], d: ['x'], e: '7' },
  });
  const form = await (await signedIn(site)).get(`/admin/content/post/${id}`);
  const values = { 'meta.0.value': '{"b":2}', 'meta.1.value': '5', 'meta.3.value': 'y', 'meta.4.value': '8' };
  const saved = await (
    await form.submit({ ...values, date: '', status: 'publish', intent: 'draft' })
  ).follow();
  expect([(await site.get(post, id, { status: 'draft' })).meta, saved.value('date')]).toEqual([
    { a: { b: 2 }, c: [5, 2], d: ['y'], e: '8' },
    '',
  ]);
});

test('a form that waits for a new sign-in goes back to its whole address', async () => {
  const shop = defineSettings({ name: 'shop', fields: { motto: field.text() } });
  const site = await testSite({ setup: (own) => void own.settingsPage(shop) });
  const admin = await signedIn(site);
  await (await admin.get('/admin/types/type')).submit({ singular: 'Boat' });
  await (await admin.get('/admin/types/type/boat/fields')).submit({ label: 'Hull', kind: 'group' });
  for (const [path, typed] of [
    ['/admin/screen/shop-settings', { 'fields.motto': 'Fair winds' }],
    ['/admin/types/type/boat/fields?in=hull', { label: 'Paint' }],
  ]) {
    const form = await admin.get(path);
    await admin.post('/admin/logout');
    const door = await form.submit(typed);
    await (await door.submit({ username: 'administrator', password: PASSWORD })).submit();
  }
  expect([
    site.settingsOf(shop).motto,
    (await admin.get('/admin/types/type/boat/fields/hull.paint')).status,
  ]).toEqual(['Fair winds', 200]);
});

test('only a browser that has signed in before can hand in a long form without a session', async () => {
  const site = await testSite();
  const editor = await signedIn(site, 'editor');
  const content = 'long '.repeat(60_000);
  const stranger = client(site);
  stranger.cookies.set('quoin_known', 'a guess');
  for (const [who, paths] of [
    [stranger, ['/login', '/content/post/new', '/forgot', '/setup', '/password']],
    [editor, ['/forgot', '/setup', '/password']],
  ]) {
    for (const path of paths) {
      const refused = await who.post(`/admin${path}`, { content });
      expect([refused.status, refused.text()], path).toEqual([413, expect.stringContaining('256 KB')]);
    }
  }
  expect((await stranger.post('/admin/content/post/new', { content: 'short' })).value('waiting')).toContain(
    'short',
  );

  const form = await editor.get('/admin/content/post/new');
  await editor.post('/admin/logout');
  const door = await form.submit({ content, intent: 'publish' });
  await (await door.submit({ username: 'editor', password: PASSWORD })).submit();
  expect((await site.get(post, 1)).content).toBe(content);
});

test('revisions and conflicts tell that a secret has changed, and not what it is', async () => {
  const secret = field.text({ secret: true });
  const safe = defineType({ name: 'safe', fields: { code: secret, doors: field.repeater({ pin: secret }) } });
  const site = await testSite({ types: [safe] });
  const { id } = await site.save(safe, { fields: { code: 'hush-1', doors: [{ pin: 'hush-2' }] } });
  const admin = await signedIn(site);
  const stale = await admin.get(`/admin/content/safe/${id}`);
  await site.save(safe, { id, fields: { code: 'hush-3', doors: [{ pin: 'hush-4' }] } });
  for (const { html } of [
    await admin.get(`/admin/content/safe/${id}/revisions`),
    await stale.submit({ 'fields.code': 'hush-5', 'fields.doors.0.pin': 'hush-6' }),
  ]) {
    const [table] = /<table class="differences">.*?<\/table>/s.exec(html);
    expect(table.match(/(?<=<th scope="row">)[^<]+/g)).toEqual(['Code', 'Doors']);
    expect(table).not.toContain('hush');
  }
});

test('a refused form of very many inputs is handed back, with only those that it showed', async () => {
  const subscriber = await signedIn(await testSite(), 'subscriber');
  const inputs = Array.from({ length: 50_000 }, (_, n) => [
    ['shown', `fields.a${n}`],
    [`fields.a${n}b`, 'not shown'],
  ]);
  const typed = [...inputs.flat(), ['fields.a7.0.name', 'Kept']];
  const refused = await subscriber.post('/admin/settings', typed);
  expect([refused.status, /readonly[^>]*>(.*?)<\/textarea>/s.exec(refused.html)[1]]).toEqual([
    403,
    'fields.a7.0.name: Kept',
  ]);
});
