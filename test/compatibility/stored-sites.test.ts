import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, inject, test } from 'vitest';
import { quoin } from '#test/cli';
import { newPostgresDatabase, scratchFolder, testSite } from '#test/site';
import { MIGRATIONS } from '../../src/db/migrations.js';
import { config, contentOf, PASSWORD } from './site.mjs';

const SITES = join(import.meta.dirname, 'sites');
const PAGES = {
  '/cars/first-name/': /Amazon.*Crème.*東京.*A good car.*Still for sale\?.*Nine to five/s,
  '/make/volvo/': /Amazon/,
  '/?s=creme': /1 found/,
  '/fleet/dinghy/': /Dinghy.*12.*Wood/s,
  '/events/': /Quiz.*The Hall/s,
  '/gallery/coast/dawn/': /Dawn/,
  '/wp-json/events/v1/occurrences?from=2026-06-01&to=2026-08-31':
    /2026-06-10T19:30:00\+01:00(?!.*07-08).*2026-08-12T19:30/,
  '/uploads/2026/06/a.txt': /^Notes$/,
};

async function expectWhole(stored, options) {
  const { appPassword, content } = JSON.parse(readFileSync(join(stored, 'content.json'), 'utf8'));
  const site = await testSite(config, options);
  expect(await contentOf(site)).toMatchObject(content);
  const browser = site.visitor();
  for (const [path, pattern] of Object.entries(PAGES))
    expect((await browser.get(path)).text(), path).toMatch(pattern);
  const authorization = `Basic ${btoa(`ada:${appPassword}`)}`;
  expect((await browser.request('/wp-json/wp/v2/users/me', { headers: { authorization } })).json().name).toBe(
    'Ada Quay',
  );
  await (await browser.get('/admin/login')).submit({ username: 'ada', password: PASSWORD });
  expect((await browser.get('/admin/screen/contact')).text()).toContain('A question');
  // The mail of the forms was waiting to be sent.
  site.clock.advance({ hours: 1 });
  await site.runJobs();
  expect(site.mail.map(({ text }) => text).join()).toContain('When are you open?');
  expect((await site.publish('post', { title: 'New' })).id).toBeGreaterThan(content.posts.at(-1).id);
  expect(site.logged).toEqual([]);
}

test('there is a stored site for each version of the database', () => {
  expect(readdirSync(SITES)).toEqual(expect.arrayContaining(MIGRATIONS.map((_, index) => `${index + 1}`)));
});

describe.each(readdirSync(SITES))('the site that was stored in format %s', (name) => {
  const stored = join(SITES, name);

  test('opens whole', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'quoin.sqlite'), gunzipSync(readFileSync(join(stored, 'quoin.sqlite.gz'))));
    cpSync(join(stored, 'uploads'), join(folder, 'uploads'), { recursive: true });
    await expectWhole(stored, { folder });
  });

  test.skipIf(!inject('postgres'))('is restored whole from its backup, on PostgreSQL', async () => {
    const [folder, databaseUrl] = [scratchFolder(), await newPostgresDatabase()];
    const args = ['restore', join(stored, 'backup.tar.gz'), '--site', folder];
    expect(quoin(args, { env: { DATABASE_URL: databaseUrl } })).toMatchObject({ status: 0 });
    await expectWhole(stored, { folder, databaseUrl });
  });
});
