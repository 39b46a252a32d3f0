import { field } from 'quoin';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { mailServer } from '#test/mail';
import { restClient } from '#test/rest';
import { onBothDatabases, testSite } from '#test/site';
import { apiLists, crawl, typeOf, withoutValues } from './crawl.js';
import { ATTACK, config, fill, KINDS, line, lines } from './hostile-site.js';
import { read } from './parsers.js';

const TYPED = encodeURIComponent(line('typed'));
const isInjected = ({ text }) => /evil|onx/i.test(text);

/** Parses each page, expects no fault, and gives a function that tells which of some texts a page lacks. */
function parsed(pages) {
  const texts = new Map();
  const faults = [...pages].flatMap(([path, page]) => {
    const found = read(page);
    texts.set(path, found.texts.join('\n'));
    return [...found.faults, ...(page.status >= 500 ? [page.status] : [])].map((one) => `${path}: ${one}`);
  });
  expect(faults).toEqual([]);
  return (path, ...wanted) => wanted.filter((text) => !texts.get(path).includes(text));
}

function expectIntact(lacking, places) {
  for (const [path, tags] of Object.entries(places))
    expect(lacking(path, ...tags.split(' ').map(line)), path).toEqual([]);
}

test('every kind of field is tried', () => {
  expect(Object.keys(KINDS).sort()).toEqual(Object.keys(field).sort());
});

test('the parsers notice text that was not escaped', () => {
  const faultsOf = (type, html) =>
    read({ url: '', html, headers: new Headers({ 'content-type': type }) }).faults;
  for (const [before, after] of [
    ['<p>', '</p>'],
    ['<a title="', '">'],
    ['<title>', '</title>'],
    ['<textarea>', '</textarea>'],
  ])
    expect(faultsOf('text/html', before + ATTACK + after)).toContain('<x-evil>');
  expect(() => faultsOf('application/xml', `<a><![CDATA[${ATTACK}]]></a>`)).toThrow();
  expect(faultsOf('text/csv', '=1\r\n')).toHaveLength(1);
});

describe('hostile text', () => {
  let site;
  let made;
  beforeAll(async () => {
    site = await testSite(config, { shared: true });
    made = await fill(site);
  });
  afterAll(() => site.close());

  test('is refused by each kind of field that holds no text, and no link may run a script', async () => {
    const refused = Object.entries(KINDS).filter(([, kind]) => !kind.value && !kind.isComputed);
    for (const [kind, value] of [
      ...refused.map(([kind]) => [kind, ATTACK]),
      ...['url', 'link', 'email'].map((kind) => [kind, ' java\tscript:evil()']),
    ]) {
      const { status } = await made.api.post('things', { title: 'No', meta: { [`my_${kind}`]: value } });
      expect([kind, status]).toEqual([kind, 400]);
    }
  });

  test('stays text in pages, JSON-LD, feeds, the sitemap and public downloads', async () => {
    const full = new URL(made.full.link).pathname;
    const starts = [
      '/',
      '/sitemap.xml',
      '/feed/atom/',
      '/comments/feed/',
      '/staff.csv',
      '/events.ics',
      '/events/?view=month',
      full,
      made.event.link,
    ];
    const asked = [`/?s=${TYPED}`, `/staff/?staff-search=${TYPED}&staff-position=${TYPED}&${TYPED}=${TYPED}`];
    const pages = await crawl(site.visitor(), [...starts, ...asked, `/${TYPED}/`], {
      follows: (path) => !path.startsWith('/wp-json'),
    });
    const lacking = parsed(pages);
    expect(lacking(full, ...Object.values(KINDS).flatMap(({ shows }) => shows ?? []))).toEqual([]);
    expectIntact(lacking, {
      '/hostile/': 'title user category alt caption by review said critic',
      '/feed/': 'title lines user category',
      '/feed/atom/': 'title user category',
      '/comments/feed/': 'by',
      '/staff/': 'last position notes dept',
      '/staff.csv': 'last position notes',
      '/gallery/': 'album',
      [asked[0]]: 'typed',
      [asked[1]]: 'typed',
      '/events.ics': 'event venue street kind',
      '/events/': 'event venue',
      '/events/?view=month': 'event',
      [made.event.link]: 'event venue street kind book',
    });
    const [, data] = /ld\+json">(.*?)<\/script>/.exec(pages.get('/hostile/').html);
    expect(JSON.parse(data)).toMatchObject({ name: line('title'), review: [{ reviewBody: lines('said') }] });
    expect(pages.get('/events.ics').html.match(/^END:VEVENT/gm)).toHaveLength(1);
    expect([...pages.keys()]).toContain('/sitemap-posts-thing-1.xml');
  });

  test('stays text in the API', async () => {
    const lists = (await apiLists(site.visitor())).map((path) => `${path}?_embed`);
    const lacking = parsed(await crawl(site.visitor(), lists, { follows: () => false }));
    expectIntact(lacking, {
      '/wp-json/wp/v2/posts?_embed': 'title user category by alt',
      '/wp-json/wp/v2/things?_embed': 'text long link map group row layout term',
      '/wp-json/events/v1/occurrences?_embed': 'event',
      '/wp-json/wp/v2/users?_embed': 'user bio',
      '/wp-json/wp/v2/search?_embed': 'title page',
    });
  });

  test('stays text in the admin, its spreadsheets and the WordPress export', async () => {
    const browser = await site.signIn(await site.users.get('owner'));
    const edit = `/admin/content/thing/${made.full.id}`;
    const starts = [
      ...['/admin/', '/admin/media/choose', '/admin/tools/export/download', '/admin/list/thing/filters'],
      ...[edit, `/admin/list/thing/${made.full.id}/edit`, `/admin/content/post/${made.post.id}`],
      ...['thing', 'post', 'attachment'].map((type) => `/admin/list/${type}/export?columns=all`),
      ...['content/thing', 'comments', 'screen/reviews'].map((screen) => `/admin/${screen}?s=${TYPED}`),
      `/admin/users/${made.author.id}`,
      '/hostile/',
    ];
    const pages = await crawl(browser, starts, {
      // The plugin screens search a registry, and with the type builder show nothing that these people wrote.
      follows: (path) =>
        (/^\/admin\/(?!plugins|types)[^?]*$/.test(path) && !path.endsWith('/new')) || /[?&]edit=/.test(path),
      shapeOf: (url) => withoutValues(url).replace(/\d+/g, 'N'),
      perShape: 1,
    });
    // A form that is refused shows what was typed into each of its inputs.
    const [form] = pages
      .get(edit)
      .forms()
      .filter((one) => one.has(['title']));
    const typed = form.entries.map(([name, value]) => [name, /^fields\./.test(name) ? line('typed') : value]);
    const send = (path, entries) =>
      browser.request(path, { method: 'POST', body: new URLSearchParams(entries) });
    pages.set('preview', await send(`${edit}/preview`, form.entries));
    pages.set('refused', await send(edit, typed));
    expect(['preview', 'refused'].map((name) => pages.get(name).status)).toEqual([200, 422]);

    expectIntact(parsed(pages), {
      [edit]: 'text long url link map group row layout title term user media',
      preview: 'text',
      refused: 'typed',
      '/admin/content/thing': 'text title term',
      '/admin/content/post': 'title sent user category',
      '/admin/media': 'media',
      '/admin/comments': 'by',
      '/admin/users': 'login user',
      '/admin/terms/shelf': 'term',
      '/admin/screen/reviews': 'review said critic',
      '/admin/screen/contact': 'sender subject message',
      '/admin/list/thing/export?columns=all': 'text long title term user',
      '/admin/tools/export/download': 'title text long term user login by comment',
    });
    expect(typeOf(pages.get('/admin/tools/export/download'))).toBe('application/xml');
  });

  test('adds no header or recipient to a mail', async () => {
    const server = await mailServer();
    await (await testSite(config, { folder: site.folder, smtpUrl: server.url })).runJobs();
    const subjects = server.messages.map(({ subject }) => subject).join('\n');
    for (const tag of ['sender', 'subject', 'review', 'sent', 'lines']) expect(subjects).toContain(line(tag));
    for (const { headers, recipients, html } of server.messages) {
      expect(recipients.join()).toMatch(/^(owner|writer)@site\.test$/);
      expect(Object.keys(headers).join(' ')).toMatch(
        /^((from|to|reply-to|subject|date|message-id|mime-version|content-[\w-]+) ?)+$/,
      );
      expect(html).toBeUndefined();
    }
  });

  test('names no file outside the month’s folder', async () => {
    const { posts } = await site.query('attachment');
    expect(posts).toHaveLength(3);
    for (const { fields } of posts) expect(fields.url).toMatch(/^\/uploads\/2026\/06\/[\w-]+\.jpg$/);
  });

  test('has been no part of any SQL statement', () => {
    expect(site.statements.length).toBeGreaterThan(1000);
    expect(site.statements.filter(isInjected)).toEqual([]);
  });
});

onBothDatabases('hostile text in a query', (makeSite) => {
  test('is only ever a parameter, and finds what was typed', async () => {
    const site = await makeSite({ types: config.types });
    const fields = { my_text: line('text'), my_longText: lines('long') };
    const { id } = await site.publish('thing', { title: line('title'), fields, meta: { [line('key')]: 1 } });
    await site.publish('thing', { title: 'Other', fields: { my_text: 'a', my_longText: 'a' } });
    const typed = encodeURIComponent(line('text'));
    const api = restClient(site);
    for (const query of [
      `where[my_text]=${typed}`,
      `where[my_longText][contains]=${encodeURIComponent(ATTACK)}`,
    ])
      expect((await api.get(`things?${query}`)).ids).toEqual([id]);
    expect((await site.ids('thing', { where: { [`meta.${line('key')}`]: 1 } })).ids).toEqual([id]);

    const browser = await site.signIn('administrator');
    const asked = {
      '/': 's tag name author_name post_type',
      '/admin/content/thing': 's status orderby order where[my_text]',
      '/admin/users': 's role',
      '/admin/comments': 's status',
      '/wp-json/wp/v2/things': 'search slug status orderby',
      '/wp-json/wp/v2/users': 'search slug roles',
      '/wp-json/wp/v2/comments': 'search status type author_email',
      '/wp-json/wp/v2/shelf': 'search slug',
    };
    for (const [path, names] of Object.entries(asked))
      for (const name of names.split(' '))
        expect((await browser.get(`${path}?${name}=${typed}`)).status, `${path}?${name}`).toBeLessThan(500);
    expect(site.statements.filter(isInjected)).toEqual([]);
    expect(site.statements.some(({ parameters }) => parameters.includes(line('text')))).toBe(true);
  });
});
