import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '#test/site';
import { entriesOf, readCatalogFile, readTable } from '../languages/catalog-file.js';
import { findingsOf } from '../languages/tables.js';
import { addCatalog, subjectOf, updateCatalogs } from './translation.js';

const SOURCE = `import { translator } from 'quoin';
const t = translator('shop');
// t('In a comment')
const code = "t('In a string')", other = { t: (x: string) => x };
other.t('A method');
export const label = t.later("It's \\u00e9\\n");
export function basket<T>(items: T[], name: string) {
  // Translators: A button,
  // not the noun.
  const order = t.context('verb', 'Order');
  return <p title={t(\`Two \` + 'halves')}>It's t('text') {t(name)} {t(\`Hello \${name}\`)}
    {t.plural(
      Math.max(items.length, ')'.length), '{count} item', '{count} items')}
    {/* Translators: {link} says "here". */}
    {t.html('Pay {link}', { link: <a href="/">{t('here')}</a> })}
  </p>;
}
`;

function plugin(source = SOURCE) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules'));
  writeFileSync(join(folder, 'index.tsx'), source);
  for (const name of ['index.test.ts', 'node_modules/other.js'])
    writeFileSync(join(folder, name), "t('Not ours')");
  return folder;
}

test('the template has each text that is given to t, with its place and comment', async () => {
  const folder = plugin();
  const [path] = updateCatalogs(await subjectOf(folder, scratchFolder()));
  expect(path).toBe(join(folder, 'languages/shop.pot'));
  const entries = entriesOf(readTable(path).translations);
  expect(entries.map((one) => [one.msgctxt, one.msgid, one.msgid_plural, one.comments.reference])).toEqual([
    [undefined, "It's é\n", undefined, 'index.tsx:6'],
    [undefined, 'Two halves', undefined, 'index.tsx:11'],
    [undefined, '{count} item', '{count} items', 'index.tsx:12'],
    [undefined, 'Pay {link}', undefined, 'index.tsx:15'],
    [undefined, 'here', undefined, 'index.tsx:15'],
    ['verb', 'Order', undefined, 'index.tsx:10'],
  ]);
  expect([entries[3].comments.extracted, entries[5].comments.extracted]).toEqual([
    '{link} says "here".',
    'A button, not the noun.',
  ]);
});

test('an update keeps what was translated, also of a text that goes and comes back', async () => {
  const [folder, site] = [plugin(), scratchFolder()];
  const update = async (source) => {
    writeFileSync(join(folder, 'index.tsx'), source);
    updateCatalogs(await subjectOf(folder, site));
    return readFileSync(path, 'utf8');
  };
  const { path } = addCatalog(await subjectOf(folder, site), 'ru');
  const started = readFileSync(path, 'utf8');
  expect(started).toContain('msgstr[2] ""');
  const translated = started.replace(
    '#: index.tsx\nmsgid "Two halves"\nmsgstr ""',
    '# Mine\n#: index.tsx\nmsgid "Two halves"\nmsgstr "Половины"',
  );
  writeFileSync(path, `# By Ada\n${translated}`);
  expect(await update(SOURCE)).toBe(`# By Ada\n${translated}`);
  expect(await update(SOURCE.replace('halves', 'parts'))).toContain('#~ msgstr "Половины"');
  expect(await update(SOURCE)).toBe(`# By Ada\n${translated}`);
  expect(readCatalogFile(path).find('', 'Two halves')).toBe('Половины');

  const subject = await subjectOf(folder, site);
  expect(() => addCatalog(subject, 'ru')).toThrow(/is there already/);
  expect(() => addCatalog(subject, 'Russian')).toThrow(/is not a language/);
  writeFileSync(path, 'msgid "broken');
  await expect(update(SOURCE)).rejects.toThrow(/ru\.po: End-of-line/);
  expect(readFileSync(path, 'utf8')).toBe('msgid "broken');
  await expect(update('t(')).rejects.toThrow(/index\.tsx:1/);
});

test('a check finds missing texts, and placeholders that are lost or made up', async () => {
  const folder = plugin();
  writeFileSync(
    join(folder, 'de.po'),
    'msgid "Pay {link}"\nmsgstr "Zahle {Link}"\n\n#, fuzzy\nmsgid "here"\nmsgstr "hier"\n\n' +
      'msgid "{count} item"\nmsgid_plural "{count} items"\nmsgstr[0] "Ein Ding"\nmsgstr[1] "{count} Dinge"\n',
  );
  const { template } = await subjectOf(folder, scratchFolder());
  expect(findingsOf(readTable(join(folder, 'de.po')), template)).toEqual({
    total: 6,
    missing: ['"It\'s é\\n"', '"Two halves"', '"here"', '"Order" (verb)'],
    faults: ['"Pay {link}" lacks {link}.', '"Pay {link}" has no value for {Link}.'],
  });
});

test('what is named is translated in the site’s own folder', async () => {
  const site = scratchFolder();
  const { path } = addCatalog(await subjectOf('notify', site), 'pt_br');
  expect(path).toBe(join(site, 'languages/notify/pt-BR.po'));
  expect(readFileSync(path, 'utf8')).toContain('msgid "Published: {title}"');
  await expect(subjectOf('notifi', site)).rejects.toThrow('Did you mean "notify"?');
});
