import { defineTaxonomy, defineType, field } from 'quoin';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { signedIn } from '#test/admin';
import { basic, restClient, restClients } from '#test/rest';
import { ORIGIN, testSite } from '#test/site';

const kind = defineTaxonomy({ name: 'type' });
const book = defineType({
  name: 'book',
  restBase: 'books',
  taxonomies: [kind],
  fields: {
    price: field.money({ currency: 'EUR', public: true }),
    formats: field.choice(['paper', 'audio'], { many: true, public: true }),
    title: field.text({ public: true }),
    shop: field.group({ city: field.text(), open: field.boolean() }, { public: true }),
  },
});

let site;
let as;
beforeAll(async () => {
  site = await testSite({ types: [book, defineType({ name: 'search' })] }, { shared: true });
  as = await restClients(site);
  const books = [
    ['A', { price: 30, formats: ['paper'], title: 'z', shop: { city: 'Orléans', open: true } }],
    ['B', { price: 9.5, formats: ['paper', 'audio'], title: 'y' }],
    ['C', {}],
  ];
  for (const [title, fields] of books) await site.publish(book, { title, fields });
});
afterAll(() => site.close());

describe('finding the API', () => {
  test('every page links to it, in its head and in a header', async () => {
    const { html, headers } = await site.visit('/');
    expect(html).toContain(`<link rel="https://api.w.org/" href="${ORIGIN}/wp-json/"/>`);
    expect(headers.get('link')).toBe(`<${ORIGIN}/wp-json/>; rel="https://api.w.org/"`);
  });

  test('a site in a subfolder serves it there, with ?rest_route= too', async () => {
    const blog = await testSite({}, { url: `${ORIGIN}/blog` });
    const { id } = await blog.publish('post', { title: '日本' });
    for (const path of [
      '/blog/wp-json/wp/v2/posts',
      '/blog/?rest_route=/wp/v2/posts',
      '/blog/index.php?rest_route=%2Fwp%2Fv2%2Fposts',
    ]) {
      expect(JSON.parse((await blog.visit(path)).html)).toMatchObject([
        {
          slug: '%e6%97%a5%e6%9c%ac',
          link: `${ORIGIN}/blog/%E6%97%A5%E6%9C%AC/`,
          _links: { self: [{ href: `${ORIGIN}/blog/wp-json/wp/v2/posts/${id}` }] },
        },
      ]);
    }
    expect((await restClient(blog).get('posts?slug=%25e6%2597%25a5%25e6%259c%25ac')).ids).toEqual([id]);
    for (const path of ['/wp-json/', '/blog/wp-json-guide/', '/blogwp-json/'])
      expect((await blog.visit(path)).headers.get('content-type')).toContain('text/html');
  });

  test('the index lists the routes with their parameters, and a name that is taken gets an ending', async () => {
    const { json } = await as.visitor.get('/');
    expect(json).toMatchObject({ name: 'A Quoin site', home: ORIGIN, gmt_offset: 0, namespaces: ['wp/v2'] });
    expect(json.routes['/wp/v2/books'].endpoints[0].args).toMatchObject({
      per_page: { type: 'integer', default: 10, minimum: 1, maximum: 100, required: false },
      include: { type: 'array', items: { type: 'integer' } },
      orderby: { enum: expect.arrayContaining(['date', 'price', 'meta.title']) },
      type_terms: { items: { type: 'integer' } },
    });
    expect(json.routes['/wp/v2/tags'].endpoints[1].args.name.required).toBe(true);
    expect(json.routes['/wp/v2/books/(?P<id>[\\d]+)'].methods).toEqual([
      'GET',
      'POST',
      'PUT',
      'PATCH',
      'DELETE',
    ]);
    expect((await as.visitor.get('types/search')).json.rest_base).toBe('search-type');
    expect((await as.visitor.get('books')).json[0]).toMatchObject({ type: 'book', type_terms: [] });
  });

  test('the OpenAPI description has each route, with the fields’ schemas and no loose reference', async () => {
    const { json, text } = await as.visitor.get('/openapi.json');
    expect(json.components.schemas.book.properties.meta.properties).toMatchObject({
      price: { type: ['object', 'null'], properties: { currency: { enum: ['EUR'] } } },
      formats: { type: 'array', items: { enum: ['paper', 'audio'] } },
      shop: { properties: { open: { type: ['boolean', 'null'] } } },
    });
    expect(json.paths['/wp/v2/books'].get.parameters).toContainEqual(
      expect.objectContaining({ name: 'where', style: 'deepObject' }),
    );
    for (const [, path] of text.matchAll(/"\$ref":"#\/(.+?)"/g)) expect(json).toHaveProperty(path.split('/'));
    const names = Object.values(json.paths).flatMap((path) =>
      Object.values(path).map(({ operationId }) => operationId),
    );
    expect(new Set(names).size).toBe(names.length);
    const listed = Object.keys((await as.visitor.get('/wp/v2')).json.routes).slice(1);
    expect(Object.keys(json.paths)).toEqual(
      listed.map((pattern) => pattern.replace(/\(\?P<(\w+)>.*?\)/g, '{$1}')),
    );
  });

  test('OPTIONS gives the schema, and in Allow what this caller may do', async () => {
    const { id } = await site.publish('post', { title: 'Theirs', author: as.author.user });
    const allowed = async (who, path) => (await as[who].send('OPTIONS', path)).headers.get('allow');
    expect(await allowed('visitor', 'posts')).toBe('GET');
    expect(await allowed('contributor', 'posts')).toBe('GET, POST');
    expect(await allowed('contributor', `posts/${id}`)).toBe('GET');
    expect(await allowed('author', `posts/${id}`)).toBe('GET, POST, PUT, PATCH, DELETE');
    expect((await as.visitor.send('OPTIONS', 'posts')).json.schema.properties.password.context).toEqual([
      'edit',
    ]);
  });
});

describe('lists', () => {
  test.each([
    ['where[price][lte]=10', 'B'],
    ['where[price][gt]=9.5&where[price][lt]=31', 'A'],
    ['where[price][ne]=30', 'CB'],
    ['where[price][exists]=false', 'C'],
    ['where[formats]=AUDIO', 'B'],
    ['where[formats][in]=audio,paper', 'BA'],
    ['where[formats][]=audio&where[formats][]=vinyl', 'B'],
    ['where[shop.city][contains]=orle', 'A'],
    ['where[shop.open]=true', 'A'],
    ['where[title]=y', 'B'],
    ['where[price]=', 'CBA'],
    ['orderby=price&order=asc', 'BAC'],
    ['orderby=price', 'ABC'],
    ['orderby=meta.title&order=asc', 'BAC'],
  ])('?%s finds %s', async (query, titles) => {
    const { json } = await as.visitor.get(`books?${query}`);
    expect(json.map(({ title }) => title.rendered).join('')).toBe(titles);
  });

  test.each([
    ['where[prise]=1', 'where.prise: There is no such field. Did you mean "price"?'],
    ['where[price][under]=1', 'where.price.under: There is no such operator.'],
    ['where[price]=cheap', 'where.price: "cheap" is not an amount.'],
    ['where[price][contains]=1', 'where.price: "contains" is for text.'],
    ['where[price][eq][id]=1', 'where.price.eq: Expected one value.'],
    ['where=1', 'where: Write it like'],
    ['where[constructor][eq]=1', 'where.constructor: There is no such field.'],
    ['search=%00', 'search: Text cannot hold a null character.'],
    [`search=${'a+'.repeat(40)}`, 'search: A search may have 32 words'],
    ['after=2026-02-30T00:00:00', 'after: Expected a date and time'],
    ['page=99999999999999999999', 'page: '],
  ])('?%s is refused with its cause', async (query, message) => {
    const { status, json } = await as.visitor.get(`books?${query}`);
    expect([status, json.code]).toEqual([400, 'rest_invalid_param']);
    expect(json.message).toContain(message);
    expect(Object.keys(json.data.params)).toEqual([/^\w+/.exec(query)[0]]);
  });

  test('paging headers lead to the pages on either side, also for HEAD, by offset and in an envelope', async () => {
    const at = (query) => `<${ORIGIN}/wp-json/wp/v2/books?per_page=1&${query}>`;
    const head = await as.visitor.send('HEAD', 'books?per_page=1&page=2');
    expect([head.text, head.total, head.headers.get('x-wp-totalpages')]).toEqual(['', 3, '3']);
    expect(head.headers.get('link')).toBe(`${at('page=1')}; rel="prev", ${at('page=3')}; rel="next"`);
    expect((await as.visitor.get('books?per_page=1&offset=0')).headers.get('link')).toBe(
      `${at('offset=1')}; rel="next"`,
    );
    expect((await as.visitor.get('books?_envelope&_fields=type')).json).toEqual({
      status: 200,
      headers: { 'X-WP-Total': '3', 'X-WP-TotalPages': '1' },
      body: Array(3).fill({ type: 'book' }),
    });
    expect(await as.visitor.get('books/999?_envelope')).toMatchObject({ status: 200, json: { status: 404 } });
  });

  test('_fields reaches into keys, and what it leaves out is not rendered', async () => {
    let rendered = 0;
    const remove = site.filter('content', (html) => {
      rendered++;
      return html;
    });
    const { json } = await as.editor.get(
      'books?context=edit&order=asc&per_page=1&_fields=content.raw,meta.shop.city',
    );
    remove();
    expect([json, rendered]).toEqual([[{ content: { raw: '' }, meta: { shop: { city: 'Orléans' } } }], 0]);
  });
});

describe('who is calling', () => {
  test('a wrong application password is a visitor’s request that says so, and thirty shut out the address', async () => {
    const { login, password } = as.editor;
    const from = (secret, ip = '192.0.2.7') => restClient(site, { authorization: basic(login, secret) }, ip);
    for (let tries = 0; tries < 29; tries++) expect((await from('wrong').get('books')).status).toBe(200);
    const rights = await Promise.all(Array.from({ length: 40 }, () => from(password).get('users/me')));
    expect(rights.every(({ status }) => status === 200)).toBe(true);
    expect((await from('wrong').get('users/me')).json).toMatchObject({
      code: 'rest_not_logged_in',
      message: expect.stringContaining('application password is wrong'),
    });
    const shut = await from(password).get('users/me');
    expect([shut.status, shut.headers.get('retry-after')]).toEqual([429, '900']);
    expect((await from(password, '192.0.2.8').get('users/me')).status).toBe(200);
    site.clock.now = new Date(site.clock.now.getTime() + 15 * 60_000);
    expect((await from(password).get('users/me')).status).toBe(200);
  });

  test('the session cookie counts only from the site’s own pages, and never for a GET that poses as a write', async () => {
    const { cookies } = await signedIn(site, 'administrator', 'browser');
    const client = restClient(site, { cookie: `quoin_session=${cookies.get('quoin_session')}` });
    const own = { 'sec-fetch-site': 'same-origin' };
    for (const headers of [own, { origin: ORIGIN }, { referer: `${ORIGIN}/admin/` }])
      expect((await client.get('users/me', headers)).status).toBe(200);
    expect((await client.get('posts', own)).headers.get('cache-control')).toBe('private, no-store');
    const others = [
      {},
      { 'sec-fetch-site': 'same-site' },
      { origin: 'null' },
      { origin: 'http://other.test' },
      { referer: `${ORIGIN}.other.test/` },
    ];
    for (const headers of others) {
      expect((await client.get('users/me', headers)).status).toBe(401);
      expect((await client.post('posts', { title: 'No' }, headers)).status).toBe(401);
    }
    const { json } = await client.post('posts', { title: 'Yes' }, own);
    expect((await client.get(`posts/${json.id}?_method=DELETE`, own)).status).toBe(400);
    expect(
      (await client.post(`posts/${json.id}`, undefined, { ...own, 'x-http-method-override': 'DELETE' })).json
        .status,
    ).toBe('trash');
    expect((await client.post('users/me', { password: 'another long phrase' }, own)).status).toBe(403);
  });

  test('other origins may call it, errors included, but not with credentials', async () => {
    const origin = 'http://other.test';
    const answers = [
      await as.visitor.send('OPTIONS', 'settings', undefined, {
        origin,
        'access-control-request-method': 'PUT',
      }),
      await as.visitor.get('nothing', { origin }),
    ];
    expect(answers.map(({ status }) => status)).toEqual([200, 404]);
    for (const { headers } of answers) {
      expect(headers.get('access-control-allow-origin')).toBe('*');
      expect(headers.get('access-control-allow-headers')).toContain('Authorization');
      expect(headers.get('access-control-expose-headers')).toContain('X-WP-Total');
      expect(headers.has('access-control-allow-credentials')).toBe(false);
    }
  });
});

describe('bodies', () => {
  const json = { 'content-type': 'application/json' };

  test('a form and JSON with a byte-order mark say the same as plain JSON', async () => {
    const form = new URLSearchParams({ title: 'Café', 'meta[price]': '5', 'meta[formats][]': 'audio' });
    const marked = Buffer.from(
      `\ufeff${JSON.stringify({ title: 'Café', meta: { price: 5, formats: ['audio'] } })}`,
    );
    for (const sent of [await as.editor.post('books', form), await as.editor.post('books', marked, json)])
      expect(sent.json).toMatchObject({
        title: { raw: 'Café' },
        meta: { price: { amount: '5.00' }, formats: ['audio'] },
      });
  });

  test.each([
    ['broken JSON', '{"title":', json, 400, 'rest_invalid_json'],
    ['JSON in Latin-1', Buffer.from('{"title":"Café"}', 'latin1'), json, 400, 'rest_invalid_json'],
    ['a list', '[1]', json, 400, 'rest_invalid_json'],
    ['endless nesting', `{"meta":${'['.repeat(9000)}${']'.repeat(9000)}}`, json, 400, 'rest_invalid_json'],
    ['JSON that is called text', '{"title":"A"}', {}, 415, 'rest_unsupported_media_type'],
    [
      'two megabytes from a visitor',
      `{"title":"${'a'.repeat(2 ** 21)}"}`,
      json,
      413,
      'rest_request_too_large',
    ],
  ])('%s is refused', async (_, body, headers, status, code) => {
    expect(await as.visitor.post('books', body, headers)).toMatchObject({ status, code });
  });
});
