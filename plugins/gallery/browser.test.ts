import sharp from 'sharp';
import { expect, test } from 'vitest';
import { PASSWORD } from '#test/admin';
import { accessibilityFaults, inChromium, overflows, servedSite } from '#test/browser';
import gallery, { album } from './index.js';

const picture = (width, height) =>
  sharp({ create: { width, height, channels: 3, background: 'teal' } })
    .png()
    .toBuffer();

inChromium('the gallery', (openPage) => {
  test('dropped files become photos, which are dragged, chosen as the cover and moved', async () => {
    const site = await servedSite({ plugins: [gallery] });
    await site.users.add({ login: 'ada', role: 'editor', email: 'ada@site.test', password: PASSWORD });
    const hills = await site.publish(album, { title: 'Hills' });
    const page = await openPage(site, { viewport: { width: 1280, height: 1100 } });
    await page.goto(`/admin/content/${album.name}/new`);
    await page.locator('[name=username]').fill('ada');
    await page.locator('[name=password]').fill(PASSWORD);
    await page.getByRole('button', { name: 'Sign in' }).click();
    await page.getByPlaceholder('Title', { exact: true }).fill('Coast');
    await page.waitForLoadState();

    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        for (const name of ['a.png', 'b.png', 'notes.txt', 'c.png', 'd.png'])
          transfer.items.add(new File([name.endsWith('png') ? new Uint8Array(bytes) : 'Words'], name));
        return transfer;
      },
      [...(await picture(12, 8))],
    );
    await page.locator('h1').dispatchEvent('drop', { dataTransfer });
    await page.getByText(/notes\.txt/).waitFor();
    await page.getByRole('button', { name: 'Publish' }).click();
    await page.getByText('Album published.').waitFor();
    const tiles = page.locator('.album-tiles > li');
    expect(await tiles.locator('a').allTextContents()).toEqual(['A', 'B', 'C', 'D']);
    expect(await accessibilityFaults(page)).toEqual([]);

    async function drag(from, to, hasMoved) {
      await expect
        .poll(
          async () => {
            const [start, end] = [await from.boundingBox(), await to.boundingBox()];
            await page.mouse.move(start.x + start.width / 2, start.y + start.height / 2);
            await page.mouse.down();
            await page.mouse.move(end.x + end.width / 4, end.y + end.height / 4, { steps: 4 });
            await page.waitForFunction(hasMoved, null, { timeout: 1500 }).catch(() => undefined);
            await page.mouse.up();
            return page.evaluate(hasMoved);
          },
          { timeout: 15_000 },
        )
        .toBe(true);
    }
    const tile = (title) => tiles.filter({ has: page.getByRole('link', { name: title }) }).locator('img');
    await drag(tile('D'), tile('A'), () => document.querySelector('.album-tiles a').textContent === 'D');
    await page.getByRole('button', { name: 'Move A later' }).press('Enter');
    await page.getByLabel('Cover: B').check();
    await page.getByLabel('Select C').check();
    await page.getByLabel('Move the selected photos to').selectOption('Hills');
    await page.getByRole('button', { name: 'Update' }).click();
    await page.getByText('Album saved.').waitFor();
    expect(await tiles.locator('a').allTextContents()).toEqual(['D', 'B', 'A']);
    const covers = async () =>
      (await site.query(album)).posts.map(({ title, image }) => `${title} ${image.title}`);
    expect(await covers()).toEqual(['Coast b', 'Hills c']);

    await page.goto(`/admin/content/${album.name}`);
    expect(await page.locator('tbody th > a').allTextContents()).toEqual(['Coast', 'Hills']);
    await page.getByRole('link', { name: '3 photos' }).waitFor();
    const handle = page.locator(`#post-${hills.id} .handle`);
    await drag(
      handle,
      page.locator('.handle').first(),
      () => document.querySelector('tbody th a').textContent === 'Hills',
    );
    await expect.poll(covers).toEqual(['Hills c', 'Coast b']);
    expect(site.logged).toEqual([]);
  });

  test('the grid stands before its pictures load, and the lightbox takes keys and swipes', async () => {
    const site = await servedSite({ plugins: [gallery] });
    const newPhotos = [];
    for (const [name, width, height] of [
      ['dawn', 300, 200],
      ['tower', 140, 210],
      ['bay', 300, 100],
    ])
      newPhotos.push(
        await site.addMedia(
          { name: `${name}.png`, content: await picture(width, height) },
          { caption: `A <${name}>` },
        ),
      );
    const { link } = await site.publish(album, { title: 'Coast', fields: { newPhotos } });
    const page = await openPage(site, {
      viewport: { width: 375, height: 700 },
      hasTouch: true,
      reducedMotion: 'reduce',
    });
    let allow;
    const allowed = new Promise((resolve) => {
      allow = resolve;
    });
    await page.route('**/uploads/**', (route) => allowed.then(() => route.continue()));
    await page.goto(link, { waitUntil: 'domcontentloaded' });
    const tiles = page.locator('.gallery-photos a');
    const places = () => tiles.evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
    const before = await places();
    allow();
    await page.waitForFunction(() => [...document.images].every((image) => image.naturalWidth > 0));
    expect(await places()).toEqual(before);
    expect(before[0].height).toBeCloseTo(before[1].height, 0);
    expect(await overflows(page)).toBe(false);

    const caption = (text) => page.getByRole('dialog', { name: 'Photos' }).getByText(text).waitFor();
    await tiles.nth(0).press('Enter');
    await caption('A <dawn>');
    await page.keyboard.press('ArrowRight');
    await caption('A <tower>');
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    expect(await page.evaluate(() => document.activeElement.dataset.title)).toBe('Dawn');

    await tiles.nth(1).tap();
    await caption('A <tower>');
    const session = await page.context().newCDPSession(page);
    const touch = (type, x) =>
      session.send('Input.dispatchTouchEvent', { type, touchPoints: x ? [{ x, y: 350 }] : [] });
    await touch('touchStart', 340);
    for (const x of [300, 240, 160, 80, 20]) await touch('touchMove', x);
    await touch('touchEnd');
    await caption('A <bay>');
    // Chromium spends the first tap after a quick swipe on stopping it.
    const title = page.getByRole('dialog').getByRole('link', { name: 'Bay' });
    await expect
      .poll(
        () =>
          title.tap({ timeout: 1000 }).then(
            () => page.url(),
            () => page.url(),
          ),
        { timeout: 10_000 },
      )
      .toContain('/bay/');
    await page.getByRole('link', { name: 'Previous' }).click();
    await page.waitForURL('**/gallery/coast/tower/');
    expect([await overflows(page), site.logged]).toEqual([false, []]);
  });
});
