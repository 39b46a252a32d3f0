import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { quoin } from '#test/cli';
import { pdf } from '#test/files';
import { scratchFile, scratchFolder } from '#test/site';
import { image, item, OLD, wxrFile } from '#test/wxr';

test('a site comes in from several files of two kinds with its media, and goes out again', () => {
  const [site, media] = [scratchFolder(), scratchFolder()];
  writeFileSync(join(media, 'a.pdf'), pdf());
  writeFileSync(
    join(site, 'quoin.config.mjs'),
    `export default { setup(site) { site.importer('note', {
      label: 'Note', accepts: ({ name }) => name.endsWith('.note'), read: ([file]) => file.text(),
      store: (title) => site.save('page', { title }) }) } }`,
  );
  const files = [
    wxrFile([item({ id: 1, content: '[form id=1]' })]),
    wxrFile(['a.pdf', 'b.svg'].map((name, n) => image(n + 2, { url: `${OLD}/wp-content/uploads/${name}` }))),
    scratchFile('Noted', 'a.note'),
  ];
  expect(quoin(['import', ...files, '--media-dir', media, '--site', site])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /1 {2}media files.*does not take \(1\)\n.*b\.svg.*\[form\] shows as text \(1\)\n {4}post 1 "post 1"/s,
    ),
  });

  const out = join(site, 'site.xml');
  expect(quoin(['export', out, '--site', site], { env: { QUOIN_URL: 'https://new.example' } })).toMatchObject(
    {
      status: 0,
      stderr: '',
    },
  );
  expect(readFileSync(out, 'utf8')).toMatch(
    /https:\/\/new\.example\/uploads\/2020\/05\/a\.pdf.*Noted.*<\/rss>\n$/s,
  );
});
