import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { column, definePlugin, defineTable, post } from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases, testSite } from '#test/site';
import { MIGRATIONS, migrate, versionOf } from '../../src/db/migrations.js';
import { connectDatabase } from '../../src/db/open.js';
import { sql } from '../../src/db/sql.js';
import { backupOf, databaseOf, restoreTo } from './support.js';

const retitle = () => [`update posts set title = 'Migrated'`];

async function inCopy(site, name, query) {
  const db = await connectDatabase(join(site.folder, name));
  return db.all(query).finally(() => db.close());
}

onBothDatabases('migrations', (makeSite) => {
  test('all that are due are undone if one fails, and once they are done an older process stops', async () => {
    const site = await makeSite();
    await site.publish(post, { title: 'Old' });
    const db = await databaseOf(site);
    await expect(migrate(db, [...MIGRATIONS, retitle, () => ['drop table absent']])).rejects.toThrow(
      'absent',
    );
    expect([await versionOf(db), await site.titles(post)]).toEqual([MIGRATIONS.length, ['Old']]);

    await migrate(db, [...MIGRATIONS, retitle]);
    await expect(site.publish(post, { title: 'Late' })).rejects.toThrow('written by a newer Quoin');
    await expect(site.tick()).rejects.toThrow('written by a newer Quoin');
    expect((await site.visit('/')).status).toBe(503);
  });
});

test('a SQLite file is copied first, and a newer one is not touched', async () => {
  const site = await testSite();
  await site.publish(post, { title: 'Old' });
  const file = await backupOf(site);
  await site.close();
  const db = await connectDatabase(join(site.folder, 'quoin.sqlite'));
  await migrate(db, [...MIGRATIONS, retitle]).finally(() => db.close());
  const copy = `quoin.sqlite.before-version-${MIGRATIONS.length + 1}`;
  expect(await inCopy(site, copy, sql`select title from posts`)).toEqual([{ title: 'Old' }]);

  const bytes = readFileSync(join(site.folder, 'quoin.sqlite'));
  for (const step of [() => site.reopen(), () => backupOf(site), () => restoreTo(site, file)])
    await expect(step()).rejects.toThrow('written by a newer Quoin');
  expect(readFileSync(join(site.folder, 'quoin.sqlite')).equals(bytes)).toBe(true);
  expect(readdirSync(site.folder).sort()).toEqual(['quoin.sqlite', copy]);
});

test('a SQLite file is copied before a plugin’s migration too', async () => {
  const notes = defineTable({ name: 'notes_all', columns: { text: column.text() } });
  const plugin = (migrations) =>
    definePlugin({ name: 'notes', version: '1.0.0', tables: [notes], migrations, setup() {} });
  const site = await testSite({ plugins: [plugin([])] });
  await site.table(notes).add({ text: 'Milk' });
  await site.reopen({ plugins: [plugin([(db) => db.sql`delete from ${notes}`])] });
  const kept = await inCopy(site, 'quoin.sqlite.before-notes-1', sql`select text from plugin_notes_all`);
  expect([await site.table(notes).count(), kept]).toEqual([0, [{ text: 'Milk' }]]);
});
