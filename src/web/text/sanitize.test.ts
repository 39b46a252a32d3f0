import { post, renderHtml } from 'quoin';
import { expect, test } from 'vitest';
import { testSite } from '#test/site';
import { CONTENT_HTML, sanitizeHtml } from '../../kernel/sanitize.js';
import { commentHtml } from './comment-text.js';

test.each([
  [
    '<p style="object-position:top;position :fixed;color:red">a</p>',
    '<p style="object-position:top;color:red">a</p>',
  ],
  ['<p style="position/**/:fixed;background:url(x)">a</p>', '<p>a</p>'],
  [
    '<a name="top"></a><q cite="https://a.test/">a</q><q cite="javascript:x">b</q>',
    '<a name="top"></a><q cite="https://a.test/">a</q><q>b</q>',
  ],
  ['<abbr title="\nhttps://a.test/\n">a</abbr>', '<abbr title="&#10;https://a.test/&#10;">a</abbr>'],
])('%j is stored as %j', async (html, clean) => {
  expect(await sanitizeHtml(html, CONTENT_HTML)).toBe(clean);
});

test('an address on its own line inside a tag is not embedded', async () => {
  const site = await testSite();
  const content = '<abbr title="\nhttps://a.test/onmouseover=x//\n">a</abbr>\n\nhttps://b.test/';
  const html = await renderHtml(await site.content(await site.publish(post, { content })));
  expect(html.match(/href="[^"]*"/g)).toEqual(['href="https://b.test/"']);
});

test('tags that are nested too deep to walk become text', async () => {
  expect(await sanitizeHtml(`${'<b>'.repeat(50_000)}x`, CONTENT_HTML)).toBe(`${'&lt;b>'.repeat(50_000)}x`);
});

test('a comment keeps a "<" that starts no tag', async () => {
  const html = await commentHtml('x<y and a<b then <this> <b>too</b><img src=x onerror=y>');
  expect(html.trim()).toBe('<p>x&lt;y and a&lt;b then &lt;this> <b>too</b></p>');
});
