import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { PASSWORD, signedIn } from '#test/admin';
import { accessibilityFaults, inChromium, overflows, servedSite } from '#test/browser';
import { car, dealer } from '#test/everything';
import { testSite } from '#test/site';

const FILE = `Stock list

Title;Reg;Year;Price;Listed;Colour of the seats
Citroën Méhari;A1;1972;4.500,00 €;03/04/2026;Crème
Saab 900;B2;1989;7.250 €;05/04/2026;Black
Volvo 240;C3;19x8;ask;;Blue
`;

test('a valid file is saved only after its preview, and a broken one is explained', async () => {
  const site = await testSite({ types: [car, dealer] });
  const browser = await signedIn(site, 'author');
  const upload = (text, more) =>
    browser.post('/admin/import/car', { file: new File([text], 'cars.csv'), ...more }, 'multipart');
  const broken = await upload('title\n"A');
  expect([broken.status, broken.text()]).toEqual([422, expect.stringContaining('Row 2: A quotation mark')]);
  expect((await upload('a'.repeat(11 * 1024 ** 2))).text()).toContain('over 10 MB');

  const preview = await upload('title,year\nA,1999', { intent: 'import' });
  expect(await site.count(car, { status: 'any' })).toBe(0);
  const done = await (await preview.submit({ intent: 'import' })).follow();
  expect(done.text()).toContain('cars.csv was imported: 1 added.');
  expect((await site.query(car, { status: 'any' })).posts).toMatchObject([
    { author: { id: browser.user.id } },
  ]);
});

inChromium('importing a spreadsheet', (openPage) => {
  test('goes through its questions, columns, key and errors', async () => {
    const site = await servedSite({ types: [car, dealer] });
    await site.users.add({ login: 'ed', role: 'editor', email: 'ed@site.test', password: PASSWORD });
    await site.save(car, { title: 'Saab', fields: { plate: 'B2' } });
    const page = await openPage(site);
    const press = (name) => page.getByRole('button', { name, exact: true }).click();
    async function sees(text) {
      await page.getByText(text).first().waitFor();
      await page.waitForLoadState();
      for (const width of [375, 1280]) {
        await page.setViewportSize({ width, height: 800 });
        expect([await overflows(page), await accessibilityFaults(page)]).toEqual([false, []]);
      }
    }
    await page.goto('/admin/import/car');
    await page.getByLabel('Username').fill('ed');
    await page.getByLabel('Password').fill(PASSWORD);
    await page.keyboard.press('Enter');
    await sees('Headings that are recognised');
    await page
      .getByLabel('Spreadsheet')
      .setInputFiles({ name: 'cars.csv', mimeType: 'text/csv', buffer: iconv.encode(FILE, 'cp1252') });
    await press('Preview');

    await sees('Which of these reads rightly?');
    await page.getByLabel('Western European').check();
    await press('Continue');
    await sees('what does "03/04/2026" mean?');
    await page.getByLabel('3 April 2026').check();
    await page.getByLabel('Import Reg as').selectOption('Plate');
    await press('Continue');

    await page.getByText('2 to add, 1 with errors').waitFor();
    await page.getByLabel('Update existing posts by').selectOption('Plate');
    await page.getByLabel('Skip the 1 row').check();
    await press('Import 2 rows');
    await sees('your choices changed');
    expect(await page.getByRole('region', { name: 'Errors' }).getByRole('row').nth(1).innerText()).toMatch(
      /6\s+Year\s+"19x8"/,
    );
    expect(await site.titles(car, { status: 'any' })).toEqual(['Saab']);

    await page.getByLabel('Skip the 1 row').check();
    await press('Import 2 rows');
    await sees('1 added, 1 updated, 1 skipped');
    expect((await site.query(car, { status: 'any', orderBy: { id: 'asc' } })).posts).toMatchObject([
      { title: 'Saab 900', fields: { price: { amount: '7250.00' }, listed: '2026-04-05' } },
      { title: 'Citroën Méhari', fields: { plate: 'A1' } },
    ]);
  });
});
