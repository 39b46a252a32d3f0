import { gzipSync } from 'node:zlib';
import { post } from 'quoin';
import { expect, test } from 'vitest';
import { PASSWORD } from '#test/admin';
import { accessibilityFaults, inChromium, overflows, servedSite } from '#test/browser';
import { car, dealer } from '#test/everything';
import { pdf, picture } from '#test/files';

const file = async (name, buffer) => ({ name, mimeType: 'application/octet-stream', buffer: await buffer });
const jpeg = (name) => file(name, picture({ width: 640, height: 480 }));

inChromium('the admin', (openPage) => {
  async function signedInPage(site, options) {
    const page = await openPage(site, options);
    const problems = [];
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on(
      'console',
      (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()),
    );
    await page.goto(await site.setupLink());
    await page.getByLabel('Username').fill('owner');
    await page.getByLabel('Email').fill('owner@site.test');
    await page.getByLabel('Password').fill(PASSWORD);
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'Dashboard' }).waitFor();
    const press = (name, within = page) => within.getByRole('button', { name, exact: true }).click();
    return Object.assign(page, { problems, press, field: (name) => page.locator(`[data-input="${name}"]`) });
  }

  async function dragBefore(page, from, to) {
    await to.evaluate((element) => element.scrollIntoView({ block: 'center' }));
    const [start, end] = [await from.boundingBox(), await to.boundingBox()];
    const [moved, passed] = [await from.elementHandle(), await to.elementHandle()];
    await page.mouse.move(start.x + 20, start.y + 10);
    await page.mouse.down();
    await page.mouse.move(end.x + 8, end.y + 4, { steps: 10 });
    // The list makes room a moment after the pointer has arrived.
    await page.waitForFunction(
      ([a, b]) => a.compareDocumentPosition(b) & Node.DOCUMENT_POSITION_FOLLOWING,
      [moved, passed],
    );
    await page.mouse.up();
  }

  test('goes from the first start through publishing, revising and restoring a post with every kind of field', async () => {
    const site = await servedSite({ types: [car, dealer] });
    const leeds = await site.publish(dealer, { title: 'Leeds Motors' });
    await site.terms.save('make', { name: 'Saab' });
    const page = await signedInPage(site, { viewport: { width: 1400, height: 1000 } });
    const { field, press } = page;
    const choose = async (row, text) => {
      await row.getByRole('searchbox').fill(text);
      await row.getByRole('searchbox').press('Enter');
      await row.locator('.chosen li').filter({ hasText: text }).waitFor();
    };
    await page.getByRole('link', { name: 'Add car' }).click();

    await page.getByLabel('Title').fill('Sonett');
    await field('content').locator('[contenteditable=true]').pressSequentially('A small car.');
    await field('fields.story').locator('[contenteditable=true]').pressSequentially('Found in a barn.');
    const texts = {
      plate: 'AB 12',
      notes: 'One\nTwo',
      litres: '1.5',
      listed: '2026-03-29',
      opens: '09:30',
      viewing: '2026-04-01T10:00',
      email: 'ann@site.test',
      website: 'https://example.org/',
    };
    for (const [name, text] of Object.entries({
      ...texts,
      'price.amount': '4250.5',
      paint: '#b5402f',
      'engine.cylinders': '4',
      'place.lat': '53.8',
      'place.lng': '-1.55',
    })) {
      await page.locator(`[name="fields.${name}"]`).fill(text);
    }
    await page.getByLabel('Price: currency').selectOption('GBP');
    for (const label of ['Sold', 'Tow bar', '4 out of 5', 'Saab'])
      await page.getByLabel(label, { exact: true }).check();
    expect(await page.getByLabel('Range').isVisible()).toBe(false);
    await page.getByLabel('Fuel').selectOption('electric');
    await page.getByLabel('Range').fill('120');
    await page.getByLabel('Add gearbox').fill('Manual');
    await choose(field('fields.dealer'), 'Leeds');
    await choose(field('fields.seller'), 'own');
    await choose(field('terms.feature'), 'Roof rails');

    await page.getByLabel('Upload manual').setInputFiles(await jpeg('manual.pdf'));
    await field('fields.manual').getByRole('alert').filter({ hasText: 'manual.pdf' }).waitFor();
    await page.getByLabel('Upload manual').setInputFiles(await file('manual.pdf', pdf()));
    await page.getByLabel('Upload badge').setInputFiles(await jpeg('badge.jpg'));
    await page
      .getByLabel('Upload photos')
      .setInputFiles(await Promise.all(['one.jpg', 'two.jpg', 'three.jpg'].map(jpeg)));
    const photos = field('fields.photos').locator('.chosen > li');
    await photos.nth(2).waitFor();
    await page.getByRole('button', { name: 'Move one down' }).press('Enter');
    await dragBefore(page, photos.filter({ hasText: 'three' }), photos.filter({ hasText: 'two' }));
    await press('Library', field('image'));
    await press('badge', field('image').locator('.found'));

    for (const [button, name, text] of [
      ['Add to nicknames', 'nicknames', 'Sonny'],
      ['Add to services', 'services', 'Brakes'],
      ['Add to services', 'services', 'Clutch'],
      ['Add quote', 'sections', 'Lovely'],
    ]) {
      const rows = field(`fields.${name}`).locator('.rows > ol > li');
      const count = await rows.count();
      await press(button);
      await rows.nth(count).locator('input[type=text]').fill(text);
    }
    const services = field('fields.services').locator('.rows > ol > li');
    await choose(services.nth(1), 'Leeds');
    await dragBefore(page, services.nth(1).locator('.handle'), services.nth(0).locator('.handle'));
    await press('Remove row', services.nth(1));
    await press('Undo', services);

    await press('Publish');
    await field('fields.year').getByText('Year is required.').waitFor();
    await page.getByLabel('Year').fill('1968');
    await press('Publish');
    await page.getByText('Car published.').waitFor();
    const published = await site.first(car);
    expect(published.fields).toMatchObject({
      ...{ ...texts, litres: 1.5, opens: '09:30:00', viewing: '2026-04-01T10:00:00' },
      ...{
        story: expect.stringContaining('Found in a barn.'),
        year: 1968,
        age: 58,
        price: { amount: '4250.50', currency: 'GBP' },
      },
      ...{
        sold: true,
        fuel: 'electric',
        range: 120,
        extras: ['bar'],
        condition: 4,
        paint: '#b5402f',
        nicknames: ['Sonny'],
      },
      ...{ dealer: leeds.id, seller: 1, place: { lat: 53.8, lng: -1.55 }, engine: { cylinders: 4 } },
      services: [
        { work: 'Clutch', garage: leeds.id },
        { work: 'Brakes', garage: null },
      ],
      sections: [{ layout: 'quote', words: 'Lovely' }],
    });
    const titles = [
      ...(await published.related('photos')),
      await published.related('badge'),
      await published.related('manual'),
      published.image,
    ].map(({ title }) => title);
    expect(titles).toEqual(['three', 'two', 'one', 'badge', 'manual', 'badge']);
    expect(
      Object.values(published.terms)
        .flat()
        .map(({ name }) => name),
    ).toEqual(['Saab', 'Roof rails', 'Manual']);

    await page.getByLabel('Year').fill('1970');
    await page.getByLabel('Sold').uncheck();
    await press('Remove Roof rails');
    await press('Remove badge', field('fields.badge'));
    const [preview] = await Promise.all([page.waitForEvent('popup'), press('Preview')]);
    await preview.getByText('1970').waitFor();
    await press('Update');
    await page.getByRole('link', { name: '2 revisions' }).click();
    await page.locator('ins').first().waitFor();
    expect(await page.locator('tbody th').allTextContents()).toEqual([
      'Features',
      'Year',
      'Sold',
      'Age',
      'Badge',
    ]);
    await page.getByRole('navigation', { name: 'Revisions' }).getByRole('link').last().click();
    await press('Restore this revision');
    await page.getByText('The revision was restored.').waitFor();
    const { fields, terms, content } = await site.first(car);
    expect({ fields, terms, content }).toEqual({
      fields: published.fields,
      terms: published.terms,
      content: published.content,
    });

    await page.getByRole('link', { name: 'View car' }).click();
    await page.getByText('A small car.').waitFor();
    expect([
      await page.locator('.entry-image img').evaluate((image) => image.decode().then(() => image.srcset)),
      page.problems,
    ]).toEqual([expect.stringContaining('.webp'), []]);
  });

  test('keeps the markup that its editor does not know, and inserts images from the library', async () => {
    const site = await servedSite();
    const content =
      'First &amp; [gallery  ids="1"]\r\n\r\n<!-- wp:x/y {"t":"\\u003cem\\u003e"} /-->\r\n<custom-tag a=b>Hi</custom-tag>';
    const { id } = await site.publish(post, { content });
    await site.addMedia({ name: 'cat.jpg', content: await picture() }, { alt: 'A cat' });
    const page = await signedInPage(site);
    const save = async () => {
      await Promise.all([page.waitForEvent('load'), page.press('Update')]);
      await page.getByRole('toolbar').waitFor();
      return (await site.get(post, id)).content;
    };
    await page.goto(`/admin/content/post/${id}`);
    await page.getByRole('toolbar').waitFor();
    expect(await save()).toBe(content);

    await page
      .locator('[contenteditable=true] p')
      .first()
      .click({ position: { x: 1, y: 8 } });
    await page.keyboard.type('X');
    expect(await save()).toBe(`X${content}`.replaceAll('\r', ''));
    await page.press('Insert image');
    await page.press('cat', page.getByRole('dialog'));
    await page.getByRole('dialog').locator('.chosen li').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.press('Insert');
    await page.locator('[contenteditable=true] img[alt="A cat"]').waitFor();
    expect(await save()).toMatch(/<img [^>]*cat\.jpg/);
  });

  test('recovers what was typed, also when the session had ended', async () => {
    const site = await servedSite();
    const page = await signedInPage(site);
    await page.goto('/admin/content/post/new');
    await page.getByLabel('Title').fill('On the server');
    await page.getByText('Autosaved at').waitFor();
    await page.evaluate(() => localStorage.clear());
    await page.reload();
    expect(await page.getByLabel('Title').inputValue()).toBe('On the server');

    site.clock.now = new Date('2026-07-01');
    await page.getByLabel('Title').fill('Only in the browser');
    await page.getByRole('link', { name: 'Sign in again' }).waitFor();
    await page.reload();
    await page.getByLabel('Username or email').fill('owner');
    await page.getByLabel('Password').fill(PASSWORD);
    await page.press('Sign in');
    await page.locator('input[value="Only in the browser"]').waitFor();
    await page.press('Discard them');
    await page.getByText('were discarded').waitFor();
    expect([await page.getByLabel('Title').inputValue(), await site.count(post, { status: 'any' })]).toEqual([
      '',
      0,
    ]);
  });

  test('makes one post of a double click, and keeps its copy until the server has the text', async () => {
    const site = await servedSite();
    const page = await signedInPage(site);
    const copies = () =>
      page.evaluate(() => Object.keys(localStorage).filter((key) => key.endsWith('/autosave')));
    await page.goto('/admin/content/post/new');
    await page.route('**/new-*{,/autosave}', (route) => route.abort());
    await page.getByLabel('Title').fill('Sent into the void');
    await Promise.all([page.waitForEvent('load'), page.press('Publish')]);
    await page.unrouteAll();

    await page.goto('/admin/content/post/new');
    await page.getByRole('link', { name: 'Continue it' }).click();
    await page.locator('input[value="Sent into the void"]').waitFor();
    await page.getByRole('toolbar').waitFor();
    await page.getByLabel('Title').fill('Once');
    const [clicks, isLoaded] = [[], page.getByText('Post published.').waitFor()];
    await page.exposeFunction('clicked', (isSent) => clicks.push(isSent));
    await page.getByRole('button', { name: 'Publish', exact: true }).evaluate((button) => {
      addEventListener('submit', (event) => clicked(!event.defaultPrevented));
      button.click();
      button.click();
    });
    await isLoaded;
    await page.getByRole('toolbar').waitFor();
    expect([clicks, await site.count(post), await copies()]).toEqual([[true, false], 1, []]);
  });

  test('takes many dropped files, and says why it refuses one', async () => {
    const site = await servedSite();
    const page = await signedInPage(site);
    await page.goto('/admin/media');
    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        for (const name of ['željko.jpg', 'b.jpg', 'c.jpg', 'd.php'])
          transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      [...(await picture())],
    );
    await page.locator('main').dispatchEvent('drop', { dataTransfer });
    await page.locator('.tiles li').nth(2).waitFor();
    await page.locator('.uploads .bad').filter({ hasText: 'd.php' }).waitFor();
    await page.getByRole('link', { name: 'željko' }).click();
    await page.getByLabel('Alternative text').fill('A name');
    await page.press('Update');
    await page.getByText('Attachment saved.').waitFor();
    expect(
      await page.locator('.file img').evaluate((image) => image.decode().then(() => image.naturalWidth)),
    ).toBeGreaterThan(0);
    expect((await site.first('attachment', { where: { title: 'zeljko' } })).fields.alt).toBe('A name');
  });

  test.each([
    { width: 1280, colorScheme: 'light' },
    { width: 375, colorScheme: 'dark' },
  ])(
    'has no accessibility fault on any screen at $width px in $colorScheme',
    { timeout: 300_000 },
    async ({ width, colorScheme }) => {
      const site = await servedSite({ types: [car, dealer] });
      const check = async (page) => {
        expect(await accessibilityFaults(page)).toEqual([]);
        expect(await overflows(page), page.url()).toBe(false);
      };
      const options = { viewport: { width, height: 900 }, colorScheme };
      const door = await openPage(site, options);
      for (const path of [await site.setupLink(), '/admin/login', '/admin/forgot', '/admin/password'])
        await door.goto(path).then(() => check(door));

      const page = await signedInPage(site, options);
      const image = await site.addMedia({ name: 'a.jpg', content: await picture() });
      const fields = {
        year: 1999,
        photos: [image],
        services: [{ work: 'a' }],
        sections: [{ layout: 'gap' }],
      };
      const { id } = await site.publish(car, {
        title: 'Saab',
        image,
        author: 1,
        fields,
        terms: { make: [{ name: 'Saab' }], feature: [{ name: 'Roof' }] },
        meta: { a: 'b' },
      });
      await site.save(car, { id, content: 'Changed' });
      await site.comments.add({ post: id, authorName: 'Ann', content: 'Hello' });
      await site.menus.save('Main', [{ post: id, children: [{ url: '/', label: 'Home' }] }]);
      await site.users.add({ login: 'ann' });
      const paths = `/ /content/car /content/post /content/car/${id}/revisions /content/car/${id}/delete /media /content/attachment/${image.id} /terms/make
      /terms/make/1 /comments /comments/1 /menus /menus/1 /settings /users /users/new /users/1 /users/2/delete /none`;
      for (const path of ['/cars/saab/', ...paths.split(/\s+/).map((one) => `/admin${one}`)])
        await page.goto(path).then(() => check(page));

      await page.goto(`/admin/content/car/${id}`);
      await page.getByLabel('Year').fill('x');
      await page.press('Update');
      await page.locator('[data-summary]').waitFor();
      await page.getByRole('toolbar').nth(1).waitFor();
      await check(page);
      await site.save(car, { id, title: 'Theirs' });
      await page.getByLabel('Year').fill('2000');
      await page.press('Update');
      await page.getByText('Someone else saved this').waitFor();
      await check(page);
      expect(page.problems).toEqual([]);
    },
  );

  test('loads under 50 KB of compressed script on a page without the editor', async () => {
    const site = await servedSite();
    const page = await signedInPage(site);
    const scripts = new Map();
    page.on(
      'response',
      (response) => response.url().endsWith('.js') && scripts.set(response.url(), response),
    );
    await page.goto('/admin/menus/new', { waitUntil: 'networkidle' });
    const sizes = await Promise.all(
      [...scripts.values()].map(async (response) => gzipSync(await response.body()).length),
    );
    expect([...scripts.values()].map((response) => response.headers()['content-encoding'])).toContain('br');
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(50_000);
  });
});
