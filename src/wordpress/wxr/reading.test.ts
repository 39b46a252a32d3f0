import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { post } from 'quoin';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { SEED } from '#test/seed';
import { scratchFile, testSite } from '#test/site';
import { author, item, term, wxr } from '#test/wxr';
import { Scanner } from './scanner.js';

const CONTENT = 'Café “x”\n\n<a href="?a=1&b=2">]]></a> \\o/ </content:encoded></item>';
const CLEAN = wxr([
  author(3, 'ann'),
  term({ id: 4, slug: 'news', name: 'News' }),
  item({
    id: 1,
    title: 'Tom & Jerry',
    content: CONTENT,
    excerpt: 'Short',
    meta: { note: 'a:1:{i:0;s:3:"a\nb";}' },
    terms: [['category', 'News']],
  }),
  item({ id: 2 }),
]);
const title = (written) => CLEAN.replace('<![CDATA[Tom & Jerry]]>', written);
const declaring = (encoding) => CLEAN.replace('UTF-8', encoding);

test.each(
  Object.entries({
    'a clean file': CLEAN,
    'a byte-order mark': `\ufeff${CLEAN}`,
    'warnings before it and a note after': `\n<br />\n<b>Warning</b>: x & y on line 3<br />\n${CLEAN}<!-- cached --> 0.2 s`,
    'Windows line ends': CLEAN.replaceAll('\n', '\r\n').replace('s:3:', 's:4:'),
    'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
    'UTF-16': iconv.encode(CLEAN, 'utf-16le', { addBOM: true }),
    'UTF-16 without a mark': iconv.encode(declaring('UTF-16'), 'utf-16be'),
    'a declared code page': iconv.encode(declaring('ISO-8859-1'), 'windows-1252'),
    'UTF-8 under an old declaration': declaring('windows-1252'),
    gzip: gzipSync(CLEAN),
    'control characters': CLEAN.replace('Café', 'Ca\u0000\u001bfé').replace('<item>', '\u000b<item>'),
    'another spelling of the namespace': CLEAN.replaceAll(
      'http://wordpress.org/export/1.2/',
      'https://wordpress.org/export/1.1/',
    ).replace('>1.2<', '> 1.1 <'),
    'other prefixes': CLEAN.replace(/(<\/?|xmlns:)wp\b/g, '$1ns1').replace(
      /(<\/?|xmlns:)excerpt\b/g,
      '$1ns2',
    ),
    'a default namespace': CLEAN.replace(
      /<wp:post_type>(.*?)<\/wp:post_type>/g,
      '<post_type xmlns="http://wordpress.org/export/1.2/">$1</post_type>',
    ),
    'undeclared prefixes': CLEAN.replace(/xmlns:\w+="[^"]*"/g, ''),
    'indented CDATA and comments': CLEAN.replace(
      /<excerpt:encoded>(.*?)<\/excerpt:encoded>/,
      '<!-- <item> --><excerpt:encoded >\n  $1\n</excerpt:encoded\n>',
    ),
    'an escaped title': title('Tom &amp; Jerry'),
    'a title escaped twice': title('Tom&#32;&amp;amp; Jerry'),
    'HTML entities, tags and a bare ampersand': title('<em>Tom</em>&nbsp;& Jerry&#1;'),
  }),
)('%s gives the same posts', async (_, content) => {
  const site = await testSite();
  expect((await site.import(scratchFile(content))).added).toMatchObject({ posts: { post: 2 }, authors: 1 });
  expect(await site.get(post, 1)).toMatchObject({
    title: 'Tom & Jerry',
    content: CONTENT,
    excerpt: 'Short',
    meta: { note: 'a:1:{i:0;s:3:"a\nb";}' },
    author: { id: 3, name: 'ANN' },
    terms: { category: [{ id: 4 }] },
  });
});

test.each(['a <![CDATA[ b ]]> c', ']]>', '<script>//<![CDATA[\nx\n//]]></script> <![CDATA[ ]]>'])(
  'the unescaped nested CDATA %j is kept',
  async (content) => {
    const site = await testSite();
    await site.import(
      scratchFile(wxr([item({ id: 1, content: 'HERE' }), item({ id: 2 })]).replace('HERE', content)),
    );
    expect([(await site.get(post, 1)).content, await site.count(post)]).toEqual([content, 2]);
  },
);

test('entities are neither fetched nor expanded', async () => {
  const site = await testSite();
  const doctype = `<!DOCTYPE rss [<!ENTITY file SYSTEM "file://${scratchFile('secret')}"><!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>\n<rss`;
  await site.import(scratchFile(title('&file; &b;').replace('<rss', doctype)));
  expect((await site.get(post, 1)).title).toBe('&file; &b;');
});

const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split('\n').length;

test.each([
  ['', 'line 1: The file is empty.'],
  ['{"posts":[]}', 'This is JSON, not a WordPress export'],
  ['<!doctype html><html><body>Sign in</body></html>', 'This is a web page'],
  ['<?xml version="1.0"?><feed></feed>', 'XML that starts with <feed>'],
  ['PK\u0003\u0004', 'This is a zip archive'],
  [CLEAN.replace(/<wp:wxr_version>.*?<\/wp:wxr_version>/, ''), 'It has no <wp:wxr_version>'],
  [CLEAN.replace('>1.2<', '>abc<'), `line 7: The export's version is "abc"`],
  [CLEAN.replace('<channel>', '<chanel>'), 'line 5: <chanel> stands where an export has <channel>'],
  [
    CLEAN.slice(0, CLEAN.indexOf('Short')),
    `line ${lineOf(CLEAN, 'Short')}: The file ends inside the <item> of line ${lineOf(CLEAN, '<item>')}, so it was cut off`,
  ],
  [CLEAN.replace('</rss>', ''), 'so it was cut off'],
  [
    CLEAN.replace('</item>\n<item>', '<item>'),
    `<item> starts before the <item> of line ${lineOf(CLEAN, '<item>')} is closed`,
  ],
  [CLEAN.replace('</wp:postmeta>', ''), '</item> does not close the <wp:postmeta>'],
  [CLEAN.replace('</guid>', ''), `line ${lineOf(CLEAN, '<guid>')}: <guid> is not closed`],
  [CLEAN.replace('[1]]></wp:post_id>', '[1</wp:post_id>'), '<wp:post_id> is not closed'],
  [CLEAN + CLEAN, 'A second export starts here'],
  [iconv.encode(CLEAN, 'windows-1252'), `line ${lineOf(CLEAN, 'Café')}: The text here is not UTF-8`],
  [gzipSync(CLEAN).subarray(0, 300), 'It cannot be read: unexpected end of file'],
])('a file that is no whole export changes nothing: %2$s', async (content, message) => {
  const site = await testSite();
  const start = site.statements.length;
  const error = await site.import(scratchFile(content)).catch((one) => one);
  expect(error.message).toContain(message);
  expect([
    error.message.match(/^export\.xml|Nothing was imported\.$/g).length,
    site.statements.length,
  ]).toEqual([2, start]);
});

test('a code page can be named, and a stray byte in UTF-8 is reported', async () => {
  const [first, second] = [await testSite(), await testSite()];
  await first.import(scratchFile(iconv.encode(CLEAN, 'windows-1252')), { encoding: 'windows-1252' });
  expect((await first.get(post, 1)).content).toBe(CONTENT);
  const [before, after] = CLEAN.split('Short').map((part) => Buffer.from(part));
  const { changed } = await second.import(scratchFile(Buffer.concat([before, Buffer.from([0xe3]), after])));
  expect(changed).toMatchObject([{ count: 1, examples: [`from line ${lineOf(CLEAN, 'Short')}`] }]);
});

test('well-formed text reads as an XML parser reads it, wherever the chunks are cut', () => {
  const words = (...parts) =>
    fc.array(fc.constantFrom('a', 'é', ...parts), { maxLength: 5 }).map((list) => list.join(''));
  const section = words(']', ' ', '&amp;', '</title>', '</item>', '<![CDATA[', '\n').map(
    (text) => `<![CDATA[${text}]]>`,
  );
  const source = fc
    .array(fc.oneof(words('&amp;', '&lt;', '&#233;', '&#x1F389;', '>a'), section), { maxLength: 4 })
    .map((list) => list.join(''));
  const property = fc.property(
    fc.array(source, { maxLength: 3 }),
    fc.integer({ min: 1, max: 40 }),
    (titles, size) => {
      const xml = `<rss><channel>${titles.map((one) => `<item><title>${one}</title></item>`).join('')}</channel></rss>`;
      const [parser, expected] = [new SaxesParser(), []];
      parser.on('opentag', ({ name }) => name === 'title' && expected.push(''));
      for (const event of ['text', 'cdata']) parser.on(event, (text) => expected.push(expected.pop() + text));
      parser.write(xml).close();

      const scanner = new Scanner();
      const entries = xml.match(new RegExp(`.{1,${size}}`, 'gs')).flatMap((chunk) => scanner.write(chunk));
      expect([...entries, ...scanner.write('', true)].map(({ children }) => children[0].text)).toEqual(
        expected,
      );
    },
  );
  fc.assert(property, { numRuns: 3000, seed: SEED });
});
