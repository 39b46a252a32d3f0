import { randomBytes } from 'node:crypto';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { readCalendars } from '../../dist/plugins/events/ical/read.js';
import { DateReader } from '../../dist/src/transfer/dates.js';
import { readTable } from '../../dist/src/transfer/read-table.js';
import { mapValueLinks } from '../../dist/src/wordpress/links.js';
import { unserialize } from '../../dist/src/wordpress/php.js';
import { Scanner } from '../../dist/src/wordpress/wxr/scanner.js';

/** A PNG that says it has this many pixels on each side. */
function png(side) {
  const chunk = (name, data) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(name), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const size = Buffer.from(`${side.toString(16).padStart(8, '0').repeat(2)}0802000000`, 'hex');
  const chunks = [chunk('IHDR', size), chunk('IDAT', Buffer.alloc(9)), chunk('IEND', Buffer.alloc(0))];
  return Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), ...chunks]);
}

const zipped = (xml) => Buffer.from(zipSync({ 'xl/worksheets/sheet1.xml': Buffer.from(xml) }));
const sheet = (rows) => zipped(`<worksheet><sheetData>${rows}</sheetData></worksheet>`);

/** A zip file whose directory gives this size for its one file. */
function claiming(size) {
  const bytes = sheet(randomBytes(250_000).toString('base64'));
  bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
  return bytes;
}

export function fileCases(site) {
  const stored = (name, bytes) => {
    writeFileSync(join(site.folder, name), bytes);
    return join(site.folder, name);
  };
  const importing = (name, make) => () => site.import(stored(name, make()));
  const table = (make) => async () => (await readTable(Buffer.from(make()), () => false, {})).rows.length;
  const titleOf = (make) => () =>
    new Scanner().write(`<rss><channel><item><title>${make()}</title></item></channel></rss>`, true)[0]
      .children[0].text.length;
  const entities = `<!DOCTYPE rss [<!ENTITY a "aaaaaaaaaa">${[...'bcdefghij'].map((name, n) => `<!ENTITY ${name} "${`&${'abcdefghi'[n]};`.repeat(10)}">`).join('')}]>`;
  const spaces = gzipSync(Buffer.alloc(1024 ** 2, ' '));

  return [
    [
      'an upload',
      /too large.*256 MB/,
      () => {
        truncateSync(stored('a.pdf', '%PDF-1.4'), 257 * 1024 ** 2);
        return site.addMedia({ name: 'a.pdf', path: join(site.folder, 'a.pdf') });
      },
    ],
    [
      'an image',
      /120 megapixels/,
      () => site.addMedia({ name: 'a.png', path: stored('a.png', png(50_000)) }),
    ],
    [
      'a gzip bomb',
      /over 300 times its size/,
      importing('a.xml.gz', () => Buffer.concat([gzipSync('<rss><channel>'), ...Array(100).fill(spaces)])),
    ],
    ['a zip bomb', /unpacks to over 200 MB/, table(() => claiming(201 * 1024 ** 2))],
    [
      'a value in the far corner',
      /table is too large/,
      table(() => sheet('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>')),
    ],
    ['a row past the last', /table is too large/, table(() => sheet('<row r="4000000000"/>'))],
    ['many columns', /table is too large/, table(() => `a\n${'a,'.repeat(20_000)}`)],
    ['many carriage returns', /^0$/, table(() => `a${'\r'.repeat(30_000)}`)],
    [
      'a date of spaces',
      /^\{\}$/,
      () => JSON.stringify(new DateReader({ language: 'en', timeZone: 'UTC' }).read(`a${' '.repeat(1e6)}b`)),
    ],

    [
      'deep XML',
      /line 1: <image> starts before/,
      importing('b.xml', () => `<rss><channel>${'<image>'.repeat(1e5)}`),
    ],
    [
      'XML entities that multiply',
      /^&j;$/,
      () => new Scanner().write(`${entities}<rss><channel><title>&j;</title></channel></rss>`, true)[0].text,
    ],
    [
      'an XML value that never ends',
      /<title> is not closed within 64 MB/,
      () => {
        const scanner = new Scanner();
        for (scanner.write('<rss><channel><title>'); ; ) scanner.write('a'.repeat(1024 ** 2));
      },
    ],
    ['closing tags inside CDATA', /^1600000$/, titleOf(() => `<![CDATA[${'</title>'.repeat(200_000)}]]>`)],
    ['XML comments that never end', /^1000000$/, titleOf(() => '<!-- '.repeat(200_000))],
    ['a file of high bytes', /not a WordPress export/, importing('c.xml', () => `${'é'.repeat(250_000)}a`)],
    [
      'a deep calendar',
      /^1$/,
      async () => {
        const text = `BEGIN:VCALENDAR\n${'BEGIN:A\nEND:B\n'.repeat(100_000)}END:VCALENDAR`;
        const file = { name: 'a.ics', path: stored('a.ics', text), text: async () => text };
        return (await readCalendars([file], { options: {}, progress() {} })).length;
      },
    ],
    ['deep JSON of ACF', /nested too deeply/, importing('d.json', () => '['.repeat(1e5) + ']'.repeat(1e5))],

    [
      'deep serialized PHP',
      /^undefined$/,
      () => unserialize(`${'a:1:{i:0;'.repeat(1e5)}N;${'}'.repeat(1e5)}`),
    ],
    ['a count that is a lie', /^undefined$/, () => unserialize('a:99999999999:{i:0;N;}')],
    [
      'lengths that are lies',
      /^5001$/,
      () => {
        const items = Array.from({ length: 5000 }, (_, n) => `i:${n};s:200000:"a";`).join('');
        return unserialize(`a:5001:{${items}i:5000;s:2000000:"${'"'.repeat(2e6)}";}`).value.length;
      },
    ],
    [
      'PHP serialized again and again',
      /^true$/,
      () => {
        let text = '/a';
        for (let n = 0; n < 20_000; n++) text = `s:${text.length}:"${text}";`;
        return mapValueLinks(text, () => '/b') === text;
      },
    ],
  ];
}
