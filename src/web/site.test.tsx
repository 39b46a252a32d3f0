import { attachment, category, defineTaxonomy, defineType, field, page, post } from 'quoin';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { ORIGIN, onBothDatabases, testSite } from '#test/site';

const secretTaxonomy = defineTaxonomy({ name: 'stage', public: false });
const car = defineType({
  name: 'car',
  path: 'cars',
  taxonomies: [secretTaxonomy],
  fields: {
    price: field.money({ currency: 'EUR', public: true }),
    phone: field.text(),
    twin: field.relation('car', { public: true }),
  },
});
const quote = defineType({ name: 'quote', public: false });

/** The texts of these elements, from a strict XML parser. */
function textsIn(xml, name) {
  const [parser, texts] = [new SaxesParser({ xmlns: true }), []];
  let open;
  parser.on('opentag', (tag) => {
    open = tag.name;
  });
  parser.on('closetag', () => {
    open = undefined;
  });
  parser.on('text', (text) => open === name && texts.push(text));
  parser.write(xml).close();
  return texts;
}

onBothDatabases('addresses', (makeSite) => {
  test.each([
    ['/%year%/%monthnum%/%day%/%postname%/', '/2024/03/09/hello/', '/category/news/local/', '/2024/03/'],
    [
      '/blog/%category%/%postname%.html',
      '/blog/news/local/hello.html',
      '/blog/category/news/local',
      '/blog/2024/03',
    ],
    ['/archives/%post_id%', '/archives/1', '/archives/category/news/local', '/archives/date/2024/03'],
    [
      '/index.php/%author%/%post_id%-%postname%/',
      '/index.php/ann/1-hello/',
      '/index.php/category/news/local/',
      '/index.php/date/2024/03/',
    ],
  ])('the pattern %s gives %s', async (pattern, path, termPath, monthPath) => {
    const site = await makeSite();
    const local = await site.terms.save(category, {
      name: 'Local',
      parent: await site.terms.save(category, { name: 'News' }),
    });
    const author = await site.users.add({ login: 'Ann' });
    await site.publish(post, { title: 'Hello', date: '2024-03-09', author, terms: { category: [local] } });
    await site.updateSettings({ permalinks: { post: pattern } });
    for (const one of [path, termPath, monthPath])
      expect(await site.visit(one), one).toMatchObject({ status: 200, ids: [1] });
    const others = [
      '/?p=1',
      '/hello/',
      '/?name=hello',
      path.toUpperCase(),
      path.endsWith('/') ? path.slice(0, -1) : `${path}/`,
    ];
    for (const one of others)
      expect(await site.visit(one), one).toMatchObject({ status: 301, location: path });
    expect([
      (await site.visit(`/?cat=${local.id}`)).location,
      (await site.visit('/?m=202403')).location,
    ]).toEqual([termPath, monthPath]);
  });

  test('odd addresses get an answer, and no redirect leaves the site', async () => {
    const site = await makeSite({ types: [car] });
    await site.publish(post, { title: '東京' });
    const answers = {
      '/%e6%9d%b1%e4%ba%ac/': 200,
      '/東京/?utm_source=x': 200,
      '/?s=': 200,
      '/cars/': 200,
      '/page/1/': '/',
      '/?paged=1&x=y': '/?x=y',
      '/index.php': '/',
      '/?feed=rss2': '/feed/',
      '/?post_type=car': '/cars/',
      '/東京/comment-page-2/': '/%E6%9D%B1%E4%BA%AC/',
      '//elsewhere.example/東京': '/%E6%9D%B1%E4%BA%AC/',
      [`/?s=${'a+'.repeat(50)}`]: 400,
      ...Object.fromEntries(
        [
          '/%00/',
          '/%ff%/',
          '/?p=abc',
          '/?p=99999999999999999999',
          '/?name=%00',
          '/2026/13/',
          '/page/999999999/',
          '/?paged=999999999999999',
          '/author/nobody/',
          '/stage/x/',
          `/${'a/'.repeat(900)}`,
        ].map((path) => [path, 404]),
      ),
    };
    for (const [path, expected] of Object.entries(answers)) {
      const { status, location } = await site.visit(path);
      expect(location ?? status, path).toBe(expected);
    }
    expect([
      (await site.visit('/', { method: 'DELETE' })).status,
      (await site.visit('/', { method: 'HEAD' })).status,
      site.logged,
    ]).toEqual([405, 200, []]);
  });

  test('earlier patterns and term slugs redirect for good, a guess does not, and no post hides an archive', async () => {
    const site = await makeSite({ types: [car] });
    const one = await site.publish(post, { title: 'Cars', terms: { category: [{ name: 'Old' }] } });
    await site.publish(car, { title: 'Golf' });
    await site.updateSettings({ permalinks: { post: '/archives/%post_id%' } });
    await site.updateSettings({ permalinks: {} });
    await site.terms.save(category, { id: one.terms.category[0].id, slug: 'new' });
    const seen = await Promise.all(
      [`/archives/${one.id}`, '/category/old/', '/shop/golf/', '/tag/golf/'].map((path) => site.visit(path)),
    );
    expect(seen.map(({ status, location }) => `${status} ${location}`)).toEqual([
      '301 /cars-2/',
      '301 /category/new/',
      '302 /cars/golf/',
      '404 null',
    ]);
  });

  test('what is not public shows nowhere', async () => {
    const site = await makeSite({ types: [car, quote] });
    const hidden = [
      await site.publish(quote, { title: 'Hush' }),
      await site.publish(post, { title: 'Hush', date: '2030-01-01' }),
    ];
    for (const status of ['draft', 'pending', 'private', 'trash'])
      hidden.push(await site.save(car, { title: 'Hush', slug: `hush-${status}`, status }));
    hidden.push(
      await site.publish(attachment, { title: 'Hush', parent: hidden[2], fields: { url: '/a.png' } }),
    );
    const shown = await site.publish(car, {
      title: 'Saab',
      fields: { price: 1200.5, phone: 'Hush', twin: hidden[2] },
      terms: { stage: [{ name: 'Hush' }] },
    });
    const items = hidden.map((one) => ({ post: one })).slice(0, -1);
    await site.updateSettings({ menus: { primary: await site.menus.save('Main', items) } });

    for (const { id, slug, type } of hidden) {
      for (const path of [`/?p=${id}`, `/${type}/${slug}/`, `/${slug}/`])
        expect((await site.visit(path)).status, path).toBe(404);
    }
    for (const path of [
      '/',
      '/cars/',
      shown.link,
      '/cars/feed/',
      '/feed/',
      '/?s=saab',
      '/sitemap.xml',
      '/sitemap-posts-car-1.xml',
      '/sitemap-archives-1.xml',
    ]) {
      expect((await site.visit(path)).html, path).not.toMatch(/hush/i);
    }
    expect((await site.visit('/?s=hush')).ids).toEqual([]);
    expect((await site.visit(shown.link)).html).toContain('<dt>Price</dt><dd>€1,200.50</dd>');
  });

  test('a static front page takes the root, and another page the posts', async () => {
    const site = await makeSite({ settings: { postsPerPage: 1 } });
    const [home, blog, a, b] = [
      await site.publish(page, { title: 'Home' }),
      await site.publish(page, { title: 'Blog' }),
      await site.publish(post),
      await site.publish(post),
    ];
    await site.updateSettings({ frontPage: home.id, postsPage: blog.id });
    const seen = await Promise.all(
      ['/', '/home/', '/blog/', '/blog/page/2/'].map((path) => site.visit(path)),
    );
    expect(seen.map(({ location, ids }) => location ?? ids)).toEqual([[home.id], '/', [b.id], [a.id]]);
    expect(textsIn((await site.visit('/feed/')).html, 'link')).toContain(ORIGIN + b.link);
    await expect(site.updateSettings({ frontPage: a.id })).rejects.toThrow('not "page"');
    await site.trash(page, home.id);
    expect((await site.visit('/')).ids).toEqual([b.id]);
  });

  test('a feed has whole addresses for links, images in all sizes, and stills', async () => {
    const site = await makeSite();
    const content = (at) =>
      `<p><img src="${at}/a.jpg" srcset="${at}/a,1.jpg 300w, //cdn.test/b.jpg 600w,${at}/c.jpg 900w">` +
      `<video poster="${at}/d.jpg"></video> 1 w, /e</p>`;
    await site.publish(post, { title: 'A', content: `<!-- wp:html -->${content('')}<!-- /wp:html -->` });
    expect(textsIn((await site.visit('/feed/')).html, 'content:encoded')).toEqual([content(ORIGIN)]);
  });

  test('feeds and the sitemap are well-formed whatever a post holds', async () => {
    const site = await makeSite();
    const title = `<b>&amp; ]]> "x"`;
    const one = await site.publish(post, {
      title: `${title}\u0008`,
      slug: 'a',
      content: '<a href="/b/">]]></a>',
      terms: { post_tag: [{ name: title }] },
    });
    await site.comments.add({
      post: one,
      authorName: title,
      content: '<script>x</script>Hi',
      status: 'approved',
    });
    for (const path of ['/feed/', '/feed/atom/', '/tag/b-amp-x/feed/'])
      expect(textsIn((await site.visit(path)).html, 'title')[1], path).toBe(title);
    expect(textsIn((await site.visit('/feed/')).html, 'content:encoded')[0]).toContain(`href="${ORIGIN}/b/"`);
    for (const path of ['/comments/feed/', '/a/feed/'])
      expect(
        textsIn((await site.visit(path)).html, 'content:encoded')
          .join()
          .trim(),
      ).toBe('<p>Hi</p>');

    const files = textsIn((await site.visit('/sitemap.xml')).html, 'loc').map((url) =>
      url.replace(ORIGIN, ''),
    );
    const listed = await Promise.all(
      files.map(async (path) => textsIn((await site.visit(path)).html, 'loc')),
    );
    expect(listed.flat()).toEqual(['/', '/tag/b-amp-x/', '/a/'].map((path) => ORIGIN + path));
    expect((await site.visit('/robots.txt')).html).toContain(`Sitemap: ${ORIGIN}/sitemap.xml`);
  });
});

test('a protected post shows its content, fields and comments only after its password', async () => {
  const site = await testSite({ types: [car] });
  const locked = await site.publish(car, {
    title: 'Locked',
    content: 'Hush',
    excerpt: 'Hush',
    password: 'pässword',
    fields: { price: 4321 },
  });
  await site.comments.add({ post: locked, authorName: 'A', content: 'Hush', status: 'approved' });
  const enter = (post_password) =>
    site.visit(locked.link, { method: 'POST', body: new URLSearchParams({ post_password }) });
  for (const path of [locked.link, '/cars/', '/cars/feed/', `${locked.link}feed/`, '/comments/feed/']) {
    expect((await site.visit(path)).html, path).not.toMatch(/Hush|4,321|pässword/);
  }
  expect(await enter('wrong')).toMatchObject({
    status: 403,
    html: expect.stringContaining('That is not the password.'),
  });

  const headers = { cookie: (await enter('pässword')).headers.get('set-cookie').split(';')[0] };
  const open = await site.visit(locked.link, { headers });
  expect([open.html.match(/Hush|4,321/g), open.headers.get('cache-control')]).toEqual([
    ['4,321', 'Hush', 'Hush'],
    'private, no-store',
  ]);
  await site.save(car, { id: locked.id, password: 'new' });
  expect((await site.visit(locked.link, { headers })).html).not.toContain('Hush');
});

test('page breaks split a post', async () => {
  const site = await testSite();
  await site.publish(post, { title: 'A', content: 'Uno<!--nextpage-->Dos' });
  const pages = await Promise.all(['/a/', '/a/2/', '/a/3/', '/a/1/'].map((path) => site.visit(path)));
  expect(pages.map(({ status, html, location }) => location ?? html.match(/Uno|Dos/g) ?? status)).toEqual([
    ['Uno'],
    ['Dos'],
    404,
    '/a/',
  ]);
  expect(pages[0].html).toContain('href="/a/2/"');
});

test('a site under a path of its host keeps every link under it', async () => {
  const site = await testSite({}, { url: 'https://site.test/blog/' });
  await site.publish(post, { title: 'A', terms: { category: [{ name: 'News' }] } });
  const { html } = await site.visit('/blog/a/');
  const links = [...html.matchAll(/(?:href|action)="(\/[^"]*)"/g)].map(([, link]) => link);
  expect(links.length).toBeGreaterThan(4);
  for (const link of links) expect((await site.visit(link)).status, link).toBe(200);
  expect([(await site.visit('/blog')).location, (await site.visit('/a/')).status]).toEqual(['/blog/', 404]);
});

test('neither a template nor a gallery gets at the images of a post that a visitor cannot read', async () => {
  const pictured = defineType({ name: 'album', fields: { cover: field.image() } });
  const template = async ({ post: one }) => `${(await one.related('cover'))?.url} ${one.password}`;
  const site = await testSite({ types: [pictured], setup: (own) => own.template('single-album', template) });
  const draft = await site.save(post, {});
  const cover = await site.publish(attachment, {
    parent: draft,
    fields: { url: '/hush.png', mimeType: 'image/png' },
  });
  const links = [
    await site.publish(pictured, { password: 'hush', fields: { cover } }),
    await site.publish(post, { content: `[gallery id=${draft.id}]` }),
  ];
  for (const { link } of links)
    expect(await site.visit(link)).toMatchObject({ status: 200, html: expect.not.stringContaining('hush') });
});
