import { readFileSync } from 'node:fs';
import { definePlugin, defineType, field, page as pageType } from 'quoin';
import { expect, test } from 'vitest';
import { signedIn } from '#test/admin';
import { accessibilityFaults, inChromium, overflows, servedSite } from '#test/browser';
import { picture } from '#test/files';
import { bike, stock, types } from '#test/stock';
import { item, wxrFile } from '#test/wxr';

const repair = defineType({ name: 'repair', parent: bike, supports: [], fields: { hours: field.integer() } });

/** Adds a column and two actions to a type that it did not declare, and takes a column away. */
const workshop = definePlugin({
  name: 'workshop',
  version: '1.0.0',
  setup(site) {
    const setting =
      (fields) =>
      ({ id }, as) =>
        site.save(bike, { id, fields }, { as });
    site.list(bike, ({ columns, actions }) => ({
      columns: [
        ...columns.filter((key) => key !== 'phone'),
        { key: 'stock', label: 'Stock', render: ({ fields }) => (fields.sold ? 'Gone' : 'Here') },
      ],
      actions: [
        ...actions,
        { id: 'sell', label: 'Sell', only: 'row', run: setting({ sold: true }) },
        { id: 'shelve', label: 'Shelve', only: 'bulk', run: setting({ sold: false }) },
      ],
    }));
  },
});

inChromium('the list screen', (openPage) => {
  async function opened(options, config = { types }) {
    const site = await servedSite(config);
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
    const { page, dialog, press, follow, leaving, titles, go } = await opened();
    const totals = await page.locator('.totals tbody tr').allInnerTexts();
    expect(totals.map((row) => row.replace(/\s+/g, ' '))).toEqual([
      'Price €100.30 €50.15 €0.20 €100.10 2',
      'Price £50 £50 £50 £50 1',
      'Gears 24 12 3 21 2',
    ]);
    for (const [link, rows] of [
      ['Draft 1', ['Cedar']],
      ['Steel 2', ['Birch', 'Alder']],
      ['Junior', ['Alder']],
    ]) {
      await leaving(follow(link));
      expect(await titles(), link).toEqual(rows);
    }
    await go('/admin/content/bike');
    await follow('Filters');
    await dialog.getByLabel('Brands').selectOption({ label: 'Steelworks (2)' });
    await dialog.getByLabel('Date', { exact: true }).selectOption({ label: 'February 2026 (1)' });
    await dialog.getByLabel('Shop', { exact: true }).selectOption('Empty');
    await dialog.getByLabel('Serviced: from').fill('2026-03-01');
    await leaving(press('Apply filters'));
    expect([await titles(), await page.locator('.chip').count()]).toEqual([['Birch'], 4]);
    await page.getByRole('searchbox').fill('alder');
    await leaving(press('Search'));
    expect(await titles()).toEqual([]);
    await leaving(follow('Clear the search and filters'));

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
    await dialog.getByLabel('Share it').check();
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
    const { site, page, dialog, press, go, alder } = await opened();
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

    await page.getByLabel('Select all on this page').check();
    await press('Edit');
    await dialog.getByLabel('Gears', { exact: true }).selectOption('lower');
    await dialog.getByLabel('Gears: by').fill('1');
    await dialog.getByLabel('Labels', { exact: true }).selectOption('add');
    await dialog.getByLabel('Search for labels').fill('Y');
    await dialog.getByLabel('Search for labels').press('Enter');
    await dialog.locator('.chosen li').filter({ hasText: 'Y' }).waitFor();
    await dialog.getByLabel('Status', { exact: true }).selectOption('set');
    await dialog.locator('[name="edit-status.value"]').selectOption('private');
    await press('Apply');
    await dialog.getByText('Cedar: Gears has no value').waitFor();
    expect(await site.get(bike, alder.id, { status: 'any' })).toMatchObject({
      status: 'private',
      fields: { gears: 20, phone: '123' },
      terms: { label: [{ name: 'X' }, { name: 'Y' }] },
    });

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

  test('shows children of another type, runs a plugin’s actions, and copies, restores and deletes many', async () => {
    const config = { types: [...types, repair], plugins: [workshop] };
    const { site, page, dialog, seen, press, follow, leaving, titles, go, alder } = await opened({}, config);
    async function onTicked(names, action, outcome) {
      for (const name of names) await page.getByLabel(`Select ${name}`, { exact: true }).check();
      await press(action);
      await page.getByText(outcome).waitFor();
    }
    const stock = () => page.locator('[data-label=Stock]').allTextContents();
    expect((await page.locator('.posts thead th').allTextContents()).join()).toBe(
      'Image,Title,Price,Gears,Frame,Shop,Brands,Stock',
    );
    await press('Sell Alder');
    await page.getByText('1 bike was dealt with.').waitFor();
    expect(await stock()).toEqual(['Here', 'Here', 'Gone']);
    await onTicked(['Alder', 'Birch'], 'Shelve', '2 bikes were dealt with.');
    expect(await stock()).toEqual(['Here', 'Here', 'Here']);
    expect(await page.getByRole('button', { name: /^(Sell$|Shelve )/ }).count()).toBe(0);

    await press('Duplicate Cedar');
    await page.getByText('1 bike was copied.').waitFor();
    await onTicked(['Alder', 'Birch'], 'Duplicate', '2 bikes were copied.');
    await onTicked(['Alder (copy)', 'Birch (copy)', 'Cedar (copy)', 'Birch'], 'Trash', '4 bikes were moved');
    await leaving(follow('Trash 4'));
    await onTicked(['Birch', 'Alder (copy)'], 'Restore', '2 bikes were restored.');
    await onTicked(['Birch (copy)', 'Cedar (copy)'], 'Delete for good', 'Delete 2 bikes for good?');
    expect(await site.count(bike, { status: 'trash' })).toBe(2);
    await press('Delete for good', dialog);
    await page.getByText('2 bikes were deleted for good.').waitFor();
    const { posts } = await site.query(bike, { status: ['any', 'trash'], orderBy: { title: 'asc' } });
    expect(posts.map(({ title, status }) => `${title} ${status}`)).toEqual([
      'Alder publish',
      'Alder (copy) draft',
      'Birch publish',
      'Cedar draft',
    ]);

    const { id } = await site.publish(repair, { parent: alder, fields: { hours: 17 } });
    await go('/admin/content/bike?orderby=title');
    expect(await titles()).toEqual(['Alder', `Repair #${id}`, 'Alder (copy)', 'Birch', 'Cedar']);
    const left = async (name) => (await page.getByRole('link', { name, exact: true }).boundingBox()).x;
    expect(await left(`Repair #${id}`)).toBeGreaterThan(await left('Alder'));
    await follow(`Repair #${id}`);
    expect([await page.getByLabel('Hours').inputValue(), seen.errors]).toEqual(['17', []]);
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

    for (let count = 10; count < 27; count++)
      await site.publish(pageType, { title: `Sub ${count}`, parent: a });
    await go('/admin/content/page?orderby=order&order=asc&paged=2');
    expect(await titles()).toEqual(['A', 'Under A']);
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
