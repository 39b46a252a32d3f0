import { testSite } from 'quoin/testing';
import { expect, test } from 'vitest';
import { accessibilityFaults, inChromium, overflows, servedSite } from '#test/browser';
import { parts } from './model.js';
import config from './quoin.config.js';

test('an author can neither read nor change the parts', async ({ onTestFinished }) => {
  const site = await testSite(config);
  onTestFinished(() => site.close());
  const author = await site.signIn('author');
  expect((await author.get('/admin/screen/parts')).status).toBe(403);
  for (const action of ['list', 'show', 'save']) {
    const answer = await author.post(`/_actions/parts.${action}`, { id: 1, name: 'X', shelf: 'X', stock: 1 });
    expect(answer.status).toBe(403);
  }
});

inChromium('the table browser', (openPage) => {
  test('pages, searches and edits a row without a reload', async () => {
    const site = await servedSite(config);
    const { cookies } = await site.signIn('editor');
    const page = await openPage(site, { viewport: { width: 375, height: 800 } });
    await page.context().addCookies([...cookies].map(([name, value]) => ({ name, value, url: site.origin })));
    const click = (name) => page.getByRole('button', { name, exact: true }).click();
    const sees = (text) => page.getByText(text).waitFor();
    await page.goto('/admin/screen/parts');
    await page.evaluate(() => Object.assign(window, { isSamePage: true }));

    await click('Next');
    await sees('Page 2 of 3');
    await page.getByLabel('Search parts').fill('tyre road');
    await sees('Page 1 of 1');
    await click('Edit Tyre, road');
    await page.getByLabel('Stock').fill('many');
    await click('Save');
    await sees('"many" is not');
    expect([await accessibilityFaults(page), await overflows(page)]).toEqual([[], false]);

    await page.getByLabel('Stock').fill('77');
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: 'Edit Tyre, road' }).waitFor();
    expect(await page.evaluate(() => document.activeElement.name)).toBe('edit');
    await click('Edit Tyre, road');
    await page.getByLabel('Stock').fill('1');
    await click('Cancel');
    await page.getByRole('button', { name: 'Edit Tyre, road' }).waitFor();
    expect(await page.getByRole('cell', { name: '77' }).count()).toBe(1);
    expect((await site.table(parts).get({ name: 'Tyre, road' })).stock).toBe(77);
    expect(await page.evaluate(() => window.isSamePage)).toBe(true);
  });
});
