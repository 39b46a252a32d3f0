import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attachment, category, defineType, field, post, renderHtml, unserialize } from 'quoin';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { filesIn, pdf, picture, sound } from '#test/files';
import { ORIGIN, onBothDatabases, scratchFolder, testSite } from '#test/site';
import { image, item, menuItem, OLD, php, term, wxrFile } from '#test/wxr';

const UP = `${OLD}/wp-content/uploads`;
const at = (id, path, more) => image(id, { url: `${UP}/${path}`, ...more });
const small = (width) => picture({ width, height: 20 });
const notes = ({ leftOut }) =>
  Object.fromEntries(leftOut.map(({ reason, examples }) => [reason, examples.sort()]));

function folderOf(files) {
  const folder = scratchFolder();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** The size of the image that an address leads to. */
async function sizeAt(site, path) {
  const { location } = await site.visit(path);
  const response = await site.fetch(new Request(ORIGIN + (location ?? path)));
  if (response.status !== 200) return response.status;
  const { width, height } = await sharp(await response.arrayBuffer()).metadata();
  return `${width}x${height}`;
}

onBothDatabases('media from a folder', (makeSite) => {
  test('comes to a site that was imported without it, and all links then lead to it', async () => {
    const car = defineType({ name: 'car', fields: { manual: field.url() } });
    const site = await makeSite({ types: [car] });
    const content = (up, a, sized, song) =>
      `<a href="${up}/${a}"><img src="${up}/${sized}" srcset="${up}/${sized} 300w, ${up}/${a} 450w"></a>\n\n${song}\n\n<img src="${UP}/gone.jpg">`;
    const file = wxrFile([
      term({ id: 1, slug: 'news', meta: { picture: `${UP}/2020/05/a.jpg` } }),
      item({
        id: 1,
        content: content(UP, '2020/05/a.jpg', '2020/05/a-300x199.jpg', `${UP}/2019/01/song.wav`),
      }),
      item({
        id: 2,
        type: 'car',
        content: `<!-- wp:cover {"url":"${UP.replaceAll('/', '\\/')}\\/2020\\/05\\/a-150x150.jpg"} /-->`,
        meta: { manual: `${UP}/2019/01/by-ftp.pdf#page=2`, _list: php([`${UP}/2020/05/a.jpg`]) },
      }),
      at(3, '2020/05/a.jpg'),
      at(4, '2019/01/song.wav'),
      at(5, 'gone.jpg'),
      menuItem(6, { url: `${UP}/2019/01/by-ftp.pdf`, title: 'Prices' }),
    ]);
    const mediaDir = folderOf({
      '2020/05/a.jpg': await picture({ width: 450, height: 300 }),
      '2019/01/song.wav': sound(),
      '2019/01/by-ftp.pdf': pdf(),
    });
    await site.import(file);
    expect((await site.get(post, 1)).content).toContain(`href="${UP}/2020/05/a.jpg"`);
    const dry = await site.import(file, { mediaDir, dryRun: true });
    expect(filesIn(join(site.folder, 'uploads'))).toEqual([]);
    const report = await site.import(file, { mediaDir });
    expect(report).toEqual({ ...dry, dryRun: false });
    expect([report.added.files, notes(report)]).toEqual([
      3,
      { 'A file is not in the media folder': [`${UP}/gone.jpg`] },
    ]);

    const [article, vehicle] = [await site.get(post, 1), await site.get(car, 2)];
    expect(article.content).toBe(
      content(
        '/uploads',
        '2020/05/a.jpg',
        '2020/05/a-300x200.webp',
        '[embed src="/uploads/2019/01/song.wav" /]',
      ),
    );
    expect(await renderHtml(await site.content(article))).toMatch(
      /<audio.*src="\/uploads\/2019\/01\/song.wav"/,
    );
    expect([
      vehicle.content,
      vehicle.fields.manual,
      vehicle.meta._list,
      (await site.terms.get(category, 1)).meta.picture,
      (await site.menus.get('main'))[0].link,
    ]).toEqual([
      '<!-- wp:cover {"url":"\\/uploads\\/2020\\/05\\/a-150x150.webp"} /-->',
      '/uploads/2019/01/by-ftp.pdf#page=2',
      php(['/uploads/2020/05/a.jpg']),
      '/uploads/2020/05/a.jpg',
      '/uploads/2019/01/by-ftp.pdf',
    ]);
    expect(await sizeAt(site, '/wp-content/uploads/2020/05/a.jpg')).toBe('450x300');
    expect(await sizeAt(site, '/wp-content/uploads/2020/05/a-300x199.jpg')).toBe('300x200');
    expect(await site.visit('/wp-content/uploads/2019/01/by-ftp.pdf')).toMatchObject({
      status: 301,
      location: '/uploads/2019/01/by-ftp.pdf',
    });
    expect(await sizeAt(site, '/wp-content/uploads/gone.jpg')).toBe(404);

    const files = filesIn(join(site.folder, 'uploads'));
    expect(await site.import(file, { mediaDir })).toMatchObject({
      added: { files: 0 },
      alreadyThere: { files: 2 },
    });
    rmSync(join(site.folder, 'uploads/2020/05/a.jpg'));
    expect(await sizeAt(site, '/uploads/2020/05/a.jpg')).toBe(404);
    expect((await site.import(file, { mediaDir })).added.files).toBe(1);
    expect(filesIn(join(site.folder, 'uploads'))).toEqual(files);
  });
});

test('each old address leads to its own image: scaled, edited, or named like another', async () => {
  const site = await testSite();
  const names = [
    'big-scaled.jpg',
    'cut-e1600000000000.jpg',
    'a.jpg',
    'a-30x20.jpg',
    'A.jpg',
    'sites/2/a.jpg',
  ];
  const mediaDir = folderOf(
    Object.fromEntries(await Promise.all(names.map(async (name, n) => [name, await small(21 + n)]))),
  );
  const details = php({ sizes: { odd: { file: 'a-10x10-c.webp', width: 10, height: 10 } } });
  await site.import(
    wxrFile(
      names.map((name, n) => at(n + 1, name, { meta: n === 2 ? { _wp_attachment_metadata: details } : {} })),
    ),
    { mediaDir },
  );
  const wanted = {
    'big-scaled.jpg': 21,
    'big.jpg': 21,
    'big-1024x683.jpg': 21,
    'cut.jpg': 22,
    'cut-e1600000000000-150x150.jpg': 22,
    'a-10x10.jpg': 23,
    'a-10x10-c.webp': 23,
    'a-30x20.jpg': 24,
    'A.jpg': 25,
    'sites/2/a-10x10.jpg': 26,
  };
  for (const [name, width] of Object.entries(wanted))
    expect(await sizeAt(site, `/wp-content/uploads/${name}`), name).toBe(`${width}x20`);
  expect(await sizeAt(site, '/blog/wp-content/uploads/a.jpg?w=10')).toBe('23x20');
  expect(
    unserialize((await site.get(attachment, 3)).meta._wp_attachment_metadata).value.sizes.odd.width,
  ).toBe(10);
});

test('a folder above the uploads will do, names may be spelt otherwise, and no path leads out', async () => {
  const site = await testSite();
  const [jpeg, up] = [await small(30), 'copy/htdocs/wp-content/uploads'];
  const top = folderOf({
    'secret.txt': 'secret',
    'copy/htdocs/readme.txt': 'not an upload',
    [`${up}/2020/05/${'café.jpg'.normalize('NFD')}`]: jpeg,
    [`${up}/2020/05/${encodeURIComponent('写真.jpg')}`]: jpeg,
    [`${up}/2020/05/two words.JPG`]: jpeg,
    [`${up}/2020/05/really-png.jpg`]: await picture({ width: 9, height: 9, format: 'png' }),
    [`${up}/2020/05/whole.jpg`]: jpeg,
    [`${up}/broken.jpg`]: jpeg.subarray(0, 200),
    [`${up}/logo.svg`]: '<svg/>',
  });
  symlinkSync(join(top, 'secret.txt'), join(top, up, 'link.txt'));
  const svgs = Array.from({ length: 12 }, (_, n) => at(100 + n, `icon-${n}.svg`));
  const file = wxrFile([
    ...['café.jpg', '写真.jpg', 'two%20words.jpg', 'really-png.jpg', 'whole-scaled.jpg'].map((name, n) =>
      at(n + 1, `sites/7/2020/05/${name}`),
    ),
    ...['broken.jpg', 'link.txt', 'readme.txt', `${'..%2F'.repeat(4)}secret.txt`].map((name, n) =>
      at(n + 10, name),
    ),
    at(20, 'x.txt', { meta: { _wp_attached_file: join(top, 'secret.txt') } }),
    at(21, 'y.txt', { meta: { _wp_attached_file: '../../../../secret.txt' } }),
    ...svgs,
  ]);
  await expect(site.import(file, { mediaDir: join(top, 'none') })).rejects.toThrow('There is no such folder');
  expect(await site.count(attachment)).toBe(0);

  const report = await site.import(file, { mediaDir: join(top, 'copy') });
  expect(filesIn(join(site.folder, 'uploads/2020/05'))).toEqual([
    'cafe.jpg',
    'really-png.png',
    'two-words.jpg',
    'whole-scaled.jpg',
    '写真.jpg',
  ]);
  expect(notes(report)).toEqual({
    'The media library refused a file': [expect.stringContaining('"broken.jpg" is a damaged image')],
    'A file is a link that leads out of the media folder': [`${UP}/link.txt`],
    'A file is not in the media folder': ['../../../../secret.txt', 'readme.txt', 'x.txt', 'y.txt'].map(
      (name) => `${UP}/${name}`,
    ),
    'A file is of a kind that the media library does not take': svgs
      .map((_, n) => `${UP}/icon-${n}.svg`)
      .sort(),
  });
  expect(
    await sizeAt(site, `/wp-content/uploads/sites/7/2020/05/${encodeURI('café.jpg'.normalize('NFD'))}`),
  ).toBe('30x20');
});
