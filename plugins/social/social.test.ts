import { category, defineType, page, post } from 'quoin';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { client, signedIn } from '#test/admin';
import { scratchFile, testSite } from '#test/site';
import social, { settings } from './index.js';

const tagsIn = ({ html }) =>
  Object.fromEntries(
    [...html.matchAll(/<meta (?:property|name)="(\w+:.*?)" content="(.*?)"/g)].map(([, key, value]) => [
      key,
      value,
    ]),
  );

async function addImage(site, name, width, height) {
  const content = await sharp({ create: { width, height, channels: 3, background: 'red' } })
    .jpeg()
    .toBuffer();
  return site.addMedia({ name: `${name}.jpg`, content }, { alt: `The ${name}` });
}

test('a page is described by its own fields, then by itself, then by the settings', async () => {
  const site = await testSite({
    plugins: [social],
    settings: { title: 'Inn', tagline: 'By the sea', language: 'en-GB' },
  });
  const tags = async (path) => tagsIn(await site.visit(path));
  const [logo, photo] = [await addImage(site, 'logo', 100, 100), await addImage(site, '写真', 2100, 420)];
  const news = await site.terms.save(category, { name: 'News', description: '<p>What is <b>new</b></p>' });
  const { id } = await site.publish(post, {
    title: 'Fish & "chips"',
    content: '<p>Fresh [gallery] daily.</p>',
    image: photo,
    terms: { category: [news.id] },
  });
  expect(await tags('/')).toEqual({
    'og:type': 'website',
    'og:title': 'Inn',
    'og:description': 'By the sea',
    'og:url': 'http://site.test/',
    'og:site_name': 'Inn',
    'og:locale': 'en_GB',
    'twitter:card': 'summary',
  });

  await site.saveSettings(settings, { image: logo, description: 'Rooms and food', account: 'inn' });
  expect(await tags('/fish-chips/?utm_source=x')).toMatchObject({
    'og:type': 'article',
    'og:title': 'Fish &amp; &quot;chips&quot;',
    'og:description': 'Fresh daily.',
    'og:url': 'http://site.test/fish-chips/',
    'og:image': 'http://site.test/uploads/2026/06/%E5%86%99%E7%9C%9F-2048x410.webp',
    'og:image:width': '2048',
    'og:image:alt': 'The 写真',
    'article:published_time': '2026-06-15T12:00:00.000Z',
    'twitter:card': 'summary_large_image',
    'twitter:site': '@inn',
  });
  const usual = { 'og:image': 'http://site.test/uploads/2026/06/logo.jpg', 'twitter:card': 'summary' };
  expect([await tags('/category/news/'), await tags('/2026/')]).toMatchObject([
    { ...usual, 'og:title': 'News', 'og:description': 'What is new' },
    { ...usual, 'og:description': 'Rooms and food' },
  ]);

  await site.save(post.name, {
    id,
    fields: { socialTitle: 'Supper', socialDescription: 'At six', socialImage: logo },
  });
  expect(await tags('/fish-chips/')).toMatchObject({
    ...usual,
    'og:title': 'Supper',
    'og:description': 'At six',
  });
  await site.save(post.name, { id, fields: { socialOff: true } });
  for (const path of ['/fish-chips/', '/?s=fish', '/nothing/']) expect(await tags(path), path).toEqual({});

  const home = await site.publish(page, { title: 'Home' });
  const blog = await site.publish(page.name, { title: 'Blog', fields: { socialTitle: 'Our diary' } });
  await site.updateSettings({ frontPage: home.id, postsPage: blog.id });
  expect([await tags('/'), await tags('/blog/')]).toMatchObject([
    { 'og:title': 'Inn' },
    { 'og:title': 'Our diary' },
  ]);
});

test('a protected, private or unpublished post has no tags, also for those who can read it', async () => {
  const site = await testSite({ plugins: [social] });
  const secret = { content: 'Hush', fields: { socialDescription: 'Hush' } };
  await site.publish(post.name, { ...secret, title: 'Locked', password: 'sesame' });
  await site.save(post.name, { ...secret, title: 'Mine', status: 'private' });
  const draft = await site.save(post.name, secret);
  const [reader, administrator] = [client(site), await signedIn(site)];
  const locked = await reader.get('/locked/');
  await reader.post('/locked/', { post_password: 'sesame' });
  const open = [
    await reader.get('/locked/'),
    await administrator.get('/mine/'),
    await administrator.get(`/?p=${draft.id}`),
  ];
  expect(open.map(({ html }) => html.includes('Hush'))).toEqual([true, true, true]);
  expect([locked, ...open].map(tagsIn)).toEqual([{}, {}, {}, {}]);
});

test('every public type gets the box, whenever it is made, and no lookup table is rebuilt for it', async () => {
  const site = await testSite({
    types: [defineType({ name: 'car' }), defineType({ name: 'note', public: false })],
  });
  site.statements.length = 0;
  await site.plugins.activate(social);
  expect(site.statements.filter(({ text }) => /^drop table/.test(text))).toEqual([]);

  await site.plugins.activate({
    name: 'later',
    version: '1.0.0',
    setup: (own) => own.type(defineType({ name: 'van' })),
  });
  // An import stores its types as the admin does. This one has a field of the same name, which gives way.
  await site.import(
    scratchFile(`<rss version="2.0"><channel><link>http://old.test</link><wp:wxr_version>1.2</wp:wxr_version><item><title>Ark</title><link>http://old.test/boat/ark/</link>
      <wp:post_id>9</wp:post_id><wp:post_type>boat</wp:post_type><wp:post_name>ark</wp:post_name><wp:status>publish</wp:status>
      <wp:postmeta><wp:meta_key>socialTitle</wp:meta_key><wp:meta_value>Ahoy</wp:meta_value></wp:postmeta></item></channel></rss>`),
  );
  const extended = [...site.types.values()].filter(({ fields }) => fields.socialOff).map(({ name }) => name);
  expect(extended.sort()).toEqual(['attachment', 'boat', 'car', 'page', 'post', 'van']);

  const { id, link } = await site.first('boat');
  expect(tagsIn(await site.visit(link))['og:title']).toBe('Ahoy');
  await (await (await signedIn(site)).get(`/admin/content/boat/${id}`)).submit({
    'fields.socialOff': 'true',
  });
  expect(tagsIn(await site.visit(link))).toEqual({});
});
