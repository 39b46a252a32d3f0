import {
  attachment,
  category,
  defineType,
  extendType,
  field,
  page,
  post,
  renderHtml,
  unserialize,
} from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases, scratchFile } from '#test/site';
import { author, image, item, menuItem, OLD, term, wxr, wxrFile } from '#test/wxr';

const ANY = { status: ['any', 'trash'], limit: 'all', orderBy: { id: 'asc' } };
const reasons = (notes) => notes.map(({ reason, count }) => `${reason} (${count})`);
const labels = (items) => items.map(({ label, link, children }) => [label, link, ...labels(children)]);

onBothDatabases('importing', (makeSite) => {
  test('keeps ids, statuses, text and meta as they were', async () => {
    const site = await makeSite();
    const content = '<!-- wp:x/y {"t":"\\u003cem\\u003e"} /-->';
    const serialized = 'a:1:{s:1:"k";O:8:"stdClass":0:{}}';
    await site.import(
      wxrFile([
        term({ id: 9, slug: 'child', parent: 'parent', meta: { colour: 'red' } }),
        term({ id: 8, slug: 'parent', name: 'Q &amp; A' }),
        item({ id: 40, type: 'page', slug: 'kid', parent: 41, link: `${OLD}/top/kid/` }),
        item({ id: 41, type: 'page', slug: 'top' }),
        item({
          id: 1,
          title: '«Hola» &#8211; <em>x</em>',
          slug: 'hola',
          content,
          sticky: 1,
          terms: [['category', 'Child']],
          meta: [
            ['a', '1'],
            ['a', ''],
            ['_b', serialized],
            ['__proto__', 'p'],
          ],
        }),
        item({ id: 2, slug: '%e6%9d%b1%e4%ba%ac', password: 'pw' }),
        item({ id: 3, status: 'draft', slug: '', utc: '0000-00-00 00:00:00' }),
        item({ id: 4, status: 'draft', date: '0000-00-00 00:00:00' }),
        item({ id: 5, status: 'trash', meta: { _wp_trash_meta_status: 'publish' } }),
        item({ id: 6, status: 'wc-completed' }),
        item({ id: 7, status: 'future', date: '2090-01-01 00:00:00' }),
      ]),
    );
    const { posts } = await site.query(post, ANY);
    expect(posts.map(({ id, status }) => `${id} ${status}`)).toEqual([
      '1 publish',
      '2 publish',
      '3 draft',
      '4 draft',
      '5 trash',
      '6 wc-completed',
      '7 future',
    ]);
    expect(posts[0]).toMatchObject({
      title: '«Hola» – x',
      slug: 'hola',
      content,
      sticky: true,
      terms: { category: [{ id: 9, link: '/category/parent/child/', meta: { colour: 'red' } }] },
    });
    expect(Object.entries(posts[0].meta)).toEqual([
      ['a', ['1', '']],
      ['_b', serialized],
      ['__proto__', 'p'],
    ]);
    expect(unserialize(posts[0].meta._b).value).toEqual({ k: {} });
    expect(posts.slice(1, 4)).toMatchObject([
      { slug: '東京', password: 'pw' },
      { slug: '', date: new Date('2020-05-04T10:00:00Z') },
      { date: site.clock.now },
    ]);
    expect([(await site.visit('/top/kid/')).ids, (await site.terms.get(category, 8)).name]).toEqual([
      [40],
      'Q & A',
    ]);
    expect([(await site.restore(post, 5)).status, (await site.save(post, {})).id]).toEqual(['publish', 42]);
  });

  test('references follow the ids that were taken', async () => {
    const fields = {
      related: field.relation('car', { many: true }),
      photo: field.image(),
      seller: field.user(),
      year: field.integer(),
    };
    const site = await makeSite({ types: [defineType({ name: 'car', fields })] });
    await site.users.add({ login: 'owner' });
    await site.terms.save(category, { name: 'Mine' });
    for (let n = 0; n < 12; n++) await site.publish(post, { title: 'Mine' });
    await site.comments.add({ post: 1, authorName: 'A', content: 'Mine' });

    const content = '[gallery ids="5"] <img class="wp-image-5"> <!-- wp:image {"id":5} /--> 5';
    const report = await site.import(
      wxrFile([
        author(1, 'ann'),
        term({ id: 1, slug: 'news' }),
        item({
          id: 3,
          type: 'car',
          content,
          meta: {
            related: 'a:2:{i:0;s:2:"12";i:1;s:1:"9";}',
            photo: 5,
            seller: 1,
            year: 'old',
            _thumbnail_id: 5,
          },
          comments: [
            { id: 2, parent: 1 },
            { id: 1, user_id: 1 },
          ],
        }),
        item({ id: 12, type: 'car' }),
        image(5, {
          parent: 3,
          meta: {
            _wp_attachment_image_alt: 'A cat',
            _wp_attachment_metadata: 'a:2:{s:5:"width";i:640;s:6:"height";i:480;}',
          },
        }),
        menuItem(20, { post: 12 }),
        menuItem(21, { term: 1 }),
      ]),
    );
    const [first, second] = (await site.query('car', ANY)).posts;
    const [picture, ann] = [await site.first(attachment), await site.users.get('ann')];
    expect(first).toMatchObject({
      id: 13,
      fields: { related: [second.id], photo: picture.id, seller: ann.id },
      author: { id: 2 },
    });
    expect(first.image).toMatchObject({
      id: picture.id,
      url: `${OLD}/wp-content/uploads/5.jpg`,
      alt: 'A cat',
      width: 640,
      mimeType: 'image/jpeg',
    });
    expect([picture.parentId, first.content]).toEqual([13, content.replaceAll(/5(?!$)/g, picture.id)]);
    expect(await renderHtml(await site.content(first))).toContain('uploads/5.jpg');
    expect(await site.comments.thread(13)).toMatchObject([{ id: 3, userId: ann.id, replies: [{ id: 2 }] }]);
    expect(labels(await site.menus.get('main'))).toEqual([
      ['car 12', '/car/car-12/'],
      ['news', '/category/news/'],
    ]);
    expect(reasons(report.leftOut)).toEqual([
      'The field "related" of car points at something that is not in the file (1)',
    ]);
    expect(reasons(report.changed)).toContain(
      'A value was kept that the field "year" of car does not allow (1)',
    );
    expect(await site.count('car', { where: { 'meta.year': 'old' } })).toBe(1);
  });

  test('importing twice doubles nothing, and a later export adds only what is new', async () => {
    const site = await makeSite();
    const entries = (later) => [
      item({
        id: 1,
        title: 'Same',
        comments: [{ id: 1 }, { id: 0 }, { id: 0, content: 'Other' }, ...(later ? [{ id: 2 }] : [])],
      }),
      item({ id: 1, title: 'Same', slug: 'twin', content: 'Another post with this id' }),
      item({ id: 2, title: 'Same', content: later ? 'Edited since' : '' }),
      ...(later ? [] : [item({ id: 2, title: 'Same' })]),
      item({ id: '', slug: 'no-id' }),
      item({
        id: 3,
        ...(later ? { date: '2021-01-01 00:00:00', content: 'Done' } : { status: 'draft', slug: '' }),
      }),
      menuItem(11, { url: `${OLD}/a/?b=c`, title: 'Child', parent: 12 }),
      menuItem(12, { post: 1 }),
      menuItem(13, { url: 'https://other.example/', title: 'Away' }),
    ];
    const first = await site.import(wxrFile(entries(false)));
    expect([first.added.posts, reasons(first.leftOut)]).toEqual([
      { post: 5 },
      ['An item that the file holds twice came in once (1)'],
    ]);
    await site.save(post, { id: 2, title: 'Changed here' });
    const again = await site.import(wxrFile(entries(false), { home: 'http://www.old.example/' }));
    expect(again).toMatchObject({
      added: { comments: 0, menuItems: 0, authors: 0 },
      alreadyThere: { posts: { post: 5 }, comments: 3, menuItems: 3 },
    });
    const later = await site.import(wxrFile(entries(true)));
    expect([later.added.posts, later.added.comments, (await site.get(post, 1)).commentCount]).toEqual([
      {},
      1,
      4,
    ]);
    expect(await site.titles(post, ANY)).toEqual(['Same', 'Changed here', 'post 3', 'Same', 'post']);
    expect(labels(await site.menus.get('main'))).toEqual([
      ['Same', '/post-1/', ['Child', '/a/?b=c']],
      ['Away', 'https://other.example/'],
    ]);
  });

  test('a later file can refer to an earlier one, and another site with the same ids is kept apart', async () => {
    const site = await makeSite();
    await site.import(wxrFile([item({ id: 7, type: 'page' })]));
    const report = await site.import(
      wxrFile([
        menuItem(8, { post: 7 }),
        menuItem(9, { post: 70 }),
        item({ id: 10, type: 'page', parent: 7 }),
      ]),
    );
    expect(labels(await site.menus.get('main'))).toEqual([['page 7', '/page-7/']]);
    expect(reasons(report.leftOut)).toEqual(['A menu item leads to something that is not in the file (1)']);
    await site.import(wxrFile([item({ id: 7, type: 'page' })], { home: 'https://other.example' }));
    expect((await site.query(page, ANY)).posts.map(({ link }) => link)).toEqual([
      '/page-7/',
      '/page-7/page-10/',
      '/page-7-2/',
    ]);
  });

  test('parents that are missing or run in a loop are reported, and a page keeps an address that a post shares', async () => {
    const site = await makeSite();
    const report = await site.import(
      wxrFile([
        term({ id: 1, slug: 'a', parent: 'b' }),
        term({ id: 2, slug: 'b', parent: 'a' }),
        item({ id: 5, slug: 'about' }),
        ...[
          [1, 2],
          [2, 1],
          [3, 99],
        ].map(([id, parent]) => item({ id, type: 'page', parent })),
        item({ id: 4, type: 'page', slug: 'about' }),
      ]),
    );
    expect((await site.query([page, post], ANY)).posts.map(({ link }) => link)).toEqual([
      '/page-1/',
      '/page-1/page-2/',
      '/page-3/',
      '/about/',
      '/about-2/',
    ]);
    expect(reasons(report.leftOut)).toEqual([
      'A parent that made a post its own ancestor (1)',
      'The parent of a post is not in the file (1)',
    ]);
    expect((await site.terms.list(category)).map(({ path }) => path)).toEqual(['a', 'a/b']);
  });

  test('a later file completes the posts of an earlier one', async () => {
    const site = await makeSite({ types: [extendType(page, { fields: { photos: field.gallery() } })] });
    await site.import(
      wxrFile([
        item({ id: 1, type: 'page', parent: 2, meta: { _thumbnail_id: 3, photos: 'a:1:{i:0;i:3;}' } }),
      ]),
    );
    await site.import(wxrFile([item({ id: 2, type: 'page' }), image(3)]));
    expect(await site.get(page, 1)).toMatchObject({
      link: '/page-2/page-1/',
      image: { id: 3 },
      fields: { photos: [3] },
    });
  });

  test('importing again converts the values of a relation that was declared since', async () => {
    const site = await makeSite();
    await site.publish(post);
    const file = wxrFile([
      item({ id: 1, type: 'car' }),
      item({ id: 2, type: 'car', meta: { twin: 1, rivals: 'a:1:{i:0;s:1:"1";}' } }),
    ]);
    await site.import(file);
    const fields = { twin: field.relation('car'), rivals: field.relation('car', { many: true }) };
    const declared = await site.reopen({ types: [defineType({ name: 'car', fields })] });
    await declared.import(file);
    expect((await declared.get('car', 2)).fields).toEqual({ twin: 3, rivals: [3] });
  });

  test('a title keeps what only looks like a tag, and the trash gives a slug back', async () => {
    const site = await makeSite();
    await site.import(
      wxrFile([item({ id: 1, title: 'List<String> and <video>', slug: 'list__trashed', status: 'trash' })]),
    );
    expect(await site.restore(post, 1)).toMatchObject({ title: 'List<String> and <video>', slug: 'list' });
  });

  test('visitors see nothing of a dry run while it is under way', async () => {
    const site = await makeSite();
    const visits = [];
    let resume;
    const outside = new Promise((done) => {
      resume = done;
    }).then(async () => visits.push((await site.visit('/?s=x')).status, site.types.has('car')));
    site.action('import.posts', () => {
      resume();
      return outside;
    });
    await site.import(wxrFile([item({ id: 1, type: 'car', link: `${OLD}/cars/car-1/` })]), { dryRun: true });
    expect(visits).toEqual([200, false]);
  });

  test('WXR 1.0 has no authors, no term ids, and names its parents', async () => {
    const site = await makeSite();
    const categories = `<wp:category><wp:category_nicename>kid</wp:category_nicename><wp:category_parent>The Top</wp:category_parent><wp:cat_name>Kid</wp:cat_name></wp:category>
      <wp:category><wp:category_nicename>top</wp:category_nicename><wp:cat_name>The Top</wp:cat_name></wp:category>`;
    const filed =
      '<category>Kid</category><category domain="category" nicename="kid">Kid</category><category domain="tag">A Tag</category></item>';
    await site.import(
      scratchFile(wxr([categories, item({ id: 1 }).replace('</item>', filed)]).replaceAll('1.2', '1.0')),
    );
    expect(await site.get(post, 1)).toMatchObject({
      author: { login: 'ann' },
      terms: { category: [{ path: 'top/kid' }], post_tag: [{ slug: 'a-tag' }] },
    });
  });

  test('a dry run reports the same and changes nothing', async () => {
    const site = await makeSite();
    const file = wxrFile([
      item({ id: 1, type: 'car', link: `${OLD}/cars/car-1/`, meta: { year: 1999 } }),
      item({ id: 2 }),
    ]);
    const dry = await site.import(file, { dryRun: true });
    expect([
      site.types.has('car'),
      site.settings.title,
      await site.count(post),
      await site.users.get('ann'),
    ]).toEqual([false, 'A Quoin site', 0, undefined]);
    expect(await site.import(file)).toEqual({ ...dry, dryRun: false });
  });

  test('a process that is already serving sees what another has imported', async () => {
    const serving = await makeSite();
    await (await serving.reopen()).import(
      wxrFile([item({ id: 1, type: 'car', link: `${OLD}/cars/car-1/` })]),
    );
    await serving.tick();
    expect((await serving.visit('/cars/')).ids).toEqual([1]);
  });
});
