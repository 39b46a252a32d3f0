import { post } from 'quoin';
import { expect, test } from 'vitest';
import { signedIn } from '#test/admin';
import { testSite } from '#test/site';
import inspector from './index.js';

test('administrators see the template, hooks and SQL of a page, and nobody else does', async () => {
  const site = await testSite({
    plugins: [inspector],
    setup(own) {
      own.filter('page.trace', (isWanted, user) => isWanted || user.role === 'editor');
      own.filter('content', async (html) => {
        for (const word of ['<one>', 'two', 'three']) await own.sql`select ${word} as word`;
        return html;
      });
      own.route('/own', { needs: 'nobody', handle: ({ page }) => page('Own', 'Hello') });
    },
  });
  await site.publish(post, { title: 'A' });
  const administrator = await signedIn(site);
  const page = await administrator.get('/a/');
  expect(page.text()).toMatch(
    /Templatesingular.*single-post-a, single-post.*contentthe site1[\d.]+ ms.*select \? as word'<one>''two''three'3[\d.]+ ms/s,
  );
  expect(page.headers.get('cache-control')).toBe('private, no-store');
  expect((await administrator.get('/own')).text()).toContain('This is a plugin’s own page.');
  for (const { html } of [await site.visit('/a/'), await (await signedIn(site, 'editor')).get('/a/')])
    expect(html).not.toMatch(/inspector|as word/i);
});
