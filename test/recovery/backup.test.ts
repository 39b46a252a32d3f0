import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { column, definePlugin, defineTable, post } from 'quoin';
import { describe, expect, inject, test } from 'vitest';
import { signedIn } from '#test/admin';
import { bucketServer } from '#test/bucket';
import { filesIn, pdf, picture } from '#test/files';
import { newPostgresDatabase, onBothDatabases, scratchFolder, testSite } from '#test/site';
import { bike, stock, types } from '#test/stock';
import { backUp } from '../../src/app/backups/back-up.js';
import { holdingFiles } from '../../src/content/media/holding.js';
import { inventoryOf } from '../../src/db/inventory.js';
import { MIGRATIONS } from '../../src/db/migrations.js';
import { sql } from '../../src/db/sql.js';
import { saveTables } from '../../src/transfer/backup/save.js';
import { backupOf, databaseOf, faultsIn, optionsOf, restoreTo } from './support.js';

const orders = defineTable({
  name: 'shop_orders',
  columns: {
    customer: column.text(),
    note: column.text({ default: "it's ? $1\\" }),
    total: column.real({ default: -0.5 }),
    count: column.integer({ default: -1 }),
    paid_at: column.time({ optional: true }),
  },
  indexes: [['total', 'id']],
  unique: [['customer']],
  search: ['customer'],
});
const shop = definePlugin({ name: 'shop', version: '1.0.0', tables: [orders], setup() {} });
const ODD = 'Ž "q" \\ \n\u2028 写真 😀';

async function contentOf(place) {
  const db = await databaseOf(place);
  const tables = {};
  for (const name of (await inventoryOf(db, MIGRATIONS)).content) {
    const rows = await db.all(sql`select * from ${sql.id(name)}`);
    const kept = rows.filter((row) => row.name !== 'configuration').map(({ turn, ...row }) => row);
    tables[name] = kept.map((row) => JSON.stringify(row)).sort();
  }
  return tables;
}

const uploadsOf = ({ folder }) =>
  filesIn(join(folder, 'uploads')).map((key) => [key, readFileSync(join(folder, 'uploads', key), 'base64')]);

test.skipIf(!inject('postgres'))(
  'a site moves to PostgreSQL and a bucket, and back, with all that it holds',
  async () => {
    const site = await testSite({ types, plugins: [shop] });
    const { alder } = await stock(site);
    const admin = await signedIn(site);
    await site.save(bike, { id: alder.id, content: ODD });
    await site.comments.add({ post: alder, authorName: 'Ann', content: ODD, status: 'approved' });
    await site.addMedia({ name: `${'写真'.repeat(20)}.jpg`, content: await picture() });
    writeFileSync(join(site.folder, 'uploads/by hand.txt'), '');
    await site
      .table(orders)
      .addMany(Array.from({ length: 250 }, (_, n) => ({ customer: ODD + n, total: n / 3 })));
    await site.enqueue('later', { odd: ODD });

    // The plugin's code is missing in between.
    const moved = {
      folder: scratchFolder(),
      databaseUrl: await newPostgresDatabase(),
      bucket: await bucketServer(),
    };
    await restoreTo(moved, await backupOf(site), { types });
    expect(await faultsIn(moved, { types })).toEqual([]);
    const back = { folder: join(scratchFolder(), 'new') };
    await restoreTo(back, await backupOf(moved), { types });
    const content = await contentOf(site);
    expect([await contentOf(moved), await contentOf(back), uploadsOf(back)]).toEqual([
      content,
      content,
      uploadsOf(site),
    ]);

    for (const place of [moved, back]) {
      const again = await testSite({ types, plugins: [shop] }, place);
      expect(await again.titles(bike, { search: '写真', where: { frame: 'steel' } })).toEqual(['Alder']);
      await expect(again.table(orders).add({ customer: `${ODD}7` })).rejects.toThrow(
        'already has such a row',
      );
      expect((await again.table(orders).add({ customer: 'Bo' })).id).toBe(251);
      expect(
        await again.sql`insert into ${orders} (id, customer) values (900, 'Cy') returning note, total, count`,
      ).toEqual([{ note: "it's ? $1\\", total: -0.5, count: -1 }]);
      const cookie = [...admin.cookies].map((pair) => pair.join('=')).join('; ');
      expect((await again.visit('/admin/', { headers: { cookie } })).location).toContain('/login');
    }
  },
);

onBothDatabases('backups', (makeSite) => {
  test('one holds a single moment, and no save waits for it', async () => {
    const site = await makeSite();
    await site.publish(post, { title: 'Before' });
    const written = [];
    const { rows } = await saveTables(await databaseOf(site), {
      listChecksums() {},
      async addText(name, text) {
        written.push(text);
        await site.publish(post, { title: `During ${name}` });
      },
    });
    expect([rows.posts, written.join().includes('During'), await site.count(post)]).toEqual([
      1,
      false,
      written.length + 1,
    ]);
  });

  test('a running site follows a restore, which is asked for and gives out no id again', async () => {
    const site = await makeSite();
    await site.plugins.activate('social');
    const kept = await site.publish(post, { title: 'Kept' });
    const file = await backupOf(site);
    await site.plugins.deactivate('social');
    await site.updateSettings({ title: 'Renamed' });
    await site.save(post, { id: kept.id, title: 'Changed' });
    const later = await site.publish(post, { title: 'Later' });
    expect((await site.visit('/')).html).toContain('Renamed');

    const confirm = () => Promise.reject(new Error('Not asked for'));
    await expect(restoreTo(site, file, {}, { confirm })).rejects.toThrow('Not asked for');
    expect(await site.titles(post)).toEqual(['Later', 'Changed']);

    await restoreTo(site, file);
    await site.tick();
    const { html, ids } = await site.visit('/');
    expect([ids, html.includes('Kept'), html.includes('Renamed')]).toEqual([[kept.id], true, false]);
    expect(site.registrations().join()).toContain('the plugin "social"');
    expect((await site.publish(post, { title: 'Next' })).id).toBe(later.id + 1);
  });

  test('a restore that fails or is stopped leaves the site as it was, and one that works keeps what it replaces', async () => {
    const other = await testSite();
    for (const name of ['a.txt', 'b.txt']) await other.addMedia({ name, content: Buffer.from('theirs') });
    const file = await backupOf(other);
    const site = await makeSite();
    await site.addMedia({ name: 'a.txt', content: Buffer.from('ours') });
    const before = [await contentOf(site), uploadsOf(site)];

    const broken = { setup: () => Promise.reject(new Error('No luck')) };
    await expect(restoreTo(site, file, broken)).rejects.toThrow('No luck');
    const stop = new AbortController();
    const stopping = { setup: (own) => void own.action('ready', () => stop.abort(new Error('Stopped'))) };
    await expect(restoreTo(site, file, stopping, { signal: stop.signal })).rejects.toThrow('Stopped');
    expect([await contentOf(site), uploadsOf(site), await faultsIn(site)]).toEqual([...before, []]);

    const { notes } = await restoreTo(site, file);
    const [, aside] = /uploads that were replaced are kept in (.*)\./.exec(notes.join('\n'));
    expect([uploadsOf(site), readFileSync(join(aside, '2026/06/a.txt'), 'utf8')]).toEqual([
      uploadsOf(other),
      'ours',
    ]);
  });

  test('a table of another program is named, left out and left alone', async () => {
    const site = await makeSite();
    const db = await databaseOf(site);
    await db.run('create table ledger (id integer)');
    const file = join(scratchFolder(), 'site.tar.gz');
    expect((await backUp(optionsOf(site), file)).foreign).toEqual(['ledger']);
    await restoreTo(site, file, {}, { confirm: () => expect.unreachable('An empty site needs no question') });
    expect(await db.all(sql`select * from ledger`)).toEqual([]);
  });
});

describe('the archive', () => {
  test.skipIf(process.platform !== 'linux')(
    'opens with tar, passes sha256sum, and only its owner can read it',
    async () => {
      const site = await testSite();
      await site.addMedia({ name: 'Größe 写真.pdf', content: pdf() });
      const file = await backupOf(site);
      const run = (command) => execFileSync('sh', ['-c', command], { cwd: dirname(file), encoding: 'utf8' });
      expect(run('tar xzf site.tar.gz && cat checksums/* | sha256sum -c')).toMatch(/写真\.pdf: OK/);
      expect([uploadsOf({ folder: dirname(file) }), statSync(file).mode & 0o777]).toEqual([
        uploadsOf(site),
        0o600,
      ]);
    },
  );

  test('replaces only an earlier backup, and only once it is whole', async () => {
    const site = await testSite();
    const file = await backupOf(site);
    const [bytes, to] = [readFileSync(file), (path, signal) => backUp(optionsOf(site), path, signal)];
    await expect(to(file, AbortSignal.abort(new Error('Stopped')))).rejects.toThrow('Stopped');
    expect([readdirSync(dirname(file)), readFileSync(file)]).toEqual([['site.tar.gz'], bytes]);
    await site.publish(post, { title: 'New' });
    expect((await to(file)).rows.posts).toBe(1);

    await expect(to(join(site.folder, 'quoin.sqlite'))).rejects.toThrow('is not a backup');
    await expect(to(join(site.folder, 'uploads/site.tar.gz'))).rejects.toThrow('anyone could fetch it');
    await expect(to(join(site.folder, 'none/site.tar.gz'))).rejects.toThrow(
      /site.tar.gz cannot be written: ENOENT/,
    );
    await expect(to(site.folder)).rejects.toThrow('is not a file');
    await expect(backupOf({ folder: scratchFolder() })).rejects.toThrow('There is no site');
  });
});

test('the files of an attachment that is deleted during a backup stay until it has ended', async () => {
  const site = await testSite();
  const { id } = await site.addMedia({ name: 'a.pdf', content: pdf() });
  await holdingFiles({ db: await databaseOf(site), clock: () => site.clock.now }, async () => {
    await site.delete('attachment', id);
    await site.runJobs();
    expect(uploadsOf(site)).toHaveLength(1);
  });
  site.clock.advance({ minutes: 1 });
  await site.runJobs();
  expect(uploadsOf(site)).toEqual([]);
});

test('a damaged database is replaced when asked, and kept, and is put back if the restore fails', async () => {
  const site = await testSite();
  await site.publish(post, { title: 'Saved' });
  const file = await backupOf(site);
  await site.close();
  const whole = readFileSync(join(site.folder, 'quoin.sqlite'));
  for (const bytes of [Buffer.alloc(9000, 'x'), whole.fill(7, 4 * 8192, 12 * 8192)]) {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'quoin.sqlite'), bytes);
    const fail = () => Promise.reject(new Error('No'));
    await expect(restoreTo({ folder }, file, {}, { confirm: fail })).rejects.toThrow('No');
    await expect(restoreTo({ folder }, file, { setup: fail })).rejects.toThrow('No');
    expect(readFileSync(join(folder, 'quoin.sqlite')).equals(bytes)).toBe(true);

    const { notes } = await restoreTo({ folder }, file);
    expect(readFileSync(/kept as (.*)\./.exec(notes[0])[1]).equals(bytes)).toBe(true);
    expect(await (await testSite({}, { folder })).titles(post)).toEqual(['Saved']);
  }
});
