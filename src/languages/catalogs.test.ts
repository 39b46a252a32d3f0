import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { mo, po } from 'gettext-parser';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { scratchFile, scratchFolder } from '#test/site';
import { translator } from '../kernel/translate.js';
import { readCatalogFile } from './catalog-file.js';
import { Languages } from './languages.js';
import { pluralHeaderFor, pluralRuleOf } from './plural-forms.js';
import { fallbacksOf } from './tags.js';

const POLISH = String.raw`# Sklep
msgid ""
msgstr ""
"Content-Type: text/plain; charset=UTF-8\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<12 "
"|| n%100>14) ? 1 : 2);\n"

msgid "Price"
msgstr "Wartość"

msgctxt "verb"
msgid "Order"
msgstr "Zamów"

msgid "{count} car"
msgid_plural "{count} cars"
msgstr[0] "{count} samochód"
msgstr[1] "{count} samochody"
msgstr[2] "{count} samochodów"

#, fuzzy
msgid "Guess"
msgstr "Zgadnij"

msgid "Empty"
msgstr ""

#~ msgid "Gone"
#~ msgstr "Brak"
`;
const LATIN_2 = POLISH.replace('UTF-8', 'ISO-8859-2');
const compiled = (text) => {
  const table = po.parse(text);
  delete table.translations[''].Guess;
  return mo.compile({ ...table, charset: /charset=([\w-]+)/.exec(text)[1] });
};

describe('a catalog', () => {
  test.each([
    ['as it is', 'po', POLISH],
    ['with a byte-order mark and CRLF', 'po', `\ufeff${POLISH.replaceAll('\n', '\r\n')}`],
    ['with the line ends of an old Mac', 'po', POLISH.replaceAll('\n', '\r')],
    ['in UTF-16', 'po', iconv.encode(POLISH, 'utf-16')],
    ['in the code page that it names', 'po', iconv.encode(LATIN_2, 'iso-8859-2')],
    ['saved as UTF-8 under its old header', 'po', LATIN_2],
    ['with the charset of a template', 'po', POLISH.replace('UTF-8', 'CHARSET')],
    ['compiled', 'mo', compiled(POLISH)],
    ['compiled in a code page', 'mo', compiled(LATIN_2)],
  ])('reads the same %s', (_, ending, content) => {
    const { find } = readCatalogFile(scratchFile(content, `pl.${ending}`));
    expect([find('', 'Price'), find('verb', 'Order')]).toEqual(['Wartość', 'Zamów']);
    expect([1, 3, 5, 22, 112].map((count) => find('', '{count} car', count).slice(8))).toEqual([
      'samochód',
      'samochody',
      'samochodów',
      'samochody',
      'samochodów',
    ]);
    for (const text of ['Order', 'Guess', 'Empty', 'Gone', 'constructor'])
      expect(find('', text)).toBeUndefined();
  });

  test.each([
    ['po', POLISH.replace('"Wartość"', '"Wartość'), /pl\.po: End-of-line within string at line \d+/],
    ['po', POLISH.replace('msgstr "Zamów"', 'msgtsr "Zamów"'), /Invalid key name "msgtsr" at line 13/],
    ['po', iconv.encode(POLISH, 'iso-8859-2'), /Line 9 is not UTF-8/],
    ['po', iconv.encode(POLISH.replace('UTF-8', 'klingon'), 'iso-8859-2'), /charset "klingon" is not known/],
    ['po', POLISH.replace('n==1', 'process.exit()'), /header Plural-Forms/],
    ['po', '<html>Not found</html>', /is no \.po file/],
    ['mo', POLISH, /pl\.mo: It is no \.mo file/],
    ['mo', compiled(POLISH).subarray(0, -9), /cut short/],
  ])('that is broken is named with its cause (%#)', (ending, content, cause) => {
    expect(() => readCatalogFile(scratchFile(content, `pl.${ending}`))).toThrow(cause);
  });
});

test('plural rules have the precedence of C', () => {
  const formFor = (rule, count) => pluralRuleOf(`nplurals=9; plural=${rule};`)(count);
  expect(formFor('1 + n * 2 - 7 / 2', 3)).toBe(4);
  expect(formFor('n == 1 || n > 5 && !(n % 2)', 1)).toBe(1);
  expect(formFor('n < 2 ? n ? 7 : 8 : 9', 0)).toBe(8);
  for (const rule of ['n ==', '(n', 'n ? 1', 'n 1', '('.repeat(5000)])
    expect(() => formFor(rule, 1)).toThrow(/header/);
});

test('a new catalog gets the plural rule of its language', () => {
  const forms = { ja: 1, de: 2, fr: 2, is: 2, ru: 3, pl: 3, cs: 3, he: 3, lt: 3, lv: 3, ro: 3, sl: 4, ar: 6 };
  for (const [language, count] of Object.entries(forms))
    expect(pluralHeaderFor(language), language).toContain(`nplurals=${count};`);
  expect(pluralHeaderFor('fr')).toContain('n > 1');
  expect(pluralHeaderFor('xx')).toBeUndefined();
});

test('a language falls back on its relatives, but never on another script', () => {
  expect(fallbacksOf('de-CH')).toEqual(['de-CH', 'de', 'de-Latn', 'de-DE']);
  expect(fallbacksOf('zh-Hant')).toEqual(['zh-Hant', 'zh-TW']);
  expect(fallbacksOf('en-GB')).toEqual(['en-GB', 'en']);
});

describe('the translations of a site', () => {
  const t = translator('shop');
  const entries = (texts) =>
    Object.entries(texts)
      .map(([text, translation]) => `msgid "${text}"\nmsgstr "${translation}"\n`)
      .join('\n');

  function languagesWith(files) {
    const [folder, errors] = [scratchFolder(), []];
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    const log = { error: (_, message) => errors.push(message) };
    const languages = new Languages(join(folder, 'site'), () => 'en', log);
    const remove = languages.add('shop', pathToFileURL(join(folder, 'shop')), 'the test');
    return { languages, errors, remove, say: (language, work) => languages.speak({ language }, work) };
  }

  test('go from the site’s own to the plugin’s, from the region to the language, and on to English', () => {
    const { say, remove } = languagesWith({
      'site/shop/de.po': entries({ Basket: 'Tasche' }),
      'site/de.po': entries({ Car: 'Wagen', Street: 'Weg' }),
      'shop/de_CH.po': entries({ Street: 'Strasse', Basket: 'Körbli' }),
      'shop/shop-de_DE.po': entries({ Street: 'Straße', Price: 'Preis' }),
    });
    const all = () => ['Basket', 'Street', 'Price', 'Car', 'Other'].map((text) => t(text)).join();
    expect(say('de-CH', all)).toBe('Tasche,Strasse,Preis,Wagen,Other');
    expect(say('de', all)).toBe('Tasche,Straße,Preis,Wagen,Other');
    expect([say('', all), all()]).toEqual(Array(2).fill('Basket,Street,Price,Car,Other'));
    remove();
    expect(say('de', all)).toBe('Tasche,Weg,Price,Wagen,Other');
  });

  test('are read only when they are needed, and a broken one spoils only itself', () => {
    const { say, languages, errors } = languagesWith({
      'shop/pl.po': 'msgid "a',
      'shop/pl.mo': compiled(POLISH),
    });
    expect([say('en', () => t('Price')), say('de', () => t('Price')), errors]).toEqual([
      'Price',
      'Price',
      [],
    ]);
    expect(say('pl', () => [t('Price'), t.plural(22_000, '{count} car', '{count} cars')])).toEqual([
      'Wartość',
      '22\u00a0000 samochodów',
    ]);
    expect(languages.faults).toEqual([expect.stringMatching(/pl\.po: End-of-line within string/)]);
    expect(errors).toHaveLength(1);
  });

  test('give a label from the domain that marked it, and leave one that is only spelled like a text', () => {
    const { say } = languagesWith({ 'shop/de.po': entries({ Basket: 'Korb', Main: 'Hauptmenü' }) });
    const labels = [t.later('Basket'), 'Main', 'Tag', 'Order'];
    expect(say('de', () => labels.map(translator('other').label))).toEqual(['Korb', 'Main', 'Tag', 'Order']);
  });
});
