import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { definePlugin, defineQuery, defineSettings, defineType, field, post, Refusal } from 'quoin';
import { expect, test } from 'vitest';
import { client, signedIn } from '#test/admin';
import { onBothDatabases, scratchFolder, testSite } from '#test/site';

const car = defineType({ name: 'car', fields: { year: field.integer({ public: true }) } });
const withSetup = (setup, make = testSite) => make({ types: [car], setup });
const HTML = { accept: 'text/html' };
const json = (body, headers) => ({
  method: 'POST',
  body: JSON.stringify(body),
  headers: { 'content-type': 'application/json', ...headers },
});
const fail = () => {
  throw new Error('A secret fault.');
};

test('a route checks who asks and with what, and answers with JSON, a response or a page', async () => {
  const site = await withSetup((own) => {
    const input = {
      count: field.integer({ max: 5, default: 1 }),
      tags: field.text({ many: true }),
      car: field.relation(car),
    };
    own.route('/echo/:word.json', {
      needs: 'nobody',
      input,
      handle: ({ params, input, user }) => ({ ...params, ...input, user: user?.id }),
    });
    own.route('/hook', {
      method: 'POST',
      needs: 'nobody',
      handle: async ({ request, user }) => new Response(`${await request.text()} ${user?.id}`),
    });
    own.route('/staff', { method: 'DELETE', needs: 'edit_posts', handle: ({ user }) => user.login });
    own.route('/about/:name', {
      needs: 'nobody',
      handle: ({ params, page }) => (params.name === 'us' ? page('About <us>', <p>Hello</p>) : undefined),
    });
    own.route('/rare', { needs: 'nobody', limit: { tries: 1, minutes: 5 }, handle: fail });
  });
  const draft = await site.save(car, { title: 'Hush' });
  const [author, stranger] = [await signedIn(site, 'author'), client(site)];
  const answer = async (browser, path, init) => {
    const { status, html } = await browser.get(path, init);
    return [status, html.startsWith('{') ? JSON.parse(html) : html];
  };
  expect(await answer(stranger, '/echo/gr%C3%BC%C3%9F.json?tags=a&tags=b&other=1')).toEqual([
    200,
    { word: 'grüß', count: 1, tags: ['a', 'b'], car: null },
  ]);
  expect((await answer(stranger, `/echo/a.json?count=9&car=${draft.id}`))[1].issues).toEqual([
    { path: 'count', message: expect.stringContaining('5') },
    { path: 'car', message: 'There is no post 1.' },
  ]);
  const foreign = { origin: 'http://other.test' };
  expect([await answer(author, '/hook', json(1)), await answer(author, '/hook', json(1, foreign))]).toEqual([
    [200, '1 1'],
    [200, '1 undefined'],
  ]);
  const authorization = `Basic ${btoa(`author:${await site.users.addAppPassword(1, 'Test')}`)}`;
  const remove = async (browser, headers) =>
    (await browser.get('/staff', { method: 'DELETE', headers })).status;
  expect([
    await remove(author),
    await remove(author, foreign),
    await remove(stranger),
    await remove(stranger, { ...foreign, authorization }),
  ]).toEqual([200, 401, 401, 200]);
  expect((await site.visit('/about/us/')).html).toMatch(
    /<title>About &lt;us&gt;.*site-header.*<h1>About &lt;us&gt;<\/h1>.*<p>Hello<\/p>/s,
  );
  expect([
    (await site.visit('/about/them/')).status,
    (await site.visit('/x', { method: 'PUT' })).status,
  ]).toEqual([404, 405]);
  expect([await answer(stranger, '/rare'), (await answer(stranger, '/rare'))[0], site.logged]).toEqual([
    [500, { message: expect.not.stringContaining('secret'), issues: [] }],
    429,
    ['The route GET /rare failed: A secret fault.'],
  ]);
  expect(() => site.route('/open', { handle() {} })).toThrow('Name a capability, or "nobody"');
  expect(() => site.route('/admin/x', { needs: 'read', handle() {} })).toThrow('Quoin uses the address');
});

test('an endpoint serves scripts and plain forms, from this site alone', async () => {
  let vote;
  const site = await withSetup((own) => {
    vote = own.endpoint('vote', {
      needs: 'read',
      input: { stars: field.rating({ required: true }), note: field.richText(), to: field.text() },
      run({ input }) {
        if (input.stars === 1) throw new Refusal('Too harsh.');
        const message = input.stars > 2 ? 'Counted.' : undefined;
        return { ...input, message, redirect: input.to, undo: input.note ?? vote.linkWith({ stars: 2 }) };
      },
    });
    own.shortcode('vote', {}, () => vote.button('Five', { stars: 5 }, { anchor: 'here' }));
  });
  await site.publish(post, { title: 'A', content: '[vote]' });
  const reader = await signedIn(site, 'subscriber');
  expect((await site.visit('/a/')).html).toContain(
    'action="/_actions/vote?_anchor=here"><input type="hidden" name="stars" value="5"/>',
  );
  expect(
    JSON.parse((await reader.get(vote.link, json({ stars: '4', note: '<b onclick="x()">Hi</b>' }))).html),
  ).toMatchObject({ stars: 4, note: '<b>Hi</b>' });
  const statuses = [
    await reader.get(vote.link, json({})),
    await reader.get(vote.link, json([])),
    await reader.get(vote.link, json({ note: 'x'.repeat(2e6) })),
    await reader.get(vote.link, json({ stars: 4 }, { origin: 'http://other.test' })),
    await reader.get(vote.link),
    await client(site).get(vote.link, json({ stars: 4 })),
  ].map(({ status }) => status);
  expect(statuses).toEqual([422, 400, 413, 403, 405, 401]);

  const send = (entries, from) => reader.post(vote.link, entries, '', { ...HTML, referer: from });
  expect((await send({ stars: 2, to: '//other.test/' }, 'http://site.test/a/?x=1')).location).toBe('/a/?x=1');
  expect((await send({ stars: 2 }, 'http://other.test/')).location).toBe('/');
  expect((await send({ stars: 5 }, 'http://site.test/a/')).html).toMatch(
    /noindex.*<h1>Counted\..*<a href="\/a\/">Go back/s,
  );
  const inAdmin = async (entries) => (await (await send(entries, 'http://site.test/admin/')).follow()).html;
  expect(await inAdmin({ stars: 5 })).toMatch(
    /Counted\.<form[^>]* action="\/_actions\/vote\?stars=2"><button[^>]*>Undo/,
  );
  expect(await inAdmin({ stars: 5, note: 'http://other.test/_actions/vote' })).not.toContain('Undo');
  expect((await send({ stars: 1 }, 'http://site.test/a/')).html).toMatch(
    /site-header.*Too harsh\..*<a href="\/a\/">Go back/s,
  );
});

test('a sender is one account, one IPv4 address or one IPv6 network', async () => {
  const site = await withSetup(
    (own) => void own.route('/me', { needs: 'nobody', handle: ({ sender }) => sender }),
  );
  const ips = [
    '192.0.2.1',
    '::ffff:192.0.2.1',
    '192.0.2.2',
    '2001:db8::1',
    '2001:db8::a:b',
    '2001:db8:0:1::1',
  ];
  const browsers = [...ips.map((ip) => client(site, { ip })), await signedIn(site)];
  const senders = await Promise.all(browsers.map(async (browser) => (await browser.get('/me')).html));
  expect(senders.map((one) => senders.indexOf(one))).toEqual([0, 0, 2, 3, 3, 5, 6]);
  expect(senders.join()).not.toMatch(/192\.|db8:/);
});

test('an address rule shows a list with pages and a feed, or a post, and never a draft', async () => {
  const site = await withSetup((own) => {
    own.address('/cars/from/:year/', ({ year }) =>
      /^\d{4}$/.test(year) ? { types: car, where: { year }, heading: `From ${year}`, limit: 1 } : undefined,
    );
    own.address('/stock/:id', ({ id }) => ({ post: { id: Number(id), type: 'car' } }));
  });
  for (const [year, status] of [
    [2020, 'publish'],
    [2020, 'publish'],
    [2020, 'draft'],
    [2021, 'publish'],
  ])
    await site.save(car, { title: 'Car', status, fields: { year } });
  expect(await site.visit('/cars/from/2020/')).toMatchObject({
    ids: [2],
    html: expect.stringMatching(/<h1>From 2020.*\/cars\/from\/2020\/page\/2\//s),
  });
  expect([(await site.visit('/cars/from/2020/page/2/')).ids, (await site.visit('/stock/4')).ids]).toEqual([
    [1],
    [4],
  ]);
  expect((await site.visit('/cars/from/2021/feed/')).html).toContain('<title>From 2021');
  for (const path of ['/cars/from/x/', '/cars/from/2020/page/3/', '/stock/3'])
    expect((await site.visit(path)).status, path).toBe(404);
});

test('scripts and styles load where they are used, after what they need, under addresses made of their content', async () => {
  const folder = scratchFolder();
  const files = {
    'map.ts': `import { dataOf } from 'quoin/browser'; const data: object = dataOf('map'); console.log(data);`,
    'map.css': '.map { background: url(pin.png), url(/uploads/a.png) }',
    'pin.png': 'pin',
    'old.js': 'var Old = 1;',
    'broken.ts': 'import "nothing";',
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const file = (name) => pathToFileURL(join(folder, name));
  const site = await withSetup((own) => {
    own.script('map', file('map.ts'), { needs: ['old'] });
    own.style('map', file('map.css'));
    own.script('old', file('old.js'), { classic: true, on: 'admin' });
    own.script('broken', file('broken.ts'));
    own.shortcode('map', {}, () => {
      own.use('broken');
      own.use('map', { title: '</script>', zoom: own.request().query.get('zoom') });
    });
    own.head(({ heading }) => <meta name="about" content={heading} />);
    own.head(fail);
    own.footer(() => <i>End</i>);
  });
  await site.publish(post, { title: 'A', content: '[map][map]' });
  await site.publish(post, { title: 'B' });
  const { html } = await site.visit('/a/?zoom=3');
  const [, old, data, style, script] =
    /<meta name="about" content="A"\/><script defer="" src="(.*?)"><\/script><script type="application\/json" id="quoin-data-map">(.*?)<\/script><link rel="stylesheet" href="(.*?)"\/><script type="module" src="(.*?)"><\/script><\/head>/.exec(
      html,
    );
  expect([JSON.parse(data), html.endsWith('<i>End</i></body></html>')]).toEqual([
    { title: '</script>', zoom: '3' },
    true,
  ]);
  expect((await site.visit('/b/')).html).not.toContain('<script');
  expect((await (await signedIn(site)).get('/admin/')).html).toContain(old);
  expect(site.logged.join()).toMatch(
    /The head output 2 of the site failed.*A script or style of the site could not be bundled/s,
  );

  const fresh = await site.reopen();
  const [, pin] = /url\("?\.\/(.*?)"?\),url\(\/uploads\/a\.png\)/.exec((await fresh.visit(style)).html);
  expect([(await fresh.visit(style.replace('main.css', pin))).html, (await fresh.visit(old)).html]).toEqual([
    'pin',
    'var Old = 1;',
  ]);
  expect(await fresh.visit(script)).toMatchObject({
    status: 200,
    html: expect.stringContaining('quoin-data-'),
  });
  expect(() => site.use('mop')).toThrow('Did you mean "map"?');
});

test('widgets are placed in the admin, and keep their values while their plugin is off', async () => {
  const site = await testSite();
  const weather = definePlugin({
    name: 'weather',
    version: '1.0.0',
    setup(own) {
      own.widget('weather', { town: field.text() }, ({ town }) => `Rain in ${town}`);
      own.widget('broken', {}, fail);
    },
  });
  await site.plugins.activate(weather);
  await site.publish(post, { title: 'A', terms: { category: [{ name: 'News' }] } });
  await site.placeWidgets('main', [
    { layout: 'weather', title: 'Today', town: 'Hull' },
    { layout: 'broken' },
    { layout: 'terms' },
  ]);
  await site.placeWidgets('footer', [{ layout: 'recent-posts' }, { layout: 'text', text: 'Open daily' }]);
  expect((await site.visit('/')).html).toMatch(
    /<h2>Today<\/h2>Rain in Hull<\/section><section class="widget widget-terms">.*>News<.*widget-recent-posts.*href="\/a\/".*<p>Open daily/s,
  );

  await site.plugins.deactivate('weather');
  const saved = await (await (await signedIn(site)).get('/admin/widgets')).submit({
    'fields.main.2.title': 'Topics',
  });
  expect([saved.status, (await site.visit('/')).html]).toEqual([303, expect.not.stringContaining('Today')]);
  await site.plugins.activate('weather');
  expect((await site.visit('/')).html).toMatch(/Rain in Hull.*Topics/);
});

test('admin pages, settings, menus, notices and panels go by capability, and a faulty one spoils only its spot', async () => {
  const saved = [];
  const contact = defineSettings({
    name: 'contact',
    fields: { email: field.email({ required: true }), lines: field.integer({ default: 2, box: 'Phone' }) },
  });
  const site = await withSetup((own) => {
    own.settingsPage(contact);
    own.adminPage('stock', {
      title: 'Stock',
      needs: 'edit_others_posts',
      menu: { under: 'car' },
      badge: () => 7,
      render: async ({ form, table, query }) => [
        table(['Name'], [], `Nothing for ${query.get('of')}`),
        await form({
          fields: { name: field.text({ required: true }), count: field.integer() },
          values: { count: 3 },
          async save(values) {
            await own.save(car, { title: values.name, status: 'publish' });
            if (values.name === 'No') throw new Refusal('Not that one.');
            saved.push(values);
            return { message: 'Counted.' };
          },
        }),
      ],
    });
    own.hideMenu('/content/post');
    own.filter('admin.bar', (items) => [
      ...items.filter(({ id }) => id !== 'dashboard'),
      { id: 'help', label: 'Help', link: '/help/' },
    ]);
    own.notice(({ path }) => path === '/' && { text: 'Mind <the> gap' });
    own.notice(fail);
    own.panel({ id: 'sales', title: 'Sales', needs: 'manage_options', render: () => 'Twelve' });
    own.panel({ id: 'broken', title: 'Broken', needs: 'read', render: fail });
  });
  const [administrator, editor, author] = [
    await signedIn(site),
    await signedIn(site, 'editor'),
    await signedIn(site, 'author'),
  ];
  expect((await administrator.get('/admin/')).text()).toMatch(
    /Mind <the> gap.*SalesTwelve.*This panel could not be shown/s,
  );
  const { html } = await editor.get('/admin/');
  expect([
    html.includes('Twelve'),
    /<nav id="menu".*href="\/admin\/content\/post".*<\/nav>/s.test(html),
  ]).toEqual([false, false]);
  expect((await editor.get('/')).html).toMatch(
    /bar\.css"\/><a href="\/admin\/content\/post\/new">.*>Help<.*quoin-bar-user/,
  );
  expect([
    (await author.get('/admin/screen/stock')).status,
    (await editor.get('/admin/screen/contact-settings')).status,
  ]).toEqual([403, 403]);

  const stock = await editor.get('/admin/screen/stock?of=May');
  expect(stock.text()).toMatch(/CarsStock7.*Nothing for May/s);
  const refused = await stock.submit({ 'fields.name': 'No', 'fields.count': '4' });
  expect([
    (await stock.submit()).text(),
    refused.status,
    refused.text(),
    refused.value('fields.count'),
  ]).toEqual([
    expect.stringContaining('Name is required.'),
    422,
    expect.stringContaining('Not that one.'),
    '4',
  ]);
  const done = await refused.submit({ 'fields.name': 'Yes' });
  expect([done.location, (await done.follow()).text(), saved, await site.titles(car)]).toEqual([
    '/admin/screen/stock?of=May',
    expect.stringContaining('Counted.'),
    [{ name: 'Yes', count: 4 }],
    ['Yes'],
  ]);

  const [settings, other] = [await administrator.get('/admin/screen/contact-settings'), await site.reopen()];
  expect((await settings.submit({ 'fields.email': 'nobody' })).text()).toContain('is not an email address');
  await settings.submit({ 'fields.email': 'desk@site.test' });
  await other.tick();
  expect(other.settingsOf(contact)).toEqual({ email: 'desk@site.test', lines: 2 });
  await expect(site.saveSettings(contact, { lines: 3 }, { as: editor.user })).rejects.toThrow(
    'manage_options',
  );
});

test('a named query is changed by its own filter, and known by name to the filter of all queries', async () => {
  const newest = defineQuery('cars.newest', car, { orderBy: { year: 'desc' }, limit: 1 });
  const site = await withSetup((own) => {
    own.filter(newest, (options) => ({ ...options, limit: 2 }));
    own.filter('query', (query, { name }) => (name === 'cars.newest' ? { ...query, offset: 1 } : query));
  });
  for (const year of [1, 2, 3, 4, 5]) await site.publish(car, { fields: { year } });
  expect((await site.queryNamed(newest, { where: { year: { lt: 5 } } })).posts.map(({ id }) => id)).toEqual([
    3, 2,
  ]);
});

onBothDatabases('what plugins keep', (makeSite) => {
  test('a schedule runs once in each period, in one process, and keeps the site’s time across a clock change', async () => {
    const runs = [];
    const config = {
      settings: { timeZone: 'Europe/London' },
      setup(own) {
        own.schedule('often', { hours: 20 }, () => runs.push('often'));
        own.schedule('nightly', { dailyAt: '03:30' }, () => runs.push('nightly'));
      },
    };
    const site = await makeSite(config);
    const other = await site.reopen();
    async function runsAt(time) {
      site.clock.now = other.clock.now = new Date(time);
      await Promise.all([site.tick(), other.tick()]);
      return runs.splice(0).sort();
    }
    expect(await runsAt('2026-03-28T12:00:00Z')).toEqual(['often']);
    expect(await runsAt('2026-03-29T02:29:00Z')).toEqual([]);
    expect(await runsAt('2026-03-29T02:30:00Z')).toEqual(['nightly']);
    expect(await runsAt('2026-05-01T00:00:00Z')).toEqual(['nightly', 'often']);
  });

  test('a cached value is made once, until it expires or is forgotten, and a failure is not kept', async () => {
    const site = await makeSite();
    let made = 0;
    const rate = (on = site) => on.cached('rate', { minutes: 10 }, async () => ({ made: ++made }));
    await expect(site.cached('rate', { minutes: 10 }, fail)).rejects.toThrow('A secret fault.');
    expect([...(await Promise.all([rate(), rate()])), await rate(await site.reopen())]).toEqual(
      Array(3).fill({ made: 1 }),
    );
    site.clock.now = new Date('2026-06-15T12:10:00Z');
    expect(await site.transaction(rate)).toEqual({ made: 2 });
    await site.forget('rate');
    expect(await rate()).toEqual({ made: 3 });
  });

  test('users are found by role, capability, name and field, in order', async () => {
    const site = await withSetup(
      (own) => void own.userFields({ featured: field.boolean(), seat: field.integer() }),
      makeSite,
    );
    const people = [
      ['Émile', 'editor', true, 10],
      ['ada', 'administrator', true, 9],
      ['Zed', 'author', false, null],
      ['Bo', 'subscriber', true, 1],
    ];
    for (const [index, [name, role, featured, seat]] of people.entries())
      await site.users.add({ login: `u${index}`, name, role, fields: { featured, seat } });
    const cases = [
      [{}, 'ada Bo Émile Zed'],
      [{ role: ['editor', 'administrator'], where: { featured: true } }, 'ada Émile'],
      [{ can: 'edit_posts', orderBy: { seat: 'desc' } }, 'Émile ada Zed'],
      [{ where: { seat: { gte: 2, ne: 9 } } }, 'Émile'],
      [{ where: { seat: null } }, 'Zed'],
      [{ search: 'EMI' }, 'Émile'],
      [{ limit: 3, page: 2 }, 'Zed'],
    ];
    for (const [query, names] of cases)
      expect((await site.users.list(query)).users.map(({ name }) => name).join(' ')).toBe(names);
    await expect(site.users.list({ where: { sead: 1 } })).rejects.toThrow('Did you mean "seat"?');
    await expect(site.users.list({ role: 'editr' })).rejects.toThrow('Did you mean "editor"?');
  });
});
