import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { browserFor } from 'quoin/testing';
import { describe, expect, inject, onTestFinished, test, vi } from 'vitest';
import { bucketServer } from '#test/bucket';
import { quoin, quoinUntil } from '#test/cli';
import { pdf } from '#test/files';
import { writeFiles } from '#test/packages';
import { startPostgres } from '#test/postgres';
import { findInitdb } from '#test/programs';
import { scratchFolder } from '#test/site';

const PASSWORD = 'a long enough phrase';
const CONFIG = `
import { appendFileSync } from 'node:fs';
import { defineSite, post } from 'quoin';

export default defineSite({
  setup(site) {
    const open = (path, handle, more) => site.route(path, { needs: 'nobody', handle, ...more });
    site.job('note', (n) => appendFileSync(process.env.NOTES, n + '\\n'));
    open('/pid', () => process.pid);
    open('/limited', () => 'ok', { limit: { tries: 3, minutes: 5 } });
    open('/jobs', async () => {
      for (let n = 0; n < 30; n++) await site.enqueue('note', n, { runAt: new Date(Date.now() + 1) });
      return 'ok';
    });
    open('/switch/:how', async ({ params }) => (await site.plugins[params.how]('social'), 'ok'));
    open('/user', async () => {
      await site.users.add({ login: 'ann', role: 'administrator', email: 'ann@site.test', password: '${PASSWORD}' });
      return 'ok';
    });
    open('/add/:title', async ({ params }) => (await site.save(post, { ...params, status: 'publish' })).id);
    open('/upload', async () => {
      const content = Buffer.from(process.env.PDF, 'base64');
      return (await site.addMedia({ name: 'a.pdf', content })).url;
    });
  },
});`;

const soon = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });
const siteFolder = () => writeFiles(scratchFolder(), { 'quoin.config.ts': CONFIG });

describe.skipIf(!inject('postgres'))('two processes on PostgreSQL', () => {
  test('serve one site, through the death of one and a restart of the database', async () => {
    const postgres = await startPostgres(findInitdb(), inject('scratch'));
    onTestFinished(postgres.stop);
    const bucket = await bucketServer();
    const env = {
      DATABASE_URL: `${postgres.url}/postgres`,
      S3_URL: bucket.url,
      AWS_ACCESS_KEY_ID: bucket.accessKeyId,
      AWS_SECRET_ACCESS_KEY: bucket.secretAccessKey,
      NOTES: join(scratchFolder(), 'notes'),
      PDF: pdf().toString('base64'),
    };
    async function start() {
      const { child, match } = await quoinUntil(
        ['start', '--site', siteFolder(), '--port', '0'],
        / is at (\S+)/,
        env,
      );
      const get = (path) => fetch(match[1] + path);
      return { child, origin: match[1], get, text: async (path) => (await get(path)).text() };
    }
    // Both find an empty database, and one makes the tables.
    const [a, b] = await Promise.all([start(), start()]);

    // A session made by one holds at the other, and so does a type made in its admin.
    await a.get('/user');
    const at = ({ origin }) =>
      browserFor({ url: () => origin, fetch: (request) => fetch(request, { redirect: 'manual' }) });
    const [atA, atB] = [at(a), at(b)];
    await (await atA.get('/admin/login')).submit({ username: 'ann', password: PASSWORD });
    for (const [name, value] of atA.cookies) atB.cookies.set(name, value);
    expect((await b.get('/boat/')).status).toBe(404);
    await (await atA.get('/admin/types/type')).submit({ singular: 'Boat' });
    await soon(async () => expect((await atB.get('/admin/content/boat')).text()).toContain('Boats'));
    expect((await b.get('/boat/')).status).toBe(200);

    const tries = [];
    for (const one of [a, b, a, b]) tries.push((await one.get('/limited')).status);
    expect(tries).toEqual([200, 200, 200, 429]);
    const upload = await (await a.get('/upload')).json();
    expect(Buffer.from(await (await b.get(upload)).arrayBuffer())).toEqual(pdf());

    await a.get('/jobs');
    const notes = () => readFileSync(env.NOTES, 'utf8').trim().split('\n').map(Number);
    await soon(() => expect(notes().sort((x, y) => x - y)).toEqual([...Array(30).keys()]));

    expect(await b.text('/')).not.toMatch(/og:title|Before/);
    await a.get('/switch/activate');
    await a.get('/add/Before');
    await soon(async () => expect(await b.text('/')).toMatch(/og:title.*Before/s));

    // Neither hears of what happens while it is cut off, and both catch up.
    postgres.stop();
    await soon(async () =>
      expect([(await a.get('/healthz')).status, (await b.get('/')).status]).toEqual([503, 503]),
    );
    postgres.start();
    await soon(async () => expect((await a.get('/switch/deactivate')).status).toBe(200));
    await a.get('/add/After');
    await soon(async () => expect(await b.text('/')).toContain('After'));
    expect(await b.text('/')).not.toContain('og:title');

    const [saved, answers] = [[], new Set()];
    const keepSaving = async (one, name) => {
      for (let n = 0; n < 15; n++) {
        if (name === 'a0' && n === 5) one.child.kill('SIGKILL');
        const response = await one.get(`/add/${name}-${n}`).catch(() => undefined);
        if (one === b) answers.add(response?.status).add((await b.get('/')).status);
        if (response?.ok) saved.push(await response.json().catch(() => 1));
      }
    };
    await Promise.all([keepSaving(a, 'a0'), keepSaving(a, 'a1'), keepSaving(b, 'b0'), keepSaving(b, 'b1')]);
    expect([...answers]).toEqual([200]);
    const listed = await b.get('/wp-json/wp/v2/posts?per_page=100&_fields=id');
    const ids = (await listed.json()).map(({ id }) => id);
    expect([ids, Number(listed.headers.get('x-wp-total'))]).toEqual([
      expect.arrayContaining(saved),
      ids.length,
    ]);
    expect(notes()).toHaveLength(30);
  });
});

test('workers share a port, one that dies is replaced, and all stop when told', async () => {
  const args = ['start', '--site', siteFolder(), '--port', '0', '--workers', '2'];
  const { child, match, exited, output } = await quoinUntil(args, / is at (\S+)/);
  const get = (path) =>
    fetch(match[1] + path, { headers: { connection: 'close' }, signal: AbortSignal.timeout(2000) });
  const pids = new Set();
  const until = (count) =>
    soon(async () => expect(pids.add(await (await get('/pid')).json()).size).toBe(count));
  await until(2);
  for (const title of ['First', 'Second']) {
    await get(`/add/${title}`);
    for (const _ of [1, 2, 3]) expect(await (await get('/')).text()).toContain(title);
  }
  process.kill([...pids][0], 'SIGKILL');
  await until(3);
  child.kill('SIGTERM');
  expect(await exited).toEqual([0, null]);
  for (const pid of pids) expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  expect(output().match(/ is at |Another takes its place/g)).toHaveLength(2);
});

test('a site that cannot open fails once, with workers too', () => {
  const folder = writeFiles(scratchFolder(), { 'quoin.config.ts': 'throw new Error("Broken");' });
  const { status, stderr } = quoin(['start', '--site', folder, '--port', '0', '--workers', '3']);
  expect([status, stderr.match(/^quoin.config.ts: Broken/gm)?.length]).toEqual([1, 1]);
});
