import { afterAll, beforeAll, expect, test } from 'vitest';
import { accessibilityFaults, inChromium, overflows } from '#test/browser';
import { mountOn, serveTestPage } from './test-page.mjs';

let server;
beforeAll(async () => {
  server = await serveTestPage();
});
afterAll(() => server.close());

inChromium('the editor in a form', (newPage) => {
  const open = async (content, options) => mountOn(await newPage(server, options), content);

  test('the form gets one field, and an input event for each edit', async () => {
    const editor = await open('One\n\n[gallery]');
    await editor.after('One');
    await editor.type('!?');
    expect(await editor.page.evaluate(() => events)).toEqual(['input Content', 'input Content']);
    expect(await editor.page.evaluate(() => [...new FormData(document.forms[0])])).toEqual([
      ['Content', 'One!?\n\n[gallery]'],
    ]);
  });

  test('it shows what was typed as HTML, or set from outside', async () => {
    const editor = await open('One');
    expect(await editor.textarea.isVisible()).toBe(false);
    await editor.click('HTML');
    await editor.textarea.fill('<h2>Two</h2>');
    await editor.click('Visual');
    expect(await editor.text.getByRole('heading').textContent()).toBe('Two');
    await editor.textarea.evaluate((textarea) => {
      textarea.value = 'Three';
      textarea.dispatchEvent(new Event('change'));
    });
    await editor.after('Three');
    await editor.type('!');
    expect(await editor.value()).toBe('Three!');
  });

  test('two editors work apart after one is moved, and one can be destroyed', async () => {
    const first = await open('One');
    const second = await mountOn(first.page, 'Two', 'Notes');
    await first.page.evaluate(() => document.forms[0].prepend(document.forms[0].children[1]));
    await second.after('Two');
    await second.type('!');
    await first.page.evaluate(() => editors[0].destroy());
    await second.type('?');
    expect([await first.value(), await second.value()]).toEqual(['One', 'Two!?']);
    expect(await first.textarea.isVisible()).toBe(true);
    expect(await first.page.locator('.editor-frame').count()).toBe(1);
  });

  test.each(['light', 'dark'])('every state is accessible in %s and fits a phone', async (colorScheme) => {
    const editor = await open(
      `<h2>Title</h2><a href="/a">Linked</a> <img src="/pond.svg" alt="Pond"> [map q="${'far '.repeat(40)}"]
      \n[gallery]\n<table><tr><th>Head</th></tr><tr><td>Cell</td></tr></table>`,
      { colorScheme, viewport: { width: 375, height: 700 } },
    );
    for (const reach of [
      () => editor.after('Link'),
      () => editor.after('Cell'),
      () => editor.text.getByAltText('Pond').click(),
      () => editor.text.getByText('[map').click(),
      () => editor.click('HTML'),
    ]) {
      await reach();
      expect(await accessibilityFaults(editor.page)).toEqual([]);
      expect(await overflows(editor.page)).toBe(false);
    }
  });
});
