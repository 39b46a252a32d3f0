import { defineType, extendType, field, page } from 'quoin';
import { expect, test } from 'vitest';
import { acfGroup, exported, acfField as f, groupPosts, jsonFile, metaIn, notesOf, rules } from '#test/acf';
import { signedIn } from '#test/admin';
import { scratchFile, testSite } from '#test/site';
import { image, item, OLD, php, term, wxrFile } from '#test/wxr';

const when = (text) => ({ conditional_logic: rules(text, 'field') });
const inputsOf = ({ html }) =>
  [...html.matchAll(/name="shown" value="fields\.([^"]+)"/g)].map((match) => match[1]);
const storedOn = ({ inferred }, name) =>
  [...inferred.types, ...(inferred.fieldSets ?? [])].find((one) => one.name === name);

test('settings become options, and what has no counterpart is named', async () => {
  const site = await testSite();
  const fields = [
    f('tab', '', { key: 'field_t1', label: 'Basics' }),
    f('message', '', { key: 'field_m', label: 'Mind', message: 'Be <b>brief</b>.' }),
    f('text', 'name', {
      label: 'Name &amp; title',
      instructions: 'As<br>printed.',
      required: '1',
      maxlength: '9',
      default_value: 'Ann',
    }),
    f('number', 'km', { min: '0', max: 99, step: 1, append: 'km', default_value: 500 }),
    f('select', 'fuel', {
      choices: { '': 'Choose', Cars: { ev: 'Electric' }, oil: 'Diesel' },
      multiple: 1,
      default_value: ['ev'],
    }),
    f('select', 'filled', { choices: [], placeholder: 'Pick' }),
    f('true_false', 'sold', { message: 'It is gone.', default_value: 0 }),
    f('tab', '', { key: 'field_t2', label: 'Sale', ...when('sold == 1') }),
    f('accordion', '', { key: 'field_a', label: 'Papers' }),
    f('gallery', 'scans', { min: 2, max: 3, mime_types: 'jpg, .PNG', max_size: 2, min_width: 100 }),
    f('text', 'why', when('name != a & name != b & km > 5 | name ==pattern ^z | fuel ==empty')),
    f('repeater', 'bids', {
      min: 1,
      sub_fields: [f('text', 'who', { required: 1, ...when('sold == 1') }), f('password', 'pin')],
    }),
    f('text', 'a.b'),
  ];
  const report = await site.import(
    jsonFile(acfGroup('Car', 'post_type == car', fields, { position: 'side', hide_on_screen: ['excerpt'] })),
    { publicFields: true },
  );
  const { fields: made, boxes } = storedOn(report, 'car');
  expect(made).toMatchObject({
    name: {
      kind: 'text',
      label: 'Name & title',
      description: 'As printed.',
      required: true,
      maxLength: 9,
      default: 'Ann',
      box: 'Car: Basics',
      note: 'Mind: Be brief.',
      public: true,
    },
    km: { kind: 'integer', min: 0, max: 99, description: '(km)' },
    fuel: { kind: 'choice', many: true, choices: { ev: 'Electric', oil: 'Diesel' }, default: ['ev'] },
    filled: { kind: 'text' },
    sold: { kind: 'boolean', description: 'It is gone.' },
    scans: {
      box: 'Car: Sale',
      heading: 'Papers',
      minCount: 2,
      maxCount: 3,
      accept: ['.jpg', '.jpeg', '.png'],
      maxSize: 2 ** 21,
      showIf: { sold: true },
    },
    why: {
      showIf: [
        { sold: true, name: { notIn: ['a', 'b'] }, km: { gt: 5 } },
        { sold: true, name: { matches: '^z' } },
        { sold: true, fuel: { exists: false } },
      ],
    },
    a_b: { acf: { name: 'a.b' } },
  });
  expect([made.km.default, made.bids.public, made.bids.fields.who.required, boxes['Car: Sale']]).toEqual([
    undefined,
    undefined,
    undefined,
    { place: 'side' },
  ]);
  for (const note of [
    /default or limit .*: Car: km/,
    /came from code .*: Car: filled/,
    /scans \(min_width\)/,
    /condition .*: Car: bids\.who/,
    /password .*: Car: bids/,
    /hid .*: Car: excerpt/,
    /look.*: Car: placeholder/,
    /"a_b": Car: a\.b/,
  ])
    expect(notesOf(report)).toMatch(note);
  await site.import(wxrFile([image(50)]));
  await expect(site.save('car', { fields: { scans: [50] } })).rejects.toThrow(
    'It takes at least 2, and has 1.',
  );
  expect(() =>
    defineType({
      name: 'a',
      fields: { b: field.group({ c: field.text({ secret: true }) }, { public: true }) },
    }),
  ).toThrow('holds a secret');
});

test('a location decides which posts have a field, on the screen, for visitors and for "required"', async () => {
  const site = await testSite();
  await site.publish('post', { title: 'Takes id 1' });
  const only = (name, location, more) =>
    acfGroup(name, location, [f('text', name, more)], { show_in_rest: 1 });
  const report = await site.import(
    jsonFile(
      only('contact', 'page_template == templates/contact.php', { required: 1 }),
      only('one', 'page == 1'),
      only(
        'child',
        'post_type == page & page_type == child & page_template != default | page_type == front_page',
      ),
      only('news', 'post_category == category:news', { default: 'x', default_value: 'Hot' }),
      only('others', 'post_type != page & post_type != post'),
      only('photos', 'attachment == image', { required: 1 }),
      only('topics', 'taxonomy == all'),
      only('people', 'user_role == author'),
      only('level', 'user_form == all & current_user_role == administrator'),
      only('block', 'block == acf/hero'),
    ),
  );
  expect(notesOf(report)).toMatch(/no counterpart.*block == acf\/hero/);
  expect(notesOf(report)).toMatch(/cannot be tested.*user_role == author/);
  const contact = { _wp_page_template: 'templates/contact.php' };
  await site.import(
    wxrFile([
      item({ id: 1, type: 'page', slug: 'one' }),
      item({ id: 2, type: 'page', parent: 3, meta: contact }),
      item({ id: 3, type: 'page', link: `${OLD}/` }),
      item({ id: 4, terms: [['category', 'News']] }),
      item({ id: 5, type: 'car' }),
      image(6),
    ]),
  );
  const admin = await signedIn(site);
  const { id } = await site.first('page', { where: { slug: 'one' } });
  const paths = [
    `content/page/${id}`,
    'content/page/2',
    'content/page/3',
    'content/post/4',
    'content/post/1',
    'content/car/5',
    'content/attachment/6',
    'terms/post_tag',
    `users/${admin.user.id}`,
  ];
  const shown = [];
  for (const path of paths) shown.push(inputsOf(await admin.get(`/admin/${path}`)).join());
  expect(shown).toEqual([
    'one',
    'child,contact',
    'child',
    'news',
    '',
    'others',
    'alt,photos',
    'topics',
    'people',
  ]);
  expect([
    (await site.visit('/post-4/')).html.includes('Hot'),
    (await site.visit('/takes-id-1/')).html.includes('Hot'),
  ]).toEqual([true, false]);

  await site.publish('page', { title: 'Needs no contact' });
  const fresh = await admin.get('/admin/content/page/new');
  expect(fresh.html).toContain('<option value="templates/contact.php">Contact</option>');
  const refused = await fresh.submit({
    title: 'Write',
    template: 'templates/contact.php',
    intent: 'publish',
  });
  expect([refused.status, inputsOf(refused)]).toEqual([422, ['contact']]);
  expect((await refused.submit({ 'fields.contact': 'Ann', intent: 'publish' })).status).toBe(303);
});

test('clones stand for fields and whole groups, also when their target comes later', async () => {
  const button = acfGroup(
    'Button',
    'post_type == post',
    [f('true_false', 'on'), f('image', 'icon', when('on == 1'))],
    { active: false },
  );
  const clone = (name, more) => f('clone', name, { clone: ['group_button'], display: 'seamless', ...more });
  const hero = acfGroup('Hero', 'post_type == page', [
    clone('plain', { clone: ['field_on'] }),
    clone('top', { prefix_name: 1, prefix_label: 1 }),
    clone('box', { prefix_name: 1, display: 'group' }),
    f('repeater', 'rows', { sub_fields: [f('text', 'title'), clone('inner')] }),
    clone('loop', { clone: ['field_loop'] }),
  ]);
  const meta = {
    ...{ on: '1', top_icon: '2', _top_icon: 'field_icon', box: '', box_icon: '2' },
    ...{ rows: '1', rows_0_title: 'A', rows_0_icon: '2', _rows_0_icon: 'field_inner_field_icon' },
  };
  const site = await testSite();
  const missing = await site.import(
    wxrFile([item({ id: 1, type: 'page', meta }), image(2), ...groupPosts(hero)]),
  );
  expect(notesOf(missing)).toMatch(/target is missing.*Hero: top \(group_button\)/);
  expect(notesOf(missing)).toMatch(/holds itself.*Hero: loop/);
  expect((await site.get('page', 1)).meta).toMatchObject({ top_icon: '2', rows_0_icon: '2' });

  const report = await site.import(jsonFile(button));
  const { fields, meta: left } = await site.get('page', 1);
  expect([fields, left]).toEqual([
    {
      on: true,
      top_on: null,
      top_icon: 2,
      box: { on: null, icon: 2 },
      rows: [{ title: 'A', on: null, icon: 2 }],
    },
    {},
  ]);
  expect(storedOn(report, 'page').fields.top_icon).toMatchObject({
    label: 'top icon',
    showIf: { top_on: true },
  });
  expect(storedOn(report, 'post')).toBeUndefined();
});

test('fields of one name become one, or twins that the key in each post tells apart', async () => {
  const site = await testSite();
  const on = (title, template, fields) =>
    acfGroup(
      title,
      `page_template == ${template}`,
      fields.map((one) => ({ ...one, key: `${one.key}${title}` })),
    );
  await site.import([
    jsonFile(
      on('A', 'a.php', [f('text', 'hero'), f('select', 'tone', { choices: { calm: 'Calm' } })]),
      on('B', 'b.php', [f('image', 'hero'), f('radio', 'tone', { choices: { loud: 'Loud' } })]),
    ),
    wxrFile([
      item({ id: 1, type: 'page', meta: { hero: '3', _hero: 'field_heroA' } }),
      item({
        id: 2,
        type: 'page',
        meta: { hero: '3', _hero: 'field_heroB', tone: 'loud', _tone: 'field_toneB' },
      }),
      image(3),
    ]),
  ]);
  expect((await site.get('page', 1)).fields).toEqual({ hero: '3', hero_2: null, tone: null });
  expect((await site.get('page', 2)).fields).toEqual({ hero: null, hero_2: 3, tone: 'loud' });
  expect(metaIn(await exported(site))[2]).toEqual([
    '_hero = field_heroB',
    '_tone = field_toneB',
    'hero = 3',
    'tone = loud',
  ]);
});

test('the builder changes what was added to a type in code, where code wins and a new import follows ACF', async () => {
  const site = await testSite({ types: [extendType(page, { fields: { price: field.integer() } })] });
  const group = (...fields) =>
    jsonFile(acfGroup('Page', 'post_type == page | user_form == all', [f('text', 'price'), ...fields]));
  expect(notesOf(await site.import(group(f('text', 'lead'), f('text', 'old'))))).toMatch(
    /declared in code.*: Page: price/,
  );
  const admin = await signedIn(site);
  const { id } = await site.publish('page', { fields: { price: 1, lead: 'Hi', old: 'Kept' } });
  await site.users.update(admin.user.id, { fields: { lead: 'Me' } });
  expect((await admin.get('/admin/types')).text()).toMatch(/In code, with added fields.*Users/s);
  for (const subject of ['type/page', 'user/all']) {
    expect(
      (await (await admin.get(`/admin/types/${subject}/fields/lead`)).submit({ name: 'intro' })).status,
    ).toBe(303);
    expect((await admin.post(`/admin/types/${subject}/delete`)).status).toBe(404);
  }
  await site.import(group(f('text', 'lead'), f('date_picker', 'day')));
  expect(await site.get('page', id)).toMatchObject({
    fields: { price: 1, intro: 'Hi', day: null },
    meta: { old: 'Kept' },
  });
  expect((await site.users.get(admin.user.id)).fields).toEqual({ price: null, intro: 'Me', day: null });

  const later = await site.reopen({
    types: [extendType(page, { fields: { intro: field.longText(), day: field.integer() } })],
  });
  expect((await later.publish('page', { fields: { day: 3 } })).fields).toEqual({ intro: null, day: 3 });
});

const DECLARED = [
  {
    key: 'post_type_1',
    title: 'Books',
    post_type: 'book',
    labels: { singular_name: 'Volume', add_new_item: 'Shelve one' },
    supports: ['title', 'thumbnail'],
    has_archive: true,
    has_archive_slug: 'shelf',
    rewrite: { permalink_rewrite: 'custom_permalink', slug: 'read' },
    taxonomies: ['post_tag'],
  },
  {
    key: 'taxonomy_1',
    title: 'Genres',
    taxonomy: 'genre',
    object_type: ['book'],
    hierarchical: 1,
    rewrite: { permalink_rewrite: 'custom_permalink', slug: 'kind' },
  },
  {
    key: 'ui_options_page_1',
    title: 'Shop',
    page_title: 'The shop',
    menu_slug: 'shop',
    parent_slug: 'none',
    capability: 'edit_others_posts',
  },
];
const TYPES = ['acf-post-type', 'acf-taxonomy', 'acf-ui-options-page'];

test.each(['JSON', 'posts'])('types, taxonomies and options pages come from %s', async (form) => {
  const site = await testSite();
  const groups = [
    acfGroup('Shop', 'options_page == shop', [f('text', 'phone', { required: 1 })]),
    acfGroup(
      'Book',
      'post_type == book',
      [f('taxonomy', 'main', { taxonomy: 'genre', field_type: 'select', save_terms: 1 })],
      { show_in_rest: 1 },
    ),
  ];
  await site.import(
    wxrFile([
      term({ id: 7, taxonomy: 'genre', slug: 'crime' }),
      item({ id: 1, type: 'book', link: `${OLD}/old/book-1/` }),
    ]),
  );
  await site.import(jsonFile(...groups));
  const posts = DECLARED.map(({ key, title, ...settings }, at) =>
    item({ id: 20 + at, type: TYPES[at], slug: key, title, content: php(settings) }),
  );
  const file = form === 'JSON' ? jsonFile(...DECLARED) : wxrFile(posts);
  await site.import(file);

  const book = await site.save('book', { id: 1, fields: { main: 7 } });
  expect([book.link, Object.keys(book.terms).sort(), book.terms.genre[0].link]).toEqual([
    '/read/book-1/',
    ['genre', 'post_tag'],
    '/kind/crime/',
  ]);
  expect((await site.visit('/read/book-1/')).html).toMatch(/field-term.*?<a href="\/kind\/crime\/">crime/s);
  expect([
    (await book.related('main')).slug,
    (await site.visit('/shelf/')).ids,
    (await site.visit('/old/book-1/')).status,
  ]).toEqual(['crime', [1], 301]);
  expect((await site.save('book', { id: 1, fields: { main: null } })).terms.genre).toEqual([]);

  const [editor, author] = [await signedIn(site, 'editor'), await signedIn(site, 'author')];
  expect((await editor.get('/admin/content/book')).text()).toMatch(/The shop.*Shelve one/s);
  expect((await author.get('/admin/screen/shop-settings')).status).toBe(403);
  await (await editor.get('/admin/screen/shop-settings')).submit({ 'fields.phone': '0113' });
  expect(site.settingsOf('shop')).toEqual({ phone: '0113' });
  expect(() => site.settingsOf('shops')).toThrow('Did you mean "shop"?');

  const admin = await signedIn(site);
  await (await admin.get('/admin/types/settings/shop')).submit({ title: 'Store' });
  await (await admin.get('/admin/types/settings/shop/fields/phone')).submit({ name: 'tel' });
  await (await admin.get('/admin/types/type/book')).submit({ path: 'volumes' });
  await site.import(file);
  expect([site.settingsOf('shop'), (await site.get('book', 1)).link]).toEqual([
    { tel: '0113' },
    '/volumes/book-1/',
  ]);
  expect((await editor.get('/admin/screen/shop-settings')).html).toContain('<h1>Store</h1>');
});

test('a split export brings fields before their group, an inactive one is folded away, and the trash stays out', async () => {
  const site = await testSite();
  const [field, group] = groupPosts(
    acfGroup('Old', 'post_type == post', [f('text', 'aged', { required: 1 })]),
    10,
    { status: 'acf-disabled' },
  );
  const trashed = groupPosts(acfGroup('Gone', 'post_type == post', [f('text', 'gone')]), 20, {
    status: 'trash',
  });
  expect(notesOf(await site.import(wxrFile([field, ...trashed])))).toMatch(
    /in the trash.*once the file with its group.*: aged/s,
  );
  await site.import(wxrFile([group]));
  const { id, fields } = await site.publish('post');
  expect(fields).toEqual({ aged: null });
  expect((await (await signedIn(site)).get(`/admin/content/post/${id}`)).html).toMatch(
    /<details class="box" id="[^"]*"><summary>Old \(inactive\)/,
  );
});

test('a file that is not ACF’s JSON is refused with the cause', async () => {
  const site = await testSite();
  for (const [text, message] of [
    ['', 'a.json: It is empty. Nothing was imported.'],
    ['{\n"key": "group_1",\n}', /a\.json, line 3: It is not valid JSON/],
    ['[{"key": "group_1", "fields": [', /not valid JSON: Unexpected end/],
    ['{"name": "package"}', 'It is no field group'],
    ['[{"key": "group_1", "fields": []}, 3]', 'Its entry 2 is no field group'],
    ['<?php acf_add_local_field_group([]);', 'It is PHP'],
    ['['.repeat(99) + ']'.repeat(99), 'nested too deeply'],
  ])
    await expect(site.import(scratchFile(text, 'a.json'))).rejects.toThrow(message);
  const damaged = Buffer.from(JSON.stringify(acfGroup('Öl für Bären ?', 'post_type == post', [])));
  damaged[damaged.lastIndexOf('?')] = 0xff;
  expect(notesOf(await site.import(scratchFile(damaged, 'a.json')))).toMatch(/unreadable.*a\.json/);
});
