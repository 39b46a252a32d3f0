import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { allCapabilitiesFor, defineType, field, post } from 'quoin';
import { expect, test } from 'vitest';
import { client, PASSWORD, signedIn } from '#test/admin';
import { mailServer, parseMail } from '#test/mail';
import { ORIGIN, onBothDatabases, testSite } from '#test/site';

const later = (site, minutes) =>
  Object.assign(site.clock, { now: new Date(site.clock.now.getTime() + minutes * 60_000) });
const isIn = async (browser) => (await browser.get('/admin/')).status === 200;
const linkIn = ({ text }) => /http\S+/.exec(text)[0];

onBothDatabases('people', (makeSite) => {
  test('the set-up link works once, and can take over an imported author', async () => {
    const site = await makeSite();
    const imported = await site.users.add({ login: 'ann' });
    const [stale, link, browser] = [await site.setupLink(), await site.setupLink(), client(site)];
    for (const wrong of [stale, '/admin/setup']) expect((await browser.get(wrong)).status).toBe(403);
    const form = await browser.get(link);
    const short = await form.submit({ login: 'Ann', email: 'ann@site.test', password: 'short' });
    expect([short.status, short.value('email'), short.value('password')]).toEqual([422, 'ann@site.test', '']);
    await short.submit({ password: PASSWORD });
    expect([await isIn(browser), (await site.users.get(imported.id)).role]).toEqual([true, 'administrator']);
    expect((await form.submit({ login: 'eve', email: 'eve@site.test', password: PASSWORD })).status).toBe(
      403,
    );
    expect(await site.setupLink()).toBeUndefined();
  });

  test('a wrong name and a wrong password get one answer, and many tries have to wait', async () => {
    const site = await makeSite({ setup: (own) => own.filter('signIn.error', (text) => `${text} Sorry.`) });
    await signedIn(site, 'editor');
    await site.users.add({ login: 'passwordless' });
    const browser = client(site);
    for (const name of ['editor', 'nobody', 'passwordless']) {
      expect(await browser.signIn(name, '')).toMatchObject({
        status: 401,
        html: expect.stringContaining('The username or the password is wrong. Sorry.'),
      });
    }
    const tries = await Promise.all(Array.from({ length: 8 }, () => browser.signIn('EDITOR', 'wrong')));
    expect(tries.filter(({ status }) => status === 401)).toHaveLength(4);
    expect((await browser.signIn('editor')).text()).toContain('Try again in 15 minutes');
    expect((await client(site, { ip: '192.0.2.2' }).signIn('editor@site.test')).status).toBe(303);
    later(site, 15);
    expect((await browser.signIn('editor')).headers.get('set-cookie')).toMatch(
      /quoin_session=.*HttpOnly; SameSite=Lax/,
    );
  });

  test('signing in leads back into the admin and nowhere else', async () => {
    const site = await makeSite();
    await signedIn(site);
    const ends = [];
    for (const to of [
      '/admin/content/post?s=a',
      'https://other.test/admin/',
      '/admin/../x',
      '//other.test',
    ]) {
      ends.push(
        (
          await client(site).post(`/admin/login?${new URLSearchParams({ to })}`, {
            username: 'administrator',
            password: PASSWORD,
          })
        ).location,
      );
    }
    expect(ends).toEqual(['/admin/content/post?s=a', '/admin/', '/admin/', '/admin/']);
  });

  test('a session ends by signing out, by being revoked, by a new password and by time', async () => {
    const site = await makeSite();
    const own = await signedIn(site, 'author');
    const another = async () => {
      const browser = client(site);
      await browser.signIn('author');
      return browser;
    };
    const [left, revoked] = [await another(), await another()];
    const copy = Object.assign(client(site), { token: left.cookies.get('quoin_session') });
    await left.post('/admin/logout');
    copy.cookies.set('quoin_session', copy.token);
    await own.post(/action="([^"]*sessions\/\w{64})"/.exec((await own.get('/admin/users/1')).html)[1]);
    expect([await isIn(copy), await isIn(revoked), await isIn(own)]).toEqual([false, false, true]);

    const other = await another();
    const refused = await (await own.get('/admin/users/1')).submit({
      password: 'another long phrase',
      currentPassword: 'wrong',
    });
    expect([refused.status, await isIn(other)]).toEqual([422, true]);
    await refused.submit({ password: 'another long phrase', currentPassword: PASSWORD });
    expect([await isIn(other), await isIn(own)]).toEqual([false, true]);
    later(site, 2 * 24 * 60);
    expect(await isIn(own)).toBe(false);
  });

  test('a forgotten password is replaced by a mailed link that works once, for an hour', async () => {
    const mail = await mailServer();
    const site = await makeSite({}, { smtpUrl: mail.url });
    const old = await signedIn(site, 'editor');
    const browser = client(site);
    const ask = async (username) =>
      (await (await browser.post('http://evil.test/admin/forgot', { username })).follow()).text();
    expect(await ask('nobody')).toBe(await ask('editor'));
    await site.tick();
    later(site, 61);
    await ask('EDITOR@site.test');
    await site.tick();
    expect(mail.messages.map(({ to }) => to)).toEqual(['editor@site.test', 'editor@site.test']);
    const [expired, link] = mail.messages.map(linkIn);
    expect([link.startsWith(`${ORIGIN}/admin/password?key=`), (await browser.get(expired)).status]).toEqual([
      true,
      403,
    ]);
    await (await browser.get(link)).submit({ password: 'another long phrase' });
    expect([await isIn(browser), await isIn(old), (await browser.get(link)).status]).toEqual([
      true,
      false,
      403,
    ]);
  });

  test('an application password authenticates a request until it is revoked, and signs nobody in', async () => {
    const site = await makeSite();
    const own = await signedIn(site, 'author');
    const [, password] = /value="([^"]{29})"/.exec(
      (await own.post('/admin/users/1/app-passwords', { name: 'Phone' })).html,
    );
    const who = async (login, secret) =>
      (
        await site.users.authenticate(
          new Request(ORIGIN, { headers: { authorization: `Basic ${btoa(`${login}:${secret}`)}` } }),
          '192.0.2.1',
        )
      )?.login;
    expect([
      await who('author', password),
      await who('author', PASSWORD),
      await who('other', password),
    ]).toEqual(['author', undefined, undefined]);
    expect((await client(site).signIn('author', password)).status).toBe(401);
    await own.post(/action="([^"]*app-passwords\/\w+)"/.exec((await own.get('/admin/users/1')).html)[1]);
    expect(await who('author', password)).toBeUndefined();
  });

  test('the last administrator stays, and the posts of a deleted user go to their heir', async () => {
    const site = await makeSite();
    const admin = await signedIn(site);
    expect((await (await admin.get('/admin/users/1')).submit({ role: 'editor' })).text()).toContain(
      'This is the last administrator',
    );
    expect((await admin.post('/admin/users/1/delete')).text()).toContain(
      'The last administrator cannot be deleted',
    );
    const second = await signedIn(site, 'administrator', 'second');
    const outcomes = await Promise.allSettled([1, 2].map((id) => site.users.update(id, { role: 'editor' })));
    expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);

    await site.publish(post, { author: 1 });
    await (await second.get('/admin/users/1/delete')).submit({ heir: '2' });
    expect([await isIn(admin), await site.count(post, { where: { author: 2 } })]).toEqual([false, 1]);
  });

  test('a role of the site has its own types, and cannot hand out more than it has', async () => {
    const site = await makeSite({
      types: [defineType({ name: 'car', capabilities: 'cars' })],
      setup(own) {
        own.role({
          name: 'dealer',
          capabilities: [
            ...allCapabilitiesFor('cars'),
            'list_users',
            'create_users',
            'edit_users',
            'promote_users',
          ],
        });
        own.grant('author', ['edit_cars']);
        own.userFields({ phone: field.integer(), level: field.integer({ hidden: true }) });
      },
    });
    const [, dealer, editor, subscriber] = [
      await signedIn(site),
      await signedIn(site, 'dealer'),
      await signedIn(site, 'editor'),
      await signedIn(site, 'subscriber'),
    ];
    const statuses = (browser, ...paths) =>
      Promise.all(paths.map(async (path) => (await browser.get(`/admin${path}`)).status));
    expect(await statuses(dealer, '/content/car/new', '/content/post', '/users/1', '/users/4')).toEqual([
      200, 403, 403, 200,
    ]);
    expect(await statuses(editor, '/content/car')).toEqual([200]);
    expect((await dealer.post('/admin/users/4', { role: 'administrator' })).status).toBe(403);
    expect((await subscriber.post('/admin/users/4', { role: 'editor' })).status).toBe(403);

    await subscriber.post('/admin/users/4', { 'fields.phone': '123', 'fields.level': '9' });
    await (await subscriber.get('/admin/users/4')).submit({
      name: 'Sub',
      shown: ['name', 'fields.level'],
      'fields.level': '9',
    });
    expect(await site.users.get(4)).toMatchObject({
      name: 'Sub',
      role: 'subscriber',
      fields: { phone: 123, level: null },
    });
  });
});

test('a new user without a password is invited by mail, and no secret is stored as it is', async () => {
  const site = await testSite();
  const admin = await signedIn(site);
  const taken = await (await admin.get('/admin/users/new')).submit({
    login: 'ADMINISTRATOR',
    email: 'administrator@site.test',
    role: 'author',
  });
  expect(taken.text()).toMatch(/is taken.*Another user has this address/s);
  await taken.submit({ login: 'bob', email: 'bob@site.test' });
  await site.tick();
  const [file] = readdirSync(join(site.folder, 'outbox'));
  const link = linkIn(parseMail(readFileSync(join(site.folder, 'outbox', file), 'utf8')));

  const db = new Sqlite(join(site.folder, 'quoin.sqlite'));
  const stored = JSON.stringify(
    ['users', 'sessions', 'one_time_links', 'jobs'].map((table) =>
      db.prepare(`select * from ${table}`).all(),
    ),
  );
  db.close();
  expect(stored).toContain('$argon2id$');
  for (const secret of [PASSWORD, admin.cookies.get('quoin_session'), link.split('=')[1]])
    expect(stored).not.toContain(secret);

  await (await client(site).get(link)).submit({ password: PASSWORD });
  expect([(await client(site).signIn('bob')).status, (await site.users.get('bob')).role]).toEqual([
    303,
    'author',
  ]);
});
