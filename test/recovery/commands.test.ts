import { join } from 'node:path';
import { post } from 'quoin';
import { expect, test } from 'vitest';
import { quoin } from '#test/cli';
import { scratchFolder, testSite } from '#test/site';
import { databaseOf } from './support.js';

test('backup, doctor and restore say what they did, and fail where they must', async () => {
  const site = await testSite();
  await site.publish(post, { title: 'Kept' });
  const file = join(scratchFolder(), 'site.tar.gz');
  function run(...args) {
    const { status, stdout, stderr } = quoin([...args, '--site', site.folder]);
    return `${status} ${stdout}${stderr}`;
  }
  expect(run('backup', file)).toMatch(/^0 Wrote .*: 1 post, 0 comments, 0 users and 0 files\.\n$/);
  await (await databaseOf(site)).run('delete from post_counts');
  expect(run('doctor')).toMatch(
    /^1 fault +counters: .*\n +post publish\n.*\n1 fault found. quoin doctor --repair mends 1/,
  );
  expect(run('doctor', '--repair', '--json')).toMatch(/^0 \[\{"level":"repaired","check":"counters"/);

  await site.publish(post, { title: 'Later' });
  expect(run('restore', file)).toMatch(/^1 There is a site in .* Nothing was changed. Add --yes/);
  expect(run('restore', file, '--yes')).toMatch(
    /^0 Restored .*\n.* is kept as .*quoin.sqlite.before-restore/,
  );
  expect(await site.titles(post)).toEqual(['Kept']);
});
