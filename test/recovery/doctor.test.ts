import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { column, definePlugin, defineTable, post } from 'quoin';
import { expect, test } from 'vitest';
import { pdf, picture } from '#test/files';
import { onBothDatabases, testSite } from '#test/site';
import { bike, stock, types } from '#test/stock';
import { examine, repair } from '../../src/app/doctor/examine.js';
import { withState } from '../../src/app/open.js';
import { sql } from '../../src/db/sql.js';
import { databaseOf, faultsIn, findingsIn, optionsOf } from './support.js';

const linesOf = (findings) =>
  findings.map(({ check, message, items }) => `${check}: ${message} ${items ?? ''}`.trim());
const faults = (findings) => linesOf(findings.filter(({ isWarning }) => !isWarning));

onBothDatabases('the doctor', (makeSite) => {
  test('finds each kind of derived data that is wrong, and repairs it', async () => {
    const site = await makeSite({ types });
    const { alder, birch } = await stock(site);
    await site.save(bike, { id: birch.id, content: 'Łódź 写真家 and '.repeat(60) });
    await site.comments.add({ post: alder, authorName: 'Ann', content: 'Hi', status: 'approved' });
    await site.users.add({ login: 'Ada', email: 'Ada@site.test' });
    await withState(optionsOf(site, { types }), async (state) => {
      const { db } = state;
      const unindexed = (id) => `indexes: Type "bike": posts are not indexed as they are stored. ${id}`;
      const [index] = (await db.all(db.syntax.indexesOf('lookup_bike'))).filter(({ name }) =>
        name.includes(':'),
      );
      const cases = [
        [`update lookup_bike set status = 'draft' where id = ${alder.id}`, unindexed(alder.id)],
        [`delete from post_values where post_id = ${alder.id}`, unindexed(alder.id)],
        [`insert into post_texts values (${birch.id}, 'm:x', 0, 'y')`, unindexed(birch.id)],
        [`delete from search where ${db.syntax.searchId} = ${alder.id}`, unindexed(alder.id)],
        [
          `update posts set content = replace(content, 'and', 'or') where id = ${birch.id}`,
          unindexed(birch.id),
        ],
        ['drop table lookup_bike', 'has no lookup table'],
        [`drop index "${index.name}"`, 'Type "bike": indexes are missing'],
        ['drop index posts_slug', 'database: Indexes are missing. posts_slug'],
        [`delete from posts where id = ${birch.id}`, `posts that do not exist are indexed. ${birch.id}`],
        ['update post_counts set within = within + 1 where term_id = 1', 'Counts of posts are wrong. bike'],
        [`delete from post_counts where type = 'shop'`, 'Counts of posts are wrong. shop publish'],
        ['delete from comments', `wrong count of comments. ${alder.id}`],
        [`update sequences set last = 1 where name = 'posts'`, 'The next id is one that is taken. posts'],
        [`insert into post_terms values (${alder.id}, 999)`, 'filed under a term that does not exist'],
        [`update terms set path = 'x' where id = 2`, 'wrong name or path. 2'],
        [`update users set email_key = ''`, 'wrong name or address. 1'],
      ];
      expect(faults(await examine(state))).toEqual([]);
      for (const [statement, message] of cases) {
        await db.run(statement);
        const { repaired, left } = await repair(state);
        expect([faults(repaired).join('\n'), faults(left)], statement).toEqual([
          expect.stringContaining(message),
          [],
        ]);
      }
    });
    expect(await site.titles(bike, { search: 'alder', where: { extras: 'bell' } })).toEqual(['Alder']);
  });
});

test('it names missing files, and those that an undone transaction has left', async () => {
  const site = await testSite();
  const { id } = await site.addMedia({ name: 'a.jpg', content: await picture() });
  const undone = site.transaction(async () => {
    await site.addMedia({ name: 'b.pdf', content: pdf() });
    throw new Error('Undone');
  });
  await expect(undone).rejects.toThrow('Undone');
  rmSync(join(site.folder, 'uploads/2026/06/a-150x150.webp'));
  expect((await findingsIn(site)).filter(({ check }) => check === 'files')).toEqual([
    {
      check: 'files',
      message: expect.stringContaining('missing'),
      items: [`2026/06/a-150x150.webp (attachment ${id})`],
    },
    {
      check: 'files',
      message: expect.stringContaining('no attachment'),
      items: ['2026/06/b.pdf'],
      isWarning: true,
    },
  ]);
});

test('it reports what it cannot repair', async () => {
  const site = await testSite({ types });
  const { id } = await site.publish(post, { title: 'Garbled' });
  await site.publish(bike, { title: 'Undeclared' });
  const db = await databaseOf(site);
  await db.run(sql`update posts set fields = '{"a' where id = ${id}`);
  await db.run(`insert into settings values ('postsPerPage', '0')`);
  const broken = definePlugin({
    name: 'broken',
    version: '1.0.0',
    setup: () => Promise.reject(new Error('No key.')),
  });
  expect(linesOf(await findingsIn(site, { plugins: [broken] }))).toEqual([
    expect.stringMatching(`fields of posts are not a JSON object.* ${id}$`),
    expect.stringContaining('The setting "postsPerPage" is wrong'),
    expect.stringMatching(/"broken" is not running.*No key/),
    expect.stringContaining('Nothing declares the type "bike"'),
    'setup: The site has no administrator.',
  ]);
});

test('a plugin checks and repairs its own data, and a check cannot write', async () => {
  const titles = defineTable({ name: 'titles_all', columns: { title: column.text() } });
  const plugin = definePlugin({
    name: 'titles',
    version: '1.0.0',
    tables: [titles],
    setup(own) {
      const fill = () => own.table(titles).add({ title: 'One' });
      const find = async () =>
        (await own.table(titles).count()) > 0 ? [] : [{ message: 'None.', repair: fill }];
      own.filter('doctor.checks', (checks) => [
        ...checks,
        { name: 'writer', find: fill },
        { name: 'titles', find },
      ]);
    },
  });
  const site = await testSite({ plugins: [plugin] });
  const cannotWrite = expect.stringMatching(/writer: The check could not be finished.*readonly/);
  expect(linesOf(await faultsIn(site, { plugins: [plugin] }))).toEqual([cannotWrite, 'titles: None.']);
  const { repaired, left } = await withState(optionsOf(site, { plugins: [plugin] }), repair);
  expect([faults(repaired), faults(left)]).toEqual([['titles: None.'], [cannotWrite]]);
});
