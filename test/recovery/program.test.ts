import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { pdf } from '#test/files';
import { basic } from '#test/rest';
import { scratchFolder, testSite } from '#test/site';
import { item, wxrFile } from '#test/wxr';
import { quickProgram } from './quick-program.js';
import { databaseOf, faultsIn } from './support.js';

/** More than a bulk edit does at once, so that one of all goes on as a job. */
const BIKES = 210;
const FEW = 12;

let program;
beforeAll(async () => {
  program = await quickProgram();
});

/** A closed site with bikes, and a function that makes a client for a server of it. */
async function prepare(bikes = FEW) {
  const site = await testSite({}, { shared: true });
  const items = Array.from({ length: bikes }, (_, at) =>
    item({ id: at + 1, type: 'bike', meta: { gears: 10 } }),
  );
  await site.import(wxrFile(items));
  const terms = [await site.terms.save('category', { name: 'Top' })];
  terms.push(await site.terms.save('category', { name: 'Under', parent: terms[0] }));
  const admin = await site.signIn('administrator');
  const authorization = basic('administrator', await site.users.addAppPassword(admin.user.id, 'Test'));
  const cookie = [...admin.cookies].map((pair) => pair.join('=')).join('; ');
  async function raising(which) {
    const body = new URLSearchParams([['action', 'edit'], ...which]);
    const page = await admin.request('/admin/list/bike/bulk', { method: 'POST', body });
    const { action, entries } = page.forms().find((form) => form.has(['edit-gears.mode']));
    const filled = new URLSearchParams(entries);
    filled.set('edit-gears.mode', 'raise');
    filled.set('edit-gears.by', '1');
    return { path: action.replace(/^http:\/\/[^/]+/, ''), body: filled };
  }
  const forms = {
    few: await raising(Array.from({ length: FEW }, (_, at) => ['id', at + 1])),
    all: await raising([['all', bikes]]),
  };
  await site.close();

  function clientOf({ url }) {
    async function send(path, body, headers) {
      const answer = await fetch(url + path, { method: 'POST', body, headers, redirect: 'manual' });
      return { status: answer.status, text: await answer.text() };
    }
    const json = { authorization, 'content-type': 'application/json' };
    return {
      save: (path, values) => send(`/wp-json/wp/v2/${path}?_fields=id`, JSON.stringify(values), json),
      upload: (name, bytes) =>
        send('/wp-json/wp/v2/media?_fields=id', bytes, {
          authorization,
          'content-type': 'application/pdf',
          'content-disposition': `attachment; filename="${name}.pdf"`,
        }),
      raise: (which) => send(forms[which].path, forms[which].body, { cookie, origin: url }),
    };
  }
  return { site, clientOf, authorization, terms: terms.map(({ id }) => id) };
}

const bytesOf = (name) => Buffer.concat([pdf(), Buffer.alloc(70_000, `%${name}`)]);

test('after 50 kills amid saves, uploads and bulk edits, all that was acknowledged is there, and nothing by halves', async () => {
  const { site, clientOf, terms } = await prepare(BIKES);
  // A post's title tells what else its save has set.
  const valuesOf = (title) => ({
    title,
    content: `All of ${title}`,
    status: title.endsWith('changed') ? 'draft' : 'publish',
    categories: [terms[title.endsWith('changed') ? 0 : 1]],
  });
  const acknowledged = { titles: new Map(), uploads: new Map(), few: 0, all: 0 };
  const sent = { few: 0, all: 0 };
  let number = 0;

  async function runUntil(signal, delay, more) {
    const server = await program.start(site);
    const client = clientOf(server);
    function accepted({ status, text }) {
      expect(status, text + server.output()).toBeLessThan(400);
      return text && JSON.parse(text).id;
    }
    async function raise(which) {
      sent[which]++;
      accepted(await client.raise(which));
      acknowledged[which]++;
    }
    async function save() {
      const title = `Post ${++number}`;
      const id = accepted(await client.save('posts', valuesOf(title)));
      acknowledged.titles.set(id, title);
      accepted(await client.save(`posts/${id}`, valuesOf(`${title} changed`)));
      acknowledged.titles.set(id, `${title} changed`);
    }
    async function upload() {
      const name = `file-${++number}`;
      acknowledged.uploads.set(accepted(await client.upload(name, bytesOf(name))), name);
    }
    const steps = [save, more === 'few' ? () => raise('few') : upload];
    await Promise.all(steps.map((step) => step()));
    if (more === 'all') await raise('all');
    const ended = Promise.allSettled(
      steps.map(async (step) => {
        for (;;) await step();
      }),
    );
    await sleep(delay);
    server.child.kill(signal);
    // Each was cut off, and none was refused.
    for (const { reason } of await ended) expect(reason).toBeInstanceOf(TypeError);
    await server.exited;
  }

  // The one run that ends by itself leaves the compiled code for the others.
  await runUntil('SIGTERM', 0, 'all');
  const delays = fc.sample(fc.noBias(fc.nat(30)), { seed: 10, numRuns: 50 });
  for (const [round, delay] of delays.entries()) {
    await runUntil('SIGKILL', delay, round % 20 === 1 ? 'all' : round % 4 === 0 ? 'few' : 'uploads');
    // In the other rounds, it is the next server that finds the database as the kill has left it.
    if (round % 20 === 19) expect(await faultsIn(site)).toEqual([]);
  }

  const after = await site.reopen();
  after.clock.now = new Date(Date.now() + 10 * 60_000);
  await after.runJobs();
  const all = async (type) =>
    (await after.query(type, { status: 'any', limit: 'all', orderBy: { id: 'asc' } })).posts;

  const posts = await all('post');
  for (const { title, content, status, terms: filed } of posts)
    expect({ title, content, status, categories: filed.category.map(({ id }) => id) }).toEqual(
      valuesOf(title),
    );
  for (const [id, title] of acknowledged.titles)
    expect([title, `${title} changed`]).toContain(posts.find((one) => one.id === id)?.title);

  const files = await all('attachment');
  for (const { title, fields } of files)
    expect(readFileSync(join(site.folder, fields.url)).equals(bytesOf(title)), title).toBe(true);
  for (const [id, name] of acknowledged.uploads) expect(files.find((one) => one.id === id)?.title).toBe(name);

  // Each bulk edit has raised all of its bikes, or none.
  const gears = (await all('bike')).map(({ fields }) => fields.gears);
  expect(gears).toEqual([...Array(FEW).fill(gears[0]), ...Array(BIKES - FEW).fill(gears[FEW])]);
  for (const [which, done] of Object.entries({ few: gears[0] - gears[FEW], all: gears[FEW] - 10 })) {
    expect(done).toBeGreaterThanOrEqual(acknowledged[which]);
    expect(done).toBeLessThanOrEqual(sent[which]);
  }
  expect(await faultsIn(site)).toEqual([]);
}, 400_000);

test('on SIGTERM a request that is under way is finished, and no new one is taken', async () => {
  const { site, authorization } = await prepare();
  const server = await program.start(site);
  const headers = { authorization, 'content-type': 'application/json', expect: '100-continue' };
  const slow = request(`${server.url}/wp-json/wp/v2/posts`, { method: 'POST', headers });
  await once(slow, 'continue');
  slow.write('{"status":"publish",');
  server.child.kill('SIGTERM');
  const isListening = () => {
    const socket = connect(new URL(server.url).port, '127.0.0.1');
    return once(socket, 'connect').then(
      () => Boolean(socket.destroy()),
      () => false,
    );
  };
  await expect.poll(isListening, { timeout: 20_000 }).toBe(false);
  const [{ statusCode }] = await once(slow.end('"title":"Slow"}'), 'response');
  expect([statusCode, await server.exited, await (await site.reopen()).titles('post')]).toEqual([
    201,
    [0, null],
    ['Slow'],
  ]);
});

test.skipIf(spawnSync('prlimit', ['--version']).error)(
  'a server whose files cannot grow says so, still shows pages, and recovers',
  async () => {
    const { site, clientOf } = await prepare();
    const server = await program.start(site);
    const client = clientOf(server);
    const limit = (bytes) =>
      execFileSync('prlimit', ['--pid', String(server.child.pid), `--fsize=${bytes}:`]);
    const tryAll = async () =>
      [
        await client.save('posts', { title: 'A' }),
        await client.upload('a', bytesOf('a')),
        await client.raise('few'),
      ].map(({ status }) => status);
    limit(Math.max(statSync(join(site.folder, 'quoin.sqlite-wal')).size, 1));
    expect(await tryAll()).toEqual([507, 507, 507]);
    expect([(await fetch(server.url)).status, server.output()]).toEqual([
      200,
      expect.stringContaining('quoin.sqlite is full or failing'),
    ]);
    limit('unlimited');
    expect([await tryAll(), await faultsIn(site)]).toEqual([[201, 201, 303], []]);
  },
);

test('backup, doctor and restore say what they did, and fail where they must', async () => {
  const site = await testSite();
  await site.publish('post', { title: 'Kept' });
  const file = join(scratchFolder(), 'site.tar.gz');
  function run(...args) {
    const { status, stdout, stderr } = program.run([...args, '--site', site.folder]);
    return `${status} ${stdout}${stderr}`;
  }
  expect(run('backup', file)).toMatch(/^0 Wrote .*: 1 post, 0 comments, 0 users and 0 files\.\n$/);
  await (await databaseOf(site)).run('delete from post_counts');
  expect(run('doctor')).toMatch(
    /^1 fault +counters: .*\n +post publish\n.*\n1 fault found. quoin doctor --repair mends 1/,
  );
  expect(run('doctor', '--repair', '--json')).toMatch(/^0 \[\{"level":"repaired","check":"counters"/);

  await site.publish('post', { title: 'Later' });
  expect(run('restore', file)).toMatch(/^1 There is a site in .* Nothing was changed. Add --yes/);
  expect(run('restore', file, '--yes')).toMatch(
    /^0 Restored .*\n.* is kept as .*quoin.sqlite.before-restore/,
  );
  expect(await site.titles('post')).toEqual(['Kept']);
});
