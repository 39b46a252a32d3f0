import { hash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { onBothDatabases, scratchFile, scratchFolder, testSite } from '#test/site';
import { MIGRATIONS } from '../../src/db/migrations.js';
import { sql } from '../../src/db/sql.js';
import { loadTables } from '../../src/transfer/backup/load-tables.js';
import { checkArchive } from '../../src/transfer/backup/read-archive.js';
import { bytesOf, headerOf, paddingAfter, readTar, TAR_END } from '../../src/transfer/backup/tar.js';
import { writeArchive } from '../../src/transfer/backup/write-archive.js';
import { databaseOf, restoreTo } from './support.js';

// Format 1, spelled out. Every release has to open it as it stands.
const ABOUT = {
  format: 1,
  quoin: '0.1.0',
  database: 1,
  created: '2026-06-15T12:00:00.000Z',
  tables: [
    { name: 'settings' },
    {
      name: 'plugin_notes',
      columns: [
        { name: 'id', type: 'integer', required: true },
        { name: 'text', type: 'text', required: true, default: '' },
      ],
      indexes: [{ name: 'plugin_notes:0123456789', unique: true, columns: ['text'] }],
    },
  ],
};
const ROWS = [
  ['tables/settings/000001.jsonl', '{"name":"title","value":"\\"Old shop\\""}\n'],
  ['tables/plugin_notes/000001.jsonl', '{"id":1,"text":"Milk"}\n'],
];

function entriesOf({ about, uploads = [['uploads/2026/06/a.txt', 'Hello']] } = {}) {
  const entries = [['backup.json', JSON.stringify({ ...ABOUT, ...about })], ...ROWS, ...uploads];
  const list = entries.map(([name, text]) => `${hash('sha256', text)}  ${name}\n`).join('');
  return [
    ...entries,
    ['checksums/000001.sha256', list],
    ['end.json', `{"checksums":"${hash('sha256', list)}"}\n`],
  ];
}

const tarOf = (entries) =>
  Buffer.concat([
    ...entries.flatMap(([name, text]) => {
      const bytes = Buffer.from(text);
      return [headerOf(name, bytes.length, new Date(0)), bytes, paddingAfter(bytes.length)];
    }),
    TAR_END,
  ]);
const fileOf = (entries) => scratchFile(gzipSync(tarOf(entries)), 'site.tar.gz');

test('format 1 is restored, also once a browser has unzipped it', async () => {
  const folder = scratchFolder();
  const restored = await restoreTo({ folder }, scratchFile(tarOf(entriesOf()), 'site.tar'));
  expect(restored).toEqual({ rows: { settings: 1, plugin_notes: 1 }, files: 1, notes: [] });
  const site = await testSite({}, { folder });
  expect([site.settings.title, (await site.visit('/uploads/2026/06/a.txt')).html]).toEqual([
    'Old shop',
    'Hello',
  ]);
});

onBothDatabases('an archive of an earlier version', (makeSite) => {
  test('is loaded into the tables of its time, and then migrated', async () => {
    const db = await databaseOf(await makeSite());
    const later = [
      ...MIGRATIONS,
      () => ['alter table settings add column old text', 'update settings set old = value'],
    ];
    const archive = await checkArchive(fileOf(entriesOf()));
    await db.transaction(() => loadTables(db, archive, later));
    expect(await db.all(sql`select old from settings`)).toEqual([{ old: '"Old shop"' }]);
  });
});

const whole = entriesOf();
const withUpload = (name) => fileOf(entriesOf({ uploads: [[name, 'x']] }));

test.each([
  ['a missing file', () => join(scratchFolder(), 'none'), 'There is no file'],
  ['a folder', scratchFolder, 'is not a file'],
  ['an empty file', () => scratchFile(''), 'is empty'],
  ['an export', () => scratchFile('<rss>'.repeat(500)), 'not an archive that quoin backup wrote'],
  ['another archive', () => fileOf([['package/index.js', '']]), 'not an archive that quoin backup wrote'],
  ['a newer format', () => fileOf([['backup.json', '{"format":2,"quoin":"9.0.0"}']]), 'newer Quoin, "9.0.0"'],
  ['newer tables', () => fileOf(entriesOf({ about: { database: 999 } })), 'newer Quoin'],
  ['a cut download', () => scratchFile(gzipSync(tarOf(whole)).subarray(0, -4)), 'cut short'],
  ['a cut between entries', () => fileOf(whole.slice(0, -1)), 'cut short'],
  [
    'an edited row',
    () => fileOf(whole.with(1, [ROWS[0][0], '{}'])),
    'tables/settings/000001.jsonl does not match',
  ],
  [
    'an edited upload',
    () => fileOf(whole.with(3, [whole[3][0], 'Hullo'])),
    'a.txt does not match its checksum',
  ],
  ['an entry less', () => fileOf(whole.toSpliced(2, 1)), 'an entry is missing'],
  ['an entry more', () => fileOf(whole.toSpliced(-1, 0, ['uploads/b.txt', ''])), 'added or taken out'],
  ['a path that leads out', () => withUpload('uploads/../quoin.config.ts'), 'has no place in a backup'],
  ['an absolute path', () => withUpload(join(scratchFolder(), 'a.txt')), 'has no place in a backup'],
  ['a Windows path', () => withUpload('uploads/a\\..\\..\\b.txt'), 'has no place in a backup'],
  ['a file beside the uploads', () => withUpload('plugins/a.js'), 'has no place in a backup'],
  ['an odd table', () => fileOf(entriesOf({ about: { tables: [{ name: 'a"b' }] } })), 'backup.json is wrong'],
])('%s is refused before anything is made', async (_, make, message) => {
  const folder = join(scratchFolder(), 'site');
  await expect(restoreTo({ folder }, make())).rejects.toThrow(message);
  expect(existsSync(folder)).toBe(false);
});

test('no cut and no changed byte passes', async () => {
  const tar = tarOf(whole);
  const damage = fc.record({ at: fc.nat(tar.length - TAR_END.length), isCut: fc.boolean() });
  await fc.assert(
    fc.asyncProperty(damage, async ({ at, isCut }) => {
      // Padding means nothing, so the start of its block is changed instead.
      const place = tar[at] === 0 ? at - (at % 512) : at;
      const bytes = isCut ? tar.subarray(0, at) : Buffer.from(tar).fill(tar[place] ^ 1, place, place + 1);
      await expect(checkArchive(scratchFile(bytes))).rejects.toThrow(
        /is damaged|not an archive|is empty|newer/,
      );
    }),
    { seed: 10, numRuns: 80 },
  );
});

test('names and sizes of any length come back from tar as they went in', async () => {
  const name = fc.string({
    unit: fc.constantFrom('a', ' ', '=', '写'),
    minLength: 1,
    maxLength: 120,
    size: 'max',
  });
  const some = fc.array(
    fc.tuple(
      name,
      fc.nat(1100).map((size) => 'x'.repeat(size)),
    ),
    { maxLength: 3 },
  );
  await fc.assert(
    fc.asyncProperty(some, fc.integer({ min: 100, max: 900 }), async (entries, step) => {
      const [tar, found] = [tarOf(entries), []];
      async function* pieces() {
        for (let at = 0; at < tar.length; at += step) yield tar.subarray(at, at + step);
      }
      for await (const entry of readTar(pieces()))
        found.push([entry.name, String(await bytesOf(entry.content()))]);
      expect(found).toEqual(entries);
    }),
    { seed: 10, numRuns: 60 },
  );
});

test('an archive of more entries than one list of checksums covers is whole', async () => {
  const file = join(scratchFolder(), 'site.tar.gz');
  await writeArchive(file, async (archive) => {
    await archive.addText('backup.json', JSON.stringify(ABOUT));
    for (let number = 1; number < 2000; number++) await archive.addText(`uploads/${number}.txt`, '');
  });
  expect((await checkArchive(file)).about).toEqual(ABOUT);
});
