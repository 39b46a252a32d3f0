import { expect, test } from 'vitest';
import { renderHtml } from './html.js';
import { fold, htmlToText, slugify } from './text.js';
import { parseLocalTime, toInstant } from './time.js';

test.each([
  ['Café au lait', 'cafe-au-lait'],
  ['«Hola», ¿qué tal?', 'hola-que-tal'],
  ["Don't Straße Øre", 'dont-strasse-ore'],
  ['Новый Йорк', 'новый-йорк'],
  ['ガイド　２０２６', 'ガイド-2026'],
  ['हिन्दी समाचार', 'हिन्दी-समाचार'],
  ['🎉 ../..', ''],
])('the slug of %s is %s', (title, slug) => expect(slugify(title)).toBe(slug));

test('folding drops case and accents, and keeps marks that make another letter', () => {
  expect(fold('ŠKODA Étoile ﬁn ΟΔΟΣ')).toBe('skoda etoile fin οδοσ');
  expect(fold('か')).not.toBe(fold('が'));
  expect(fold('कि')).not.toBe(fold('का'));
});

test('the text of HTML has no tags, scripts or comments, and words stay apart', () => {
  expect(htmlToText('<p>a<b>b</b> &amp; 1 < 2</p><p>c<!-- x --><script>d</script></p>')).toBe('ab & 1 < 2 c');
});

test('JSX escapes text, and leaves out an address that would run a script', async () => {
  const links = [' JaVa\tscript:x', 'data:text/html,x', '/a?b="c"'].map((href) => <a href={href}>{'<b>'}</a>);
  expect(await renderHtml(links)).toBe(
    '<a>&lt;b&gt;</a><a>&lt;b&gt;</a><a href="/a?b=&quot;c&quot;">&lt;b&gt;</a>',
  );
  expect(await renderHtml('<b>')).toBe('&lt;b&gt;');
});

test.each([
  '0000-00-00 00:00:00',
  '2026-02-29',
  '1900-02-29',
  '2026-13-01',
  '2026-04-31',
  '2026-01-01T24:00',
])('%s is no time', (text) => expect(parseLocalTime(text)).toBeUndefined());

test('a time that a clock change skips moves forward', () => {
  expect(toInstant('2026-03-29T01:30:00', 'Europe/London').toISOString()).toBe('2026-03-29T01:30:00.000Z');
  expect(toInstant('2026-07-01T12:00:00', '+05:45').toISOString()).toBe('2026-07-01T06:15:00.000Z');
});
