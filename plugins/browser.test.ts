import sharp from 'sharp';
import { expect, test } from 'vitest';
import { PASSWORD } from '#test/admin';
import { accessibilityFaults, inChromium, overflows, servedSite } from '#test/browser';
import { mailServer } from '#test/mail';
import { settings } from './reviews/index.js';

const buffer = await sharp({ create: { width: 8, height: 8, channels: 3, background: 'red' } })
  .png()
  .toBuffer();
const photo = { name: 'me.png', mimeType: 'image/png', buffer };

inChromium('the bundled forms', (openPage) => {
  test.each([
    { javaScriptEnabled: true, width: 375, colorScheme: 'dark' },
    { javaScriptEnabled: false, width: 1280, colorScheme: 'light' },
  ])('show faults, are sent and mailed, with scripts: $javaScriptEnabled', async ({ width, ...options }) => {
    const mail = await mailServer();
    const site = await servedSite({}, { smtpUrl: mail.url });
    await site.users.add({ login: 'ada', role: 'administrator', email: 'ada@site.test', password: PASSWORD });
    for (const name of ['reviews', 'contact', 'submissions', 'inspector']) await site.plugins.activate(name);
    await site.saveSettings(settings, { criteria: ['Food', 'Service'], kinds: ['Family'] });
    const page = await openPage(site, { viewport: { width, height: 800 }, ...options });
    const hasScripts = options.javaScriptEnabled;
    const click = (name) => page.getByRole('button', { name }).click();
    const sees = (text) => page.getByText(text).first().waitFor();
    const input = (name) => page.getByRole('textbox', { name, exact: true });
    async function fill(values) {
      for (const [name, value] of Object.entries(values)) await input(name).fill(value);
    }
    async function isSound() {
      if (hasScripts) expect([await accessibilityFaults(page), await overflows(page)]).toEqual([[], false]);
    }

    await page.goto('/contact/');
    await fill({ Name: 'Zoë', Email: 'zoe', Subject: 'A table', Message: 'For two' });
    await click('Send message');
    await sees('"zoe" is not an email address.');
    await isSound();
    await fill({ Email: 'zoe@site.test' });
    await click('Send message');
    await sees('Your message has been sent.');
    expect(page.url().includes('_sent')).toBe(!hasScripts);

    await page.goto('/submit/');
    await fill({ Text: 'Once' });
    await page.getByLabel('Image').setInputFiles(photo);
    await click('Send for review');
    await sees('Title is required.');
    expect(await page.getByText('Choose your files again').count()).toBe(hasScripts ? 0 : 1);
    if (!hasScripts) await page.getByLabel('Image').setInputFiles(photo);
    await fill({ Title: 'Tale' });
    await click('Send for review');
    await sees('An editor will read it.');
    expect(await site.first('post', { status: 'draft' })).toMatchObject({
      content: '<p>Once</p>',
      image: { width: 8 },
    });

    await page.goto('/reviews/');
    await fill({ Review: 'Fine', Name: 'Ann', Email: 'ann@site.test', Title: 'Lovely' });
    // From the title back to the stars of the last criterion, and on to the second of them.
    for (const key of ['Shift+Tab', 'ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
    await click('Send review');
    await sees('Food is required.');
    await page.getByRole('group', { name: 'Food' }).getByLabel('5 out of 5').check();
    await click('Send review');
    await sees('once it is approved.');

    await site.tick();
    expect(mail.messages.map(({ to, subject }) => `${to} ${subject}`).sort()).toEqual([
      'ada@site.test Message from Zoë: A table',
      'ada@site.test New review of “A Quoin site”: Lovely',
      'ada@site.test New submission: Tale',
    ]);

    await page.goto('/admin/screen/reviews');
    await page.locator('[name=username]').fill('ada');
    await page.locator('[name=password]').fill(PASSWORD);
    await click('Sign in');
    await click('Approve');
    await sees('The review is approved.');
    await isSound();

    await page.goto('/reviews/');
    await page.getByRole('img', { name: '3.5 out of 5' }).first().waitFor();
    await click('Helpful');
    await sees('Your vote is counted.');
    if (!hasScripts) await page.getByRole('link', { name: 'Go back' }).click();
    await click('Helpful 1');
    await sees('You have already marked this review as helpful.');
    await page.locator('.quoin-inspector summary').click();
    await isSound();
    expect(site.logged).toEqual([]);
  });
});
