import { expect, test } from 'vitest';
import { PASSWORD } from '#test/admin';
import { accessibilityFaults, inChromium, overflows, servedSite } from '#test/browser';
import { eventSite } from './test-site.mjs';

inChromium('events', (openPage) => {
  test('a repeating event is created, and found in the month by keyboard and on a phone', async () => {
    const site = await eventSite(servedSite);
    await site.users.add({ login: 'ada', role: 'editor', email: 'ada@site.test', password: PASSWORD });
    const page = await openPage(site, { viewport: { width: 375, height: 800 } });
    const input = (label) => page.getByLabel(label, { exact: true });
    const sees = (text) => page.getByText(text).first().waitFor();
    const publish = () => page.getByRole('button', { name: 'Publish', exact: true }).first().click();
    await page.goto('/admin/content/event/new');
    await page.locator('[name=username]').fill('ada');
    await page.locator('[name=password]').fill(PASSWORD);
    await page.getByRole('button', { name: 'Sign in' }).click();

    await page.locator('[name=title]').fill('Quiz');
    await input('Start date').fill('2026-06-16');
    await input('Start time').fill('20:00');
    await input('End time').fill('19:00');
    await publish();
    await page.locator('#f-fields-dates-error', { hasText: 'The end is before the start.' }).waitFor();
    await input('End time').fill('22:00');
    await page.locator('.dates-repeat select').selectOption('Weekly');
    await page.locator('.dates-ends select').selectOption('After a number of times');
    await input('Times').fill('4');
    await sees('Every Tuesday, 4 times');
    await page.getByRole('button', { name: 'Cancel: Tuesday, 23 June 2026' }).click();
    await page.getByRole('button', { name: 'Move: Tuesday, 30 June 2026' }).click();
    await page.locator(':focus').fill('2026-07-01');
    await sees('Wednesday, 1 July 2026, 20:00 – 22:00 (moved)');
    expect([await accessibilityFaults(page), await overflows(page)]).toEqual([[], false]);
    await publish();
    await page.waitForURL(/event\/\d+/);
    expect(await site.starts()).toEqual(
      ['06-16', '07-01', '07-07'].map((day) => `2026-${day}T20:00:00+01:00`),
    );

    await page.goto('/events/?view=month');
    expect([await accessibilityFaults(page), await overflows(page)]).toEqual([[], false]);
    await page.getByRole('link', { name: 'Tuesday, 16 June 2026: 1 event' }).focus();
    await page.keyboard.press('PageDown');
    await page.getByRole('heading', { name: 'July 2026' }).waitFor();
    for (const key of ['ArrowUp', 'ArrowLeft', 'ArrowLeft', 'Enter', 'Tab']) await page.keyboard.press(key);
    expect(await page.locator(':focus time').getAttribute('datetime')).toBe('2026-07-07T20:00:00');
    expect(site.logged).toEqual([]);
  });
});
