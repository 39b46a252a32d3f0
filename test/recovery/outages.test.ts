import { copyFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { post } from 'quoin';
import { expect, inject, onTestFinished, test } from 'vitest';
import { signedIn } from '#test/admin';
import { migratedPostgresDatabase } from '#test/databases';
import { basic, restClient } from '#test/rest';
import { testSite } from '#test/site';
import { backupOf, faultsIn, restoreTo } from './support.js';

const LONG = 'Many words. '.repeat(5000);

async function apiOf(site) {
  const { id } = await site.users.add({ login: 'api', role: 'editor', email: 'api@site.test' });
  return restClient(site, { authorization: basic('api', await site.users.addAppPassword(id, 'Test')) });
}

test('a full database says so, keeps nothing by halves, and works again once there is room', async () => {
  const site = await testSite();
  const [api, admin] = [await apiOf(site), await signedIn(site)];
  const form = await admin.get('/admin/content/post/new');
  // It stops at the size that it has. The limit is the writing connection's.
  await site.transaction(() => site.sql`pragma max_page_count = 1`);

  expect((await api.post('posts', { title: 'Long', content: LONG })).json).toMatchObject({
    code: 'storage_full',
    data: { status: 507 },
  });
  const refused = await form.submit({ title: 'Typed with care', content: LONG });
  expect([refused.status, refused.text()]).toEqual([507, expect.stringContaining('disk is full')]);
  expect(refused.html).toContain('Typed with care');
  const catching = site.transaction(async () => {
    for (const content of ['', LONG, ''])
      await site.publish(post, { title: 'One of three', content }).catch(() => {});
  });
  await expect(catching).rejects.toThrow(/quoin.sqlite is full/);
  expect([(await site.visit('/')).status, await site.count(post, { status: 'any' })]).toEqual([200, 0]);

  await site.transaction(() => site.sql`pragma max_page_count = 1000000`);
  expect([(await api.post('posts', { title: 'Long', content: LONG })).status, await faultsIn(site)]).toEqual([
    201,
    [],
  ]);
});

test('no save is acknowledged while the SQLite file is away, and none is lost when it is back', async () => {
  const site = await testSite();
  const [api, file] = [await apiOf(site), join(site.folder, 'quoin.sqlite')];
  await site.publish(post, { title: 'First' });
  const moving = site.transaction(async () => {
    await site.publish(post, { title: 'Under way' });
    renameSync(file, `${file}.away`);
  });
  await expect(moving).rejects.toThrow('has been moved or deleted');
  expect((await api.post('posts', { title: 'Refused' })).status).toBe(503);
  await expect(site.tick()).rejects.toThrow('has been moved or deleted');
  expect((await site.visit('/healthz')).status).toBe(503);

  copyFileSync(`${file}.away`, file);
  expect((await site.visit('/healthz')).status).toBe(200);
  await site.publish(post, { title: 'Second' });
  // Someone who needs room takes this for a log that can go.
  rmSync(`${file}-wal`);
  await site.publish(post, { title: 'Third' });
  expect([await (await site.reopen()).titles(post), await faultsIn(site)]).toEqual([
    ['Third', 'Second', 'First'],
    [],
  ]);
});

test('a running site takes up the database that is restored after its own was deleted', async () => {
  const site = await testSite();
  const kept = await site.publish(post, { title: 'Kept' });
  const file = await backupOf(site);
  await site.publish(post, { title: 'Lost' });
  expect((await site.visit('/')).ids).toHaveLength(2);
  rmSync(join(site.folder, 'quoin.sqlite'));
  await restoreTo(site, file);
  await site.publish(post, { title: 'Draft', status: 'draft' });
  await site.tick();
  expect([(await site.visit('/')).ids, await faultsIn(site)]).toEqual([[kept.id], []]);
});

test.skipIf(!inject('postgres'))(
  'while its PostgreSQL database is away a site answers 503, and then goes on',
  async () => {
    const databaseUrl = await migratedPostgresDatabase();
    const site = await testSite({}, { databaseUrl });
    const [api, name] = [await apiOf(site), databaseUrl.split('/').at(-1)];
    const owner = new pg.Client(`${inject('postgres')}/postgres`);
    await owner.connect();
    onTestFinished(() => owner.end());
    const cutOff = site.transaction(async () => {
      await site.publish(post, { title: 'Under way' });
      await owner.query('select pg_terminate_backend(pid) from pg_stat_activity where datname = $1', [name]);
      await owner.query(`alter database ${name} rename to ${name}_away`);
    });
    await expect(cutOff).rejects.toThrow('PostgreSQL cannot be reached');
    await expect(site.count(post)).rejects.toThrow('PostgreSQL cannot be reached');
    const { status, text } = await api.post('posts', { title: 'Refused' });
    expect([status, text]).toEqual([503, expect.stringContaining('cannot reach its database')]);

    await owner.query(`alter database ${name}_away rename to ${name}`);
    expect((await api.post('posts', { title: 'Saved' })).status).toBe(201);
    expect(await site.titles(post, { status: 'any' })).toEqual(['Saved']);
  },
);
