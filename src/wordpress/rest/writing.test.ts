import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { defineType, field, postHooks } from 'quoin';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { filesIn, pdf, picture } from '#test/files';
import { restClients } from '#test/rest';
import { ORIGIN, testSite } from '#test/site';
import { item, wxrFile } from '#test/wxr';

const car = defineType({
  name: 'car',
  fields: {
    rivals: field.relation('car', { many: true, public: true }),
    year: field.integer({ min: 1886, public: true }),
    photo: field.image({ public: true }),
    age: field.computed(field.integer({ public: true }), ({ year }) => year && 2026 - year),
    views: field.integer({ hidden: true }),
    notes: field.richText(),
    engine: field.group({ size: field.integer(), code: field.text() }),
    tyres: field.group(
      { width: field.integer(), rim: field.integer() },
      { default: { width: 195, rim: 15 } },
    ),
    services: field.repeater({
      hours: field.integer(),
      cost: field.computed(field.integer(), ({ hours }) => hours * 50),
    }),
  },
});

let site;
let as;
beforeAll(async () => {
  site = await testSite({ types: [car], settings: { timeZone: 'Europe/Paris' } }, { shared: true });
  as = await restClients(site);
});
afterAll(() => site.close());

describe('posts', () => {
  test('a draft with WordPress’s empty date has a valid one, can be sent back whole, and is dated when published', async () => {
    await site.import(
      wxrFile([item({ id: 500, status: 'draft', date: '2020-01-02 03:04:05', utc: '0000-00-00 00:00:00' })]),
    );
    const { json } = await as.editor.get('posts/500?context=edit');
    expect(json).toMatchObject({ date: '2020-01-02T03:04:05', date_gmt: '2020-01-02T02:04:05' });
    const saved = await as.editor.send('PUT', 'posts/500', json);
    expect(saved).toMatchObject({ status: 200, json: { status: 'draft' } });
    const published = await as.editor.send('PUT', 'posts/500', { ...saved.json, status: 'publish' });
    expect(published.json).toMatchObject({ status: 'publish', date: '2026-06-15T14:00:00' });
  });

  test('empty relationship, number and image fields are [], null and null', async () => {
    const { id } = await site.publish(car, { title: 'Empty' });
    expect((await as.visitor.get(`car/${id}`)).json.meta).toEqual({
      rivals: [],
      year: null,
      photo: null,
      age: null,
    });
  });

  test('a post that is sent back whole keeps its computed, hidden, undeclared and unreadable values', async () => {
    const meta = [
      ['year', 'about 1990'],
      ['views', '7'],
      ['legacy', 'kept'],
    ];
    await site.import(wxrFile([item({ id: 600, type: 'car', meta })]));
    await site.save(car, { id: 600, title: 'R &amp; D <b>', fields: { services: [{ hours: 1 }] } });
    const { json } = await as.editor.get('car/600?context=edit');
    expect(json.title).toEqual({ raw: 'R &amp; D <b>', rendered: 'R &amp;amp; D &lt;b&gt;' });
    json.meta.services[0].hours = 2;
    const saved = await as.editor.post('car/600', json);
    expect(saved.json).toMatchObject({
      title: json.title,
      meta: { views: 7, services: [{ hours: 2, cost: 100 }] },
    });
    expect((await site.get(car, 600)).meta).toEqual({ legacy: 'kept' });
    expect(await site.misfits(car)).toMatchObject([{ field: 'year' }]);
    expect((await as.editor.post('car/600', { meta: { views: 1e6 } })).json.message).toContain('meta.views');
    expect((await as.editor.post('car/600', { title: 'Fish &amp; chips' })).json.title.raw).toBe(
      'Fish & chips',
    );
  });

  test('changing one part of a group keeps the others, be they unreadable or a default', async () => {
    const meta = { engine: '', engine_size: 'about 2', engine_code: 'A' };
    await site.import(wxrFile([item({ id: 650, type: 'car', meta })]));
    const { engine, tyres } = (await as.editor.get('car/650?context=edit')).json.meta;
    const sent = { engine: { ...engine, code: 'B' }, tyres: { ...tyres, rim: 16 } };
    expect((await as.editor.post('car/650', { meta: sent })).json.meta).toMatchObject(sent);
    expect((await site.misfits(car)).map((misfit) => misfit.field)).toContain('engine');
  });

  test('a refused save names each parameter, and stores nothing', async () => {
    const { id } = await site.publish(car, { title: 'Kept', fields: { year: 2000 } });
    const { status, json } = await as.editor.post(`car/${id}`, {
      title: 'Lost',
      meta: { year: 1800, rivals: [99_999] },
    });
    expect([status, json.code]).toEqual([400, 'rest_invalid_param']);
    expect(json.data.params.meta).toMatch(
      /^meta\.year: 1800 is below .* meta\.rivals: There is no post 99999\.$/,
    );
    expect((await as.editor.post(`car/${id}`, { featured_media: 99_999 })).code).toBe(
      'rest_invalid_featured_media',
    );
    expect((await as.editor.post('posts', { title: 'A', tags: [99_999] })).json.data.params).toHaveProperty(
      'tags',
    );
    expect((await site.get(car, id)).title).toBe('Kept');
    expect((await as.editor.post(`car/${id}`, { meta: { year: null } })).json.meta.year).toBeNull();
  });

  test('a write is a save by the caller: hooks hear of it, HTML is cleaned, and revisions are kept', async () => {
    const heard = [];
    const remove = site.action(postHooks(car).saved, (_post, { actor }) => heard.push(actor.id));
    const html = '<p onclick="steal()">Hi</p>';
    const made = await as.contributor.post('car', { title: 'One', content: html, meta: { notes: html } });
    remove();
    expect([made.status, made.headers.get('location')]).toEqual([
      201,
      `${ORIGIN}/wp-json/wp/v2/car/${made.json.id}`,
    ]);
    expect(made.json).toMatchObject({ content: { raw: '<p>Hi</p>' }, meta: { notes: '<p>Hi</p>' } });
    expect(heard).toEqual([as.contributor.user.id]);
    expect((await as.contributor.post('tags', { name: 'Tag', description: html })).json.description).toBe(
      '<p>Hi</p>',
    );

    const path = `car/${made.json.id}`;
    const { _links } = (await as.contributor.post(path, { title: 'Two' })).json;
    const { json } = await as.contributor.get(`${path}/revisions?context=edit`);
    expect(json.map(({ title }) => title.raw)).toEqual(['Two', 'One']);
    expect([_links['version-history'][0].count, _links['predecessor-version'][0].id]).toEqual([
      2,
      json[0].id,
    ]);
    expect((await as.contributor.get(`${path}/revisions?search=one`)).ids).toEqual([json[1].id]);
    expect((await as.contributor.get(`${path}/revisions/${json[1].id}`)).json.title.rendered).toBe('One');
    expect((await as.contributor.delete(`${path}?force=true&_fields=previous.title.raw`)).json).toEqual({
      previous: { title: { raw: 'Two' } },
    });
  });

  test('a format is the term that an import brought', async () => {
    const terms = [['post_format', 'post-format-aside']];
    await site.import(wxrFile([item({ id: 700, terms })]));
    expect((await as.visitor.get('posts/700')).json.format).toBe('aside');
    for (const format of ['quote', 'standard'])
      expect((await as.editor.post('posts/700', { format })).json.format).toBe(format);
  });
});

describe('uploads', () => {
  const named = (name) => ({ 'content-disposition': `attachment; ${name}` });
  const stored = () => filesIn(join(site.folder, 'uploads'));

  test('a raw body becomes an attachment with its sizes and texts', async () => {
    const content = await picture();
    const { id } = await site.save('post', { title: 'Mine', author: as.author.user });
    const { status, json } = await as.author.post(
      `media?post=${id}&alt_text=Blue&caption=<em>Hi</em>`,
      content,
      {
        ...named("filename*=UTF-8''%C5%BEeljko.jpg"),
        'content-md5': createHash('md5').update(content).digest('hex'),
      },
    );
    expect(status).toBe(201);
    expect(json).toMatchObject({
      status: 'inherit',
      post: id,
      title: { raw: 'željko' },
      alt_text: 'Blue',
      caption: { rendered: '<p><em>Hi</em></p>\n' },
      media_type: 'image',
      mime_type: 'image/jpeg',
      media_details: {
        width: 400,
        sizes: { medium: { width: 300, mime_type: 'image/webp' }, full: { source_url: json.source_url } },
      },
    });
    expect((await site.visit(json.media_details.sizes.thumbnail.source_url.replace(ORIGIN, ''))).status).toBe(
      200,
    );
    expect((await as.author.get('media?media_type=image')).ids).toEqual([json.id]);
    expect((await as.author.get('media?mime_type=application/pdf')).ids).toEqual([]);

    const { url } = (await site.get('attachment', json.id)).fields;
    const changed = await as.author.post(`media/${json.id}`, {
      ...json,
      alt_text: 'Red',
      meta: { url: '/uploads/other.jpg' },
    });
    expect(changed.json).toMatchObject({ alt_text: 'Red', status: 'inherit', source_url: ORIGIN + url });
    expect((await as.author.delete(`media/${json.id}`)).status).toBe(501);
    expect((await as.author.delete(`media/${json.id}?force=1`)).json.deleted).toBe(true);
  });

  test.each([
    [
      'a wrong hash',
      '',
      { ...named('filename=a.pdf'), 'content-md5': '0'.repeat(32) },
      412,
      'rest_upload_hash_mismatch',
    ],
    ['no name', '', { 'content-type': 'application/pdf' }, 400, 'rest_upload_no_content_disposition'],
    ['an empty name', '', named('filename=""'), 400, 'rest_upload_invalid_disposition'],
    ['a kind that is not allowed', '', named('filename="a.php"'), 400, 'rest_upload_sideload_error'],
    [
      'too great a length',
      '',
      { ...named('filename=a.pdf'), 'content-length': '999999999' },
      413,
      'rest_upload_file_too_big',
    ],
    ['an unknown author', '?author=999', named('filename=a.pdf'), 400, 'rest_invalid_author'],
    ['an unknown post', '?post=99999', named('filename=a.pdf'), 400, 'rest_invalid_param'],
  ])('an upload with %s is refused, and leaves nothing', async (_, query, headers, status, code) => {
    expect(await as.editor.post(`media${query}`, pdf(), headers)).toMatchObject({ status, code });
    await site.tick();
    expect([stored(), await site.count('attachment')]).toEqual([[], 0]);
  });

  test('a file cannot be attached to a post that the caller may not edit', async () => {
    const { id } = await site.publish('post', { title: 'Theirs', author: as.editor.user });
    expect((await as.author.post(`media?post=${id}`, pdf(), named('filename=a.pdf'))).code).toBe(
      'rest_cannot_edit',
    );
  });
});

test('what WordPress answers with 500 is the caller’s fault, under the same code', async () => {
  const { administrator: admin } = as;
  const user = { username: 'new', email: 'new@mail.test', password: 'a long enough phrase' };
  const { id } = (await admin.post('tags', { name: 'First' })).json;
  await admin.post('tags', { name: 'Second' });
  const answers = [
    await admin.post('tags', { name: ' ' }),
    await admin.post(`tags/${id}`, { slug: 'second' }),
    await admin.post('users', { ...user, username: admin.login }),
    await admin.post('users', { ...user, email: admin.user.email }),
  ];
  expect(answers.map(({ status, code }) => `${status} ${code}`)).toEqual([
    '400 empty_term_name',
    '400 duplicate_term_slug',
    '400 existing_user_login',
    '400 existing_user_email',
  ]);
  expect((await admin.post('tags', { name: 'first' })).json.data).toEqual({ status: 400, term_id: id });
});

test('settings can be sent back whole, but one that the config fixes cannot be changed', async () => {
  const { json } = await as.administrator.get('settings');
  expect((await as.administrator.post('settings', { ...json, title: 'Q &amp; A' })).json).toEqual({
    ...json,
    title: 'Q &amp; A',
  });
  expect(site.settings).toMatchObject({ title: 'Q & A', language: 'en-GB' });
  expect((await as.administrator.post('settings', { timezone: 'UTC' })).json.message).toBe(
    'timezone: The site’s config fixes it.',
  );
  expect((await as.administrator.post('settings', { posts_per_page: 0 })).json.data.params).toHaveProperty(
    'posts_per_page',
  );
});

test('a comment passes the site’s spam filter and its limit on tries, and shows no markup that could do harm', async () => {
  const { id } = await site.publish('post', { title: 'Talk' });
  const remove = site.filter('comment.adding', (comment) =>
    /pills/.test(comment.content) ? { ...comment, status: 'spam' } : comment,
  );
  const send = (content) =>
    as.subscriber.post('comments', { post: id, content, author_name: '<b>', author_email: 'b@mail.test' });
  expect((await send('pills')).json.status).toBe('spam');
  remove();
  expect((await send('<script>x()</script>Hi')).json).toMatchObject({
    author_name: '&lt;b&gt;',
    content: { rendered: expect.not.stringContaining('script') },
  });
  for (const content of 'abc') expect((await send(content)).status).toBe(201);
  expect((await send('d')).status).toBe(429);
});
