import { defineTaxonomy, defineType, field, post } from 'quoin';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { pdf } from '#test/files';
import { restClient, restClients } from '#test/rest';
import { onBothDatabases } from '#test/site';

// Whatever a visitor must not learn, be it a name or a value, has "hush" in it.
const shelf = defineTaxonomy({ name: 'hushshelf', public: false });
const make = defineTaxonomy({
  name: 'make',
  fields: { founded: field.integer({ public: true }), hushRebate: field.text() },
});
const car = defineType({
  name: 'car',
  taxonomies: [make, shelf],
  supports: ['title', 'editor', 'excerpt', 'author', 'image', 'comments', 'revisions'],
  fields: {
    price: field.integer({ public: true }),
    hushPhone: field.text(),
    hushGrade: field.choice(['hush-a', 'hush-b']),
  },
});
const lead = defineType({ name: 'hushlead', public: false, taxonomies: [make] });
const SECRETS = /hush|login-of|@mail\.test|192\.0\.2\.9/i;

onBothDatabases('what the REST API keeps to itself', (makeSite) => {
  let site;
  let as;
  const made = {};
  beforeAll(async () => {
    const setup = (own) =>
      own.userFields({
        team: field.text({ public: true }),
        hushPay: field.text(),
        hushRisk: field.text({ hidden: true }),
      });
    site = await makeSite({ types: [car, lead], setup }, { shared: true });
    as = await restClients(site);
    const [author, contributor] = [as.author.user, as.contributor.user];
    await site.users.update(author.id, {
      fields: { team: 'Sales', hushPay: 'hush 9', hushRisk: 'hush high' },
    });
    await site.users.update(as.subscriber.user.id, { name: 'Hush Reader' });
    made.make = await site.terms.save(make, {
      name: 'Volvo',
      fields: { founded: 1927, hushRebate: 'hush 5' },
    });
    made.shelf = await site.terms.save(shelf, { name: 'Hush top' });
    const terms = { make: [made.make], hushshelf: [made.shelf] };
    const save = (input) => site.publish(car, { author, terms, ...input });
    made.draft = await save({ title: 'Hush draft', status: 'draft', fields: { price: 1 } });
    made.private = await save({ title: 'Hush private', status: 'private' });
    made.file = await site.addMedia({ name: 'hush.pdf', content: pdf() }, { parent: made.draft });
    const picture = { url: '/uploads/hush.png', mimeType: 'image/png' };
    const image = await site.publish('attachment', {
      title: 'Hush image',
      parent: made.draft,
      fields: picture,
    });
    made.open = await save({
      title: 'Open',
      image,
      fields: { price: 10, hushPhone: 'hush 1' },
      meta: { note: 'hush' },
    });
    made.others = await save({
      title: 'Others',
      author: contributor,
      fields: { price: 20, hushPhone: 'hush 1' },
    });
    made.locked = await save({
      title: 'Locked',
      password: 'hush word',
      content: 'hush text',
      excerpt: 'hush short',
      image,
      fields: { price: 777_777 },
    });
    made.lead = await site.publish(lead, {
      title: 'Hush lead',
      author: as.editor.user,
      terms: { make: [made.make] },
    });
    const parent = await site.save('page', { title: 'Hush parent' });
    made.child = await site.publish('page', { title: 'Child', parent });
    const comment = (on, content, more) =>
      site.comments.add({
        post: on,
        content,
        authorName: 'Bo',
        authorEmail: 'bo@mail.test',
        authorIp: '192.0.2.9',
        status: 'approved',
        ...more,
      });
    made.held = await comment(made.open, 'hush held', { status: 'pending' });
    made.reply = await comment(made.open, 'A reply', { parent: made.held, user: as.subscriber.user });
    made.onLocked = await comment(made.locked, 'hush on locked');
    made.onDraft = await comment(made.draft, 'hush on draft');
  });
  afterAll(() => site.close());

  test('no answer to a visitor holds a secret, whatever the route, context or method', async () => {
    const { routes } = (await as.visitor.get('/')).json;
    const ids = Array.from({ length: made.child.id }, (_, index) => index + 1);
    const paths = Object.keys(routes).flatMap((pattern) =>
      pattern.includes('[\\d]+')
        ? ids.map((id) => pattern.replace(/\(\?P<\w+>[^)]+\)/g, id))
        : pattern.replace(/\(.*/, 'car'),
    );
    expect(paths.length).toBeGreaterThan(100);
    for (const path of paths) {
      const { text, status } = await as.visitor.get(`${path}?_embed`);
      expect(`${path} ${text}`).not.toMatch(SECRETS);
      expect(status).toBeLessThan(500);
      if (status === 200 && !/\/[2-9]$/.test(path)) {
        expect((await as.visitor.get(`${path}?context=edit`)).text).not.toMatch(SECRETS);
        expect((await as.visitor.send('OPTIONS', path)).text).not.toMatch(SECRETS);
      }
    }
    for (const path of [
      '/?context=help',
      'search?type=term',
      'car?orderby=x',
      'car?where[x]=1',
      'search?subtype=x',
    ])
      expect((await as.visitor.get(path)).text).not.toMatch(SECRETS);
  });

  test('private fields are read in the edit context, by those who may edit that post', async () => {
    const path = `car/${made.open.id}?_fields=meta`;
    expect((await as.visitor.get(path)).json).toEqual({ meta: { price: 10 } });
    expect((await as.author.get(path)).json).toEqual({ meta: { price: 10 } });
    expect((await as.author.get(`${path}&context=edit`)).json.meta).toEqual({
      price: 10,
      hushPhone: 'hush 1',
      hushGrade: null,
    });
    expect((await as.contributor.get(`${path}&context=edit`)).status).toBe(403);
    const theirs = await as.author.get('car?context=edit');
    expect([theirs.ids, theirs.total]).toEqual([[made.locked.id, made.open.id], 2]);
  });

  test('to a visitor, a private field is one that does not exist', async () => {
    for (const query of ['where[NAME]=1', 'where[NAME][exists]=1', 'orderby=NAME']) {
      const [real, none] = await Promise.all(
        ['hushPhone', 'hushPhony'].map(async (name) =>
          (await as.subscriber.get(`car?${query.replace('NAME', name)}`)).text.replaceAll(name, ''),
        ),
      );
      expect(real).toBe(none);
      expect(JSON.parse(real).code).toBe('rest_invalid_param');
    }
    expect((await as.visitor.get('car?where[meta.note]=hush')).status).toBe(400);
    expect((await as.visitor.get('car?where[password]=hush')).status).toBe(400);
    expect((await as.visitor.get(`car?hushshelf=${made.shelf.id + 9}`)).total).toBe(3);
  });

  test('a test or order of a private field finds only the posts that the caller may edit', async () => {
    const found = async (who, query) => (await as[who].get(`car?${query}`)).ids;
    expect(await found('editor', 'where[hushPhone]=hush 1')).toEqual([made.others.id, made.open.id]);
    expect(await found('author', 'where[hushPhone]=hush 1')).toEqual([made.open.id]);
    // A contributor may not edit their own post once it is published.
    expect(await found('contributor', 'where[hushPhone]=hush 1')).toEqual([]);
    expect(await found('contributor', 'orderby=hushPhone')).toEqual([]);
  });

  test('searches and totals count only what the caller may see', async () => {
    const total = async (who, path) => (await as[who].get(path)).total;
    for (const path of [
      'car?search=hush',
      'search?search=hush',
      'media',
      'comments?search=hush',
      'comments?search=mail.test',
      'users?search=login-of',
      'users?search=mail.test',
      'car?where[price]=777777',
    ])
      expect([path, await total('visitor', path)]).toEqual([path, 0]);
    expect(await total('contributor', 'car?status=any')).toBe(3);
    expect(await total('author', 'car?status=any')).toBe(5);
    expect(await total('visitor', 'comments')).toBe(1);
    expect(await total('contributor', 'comments?status=all')).toBe(1);
    expect(await total('contributor', 'comments?author_email=bo@mail.test')).toBe(0);
    expect(await total('author', 'comments?status=all')).toBe(4);
    expect((await as.visitor.get('users')).json.map(({ name }) => name)).toEqual(['author', 'contributor']);
    expect((await as.visitor.get(`make/${made.make.id}`)).json.count).toBe(3);
    expect((await as.editor.get(`make/${made.make.id}`)).json.count).toBe(4);
  });

  test('what a visitor may not read is embedded as an error', async () => {
    const { _embedded } = (await as.visitor.get(`car/${made.open.id}?_embed`)).json;
    expect(_embedded['wp:featuredmedia']).toMatchObject([{ code: 'rest_forbidden' }]);
    expect(_embedded['wp:term']).toMatchObject([[{ name: 'Volvo' }]]);
    expect(_embedded.replies).toMatchObject([[{ id: made.reply.id }]]);
    expect((await as.visitor.get(`comments/${made.reply.id}?_embed`)).json._embedded).toMatchObject({
      author: [{ code: 'rest_user_cannot_view' }],
      'in-reply-to': [{ code: 'rest_cannot_read' }],
    });
    expect((await as.editor.get(`pages/${made.child.id}?_embed`)).json._embedded.up[0].title.rendered).toBe(
      'Hush parent',
    );
  });

  test('a password opens a post’s text, fields, image and comments, and guessing it is throttled', async () => {
    const path = `car/${made.locked.id}`;
    expect((await as.visitor.get(path)).json).toMatchObject({
      content: { rendered: '', protected: true },
      featured_media: 0,
    });
    expect((await as.visitor.get(path)).json.meta).toEqual({});
    const opened = await as.visitor.get(`${path}?password=hush word`);
    expect(opened.json).toMatchObject({
      content: { rendered: '<p>hush text</p>\n' },
      meta: { price: 777_777 },
    });
    expect(opened.headers.get('cache-control')).toBe('private, no-store');
    expect((await as.visitor.get(`comments?post=${made.locked.id}&password=hush word`)).ids).toEqual([
      made.onLocked.id,
    ]);
    expect((await as.visitor.get(`comments/${made.onLocked.id}?password=hush word`)).status).toBe(200);

    const guesser = restClient(site, {}, '192.0.2.66');
    for (let tries = 0; tries < 20; tries++)
      expect((await guesser.get(`${path}?password=${tries}`)).status).toBe(403);
    expect((await guesser.get(`${path}?password=hush word`)).status).toBe(429);
  });

  test('types and taxonomies that are not public are there for those who edit them', async () => {
    for (const path of ['hushlead', `hushlead/${made.lead.id}`, 'hushshelf', `hushshelf/${made.shelf.id}`]) {
      expect((await as.subscriber.get(path)).status).toBe(403);
      expect((await as.editor.get(path)).status).toBe(200);
    }
    expect((await as.editor.get(`car/${made.open.id}`)).json.hushshelf).toEqual([made.shelf.id]);
    const described = (await as.editor.get('/openapi.json')).json;
    expect(described.paths).toHaveProperty(['/wp/v2/hushlead']);
    expect(described.components.schemas.car.properties.meta.properties.hushGrade.enum).toEqual([
      'hush-a',
      'hush-b',
      null,
    ]);
    expect((await as.visitor.get('/openapi.json')).text).not.toMatch(SECRETS);
  });

  test('users read and set their own fields, except those that code keeps', async () => {
    const { json } = await as.author.post('users/me', { meta: { hushPay: 'more', hushRisk: 'low' } });
    expect(json.meta).toEqual({ team: 'Sales', hushPay: 'more' });
    expect((await as.administrator.get(`users/${json.id}?context=edit`)).json.meta.hushRisk).toBe(
      'hush high',
    );
    expect((await as.editor.get(`users/${json.id}`)).json.meta).toEqual({ team: 'Sales' });
  });

  test('a list takes as many statements for twenty posts as for two, and fewer with _fields', async () => {
    const writers = [as.author.user, as.editor.user];
    for (let number = 0; number < 20; number++) {
      const terms = { post_tag: [{ name: `Tag ${number}` }], category: [{ name: 'News' }] };
      const fields = { url: `/uploads/${number}.png`, mimeType: 'image/png' };
      const image = await site.publish('attachment', { title: `Image ${number}`, fields });
      const saved = await site.publish(post, {
        title: `Post ${number}`,
        author: writers[number % 2],
        terms,
        image,
      });
      await site.comments.add({ post: saved, content: 'Hi', authorName: 'Bo', status: 'approved' });
    }
    await site.tick();
    const statements = async (path) => {
      site.statements.length = 0;
      expect((await as.visitor.get(path)).status).toBe(200);
      return site.statements.length;
    };
    for (const path of [
      'posts?',
      'posts?_embed',
      'posts?search=post',
      'comments?_embed',
      'tags?',
      'search?search=post&_embed',
    ])
      expect([path, await statements(`${path}&per_page=20`)]).toEqual([
        path,
        await statements(`${path}&per_page=2`),
      ]);
    expect(await statements('posts?_fields=id,title,date,link')).toBe(3);
    expect(site.statements.map(({ text }) => text).join()).not.toMatch(/content|select \* from posts/);
  });
});
