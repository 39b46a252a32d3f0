import { join } from 'node:path';
import { post } from 'quoin';
import { expect, test } from 'vitest';
import { freePort } from '#test/programs';
import { onBothDatabases, scratchFile, testSite } from '#test/site';
import { openDatabase } from './open.js';

const ALL = { status: 'any', limit: 'all', orderBy: { title: 'asc' } };

onBothDatabases('transactions', (makeSite) => {
  test('one that fails leaves nothing, and others neither see it nor fail with it', async () => {
    const site = await makeSite();
    let [written, release] = [];
    const isWritten = new Promise((done) => {
      written = done;
    });
    const failing = site.transaction(async () => {
      await site.publish(post, { title: 'undone' });
      await new Promise((done) => {
        release = done;
        written();
      });
      throw new Error('no');
    });
    await isWritten;
    const other = site.publish(post, { title: 'kept' });
    expect(await site.titles(post, ALL)).toEqual([]);
    release();
    await expect(failing).rejects.toThrow('no');
    await other;
    expect(await site.titles(post, ALL)).toEqual(['kept']);
    expect(await site.count(post)).toBe(1);
  });

  test('a save that fails inside one can be caught, and the rest is committed', async () => {
    const site = await makeSite({
      setup: (own) =>
        own.action('post.saved', ({ title }) => {
          if (title === 'b') throw new Error('no');
        }),
    });
    await site.transaction(() =>
      Promise.allSettled(['a', 'b', 'c'].map((title) => site.publish(post, { title }))),
    );
    expect(await site.titles(post, ALL)).toEqual(['a', 'c']);
  });

  test('two processes that save the same title at once get different slugs and ids', async () => {
    const first = await makeSite();
    const second = await first.reopen();
    const saved = await Promise.all(
      Array.from({ length: 12 }, (_, n) => (n % 2 ? first : second).publish(post, { title: 'Same' })),
    );
    expect(new Set(saved.map(({ slug }) => slug)).size).toBe(12);
    expect(await first.count(post)).toBe(12);
  });

  test('a database from a newer version is refused', async () => {
    const site = await makeSite();
    const db = await openDatabase(site.databaseUrl ?? join(site.folder, 'quoin.sqlite'));
    await db.run('insert into migrations values (999)').finally(() => db.close());
    await expect(site.reopen()).rejects.toThrow('written by a newer Quoin');
  });
});

test('a database that cannot be opened is named', async () => {
  await expect(
    openDatabase(scratchFile('not a database, just some text'.repeat(9), 'x.sqlite')),
  ).rejects.toThrow(/x\.sqlite cannot be opened/);
  await expect(testSite({}, { databaseUrl: 'mysql://127.0.0.1/x' })).rejects.toThrow('Use postgres://');
  await expect(openDatabase(`postgres://127.0.0.1:${await freePort()}/x`)).rejects.toThrow(
    'PostgreSQL cannot be reached',
  );
});
