import { defineType, extendType, field, ImportError, page, post, renderHtml } from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases, scratchFile, testSite } from '#test/site';
import { author, image, item, menuItem, OLD, php, term, wxrFile } from '#test/wxr';

const ANY = { status: ['any', 'trash'], limit: 'all', orderBy: { id: 'asc' } };
const reasons = (notes) => notes.map(({ reason, count }) => `${reason} (${count})`);
const slides = field.repeater({ title: field.text(), photo: field.image() });

test('links to the old site lead here, wherever they stand, and words stay as they are', async () => {
  const site = await testSite({}, { url: 'http://site.test/new' });
  const home = `${OLD}/blog`;
  const kept = `See ${home}/a/ [or ${home}/a/] <a href="${OLD}/shop/" title="${home}/a/"></a> <a href="${home}/a.pdf"></a>
    <a href="https://other.example/?to=${home}/a/"></a> <a href="${OLD}.org/blog/"></a> <code>&lt;a href="${home}/"&gt;</code><br />`;
  await site.import(
    wxrFile(
      [
        item({
          id: 1,
          content: `<a href="${home}/a/?b=1&amp;c#d"></a><a href='http://www.old.example/blog'></a><a href="/blog/b/"></a>[button url="//old.example/blog/c/"]\n\n${home}/d/\n\n${kept}`,
          excerpt: `<a href="${home}/e/">e</a>`,
          meta: {
            _url: `${home}/f/`,
            _php: php({ to: `${home}/g/` }),
            _json: '{"to":"https:\\/\\/old.example\\/blog\\/h"}',
            _path: '/blog/i',
          },
        }),
        item({ id: 2, content: 'one\n\ntwo' }),
      ],
      { home },
    ),
  );
  const linking = await site.get(post, 1);
  expect(linking).toMatchObject({
    content: `<a href="/new/a/?b=1&amp;c#d"></a><a href='/new/'></a><a href="/new/b/"></a>[button url="/new/c/"]\n\n[embed src="/new/d/" /]\n\n${kept}`,
    excerpt: '<a href="/new/e/">e</a>',
    meta: { _url: '/new/f/', _php: php({ to: '/new/g/' }), _json: '{"to":"\\/new\\/h"}', _path: '/blog/i' },
  });
  expect(await renderHtml(await site.content(linking))).toContain('<a href="/new/d/">');
  expect(await renderHtml(await site.content(await site.get(post, 2)))).toMatch(
    /^<p>one<\/p>\s*<p>two<\/p>\s*$/,
  );
});

onBothDatabases('importing into a site that has content', (makeSite) => {
  test('links and galleries follow new ids and slugs, also from one file to the next', async () => {
    const site = await makeSite({ types: [extendType(post, { fields: { slides } })] });
    for (const title of ['About', 'B', 'C', 'D', 'E', 'F']) await site.publish(page, { title });
    const content = `[gallery ids="4,7,5"] <a href="${OLD}/about/#team"></a> <a href="${OLD}/?p=4"></a>`;
    const first = wxrFile([item({ id: 1, content, meta: { slides: 1, slides_0_photo: 5 } }), image(4)]);
    await site.import(first);
    // The image 4 is 8 by now, and the post 7, which the gallery must not take for the old 7.
    const second = wxrFile([image(5), image(7), item({ id: 2, type: 'page', slug: 'about' })]);
    for (const file of [second, first, second]) await site.import(file);
    expect(await site.get(post, 7)).toMatchObject({
      content: '[gallery ids="8,10,9"] <a href="/about-2/#team"></a> <a href="/?p=8"></a>',
      fields: { slides: [{ photo: 9 }] },
    });
  });

  test('a post that was deleted for good stays away, unless it is asked for', async () => {
    const site = await makeSite();
    const file = wxrFile([item({ id: 1, comments: [{ id: 1 }] }), item({ id: 2 }), image(3)]);
    await site.import(file);
    await site.delete(post, 1);
    await site.delete('attachment', 3);
    const again = await site.import([file, wxrFile([item({ id: 4, meta: { _thumbnail_id: 3 } })])]);
    expect([await site.titles(post, ANY), again.added.comments, (await site.get(post, 4)).image]).toEqual([
      ['post 2', 'post 4'],
      0,
      null,
    ]);
    expect(reasons(again.leftOut)).toContain('A post that was deleted here did not come back (2)');
    await site.import(file, { restoreDeleted: true });
    expect((await site.query(post, ANY)).posts).toMatchObject([
      { id: 1, commentCount: 1 },
      {},
      { image: { id: 3 } },
    ]);
  });
});

test('a draft that was worked on between two exports comes in once, and another of its id is kept apart', async () => {
  const site = await testSite();
  const draft = (title, day) =>
    wxrFile([
      item({ id: 1, status: 'draft', slug: '', title, content: day, date: `2020-05-${day} 10:00:00` }),
    ]);
  for (const file of [draft('Plan', '01'), draft('Plan', '02'), draft('Other', '03')])
    await site.import(file);
  expect(await site.titles(post, ANY)).toEqual(['Plan', 'Other']);
});

test('terms and authors that were deleted come back, and later files find them under their new ids', async () => {
  const site = await testSite({ types: [extendType(post, { fields: { keeper: field.user() } })] });
  await site.users.add({ login: 'first', email: 'first@mail.test' });
  await site.terms.save('category', { name: 'First' });
  const heads = [author(1, 'bob'), term({ id: 1, slug: 'news' })];
  await site.import(wxrFile([...heads, term({ id: 9, slug: 'odd' })]));
  for (const slug of ['news', 'odd'])
    await site.terms.delete('category', (await site.terms.get('category', slug)).id);
  await site.users.delete((await site.users.get('bob')).id);
  await site.import(wxrFile([...heads, term({ id: 9, slug: 'odd', taxonomy: 'post_tag' })]));
  await site.import(wxrFile([item({ id: 1, meta: { keeper: 1 } }), menuItem(2, { term: 1 })]));
  expect((await site.get(post, 1)).fields.keeper).toBe((await site.users.get('bob')).id);
  expect(await site.menus.get('main')).toMatchObject([{ label: 'news' }]);
});

test('the files of a split export are read as one, in any order, and all or none', async () => {
  const site = await testSite();
  const files = [
    wxrFile([menuItem(8, { post: 7 }), item({ id: 1, type: 'car', meta: { size: 5 } })]),
    wxrFile([item({ id: 7, type: 'page' }), item({ id: 2, type: 'car', meta: { size: 'large' } })]),
  ];
  await expect(site.import([...files, scratchFile('<rss><channel>', 'cut.xml')])).rejects.toThrow(
    /^cut\.xml.* cut off/,
  );
  await expect(site.import([...files, wxrFile([], { home: 'https://other.example' })])).rejects.toThrow(
    'one site at a time',
  );
  expect(await site.count(page)).toBe(0);
  expect(await site.import(files)).toMatchObject({
    added: { posts: { car: 2, page: 1 }, menuItems: 1 },
    leftOut: [],
  });
  expect((await site.get('car', 2)).fields.size).toBe('large');
});

test('a dry run with a sample tries a few posts and counts all', async () => {
  const site = await testSite();
  const entries = [1, 2, 3, 4].map((id) => item({ id, comments: [{ id }] }));
  await site.import(wxrFile(entries.slice(3)));
  expect(await site.import(wxrFile(entries), { dryRun: true, sample: 2 })).toMatchObject({
    sampled: 2,
    added: { posts: { post: 3 }, comments: 2 },
    alreadyThere: { posts: { post: 1 } },
  });
});

test('the report lists the shortcodes and blocks that nothing renders, with their posts', async () => {
  const site = await testSite();
  site.shortcode('known', {}, () => 'x');
  await site.publish(post);
  const prose =
    'He [sic] said [1] [Note] [read this] a[index] [docs](x) [[escaped]] <code>[sample a=1]</code>';
  const { unrendered } = await site.import(
    wxrFile([
      item({
        id: 1,
        title: 'A &amp; B',
        content: `[contact-form-7 id="5"] [known] [gallery] [Box]a[/Box] in [year] ${prose}`,
      }),
      item({
        id: 5,
        content: `<!-- wp:paragraph --><p>[contact-form-7 id="6"][contact-form-7]</p><!-- /wp:paragraph --><!-- wp:archives /-->
          <!-- wp:latest-posts /--><!-- wp:acme/map {"a":1} /--><!-- wp:acme/tabs --><p>x</p><!-- /wp:acme/tabs -->`,
      }),
    ]),
  );
  expect(
    unrendered.map(({ kind, name, shows, posts }) => `${kind} ${name} ${shows} ${posts.map(({ id }) => id)}`),
  ).toEqual([
    'shortcode contact-form-7 text 6,5',
    'shortcode Box text 6',
    'shortcode year text 6',
    'block core/archives nothing 5',
    'block acme/map nothing 5',
    'block acme/tabs markup 5',
  ]);
  expect(unrendered[0]).toMatchObject({ count: 2, posts: [{ type: 'post', title: 'A & B' }, {}] });
});

test('rows that are declared after their import are put together by importing again', async () => {
  const site = await testSite();
  const meta = {
    slides: 2,
    slides_0_title: `${OLD}/a/`,
    slides_1_title: 'B',
    slides_1_photo: 2,
    slides_note: 'x',
  };
  const file = wxrFile([item({ id: 1, type: 'car', meta }), image(2)]);
  await site.import(file);
  const declared = await site.reopen({ types: [defineType({ name: 'car', fields: { slides } })] });
  await declared.import(file);
  expect((await declared.import(file)).changed).toEqual([]);
  const { fields, meta: rest } = await declared.get('car', 1);
  expect([fields.slides, rest]).toEqual([
    [
      { title: '/a/', photo: null },
      { title: 'B', photo: 2 },
    ],
    { slides_note: 'x' },
  ]);
});

test('a plugin’s importer gets the files of its kind, with a dry run and a part in the report', async () => {
  const site = await testSite();
  const closed = [];
  const remove = site.importer('titles', {
    label: 'Titles',
    accepts: ({ start }) => start.startsWith('TITLES\n'),
    async read([file]) {
      const [, ...titles] = (await file.text()).split('\n');
      if (titles.includes('!')) throw new ImportError(`${file.name}: "!" is no title.`);
      return titles;
    },
    async store(titles, { report, progress }) {
      for (const title of titles) {
        if (title === '') report.leftOut.add('An empty line');
        else report.countPost((await site.publish(page, { title })).type, 'added');
        await progress(1);
      }
    },
    close: (titles) => closed.push(titles.length),
  });
  const files = [
    scratchFile(Buffer.from('\ufeffTITLES\r\nCafé\r\n', 'utf16le'), 'a.txt'),
    wxrFile([item({ id: 1 })]),
  ];
  await expect(site.import([files[1], scratchFile('TITLES\n!', 'b.txt')])).rejects.toThrow(
    'b.txt: "!" is no title.',
  );
  const dry = await site.import(files, { dryRun: true });
  expect(await site.count([post, page])).toBe(0);
  expect(dry).toMatchObject({
    file: 'a.txt, export.xml',
    added: { posts: { post: 1, page: 1 } },
    leftOut: [{ count: 1 }],
  });
  expect(await site.import(files)).toEqual({ ...dry, dryRun: false });
  expect([await site.titles(page), closed]).toEqual([['Café'], [2, 2]]);

  remove();
  await expect(site.import(files[0])).rejects.toThrow('This is text, not a WordPress export');
  expect(() => site.importer('bad', { label: 'Bad' })).toThrow('The importer "bad": "accepts"');
});
