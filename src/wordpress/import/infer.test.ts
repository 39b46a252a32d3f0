import { defineType, field } from 'quoin';
import { expect, test } from 'vitest';
import { testSite } from '#test/site';
import { item, OLD, term, wxrFile } from '#test/wxr';

const car = (id, more) => item({ id, type: 'car', link: `${OLD}/cars/car-${id}/`, ...more });

async function imported(entries, { home, ...options } = {}) {
  const site = await testSite();
  return { site, ...(await site.import(wxrFile(entries, { home }), options)) };
}

test('a meta key becomes a field of the narrowest kind that gives all its values back', async () => {
  const samples = {
    year: ['integer', '1999', '', '-5'],
    code: ['text', '0012', '12'],
    phone: ['text', '+4412', '4412'],
    long: ['text', '12345678901234567890'],
    price: ['decimal', '100', '29.98'],
    sold: ['boolean', '0', '1'],
    is_new: ['boolean', '1'],
    stock: ['integer', '1', '1'],
    listed: ['date', '2024-02-29'],
    never: ['text', '2023-02-29'],
    starts: ['dateTime', '2024-02-29 19:30:00'],
    mail: ['email', 'a@example.org'],
    link: ['url', 'https://example.org/'],
    notes: ['longText', 'a\nb', 'c'],
    story: ['richText', '<p>a</p>'],
    title: ['text', 'Named like a core key'],
  };
  const metaAt = (n) =>
    Object.entries(samples).flatMap(([key, [, ...values]]) => (n < values.length ? [[key, values[n]]] : []));
  const others = [
    ['colour', 'red'],
    ['colour', 'blue'],
    ['_hidden', '1'],
    ['data', 'a:0:{}'],
    ['a.b', '1'],
  ];
  const { site, inferred, changed } = await imported([
    car(1, { meta: [...metaAt(0), ...others] }),
    car(2, { meta: [...metaAt(1), ['colour', 'red']] }),
    car(3, { meta: metaAt(2) }),
  ]);
  expect(inferred.types[0].fields).toEqual({
    ...Object.fromEntries(Object.entries(samples).map(([key, [kind]]) => [key, { kind }])),
    colour: { kind: 'text', many: true },
  });
  expect(changed.flatMap(({ examples }) => examples)).toEqual(['data on car', 'a.b on car']);
  expect(await site.get('car', 1)).toMatchObject({
    fields: { year: 1999, code: '0012', sold: false, colour: ['red', 'blue'] },
    meta: { _hidden: '1', data: 'a:0:{}' },
  });
  expect((await site.get('car', 2)).fields).toMatchObject({ year: null, colour: ['red'] });
  expect(await site.count('car', { where: { 'fields.title': { contains: 'core' } } })).toBe(1);
});

test('inferred fields are private until an import makes them public, and code takes a type over', async () => {
  const entries = [car(1, { meta: { price: '4321.50', _secret: 'Hush' }, terms: [['make', 'Saab']] })];
  const { site } = await imported(entries);
  expect((await site.visit('/cars/car-1/')).html).not.toContain('4,321');
  await site.import(wxrFile(entries), { publicFields: true });
  expect((await site.visit('/cars/car-1/')).html.match(/4,321.5|Hush/g)).toEqual(['4,321.5']);

  const declared = await site.reopen({
    types: [defineType({ name: 'car', path: 'stock', fields: { price: field.money({ currency: 'EUR' }) } })],
  });
  expect(await declared.first('car', { where: { make: 'saab' } })).toMatchObject({
    fields: { price: { amount: '4321.50' } },
  });
  expect((await declared.visit('/cars/car-1/')).location).toBe('/stock/car-1/');
});

test('a type is public only if its links show that it was, and its taxonomies follow it', async () => {
  const { inferred } = await imported([
    term({ id: 1, taxonomy: 'make', slug: 'sonett', parent: 'saab' }),
    car(1, { terms: [['make', 'Saab']] }),
    item({ id: 2, type: 'order', link: `${OLD}/?post_type=order&p=2`, terms: [['stage', 'Paid']] }),
    item({ id: 3, type: 'van', link: `${OLD}/?van=van-3` }),
    item({ id: 4, type: 'custom_css' }),
    item({ id: 5, type: 'variant', parent: 1, link: `${OLD}/cars/car-1/?colour=red` }),
    item({ id: 6, type: 'unseen', status: 'draft', link: `${OLD}/unseen/unseen-6/` }),
    item({ id: 7, type: 'admin', link: `${OLD}/admin/admin-7/` }),
  ]);
  expect(inferred.types.filter((type) => type.public).map(({ name, archive }) => [name, archive])).toEqual([
    ['car', 'cars'],
    ['van', 'van'],
    ['admin', 'admin-posts'],
  ]);
  expect(inferred.taxonomies).toEqual([
    { name: 'make', public: true, hierarchical: true, types: ['car'] },
    { name: 'stage', public: false, hierarchical: false, types: ['order'] },
  ]);
});

test.each([
  ['/%year%/%monthnum%/%day%/%postname%/', '/2020/05/05/a/', '/2021/11/03/b/'],
  ['/%day%-%monthnum%-%year%/%postname%', '/05-05-2020/a', '/03-11-2021/b'],
  ['/%year%%monthnum%/%postname%.html', '/202005/a.html', '/202111/b.html'],
  ['/archives/%post_id%', '/archives/5', '/archives/6'],
  ['/blog2/%post_id%-%postname%/', '/blog2/5-a/', '/blog2/6-b/'],
  ['/%category%/%postname%/', '/news/local/a/', '/news/b/'],
  ['/index.php/%author%/%postname%/', '/index.php/ann/a/', '/index.php/bob/b/'],
])(
  'the pattern %s is worked out from the links of a site under a sub-path',
  async (pattern, first, second) => {
    const home = `${OLD}/sub`;
    const { site } = await imported(
      [
        term({ id: 1, slug: 'news' }),
        term({ id: 2, slug: 'local', parent: 'news' }),
        item({
          id: 5,
          slug: 'a',
          date: '2020-05-05 05:05:05',
          link: home + first,
          terms: [['category', 'Local']],
        }),
        item({
          id: 6,
          slug: 'b',
          date: '2021-11-03 10:00:00',
          link: home + second,
          terms: [['category', 'News']],
          author: 'bob',
        }),
      ],
      { home },
    );
    expect([
      site.settings.permalinks.post,
      (await site.visit(first)).ids,
      (await site.visit(second)).ids,
    ]).toEqual([pattern, [5], [6]]);
  },
);

test('nested addresses, the front page, odd links and earlier slugs all keep working', async () => {
  const { site } = await imported([
    item({ id: 2, type: 'photo', slug: 'one', parent: 1, link: `${OLD}/gallery/spring/one/` }),
    item({ id: 1, type: 'album', slug: 'spring', link: `${OLD}/gallery/spring/` }),
    item({ id: 3, type: 'page', link: `${OLD}/` }),
    item({ id: 4, meta: { _wp_old_slug: 'before' } }),
    item({ id: 5 }),
    item({ id: 6, link: `${OLD}/hand/made.php` }),
  ]);
  const seen = await Promise.all(
    ['/gallery/spring/one/', '/gallery/spring/', '/', '/before/', '/hand/made.php'].map((path) =>
      site.visit(path),
    ),
  );
  expect(seen.map(({ location, ids }) => location ?? ids)).toEqual([[2], [1], [3], '/post-4/', '/post-6/']);
});

test.each([
  ['+05:45', ['2020-01-01 05:45:03', '2020-01-01 00:00:00']],
  [
    'Europe/Berlin',
    ['2020-01-01 13:00:00', '2020-01-01 12:00:00'],
    ['2020-07-01 14:00:00', '2020-07-01 12:00:00'],
  ],
  ['-03:00', ['2020-01-01 21:00:00', '2020-01-01 12:00:00'], ['2020-07-01 09:00:00', '2020-07-01 12:00:00']],
])('the time zone %s is worked out from the dates', async (zone, ...dates) => {
  const { site } = await imported(dates.map(([date, utc], index) => item({ id: index + 1, date, utc })));
  expect(site.settings).toMatchObject({ timeZone: zone, language: 'en-GB', title: 'Old site' });
});

test('an import leaves the settings and addresses of a site that has its own', async () => {
  const site = await testSite();
  await site.updateSettings({ title: 'Mine' });
  await site.publish('post', { title: 'Mine' });
  await site.import(wxrFile([item({ id: 5, link: `${OLD}/2020/05/post-5/` })]));
  expect([
    site.settings.title,
    (await site.visit('/mine/')).status,
    (await site.visit('/2020/05/post-5/')).location,
  ]).toEqual(['Mine', 200, '/post-5/']);
});

test('a later file widens a field, and no value loses its text', async () => {
  const { site } = await imported([car(1, { meta: { zip: '10115', version: '1.10' } })]);
  await site.import(wxrFile([car(2, { meta: { zip: '01234' } })]));
  expect((await site.query('car')).posts.map(({ fields }) => fields.zip)).toEqual(['01234', '10115']);
  const declared = await site.reopen({
    types: [defineType({ name: 'car', fields: { version: field.text() } })],
  });
  expect((await declared.get('car', 1)).fields.version).toBe('1.10');
  expect((await declared.visit('/cars/')).location).toBe('/car/');
});
