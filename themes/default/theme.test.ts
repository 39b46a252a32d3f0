import { page as pageType } from 'quoin';
import { expect, test } from 'vitest';
import { accessibilityFaults, inChromium, overflows, servedSite } from '#test/browser';
import demo from '../../examples/demo/index.js';

const block = (name, html) => `<!-- wp:${name} -->${html}<!-- /wp:${name} -->`;
const column = block('column', `<div class="wp-block-column">${block('paragraph', '<p>A column</p>')}</div>`);
const BLOCKS = [
  block('columns', `<div class="wp-block-columns alignwide">${column}${column}</div>`),
  block(
    'buttons',
    '<div class="wp-block-buttons"><div class="wp-block-button"><a class="wp-block-button__link" href="/">Go</a></div></div>',
  ),
  block('paragraph', `<p>${'Unbroken'.repeat(30)}</p>`),
].join('');

inChromium('the default theme', (openPage) => {
  test.each([
    { width: 1280, colorScheme: 'light' },
    { width: 375, colorScheme: 'dark' },
  ])('has no accessibility fault and fits at $width px in $colorScheme', async ({ width, colorScheme }) => {
    const site = await servedSite(demo, { clock: () => new Date() });
    await site.publish(pageType, { title: 'Blocks', content: BLOCKS });
    await site.publish(pageType, { title: 'Locked', password: 'x' });
    const page = await openPage(site, { viewport: { width, height: 800 }, colorScheme });
    const posts = (await site.query('post')).posts.map(({ link }) => link);
    for (const path of [
      '/',
      ...posts,
      '/cars/',
      '/cars/alder-volt/',
      '/category/advice/',
      '/?s=car',
      '/locked/',
      '/none/',
      '/blocks/',
    ]) {
      await page.goto(path);
      expect(await accessibilityFaults(page)).toEqual([]);
      expect(await overflows(page), path).toBe(false);
    }
    const [left, right] = await Promise.all(
      (await page.locator('.wp-block-column').all()).map((one) => one.boundingBox()),
    );
    expect(left.y === right.y).toBe(width > 375);
  });

  test.each([1280, 375])('reaches a submenu by keyboard, without scripts, at %i px', async (width) => {
    const site = await servedSite(demo);
    const page = await openPage(site, { viewport: { width, height: 800 }, javaScriptEnabled: false });
    await page.goto('/');
    const keys = [
      'Tab',
      'Tab',
      ...(width === 375 ? ['Tab', 'Enter'] : []),
      'Tab',
      'Tab',
      'Tab',
      'Tab',
      'Enter',
    ];
    for (const key of keys) await page.keyboard.press(key);
    await page.waitForURL('**/about/visit-us/');
    expect(await page.locator('h1').textContent()).toBe('Visit us');
  });

  test('opens a protected page with its password', async () => {
    const site = await servedSite();
    await site.publish(pageType, { title: 'Locked', content: 'Inside', password: 'sesame' });
    const page = await openPage(site);
    await page.goto('/locked/');
    await page.getByLabel('Password').fill('sesame');
    await page.getByRole('button', { name: 'Open' }).click();
    await page.getByText('Inside').waitFor();
    expect(await page.getByLabel('Password').count()).toBe(0);
  });
});
