import { page as pageType } from 'quoin';
import { expect, test } from 'vitest';
import { accessibilityFaults, inChromium, overflows, servedSite } from '#test/browser';
import { testSite } from '#test/site';
import { car } from '../../examples/car-dealer/types.js';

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

/** A site with a blog, a catalogue and a menu of two levels. */
async function filledSite() {
  const site = await servedSite({ types: [car] });
  const image = await site.addMedia(new URL('../../examples/demo/samples/maren.webp', import.meta.url), {
    alt: 'A face',
  });
  const terms = { category: [{ name: 'Advice' }], post_tag: [{ name: 'Rust' }] };
  await site.publish('post', { title: 'New cars', content: `[gallery ids="${image.id}"]` });
  const content = '<h2>Monthly</h2><ul><li>Hose the car.</li></ul><blockquote>Drive it.</blockquote>';
  const post = await site.publish('post', { title: 'Salt', content, image, terms });
  const comment = { post, status: 'approved', authorName: 'Ann', content: 'Why?' };
  await site.comments.add({ ...comment, parent: await site.comments.add(comment) });
  await site.publish(car, {
    title: 'Alder Volt',
    image,
    fields: { price: 9800, year: 2019 },
    terms: { colour: [{ name: 'Blue' }] },
  });
  const about = await site.publish(pageType, { title: 'About' });
  const visit = await site.publish(pageType, { title: 'Visit us', parent: about });
  const items = [
    { label: 'Journal', url: '/' },
    { archive: car },
    { post: about, children: [{ post: visit }] },
  ];
  await site.updateSettings({ menus: { primary: await site.menus.save('Main', items) } });
  return site;
}

test('the page that lists the posts gives the list its heading', async () => {
  const site = await testSite();
  const [home, news] = [
    await site.publish(pageType, { title: 'Home' }),
    await site.publish(pageType, { title: 'News' }),
  ];
  await site.updateSettings({ frontPage: home.id, postsPage: news.id });
  expect((await site.visit('/news/')).html).toMatch(/<title>News.*<h1>News<\/h1>/s);
  await site.save(pageType, { id: news.id, title: 'Journal' });
  expect((await site.visit('/news/')).html).toContain('<h1>Journal</h1>');
});

inChromium('the default theme', (openPage) => {
  test.each([
    { width: 1280, colorScheme: 'light' },
    { width: 375, colorScheme: 'dark' },
  ])('has no accessibility fault and fits at $width px in $colorScheme', async ({ width, colorScheme }) => {
    const site = await filledSite();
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
    const site = await filledSite();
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
