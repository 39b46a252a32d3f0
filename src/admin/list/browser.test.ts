import { readFileSync } from 'node:fs';
import { page as pageType } from 'quoin';
import { expect, test } from 'vitest';
import { signedIn } from '#test/admin';
import { accessibilityFaults, inChromium, overflows, servedSite } from '#test/browser';
import { picture } from '#test/files';
import { bike, stock, types } from '#test/stock';
import { item, wxrFile } from '#test/wxr';

inChromium('the list screen', (openPage) => {
  async function opened(options) {
    const site = await servedSite({ types });
    const [admin, posts, page] = [await signedIn(site), await stock(site), await openPage(site, options)];
    await page
      .context()
      .addCookies([{ name: 'quoin_session', value: admin.cookies.get('quoin_session'), url: site.origin }]);
    const seen = { loads: 0, errors: [] };
    page.on('load', () => seen.loads++).on('pageerror', ({ message }) => seen.errors.push(message));
    const dialog = page.getByRole('dialog');
    const ready = () => page.locator('dialog').waitFor({ state: 'attached' });
    const go = (path) => page.goto(path).then(ready);
    await go('/admin/content/bike');
    return {
      ...{ site, page, dialog, seen, go, ...posts },
      press: (name, within = page) => within.getByRole('button', { name, exact: true }).click(),
      follow: (name, within = page) => within.getByRole('link', { name, exact: true }).first().click(),
      leaving: (step) => Promise.all([page.waitForEvent('load'), step]).then(ready),
      titles: () => page.locator('.posts tbody th > :first-child').allTextContents(),
    };
  }

  test('sorts, filters, totals, saves a view and chooses columns', async () => {
    const { page, dialog, press, follow, leaving, titles } = await opened();
    await leaving(follow('Gears'));
    expect(await titles()).toEqual(['Birch', 'Alder', 'Cedar']);
    await follow('Filters');
    await dialog.getByLabel('Frame').selectOption({ label: 'Steel (2)' });
    await dialog.getByLabel('Gears: from').fill('2');
    await leaving(press('Apply filters'));
    expect([await titles(), decodeURIComponent(new URL(page.url()).search)]).toEqual([
      ['Birch', 'Alder'],
      '?orderby=gears&order=asc&where[gears][gte]=2&where[frame]=steel',
    ]);
    await leaving(follow('Leeds'));
    expect([await titles(), await page.locator('.totals td').first().textContent()]).toEqual([
      ['Alder'],
      '€100.10',
    ]);

    const [download] = await Promise.all([page.waitForEvent('download'), follow('these columns')]);
    expect(
      readFileSync(await download.path(), 'utf8')
        .trim()
        .split(/\r?\n/),
    ).toEqual([expect.stringMatching(/price/i), expect.stringMatching(/Alder.*100\.10.*Leeds/)]);

    await follow('Save this view');
    await dialog.getByLabel('Name').fill('In Leeds');
    await press('Save view');
    await page.locator('.tabs [aria-current]').filter({ hasText: 'In Leeds 1' }).waitFor();
    await follow('Columns');
    await dialog.getByLabel('Phone', { exact: true }).uncheck();
    await dialog.getByLabel('Double', { exact: true }).check();
    await press('Move Gears up');
    await press('Save columns');
    await page.getByRole('columnheader', { name: 'Double' }).waitFor();
    expect((await page.locator('.posts thead th').allTextContents()).join()).toBe(
      'Image,Title,Gears,Price,Frame,Shop,Brands,Double',
    );
  });

  test('edits a row, a cell and the featured image with no reload', async () => {
    const { site, page, dialog, seen, press, follow, alder } = await opened();
    const row = page.locator(`#post-${alder.id}`);
    await follow('Quick edit Alder');
    await dialog.getByLabel('Title').fill('Ash');
    await dialog.getByLabel('Gears').fill('x');
    await press('Save', dialog);
    await dialog.locator('.error').waitFor();
    await dialog.getByLabel('Gears').fill('7');
    await dialog.getByRole('searchbox').fill('Y, Z');
    await dialog.getByRole('searchbox').press('Enter');
    await press('Save', dialog);
    await page.getByText('“Ash” was saved.').waitFor();

    await row.locator('[data-label=Phone]').dblclick();
    await dialog.getByLabel('Phone').waitFor();
    await page.keyboard.type('999\n');
    await row.getByText('999').waitFor();
    expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe('Edit phone of Ash');

    const bytes = [...(await picture({ width: 640, height: 480 }))];
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(content)], 'dropped.jpg'));
      return transfer;
    }, bytes);
    await row.dispatchEvent('drop', { dataTransfer });
    await row.locator('.picture .thumbnail').hover();
    await row.locator('.larger').waitFor();
    const { fields, terms, image } = await site.get(bike, alder.id);
    expect([fields.gears, fields.phone, terms.label.length, image.title]).toEqual([7, '999', 3, 'dropped']);

    await site.addMedia({ name: 'other.jpg', content: await picture() });
    for (const [button, shown] of [
      ['other', 'img[src*=other]'],
      ['Remove other', '.icon'],
    ]) {
      await follow('Edit image of Ash');
      await press(button, dialog);
      await press('Save', dialog);
      await row.locator(`.picture a ${shown}`).waitFor();
    }
    expect([(await site.get(bike, alder.id)).image, seen]).toEqual([null, { loads: 1, errors: [] }]);
  });

  test('edits ticked rows and undoes that, and shows the progress of all that match', async () => {
    const { site, page, dialog, press, go } = await opened();
    await page.getByLabel('Select Cedar').check();
    await page.getByLabel('Select Alder').click({ modifiers: ['Shift'] });
    await page.getByText('3 selected').waitFor();
    await press('Edit');
    await dialog.getByLabel('Price', { exact: true }).selectOption('raise');
    await dialog.getByLabel('Price: by').fill('5');
    await dialog.getByLabel('Shop', { exact: true }).selectOption('set');
    await dialog.getByLabel('Search for shop').fill('Lee');
    await press('Leeds', dialog);
    await press('Apply');
    await page.getByRole('cell', { name: '€5.20' }).first().waitFor();
    expect(await site.count(bike, { status: 'any', where: { shop: { exists: true } } })).toBe(3);
    await press('Undo');
    await page.getByText('3 bikes were put back.').waitFor();

    await site.import(
      wxrFile(
        Array.from({ length: 210 }, (_, id) => item({ id: id + 100, type: 'bike', meta: { gears: 99 } })),
      ),
    );
    await go('/admin/content/bike?where[gears]=99');
    await page.getByLabel('Select all on this page').check();
    await page.getByLabel('All 210 that match').check();
    await press('Trash');
    await dialog.getByRole('progressbar').waitFor();
    await site.tick();
    await dialog.getByText('210 bikes were moved to the trash.').waitFor();
    await dialog.getByRole('link', { name: 'Back to the list' }).click();
    await page.getByRole('link', { name: 'Trash 210' }).waitFor();
    expect(await site.count(bike, { status: 'any' })).toBe(3);
  });

  test('reorders a tree by dragging and by keyboard', async () => {
    const { site, page, go, titles } = await opened();
    const [a] = [
      await site.publish(pageType, { title: 'A' }),
      await site.publish(pageType, { title: 'B' }),
      await site.publish(pageType, { title: 'C' }),
    ];
    await site.publish(pageType, { title: 'Under A', parent: a });
    await go('/admin/content/page?orderby=order&order=asc');
    await page.waitForLoadState('networkidle');
    const [from, to] = [
      await page.locator('.handle').last().boundingBox(),
      await page.locator('.handle').first().boundingBox(),
    ];
    await page.mouse.move(from.x + 8, from.y + 8);
    await page.mouse.down();
    await page.mouse.move(to.x + 8, to.y, { steps: 10 });
    await expect.poll(async () => (await titles())[0], { timeout: 20_000 }).toBe('C');
    const dragged = await page.locator('.posts').elementHandle();
    await page.mouse.up();
    await dragged.waitForElementState('hidden');
    await page.getByLabel('Move B up').press('Enter');
    await expect.poll(titles, { timeout: 20_000 }).toEqual(['C', 'B', 'A', 'Under A']);
  });

  test.each([
    { width: 1280, colorScheme: 'light' },
    { width: 375, colorScheme: 'dark' },
  ])(
    'and its panels have no accessibility fault at $width px in $colorScheme',
    async ({ width, colorScheme }) => {
      const { page, dialog, press, follow } = await opened({ viewport: { width, height: 900 }, colorScheme });
      const check = async () =>
        expect([await accessibilityFaults(page), await overflows(page)]).toEqual([[], false]);
      await page.getByLabel('Select Alder').check();
      await check();
      for (const open of [
        () => follow('Filters'),
        () => follow('Columns'),
        () => follow('Quick edit Alder'),
        () => press('Edit'),
      ]) {
        await open();
        await dialog.waitFor();
        await check();
        await page.keyboard.press('Escape');
      }
    },
  );
});
