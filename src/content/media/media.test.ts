import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import { defineType, field } from 'quoin';
import sharp from 'sharp';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { animation, filesIn, heic, PLACE, pdf, picture, redCorner, sound } from '#test/files';
import { newPostgresDatabase, scratchFile, scratchFolder } from '#test/site';
import { SiteState } from '../../app/state.js';
import { openDatabase } from '../../db/open.js';
import { ForbiddenError, NotFoundError } from '../../kernel/errors.js';
import { BUILT_IN_ROLES } from '../../users/roles.js';
import { serveUpload } from '../../web/uploads.js';
import { attachment, page, post } from '../built-in.js';
import { postHooks } from '../hooks.js';
import { addMedia, removeFiles, UploadError } from './add.js';
import { Files } from './files.js';
import { usesOf } from './uses.js';

const house = defineType({
  name: 'house',
  fields: {
    rooms: field.integer(),
    plan: field.file({ queryable: false }),
    photos: field.gallery(),
    agent: field.group({ portrait: field.image() }),
    floors: field.repeater({ views: field.gallery() }),
    sections: field.flexible({ hero: { picture: field.image() } }),
  },
});

async function openStore({ engine = 'SQLite', url = 'http://site.test' } = {}) {
  const folder = scratchFolder();
  const db = await openDatabase(engine === 'SQLite' ? join(folder, 'db') : await newPostgresDatabase());
  onTestFinished(() => db.close());
  const clock = () => new Date('2026-06-15T12:00:00Z');
  const store = new SiteState({
    folder,
    db,
    files: new Files(join(folder, 'uploads')),
    clock,
    log: console,
    url,
    fixed: {},
  });
  for (const type of [post, page, attachment, house]) store.types.add(type.name, type, 'the test');
  for (const role of BUILT_IN_ROLES) store.roles.add(role, 'the test');
  await store.load();
  return {
    store,
    site: store.content,
    add: async (name, content, options) => addMedia(store, { name, content: await content }, options),
    stored: () => filesIn(join(folder, 'uploads')),
    async load(link) {
      const request = new Request(new URL(link, url));
      const response = await serveUpload(store.files, request, decodeURIComponent(link));
      return Buffer.from(await response.arrayBuffer());
    },
  };
}

const withSizes = (media) => [media, ...media.sizes];

describe('images', () => {
  test('get every named size as WebP, and none that would enlarge them', async () => {
    const { add, load } = await openStore();
    const sizesOf = async (width, height) =>
      (await add('a.jpg', picture({ width, height }))).sizes.map(
        (one) => `${one.name} ${one.width}x${one.height}`,
      );
    expect(await sizesOf(2400, 1200)).toEqual([
      'thumbnail 150x150',
      'medium 300x150',
      'medium_large 768x384',
      'large 1024x512',
      '1536x1536 1536x768',
      '2048x2048 2048x1024',
    ]);
    expect(await sizesOf(200, 100)).toEqual(['thumbnail 150x100']);
    expect(await sizesOf(40, 40)).toEqual([]);
    const medium = await sharp(await load('/uploads/2026/06/a-300x150.webp')).metadata();
    expect(medium).toMatchObject({ format: 'webp', width: 300, height: 150 });
  });

  test.each([
    [3, 'bottom right', 400],
    [6, 'top right', 320],
    [8, 'bottom left', 320],
  ])('with orientation %i are upright at every size', async (orientation, corner, width) => {
    const { add, load } = await openStore();
    const media = await add('a.jpg', picture({ width: 400, height: 320, orientation }));
    expect([media.width, media.sizes.length]).toEqual([width, 2]);
    for (const size of withSizes(media)) {
      const content = await load(size.url);
      const { orientation: left = 1, ...metadata } = await sharp(content).metadata();
      expect([await redCorner(content), left, metadata.width]).toEqual([corner, 1, size.width]);
    }
  });

  test.each([['jpeg'], ['png'], ['webp'], ['avif'], ['jpeg', 6]])(
    'in %s lose their location and keep their colour profile',
    async (format, orientation) => {
      const { add, load } = await openStore();
      const given = await picture({ format, orientation, location: true, profile: 'p3' });
      const before = await sharp(given).metadata();
      expect(before.exif.includes(PLACE)).toBe(true);
      for (const { url } of withSizes(await add(`a.${format}`, given))) {
        const content = await load(url);
        const { exif, xmp, icc } = await sharp(content).metadata();
        expect([exif, xmp, content.includes(PLACE)]).toEqual([undefined, undefined, false]);
        expect(icc).toEqual(before.icc);
      }
    },
  );

  test.each(['jpeg', 'png', 'webp'])(
    'in %s keep their pixels, and lose what follows their end',
    async (format) => {
      const { add, load } = await openStore();
      const given = await picture({ format, location: true });
      const content = await load((await add(`a.${format}`, Buffer.concat([given, Buffer.from(PLACE)]))).url);
      expect(content.includes(PLACE)).toBe(false);
      expect((await sharp(content).raw().toBuffer()).equals(await sharp(given).raw().toBuffer())).toBe(true);
    },
  );

  test.each(['gif', 'webp'])('in %s stay animated', async (format) => {
    const { add, load } = await openStore();
    const media = await add(`a.${format}`, animation({ format }));
    expect(withSizes(media).map(({ height }) => height)).toEqual([200, 150, 150]);
    for (const { url } of withSizes(media))
      expect(await sharp(await load(url)).metadata()).toMatchObject({ pages: 3, delay: [100, 200, 300] });
  });

  test('with too many pixels are refused before they are decoded', async () => {
    const png = await picture({ format: 'png' });
    png.writeUInt32BE(20_000, 16);
    png.writeUInt32BE(20_000, 20);
    png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
    await expect((await openStore()).add('a.png', png)).rejects.toThrow(
      'limit for an image is 120 megapixels',
    );
  });
});

describe('files', () => {
  test.each([
    ['željko.png', 'zeljko.png'],
    ['写真 1.PNG', '写真-1.png'],
    ['../../shell.php.png', 'shell-php.png'],
    ['C:\\Photos\\100% #1?.png', '100-1.png'],
    ['😀.png', 'file.png'],
    ['pasted', 'pasted.png'],
    [`${'語'.repeat(200)}.png`, `${'語'.repeat(70)}.png`],
  ])('named %s load at every size', async (name, expected) => {
    const { add, load } = await openStore();
    const media = await add(name, picture({ format: 'png' }));
    expect(media.url).toBe(`/uploads/2026/06/${encodeURIComponent(expected)}`);
    for (const { url } of withSizes(media)) expect(await redCorner(await load(url))).toBe('top left');
  });

  test.each([
    ['a.pdf', pdf(), 'application/pdf'],
    ['a.wav', sound(), 'audio/wav'],
    ['a.csv', Buffer.from('BMW,caf\xe9\r\n', 'latin1'), 'text/csv'],
    ['a.txt', Buffer.from('\ufeffHello', 'utf16le'), 'text/plain'],
  ])('such as %s are stored as they are, from a path or a stream', async (name, content, mimeType) => {
    const { store, load } = await openStore();
    const path = scratchFile(content);
    for (const source of [{ path }, { stream: Readable.from([content]) }]) {
      const media = await addMedia(store, { name, ...source });
      expect(media).toMatchObject({ mimeType, width: null, sizes: [] });
      expect(await load(media.url)).toEqual(content);
    }
    expect(readFileSync(path)).toEqual(content);
  });

  const cut = async (options) => (await picture(options)).subarray(0, -60);
  const text = (content) => () => Buffer.from(content);
  test.each([
    ['a.pdf', pdf, 'is too large. The limit is 100 bytes.', { maxSize: 100 }],
    ['a.txt', text(''), 'is empty.'],
    ['a.html', text('<p>Hi</p>'), 'is a kind of file that cannot be uploaded.'],
    ['a.svg', text('<svg/>'), 'is a kind of file that cannot be uploaded.'],
    ['a.js', text('alert(1)'), 'is a kind of file that cannot be uploaded.'],
    ['a.php', picture, 'is a kind of file that cannot be uploaded.'],
    [
      'a.pdf',
      pdf,
      'is a kind of file that is not accepted here. Use image files or .zip.',
      { accept: ['image/*', '.zip'] },
    ],
    ['a.jpg', text('<svg/>'), 'is not what its name says'],
    ['a.txt', text('<!DOCTYPE html><p>Hi'), 'is not what its name says'],
    ['a.png', picture, 'is not what its name says: it holds a .jpg file.'],
    ['a.csv', picture, 'is not what its name says'],
    ['a.docx', text('PK\x03\x04'), 'is not what its name says'],
    ['a.jpg', cut, 'is a damaged image'],
    ['a.png', () => cut({ format: 'png', width: 100, height: 100 }), 'is a damaged image'],
    ['a.jpg', heic, 'is a HEIC photo'],
  ])('refusal %#: %s', async (name, make, reason, options) => {
    const { add, stored, site } = await openStore();
    const error = await add(name, make(), options).catch((error) => error);
    expect(error).toBeInstanceOf(UploadError);
    expect(error.message).toContain(`"${name}" ${reason}`);
    expect([stored(), (await site.query('attachment')).posts]).toEqual([[], []]);
  });

  test('an endless stream is stopped at the limit, and a broken one is reported', async () => {
    const { store, stored } = await openStore();
    const endless = new Readable({ read: () => endless.push(Buffer.alloc(1024, 'a')) });
    await expect(addMedia(store, { name: 'a.txt', stream: endless }, { maxSize: 2048 })).rejects.toThrow(
      '2 KB',
    );
    const stream = new Readable().destroy(new Error('Cut off'));
    await expect(addMedia(store, { name: 'a.txt', stream })).rejects.toThrow('Cut off');
    expect([endless.destroyed, stored()]).toEqual([true, []]);
  });

  test('a site in a subfolder links to its files from the root of the host', async () => {
    const { add, store, stored } = await openStore({ url: 'http://site.test/blog' });
    const media = await add('a.pdf', pdf(), { accept: ['.PDF'] });
    expect(media.url).toBe('/blog/uploads/2026/06/a.pdf');
    await removeFiles(store, media);
    expect(stored()).toEqual([]);
  });

  test.each(['../db', '/a', 'a/../../db', 'a\\b', '', 'a\0'])(
    'the folder refuses the key %j',
    async (key) => {
      const files = new Files(join(scratchFolder(), 'uploads'));
      for (const step of [() => files.put(key, pdf), () => files.open(key), () => files.remove(key)])
        await expect(step()).rejects.toThrow('is not a path inside the uploads folder');
    },
  );
});

for (const engine of ['SQLite', 'PostgreSQL']) {
  describe.skipIf(engine === 'PostgreSQL' && !inject('postgres'))(`attachments on ${engine}`, () => {
    test('one call stores a file, attaches it and makes it the featured image', async () => {
      const { add, site, store } = await openStore({ engine });
      const parent = await site.save('post', { title: 'Trip', status: 'publish' });
      const details = { alt: 'A cove', caption: 'Sand & <b>sea</b>' };
      const media = await add('My cove.jpg', picture(), { parent, featured: true, ...details });
      expect(media).toMatchObject({ title: 'My cove', mimeType: 'image/jpeg', ...details });
      expect(await store.db.kysely.selectFrom('posts').selectAll().orderBy('id').execute()).toMatchObject([
        { image_id: media.id },
        { type: 'attachment', status: 'publish', parent_id: parent.id },
      ]);
    });

    test('nothing is left when the parent cannot take the file', async () => {
      const { add, site, store, stored } = await openStore({ engine });
      const parent = await site.save('post', { title: 'Trip' });
      store.hooks.add(postHooks('post').saved, () => Promise.reject(new Error('Locked')), 'the test');
      await expect(add('a.jpg', picture(), { parent, featured: true })).rejects.toThrow('Locked');
      await expect(add('a.pdf', pdf(), { parent, featured: true })).rejects.toThrow('is not an image');
      await expect(add('a.pdf', pdf(), { featured: true })).rejects.toThrow('needs a "parent"');
      await expect(add('a.pdf', pdf(), { parent: 99 })).rejects.toThrow(NotFoundError);
      expect(stored()).toEqual([]);
      expect(await store.db.kysely.selectFrom('posts').select('id').execute()).toEqual([{ id: parent.id }]);
    });

    test('a user needs the right to upload, and to edit the parent', async () => {
      const { add, site, stored } = await openStore({ engine });
      const author = await site.users.add({ login: 'ada', role: 'author' });
      const contributor = await site.users.add({ login: 'bob', role: 'contributor' });
      const [own, others] = [await site.save('post', { author }), await site.save('post', {})];
      await expect(add('a.pdf', pdf(), { as: contributor })).rejects.toThrow('"upload_files"');
      await expect(add('a.pdf', pdf(), { as: author, parent: others })).rejects.toThrow(ForbiddenError);
      expect(stored()).toEqual([]);
      await add('a.jpg', picture({ width: 9, height: 9 }), { as: author, parent: own, featured: true });
      await add('b.pdf', pdf(), { as: { id: contributor.id, can: (name) => name === 'upload_files' } });
      expect(stored()).toEqual(['2026/06/a.jpg', '2026/06/b.pdf']);
    });

    test('uploads of one name at one time share no file', async () => {
      const { add, stored } = await openStore({ engine });
      const first = await add('a-150x150.webp', picture({ format: 'webp', width: 9, height: 9 }));
      const rest = ['png', 'png', 'png', 'jpeg'].map((format) => add(`a.${format}`, picture({ format })));
      const urls = [first, ...(await Promise.all(rest))].flatMap(withSizes).map(({ url }) => url);
      expect(urls).toHaveLength(13);
      expect(stored().map((key) => `/uploads/${key}`)).toEqual(urls.sort());
    });

    test('removing files spares those of other attachments and other sites', async () => {
      const { add, site, store, stored } = await openStore({ engine });
      const [kept, gone] = [await add('kept.pdf', pdf()), await add('写真.jpg', picture())];
      await site.delete('attachment', gone.id);
      const urls = [kept.url, '/uploads/2026/06/%6bept.pdf', `https://old.test${kept.url}`, '/uploads/../db'];
      for (const url of urls) await removeFiles(store, { ...gone, url, sizes: [] });
      expect(stored()).toHaveLength(4);
      await removeFiles(store, gone);
      await removeFiles(store, gone);
      expect(stored()).toEqual(['2026/06/kept.pdf']);
    });

    test('uses are found as featured image, in fields at any depth and in content', async () => {
      const { add, site, store } = await openStore({ engine });
      const [media, other] = [await add('写真.jpg', picture()), await add('写真.jpg', picture())];
      const { id } = media;
      const cases = [
        ['image', { image: id }],
        ['field', { fields: { plan: id } }],
        ['field', { fields: { photos: [other.id, id] } }],
        ['field', { fields: { agent: { portrait: id } } }],
        ['field', { fields: { floors: [{ views: [id] }] } }],
        ['field', { fields: { sections: [{ layout: 'hero', picture: id }] } }],
        ['content', { content: `<a href="http://site.test${media.url}">` }],
        ['content', { content: `<img src="${decodeURI(media.sizes[1].url)}">` }],
        ['content', { content: `<img class="wp-image-${id}">` }],
        ['content', { content: `[gallery columns="2" ids="7, ${id},9"]` }],
        [null, { fields: { rooms: id, plan: other.id } }],
        [null, { content: `${other.url} wp-image-${id}0 [gallery columns="${id}" ids="${id}0,2${id}"]` }],
      ];
      const expected = [];
      for (const [how, input] of cases) {
        const saved = await site.save('house', input);
        if (how) expected.unshift({ id: saved.id, how });
      }
      expect(await usesOf(store, media)).toEqual(expected);
    });

    test('uses stop at 100, and are found behind many posts that only look like one', async () => {
      const { add, site, store } = await openStore({ engine });
      const media = await add('a.pdf', pdf());
      await store.write(async () => {
        for (let count = 0; count < 320; count++)
          await site.save('house', { fields: { [count < 110 ? 'plan' : 'rooms']: media.id } });
      });
      expect(await usesOf(store, media)).toHaveLength(100);
    });
  });
}
