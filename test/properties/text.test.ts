import { autop } from '@wordpress/autop';
import { parse } from '@wordpress/block-serialization-default-parser';
import fc from 'fast-check';
import { fromHtml } from 'hast-util-from-html';
import { toHtml } from 'hast-util-to-html';
import { expect, test } from 'vitest';
import { forAll, textOf } from '#test/seed';
import { writeShortcode } from '../../src/admin/shortcodes/write.js';
import { parseHtml } from '../../src/kernel/parse-html.js';
import { decodePercent, fold, htmlToText, slugify, textToHtml } from '../../src/kernel/text.js';
import { wordsOf } from '../../src/kernel/words.js';
import { fillPattern, matcherOf } from '../../src/schema/permalink.js';
import { patternOf } from '../../src/web/routing/pattern.js';
import { mendBlocks } from '../../src/web/text/mend-blocks.js';
import { withParagraphs } from '../../src/web/text/paragraphs.js';
import { parseShortcodes } from '../../src/web/text/shortcode-parser.js';
import { mapContentLinks, mapValueLinks } from '../../src/wordpress/links.js';
import { serialize, unserialize } from '../../src/wordpress/php.js';

const anyText = fc.oneof(
  fc.string({ unit: 'grapheme', maxLength: 12 }),
  textOf([..."aZİßẞǅΣς’' -_./%½ﬁ㎒日本ｶﾞйé𝒜😀", '\u0301', 'a'.repeat(99)], 12),
);
const marked = textOf([...'a é[]"\'<>&=/\\\n“', '&amp;', '<b>', '[box]', '[/box]', 'http://a/']);
const slug = anyText.map(slugify).filter(Boolean);

test('a slug is short, safe in an address, and its own slug', () => {
  forAll(400, anyText, (text) => {
    const made = slugify(text);
    expect(made).toMatch(/^(?!-)(?!.*--)[\p{L}\p{M}\p{N}_-]{0,200}(?<!-)$/u);
    expect(slugify(made)).toBe(made);
    expect(decodePercent(encodeURIComponent(made))).toBe(made);
  });
});

test('folding does not depend on case or composition, and is done at once', () => {
  forAll(400, anyText, (text) => {
    for (const form of [text.normalize('NFD'), text.toLowerCase(), fold(text)])
      expect(fold(form)).toBe(fold(text));
  });
});

test('a text has the words of its parts, and any stretch of unspaced text is a phrase in it', () => {
  forAll(250, anyText, anyText, (a, b) => {
    expect(wordsOf(`${a} ${b}`)).toEqual([...wordsOf(a), ...wordsOf(b)]);
  });
  const unspaced = textOf([...'日本語のカー한ก'], 4);
  forAll(150, unspaced, unspaced, unspaced, (before, part, after) => {
    expect(` ${wordsOf(before + part + after).join(' ')}`).toContain(
      ` ${wordsOf(part, { open: true }).join(' ')}`,
    );
  });
});

test('plain text reads the same as content, and holds no shortcode', () => {
  forAll(250, marked, (text) => {
    const html = textToHtml(text);
    expect(htmlToText(html)).toBe(text.replace(/\s+/g, ' ').trim());
    expect(parseShortcodes(html, () => true)).toEqual([html]);
  });
});

test('a shortcode that is written is read back, whatever its values hold', () => {
  const named = fc
    .dictionary(fc.constantFrom('a', 'b-c', 'd_1'), marked)
    .map((values) => new Map(Object.entries(values)));
  const use = fc.record({
    name: fc.constant('box'),
    named,
    positional: fc.array(marked, { maxLength: 2 }),
    inner: fc.constantFrom(undefined, '', 'a', '[box]a[/box]', '[box /]'),
  });
  forAll(400, use, (one) => {
    const text = `a ${writeShortcode('box', {}, {}, one.inner, one)} b`;
    expect(parseShortcodes(text, (name) => name === 'box')).toEqual(['a ', one, ' b']);
  });
});

test('text without a known shortcode stays as it is', () => {
  forAll(250, marked, (text) => {
    expect(parseShortcodes(text, (name) => name === 'other')).toEqual([text]);
  });
});

test('mended blocks hold each word once and in order, and whole ones are not touched', () => {
  const pieces = [
    '<!-- wp:a -->',
    '<!-- wp:n/b {"x":{"y":"}"}} -->',
    '<!-- /wp:a -->',
    '<!-- wp:c {"z":1} /-->',
    '#',
  ];
  const wordsIn = ({ innerContent, innerBlocks }) => {
    const inner = [...innerBlocks];
    return innerContent.map((piece) => piece ?? wordsIn(inner.shift())).join('');
  };
  forAll(400, textOf(pieces, 10), fc.constantFrom('', '<!-- wp:d {#<!-- wp:a -->#'), (start, end) => {
    let count = 0;
    const text = (start + end).replaceAll('#', () => `(${count++})`);
    const mended = mendBlocks(text);
    expect(
      parse(mended)
        .map(wordsIn)
        .join('')
        .match(/\(\d+\)/g),
    ).toEqual(text.match(/\(\d+\)/g));
    expect(mendBlocks(mended)).toBe(mended);
  });
});

const html = textOf(
  [
    '<p>',
    '</p>',
    '<b>',
    '</b>',
    '<a href="x">',
    '<table>',
    '<td>',
    '<pre>',
    '</pre>',
    '<svg>',
    '</svg>',
    '<!--c-->',
    '<body a>',
    '<noscript>',
    '<',
    'a',
    ' ',
    '\n\n',
    '&amp;',
  ],
  12,
);

test('the limits on HTML and paragraphs change nothing in a text of usual make', () => {
  forAll(150, html, (text) => {
    expect(toHtml(parseHtml(text))).toBe(toHtml(fromHtml(text, { fragment: true })));
    const long = `${text}word `.repeat(30);
    expect(withParagraphs(long)).toBe(autop(long));
  });
});

test('a permalink and a route’s path are matched back to what they were made of', () => {
  const tags = fc.shuffledSubarray(['%year%', '%monthnum%', '%post_id%', '%author%', 'a.b']);
  const start = fc.constantFrom('', '/%category%');
  const last = fc.constantFrom('%postname%', '%postname%/', '%postname%.html', '%pagename%/');
  forAll(150, start, tags, last, slug, slug, (first, middle, end, name, other) => {
    const pattern = [first, ...middle, end].join('/');
    const values = {
      year: '2026',
      monthnum: '03',
      post_id: '12',
      postname: name,
      pagename: `${other}/${name}`,
    };
    const path = fillPattern(pattern, (tag) => values[tag] ?? other);
    expect(matcherOf(pattern).exec(path.replace(/\/$/, '')).groups.slug).toBe(name);
    const route = patternOf('/a/:name/:other.pdf');
    expect(route.match(route.fill({ name, other }))).toEqual({ name, other });
  });
});

test('plain data comes back from serialized PHP', () => {
  const text = textOf([...'aツ😀";}:\n', '";i:1;', 's:1:"']);
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(text, fc.integer(), fc.boolean(), fc.constantFrom(null, 0.1, -2.5e-7, 1e21)),
      fc.array(tie('data'), { maxLength: 3 }),
      fc.dictionary(fc.oneof(text, fc.constantFrom('constructor', '-1', '7')), tie('data'), {
        minKeys: 1,
        maxKeys: 3,
      }),
    ),
  }));
  forAll(400, fc.array(data, { maxLength: 3 }), (value) => {
    expect(unserialize(serialize(value))).toEqual({ value, repaired: serialize(value) });
  });
});

test('links that are moved and moved back leave content and meta as they were', () => {
  const link = 'https://old.example/é.jpg';
  const piece = textOf(
    [
      `<a href="${link}">`,
      `<img srcset="${link} 1x, ${link} 2x">`,
      `[video src=${link}]`,
      `<!-- wp:a {"u":"${link.replaceAll('/', '\\/')}"} /-->`,
      'a',
      '"',
      '\n',
    ],
    5,
  );
  const move = (from, to) => (found) => found.replace(from, to);
  const [there, back] = [move('old.example', 'longer.example'), move('longer.example', 'old.example')];
  forAll(150, piece, (text) => {
    expect(mapContentLinks(text, there)).not.toContain('old.example');
    expect(mapContentLinks(mapContentLinks(text, there), back)).toBe(text);
    const meta = serialize([link, serialize([text])]);
    expect(mapValueLinks(mapValueLinks(meta, there), back)).toBe(meta);
  });
});
