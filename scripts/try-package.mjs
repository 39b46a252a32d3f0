// Installs Quoin outside the checkout, from its packed file and from its git address, and uses it as a new user would.
// usage: node scripts/try-package.mjs FILE.tgz      The git address gives the last commit.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const checkout = process.cwd();
const scratch = mkdtempSync(join(tmpdir(), 'quoin-package-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const own = Object.entries(process.env).filter(
  ([name]) => !/^(DATABASE_URL|S3_URL|SMTP_URL|QUOIN_\w+)$/.test(name),
);
const env = {
  ...Object.fromEntries(own),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_loglevel: 'error',
  // The checkout's SQLite is offered as a prebuilt one, which spares compiling it three more times.
  npm_config_better_sqlite3_local_prebuilds: scratch,
};
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

const sqlite = join(checkout, 'node_modules/better-sqlite3');
const { version } = JSON.parse(readFileSync(join(sqlite, 'package.json'), 'utf8'));
const prebuilt = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
run(sqlite, 'tar', '-czf', join(scratch, prebuilt), 'build/Release/better_sqlite3.node');

const exported = join(scratch, 'export.xml');
writeFileSync(exported, run(checkout, 'npx', 'jiti', 'bench/make-site.ts', '20'));

async function tryOut(name, source, folder) {
  const [outer, site] = [join(scratch, name), join(scratch, name, folder)];
  mkdirSync(outer);
  run(outer, 'npm', 'init', '--yes');
  run(outer, 'npm', 'install', source);
  run(outer, 'npx', 'quoin', 'init', folder);
  run(site, 'npm', 'install');
  run(site, 'npm', 'run', 'types');
  assert.match(run(site, 'npm', 'test'), /pass [1-9]/);
  assert.equal(JSON.parse(run(site, 'npx', 'quoin', 'import', exported, '--json')).added.posts.car, 20);
  run(site, 'npx', 'quoin', 'plugin', 'activate', 'events', 'gallery', 'reviews');

  const server = spawn('node_modules/.bin/quoin', ['start', '--port', '0'], { cwd: site, env });
  try {
    const [, origin, setup] = / is at (\S+)\n.*\n(\S+)/.exec(String((await once(server.stderr, 'data'))[0]));
    const get = async (url, cookie = '') => {
      const response = await fetch(new URL(url, origin), { headers: { cookie } });
      assert.equal(response.status, 200, url);
      return response.text();
    };
    assert.match(await get('/cars/'), /id="post-\d+"/);
    assert.match(await get('/projects/'), /Projects/);
    assert.match(await get(setup), /name="password"/);
    const password = 'a long enough phrase';
    const user = ['user', 'add', 'ada', '--role', 'administrator', '--password-stdin'];
    execFileSync('npx', ['quoin', ...user], { cwd: site, env, input: password });
    const body = new URLSearchParams({ username: 'ada', password });
    const { headers } = await fetch(`${origin}/admin/login`, {
      method: 'POST',
      headers: { origin },
      body,
      redirect: 'manual',
    });
    const list = await get('/admin/content/car', headers.getSetCookie()[0].split(';')[0]);
    assert.match(list, /<tr id="post-\d+"/);
    for (const [, asset] of list.matchAll(/(?:src|href)="(\/_assets\/[^"]+)"/g)) await get(asset);
  } finally {
    server.kill();
    await once(server, 'exit');
  }
  console.log(`From ${name}: the site type-checks, passes its test, imports an export and shows its admin.`);
}

await tryOut('the-packed-file', resolve(process.argv[2]), '.');
await tryOut('git', `git+${pathToFileURL(checkout)}`, 'my-site');
