import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, inject, test } from 'vitest';
import { quoin, quoinUntil } from '#test/cli';
import { newPostgresDatabase, scratchFile, scratchFolder } from '#test/site';
import { item, OLD, wxrFile } from '#test/wxr';

const car = (id, more) =>
  item({ id, type: 'car', link: `${OLD}/cars/car-${id}/`, meta: { year: 1990 + id }, ...more });
const start = (site, env) => quoinUntil(['start', '--site', site, '--port', '0'], /is at (\S+)\n/, env);

async function importQueryAndServe(env) {
  const site = join(scratchFolder(), 'new');
  const imported = quoin(['import', wxrFile([car(1), car(2), car(3, { status: 'draft' })]), '--site', site], {
    env,
  });
  expect(imported).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/3 {2}car\n.*type car, at \/cars\/%postname%\/\n {4}year: integer/s),
  });
  expect(imported.stderr).toContain('Importing 100%');

  const lines = [
    '{"post_type":"car","meta_key":"year","orderby":"meta_value_num"}',
    '',
    '{"nope":1}',
    '{"post_type":"car","post_status":"draft"}',
  ];
  const answered = quoin(['query', '--site', site], { env, input: lines.join('\r\n') });
  expect(
    answered.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual([{ ids: [2, 1], total: 2 }, { error: expect.any(String) }, { ids: [3], total: 1 }]);
  expect(answered).toMatchObject({
    status: 1,
    stderr: 'Line 3: The WP_Query argument "nope" is not supported.\n',
  });

  const {
    match: [, origin],
    child,
    exited,
  } = await start(site, env);
  expect((await fetch(`${origin}/healthz`)).status).toBe(200);
  expect(await (await fetch(`${origin}/cars/car-1/`)).text()).toContain('id="post-1"');
  expect(quoin(['start', '--site', site, '--port', new URL(origin).port])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is in use'),
  });
  child.kill();
  expect(await exited).toEqual([0, null]);
}

test('import, query and start work in a folder that has no site yet', () => importQueryAndServe());

describe.skipIf(!inject('postgres'))('the command line on PostgreSQL', () => {
  test('imports, queries and serves', async () =>
    importQueryAndServe({ DATABASE_URL: await newPostgresDatabase() }));
});

test('a refused file, a dry run and a query leave no site behind', () => {
  const site = join(scratchFolder(), 'new');
  expect(quoin(['import', scratchFile('<html>'), '--site', site])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('export.xml, line 1: This is a web page'),
  });
  expect(quoin(['import', 'missing.xml', '--site', site]).stderr).toBe(
    'missing.xml: There is no such file. Nothing was imported.\n',
  );
  expect(
    JSON.parse(quoin(['import', wxrFile([car(1)]), '--dry-run', '--json', '--site', site]).stdout),
  ).toMatchObject({ dryRun: true, added: { posts: { car: 1 } } });
  expect(quoin(['query', '--site', site], { input: '{}' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('There is no site in'),
  });
  expect(existsSync(site)).toBe(false);
});

test('an import that is killed goes on when it is run again', async () => {
  const site = scratchFolder();
  // Enough posts for the indexes to be dropped, and enough bytes for a second commit. Dots cost little to index.
  const content = `word ${'.'.repeat(4000)}`;
  const file = wxrFile(
    Array.from({ length: 5000 }, (_, n) => car(n + 1, { content, comments: [{ id: n + 1 }] })),
  );
  const { child, exited } = await quoinUntil(['import', file, '--site', site], /Importing \d+%/);
  child.kill('SIGKILL');
  await exited;
  const { added, alreadyThere } = JSON.parse(quoin(['import', file, '--site', site, '--json']).stdout);
  expect([added.posts.car + alreadyThere.posts.car, added.comments + alreadyThere.comments]).toEqual([
    5000, 5000,
  ]);
  expect(Math.min(added.posts.car, alreadyThere.posts.car)).toBeGreaterThan(0);
  const answer = quoin(['query', '--site', site], {
    input: '{"post_type":"car","posts_per_page":1,"comment_count":1,"s":"word"}',
  });
  expect(JSON.parse(answer.stdout).total).toBe(5000);
  const db = new Sqlite(join(site, 'quoin.sqlite'));
  expect(
    db.prepare("select sql from sqlite_master where tbl_name = 'lookup_car'").pluck().all().join(),
  ).toMatch(/CREATE INDEX [^,]*\("year_/);
  db.close();
});

test('a config in TypeScript needs no build or install, and a wrong one stops the start by name', async () => {
  const site = scratchFolder();
  const write = (name, source) => writeFileSync(join(site, name), source);
  write(
    'theme.tsx',
    `import { defineTheme } from 'quoin';
    import parent from 'quoin/themes/default';
    export default defineTheme({ name: 'own', parent, parts: { footer: () => <p>{'Made <here>'}</p> } });`,
  );
  const config = (options) => `import { defineSite, defineType, field } from 'quoin';
    import theme from './theme';
    const name: string = 'car';
    export default defineSite({ theme, types: [defineType({ name, fields: { year: field.integer(${options}) } })] });`;

  write('quoin.config.ts', config('{ minimum: 1 }'));
  expect(quoin(['start', '--site', site, '--port', '0'])).toMatchObject({
    status: 1,
    stderr: 'quoin.config.ts: Type "car", field "year": "minimum": There is no such key.\n',
  });
  write('quoin.config.ts', config(''));
  const { match } = await start(site);
  expect(await (await fetch(`${match[1]}/car/`)).text()).toContain('<p>Made &lt;here&gt;</p>');
});

test('the first start prints a link that makes the administrator, and a later one does not', async () => {
  const site = scratchFolder();
  const first = await start(site);
  const [link] = /http\S+\/admin\/setup\S+/.exec(first.output());
  const body = new URLSearchParams({
    login: 'owner',
    email: 'owner@site.test',
    password: 'a long enough phrase',
  });
  expect(
    (await fetch(link, { method: 'POST', body, headers: { origin: first.match[1] }, redirect: 'manual' }))
      .status,
  ).toBe(303);
  expect((await start(site)).output()).not.toContain('/admin/setup');
});

test('users are added and changed on the command line, and a scheduled post comes out without a visitor', async () => {
  const site = scratchFolder();
  const user = (args, input) => quoin(['user', ...args, '--site', site], { input });
  expect(user(['add', 'ann', '--email', 'ann@site.test']).stdout).toBe('Added ann as subscriber.\n');
  expect(user(['update', 'ann', '--role', 'editr'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Did you mean "editor"?'),
  });
  expect(user(['update', 'bob']).stderr).toContain('There is no user "bob"');
  expect(
    user(['update', 'ann', '--role', 'editor', '--password-stdin'], 'a long enough phrase\r\n').status,
  ).toBe(0);
  expect(user(['app-password', 'ann']).stdout).toMatch(/^\w{24}\n$/);

  quoin(['import', wxrFile([item({ id: 1, status: 'future' })]), '--site', site]);
  const [, origin] = (await start(site)).match;
  await expect
    .poll(() => quoin(['query', '--site', site], { input: '{}' }).stdout, { timeout: 60_000 })
    .toContain('"ids":[1]');
  const body = new URLSearchParams({ username: 'ann', password: 'a long enough phrase' });
  expect(
    (await fetch(`${origin}/admin/login`, { method: 'POST', body, headers: { origin }, redirect: 'manual' }))
      .status,
  ).toBe(303);
});
