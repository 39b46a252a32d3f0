import { attachment, defineType, field, post } from 'quoin';
import { expect, test } from 'vitest';
import { PASSWORD, signedIn } from '#test/admin';
import { car, dealer } from '#test/everything';
import { filesIn, pdf, picture } from '#test/files';
import { onBothDatabases, testSite } from '#test/site';
import { item, wxrFile } from '#test/wxr';

const types = [car, dealer];
const step = (...parts) => ({ do: JSON.stringify(parts) });
const whole = async (site, type, id) =>
  JSON.parse(JSON.stringify({ ...(await site.get(type, id, { status: 'any' })), version: 0, modified: 0 }));

onBothDatabases('the edit screen', (makeSite) => {
  test('saves an imported post as it was, whatever its fields hold', async () => {
    const site = await makeSite({ types });
    const meta = [
      ...Object.entries({
        year: '01999',
        litres: 'two',
        price: 'POA',
        sold: 'perhaps',
        fuel: 'coal',
        condition: '7',
        listed: 'soon',
        plate: 'a\nb',
        place: 'here',
        paint: 'red',
        services: 'none',
        engine: '5',
      }),
      ...[
        ['extras', 'bar'],
        ['extras', 'roof'],
        ['email', 'a@b.test'],
        ['email', 'c@d.test'],
        ['other', ''],
        ['other', ' x\n'],
        ['_own', 'y'],
      ],
    ];
    await site.import(
      wxrFile([
        item({
          id: 5,
          type: 'car',
          slug: 'odd.slug',
          date: '2020-05-04 10:00:37',
          meta,
          terms: [['feature', 'A, B']],
        }),
      ]),
    );
    await site.save(car, {
      id: 5,
      content: '\r\n<!-- wp:x -->\r\n<p  class=a>&nbsp;[b c="d"]\r</textarea>\n\n',
      meta: { json: { a: [1] } },
    });
    const [admin, before] = [await signedIn(site), await whole(site, car, 5)];
    expect((await (await admin.get('/admin/content/car/5')).submit({ title: 'New' })).status).toBe(303);
    expect(await whole(site, car, 5)).toEqual({ ...before, title: 'New' });
    const plain = await site.reopen({ types: [defineType({ name: 'car' })] });
    expect((await plain.get('car', 5)).meta).toMatchObject({
      ...Object.fromEntries(meta.slice(0, 12)),
      extras: ['bar', 'roof'],
      email: ['a@b.test', 'c@d.test'],
    });
  });

  test('shows each error beside its field, and keeps all that was typed and uploaded', async () => {
    const site = await makeSite({ types });
    const admin = await signedIn(site);
    const withRow = await (await admin.get('/admin/content/car/new')).submit({
      title: 'Saab',
      ...step('add', 'fields.services', 'row'),
    });
    const typed = {
      content: 'Text',
      order: 'x',
      'fields.year': '19x8',
      'fields.price.amount': '1,5,0',
      'newTerms.make': 'Saab',
    };
    const uploads = {
      'upload.fields.badge': new File([await picture()], 'badge.jpg'),
      'upload.fields.manual': new File([await picture()], 'manual.jpg'),
    };
    const refused = await withRow.submit({ ...typed, ...uploads, intent: 'publish' });

    const faults = [...refused.html.matchAll(/id="f-([\w-]+?)-error"[^>]*>([^<]*)/g)].map(
      ([, id, message]) => `${id.replace(/n\w{8}/, 'ROW')}: ${message}`,
    );
    expect([refused.status, faults]).toEqual([
      422,
      [
        expect.stringMatching(/^fields-year: .*not a whole number/),
        expect.stringMatching(/^fields-price: .*not an amount/),
        expect.stringMatching(/^fields-manual: .*manual.jpg/),
        'fields-services-ROW-work: Work is required.',
        expect.stringMatching(/^order: /),
      ],
    ]);
    for (const [name, value] of Object.entries({ title: 'Saab', ...typed }))
      expect(refused.value(name)).toBe(value);
    expect([await site.count(car, { status: 'any' }), await site.terms.list('make')]).toEqual([0, []]);

    const reopened = await admin.get(/\/admin\/content\/car\/new-\d+/.exec(refused.html)[0]);
    const [, row] = /name="(fields\.services\.n\w+)\.work"/.exec(reopened.html);
    const saved = await reopened.submit({
      order: '',
      'fields.year': '1998',
      'fields.price.amount': '1.5',
      [`${row}.work`]: 'Brakes',
      intent: 'publish',
    });
    expect((await saved.follow()).text()).toContain('Car published.');
    const found = await site.first(car);
    expect(found).toMatchObject({
      content: 'Text',
      fields: { services: [{ work: 'Brakes' }], price: { amount: '1.50' } },
      terms: { make: [{ name: 'Saab' }] },
    });
    expect([
      (await found.related('badge')).title,
      await site.count(attachment),
      (await admin.get('/admin/content/car/new')).value('title'),
    ]).toEqual(['badge', 1, '']);
  });

  test('picks, orders and removes without scripts, and rows keep what the form does not show', async () => {
    const site = await makeSite({
      types: [
        defineType({
          name: 'car',
          fields: { services: field.repeater({ work: field.text(), gone: field.text() }) },
        }),
      ],
    });
    const { id } = await site.publish('car', {
      fields: { services: ['a', 'b', 'c'].map((work) => ({ work, gone: `${work}!` })) },
    });
    const full = await site.reopen({ types });
    const leeds = await full.publish(dealer, { title: 'Leeds Motors' });
    let form = await (await signedIn(full)).get(`/admin/content/car/${id}`);
    form = await form.submit({ 'find.fields.dealer': 'leeds', ...step('search', 'fields.dealer') });
    expect(form.html).toContain('Leeds Motors');
    for (const next of [
      step('pick', 'fields.dealer', String(leeds.id)),
      step('up', 'fields.services', '2'),
      step('remove', 'fields.services', '0'),
    ])
      form = await form.submit(next);
    expect((await full.get(car, id)).fields.dealer).toBeNull();
    await form.submit();
    expect((await full.get(car, id)).fields.dealer).toBe(leeds.id);
    expect((await (await site.reopen()).get('car', id)).fields.services).toEqual([
      { work: 'c', gone: 'c!' },
      { work: 'b', gone: 'b!' },
    ]);
  });

  test('two people who save one post get a conflict, and the second decides', async () => {
    const site = await makeSite();
    const { id } = await site.save(post, { title: 'Start', content: 'one two' });
    const [ann, bob] = [await signedIn(site, 'editor', 'ann'), await signedIn(site, 'editor', 'bob')];
    const [annForm, bobForm] = [
      await ann.get(`/admin/content/post/${id}`),
      await bob.get(`/admin/content/post/${id}`),
    ];
    await annForm.submit({ content: 'one three' });
    const conflict = await bobForm.submit({ content: 'one four' });
    expect([conflict.status, conflict.html.match(/<(del|ins)>\w+/g), conflict.value('content')]).toEqual([
      409,
      ['<del>three', '<ins>four'],
      'one four',
    ]);
    expect((await site.get(post, id, { status: 'draft' })).content).toBe('one three');
    expect((await (await bob.get(`/admin/content/post/${id}`)).submit()).status).toBe(409);
    await conflict.submit();
    expect([
      (await site.get(post, id, { status: 'draft' })).content,
      (await site.revisions.list(id)).length,
    ]).toEqual(['one four', 3]);
  });

  test('a form that is sent after the session ended is saved once its user has signed in again', async () => {
    const site = await makeSite();
    const author = await signedIn(site, 'author');
    const form = await author.get('/admin/content/post/new');
    site.clock.now = new Date('2026-07-01');
    const door = await form.submit({ title: 'Late', content: 'a\r\n\r\n"b"', intent: 'publish' });
    const wrong = await door.submit({ username: 'author', password: 'wrong' });
    await (await wrong.submit({ password: PASSWORD })).submit();
    expect([door.status, await site.first(post)]).toMatchObject([
      401,
      { title: 'Late', content: 'a\n\n"b"' },
    ]);
  });

  test('revisions show and restore fields and terms, and a restore can be undone', async () => {
    const site = await makeSite({ types });
    await site.import(
      wxrFile([item({ id: 5, type: 'car', meta: { year: 1999 }, terms: [['feature', 'Roof']] })]),
    );
    const admin = await signedIn(site);
    await (await admin.get('/admin/content/car/5')).submit({
      'fields.year': '2001',
      'fields.plate': 'AB12',
      'find.terms.feature': 'Bar, Rails',
    });
    await (await admin.get('/admin/content/car/5')).submit();
    const [latest, first, ...others] = await site.revisions.list(5);
    const shown = await admin.get('/admin/content/car/5/revisions');
    expect([others, shown.html.match(/(?<=<(del|ins)>)[^<]+/g)]).toEqual([
      [],
      ['Bar, Rails, ', 'AB12', '1999', '2001', '27', '25'],
    ]);

    const state = async () =>
      site.get(car, 5).then(({ fields, terms }) => [fields.year, fields.plate, terms.feature.length]);
    expect((await (await admin.post(`/admin/content/car/5/revisions/${first.id}`)).follow()).html).toContain(
      `/revisions/${latest.id}"`,
    );
    expect([await state(), await site.count(car, { where: { year: 1999 } })]).toEqual([[1999, null, 1], 1]);
    await admin.post(`/admin/content/car/5/revisions/${latest.id}`);
    expect(await state()).toEqual([2001, 'AB12', 3]);
  });

  test('a preview shows what is typed in the theme, and keeps nothing', async () => {
    const site = await makeSite({ types });
    const { id } = await site.publish(car, { title: 'Old', fields: { year: 1999 } });
    const [admin, before] = [await signedIn(site), await whole(site, car, id)];
    const preview = await (await admin.get(`/admin/content/car/${id}`)).submit(
      { title: 'Newer', 'fields.year': '2001', 'newTerms.make': 'Saab' },
      '/preview',
    );
    expect(preview.html).toMatch(/<strong>Preview.*site-header.*<h1>Newer<\/h1>.*2001.*Saab/s);
    expect([
      await whole(site, car, id),
      await site.terms.list('make'),
      (await site.revisions.list(id)).length,
    ]).toEqual([before, [], 1]);
    const draft = await site.save(post, { title: 'Draft' });
    expect([(await admin.get(draft.link)).status, (await site.visit(draft.link)).status]).toEqual([200, 404]);
  });
});

test("a plugin's box saves with the post or not at all, and a removed box leaves its values", async () => {
  const site = await testSite({
    types,
    setup(own) {
      own.metaBox(car, {
        id: 'stock',
        title: 'Stock',
        place: 'side',
        render: ({ post: one, name, value, error }) => [
          <input name={name('code')} value={value('code', one?.meta._code)} />,
          error('code'),
        ],
        save: ({ post: one, value, refuse }) =>
          /^\d+$/.test(value('code'))
            ? own.save(car, { id: one.id, meta: { _code: value('code') } })
            : refuse('code', 'Digits only.'),
      });
      own.metaBox(car, {
        id: 'broken',
        title: 'Broken',
        render: () => Promise.reject(new Error('No')),
        save: ({ refuse }) => refuse('x', 'Never shown'),
      });
      own.removeMetaBox(car, 'fields-seller');
    },
  });
  const { id } = await site.save(car, {
    title: 'Old',
    fields: { email: 'a@b.test' },
    meta: { colour: 'red', size: 3 },
  });
  const form = await (await signedIn(site)).get(`/admin/content/car/${id}`);
  expect([form.html.includes('fields.email'), form.text().includes('This box could not be shown')]).toEqual([
    false,
    true,
  ]);
  const refused = await form.submit({ title: 'New', 'box.stock.code': 'x1', 'meta.0.key': 'paintwork' });
  expect([
    refused.text().includes('Digits only.'),
    refused.value('box.stock.code'),
    (await whole(site, car, id)).title,
  ]).toEqual([true, 'x1', 'Old']);
  await refused.submit({ 'box.stock.code': '12' });
  const saved = await whole(site, car, id);
  expect([saved.title, saved.fields.email, saved.meta]).toEqual([
    'New',
    'a@b.test',
    { _code: '12', paintwork: 'red', size: 3 },
  ]);
});

test('HTML is sanitised for those who may not write any, wherever it stands', async () => {
  const nested = defineType({ name: 'car', fields: { rows: field.repeater({ body: field.richText() }) } });
  const site = await testSite({ types: [nested] });
  const [author, editor] = [await signedIn(site, 'author'), await signedIn(site, 'editor')];
  const kept =
    '<!-- wp:paragraph {"a":1} --><p class="x" style="color: red">[gallery ids="1"] <a href="/b">b</a></p><!-- /wp:paragraph --><!--more-->';
  const harmful =
    '<script>x()</script><img src=x onerror=x()><a href="javascript:x()" title="<[embed]">c</a><!-- <iframe> --><svg onload=x()></svg>';
  const cleaned = '<img src="x"><a title="&#60;&#91;embed&#93;">c</a>';
  const input = { content: kept + harmful, excerpt: harmful, fields: { rows: [{ body: harmful }] } };
  expect(await site.save(nested, input, { as: author.user })).toMatchObject({
    content: kept + cleaned,
    excerpt: cleaned,
    fields: { rows: [{ body: cleaned }] },
  });

  const trusted = await site.save(nested, { ...input, author: author.user }, { as: editor.user });
  const path = `/admin/content/car/${trusted.id}`;
  await (await author.get(path)).submit({ title: 'Only the title' });
  expect(await whole(site, nested, trusted.id)).toMatchObject(input);
  expect((await (await (await author.get(path)).submit({ content: harmful })).follow()).text()).toContain(
    'Some HTML that you may not use was removed.',
  );
});

test('the trash can be undone, and deleting a file removes it from the disk', async () => {
  const site = await testSite();
  const admin = await signedIn(site);
  const { id } = await site.publish(post, { title: 'A' });
  const listed = await (await admin.post(`/admin/content/post/${id}/trash`)).follow();
  await admin.post(/action="([^"]*\/restore[^"]*)"/.exec(listed.html)[1]);
  expect([listed.html.includes(`id="post-${id}"`), await site.count(post)]).toEqual([false, 1]);

  const files = [new File([pdf()], 'a.pdf'), new File(['<script>'], 'b.html'), new File([pdf()], 'c.png')];
  const library = await admin.post(
    '/admin/media',
    files.map((file) => ['files', file]),
    'multipart',
  );
  expect([library.status, library.html.match(/(?<=notice bad">&quot;)[\w.]+/g)]).toEqual([
    422,
    ['b.html', 'c.png'],
  ]);
  const image = await site.addMedia(
    { name: 'd.jpg', content: await picture() },
    { parent: id, featured: true },
  );
  expect((await admin.get(`/admin/content/attachment/${image.id}`)).text()).toContain(
    'A as its featured image',
  );
  await admin.post(`/admin/content/attachment/${image.id}/delete`);
  await site.tick();
  expect([filesIn(`${site.folder}/uploads`).length, (await site.visit(image.url)).status]).toEqual([1, 404]);
});

test('a box of computed fields alone holds no input', async () => {
  const fields = { double: field.computed(field.integer(), () => 2) };
  const site = await testSite({ types: [defineType({ name: 'sum', fields })] });
  const { html } = await (await signedIn(site)).get('/admin/content/sum/new');
  expect([html.match(/name="title"/g).length, html.includes('Worked out on saving')]).toEqual([1, true]);
});
