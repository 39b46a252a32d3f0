import { attachment, category, page, post } from 'quoin';
import { expect, test } from 'vitest';
import { client, signedIn } from '#test/admin';
import { onBothDatabases } from '#test/site';
import { ROUTES } from './routes.js';

const ROLES = ['subscriber', 'contributor', 'author', 'editor', 'administrator'];

// The least role that each route lets in, where the post and the user in its address are the administrator's.
const LEAST = {
  subscriber: ['/', '/logout'],
  contributor: [
    '/content/:type',
    '/media/choose',
    '/shortcodes',
    ...[
      'filters',
      'export',
      'columns',
      'views',
      'views/:view/delete',
      'bulk',
      'runs/:run',
      'runs/:run/undo',
    ].map((end) => `/list/:type/${end}`),
  ],
  author: ['/media', '/comments', '/import/:type'],
  editor: [
    ...[
      '',
      '/preview',
      '/autosave',
      '/discard',
      '/trash',
      '/restore',
      '/delete',
      '/revisions',
      '/revisions/:revision',
    ].map((end) => `/content/:type/:id${end}`),
    ...['edit', 'move'].map((end) => `/list/:type/:id/${end}`),
    ...['', '/:id', '/:id/delete'].map((end) => `/terms/:taxonomy${end}`),
    ...['/:id', '/:id/status/:status', '/:id/delete'].map((end) => `/comments${end}`),
  ],
  administrator: [
    ...['/settings', '/jobs/:id/retry', '/menus', '/menus/:id', '/menus/:id/delete', '/users'],
    ...['/types', '/types/:sort', '/widgets', '/screen/:page'],
    ...['/tools/export', '/tools/export/download'],
    ...['', '/:id', '/:id/stop', '/:id/remove'].map((end) => `/tools/import${end}`),
    ...['', '/activate', '/deactivate', '/uninstall', '/add', '/favourites', '/install'].map(
      (end) => `/plugins${end}`,
    ),
    ...['', '/check', '/delete', '/restore', '/fields'].map((end) => `/types/:sort/:name${end}`),
    ...['', '/delete', '/move'].map((end) => `/types/:sort/:name/fields/:field${end}`),
    ...['', '/delete', '/sessions/:key', '/app-passwords', '/app-passwords/:key', '/password-link'].map(
      (end) => `/users/:id${end}`,
    ),
  ],
};
const OPEN = ['/login', '/setup', '/forgot', '/password'];

const VALUES = {
  type: 'post',
  taxonomy: 'category',
  status: 'spam',
  key: 'all',
  id: 1,
  revision: 1,
  view: 1,
  run: 1,
  sort: 'type',
  name: 'boat',
  field: 'hull',
  page: 'own',
};
const requests = ROUTES.flatMap((route) =>
  ['get', 'post']
    .filter((method) => route[method])
    .map((method) => ({
      route: route.path,
      method,
      path: `/admin${route.path.replace(/:(\w+)/g, (_, name) => VALUES[name])}${route.path.startsWith('/plugins/') ? '?name=notify' : ''}`,
    })),
);
const leastFor = (route) => ROLES.findIndex((role) => LEAST[role].includes(route));

test('the table above covers every route, and only four are open', () => {
  expect(ROUTES.map(({ path }) => path).sort()).toEqual([...OPEN, ...Object.values(LEAST).flat()].sort());
  expect(ROUTES.filter(({ needs }) => needs === 'nobody').map(({ path }) => path)).toEqual(OPEN);
});

onBothDatabases('every admin route', (makeSite) => {
  async function populated() {
    const site = await makeSite({
      setup: (own) =>
        void own.adminPage('own', { title: 'Own', needs: 'manage_options', render: () => 'Hush' }),
    });
    const browsers = {};
    for (const role of ROLES.toReversed()) browsers[role] = await signedIn(site, role);
    await site.publish(post, { author: 1, title: 'Hush', terms: { category: [{ name: 'News' }] } });
    await site.comments.add({ post: 1, authorName: 'A', content: 'Hush' });
    await site.menus.save('Main', []);
    await browsers.contributor.post('/admin/list/post/bulk', { action: 'trash', id: 1 });
    await (await browsers.administrator.get('/admin/types/type')).submit({ singular: 'Boat' });
    await (await browsers.administrator.get('/admin/types/type/boat/fields')).submit({ label: 'Hull' });
    await browsers.administrator.post(
      '/admin/tools/import',
      { files: new File(['x'], 'a.xml') },
      'multipart',
    );
    const start = site.statements.length;
    const writes = () =>
      site.statements.slice(start).filter(({ text }) => /^\s*(insert|update|delete)/.test(text));
    return { site, browsers, writes };
  }

  test('refuses visitors, and roles without its capability, and writes nothing for them', async () => {
    const { site, browsers, writes } = await populated();
    for (const { route, method, path } of requests.filter((one) => !OPEN.includes(one.route))) {
      const { status, location } = await client(site)[method](path);
      expect(method === 'get' ? location.split('?')[0] : status, `visitor ${method} ${path}`).toBe(
        method === 'get' ? '/admin/login' : 401,
      );
      for (const role of ROLES.slice(0, leastFor(route))) {
        expect(await browsers[role][method](path), `${role} ${method} ${path}`).toMatchObject({
          status: 403,
          html: expect.not.stringContaining('Hush'),
        });
      }
    }
    expect(writes()).toEqual([]);
  });

  test('refuses a post from another origin, even with the right session', async () => {
    const { browsers, writes } = await populated();
    const foreign = [
      { origin: 'http://other.test' },
      { origin: 'null' },
      { origin: '' },
      { 'sec-fetch-site': 'same-site' },
      { 'sec-fetch-site': 'cross-site' },
    ];
    for (const { path } of requests.filter(({ method }) => method === 'post')) {
      for (const headers of foreign)
        expect((await browsers.administrator.post(path, [], '', headers)).text(), path).toContain(
          'sent from another site',
        );
    }
    expect(writes()).toEqual([]);
  });

  test('opens for its least role, changes nothing by being read, and allows no inline script', async () => {
    const { browsers, writes, site } = await populated();
    for (const { route, path } of requests.filter(
      (one) => one.method === 'get' && !OPEN.includes(one.route),
    )) {
      const { status, headers, html } = await browsers[ROLES[leastFor(route)]].get(path);
      expect([status, headers.get('cache-control')], path).toEqual([200, 'private, no-store']);
      expect(headers.get('content-security-policy')).toMatch(/script-src 'self';.*frame-ancestors 'none'/);
      expect(html).not.toMatch(/<script(?![^>]* src=)|\son[a-z]+=/);
    }
    for (const path of [
      '/none',
      '/content/none',
      '/content/post/x',
      '/content/page/1',
      '/terms/none',
      '/users/99',
      '/menus/99',
      '/comments/99',
    ]) {
      expect((await browsers.administrator.get(`/admin${path}`)).status, path).toBe(404);
    }
    expect([writes(), site.logged]).toEqual([[], []]);
  });

  test('follows the rules for own, published and private posts', async () => {
    const { site, browsers } = await populated();
    const opens = async (type, input) => {
      const { id } = await site.save(type, input);
      const answers = await Promise.all(
        ROLES.map((role) => browsers[role].get(`/admin/content/${type.name}/${id}`)),
      );
      return ROLES.filter((_, index) => answers[index].status === 200).join(' ');
    };
    const [contributor, author] = [browsers.contributor.user, browsers.author.user];
    expect(await opens(post, { author: contributor })).toBe('contributor editor administrator');
    expect(await opens(post, { author: contributor, status: 'publish' })).toBe('editor administrator');
    expect(await opens(post, { author, status: 'private', title: 'Own secret' })).toBe(
      'author editor administrator',
    );
    expect(await opens(page, { author })).toBe('editor administrator');
    expect(await opens(attachment, { author, status: 'publish', fields: { url: '/a.png' } })).toBe(
      'author editor administrator',
    );

    expect((await browsers.contributor.get('/admin/content/post')).html).not.toContain('Own secret');
    expect([
      (await browsers.author.get('/own-secret/')).status,
      (await browsers.contributor.get('/own-secret/')).status,
    ]).toEqual([200, 404]);
    const submitted = await (await browsers.contributor.get('/admin/content/post/new')).submit({
      title: 'Mine',
      intent: 'publish',
    });
    expect((await submitted.follow()).text()).toContain('Post submitted for review.');
    const forced = await browsers.contributor.post('/admin/content/post/new', { status: 'publish' });
    expect([forced.status, await site.count(post), (await site.terms.list(category)).length]).toEqual([
      403, 2, 1,
    ]);
  });
});
