import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { field } from 'quoin';
import { expect, test } from 'vitest';
import { forAll, SEED, textOf } from '#test/seed';
import { FormNode } from '../../src/fields/form/node.js';
import { multiplyMoney } from '../../src/fields/kinds/money.js';
import { excessInJson } from '../../src/kernel/json.js';
import { parseLocalTime, toInstant, toLocalTime, toUtc } from '../../src/kernel/time.js';
import { DateReader } from '../../src/transfer/dates.js';
import { FileNotation } from '../../src/transfer/notation.js';
import { readNumeral } from '../../src/transfer/numerals.js';
import { readTable } from '../../src/transfer/read-table.js';
import { readDateSerial } from '../../src/transfer/serials.js';
import { urlencodedParser } from '../../src/web/forms/urlencoded.js';
import { readDate, writeDate } from '../../src/wordpress/acf/dates.js';
import { fromAcf, toAcf } from '../../src/wordpress/acf/values.js';
import { keyTree, pick } from '../../src/wordpress/rest/key-tree.js';
import { nest } from '../../src/wordpress/rest/parameters.js';

const SETTINGS = { language: 'en', timeZone: 'UTC' };
const moment = fc.integer({ min: 200_000, max: 2 ** 31 - 1 }).map((seconds) => new Date(seconds * 1000));
const local = moment.map(toUtc);
const day = local.map((time) => time.slice(0, 10));
const cents = fc.oneof(
  fc.integer(),
  fc.integer({ min: -9999, max: 9999 }),
  fc.integer({ min: -8e14, max: 8e14 }),
);
const amountOf = (count) =>
  `${count < 0 ? '-' : ''}${String(count).replace('-', '').padStart(3, '0').replace(/..$/, '.$&')}`;
const text = textOf([...'aé😀 ,;|"\'[{&+%=1']).map((some) => `a${some}z`);
const few = (item) => fc.array(item, { minLength: 1, maxLength: 3 });

const KINDS = {
  text: [field.text(), text],
  texts: [field.text({ many: true }), few(text)],
  longText: [field.longText(), few(text).map((lines) => lines.join('\n'))],
  integer: [field.integer(), fc.maxSafeInteger()],
  decimal: [field.decimal(), fc.double({ min: -1e15, max: 1e15, noNaN: true })],
  decimals: [field.decimal({ many: true }), few(fc.integer({ min: -1e5, max: 1e5 }).map((n) => n / 1000))],
  money: [
    field.money({ currency: 'EUR', currencies: ['GBP'] }),
    fc.record({ amount: cents.map(amountOf), currency: fc.constantFrom('EUR', 'GBP') }),
  ],
  boolean: [field.boolean(), fc.boolean()],
  choices: [
    field.choice(['a', 'b, c', '0'], { many: true }),
    fc.subarray(['a', 'b, c', '0'], { minLength: 1 }),
  ],
  rating: [field.rating(), fc.integer({ min: 1, max: 5 })],
  date: [field.date(), day],
  time: [field.time(), local.map((time) => time.slice(11))],
  dateTime: [field.dateTime(), local],
  colour: [field.colour(), fc.nat(0xffffff).map((n) => `#${n.toString(16).padStart(6, '0')}`)],
  mapPoint: [
    field.mapPoint(),
    fc.record({
      lat: fc.integer({ min: -900, max: 900 }).map((n) => n / 10),
      lng: fc.integer({ min: -180, max: 180 }),
      address: text,
    }),
  ],
  rows: [
    field.repeater({ a: field.text(), b: field.integer() }),
    few(fc.record({ a: text, b: fc.integer() })),
  ],
};

function taken(one, input) {
  const place = { path: '', issues: [] };
  const value = one.read(one.accept(input, undefined, place), place);
  expect(place.issues).toEqual([]);
  return value;
}

test.each(Object.entries(KINDS))(
  'a value of %s comes back from its cell, its form and ACF',
  (_, [one, inputs]) => {
    forAll(40, inputs, (input) => {
      const value = taken(one, input);
      const notation = new FileNotation({}, SETTINGS, 1900).at({ row: 1, heading: '', isTyped: false });
      expect(taken(one, one.cell.read(one.cell.write(value), notation))).toEqual(value);
      const sent = FormNode.of(one.form.fill(value).entries('f')).at('f');
      // A box that is left unticked changes nothing.
      expect(taken(one, one.form.read(sent, undefined) ?? false)).toEqual(value);
      expect(one.form.read(sent, value)).toBeUndefined();
      if (!one.inner) expect(taken(one, fromAcf(one, toAcf(one, value)))).toEqual(value);
    });
  },
);

test('any JSON is taken or refused by each kind of field, and never breaks it', () => {
  forAll(100, fc.jsonValue({ maxDepth: 2 }), (json) => {
    for (const [one] of Object.values(KINDS)) {
      const place = { path: '', issues: [], complete: true };
      const value = one.read(one.accept(json, undefined, place));
      one.check(value, undefined, place);
      if (place.issues.length === 0) expect(one.read(JSON.parse(JSON.stringify(value)))).toEqual(value);
    }
  });
});

test('money multiplies exactly', () => {
  forAll(150, cents, fc.integer(), (count, times) => {
    const { amount } = multiplyMoney({ amount: amountOf(count), currency: 'EUR' }, times);
    expect(amount).toBe(amountOf(BigInt(count) * BigInt(times)));
  });
});

test('a number is read as its language writes it', () => {
  const marks = {
    en: 'point',
    'en-IN': 'point',
    'de-CH': 'point',
    de: 'comma',
    fr: 'comma',
    sv: 'comma',
    pl: 'comma',
  };
  const formats = Object.entries(marks).map(([language, mark]) => [
    new Intl.NumberFormat(language, { minimumFractionDigits: 2 }),
    mark,
  ]);
  forAll(150, cents.map(amountOf), (amount) => {
    for (const [format, mark] of formats) expect(readNumeral(format.format(amount))[mark]).toBe(amount);
  });
});

test('a date is read as its language writes it, and as a count of days', () => {
  const reader = new DateReader(SETTINGS);
  const formats = ['en-US', 'en-GB', 'de', 'fr', 'es', 'it', 'nl', 'pt'].flatMap((language) =>
    ['numeric', 'long'].map((month) => {
      const format = new Intl.DateTimeFormat(language, {
        year: 'numeric',
        month,
        day: 'numeric',
        timeZone: 'UTC',
      });
      const clock = new Intl.DateTimeFormat(language, { timeStyle: 'medium', timeZone: 'UTC' });
      return [(date) => `${format.format(date)} ${clock.format(date)}`, language === 'en-US' ? 'mdy' : 'dmy'];
    }),
  );
  forAll(100, moment, (date) => {
    for (const [write, order] of formats)
      expect(reader.read(write(date))[order], write(date)).toBe(toUtc(date));
    expect(readDateSerial(String(date / 86_400_000 + 25_569), 1900)).toBe(toUtc(date));
  });
});

test('a day is real if the calendar has it, and a time on a clock leads back to that time', () => {
  forAll(
    500,
    fc.integer({ min: 1600, max: 2400 }),
    fc.nat(13),
    fc.constantFrom(0, 1, 28, 29, 30, 31, 32),
    (year, month, date) => {
      const written = [year, month, date].map((part) => String(part).padStart(2, '0')).join('-');
      const isReal = new Date(Date.UTC(year, month - 1, date)).toISOString().startsWith(written);
      expect(parseLocalTime(written)).toBe(isReal ? `${written}T00:00:00` : undefined);
    },
  );
  forAll(100, moment, fc.constantFrom('Europe/London', 'Australia/Lord_Howe', '+05:45'), (date, zone) => {
    const shown = toLocalTime(date, zone);
    expect(toLocalTime(toInstant(shown, zone), zone)).toBe(shown);
  });
});

test('a date comes back from any format of ACF’s date picker', () => {
  const parts = fc.tuple(
    fc.constantFrom('yy', 'y'),
    fc.constantFrom('mm', 'm', 'M', 'MM'),
    fc.constantFrom('dd', 'd'),
  );
  const format = fc
    .tuple(
      fc.constantFrom('', 'D, ', 'DD '),
      parts.chain((all) => fc.shuffledSubarray(all, { minLength: 3 })),
      fc.constantFrom('/', '.', ' ', " 'of' "),
    )
    .map(([weekday, order, between]) => weekday + order.join(between));
  forAll(150, day, fc.oneof(format, fc.constantFrom('yymmdd', '@')), (date, one) => {
    expect(readDate(writeDate(date, one), one)).toBe(date);
  });
});

test('a table comes back from CSV, with any delimiter, line end and encoding', async () => {
  const headings = ['title', 'price', 'notes'];
  const row = fc.tuple(
    text,
    text,
    few(text).map((lines) => lines.join('\n')),
  );
  const ways = [
    fc.constantFrom(...',;\t|'),
    fc.constantFrom('\n', '\r\n'),
    fc.constantFrom('utf8', 'utf16le'),
  ];
  const property = fc.asyncProperty(few(row), ...ways, async (rows, delimiter, end, encoding) => {
    const csv = stringify([headings, ...rows], { delimiter }).replaceAll('\n', end);
    const table = await readTable(Buffer.from(`\ufeff${csv}`, encoding), (one) => headings.includes(one), {});
    expect([table.headings, ...table.rows.map(({ cells }) => cells)]).toEqual([headings, ...rows]);
  });
  await fc.assert(property, { seed: SEED, numRuns: 100 });
});

test('a URL-encoded form reads as a browser wrote it, wherever the chunks are cut', async () => {
  const property = fc.asyncProperty(
    few(fc.tuple(text, fc.string({ unit: 'binary' }))),
    fc.integer({ min: 1, max: 9 }),
    async (entries, size) => {
      const [body, read] = [Buffer.from(String(new URLSearchParams(entries))), []];
      const parser = urlencodedParser((...entry) => read.push(entry));
      for (let at = 0; at < body.length; at += size) parser.write(body.subarray(at, at + size));
      await new Promise((resolve) => parser.end(resolve));
      expect(read).toEqual(entries);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 200 });
});

const name = fc.constantFrom('a', 'b', 'é c', 'constructor', '__proto__');
const { tree, record } = fc.letrec((tie) => ({
  tree: fc.oneof({ maxDepth: 3 }, text, few(text), tie('record')),
  record: fc.dictionary(name, tie('tree'), { minKeys: 1, maxKeys: 3, noNullPrototype: true }),
}));
const entriesOf = (value, nameOf, path) =>
  typeof value === 'string'
    ? [[path, value]]
    : Object.entries(value).flatMap(([key, part]) =>
        entriesOf(part, nameOf, path ? nameOf(path, Array.isArray(value) ? '' : key) : key),
      );

test('REST parameters nest as they were flattened, and `_fields` keeps what it names', () => {
  forAll(150, record, (value) => {
    expect(JSON.stringify(nest(entriesOf(value, (path, key) => `${path}[${key}]`)))).toBe(
      JSON.stringify(value),
    );
    const [[path]] = entriesOf(value, (start, key) => (key ? `${start}.${key}` : start));
    const kept = path.split('.').reduceRight(
      (inner, key) => ({ [key]: inner }),
      path.split('.').reduce((part, key) => part[key], value),
    );
    expect(JSON.stringify(pick(value, keyTree([path])))).toBe(JSON.stringify(kept));
  });
});

test('a form’s tree gives back what was sent, and equals itself in any order of names', () => {
  forAll(150, record, (value) => {
    const entries = entriesOf(value, (path, key) => (key ? `${path}.${key}` : path));
    const node = FormNode.of(entries);
    expect(node.entries()).toEqual(entries);
    expect(FormNode.of(entries.toSorted(([a], [b]) => a.localeCompare(b))).equals(node)).toBe(true);
    expect(FormNode.of(entries.slice(1)).equals(node)).toBe(false);
  });
});

test('JSON is too deep by its values, and not by the brackets in its text', () => {
  const depthOf = (value) =>
    typeof value === 'string' ? 0 : 1 + Math.max(...Object.values(value).map(depthOf));
  forAll(150, fc.oneof(tree, textOf([...'\\"[]'])), fc.integer({ min: 28, max: 33 }), (value, around) => {
    const json = '['.repeat(around) + JSON.stringify([value, value]) + ']'.repeat(around);
    expect(excessInJson(json) !== undefined).toBe(around + 1 + depthOf(value) > 32);
  });
});
