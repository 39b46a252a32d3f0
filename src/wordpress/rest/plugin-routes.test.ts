import { definePlugin, defineType, field, Refusal, RestError } from 'quoin';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { restClients } from '#test/rest';
import { testSite } from '#test/site';

const show = defineType({
  name: 'show',
  fields: { seats: field.integer({ public: true }), hushFee: field.integer() },
});
const namespace = 'shows/v1';
const shows = definePlugin({
  name: 'shows',
  version: '1.0.0',
  setup(site) {
    site.type(show);
    site.restRoute(namespace, '/days', {
      needs: 'nobody',
      summary: 'List the days',
      paged: true,
      input: { from: field.date({ required: true }), halls: field.choice(['big', 'small'], { many: true }) },
      handle({ input, paging: { offset, limit } }) {
        const days = Array.from({ length: 25 }, (_, number) => ({ number, ...input }));
        return { items: days.slice(offset, offset + limit), total: days.length };
      },
    });
    site.restRoute(namespace, '/shows/:name', {
      needs: 'nobody',
      input: { name: field.text() },
      handle: ({ input }) => input,
    });
    site.restRoute(namespace, '/shows/next', {
      needs: 'nobody',
      handle: () => Response.redirect('http://site.test/'),
    });
    site.restRoute(namespace, '/shows/:id/seats', {
      method: 'POST',
      needs: 'edit_posts',
      input: {
        id: field.relation(show),
        seats: field.integer({ min: 1, default: 2 }),
        note: field.richText(),
      },
      async handle({ input, as }) {
        if (input.seats > 100)
          throw new RestError(409, 'shows_full', 'The hall is too small.', { most: 100 });
        await site.save(show, { id: input.id, fields: { seats: input.seats } }, { as });
        return input;
      },
    });
    site.restRoute(namespace, '/hook', {
      method: 'POST',
      needs: 'nobody',
      async handle({ request }) {
        const text = await request.text();
        if (text === 'query') await site.query(show, { where: { nothing: 1 } });
        if (text !== '<ping/>') throw new Error('hush');
      },
    });
    site.filter('rest.post', (json, post, { wants, mayEdit }) =>
      wants('hall') ? { ...json, hall: { seats: post.fields.seats, mayEdit } } : json,
    );
  },
});

let site;
let as;
let id;
beforeAll(async () => {
  site = await testSite({}, { shared: true });
  as = await restClients(site);
  expect((await as.visitor.get('/shows/v1/days')).code).toBe('rest_no_route');
  await site.plugins.activate(shows);
  ({ id } = await site.publish(show, { title: 'Hamlet', author: as.author.user, fields: { seats: 9 } }));
});
afterAll(() => site.close());

test('a paged route gets typed input, and answers with paging headers, _fields and CORS', async () => {
  const { json, headers } = await as.visitor.get(
    '/shows/v1/days?from=20260301&halls=big,small&page=3&_fields=number,from,halls',
  );
  expect(json).toHaveLength(5);
  expect(json[0]).toEqual({ number: 20, from: '2026-03-01', halls: ['big', 'small'] });
  expect(Object.fromEntries(headers)).toMatchObject({
    'x-wp-total': '25',
    'x-wp-totalpages': '3',
    'access-control-allow-origin': '*',
  });
  expect((await as.visitor.get('/shows/v1/days?from=2026-03-01&per_page=1&_fields=number')).json).toEqual([
    { number: 0 },
  ]);
});

test('wrong input is refused in WordPress’s shape, before the handler runs', async () => {
  expect((await as.visitor.get('/shows/v1/days')).json).toMatchObject({
    code: 'rest_missing_callback_param',
    data: { status: 400, params: ['from'] },
  });
  const { json } = await as.visitor.get('/shows/v1/days?from=soon&halls=huge');
  expect([json.code, Object.keys(json.data.params)]).toEqual(['rest_invalid_param', ['from', 'halls']]);
  expect((await as.visitor.get('/shows/v1/days?from=2026-03-01&per_page=101')).status).toBe(400);
  expect((await as.author.post('/shows/v1/shows/999/seats')).json.data.params).toHaveProperty('id');
  expect((await as.author.post('/shows/v1/shows/abc/seats')).code).toBe('rest_no_route');
});

test('the capability is checked first, and the caller’s rights reach the save', async () => {
  const path = `/shows/v1/shows/${id}/seats`;
  expect((await as.visitor.post(path, { seats: 0 })).status).toBe(401);
  expect((await as.subscriber.post(path, { seats: 0 })).status).toBe(403);
  expect(await as.contributor.post(path)).toMatchObject({ status: 403, code: 'rest_forbidden' });
  expect((await as.author.post(path, { id: 999, note: '<b onclick="x()">Hi</b>' })).json).toEqual({
    id,
    seats: 2,
    note: '<b>Hi</b>',
  });
  expect((await as.author.post(path, { seats: 101 })).json).toEqual({
    code: 'shows_full',
    message: 'The hall is too small.',
    data: { status: 409, most: 100 },
  });
});

test('a fixed path wins over a parameter, and a handler may read the body and make the response itself', async () => {
  expect((await as.visitor.get('/shows/v1/shows/a%2Fb%20c')).json).toEqual({ name: 'a/b c' });
  expect((await as.visitor.get('/shows/v1/shows/a%00')).code).toBe('rest_invalid_param');
  const next = await as.visitor.get('/shows/v1/shows/next');
  expect([next.status, next.headers.get('access-control-allow-origin')]).toEqual([302, '*']);
  expect(await as.visitor.post('/shows/v1/hook', '<ping/>')).toMatchObject({ status: 204, text: '' });
});

test('what a handler fails with goes to the log alone', async () => {
  const [failed, wrongQuery] = [
    await as.visitor.post('/shows/v1/hook', 'x'),
    await as.visitor.post('/shows/v1/hook', 'query'),
  ];
  expect([failed.status, wrongQuery.status]).toEqual([500, 400]);
  expect(failed.text + wrongQuery.text).not.toContain('hush');
  expect(site.logged).toEqual(['A REST request failed: hush', expect.stringContaining('hushFee')]);
});

test('a route can limit its tries, and its input holds no post that the caller may not see', async () => {
  const remove = site.restRoute(namespace, '/votes', {
    method: 'PUT',
    needs: 'nobody',
    limit: { tries: 4, minutes: 1 },
    input: { show: field.relation(show), poster: field.image() },
    handle() {
      throw new Refusal('Voting has closed.', 410);
    },
  });
  const draft = await site.save(show, { title: 'Draft' });
  const file = await site.publish('attachment', {
    title: 'hush',
    parent: draft,
    fields: { url: '/a.pdf', mimeType: 'application/pdf' },
  });
  const vote = async (input) => (await as.visitor.send('PUT', '/shows/v1/votes', input)).json;
  expect((await vote({ show: draft.id })).message).toBe(`show: There is no post ${draft.id}.`);
  expect((await vote({ poster: file.id })).message).toBe(
    'poster: This file is not of a kind that it takes: image/*.',
  );
  expect(await vote({ show: id })).toEqual({
    code: 'rest_refused',
    message: 'Voting has closed.',
    data: { status: 410 },
  });
  expect((await vote({})).data.status).toBe(410);
  expect((await vote({})).data.status).toBe(429);
  remove();
});

test('a filter adds a key to a post, and is not shown what a password protects', async () => {
  const locked = await site.publish(show, { title: 'Locked', password: 'word', fields: { seats: 5 } });
  expect((await as.author.get('show?_fields=id,hall')).json).toEqual([
    { id: locked.id, hall: { seats: null, mayEdit: false } },
    { id, hall: { seats: 2, mayEdit: true } },
  ]);
});

test.each([
  ['"needs": Name a capability, or "nobody"', { needs: undefined }],
  ['Quoin’s own', { space: 'wp/v2' }],
  ['Write it like "/events/:id/tickets"', { path: 'days' }],
  ['"id" has to be a field of "input"', { path: '/a/:id' }],
  ['the API uses "page" itself', { input: { page: field.integer() }, paged: true }],
  [
    'declared twice, by the plugin "shows" and by the site',
    { path: '/shows/:slug', input: { slug: field.text() } },
  ],
])('a route is refused with: %s', (message, { space = namespace, path = '/a', ...more }) => {
  expect(() => site.restRoute(space, path, { needs: 'read', handle() {}, ...more })).toThrow(message);
});

test('routes are in the index and in OpenAPI until their plugin is removed', async () => {
  expect(site.registrations()).toContain('REST route "GET shows/v1/days" of the plugin "shows"');
  const { json } = await as.visitor.get('/');
  expect(json.namespaces).toEqual(['wp/v2', namespace]);
  expect(json.routes['/shows/v1/days'].endpoints[0].args).toMatchObject({
    from: { type: 'string', required: true },
    halls: { type: 'array', items: { enum: ['big', 'small'] }, required: false },
    per_page: { maximum: 100 },
  });
  expect((await as.visitor.get('/shows/v1')).json.routes).toHaveProperty([
    '/shows/v1/shows/(?P<id>[\\d]+)/seats',
  ]);
  const { paths } = (await as.visitor.get('/openapi.json')).json;
  expect(paths['/shows/v1/days'].get.summary).toBe('List the days');
  expect(
    paths['/shows/v1/shows/{id}/seats'].post.requestBody.content['application/json'].schema.properties.seats,
  ).toEqual({ type: 'integer', default: 2 });

  await site.plugins.deactivate('shows');
  expect(site.registrations().join()).not.toContain('shows');
  for (const path of ['/shows/v1/days', '/shows/v1', 'show'])
    expect((await as.visitor.get(path)).code).toBe('rest_no_route');
  for (const path of ['/', '/openapi.json'])
    expect((await as.visitor.get(path)).text).not.toContain('shows/v1');
});
