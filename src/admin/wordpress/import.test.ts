import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { attachment, page, post } from 'quoin';
import { expect, test } from 'vitest';
import { client, signedIn } from '#test/admin';
import { pdf } from '#test/files';
import { onBothDatabases, scratchFolder, testSite } from '#test/site';
import { image, item, menuItem, OLD, wxr } from '#test/wxr';

const AT = '/admin/tools/import/1';
const upload = (admin, files) =>
  admin.post(
    '/admin/tools/import',
    Object.entries(files).map(([name, content]) => ['files', new File([content], name)]),
    'multipart',
  );
const added = ({ html }, label) =>
  new RegExp(`${label}</th><td>(.*?)</td><td>(.*?)</td>`).exec(html).slice(1);

onBothDatabases('the import screen', (makeSite) => {
  test('takes several files through a preview, options and progress to the report', async () => {
    const site = await makeSite();
    const admin = await signedIn(site);
    mkdirSync(join(site.folder, 'old/uploads'), { recursive: true });
    writeFileSync(join(site.folder, 'old/uploads/a.pdf'), pdf());
    const sent = await upload(admin, {
      'one.xml': wxr([menuItem(8, { post: 7 }), item({ id: 1, title: 'Hello', content: '[form id=1]' })]),
      'two.xml.gz': gzipSync(
        wxr([item({ id: 7, type: 'page' }), image(2, { url: `${OLD}/wp-content/uploads/a.pdf` })]),
      ),
    });
    const waiting = await sent.follow();
    expect([sent.location, waiting.headers.get('refresh')]).toEqual([AT, '2']);

    await site.tick();
    const preview = await admin.get(AT);
    expect([
      preview.headers.get('refresh'),
      added(preview, 'Menu items'),
      await site.count([post, page]),
    ]).toEqual([null, ['1', '0'], 0]);
    expect(preview.text()).toMatch(
      /one\.xml, two\.xml\.gz from old\.example.*The shortcode \[form\] shows as text/s,
    );
    for (const mediaDir of ['none', '.', '..', scratchFolder()])
      expect(await preview.submit({ mediaDir })).toMatchObject({
        status: 422,
        html: expect.stringContaining(`value="${mediaDir}"`),
      });

    await preview.submit({ mediaDir: 'old' });
    await preview.submit();
    expect((await admin.get(AT)).html).toContain('<progress');
    await site.tick();
    const report = await admin.get(AT);
    expect([added(report, 'Posts'), added(report, 'Media files')]).toEqual([
      ['1', '0'],
      ['1', '0'],
    ]);
    expect(report.html).toContain('<a href="/admin/content/post/1">Hello</a>');
    expect((await site.get(attachment, 2)).fields.url).toBe('/uploads/2020/05/a.pdf');

    await report.submit();
    await site.tick();
    expect(added(await admin.get(AT), 'Posts')).toEqual(['0', '1']);
    site.clock.now = new Date('2026-07-16T12:00:00Z');
    await site.tick();
    await admin.signIn('administrator');
    expect([(await admin.get(AT)).status, site.logged]).toEqual([404, []]);
  });
});

test('a file that is refused says why, and a plugin’s kind is offered without the options of WordPress', async () => {
  const site = await testSite();
  const admin = await signedIn(site);
  site.importer('notes', {
    label: 'Notes (.note)',
    accepts: ({ name }) => name.endsWith('.note'),
    read: ([file]) => file.text(),
    store: async (title, { report }) => report.countPost((await site.publish(page, { title })).type, 'added'),
  });
  expect(await upload(admin, {})).toMatchObject({
    status: 422,
    html: expect.stringMatching(/Choose a file.*Notes \(\.note\)/),
  });
  await upload(admin, { 'page.xml': '<html>' });
  await upload(admin, { 'a.note': 'Noted' });
  await site.tick();
  expect((await admin.get(AT)).text()).toContain('page.xml, line 1: This is a web page');
  await admin.post(`${AT}/remove`);
  expect((await admin.get('/admin/tools/import')).text()).toMatch(/30 daysa\.noteNot imported yet[^.]*$/);

  const preview = await admin.get('/admin/tools/import/2');
  expect(preview.html).not.toContain('downloadMedia');
  await preview.submit();
  await site.tick();
  expect(await site.titles(page)).toEqual(['Noted']);
});

test('visitors are answered meanwhile, and after a restart or a stop it goes on to a whole report', async () => {
  const site = await testSite();
  const admin = await signedIn(site);
  // The first post is more than one commit takes.
  const large = item({ id: 1, parent: 99, content: `<!--${'x'.repeat(16_100_000)}-->`, status: 'draft' });
  await upload(admin, { 'a.xml': wxr([large]), 'b.xml': wxr([item({ id: 2, parent: 99 })]) });
  await site.tick();
  await (await admin.get(AT)).submit();

  const visited = new Promise((resolve) =>
    site.action('import.posts', () => void setImmediate(resolve)),
  ).then(() => site.visit('/'));
  const running = site.tick();
  expect(await Promise.race([visited, running])).toMatchObject({ status: 200 });
  await Promise.all([running, site.close()]);

  const restarted = await site.reopen();
  const again = client(restarted);
  await again.signIn('administrator');
  expect([(await again.get(AT)).text(), await restarted.count(post, { status: 'any' })]).toEqual([
    expect.stringContaining('Storing the content: 50%'),
    1,
  ]);
  await again.post(`${AT}/stop`);
  await restarted.tick();
  expect(await restarted.count(post, { status: 'any' })).toBe(1);
  await (await again.get(AT)).submit();
  await restarted.tick();
  const report = await again.get(AT);
  expect(added(report, 'Posts')).toEqual(['2', '0']);
  expect(report.text()).toContain('The parent of a post is not in the file2');
});
