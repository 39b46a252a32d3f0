import { attachment, page } from 'quoin';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { signedIn } from '#test/admin';
import { testSite } from '#test/site';
import gallery, { album, photo, settings } from './index.js';

const content = await sharp({ create: { width: 12, height: 8, channels: 3, background: 'teal' } })
  .png()
  .toBuffer();

async function addAlbum(site, title, names, more = {}, options = {}) {
  const newPhotos = [];
  for (const name of names) newPhotos.push(await site.addMedia({ name: `${name}.png`, content }));
  const { id } = await site.save(
    album,
    { title, status: 'publish', fields: { newPhotos }, ...more },
    options,
  );
  const { posts } = await site.query(photo, { where: { parent: id }, status: 'any' });
  return [await site.get(album, id, { status: 'any' }), ...posts];
}

const shown = async (site, path) =>
  [...(await site.visit(path)).html.matchAll(/data-title="([^"]*)"/g)].map((match) => match[1]);
const coverOf = async (site, { id }) => (await site.get(album, id)).image?.title;

test('photos are under their album, keep a slug that another album has, and follow the root', async () => {
  const site = await testSite({ plugins: [gallery] });
  const [coast, dawn, pier] = await addAlbum(site, 'Coast', ['dawn', 'old-pier', 'dusk']);
  const [hills, other] = await addAlbum(site, 'Hills', ['dawn']);
  expect([coast.fields.newPhotos, coast.image.id]).toEqual([[], dawn.image.id]);
  expect([dawn.link, other.link]).toEqual(['/gallery/coast/dawn/', '/gallery/hills/dawn/']);
  expect((await site.visit(other.link)).ids).toEqual([other.id]);
  expect(await shown(site, coast.link)).toEqual(['Dawn', 'Old pier', 'Dusk']);
  expect((await site.visit(pier.link)).html).toMatch(
    /coast\/dawn\/" rel="prev".*2 of 3.*coast\/dusk\/" rel="next"/,
  );
  expect((await site.visit('/gallery/')).html).toMatch(/Coast.*3 photos.*Hills.*1 photo</);

  await site.save(photo, { id: dawn.id, parent: hills });
  expect((await site.visit(dawn.link)).location).toBe('/gallery/hills/dawn-2/');
  expect([await coverOf(site, coast), (await site.get(attachment, dawn.image.id)).parentId]).toEqual([
    'old-pier',
    hills.id,
  ]);

  const browser = await signedIn(site);
  const screen = await browser.get('/admin/screen/gallery-settings');
  const refused = await screen.submit({ 'fields.root': 'category' });
  expect([refused.status, refused.html.includes('This is the address of “Categories”')]).toEqual([422, true]);
  await screen.submit({ 'fields.root': 'art/photos', 'fields.perPage': '1' });
  for (const rest of ['', 'coast/', 'hills/dawn/'])
    expect(await site.visit(`/gallery/${rest}`)).toMatchObject({
      status: 301,
      location: `/art/photos/${rest}`,
    });
  expect(await shown(site, '/art/photos/coast/')).toEqual(['Old pier']);
  expect(await shown(site, '/art/photos/coast/?photo-page=99')).toEqual(['Dusk']);
  expect(site.logged).toEqual([]);
});

test('the photos of a draft, protected, trashed or deleted album are shown nowhere', async () => {
  const site = await testSite({ plugins: [gallery] });
  const [draft, hidden] = await addAlbum(site, 'Draft', ['secret-a'], { status: 'draft' });
  const [locked] = await addAlbum(site, 'Locked', ['secret-b'], { password: 'sesame' });
  const [open, , shy] = await addAlbum(site, 'Open', ['plain', 'secret-c']);
  await site.save(photo, { id: shy.id, status: 'private' });
  await site.save(attachment, { id: shy.image.id, status: 'private' });
  const content = `[albums] [album id=${draft.id}] [album slug=locked] [album id=${open.id}]`;
  const { link } = await site.publish(page, { title: 'All', content });
  expect(await shown(site, link)).toEqual(['Plain']);

  async function expectNothing() {
    const api = ['media', photo.name, album.name].map((route) => `/wp-json/wp/v2/${route}`);
    for (const path of [link, '/gallery/', locked.link, open.link, '/?s=a', '/sitemap.xml', ...api])
      expect((await site.visit(path)).html, path).not.toMatch(/secret/i);
    expect((await site.visit(`/?p=${hidden.id}`)).status).toBe(404);
  }
  await expectNothing();
  const unlocked = await (await site.visitor().get(locked.link)).submit({ post_password: 'sesame' });
  expect(unlocked.html).toMatch(/href="\/uploads\/[^"]*secret-b.png"/);
  await site.trash(album, draft.id);
  await expectNothing();

  await site.delete(album, draft.id);
  expect((await site.visit(`/?p=${hidden.id}`)).status).toBe(404);
  expect((await site.restore(photo, hidden.id)).status).toBe('draft');
  await expect(site.publish(photo, { id: hidden.id })).rejects.toThrow('Choose an album.');
});

test('the album’s form saves only what it changed, and only for who may', async () => {
  const site = await testSite({ plugins: [gallery] });
  const author = await signedIn(site, 'author');
  const [mine, a, b, c] = await addAlbum(site, 'Mine', ['a', 'b', 'c'], {}, { as: author.user });
  const [theirs] = await addAlbum(site, 'Theirs', []);
  const form = await author.get(`/admin/content/${album.name}/${mine.id}`);
  const order = (...photos) => ({ 'box.photos.order': photos.map(({ id }) => String(id)) });

  for (const to of ['', String(theirs.id)]) {
    const refused = await form.submit({
      ...order(c, a, b),
      'box.photos.ticked': String(a.id),
      'box.photos.to': to,
    });
    expect(refused.status).toBe(422);
    expect(refused.html).toMatch(new RegExp([c, a, b].map(({ id }) => `data-item="${id}"`).join('.*'), 's'));
    expect(await shown(site, mine.link)).toEqual(['A', 'B', 'C']);
  }
  await site.save(photo, { id: a.id, order: 9 });
  await form.submit({ 'box.photos.ticked': String(b.id), 'box.photos.to': 'trash' });
  expect(await shown(site, mine.link)).toEqual(['C', 'A']);
});

test('pages are cached for as long as the settings say, or until the button clears them', async () => {
  const site = await testSite({ plugins: [gallery] });
  const [coast, dawn] = await addAlbum(site, 'Coast', ['dawn']);
  await site.saveSettings(settings, { albumMinutes: 10, photoMinutes: 0 });
  async function isMade(path) {
    site.statements.length = 0;
    await site.visit(path);
    return site.statements.some(({ text }) => text.includes('lookup_gallery'));
  }
  const twice = async (path) => [await isMade(path), await isMade(path)];
  expect([await twice(coast.link), await twice(dawn.link)]).toEqual([
    [true, false],
    [true, true],
  ]);
  site.clock.advance({ minutes: 9 });
  expect(await isMade(coast.link)).toBe(false);
  site.clock.advance({ minutes: 1 });
  expect(await twice(coast.link)).toEqual([true, false]);

  const screen = await (await site.signIn('administrator')).get('/admin/screen/gallery-settings');
  await site.visit(coast.link);
  expect((await screen.submit({}, { button: 'Clear cached pages' })).text()).toContain('are cleared');
  expect(await twice(coast.link)).toEqual([true, false]);
  expect((await site.visitor().post('/_actions/gallery.clear-cache', {})).status).toBe(401);
});
