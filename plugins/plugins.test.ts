import { existsSync, readdirSync } from 'node:fs';
import { post } from 'quoin';
import { expect, test } from 'vitest';
import { signedIn } from '#test/admin';
import { onBothDatabases } from '#test/site';

const names = readdirSync(new URL('.', import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

test.each(names)('%s has a README', (name) => {
  expect(existsSync(new URL(`${name}/README.md`, import.meta.url))).toBe(true);
});

onBothDatabases('every bundled plugin', (makeSite) => {
  test('leaves each registry as it found it, and after uninstalling no table or page', async () => {
    const site = await makeSite();
    await site.publish(post, { title: 'A' });
    const administrator = await signedIn(site);
    const tables = () =>
      site.databaseUrl
        ? site.sql`select tablename from pg_tables where tablename like 'plugin!_%' escape '!'`
        : site.sql`select name from sqlite_master where type = 'table' and name like 'plugin!_%' escape '!'`;
    // Quoin's own script for forms becomes an asset with the first form that is shown, and stays one.
    const registered = () => site.registrations().filter((line) => !/^asset .* of Quoin$/.test(line));
    const [before, { html }] = [registered(), await site.visit('/a/')];
    expect(names).toContain('reviews');
    for (const name of names) {
      await site.plugins.activate(name);
      expect(registered(), name).not.toEqual(before);
      // Scripts and styles become assets only once a page has used them.
      const { adminPages } = (await site.plugins.list()).find((plugin) => plugin.name === name);
      const pages = (await site.query('page')).posts.map(({ link }) => link);
      for (const path of ['/a/', ...pages, ...adminPages.map((page) => `/admin/screen/${page}`)])
        expect((await administrator.get(path)).status, path).toBe(200);

      await site.plugins.deactivate(name);
      expect(registered(), name).toEqual(before);
      await site.plugins.uninstall(name);
      expect([await tables(), (await site.visit('/a/')).html], name).toEqual([[], html]);
    }
    expect(site.logged).toEqual([]);
  });
});
