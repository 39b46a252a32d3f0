import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { quoin } from '#test/cli';
import { scratchFile, scratchFolder } from '#test/site';

test('a spreadsheet is imported once its question is answered, and exported again', () => {
  const site = scratchFolder();
  const run = (...args) => quoin([...args, '--type', 'post', '--site', site]);
  const file = scratchFile('Titel;Date;Tags;Notes\nHello;03/04/2026;a, b;x\n', 'posts.csv');
  const importing = ['import', file, '--column', 'Titel=title'];

  expect(run(...importing, '--date-order', 'dmy', '--dry-run').stdout).toContain('nothing was changed');
  expect(existsSync(join(site, 'quoin.sqlite'))).toBe(false);
  expect(run(...importing)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/left out "Notes".*Row 2, "Date".*--date-order dmy.*Nothing was imported/s),
  });
  expect(JSON.parse(run(...importing, '--date-order', 'dmy', '--json').stdout).counts.created).toBe(1);

  const out = join(site, 'out.csv');
  expect(run('export', out, '--columns', 'title,date,post_tag').status).toBe(0);
  expect(readFileSync(out, 'utf8')).toBe(
    '\ufeffid,title,date,post_tag\r\n1,Hello,2026-04-03 00:00:00,"a, b"\r\n',
  );
  expect(run('import', out).stdout).toBe('0 created, 0 updated, 1 unchanged, 0 skipped.\n');
  expect(run('export', out, '--columns', 'titel').stderr).toContain('Did you mean "title"?');
});

test('a wrong row is named, and stops the import unless it is skipped', () => {
  const args = [
    'import',
    scratchFile('title,status\nA,draft\nB,sold', 'posts.csv'),
    '--site',
    scratchFolder(),
  ];
  expect(quoin(args).stderr).toContain('as in --type post');
  expect(quoin([...args, '--type', 'post'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('posts.csv, row 3, "status": "sold" is not a status.'),
  });
  expect(quoin([...args, '--type', 'post', '--skip-invalid'])).toMatchObject({
    status: 0,
    stdout: '1 created, 0 updated, 0 unchanged, 1 skipped.\n',
  });
});
