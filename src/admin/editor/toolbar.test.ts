import { afterAll, beforeAll, expect, test } from 'vitest';
import { inChromium } from '#test/browser';
import { mountOn, serveTestPage } from './test-page.mjs';

let server;
beforeAll(async () => {
  server = await serveTestPage();
});
afterAll(() => server.close());

const block = (name, html, json) =>
  `<!-- wp:${name} ${json ? `${json} ` : ''}-->\n${html}\n<!-- /wp:${name} -->`;

const POND = { id: 7, url: '/pond.svg', alt: 'A "pond"', width: 160, height: null };
const POND_TAG = '<img src="/pond.svg" alt="A &quot;pond&quot;" width="160" class="wp-image-7" />';
const paragraph = (text) => block('paragraph', `<p>${text}</p>`);

inChromium('the toolbar', (newPage) => {
  const open = async (content) => mountOn(await newPage(server), content);

  test.each([
    ['Bold', 'One two', 'One <strong>two</strong>'],
    ['Italic', 'One <i class="a">two</i>', 'One two'],
    ['Bulleted list', 'One two', '<ul><li>One two</li></ul>'],
    ['Bulleted list', '<ul><li>two</li></ul>', 'two'],
    ['Bulleted list', block('list', '<ul><li>two</li></ul>'), paragraph('two')],
    [
      'Numbered list',
      block('list', '<ul id="a"><li>two</li></ul>'),
      block('list', '<ol id="a"><li>two</li></ol>', '{"ordered":true}'),
    ],
    [
      'Bulleted list',
      paragraph('two'),
      block('list', `<ul class="wp-block-list">${block('list-item', '<li>two</li>')}</ul>`),
    ],
    [
      'Bulleted list',
      block('code', '<pre class="wp-block-code">two</pre>'),
      block('list', `<ul class="wp-block-list">${block('list-item', '<li>two</li>')}</ul>`),
    ],
    ['Quote', 'two', '<blockquote><p>two</p></blockquote>'],
    [
      'Quote',
      paragraph('two'),
      block('quote', `<blockquote class="wp-block-quote">${paragraph('two')}</blockquote>`),
    ],
  ])('%s changes %j', async (name, content, expected) => {
    const editor = await open(content);
    await editor.select('two');
    await editor.click(name);
    expect(await editor.value()).toBe(expected);
    await editor.click('Undo');
    expect(await editor.value()).toBe(content);
    await editor.click('Redo');
    expect(await editor.value()).toBe(expected);
  });

  test('a paragraph that becomes a heading keeps its attributes', async () => {
    const editor = await open(block('paragraph', '<p class="a">One</p>', '{"className":"a"}'));
    await editor.after('One');
    await editor.page.getByLabel('Text style').selectOption('Heading 3');
    expect(await editor.value()).toBe(
      block('heading', '<h3 class="a wp-block-heading">One</h3>', '{"className":"a","level":3}'),
    );
  });

  test('typed marks start headings and lists, and leave stars alone', async () => {
    const editor = await open('');
    await editor.text.focus();
    await editor.type('## Title\n*a* [b c="d"]\n- one\ntwo');
    expect(await editor.value()).toBe(
      '<h2>Title</h2>\n\n*a* [b c="d"]\n\n<ul><li>one</li>\n<li>two</li></ul>',
    );
  });

  test('a link is added, changed and removed', async () => {
    const editor = await open('One two <a rel="me" href="/old">three</a>');
    await editor.select('two');
    await editor.press('Control+k');
    await editor.type('javascript:x()\n');
    expect(await editor.page.getByRole('alert').textContent()).toContain('cannot run a script');
    await editor.press('Control+a');
    await editor.type('example.com/?a&b\n');
    await editor.after('thr');
    await editor.click('Link');
    await editor.type('/new\n');
    expect(await editor.value()).toBe(
      'One <a href="https://example.com/?a&amp;b">two</a> <a rel="me" href="/new">three</a>',
    );
    await editor.after('tw');
    await editor.click('Remove link');
    expect(await editor.value()).toBe('One two <a rel="me" href="/new">three</a>');
    expect(await editor.page.evaluate(() => [...new Set(events)])).toEqual(['input Content']);
  });

  test('a table is inserted, reshaped, left by Tab and removed', async () => {
    const editor = await open('');
    await editor.click('Insert table');
    for (const name of ['Remove column', 'Remove column']) await editor.click(name);
    await editor.type('A');
    await editor.press('Tab');
    await editor.click('Remove row');
    await editor.type('B');
    expect(await editor.value()).toBe(
      '<table><thead><tr><th>A</th></tr></thead><tbody><tr><td>B</td></tr></tbody></table>',
    );
    for (const name of ['Header row', 'Add column after', 'Add row above']) await editor.click(name);
    const row = (text) => `<tr><td>${text}</td><td></td></tr>`;
    expect(await editor.value()).toBe(`<table><tbody>${row('A')}${row('')}${row('B')}</tbody></table>`);
    await editor.press('Tab');
    await editor.press('Tab');
    expect(await editor.page.locator(':focus').getAttribute('aria-label')).toBe('Add row above');
    await editor.click('Remove table');
    expect(await editor.value()).toBe('');
  });

  test('a new row joins the section of a stored table', async () => {
    const table = (rows) =>
      `<table id="a"><thead><tr><th>A</th></tr></thead><tbody class="b">${rows}</tbody></table>`;
    const editor = await open(table('<tr><td>B</td></tr>'));
    await editor.after('B');
    await editor.click('Add row above');
    expect(await editor.value()).toBe(table('<tr><td></td></tr><tr><td>B</td></tr>'));
  });

  test('an image goes into classic text, and is described and aligned', async () => {
    const editor = await open('One');
    await editor.after('One');
    await editor.click('Insert image');
    expect(await editor.value()).toBe('One');
    await editor.page.evaluate((image) => picked.push(image), POND);
    await editor.click('Insert image');
    expect(await editor.value()).toBe(`One${POND_TAG}`);
    await editor.text.getByRole('img', { name: 'pond' }).click();
    await editor.press('Enter');
    await editor.press('Control+a');
    await editor.type('Water\n');
    await editor.click('Align right');
    expect(await editor.value()).toBe(
      'One<img src="/pond.svg" alt="Water" width="160" class="wp-image-7 alignright" />',
    );
  });

  test('among blocks an image is a block, which goes when the image does', async () => {
    const editor = await open(paragraph('One'));
    await editor.page.evaluate((image) => picked.push(image), POND);
    await editor.after('One');
    await editor.click('Insert image');
    await editor.text.getByRole('img', { name: 'pond' }).click();
    await editor.click('Align centre');
    const figure = `<figure class="wp-block-image aligncenter">${POND_TAG}</figure>`;
    expect(await editor.value()).toBe(
      `${paragraph('One')}\n\n${block('image', figure, '{"id":7,"align":"center"}')}`,
    );
    await editor.click('Remove image');
    expect(await editor.value()).toBe(paragraph('One'));
  });

  test('the keyboard reaches it, moves along it and returns', async () => {
    const editor = await open('One two');
    await editor.select('two');
    for (const key of ['Alt+F10', 'ArrowLeft', 'Home', 'ArrowRight', 'ArrowRight', 'Enter'])
      await editor.press(key);
    for (const key of ['Alt+F10', 'Home', 'ArrowDown', 'ArrowDown', 'Enter']) await editor.press(key);
    expect(await editor.value()).toBe('<h2>One <em>two</em></h2>');
    for (const key of ['Alt+F10', 'Escape']) await editor.press(key);
    expect(await editor.page.locator(':focus').getAttribute('aria-label')).toBe('Content');
    expect(await editor.page.evaluate(() => [...new Set(events)])).toEqual(['input Content']);
  });
});
