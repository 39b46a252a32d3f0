// Each secret is a word that starts with "zq". A crawl first finds them all while they are published, which also
// fills the cache, and must then find none.

import { defineTaxonomy, defineType, field } from 'quoin';
import { settings as reviewSettings } from 'quoin/plugins/reviews';
import { expect, test } from 'vitest';
import { picture } from '#test/files';
import { ORIGIN, onBothDatabases, testSite } from '#test/site';
import { apiLists, BUNDLED, crawl } from './crawl.js';

const open = { public: true, searchable: true };
const invoice = defineType({ name: 'invoice', public: false });
const note = defineType({
  name: 'note',
  restBase: 'notes',
  supports: ['title', 'editor', 'excerpt', 'author', 'image', 'comments', 'revisions'],
  taxonomies: [
    defineTaxonomy({ name: 'topic', fields: { memo: field.text() } }),
    defineTaxonomy({ name: 'stage', public: false }),
  ],
  fields: {
    said: field.text(open),
    see: field.relation(['note', 'gallery_photo'], { public: true, many: true }),
    phone: field.text(),
    rows: field.repeater({ cost: field.text() }),
  },
});
const config = {
  types: [note, invoice],
  plugins: BUNDLED,
  settings: { menus: { primary: 'main' } },
  setup: (site) => site.userFields({ salary: field.text() }),
};

const HIDING = {
  draft: { status: 'draft' },
  private: { status: 'private' },
  future: { status: 'future', date: '2026-06-18T12:00:00' },
  trash: { status: 'trash' },
};
const content = await picture({ width: 16, height: 16 });
const secretsIn = ({ html, headers }) => `${html} ${[...headers.values()]}`.match(/\bzq[a-z]{3,}\b/g) ?? [];
const leaksIn = (pages) =>
  [...pages].flatMap(([path, page]) => [...new Set(secretsIn(page))].map((secret) => `${secret} in ${path}`));

async function addReview(site, post, title) {
  const page = await site.visitor({ ip: `192.0.2.${post.id}` }).get(post.link);
  await page.submit({ title, text: 'Good', name: 'Ann', email: 'zqcritic@mail.test', 'stars.0-Overall': 5 });
}

/** Publishes a note with a file, a comment and a review, and for some an album, a person and an event too. */
async function plant(site, name, { hasOthers }) {
  const word = (part) => `zq${name}${part}`;
  const author = await site.users.add({ login: word('author'), role: 'author' });
  const file = await site.addMedia({ name: `${word('file')}.jpg`, content }, { alt: word('alt') });
  const own = await site.publish(note, {
    title: word('title'),
    content: `${word('content')} [reviews]`,
    excerpt: word('excerpt'),
    fields: { said: word('field') },
    terms: { topic: [{ name: 'Shared' }, { name: `Only ${name}` }] },
    commentsOpen: true,
    image: file,
    author,
  });
  await site.save('attachment', { id: file.id, parent: own });
  await site.comments.add({ post: own, authorName: 'Bo', content: word('comment'), status: 'approved' });
  await addReview(site, own, word('review'));
  const planted = { posts: [own], linked: [own], files: [file] };
  if (!hasOthers) return planted;

  const shot = await site.addMedia({ name: `${word('shot')}.jpg`, content });
  const album = await site.publish('gallery_album', { title: word('album'), fields: { newPhotos: [shot] } });
  const photo = await site.first('gallery_photo', { where: { parent: album.id } });
  const under = await site.addMedia({ name: `${word('under')}.jpg`, content }, { parent: photo });
  const fields = { lastName: word('person'), position: word('position') };
  planted.posts.push(album, await site.publish('staff_member', { fields }));
  const event = { dates: { start: '2026-06-20T19:00' }, venue: { name: word('venue') } };
  planted.posts.push(await site.publish('event', { title: word('event'), fields: event }));
  return { ...planted, linked: [own, photo], files: [file, shot, under] };
}

/** What is never for visitors, beside a published note that points at all that is planted. */
async function addPublic(site, linked) {
  const author = await site.users.add({
    login: 'ann@zqlogin.test',
    email: 'zqemail@mail.test',
    role: 'editor',
    fields: { salary: 'zqsalary' },
  });
  await site.terms.save('topic', {
    id: (await site.terms.get('topic', 'shared')).id,
    fields: { memo: 'zqmemo' },
  });
  const locked = await site.publish(note, {
    title: 'Locked',
    password: 'zqpassword',
    content: 'zqlockedcontent',
    excerpt: 'zqlockedexcerpt',
    fields: { said: 'zqlockedfield' },
    terms: { topic: ['shared'] },
  });
  const image = await site.addMedia(
    { name: 'zqlockedimage.jpg', content },
    { parent: locked, featured: true },
  );
  await site.comments.add({ post: locked, authorName: 'Bo', content: 'zqlockedcomment', status: 'approved' });
  const gala = { dates: { start: '2026-06-21T19:00' }, venue: { name: 'zqlockedvenue' } };
  const party = await site.publish('event', { title: 'Party', password: 'zqpassword', fields: gala });
  const bill = await site.publish(invoice, { title: 'zqinvoice' });
  const scan = await site.addMedia({ name: 'zqscan.jpg', content }, { parent: bill });

  const uses = ({ id, parentId }) =>
    `[field name=said id=${id}] [reviews post=${id} show=list] [gallery id=${id}] [album id=${parentId ?? id}]`;
  const lists =
    '[posts type=note limit=50 images=true] [posts type=attachment limit=50] [posts type=invoice] [albums] [events] [event_calendar]';
  const hub = await site.publish(note, {
    title: 'Hub',
    content: `${lists} [field name=phone] ${[...linked, locked, bill].map(uses).join(' ')}`,
    fields: { see: [...linked, locked], phone: 'zqphone', rows: [{ cost: 'zqcost' }], said: 'zqrevision' },
    terms: { topic: ['shared'], stage: [{ name: 'zqstage' }] },
    meta: { undeclared: 'zqmeta' },
    author,
  });
  await site.save(note, { id: hub.id, fields: { said: 'Open' } });
  const comment = {
    post: hub,
    authorName: 'Bo',
    authorEmail: 'zqcommenter@mail.test',
    authorIp: 'zqaddress',
  };
  await site.comments.add({ ...comment, content: 'Fine', status: 'approved' });
  for (const status of ['pending', 'spam'])
    await site.comments.add({ ...comment, content: 'zqheld', status });
  await site.menus.save(
    'main',
    [hub, bill, ...linked].map((post) => ({ post })),
  );

  // The menu still has the titles that are hidden later. Sending a form adds nothing to them.
  async function send(path, values) {
    const page = await site.visitor().get(path);
    expect(secretsIn(await page.submit(values))).toEqual(secretsIn(page));
  }
  await send('/contact/', {
    name: 'zqname',
    email: 'zqfrom@mail.test',
    subject: 'zqsubject',
    message: 'zqmessage',
  });
  await send('/submit/', { title: 'zqsent', text: 'zqstory', image: new File([content], 'zqupload.jpg') });
  const sent = await site.first('post', { status: 'draft' });
  return { hub, others: [locked, party, bill, sent], files: [image, scan, sent.image] };
}

async function plantedSite(makeSite, statuses) {
  const site = await makeSite(config);
  await site.saveSettings(reviewSettings, { moderate: false });
  const planted = [];
  for (const name of statuses)
    planted.push({ name, ...(await plant(site, name, { hasOthers: name === 'draft' })) });
  const fixed = await addPublic(
    site,
    planted.flatMap(({ linked }) => linked),
  );
  const posts = planted.flatMap(({ name, posts }) =>
    posts.map((post) => ({ ...post, hiding: HIDING[name] })),
  );
  return {
    site,
    posts,
    hub: fixed.hub,
    probed: [...posts, ...fixed.others, ...planted.flatMap(({ linked }) => linked.slice(1))],
    files: [...fixed.files, ...planted.flatMap(({ files }) => files)],
    async hide() {
      for (const { type, id, hiding } of posts) await site.save(type, { id, ...hiding });
    },
  };
}

test('drafts, private, scheduled, trashed and protected posts and private fields leak nowhere', async () => {
  const { site, posts, hub, probed, files, hide } = await plantedSite(testSite, Object.keys(HIDING));
  const visitor = site.visitor({ followsRedirects: false });
  const lists = await apiLists(visitor);
  const starts = [
    ...[
      '/',
      '/?s=zq',
      '/?s=zq&feed=rss2',
      '/sitemap.xml',
      '/feed/atom/',
      '/comments/feed/',
      '/staff/?staff-search=zq',
      '/events.ics',
      '/events/?view=month',
    ],
    ...lists.flatMap((path) => [`${path}?_embed&per_page=100`, `${path}?search=zq`]),
  ];
  // The API's lists hold each item whole, so its links add nothing.
  const follows = (path) => !/^\/wp-json|replytocom/.test(path);
  const before = await crawl(visitor, starts, { follows });
  const found = new Set([...before.values()].flatMap(secretsIn));
  const parts = 'author file alt title content excerpt field comment review'.split(' ');
  const expected = [
    ...Object.keys(HIDING).flatMap((name) => parts.map((part) => name + part)),
    ...['shot', 'album', 'under', 'person', 'position', 'event', 'venue'].map((part) => `draft${part}`),
  ];
  expect([...found].sort()).toEqual(expected.map((word) => `zq${word}`).sort());
  expect(before.get(hub.link).headers.get('etag')).toBeTruthy();

  await hide();
  const bases = { note: 'notes', post: 'posts', event: 'events' };
  const api = '/wp-json/wp/v2';
  const probes = [
    ...probed.flatMap(({ id, type }) => [
      `/?p=${id}`,
      `/?p=${id}&feed=rss2`,
      `${api}/${bases[type] ?? type}/${id}?_embed`,
      type === 'event' ? `/events.ics?event=${id}` : `${api}/comments?post=${id}`,
    ]),
    ...files.flatMap(({ id }) => [`/?attachment_id=${id}`, `${api}/media/${id}`]),
    ...['status=any', 'status=private', 'status=trash', 'context=edit', 'orderby=phone'].map(
      (query) => `${api}/notes?${query}`,
    ),
    `${api}/notes/${hub.id}?context=edit`,
    `${api}/notes/${hub.id}/revisions`,
    `${api}/comments?status=hold`,
    `${api}/media?parent=${probed.map(({ id }) => id)}`,
    `${api}/users/me`,
    '/admin/',
    '/admin/content/note',
  ];
  // Some answers repeat the address that was asked for, which tells its sender nothing.
  const unechoed = (pages) => leaksIn(pages).filter((leak) => leak.split(leak.split(' ')[0]).length === 2);
  const hidden = await crawl(visitor, [...before.keys(), ...probes], { follows });
  expect(unechoed(hidden)).toEqual([]);
  const subscriber = await site.signIn('subscriber', { followsRedirects: false, ip: '192.0.2.200' });
  const telling = [...before].flatMap(([path, page]) => (secretsIn(page).length > 0 ? path : []));
  const asSubscriber = await crawl(subscriber, [...starts, ...telling, ...probes], { follows: () => false });
  expect(unechoed(asSubscriber)).toEqual([]);

  // A search or a filter that finds a post tells what it holds.
  for (const path of lists)
    expect([path, hidden.get(`${path}?search=zq`).headers.get('x-wp-total') ?? '0']).toEqual([path, '0']);
  expect(hidden.get('/?s=zq').html).not.toContain('id="post-');
  for (const browser of [visitor, subscriber]) {
    const filtered = (query) =>
      browser.request(`${api}/notes?${query}`, { headers: { referer: `${ORIGIN}/` } });
    expect((await filtered('where[said][contains]=zq')).json()).toEqual([]);
    expect((await filtered('where[phone]=zqphone')).status).toBe(400);
  }

  // No count, total or order may differ from that of a site without these posts. Deleting them must show nothing new.
  for (const { type, id } of posts) await site.delete(type, id);
  const gone = await crawl(site.visitor({ followsRedirects: false, ip: '192.0.2.201' }), [...before.keys()], {
    follows,
  });
  expect(unechoed(gone).filter((leak) => !/^zqtrash(file|alt) /.test(leak))).toEqual([]);
  const shown = (page) => [page.status, page.headers.get('x-wp-total'), page.html];
  // The file of a post that was once published is listed again when that post has gone, as in WordPress.
  const isCompared = (path) =>
    hidden.get(path).status === 200 && !secretsIn(gone.get(path)).includes('zqtrashfile');
  for (const path of [...before.keys()].filter(isCompared))
    expect(shown(gone.get(path)), path).toEqual(shown(hidden.get(path)));
});

onBothDatabases('files', (makeSite) => {
  test('stay hidden when their draft is deleted, unless a published post shows them', async () => {
    const site = await makeSite(config);
    const add = (name, parent) => site.addMedia({ name: `${name}.jpg`, content }, { parent });
    const [draft, other, live] = [
      await site.save(note, {}),
      await site.save(note, {}),
      await site.publish(note),
    ];
    const [, shared, moved] = [
      await add('alone', draft),
      await add('shared', draft),
      await add('moved', draft),
    ];
    await add('scan', await site.publish(invoice));
    await site.save(note, { id: live.id, content: `<img src="${shared.url}">` });
    await site.save(note, { id: other.id, image: moved });
    const listed = async () =>
      (await site.visitor().get('/wp-json/wp/v2/media'))
        .json()
        .map(({ slug }) => slug)
        .sort();
    expect(await listed()).toEqual([]);
    await site.trash(note, draft.id);
    await site.delete(note, draft.id);
    expect(await listed()).toEqual(['shared']);
    expect((await site.publish(note, { id: other.id })).image.id).toBe(moved.id);
    expect(await listed()).toEqual(['moved', 'shared']);
  });
});

test('a contributor’s image chooser offers only the files that visitors can list', async () => {
  const site = await testSite();
  await site.addMedia({ name: 'open.jpg', content });
  await site.addMedia(
    { name: 'zqhidden.jpg', content },
    { parent: await site.save('post', { title: 'Draft' }) },
  );
  const chooser = await (await site.signIn('contributor')).get('/admin/media/choose');
  const [form] = chooser.forms();
  const { html } = await form.submit({}, { button: 'Library' });
  expect([html.includes('open.jpg'), html.includes('zqhidden')]).toEqual([true, false]);
  expect((await (await site.signIn('subscriber')).get('/admin/media/choose')).status).toBe(403);
});

test('a second review or comment does not tell whose address wrote the first', async () => {
  const site = await testSite({ plugins: BUNDLED });
  await site.saveSettings(reviewSettings, { onePerPerson: true });
  const answers = [];
  for (const email of ['ann@mail.test', 'ann@mail.test', 'bo@mail.test']) {
    const page = await site.visitor().get('/reviews/');
    const { status, html } = await page.submit({
      title: 'A',
      text: 'B',
      name: 'C',
      email,
      'stars.0-Overall': 5,
    });
    answers.push([status, html]);
  }
  expect(answers[1]).toEqual(answers[2]);

  const post = await site.publish('post', { title: 'A', commentsOpen: true });
  await site.comments.add({
    post,
    authorName: 'Ann',
    authorEmail: 'ann@mail.test',
    authorIp: '198.51.100.1',
    content: 'Hi',
  });
  const guess = { post: post.id, author_name: 'Ann', author_email: 'ann@mail.test', content: 'Hi' };
  expect((await (await site.signIn('subscriber')).post('/wp-json/wp/v2/comments', guess)).status).toBe(201);
});
