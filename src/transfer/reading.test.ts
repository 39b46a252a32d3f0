import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { sheetSite } from '#test/sheets';
import { testSite } from '#test/site';
import { workbook, zip } from '#test/workbook';
import { joinList, splitList } from '../fields/cell.js';
import { DateReader, readTime } from './dates.js';
import { decodeText } from './decode.js';
import { readNumeral } from './numerals.js';
import { guardText, unguardText } from './text-guard.js';

const CLEAN = 'title,price,listed,sold\nCitroën Café,1234.50,2026-03-29,yes\n';

test.each([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16 with tabs', iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf-16le', { addBOM: true })],
  ['UTF-16 without a mark', iconv.encode(CLEAN, 'utf-16be')],
  [
    'a German Excel',
    iconv.encode('TITLE;Price;Listed;Sold\r\nCitroën Café;1.234,50 €;29.03.2026;WAHR\r\n', 'cp1252'),
  ],
  ['a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
  ['a title and empty rows', `Stock, March\n,,,\n\n${CLEAN}\n,,,\n`],
  ['a separator line', 'sep=|\rtitle|price|listed|sold\rCitroën Café|EUR 1 234,5|29 mars 2026|x'],
  ['American spellings', 'Title , Price,Listed,Sold\n Citroën Café , "€1,234.50","Sun, March 29th, 2026",Y'],
  [
    'a workbook',
    workbook({
      Notes: [['Hello']],
      Cars: [
        ['Stock'],
        [],
        ['title', 'price', 'listed', 'sold'],
        ['Citroën Café', 1234.5000000000002, new Date('2026-03-29'), true],
      ],
    }),
  ],
])('a file with %s reads as a clean one', async (_, file) => {
  const site = await sheetSite(testSite);
  expect(await site.read(file)).toMatchObject({ written: true, faults: [] });
  expect(await site.cars()).toMatchObject([
    { title: 'Citroën Café', fields: { price: { amount: '1234.50' }, listed: '2026-03-29', sold: true } },
  ]);
});

test('what nothing settles is asked, and another cell or an option settles it', async () => {
  const site = await sheetSite(testSite);
  const file = 'title;litres;listed\nA;1.234;03/04/2026\n';
  expect(await site.read(file)).toMatchObject({
    written: false,
    questions: [
      { option: 'decimal', text: 'Row 2, "litres": what does "1.234" mean?' },
      { option: 'dateOrder', answers: [{ label: '3 April 2026: the day comes first' }, { value: 'mdy' }] },
    ],
  });
  expect((await site.read(`${file}B;1,5;13/04/2026\nC;1.5;04/13/2026`)).questions).toHaveLength(2);
  await site.read(`${file}B;1,5;13/04/2026`);
  await site.read(file, { decimal: 'point', dateOrder: 'mdy' });
  expect((await site.cars()).map(({ fields }) => [fields.litres, fields.listed])).toEqual([
    [1234, '2026-04-03'],
    [1.5, '2026-04-13'],
    [1.234, '2026-03-04'],
  ]);
});

test('dates and times that have lost their format are read, and other numbers are explained', async () => {
  const site = await sheetSite(testSite);
  const headings = ['listed', 'viewing', 'opens'];
  await site.read(`${headings.join(';')}\n46110;46110,8125;0,25`);
  await site.read(workbook({ Cars: [headings, [46110, 46110.8125, 0.25]] }));
  await site.read(workbook({ Cars: [headings, [44648, 44648.8125, 0.25]] }, { from1904: true }));
  const fields = { listed: '2026-03-29', viewing: '2026-03-29T19:30:00', opens: '06:00:00' };
  expect(await site.cars()).toMatchObject([{ fields }, { fields }, { fields }]);
  const message = expect.stringContaining('format the column as dates');
  expect((await site.read('date,listed\n2026,290326')).faults).toEqual([
    { row: 2, column: 'date', message },
    { row: 2, column: 'listed', message },
  ]);
});

test('failed formulas, a row of totals and a repeated heading are errors', async () => {
  const site = await sheetSite(testSite);
  const rows = [
    ['title', 'year'],
    [{ error: '#DIV/0!' }, 1999],
    ['B', { formula: 'B2+1' }],
    ['Total', 3999],
  ];
  expect((await site.read(workbook({ Cars: rows }))).faults).toMatchObject([
    { row: 2, column: 'title', message: expect.stringContaining('#DIV/0!') },
    { row: 3, column: 'year' },
    { row: 4, message: expect.stringContaining('row of totals') },
  ]);
  const twice = 'year,year\n1999,2000';
  expect((await site.read(twice)).problem).toContain('"year" and "year (2)" both mean');
  await site.read(twice, { columns: [['year', '']] });
  expect(await site.cars()).toMatchObject([{ fields: { year: 2000 } }]);
});

test('a workbook keeps its numbers, times and row numbers, and its sheet is asked for', async () => {
  const site = await sheetSite(testSite);
  const rows = [
    [],
    ['title', 'litres', 'opens', 'viewing'],
    [900, 1.234, new Date('1899-12-30T19:30Z'), new Date('2026-03-29T10:10:10Z')],
    [],
    ['B', 'big'],
  ];
  const file = workbook({ New: rows, Old: [['title'], ['C']] });
  expect((await site.read(file)).questions).toMatchObject([{ option: 'sheet' }]);
  expect((await site.read(file, { sheet: 'new', skipInvalid: true })).faults).toMatchObject([
    { row: 5, column: 'litres' },
  ]);
  expect(await site.cars()).toMatchObject([
    { title: '900', fields: { litres: 1.234, opens: '19:30:00', viewing: '2026-03-29T10:10:10' } },
  ]);
});

test.each([
  ['', 'The file is empty.'],
  ['title,year\nA,1\n"B,2\nC,3', 'Row 3: A quotation mark is never closed.'],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old Excel file \(\.xls\).*save it as .*\.xlsx/],
  [
    zip({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet', 'content.xml': '<a/>' }),
    /\.ods.*save it as/,
  ],
  ['<html><table><tr><td>title</td></tr></table></html>', /web page or XML.*save it as/],
  [workbook({ A: [['title']] }).subarray(0, 200), 'not a whole xlsx workbook'],
  [Buffer.concat([Buffer.from('\ufefftitle\n'), Buffer.from([0xe9, 0x41])]), 'Line 2 is not valid utf-8'],
])('a broken file is refused with its cause: %#', async (file, message) => {
  await expect((await sheetSite(testSite)).read(file)).rejects.toThrow(message);
});

test.each([
  ['windows-1252', 'Müller’s Café, 12 €'],
  ['windows-1252', 'Crème, mañana, £12'],
  ['windows-1250', 'Łódź, Dvořák, Kraków'],
  ['windows-1251', 'Москва, новый автомобиль в хорошем состоянии'],
  ['windows-1251', 'Да'],
  ['windows-1253', 'Αθήνα'],
  ['windows-1254', 'Şişli, Ağrı'],
  ['macintosh', 'Köln, Müller'],
  ['macintosh', 'Café'],
  ['cp850', 'Köln, Müller'],
  ['shift_jis', 'これは新しい自動車です'],
])('text in %s is read rightly or asked about: %s', (encoding, words) => {
  const bytes = iconv.encode(`title\n${words}`, encoding);
  const read = decodeText(bytes);
  if (typeof read === 'string') expect(read).toBe(`title\n${words}`);
  else expect(read.answers.map(({ value }) => value)).toContain(encoding);
  expect(decodeText(bytes, encoding)).toBe(`title\n${words}`);
});

test.each([
  ["1'234.5", { point: '1234.5' }],
  ['12,34,567', { point: '1234567' }],
  ['(1,5)', { comma: '-1.5' }],
  ['5,-', { comma: '5.00' }],
  ['0,123', { comma: '0.123' }],
  ['1.5E+3', { point: '1500' }],
  ['1,234', { point: '1234', comma: '1.234' }],
  ['1,2,3', {}],
  ['-', {}],
])('the number %s', (text, readings) => expect(readNumeral(text)).toEqual(readings));

test.each([
  ['29-Mar-26', '2026-03-29T00:00:00'],
  ['29. März 2026 19:30', '2026-03-29T19:30:00'],
  ['29 de marzo de 2026', '2026-03-29T00:00:00'],
  ['2026/3/29 12:05 AM', '2026-03-29T00:05:00'],
  ['2026-07-01T10:00:00.000Z', '2026-07-01T12:00:00'],
  ['2026年3月29日', '2026-03-29T00:00:00'],
  ['31/02/2026', undefined],
  ['March 2026', undefined],
  ['1 jui 2026', undefined],
])('the date %s', (text, local) => {
  expect(new DateReader({ language: 'en', timeZone: 'Europe/Paris' }).read(text).dmy).toBe(local);
});

test('times are read on either clock', () => {
  expect(['7:30 pm', '7pm', '19.30', '19h30'].map(readTime)).toEqual([
    '19:30:00',
    '19:00:00',
    '19:30:00',
    '19:30:00',
  ]);
});

test('any text and any list come back from their cells, and none starts a formula', () => {
  const text = fc.string({ unit: fc.constantFrom(...`'"=+-@ \t\n,;|01aé`), minLength: 1 });
  fc.assert(
    fc.property(text, fc.array(text), (one, list) => {
      expect(unguardText(guardText(one))).toBe(one);
      expect(guardText(one)).not.toMatch(/^\s*[=+\-@]/);
      expect(splitList(joinList(list))).toEqual(list);
    }),
    { numRuns: 3000 },
  );
});
