import { once } from 'node:events';
import { createServer } from 'node:http';
import apiFetch from '@wordpress/api-fetch';
import { defineType, field } from 'quoin';
import { expect, onTestFinished, test, vi } from 'vitest';
import WPAPI from 'wpapi';
import { PASSWORD } from '#test/admin';
import { inChromium, servedSite } from '#test/browser';
import { picture } from '#test/files';
import { basic, restClients } from '#test/rest';

const car = defineType({ name: 'car', fields: { price: field.integer({ public: true }) } });

test('wpapi discovers the API, and creates, lists, pages, uploads, updates and deletes', async () => {
  const site = await servedSite({ types: [car] });
  const { login: username, password } = (await restClients(site)).editor;
  const wp = (await WPAPI.discover(site.origin)).auth({ username, password });

  const tag = await wp.tags().create({ name: 'Winter' });
  for (const title of ['One', 'Two', 'Three'])
    await wp.posts().create({ title, status: 'publish', tags: [tag.id] });
  const first = await wp.posts().tags([tag.id]).perPage(2).embed();
  expect(first.map(({ title }) => title.rendered)).toEqual(['Three', 'Two']);
  expect(first[0]._embedded.author[0].name).toBe('editor');
  expect(first._paging).toMatchObject({ total: 3, totalPages: 2 });
  const [last] = await first._paging.next;
  expect(last.title.rendered).toBe('One');

  const media = await wp
    .media()
    .file(await picture(), 'željko.jpg')
    .create({ title: 'Blue', alt_text: 'Sky', post: last.id });
  expect(media).toMatchObject({ title: { raw: 'Blue' }, alt_text: 'Sky', post: last.id });
  expect((await (await fetch(media.source_url)).blob()).type).toBe('image/jpeg');
  await wp.posts().id(last.id).update({ title: 'Uno', featured_media: media.id });
  expect((await wp.posts().id(last.id).embed())._embedded['wp:featuredmedia'][0].source_url).toBe(
    media.source_url,
  );
  expect((await wp.posts().id(last.id).revisions())[0].title.rendered).toBe('Uno');

  await wp.car().create({ title: 'Volvo', status: 'publish', meta: { price: 900 } });
  expect([...(await wp.car().param('where', { price: { lte: 1000 } }))]).toMatchObject([
    { meta: { price: 900 } },
  ]);
  expect((await wp.users().me()).slug).toBe('editor');

  expect((await wp.posts().id(last.id).delete()).status).toBe('trash');
  expect((await wp.posts().id(last.id).delete({ force: true })).deleted).toBe(true);
  await expect(wp.posts().id(last.id).get()).rejects.toMatchObject({ code: 'rest_post_invalid_id' });
});

test('@wordpress/api-fetch creates, lists, pages, uploads, updates and deletes', async () => {
  const site = await servedSite();
  const { login, password } = (await restClients(site)).editor;
  // It is written for browsers.
  vi.stubGlobal('window', globalThis);
  apiFetch.use(apiFetch.createRootURLMiddleware(`${site.origin}/?rest_route=/`));
  apiFetch.use(apiFetch.mediaUploadMiddleware);
  apiFetch.use((options, next) =>
    next({ ...options, headers: { ...options.headers, authorization: basic(login, password) } }),
  );

  const { id } = await apiFetch({
    path: '/wp/v2/posts',
    method: 'POST',
    data: { title: 'One', status: 'publish' },
  });
  const page = await apiFetch({ path: '/wp/v2/posts?per_page=1', parse: false });
  expect([page.headers.get('x-wp-total'), (await page.json())[0].id]).toEqual(['1', id]);
  await site.transaction(async () => {
    for (let number = 0; number < 105; number++) await site.terms.save('post_tag', { name: `Tag ${number}` });
  });
  const all = await apiFetch({ path: '/wp/v2/tags?per_page=-1&_fields=id' });
  expect(new Set(all.map((tag) => tag.id)).size).toBe(105);

  const body = new FormData();
  body.append('file', new Blob([await picture({ format: 'png' })]), 'blue.png');
  body.append('caption', 'A caption');
  const media = await apiFetch({ path: '/wp/v2/media', method: 'POST', body });
  expect(media).toMatchObject({ mime_type: 'image/png', caption: { raw: 'A caption' } });

  const path = `/wp/v2/posts/${id}`;
  expect(await apiFetch({ path, method: 'PUT', data: { featured_media: media.id } })).toMatchObject({
    title: { raw: 'One' },
    featured_media: media.id,
  });
  expect(await apiFetch({ path: `${path}?force=true`, method: 'DELETE' })).toMatchObject({
    deleted: true,
    previous: { id },
  });
  await expect(apiFetch({ path })).rejects.toMatchObject({
    code: 'rest_post_invalid_id',
    data: { status: 404 },
  });
});

inChromium('the REST API', (openPage) => {
  test('a script has its user’s rights on the site’s own pages, and elsewhere only a password’s', async () => {
    const site = await servedSite();
    const { user, login, password } = (await restClients(site)).editor;
    await site.users.update(user.id, { password: PASSWORD });
    const page = await openPage(site);
    await page.goto('/admin/login');
    await page.fill('[name=username]', login);
    await page.fill('[name=password]', PASSWORD);
    await Promise.all([page.waitForURL('/admin/'), page.keyboard.press('Enter')]);
    const create = (title, init) =>
      page.evaluate(
        ([address, options]) =>
          fetch(address, { method: 'POST', ...options }).then(
            ({ status }) => status,
            () => 'blocked',
          ),
        [`${site.origin}/wp-json/wp/v2/posts?title=${title}`, init],
      );
    expect(await create('Own')).toBe(201);

    // Another port is another origin, to which the browser still lends the site's cookie.
    const other = createServer((_request, response) => response.end('Other'));
    await once(other.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => other.close().closeAllConnections());
    await page.goto(`http://127.0.0.1:${other.address().port}/`);
    expect(await create('Lent', { credentials: 'include' })).toBe('blocked');
    expect(await create('Password', { headers: { authorization: basic(login, password) } })).toBe(201);
    expect(await site.titles('post', { status: 'any' })).toEqual(['Password', 'Own']);
  });
});
