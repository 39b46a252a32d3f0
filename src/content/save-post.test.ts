import {
  attachment,
  category,
  defineType,
  ForbiddenError,
  field,
  page,
  post,
  postHooks,
  visitor,
} from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases } from '#test/site';

const car = defineType({
  name: 'car',
  fields: { phone: field.text(), engine: field.group({ a: field.integer(), b: field.integer() }) },
});
const album = defineType({ name: 'album', path: 'gallery' });
const photo = defineType({ name: 'photo', path: 'gallery', archive: false, parent: album });

onBothDatabases('saving posts', (makeSite) => {
  test('a save is a patch, which leaves what it does not name', async () => {
    const site = await makeSite({ types: [car] });
    const { id } = await site.publish(car, {
      title: 'A',
      content: 'Text',
      fields: { phone: '123', engine: { a: 1, b: 2 } },
      meta: { x: 'y', z: [1] },
    });
    const saved = await site.save(car, { id, title: 'B', fields: { engine: { b: 3 } }, meta: { z: null } });
    expect(saved).toMatchObject({
      title: 'B',
      slug: 'a',
      content: 'Text',
      status: 'publish',
      fields: { phone: '123', engine: { a: 1, b: 3 } },
    });
    expect(saved.meta).toEqual({ x: 'y' });
  });

  test('a wrong save names each fault and stores nothing, not even its new terms', async () => {
    const site = await makeSite();
    const error = await site
      .save(post, {
        author: 9,
        parent: 3,
        terms: { post_tag: [{ name: 'New' }], category: ['none'], make: [] },
      })
      .catch((one) => one);
    expect(error.issues.map(({ path }) => path)).toEqual(['parent', 'terms.category', 'terms.make']);
    await expect(site.save(post, { titel: 'x', status: 'live', title: 'a\0' })).rejects.toThrow(
      /title: .*null.*status: .*titel: There is no such key/,
    );
    await expect(site.save(page, { id: 99 })).rejects.toThrow('There is no post 99');
    expect([await site.count(post, { status: 'any' }), await site.terms.list('post_tag')]).toEqual([0, []]);
  });

  test('slugs are unique among posts that would share an address', async () => {
    const site = await makeSite({ types: [car, album, photo] });
    const link = async (type, input) => decodeURI((await site.publish(type, input)).link);
    expect(await link(post, { title: 'Café' })).toBe('/cafe/');
    expect(await link(page, { title: 'Cafe' })).toBe('/cafe-2/');
    expect(await link(post, { slug: 'cafe' })).toBe('/cafe-3/');
    expect(await link(car, { title: 'Cafe' })).toBe('/car/cafe/');
    expect([await link(post, { title: '東京' }), await link(post, { title: '東京' })]).toEqual([
      '/東京/',
      '/東京-2/',
    ]);
    expect([await link(page, { title: 'Admin' }), await link(post, { title: 'Comments' })]).toEqual([
      '/admin-2/',
      '/comments/',
    ]);
    expect(await link(post, { title: '🎉' })).toMatch(/^\/\d+\/$/);
    for (const title of ['Spring', 'Autumn']) {
      const path = await link(photo, { title: 'One', parent: await site.publish(album, { title }) });
      expect([path, (await site.visit(path)).status]).toEqual([`/gallery/${title.toLowerCase()}/one/`, 200]);
    }
  });

  test('a changed slug or parent redirects from each old address, until another post takes it', async () => {
    const site = await makeSite();
    const [a, other] = [
      await site.publish(page, { title: 'A' }),
      await site.publish(page, { title: 'Other' }),
    ];
    const b = await site.publish(page, { title: 'B', parent: a });
    await site.publish(page, { title: 'B', parent: await site.publish(page, { title: 'Decoy' }) });
    await site.save(page, { id: a.id, slug: 'renamed' });
    expect(await site.visit('/a/b/')).toMatchObject({ status: 301, location: '/renamed/b/' });
    await site.save(page, { id: b.id, parent: other, slug: 'c' });
    for (const path of ['/a/b/', '/renamed/b']) expect((await site.visit(path)).location).toBe('/other/c/');
    const heir = await site.publish(page, { title: 'A' });
    expect((await site.visit('/a/')).ids).toEqual([heir.id]);
    await site.save(page, { id: b.id, status: 'draft' });
    expect((await site.visit('/renamed/b/')).location).not.toBe('/other/c/');
    await expect(site.save(page, { id: other.id, parent: b })).rejects.toThrow('cannot be under itself');
  });

  test('a post with a date ahead is scheduled on the clock of the site, and published when that comes', async () => {
    const published = [];
    const site = await makeSite({
      settings: { timeZone: 'America/New_York' },
      setup: (own) => own.action('post.published', ({ id }) => published.push(id)),
    });
    const saved = await site.publish(post, { title: 'Later', date: '2026-06-15T09:00' });
    expect([saved.status, saved.date.toISOString()]).toEqual(['future', '2026-06-15T13:00:00.000Z']);
    await site.tick();
    expect([(await site.visit('/later/')).status, published]).toEqual([404, []]);
    site.clock.now = new Date('2026-06-15T13:00:00Z');
    await Promise.all([site.tick(), site.tick()]);
    expect([(await site.visit('/later/')).status, published]).toEqual([200, [saved.id]]);
  });

  test('a draft takes the date of its publishing, and keeps its address when the time zone changes', async () => {
    const site = await makeSite({
      settings: { permalinks: { post: '/%year%/%monthnum%/%day%/%postname%/' } },
    });
    const { id, link } = await site.save(post, { title: 'Late' });
    expect(link).toBe(`/?p=${id}`);
    site.clock.now = new Date('2026-06-30T23:30:00Z');
    expect((await site.publish(post, { id })).link).toBe('/2026/06/30/late/');
    await site.updateSettings({ timeZone: 'Asia/Tokyo' });
    expect((await site.save(post, { id, title: 'Edited' })).link).toBe('/2026/06/30/late/');
    await expect(site.updateSettings({ timeZone: 'Mars/Olympus' })).rejects.toThrow(
      'timeZone: Expected a time zone',
    );
  });

  test('the trash frees a slug and remembers the status', async () => {
    const site = await makeSite();
    const { id } = await site.save(post, { title: 'A', status: 'private' });
    await site.trash(post, id);
    expect((await site.publish(post, { title: 'A' })).slug).toBe('a');
    expect([await site.count(post, { status: 'any' }), await site.count(post, { status: 'trash' })]).toEqual([
      1, 1,
    ]);
    expect(await site.restore(post, id)).toMatchObject({ status: 'private', slug: 'a-2' });
  });

  test('deleting moves the children up, and leaves nothing that points at the post', async () => {
    const site = await makeSite();
    const image = await site.publish(attachment, { fields: { url: '/a.png' } });
    const top = await site.publish(page, { title: 'Top' });
    const middle = await site.publish(page, { title: 'Middle word', parent: top });
    const leaf = await site.publish(page, { title: 'Leaf', parent: middle, image });
    await site.delete(page, middle.id);
    await site.delete(attachment, image.id);
    expect(await site.get(page, leaf.id)).toMatchObject({ link: '/top/leaf/', image: null });
    expect((await site.visit('/top/middle-word/leaf/')).location).toBe('/top/leaf/');
    expect([
      await site.count(page),
      await site.count(page, { search: 'word' }),
      await site.count(page, { where: { image: image.id } }),
    ]).toEqual([2, 0, 0]);
    expect((await site.save(post, {})).id).toBeGreaterThan(leaf.id);
  });

  test('terms are replaced, added and removed, and their counts and paths follow', async () => {
    const site = await makeSite();
    const news = await site.terms.save(category, { name: 'Nëws' });
    const local = await site.terms.save(category, { name: 'Local', parent: news });
    const harbour = await site.terms.save(category, { name: 'Harbour', parent: local });
    const names = async (terms, id) =>
      (await site.publish(post, { id, terms: { category: terms } })).terms.category.map(({ name }) => name);
    const { id } = await site.publish(post, { terms: { post_tag: [{ name: 'Kept' }] } });
    expect(await names([news, 'local'], id)).toEqual(['Local', 'Nëws']);
    expect(await names({ add: [harbour.id], remove: [{ name: 'NEWS' }] }, id)).toEqual(['Harbour', 'Local']);
    expect(await names(['harbour'], id)).toEqual(['Harbour']);
    expect(await site.terms.list(category, { hideEmpty: true })).toMatchObject([
      { name: 'Harbour', count: 1 },
    ]);
    expect((await site.get(post, id)).terms.post_tag).toHaveLength(1);

    await expect(site.terms.save(category, { id: news.id, parent: harbour })).rejects.toThrow('under itself');
    await site.terms.save(category, { id: news.id, slug: '新聞' });
    await site.terms.delete(category, local.id);
    expect(decodeURI((await site.terms.get(category, 'harbour')).link)).toBe('/category/新聞/harbour/');
  });

  test('hooks can change a save, see what it changed, and undo it', async () => {
    const seen = [];
    const site = await makeSite({
      types: [car],
      setup(own) {
        own.filter(postHooks(car).saving, (input, { previous }) => ({
          ...input,
          title: `Car ${input.fields?.phone ?? previous.fields.phone}`,
        }));
        own.action(postHooks(car).saved, async (saved, { previous }) => {
          seen.push([previous?.title, saved.title]);
          await own.save(post, { title: 'Side effect' });
          if (saved.fields.phone === '0') throw new Error('Refused');
        });
      },
    });
    const { id } = await site.save(car, { fields: { phone: '1' } });
    await expect(site.save(car, { id, fields: { phone: '0' } })).rejects.toThrow('Refused');
    expect(seen).toEqual([
      [undefined, 'Car 1'],
      ['Car 1', 'Car 0'],
    ]);
    expect(await site.titles([car, post], { status: 'any', orderBy: { id: 'asc' } })).toEqual([
      'Car 1',
      'Side effect',
    ]);
  });

  test("a save on someone's behalf checks their capabilities", async () => {
    const site = await makeSite({ types: [defineType({ name: 'deal', capabilities: 'deals' })] });
    const as = { visitor };
    for (const role of ['administrator', 'editor', 'author', 'contributor'])
      as[role] = await site.users.add({ login: role, role });
    const who = async (attempt) => {
      const allowed = [];
      for (const [name, actor] of Object.entries(as)) {
        await attempt(actor).then(
          () => allowed.push(name),
          (error) => expect(error).toBeInstanceOf(ForbiddenError),
        );
      }
      return allowed.join(' ');
    };
    const existing = (input) => async (actor) =>
      site.save(post, { id: (await site.save(post, input(actor))).id, title: 'x' }, { as: actor });
    expect(await who((actor) => site.save(post, {}, { as: actor }))).toBe(
      'administrator editor author contributor',
    );
    expect(await who((actor) => site.save(post, { status: 'publish' }, { as: actor }))).toBe(
      'administrator editor author',
    );
    expect(await who((actor) => site.save(post, { author: as.administrator }, { as: actor }))).toBe(
      'administrator editor',
    );
    expect(
      await who((actor) =>
        site.save(post, { terms: { category: [{ name: `By ${actor.id}` }] } }, { as: actor }),
      ),
    ).toBe('administrator editor');
    expect(await who((actor) => site.save(page, {}, { as: actor }))).toBe('administrator editor');
    expect(await who((actor) => site.save('deal', {}, { as: actor }))).toBe('administrator');
    expect(await who(existing((actor) => ({ author: actor.id, status: 'publish' })))).toBe(
      'administrator editor author',
    );
    expect(await who(existing(() => ({ author: as.editor })))).toBe('administrator editor');
    expect(
      await who(async (actor) =>
        site.delete(post, (await site.save(post, { author: as.contributor })).id, { as: actor }),
      ),
    ).toBe('administrator editor contributor');
  });
});
