import { expect, test } from 'vitest';
import { acfGroup, exported, acfField as f, groupPosts, jsonFile, metaIn, notesOf } from '#test/acf';
import { signedIn } from '#test/admin';
import { restClients } from '#test/rest';
import { ORIGIN, onBothDatabases, scratchFile, testSite } from '#test/site';
import { author, image, item, OLD, php, term, wxr } from '#test/wxr';

const choices = { red: 'Red', blue: 'Blue' };
const point = { address: 'Leeds', lat: 53.8, lng: -1.55 };

// For each kind: its settings, the meta that ACF stores, and what the field reads once ids have moved by 0.
const KINDS = {
  text: [{}, 'Hi', 'Hi'],
  textarea: [{}, 'One\nTwo', 'One\nTwo'],
  number: [{}, '1.50', 1.5],
  range: [{}, '40', 40],
  email: [{}, 'a@b.example', 'a@b.example'],
  url: [{}, 'https://a.example/', 'https://a.example/'],
  password: [{}, 'hush', 'hush'],
  image: [{}, '2', 2],
  file: [{}, '2', 2],
  gallery: [{}, php(['3', '2']), [3, 2]],
  wysiwyg: [{}, '<p>Hi</p>', '<p>Hi</p>'],
  oembed: [{}, 'https://video.example/1', 'https://video.example/1'],
  select: [{ choices }, 'red', 'red'],
  checkbox: [{ choices }, php(['red', 'blue']), ['red', 'blue']],
  radio: [{ choices: ['No', 'Yes'] }, '1', '1'],
  button_group: [{ choices }, 'blue', 'blue'],
  true_false: [{}, '1', true],
  link: [
    {},
    php({ title: 'Go', url: `${OLD}/a/`, target: '_blank' }),
    { title: 'Go', url: '/a/', newTab: true },
  ],
  post_object: [{ post_type: ['page'] }, '4', 4],
  page_link: [{}, '4', 4],
  relationship: [{}, php(['4', '77']), [4]],
  taxonomy: [{ taxonomy: 'make' }, php([5]), [5]],
  user: [{}, '6', 6],
  google_map: [{}, php({ ...point, zoom: 14 }), point],
  date_picker: [{}, '20260329', '2026-03-29'],
  date_time_picker: [{}, '2026-03-29 19:30:00', '2026-03-29T19:30:00'],
  time_picker: [{}, '19:30:00', '19:30:00'],
  color_picker: [{ enable_opacity: 1 }, 'rgba(255,0,0,0.5)', '#ff000080'],
  icon_picker: [
    {},
    php({ type: 'media_library', value: '3' }),
    { source: 'media_library', name: null, image: 3, url: null },
  ],
  table: [{}, php({ rows: ['a'] }), php({ rows: ['a'] })],
};

const cars = acfGroup('Cars', 'post_type == car', [
  ...Object.entries(KINDS).map(([type, [settings]]) => f(type, type, settings)),
  f('group', 'engine', { sub_fields: [f('number', 'size'), f('image', 'plan')] }),
  f('repeater', 'slides', {
    sub_fields: [f('image', 'photo'), f('repeater', 'days', { sub_fields: [f('date_picker', 'day')] })],
  }),
  f('flexible_content', 'blocks', {
    layouts: [
      {
        key: 'layout_a',
        name: 'quote',
        label: 'Pull quote',
        sub_fields: [f('text', 'words'), f('text', 'layout')],
      },
      { key: 'layout_b', name: 'more', label: 'More', sub_fields: [f('post_object', 'next')] },
    ],
  }),
]);
const makes = acfGroup('Makes', 'taxonomy == make', [f('image', 'logo')]);

const withKeys = (values) =>
  Object.entries(values).flatMap(([key, text]) => [
    [key, text],
    [`_${key}`, `field_${key in KINDS ? key : key.split('_').at(-1)}`],
  ]);
const META = withKeys({
  ...Object.fromEntries(Object.entries(KINDS).map(([type, [, text]]) => [type, text])),
  ...{ engine: '', engine_size: '2', engine_plan: '3' },
  ...{ slides: '2', slides_0_photo: '2', slides_0_days: '1', slides_0_days_0_day: '20200102' },
  ...{ slides_1_photo: '', slides_1_days: '' },
  ...{ blocks: php(['quote', 'more']), blocks_0_words: 'So', blocks_0_layout: 'wide', blocks_1_next: '4' },
});
const lines = (meta) => meta.map((pair) => pair.join(' = ')).sort();
// The site has moved, and its links with it.
const AS_IT_CAME = lines(META).map((line) => line.replace(`s:22:"${OLD}`, `s:19:"${ORIGIN}`));
const CONTENT = [
  author(6, 'ann'),
  term({ id: 5, taxonomy: 'make', slug: 'ford', meta: withKeys({ logo: '2' }) }),
  item({ id: 1, type: 'car', link: `${OLD}/cars/car-1/`, meta: META }),
  image(2),
  image(3),
  item({ id: 4, type: 'page' }),
];
const VALUES = {
  ...Object.fromEntries(Object.entries(KINDS).map(([type, [, , value]]) => [type, value])),
  engine: { size: 2, plan: 3 },
  slides: [
    { photo: 2, days: [{ day: '2020-01-02' }] },
    { photo: null, days: [] },
  ],
  blocks: [
    { layout: 'quote', words: 'So', layout_2: 'wide' },
    { layout: 'more', next: 4 },
  ],
};

const content = () => scratchFile(wxr(CONTENT));
const whole = () => scratchFile(wxr([...CONTENT, ...groupPosts(cars), ...groupPosts(makes, 990)]));
const theCar = (site) => site.first('car', { where: { slug: 'car-1' } });

const ORDERS = {
  'in the export': () => [whole()],
  'before the export': () => [jsonFile(cars, makes), content()],
  'after the export': () => [content(), jsonFile(cars, makes)],
  'with the export': () => [[content(), jsonFile(cars, makes)]],
};

test.each(Object.keys(ORDERS))(
  'every kind converts and goes back as it came, with the groups %s',
  async (order) => {
    const site = await testSite();
    const steps = ORDERS[order]();
    for (const files of steps) await site.import(files);
    const car = await theCar(site);
    expect([car.link, car.fields, car.meta]).toEqual(['/cars/car-1/', VALUES, {}]);
    expect((await site.terms.get('make', 'ford')).fields).toEqual({ logo: 2 });
    const xml = await exported(site);
    expect(metaIn(xml)[1]).toEqual(AS_IT_CAME);

    for (const files of steps)
      expect((await site.import(files)).inferred).toEqual({ types: [], taxonomies: [], settings: {} });
    expect(await exported(site)).toBe(xml);
    expect(site.logged).toEqual([]);
  },
);

onBothDatabases('values that were stored flat', (open) => {
  test('follow the ids that their import gave, and a later file completes them', async () => {
    const site = await open();
    for (const title of 'abcd') await site.publish('post', { title });
    for (const name of 'abcde') await site.terms.save('category', { name });
    await site.import(content());
    const report = await site.import(jsonFile(cars, makes));
    const [page, ford] = [await site.first('page'), await site.terms.get('make', 'ford')];
    const { posts } = await site.query('attachment', { status: 'any', orderBy: { id: 'asc' } });
    const [two, three] = posts.map(({ id }) => id);
    expect(Math.min(two, page.id, ford.id)).toBeGreaterThan(5);
    expect((await theCar(site)).fields).toMatchObject({
      gallery: [three, two],
      relationship: [page.id],
      taxonomy: [ford.id],
      icon_picker: { image: three },
      slides: [{ photo: two }, {}],
      blocks: [{}, { next: page.id }],
    });
    expect(ford.fields.logo).toBe(two);
    expect(notesOf(report)).toMatch(
      /"relationship" of car points at something that is not in the file: car \d+: 77/,
    );
    expect(await site.titles('car', { where: { 'slides.photo': two } })).toEqual(['car 1']);

    await site.import(scratchFile(wxr([item({ id: 77 })])));
    const car = await theCar(site);
    expect(car.fields.relationship).toEqual([page.id, 77]);
    expect(metaIn(await exported(site))[car.id]).toContain(`gallery = ${php([three, two].map(String))}`);
  });
});

test('opening and saving the edit screen changes nothing, and changes go back in ACF’s forms', async () => {
  const site = await testSite();
  await site.import(whole());
  const admin = await signedIn(site);
  const screen = await admin.get('/admin/content/car/1');
  expect(screen.text()).toContain('Add Pull quote');
  expect((await screen.submit()).status).toBe(303);
  expect(metaIn(await exported(site))[1]).toEqual(AS_IT_CAME);

  const saved = await (await admin.get('/admin/content/car/1')).submit({
    'fields.date_picker': '2027-01-02',
    'fields.link.url': 'mailto:a@b.example',
    'fields.link.newTab': [],
    'fields.color_picker': '#00ff00',
    'fields.checkbox': 'blue',
    'fields.true_false': [],
    'fields.slides.0': [],
  });
  expect(saved.status).toBe(303);
  const meta = metaIn(await exported(site))[1];
  expect(meta.filter((line) => /^_?(slides|date_p|link|color|check|true)/.test(line))).toEqual(
    lines(
      withKeys({
        date_picker: '20270102',
        link: php({ title: 'Go', url: 'mailto:a@b.example', target: '' }),
        color_picker: 'rgba(0,255,0,1)',
        checkbox: php(['blue']),
        true_false: '0',
        ...{ slides: '1', slides_0_photo: '', slides_0_days: '' },
      }),
    ),
  );

  // Once 77 is another post, the export no longer names it.
  await site.import(scratchFile(wxr([item({ id: 77 })], { home: 'https://other.example' })));
  expect(metaIn(await exported(site))[1]).toContain(`relationship = ${php(['4'])}`);
});

test('the groups in an export declare the same fields again, with what the type builder has changed', async () => {
  const site = await testSite();
  await site.import([content(), jsonFile(cars, makes)]);
  const admin = await signedIn(site);
  const change = async (path, inputs) =>
    (await admin.get(`/admin/types/type/car/fields${path}`)).submit(inputs);
  await change('/select', { name: 'paint', label: 'Paint', choices: 'red : Red\ngreen : Green' });
  await change('?in=slides', { label: 'Caption' });
  await site.save('car', { id: 1, fields: { paint: 'green', slides: [{ photo: 3, caption: 'Front' }] } });
  const xml = await exported(site);
  const dates = [...xml.matchAll(/<wp:post_date>([^\n]*)(?:(?!<\/item>).)*CDATA\[acf-field/gs)].map(
    (match) => match[1],
  );
  expect([dates.length, new Set(dates).size]).toEqual([45, 45]);

  // What WordPress reads of it: nothing in Quoin's own elements.
  const other = await testSite();
  await other.import(scratchFile(xml.replace(/<quoin:site>.*?<\/quoin:site>/s, '')));
  const slides = [{ photo: 3, days: [], caption: 'Front' }];
  expect((await theCar(other)).fields).toEqual({ ...VALUES, select: 'green', slides });

  const twin = await testSite();
  await twin.import(scratchFile(xml));
  expect((await theCar(twin)).fields).toEqual((await theCar(site)).fields);
});

test('a part of a group that is sent back as it was read keeps the value that its field cannot read', async () => {
  const site = await testSite();
  const box = f('group', 'box', { sub_fields: [f('true_false', 'open'), f('text', 'code')] });
  const meta = { box: '', box_open: 'on Sundays', box_code: 'A' };
  await site.import([
    scratchFile(wxr([item({ id: 1, meta })])),
    jsonFile(acfGroup('Box', 'post_type == post', [box])),
  ]);
  const { editor } = await restClients(site);
  const { acf } = (await editor.get('posts/1?context=edit')).json;
  expect((await editor.post('posts/1', { acf: { box: { ...acf.box, code: 'B' } } })).json.acf.box.code).toBe(
    'B',
  );
  expect(await site.misfits('post')).toMatchObject([{ field: 'box' }]);
});

test('the API has public fields under acf, and takes them back in the same shapes', async () => {
  const site = await testSite();
  const secret = acfGroup('Secret', 'post_type == car', [f('text', 'margin')]);
  const tags = acfGroup('Tags', 'taxonomy == post_tag', [f('text', 'tint')], { show_in_rest: 1 });
  await site.import([content(), jsonFile({ ...cars, show_in_rest: 1 }, secret, tags)]);
  const as = await restClients(site);
  const { acf } = (await as.visitor.get('car/1')).json;
  expect(acf).toMatchObject({
    number: 1.5,
    gallery: [3, 2],
    date_picker: '20260329',
    date_time_picker: '2026-03-29 19:30:00',
    link: { title: 'Go', url: '/a/', target: '_blank' },
    icon_picker: { type: 'media_library', value: 3 },
    slides: [{ photo: 2, days: [{ day: '20200102' }] }, { photo: null }],
    blocks: [{ acf_fc_layout: 'quote', layout: 'wide' }, { acf_fc_layout: 'more' }],
  });
  expect(Object.keys(acf)).not.toContain('password');
  expect((await as.visitor.get('car/1?_fields=acf,meta')).text).not.toMatch(/margin|hush/);
  expect((await as.visitor.get('pages/4')).json).not.toHaveProperty('acf');

  const copy = (await as.editor.post('car', { title: 'Copy', acf: { ...acf, field_margin: '9', other: 1 } }))
    .json;
  expect((await site.get('car', copy.id, { status: 'any' })).fields).toEqual({
    ...VALUES,
    password: null,
    margin: '9',
  });
  const emptied = { text: '', number: '', image: 0, relationship: null, slides: false, true_false: false };
  expect(
    (await as.editor.post(`car/${copy.id}`, { meta: copy.meta, acf: { ...copy.acf, ...emptied } })).json.acf,
  ).toEqual({
    ...copy.acf,
    ...{ text: '', number: null, image: null, relationship: [], slides: [], true_false: false },
  });
  const refused = await as.editor.post('car/1', {
    acf: { link: { url: 'java\tscript:alert(1)' }, taxonomy: [99] },
  });
  expect([refused.status, refused.json.message]).toEqual([
    400,
    expect.stringMatching(/acf\.link.*acf\.taxonomy/),
  ]);
  expect((await as.author.post('tags', { name: 'New', acf: { tint: 'red' } })).status).toBe(403);
  expect((await as.editor.post('tags', { name: 'New', acf: { tint: 'red' } })).json.acf).toEqual({
    tint: 'red',
  });
});

test('what someone typed as plain text is sanitised when it becomes rich text', async () => {
  const site = await testSite();
  const html = '<p>Hi</p><script>alert(1)</script>';
  await site.import(scratchFile(wxr([item({ id: 1, meta: { intro: html } })])));
  const { id } = await site.publish('post', { meta: { intro: html } });
  await site.import(jsonFile(acfGroup('Intro', 'post_type == post', [f('wysiwyg', 'intro')])));
  expect((await site.get('post', 1)).fields.intro).toBe(html);
  expect(await site.get('post', id)).toMatchObject({
    fields: { intro: '<p>Hi</p>' },
    meta: { intro_original: html },
  });
});

test('a group of version 4 comes in, with its own forms of rules and values', async () => {
  const off = { status: '0', rules: [{ field: 'null', operator: '==' }], allorany: 'all' };
  const either = ['red', 'blue'].map((value) => ({ field: 'field_paint', operator: '==', value }));
  const fields = [
    f('date_picker', 'sold', {
      order_no: 2,
      date_format: 'dd/mm/yy',
      conditional_logic: { status: '1', rules: either, allorany: 'any' },
    }),
    f('select', 'paint', {
      order_no: 0,
      choices: { ...choices, grey: 'Grey' },
      default_value: 'grey : Grey',
      conditional_logic: off,
    }),
    f('post_object', 'rival', { order_no: 1, post_type: ['all'], required: '0' }),
    f('repeater', 'keys', { order_no: 3, row_limit: '1', sub_fields: [f('date_time_picker', 'cut')] }),
  ];
  const meta = [
    ...fields.map((field, at) => [field.key, at === 0 ? php(php(field)) : php(field)]),
    ['rule', php({ param: 'post_type', operator: '==', value: 'page', order_no: 0, group_no: 0 })],
    ['rule', php({ param: 'taxonomy', operator: '==', value: '5', order_no: 0, group_no: 1 })],
  ];
  const values = [
    ['sold', '02/01/2020'],
    ['sold', '02/01/2020'],
    ['rival', 'null'],
    ['keys', '1'],
    ['keys_0_cut', '1577961000'],
  ];
  const site = await testSite();
  await site.import(
    scratchFile(
      wxr([
        term({ id: 5, slug: 'news' }),
        item({ id: 1, type: 'page', meta: values }),
        item({ id: 2, type: 'acf', meta }),
      ]),
    ),
  );
  const { fields: read } = await site.get('page', 1);
  expect(Object.entries(read)).toEqual(
    Object.entries({
      paint: 'grey',
      rival: null,
      sold: '2020-01-02',
      keys: [{ cut: '2020-01-02T10:30:00' }],
    }),
  );
  const screen = await (await signedIn(site)).get('/admin/content/page/1');
  expect(screen.html).toContain(
    JSON.stringify([{ paint: 'red' }, { paint: 'blue' }]).replaceAll('"', '&quot;'),
  );
  await expect(site.save('page', { id: 1, fields: { keys: [{}, {}] } })).rejects.toThrow('at most 1 row');
  await site.save('page', { id: 1, fields: { sold: '2021-12-24' } });
  const xml = await exported(site);
  expect(metaIn(xml)[1]).toEqual(
    expect.arrayContaining(['sold = 24/12/2021', 'rival = null', 'keys_0_cut = 1577961000']),
  );
  expect(xml).toContain('"post_taxonomy";s:8:"operator";s:2:"==";s:5:"value";s:13:"category:news"');
});
