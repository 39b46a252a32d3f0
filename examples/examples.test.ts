import { cpSync } from 'node:fs';
import { openSite } from 'quoin';
import { expect, test } from 'vitest';
import { scratchFolder } from '#test/site';

test('a copied example runs from its folder, and its samples arrive only once', async () => {
  const folder = scratchFolder();
  const filter = (path) => !/quoin\.sqlite|uploads$/.test(path);
  cpSync(new URL('./price-list', import.meta.url), folder, { recursive: true, filter });

  const first = await openSite({ folder });
  const { posts } = await first.query('post');
  expect(posts.map(({ image }) => image?.mimeType)).toEqual(Array(5).fill('image/webp'));
  for (const { id } of posts) await first.delete('post', id);
  await expect(first.addMedia(new URL('data:text/plain,a'))).rejects.toThrow('is not a file on this machine');
  await first.close();

  const second = await openSite({ folder });
  expect([await second.count('post'), [...second.plugins.failures]]).toEqual([0, []]);
  await second.close();
});
