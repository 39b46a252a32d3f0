import { category, page, post, ValidationError } from 'quoin';
import { expect, test } from 'vitest';
import { client, PASSWORD, signedIn } from '#test/admin';
import { car, dealer } from '#test/everything';
import { onBothDatabases, testSite } from '#test/site';
import { item, menuItem, wxrFile } from '#test/wxr';

const idsIn = ({ html }) => [...html.matchAll(/<tr id="post-(\d+)"/g)].map(([, id]) => Number(id));

onBothDatabases('admin screens', (makeSite) => {
  test('the list has 20 rows a page, and sorts, searches and counts by status', async () => {
    const site = await makeSite({ types: [car, dealer] });
    const admin = await signedIn(site);
    for (let n = 1; n <= 22; n++)
      await site.save(car, {
        title: `Car ${n}`,
        status: n > 2 ? 'publish' : 'draft',
        fields: { year: 2030 - n },
      });
    const list = (query) => admin.get(`/admin/content/car?${query}`);
    expect([
      idsIn(await list('')).length,
      idsIn(await list('orderby=year&order=asc&paged=2')),
      idsIn(await list('s=21')),
    ]).toEqual([20, [2, 1], [21]]);
    expect([idsIn(await list('status=draft')), (await list('')).text()]).toEqual([
      [2, 1],
      expect.stringContaining('All 22Published 20Draft 2'),
    ]);
    expect([(await list('orderby=nothing')).status, (await list('paged=x')).status]).toEqual([400, 200]);
  });

  test('terms are added, changed with their fields, and deleted', async () => {
    const site = await makeSite({ types: [car, dealer] });
    const editor = await signedIn(site, 'editor');
    const add = async (changes) => (await editor.get('/admin/terms/make')).submit(changes);
    const refused = await add({ description: 'Kept', 'fields.founded': 'x' });
    expect([
      refused.status,
      refused.value('description'),
      refused.html.match(/class="error"/g).length,
    ]).toEqual([422, 'Kept', 2]);
    await add({ name: 'Saab', 'fields.founded': '1945' });
    await add({ name: 'Sonett', parent: '1' });
    expect((await (await editor.get('/admin/terms/make/1')).submit({ parent: '2' })).text()).toContain(
      'cannot be under itself',
    );
    await (await editor.get('/admin/terms/make/2')).submit({ parent: '', slug: 'II' });
    expect(await site.terms.list('make')).toMatchObject([
      { fields: { founded: 1945 } },
      { path: 'ii', parentId: null },
    ]);
    await editor.post('/admin/terms/make/1/delete');
    expect((await editor.get('/admin/terms/make?s=s')).html.match(/Saab|Sonett/)[0]).toBe('Sonett');
  });

  test("a visitor's comment waits for approval, and an editor's does not", async () => {
    const site = await makeSite({
      setup: (own) =>
        own.filter('comment.adding', (one) =>
          one.content.includes('pills') ? { ...one, status: 'spam' } : one,
        ),
    });
    const { id } = await site.publish(post, { title: 'A' });
    const [reader, editor] = [client(site), await signedIn(site, 'editor')];
    const write = async (changes) =>
      (await reader.get('/a/')).submit({
        comment: 'Hello <b>there',
        author: 'Ann',
        email: 'ann@site.test',
        ...changes,
      });
    const refused = await write({ email: 'ann' });
    expect([refused.status, refused.value('comment')]).toEqual([422, 'Hello <b>there']);
    expect((await (await write()).follow()).text()).toMatch(/^(?!.*Hello).*will show once it is approved/s);
    await write({ website: 'filled in by a program' });
    await write({ comment: 'pills' });
    expect((await editor.get('/admin/comments')).text()).toContain('All 1Pending 1Approved 0Spam 1');
    expect((await editor.get('/admin/comments?s=HELLO%25')).html).not.toContain('comment-1');

    await editor.post('/admin/comments/1/status/approved');
    await (await editor.get('/admin/comments/1')).submit({ content: 'Edited' });
    expect((await (await editor.get('/a/?replytocom=1')).submit({ comment: 'Thanks' })).location).toBe(
      '/a/#comment-3',
    );
    expect(await site.comments.thread(id)).toMatchObject([
      { content: 'Edited', replies: [{ authorName: 'editor' }] },
    ]);
    await editor.post('/admin/comments/1/delete');
    expect([(await site.get(post, id)).commentCount, (await site.comments.thread(id))[0].content]).toEqual([
      1,
      'Thanks',
    ]);

    expect((await reader.post('/a/', { comment: 'x' }, '', { origin: 'http://other.test' })).status).toBe(
      403,
    );
    for (let n = 0; n < 3; n++) await write();
    expect((await write()).text()).toContain('too many tries');
    const open = await reader.get('/a/');
    await site.save(post, { id, commentsOpen: false });
    expect((await open.submit({ comment: 'Long text' })).value('comment')).toBe('Long text');
  });

  test('a menu is reordered, nested and placed, and keeps what an import brought', async () => {
    const site = await makeSite();
    await site.import(
      wxrFile([
        item({ id: 1, type: 'page' }),
        menuItem(2, { post: 1, excerpt: 'Tip' }),
        menuItem(3, { url: '#top', title: 'Top' }),
      ]),
    );
    const news = await site.terms.save(category, { name: 'News' });
    const admin = await signedIn(site);
    let form = await admin.get('/admin/menus/1');
    for (const step of [
      ['down', 'items', '0'],
      ['add', 'items', 'term'],
    ])
      form = await form.submit({ do: JSON.stringify(step) });
    const [, row] = /name="(items\.n\w+)"/.exec(form.html);
    const refused = await form.submit({ 'items.0.depth': '1', places: 'footer', name: 'Renamed' });
    expect(refused.text()).toContain('Category or term is required.');
    await refused.submit({ [`${row}.term`]: String(news.id) });
    expect([site.settings.menus, await site.menus.get('main')]).toMatchObject([
      { footer: 'main' },
      [
        { label: 'Top', link: '#top', children: [{ label: 'page 1', title: 'Tip' }] },
        { link: '/category/news/' },
      ],
    ]);
    expect((await (await admin.get('/admin/menus/new')).submit({ name: 'Main' })).text()).toContain(
      'Another menu has this name.',
    );
    await admin.post('/admin/menus/1/delete');
    expect([site.settings.menus, await site.menus.get('main')]).toEqual([{}, []]);
  });

  test('settings take effect at once, all or none, except those that the config fixes', async () => {
    const site = await makeSite({ settings: { tagline: 'Fixed' } });
    const [admin, home] = [await signedIn(site), await site.publish(page, { title: 'Home' })];
    await site.publish(post, { title: 'A', date: '2026-03-29T19:30' });
    const changes = {
      title: 'Mine',
      language: 'de',
      timeZone: 'Asia/Tokyo',
      dateFormat: 'full',
      frontPage: String(home.id),
    };
    const refused = await (await admin.get('/admin/settings')).submit({
      ...changes,
      'permalinks.post': '/%genre%/%postname%/',
    });
    expect([
      refused.html.includes('id="f-permalinks-post-error"'),
      refused.html.includes('name="tagline"'),
      site.settings.title,
    ]).toEqual([true, false, 'A Quoin site']);
    await refused.submit({ 'permalinks.post': '/%year%/%postname%/' });
    expect([(await site.visit('/')).ids, (await site.visit('/a/')).location]).toEqual([
      [home.id],
      '/2026/a/',
    ]);
    expect((await site.visit('/2026/a/')).html).toMatch(/lang="de".*Mine.*Sonntag, 29. März 2026/s);
  });

  test('the bar leads a signed-in user to what they may edit, and the dashboard to a failed job', async () => {
    const site = await makeSite({
      setup: (own) => own.job('doomed', () => Promise.reject(new Error('No luck'))),
    });
    const { id } = await site.publish(post, { title: 'A' });
    const [admin, subscriber] = [await signedIn(site), await signedIn(site, 'subscriber')];
    const pages = await Promise.all([admin, subscriber, client(site)].map((browser) => browser.get('/a/')));
    expect(
      pages.map(({ html }) => [html.includes('quoin-bar'), html.includes(`/admin/content/post/${id}`)]),
    ).toEqual([
      [true, true],
      [true, false],
      [false, false],
    ]);
    expect(pages[0].headers.get('cache-control')).toBe('private, no-store');

    await site.enqueue('doomed', null);
    for (let day = 16; day < 30; day++) {
      await site.tick();
      site.clock.now = new Date(`2026-06-${day}`);
    }
    await admin.signIn('administrator');
    expect((await admin.get('/admin')).text()).toMatch(/The job doomed failed \d+ times: No luck/);
  });
});

onBothDatabases('an author', (makeSite) => {
  test('looks after the comments on their own posts alone, and a restored one is approved again', async () => {
    const site = await makeSite();
    const author = await signedIn(site, 'author');
    const [own, other] = [await site.publish(post, { author: author.user }), await site.publish(post, {})];
    const mine = await site.comments.add({
      post: own,
      authorName: 'A',
      content: 'Ärger',
      status: 'approved',
    });
    const theirs = await site.comments.add({
      post: other,
      authorName: 'B',
      content: 'Ärger',
      status: 'approved',
    });
    const listed = await author.get('/admin/comments?s=ärger');
    expect(listed.html.match(/id="comment-\d+"/g)).toEqual([`id="comment-${mine.id}"`]);
    const trash = async ({ id }) => (await author.post(`/admin/comments/${id}/status/trash`)).status;
    expect([await trash(mine), await trash(theirs)]).toEqual([303, 403]);
    expect((await author.get('/admin/comments?status=trash')).html).toMatch(
      /status\/approved[^>]*><button[^>]*>Restore/,
    );
  });

  test('cannot make a post sticky, or put a file into that of someone else', async () => {
    const site = await makeSite();
    const { user } = await signedIn(site, 'author');
    const [own, other] = [await site.publish(post, { author: user }), await site.publish(post, {})];
    const { id } = await site.addMedia({ name: 'a.txt', content: Buffer.from('a') }, { as: user });
    await expect(site.save(post, { id: own.id, sticky: true }, { as: user })).rejects.toThrow(
      'edit_others_posts',
    );
    await expect(site.save('attachment', { id, parent: other }, { as: user })).rejects.toThrow(
      'that you may edit',
    );
    expect((await site.save('attachment', { id, parent: own }, { as: user })).parentId).toBe(own.id);
  });

  test('finds a file by its name, alternative text or caption', async () => {
    const site = await makeSite();
    const author = await signedIn(site, 'author');
    const add = (name, options) => site.addMedia({ name, content: Buffer.from('a') }, options);
    const [{ id }] = [
      await add('Old Barn.txt', { title: 'One', alt: 'A red door', caption: 'At dusk' }),
      await add('b.txt'),
    ];
    for (const text of ['one', 'Old Barn.txt', 'red do', 'dusk'])
      expect((await author.get(`/admin/media?s=${text}`)).html.match(/id="post-\d+"/g), text).toEqual([
        `id="post-${id}"`,
      ]);
  });

  test('makes a tag of each name between commas', async () => {
    const site = await makeSite();
    const form = await (await signedIn(site, 'author')).get('/admin/content/post/new');
    const picked = await form.submit({ do: JSON.stringify(['pick', 'terms.post_tag', 'new:red, blue,']) });
    await picked.submit({ intent: 'publish' });
    expect((await site.first(post)).terms.post_tag.map(({ name }) => name).sort()).toEqual(['blue', 'red']);
  });
});

test('the admin refuses a second category of one name, a pattern under /admin/, and deleting yourself', async () => {
  const site = await testSite();
  const [admin] = [await signedIn(site), await signedIn(site, 'administrator', 'second')];
  const add = async (changes) =>
    (await (await admin.get('/admin/terms/category')).submit({ name: 'News', ...changes })).status;
  expect([await add(), await add(), await add({ slug: 'more' })]).toEqual([303, 422, 303]);
  await expect(site.updateSettings({ permalinks: { post: '/admin/%postname%/' } })).rejects.toThrow(
    'uses this address',
  );
  expect((await admin.post(`/admin/users/${admin.user.id}/delete`)).status).toBe(403);
  expect((await admin.post('/admin/content/post/new', [], '', { 'x-quoin-part': '%' })).status).toBe(200);
});

test('a refusal that names no input is shown above the forms of terms and of setting up', async () => {
  const site = await testSite();
  const link = await site.setupLink();
  const refusal = new ValidationError('The change', [{ path: '', message: 'Not today.' }]);
  const editor = await signedIn(site, 'editor');
  for (const hook of ['term.saved', 'user.saved']) site.action(hook, () => Promise.reject(refusal));
  for (const [path, typed] of [
    ['/admin/terms/category', { name: 'News' }],
    [link, { login: 'ann', email: 'ann@site.test', password: PASSWORD }],
  ]) {
    const refused = await (await editor.get(path)).submit(typed);
    expect([refused.status, refused.text()], path).toEqual([422, expect.stringContaining('Not today.')]);
  }
});
