import { EventEmitter, once } from 'node:events';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '#test/site';
import { openDatabase } from './open.js';
import { sql } from './sql.js';

async function open(path = join(scratchFolder(), 'quoin.sqlite')) {
  const db = await openDatabase(path);
  onTestFinished(() => db.close());
  await db.run('create table if not exists notes (n integer)');
  return { db, path };
}

const notesOf = async (db) => (await db.all(sql`select count(*) as count from notes`))[0].count;

test('reads that are shared see the process’s own writes at once, and another’s in the next turn', async () => {
  const { db, path } = await open();
  const { db: other } = await open(path);
  db.shareReads();
  expect(await notesOf(db)).toBe(0);
  await db.insert('notes', [{ n: 1 }]);
  expect(await notesOf(db)).toBe(1);

  const [mayCommit, hasWritten] = [new EventEmitter(), new EventEmitter()];
  const writing = db.transaction(async () => {
    await db.insert('notes', [{ n: 2 }]);
    hasWritten.emit('now');
    await once(mayCommit, 'now');
  });
  await once(hasWritten, 'now');
  db.shareReads();
  expect(await notesOf(db)).toBe(1);
  mayCommit.emit('now');
  await writing;
  expect(await notesOf(db)).toBe(2);

  db.shareReads();
  expect(await notesOf(db)).toBe(2);
  await other.insert('notes', [{ n: 3 }]);
  await nextTurn();
  expect(await notesOf(db)).toBe(3);
});

const slow = (json = '7') => sql`
  with recursive steps (n) as (select 1 union all select n + 1 from steps where n < 200000)
  select count(*) as steps, json(${json}) as value, (select count(*) from notes) as notes from steps`;

/** A database that serves requests, and has found a statement to be slow. */
async function withSlowStatement() {
  const { db, path } = await open();
  db.shareReads();
  for (let run = 0; run < 3; run++) await db.all(slow());
  return { db, path };
}

test('a statement that keeps being slow lets others go first, and gives what it gave before', async () => {
  const { db } = await withSlowStatement();
  await db.insert('notes', [{ n: 1 }]);
  const order = [];
  const [first, second] = await Promise.all([
    db.all(slow('1')).finally(() => order.push('slow')),
    db.all(slow('2')),
    notesOf(db).then(() => order.push('quick')),
  ]);
  expect(order).toEqual(['quick', 'slow']);
  expect([...first, ...second]).toEqual(['1', '2'].map((value) => ({ steps: 200000, value, notes: 1 })));
  await expect(db.all(slow('{'))).rejects.toMatchObject({ code: 'SQLITE_ERROR', message: 'malformed JSON' });

  const inside = await db.transaction(async () => {
    await db.insert('notes', [{ n: 2 }]);
    return db.all(slow());
  });
  expect(inside[0].notes).toBe(2);
});

test('closing waits for a slow statement', async () => {
  const { db } = await withSlowStatement();
  const [rows] = await Promise.all([db.all(slow()), db.close()]);
  expect(rows[0].steps).toBe(200000);
});

test('a slow statement follows the database when another file takes its name', async () => {
  const { db, path } = await withSlowStatement();
  await db.all(slow());
  const next = await open();
  await next.db.insert('notes', [{ n: 1 }, { n: 2 }]);
  await next.db.close();
  renameSync(next.path, path);
  await db.insert('notes', [{ n: 3 }]);
  db.shareReads();
  for (let run = 0; run < 5; run++) expect((await db.all(slow()))[0].notes).toBe(3);
});
