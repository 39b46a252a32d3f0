import { join } from 'node:path';
import fc from 'fast-check';
import { attachment, category, defineType, extendType, field, page, post } from 'quoin';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { signedIn } from '#test/admin';
import { car, dealer } from '#test/everything';
import { pdf, picture } from '#test/files';
import { ORIGIN, onBothDatabases, scratchFile, testSite } from '#test/site';
import { author, image, item, OLD, php, term, wxr, wxrFile } from '#test/wxr';
import { textOf } from '../wxr/text.js';
import { element } from './markup.js';

const ANY = { status: ['any', 'trash'], limit: 'all', orderBy: { id: 'asc' } };

/** The elements of a file by name, as a strict parser reads them. */
function parse(xml) {
  const [parser, open, all] = [new SaxesParser({ xmlns: true }), [], []];
  const addText = (text) => {
    if (open.length > 0) open.at(-1).text += text;
  };
  parser.on('opentag', ({ name }) => {
    const node = { name, text: '', children: [] };
    open.at(-1)?.children.push(node);
    open.push(node);
    all.push(node);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(xml).close();
  const toRecord = ({ children }) => ({
    ...Object.fromEntries(children.map(({ name, text }) => [name.replace('wp:', ''), text])),
    meta: children
      .filter(({ name }) => name.endsWith('meta'))
      .map((meta) => meta.children.map(({ text }) => text)),
  });
  return (name) => all.filter((node) => node.name === name).map(toRecord);
}

async function exported(site) {
  site.admin ??= await signedIn(site);
  return (await site.admin.get('/admin/tools/export/download')).html;
}

test('any text comes back from its element, by a strict parser and by Quoin’s', () => {
  const piece = fc.constantFrom(
    ']]>',
    ']',
    '>',
    '<![CDATA[',
    '\r',
    '\n',
    ' ',
    '&amp;',
    '</a>',
    '<!--',
    '-->',
    'é😀',
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const [text, xml] = [pieces.join(''), element('a', pieces.join(''))];
      expect([parse(`<r>${xml}</r>`)('r')[0].a, textOf(xml.slice(3, -5))]).toEqual([text, text]);
    }),
  );
});

test('what was imported goes back as it came', async () => {
  const fields = {
    rivals: field.relation('car', { many: true }),
    twin: field.relation('car'),
    colours: field.choice(['red', 'blue'], { many: true }),
    names: field.text({ many: true }),
    sold: field.date(),
    slides: field.repeater({ title: field.text(), rank: field.integer() }),
  };
  const site = await testSite(
    { types: [defineType({ name: 'car', fields })] },
    { url: 'http://127.0.0.1:3000' },
  );
  const meta = [
    ...[
      ['rivals', '2'],
      ['rivals', '1'],
      ['twin', php(['2'])],
      ['colours', 'red'],
      ['colours', 'blue'],
    ],
    ...[
      ['names', php(['a', 'b'])],
      ['sold', '20260329'],
      ['slides', '1'],
      ['slides_0_title', 'A'],
      ['slides_0_rank', 'x'],
    ],
    ...[
      ['_links', php([`${OLD}/a/`])],
      ['_object', 'O:8:"stdClass":0:{}'],
      ['_thumbnail_id', '99'],
      ['_thumbnail_id', '98'],
    ],
  ];
  const content = `<a href="${OLD}/a/"></a><a href="/a/"></a><a href="http://old.example/a/"></a>\n\n${OLD}/b/\n`;
  const original = wxr([
    author(1, 'ann'),
    term({ id: 1, slug: '%e6%9d%b1', meta: { to: `${OLD}/a/` } }),
    term({ id: 2, taxonomy: 'make', slug: 'škoda' }),
    item({ id: 1, type: 'car', title: '<em>Q</em> &amp; A', slug: 'café', content, meta }),
    item({ id: 2, type: 'car', title: 'List<T> & more', slug: 'caf%c3%a9' }),
    item({ id: 3, status: 'draft', date: '0000-00-00 00:00:00', meta: { _wp_page_template: 'default' } }),
    image(4, { meta: { _wp_attachment_image_alt: 'A &quot;cat&quot;', width: 'wide' } }),
  ]);
  await site.import(scratchFile(original));
  const [before, after] = [parse(original), parse(await exported(site))];
  const sorted = (records) => records.map((record) => ({ ...record, meta: record.meta.sort() }));
  expect(sorted(after('item'))).toMatchObject(
    sorted(before('item')).map(({ link: _, postmeta: _lines, ...rest }) => rest),
  );
  expect([after('wp:category'), after('wp:term')]).toMatchObject([
    [{ category_nicename: '%e6%9d%b1', meta: [['to', `${OLD}/a/`]] }],
    [{ term_slug: 'škoda' }],
  ]);

  // A list keeps its form when it is changed, and a site that has moved on links to itself.
  await site.save('car', { id: 1, title: 'New', fields: { rivals: [1], names: ['c'] } });
  const copy = await testSite();
  await copy.import(scratchFile(await exported(site)));
  expect((await copy.get('car', 1)).content).toBe((await site.get('car', 1)).content);
  const moved = await testSite({ types: [defineType({ name: 'car', fields })] }, { folder: site.folder });
  moved.admin = await signedIn(moved, 'administrator', 'second');
  expect(parse(await exported(moved))('item')[0]).toMatchObject({
    title: 'New',
    'content:encoded': `<a href="${ORIGIN}/a/"></a><a href="/a/"></a><a href="${ORIGIN}/a/"></a>\n\n${ORIGIN}/b/\n`,
    meta: expect.arrayContaining([
      ['rivals', '1'],
      ['names', php(['c'])],
    ]),
  });
});

async function everything(site) {
  const all = {};
  for (const type of [post, page, attachment, car, dealer]) {
    const { posts } = await site.query(type, ANY);
    all[type.name] = JSON.parse(
      JSON.stringify(posts, (key, value) =>
        ['version', 'role', '_wp_old_slug'].includes(key) || /^_wp_(attach|trash)/.test(key)
          ? undefined
          : value,
      ),
    );
  }
  const terms = [await site.terms.list(category), await site.terms.list('make')];
  return {
    ...all,
    terms,
    menu: await site.menus.get('main'),
    comments: await site.comments.thread(5),
    settings: site.settings,
  };
}

onBothDatabases('a site that was made here', (makeSite) => {
  test('is written as WordPress’s plugins read it, and comes back whole', async () => {
    const clash = { seat: field.group({ row: field.integer() }), seat_row: field.text() };
    const config = { types: [car, dealer, extendType(page, { fields: clash })] };
    const site = await makeSite(config);
    await site.updateSettings({ timeZone: 'Europe/Paris' });
    const ann = await site.users.add({
      login: 'ann',
      name: 'Ann & <Co>',
      email: 'ann@site.test',
      bio: 'One\nTwo',
    });
    const photo = await site.addMedia({ name: 'a.jpg', content: await picture() }, { alt: '1 < 2' });
    const manual = await site.addMedia({ name: 'b.pdf', content: pdf() });
    const garage = await site.publish(dealer, { title: 'Garage' });
    const home = await site.publish(page, { title: 'Home', fields: { seat: { row: 1 }, seat_row: 'own' } });
    const child = await site.terms.save('make', { name: 'A & B', fields: { founded: 1926 } });
    await site.terms.save('make', { id: child.id, parent: await site.terms.save('make', { name: 'Zed' }) });
    const saved = await site.publish(car, {
      title: '<b>Škoda</b> &amp; 東京',
      author: ann,
      image: photo,
      content: `a]]>b\r\n<img src="${photo.sizes[1].url}"> <a href="${manual.url}">x</a>`,
      terms: { make: [child] },
      meta: { json: { a: [1, true] }, number: 5, one: ['x'], trap: 'O:8:"stdClass":0:{}' },
      fields: {
        ...{
          plate: 'i:5;',
          year: 1999,
          litres: 1e-7,
          price: 1234.5,
          sold: false,
          extras: ['roof'],
          nicknames: ['a', 'b'],
        },
        ...{
          listed: '2026-03-29',
          viewing: '2026-03-29T19:30',
          dealer: garage,
          seller: ann,
          photos: [photo],
          manual,
        },
        place: { lat: 53.8, lng: -1.55 },
        engine: { cylinders: 4 },
        services: [{ work: 'Oil', garage }, { work: 'Tyres' }],
        sections: [{ layout: 'gap', lines: 2 }],
      },
    });
    await site.save(car, { id: saved.id, slug: 'moved' });
    await site.save(car, {
      title: 'Draft',
      parent: saved,
      fields: { price: { amount: 5, currency: 'GBP' } },
    });
    await site.save(post, {
      id: (await site.publish(post, { title: 'Gone', sticky: true, password: 'p' })).id,
      status: 'trash',
    });
    const first = await site.comments.add({
      post: saved.id,
      authorName: 'R & D',
      content: 'Hi',
      status: 'approved',
    });
    await site.comments.add({
      post: saved.id,
      parent: first.id,
      authorName: 'B',
      content: 'Re',
      status: 'approved',
    });
    await site.menus.save('Main', [
      { post: home, children: [{ term: child, classes: 'a b' }, { archive: car }] },
      { url: '/contact/', label: 'Q & A', newTab: true },
    ]);
    await site.updateSettings({
      title: 'A & B',
      frontPage: home.id,

      postsPerPage: 7,
    });

    const xml = await exported(site);
    const read = parse(xml);
    const items = read('item');
    expect(items[4]).toMatchObject({
      title: '&lt;b&gt;Škoda&lt;/b&gt; &#038;amp; 東京',
      'content:encoded': `a]]>b\r\n<img src="${ORIGIN}${photo.url}?resize=300,225"> <a href="${ORIGIN}${manual.url}">x</a>`,
    });
    expect(items[4].meta.map((entry) => entry.join(' = ')).sort()).toEqual(
      [
        ...[
          'plate = s:4:"i:5;";',
          'year = 1999',
          'litres = 0.0000001',
          'price = 1234.50',
          'sold = 0',
          'age = 27',
        ],
        ...['extras = a:1:{i:0;s:4:"roof";}', 'nicknames = a', 'nicknames = b', 'listed = 2026-03-29'],
        ...[
          'viewing = 2026-03-29 19:30:00',
          'dealer = 3',
          'seller = 1',
          'photos = a:1:{i:0;s:1:"1";}',
          'manual = 2',
        ],
        ...[
          'place = a:2:{s:3:"lat";d:53.8;s:3:"lng";d:-1.55;}',
          'engine = ',
          'engine_cylinders = 4',
          'services = 2',
        ],
        ...[
          'services_0_work = Oil',
          'services_0_garage = 3',
          'services_1_work = Tyres',
          'sections_0_lines = 2',
        ],
        ...['sections = a:1:{i:0;s:3:"gap";}', 'json = a:1:{s:1:"a";a:2:{i:0;i:1;i:1;b:1;}}', 'number = 5'],
        ...['one = a:1:{i:0;s:1:"x";}', 'trap = s:19:"O:8:"stdClass":0:{}";', '_thumbnail_id = 1'],
        '_wp_old_slug = b-skoda-b-amp-%e6%9d%b1%e4%ba%ac',
      ].sort(),
    );
    expect(items[0]).toMatchObject({ status: 'inherit', attachment_url: ORIGIN + photo.url });
    expect(items[5].post_date_gmt).toBe('0000-00-00 00:00:00');
    expect(read('wp:term').map(({ term_slug }) => term_slug)).toEqual(['zed', 'a-b', 'main']);
    expect(new Set(items.map(({ post_id }) => post_id)).size).toBe(11);
    expect(xml).not.toMatch(/argon2|administrator"/);

    const [file, copy] = [scratchFile(xml), await testSite(config)];
    const report = await copy.import(file, { mediaDir: join(site.folder, 'uploads') });
    expect([report.changed, report.leftOut]).toEqual([[], []]);
    const [whole, again] = [await everything(site), await everything(copy)];
    expect(again).toEqual({
      ...whole,
      settings: { ...whole.settings, permalinks: again.settings.permalinks },
    });
    expect((await copy.visit(saved.link)).location).toBe('/cars/moved/');

    const { added } = await site.import(file);
    expect(added).toEqual({ authors: 0, terms: {}, posts: {}, comments: 0, menuItems: 0, files: 0 });
  });
});

test('a site at its old address takes its own export, however much a post has changed since its import', async () => {
  const site = await testSite({}, { url: OLD });
  await site.import(wxrFile([item({ id: 1, comments: [{ id: 1 }] })]));
  await site.save(post, { id: 1, title: 'New', slug: 'new', content: 'New' });
  const file = scratchFile(await exported(site));
  for (const report of [await site.import(file), await site.import(file)])
    expect(report).toMatchObject({ alreadyThere: { posts: { post: 1 }, comments: 1 } });
  await site.import(wxrFile([item({ id: 1 })]));
  expect(await site.titles(post, ANY)).toEqual(['New']);
});

test('a path from an old site in a subfolder goes back as it came, and still leads here in a copy', async () => {
  const [site, copy] = [await testSite({}, { url: 'http://localhost' }), await testSite()];
  await site.import(wxrFile([item({ id: 1, content: '<a href="/blog/a/">' })], { home: `${OLD}/blog` }));
  const xml = await exported(site);
  await copy.import(scratchFile(xml));
  expect([parse(xml)('item')[0]['content:encoded'], (await copy.get(post, 1)).content]).toEqual([
    '<a href="/blog/a/">',
    '<a href="/a/">',
  ]);
});

test('types that were made in the admin or inferred travel with their fields', async () => {
  const site = await testSite();
  await site.import(
    wxrFile([item({ id: 1, type: 'boat', link: `${OLD}/boats/boat-1/`, meta: { price: '5.5', code: 'x' } })]),
    {
      publicFields: true,
    },
  );
  await site.save('boat', { id: 1, fields: { price: 6, code: '12' }, meta: { loose: 'a' } });
  const [xml, copy] = [await exported(site), await testSite()];
  await expect(copy.import(scratchFile(xml.replace('"decimal"', '"wrong"')))).rejects.toThrow(
    '"wrong" is no kind of field',
  );
  await expect(copy.import(scratchFile(xml.replace('{"types"', '{types')))).rejects.toThrow(
    '<quoin:site> is not as',
  );
  await copy.import(scratchFile(xml));
  expect(await copy.get('boat', 1)).toMatchObject({
    link: '/boats/boat-1/',
    fields: { price: 6, code: '12' },
    meta: { loose: 'a' },
  });
  expect(copy.types.get('boat').fields.price).toMatchObject({ kind: 'decimal', options: { public: true } });
});

test('the download reads posts only as fast as it is taken, and pages through terms and comments', async () => {
  const site = await testSite();
  const range = (length) => Array.from({ length }, (_, n) => n + 1);
  await site.import(
    wxrFile([
      ...range(2100).map((id) => term({ id, slug: `t${id}`, parent: id > 1050 ? `t${id - 1050}` : '' })),
      ...range(250).map((id) => item({ id, content: 'x'.repeat(3000) })),
      item({ id: 251, comments: range(600).map((id) => ({ id })) }),
    ]),
  );
  const { cookies } = await signedIn(site);
  const headers = { cookie: [...cookies].map((cookie) => cookie.join('=')).join('; ') };
  const start = site.statements.length;
  const response = await site.fetch(new Request(`${ORIGIN}/admin/tools/export/download`, { headers }));
  const batches = () =>
    site.statements.slice(start).filter(({ text }) => text.includes('select * from posts')).length;
  const pieces = [];
  for await (const piece of response.body) pieces.push([Buffer.from(piece).toString(), batches()]);
  expect([pieces[0][1], pieces.at(-1)[1], pieces.every(([text]) => text.length < 500_000)]).toEqual([
    0,
    4,
    true,
  ]);
  const xml = pieces.map(([text]) => text).join('');
  expect(['<wp:category>', '<item>', '<wp:comment>'].map((tag) => xml.split(tag).length - 1)).toEqual([
    2100, 251, 600,
  ]);
  expect(response.headers.get('content-disposition')).toBe('attachment; filename="old-site-2026-06-15.xml"');
});
