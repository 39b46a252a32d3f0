import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEED } from '#test/seed';
import { unserialize } from './php.js';

const text = (value) => `s:${Buffer.byteLength(value)}:"${value}";`;
const list = (items) =>
  `a:${items.length}:{${items.map((item, index) => `i:${index};${text(item)}`).join('')}}`;

test('reads scalars, lists, maps and objects', () => {
  const source = `a:4:{${text('a')}d:3.2000000000000002;i:7;a:2:{i:0;b:1;i:1;N;}${text('__proto__')}i:-1;${text('o')}O:3:"Foo":1:{${text('ツ')}${text('\\";}')}}}`;
  const { value, repaired } = unserialize(source);
  expect(Object.entries(value)).toEqual([
    ['7', [true, null]],
    ['a', 3.2],
    ['__proto__', -1],
    ['o', { ツ: '\\";}' }],
  ]);
  expect(repaired).toBe(source);
});

test('puts right the lengths that lost line ends or a replaced address shifted', () => {
  expect(unserialize(list(['a\r\nb";\r\nc', 'é']).replaceAll('\r', ''))).toEqual({
    value: ['a\nb";\nc', 'é'],
    repaired: list(['a\nb";\nc', 'é']),
  });
  expect(unserialize(list(['http://a/x', 'y']).replace('http://a', 'https://longer')).value).toEqual([
    'https://longer/x',
    'y',
  ]);
  expect(unserialize(list(['http://a-long-name/x', 'y', 'z']).replace('a-long-name', 'a')).value).toEqual([
    'http://a/x',
    'y',
    'z',
  ]);
});

test('any list of texts survives the loss of its carriage returns', () => {
  const piece = fc
    .array(fc.constantFrom('a', 'ツ', '"', ';', '";', '}', '\r\n', '\\', ':'), { maxLength: 12 })
    .map((parts) => parts.join(''));
  const property = fc.property(fc.array(piece, { maxLength: 4 }), (items) => {
    expect(unserialize(list(items).replaceAll('\r', ''))?.value).toEqual(
      items.map((item) => item.replaceAll('\r', '')),
    );
  });
  fc.assert(property, { numRuns: 3000, seed: SEED });
});

test.each([
  'plain',
  'a:2:{i:0;i:1;}',
  's:5:"abc',
  'a:1:{i:0;i:1;} more',
  'a:99999999999:{',
  'a:1:{i:0;'.repeat(9999),
])('%.30s is not serialized PHP', (source) => expect(unserialize(source)).toBeUndefined());
