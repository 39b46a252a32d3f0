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

const EDITABLE = {
  'classic text':
    '\n First\n\n\n\nHere & there, 1 < 2 &#8212; &#91;not] \u00a0 &nbsp;\nnext<br />\nlast  \n \nEnd\n',
  attributes: `<P CLASS=a style='color:red' data-x="1>2" onclick="run()">\n  Here\n</P><h2 id="b">B</h2>`,
  'nested and unknown tags':
    '<i><b>Here</b></i><b>a</b><b>b</b> <x-y z><span><span lang="fr">c</span></span></x-y>',
  shortcodes: `Here [a b="1 & 2" c='<b>]'] and [d]<i>x</i> & "y"\n\nz[/d] [sic] [[e]]`,
  'comments, frames and scripts':
    'Here<!--more Go on--> <iframe src="/f"></iframe><script>a<b</script><a name=c></a>',
  'unbalanced tags': '<div class="open">\nHere <b>bold</i>\n\n</p>End',
  'a classic list': '<ol start="3" type=a>\n\t<li class="x">Here\n<ul><li>b</li></ul>\n</li>\n<li></li></ol>',
  'a classic table':
    '<table border=1>\n<thead><tr><th colspan=2>A</th></tr></thead>\n<tbody id=b>\n<tr><td>Here</td> <td></td></tr>\n</tbody></table>',
  'a quote in a div': '<div id="a"><blockquote cite="/b">One\n\nHere <cite>C</cite></blockquote></div>',
  'preformatted text': '<pre class="a"><code>Here\n\n  &lt;b></code></pre>',
  'a paragraph block': block('paragraph', '<p class="x">Here\nb</p>', '{"className":"x", "u":"\\u003c"}'),
  'a list block': block(
    'list',
    `<ul>${block('list-item', '<li>Here</li>')}\n\n${block('list-item', '<li>b</li>')}</ul>`,
  ),
  'a quote block': block(
    'quote',
    `<blockquote>${block('paragraph', '<p>Here</p>')}<cite>C</cite></blockquote>`,
  ),
  'an image block': block(
    'image',
    '<figure class="a"><a href="/b"><img src="/pond.svg" srcset="/c 2x"/></a><figcaption>Here</figcaption></figure>',
    '{"id":4}',
  ),
  'a table block': block('table', '<figure><table><tbody><tr><td>Here</td></tr></tbody></table></figure>'),
};

inChromium('stored content', (newPage) => {
  const open = async (content) => mountOn(await newPage(server), content);

  test.each(Object.entries(EDITABLE))(
    'typing in %s changes nothing else, and can be undone',
    async (_, content) => {
      const editor = await open(content);
      await editor.after('Here');
      for (const key of ['ArrowDown', 'Control+End', 'Control+a']) await editor.press(key);
      await editor.click('HTML');
      await editor.click('Visual');
      expect(await editor.value()).toBe(content);
      expect(await editor.page.evaluate(() => events)).toEqual([]);
      await editor.after('Here');
      await editor.type('<&');
      expect(await editor.value()).toBe(content.replace('Here', 'Here&lt;&amp;'));
      while (await editor.page.getByRole('button', { name: 'Undo' }).isEnabled()) await editor.click('Undo');
      expect(await editor.value()).toBe(content);
    },
  );

  test('what cannot be edited as text is a labelled piece, edited as source', async () => {
    const content = [
      block('group', `<div>${block('paragraph', '<p>Inner</p>')}</div>`, '{"tag":"old"}'),
      '<!-- wp:shop/price-list /-->',
      '[gallery]',
      '<!--more-->',
      '<!--nextpage-->',
      '<table><tr><td>a</td><td>b</td></tr><tr><td>ragged</td></tr></table>',
    ].join('\n\n');
    const editor = await open(content);
    expect(await editor.page.locator('.editor-source-label').allTextContents()).toEqual([
      'Group block',
      'Price list block',
      'Shortcode: gallery',
      'Read more',
      'Page break',
      'HTML: table',
    ]);
    await editor.page.getByLabel('Source of Shortcode: gallery').press('End');
    await editor.press('ArrowLeft');
    await editor.type(' a="1&2"');
    expect(await editor.value()).toBe(content.replace('[gallery]', '[gallery a="1&2"]'));
  });

  test('no single key removes a piece of source unseen', async () => {
    const editor = await open('[gallery]');
    await editor.text.focus();
    await editor.type('One');
    expect(await editor.value()).toBe('One\n\n[gallery]');
    await editor.press('Delete');
    expect(await editor.value()).toBe('One\n\n[gallery]');
    await editor.press('Delete');
    expect(await editor.value()).toBe('One');
  });

  test('a shortcode within a line is edited as source', async () => {
    const editor = await open('See [map zoom=2] now');
    await editor.text.getByText('[map').click();
    await editor.press('Enter');
    await editor.press('Control+a');
    await editor.type('[map q="a&b"]');
    expect(await editor.value()).toBe('See [map q="a&b"] now');
  });

  test.each([
    ['One\nTwo', 'Two', 'One\nTwo\n\nNew'],
    ['<h2>One</h2>\nTwo', 'One', '<h2>One</h2>\n\nNew\n\nTwo'],
    ['<p id="a" class="b">OneTwo</p>', 'One', '<p id="a" class="b">One</p>\n\n<p class="b">NewTwo</p>'],
    [
      block('heading', '<h2>One</h2>'),
      'One',
      `${block('heading', '<h2>One</h2>')}\n\n${block('paragraph', '<p>New</p>')}`,
    ],
    [
      block('list', `<ul>${block('list-item', '<li>One</li>')}</ul>`),
      'One',
      block(
        'list',
        `<ul>${block('list-item', '<li>One</li>')}\n\n${block('list-item', '<li>New</li>')}</ul>`,
      ),
    ],
    [
      block('table', '<table><tr><td>OneTwo</td></tr></table>'),
      'One',
      block('table', '<table><tr><td>One\n\n<p>NewTwo</p></td></tr></table>'),
    ],
    [
      EDITABLE['an image block'],
      'Here',
      `${EDITABLE['an image block']}\n\n${block('paragraph', '<p>New</p>')}`,
    ],
  ])('Enter in %j starts a piece of the same kind of content', async (content, words, expected) => {
    const editor = await open(content);
    await editor.after(words);
    await editor.type('\nNew');
    expect(await editor.value()).toBe(expected);
  });

  test('paragraphs stay apart when the heading between them becomes one', async () => {
    const editor = await open('One\n<h2>Two</h2>\nThree');
    await editor.after('Two');
    await editor.page.getByLabel('Text style').selectOption('Paragraph');
    expect(await editor.value()).toBe('One\n\nTwo\n\nThree');
  });

  test('cut and paste keeps attributes, spellings and source', async () => {
    const content = `${block('paragraph', '<p class="a">One &#91;b] <u id="c">d</u> [e f=1]</p>')}\n\n[g]\n\n${EDITABLE['a table block']}`;
    const editor = await open(content);
    await editor.after('One');
    await editor.press('Control+a');
    await editor.press('Control+x');
    expect(await editor.value()).toBe('');
    await editor.press('Control+v');
    expect(await editor.value()).toBe(content);
  });

  test('markup from another page is pasted without what it hides', async () => {
    const editor = await open('');
    await editor.text.focus();
    await editor.text.evaluate((root) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData(
        'text/html',
        `<h2 data-kept='{"open":"<h2 onclick=x>"}'>A</h2><p><b>B</b> <a href="javascript:x">C</a></p>`,
      );
      root.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
    });
    expect(await editor.value()).toBe('<h2>A</h2>\n\n<strong>B</strong> C');
  });

  test('no stored script, handler, style or frame goes live', async () => {
    const editor = await open(`<script src="/live.js"></script>\n\n<iframe src="/live"></iframe>
      <p onclick="x()" style="background:url(/live.png)">Here <img src="/pond.svg" onload="x()">
      <a href=" java\tscript:x()">a</a><svg onload="x()"></svg><link rel="stylesheet" href="/live.css"></p>
      <style>p { color: red }</style><form><input name="a"></form>`);
    await editor.after('Here');
    await editor.type('!');
    const live = 'script, iframe, svg, link, style, form, input, [href], [onclick], [onload], p[style]';
    expect(await editor.text.locator(live).count()).toBe(0);
    expect(server.requests.filter((url) => url.includes('live'))).toEqual([]);
  });
});
