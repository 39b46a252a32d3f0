import { attachment, defineType, post } from 'quoin';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { client, signedIn } from '#test/admin';
import { sendForm } from '#test/forms';
import { testSite } from '#test/site';
import submissions, { settings } from './index.js';

const png = await sharp({ create: { width: 8, height: 8, channels: 3, background: 'red' } })
  .png()
  .toBuffer();

async function submit(site, values, { browser = client(site), type = 'post' } = {}) {
  const sent = await sendForm(browser, '/submit/', 'submission', { title: 'Tale', text: 'Once', ...values });
  expect(sent.status).toBe(303);
  return site.first(type, { status: 'draft', orderBy: { id: 'desc' } });
}

test('a submission is a draft whose text runs nothing, and whose image is hidden until it is published', async () => {
  const site = await testSite({ plugins: [submissions] });
  const text =
    '<script>x()</script> & <!--more-->\r\n[submissions] [[b]]\r\n \r\nhttps://www.youtube.com/watch?v=aaaaaaaaaaa';
  const draft = await submit(site, { text, image: new File([png], 'me.png') });
  expect(draft).toMatchObject({ title: 'Tale', author: null, image: { width: 8, title: 'Tale' } });
  const { link } = await site.get(attachment, draft.image.id);
  expect([(await site.visit(link)).status, (await site.visit('/wp-json/wp/v2/media')).html]).toEqual([
    404,
    '[]',
  ]);

  const { html } = await site.visit((await site.publish(post, { id: draft.id })).link);
  expect(html).toContain(draft.image.url);
  expect(/<div class="prose">(.*?)\s*<\/div>/s.exec(html)[1].replace(/<br ?\/?>\n?/, '|')).toBe(
    '<p>&lt;script&gt;x()&lt;/script&gt; &amp; &lt;!--more--&gt;|&#91;submissions] &#91;&#91;b]]</p>\n<p>https://www.youtube.com/watch?v=aaaaaaaaaaa</p>',
  );
});

test('the image of a draft that is turned down goes with it, unless it has found a use', async () => {
  const site = await testSite({ plugins: [submissions] });
  const drafts = [];
  for (const name of ['refused', 'reused', 'published'])
    drafts.push(await submit(site, { title: name, image: new File([png], 'me.png') }));
  await site.publish(post, { title: 'Other', image: drafts[1].image });
  await site.publish(post, { id: drafts[2].id });
  for (const { id } of drafts) await site.delete(post, id);
  await site.tick();
  expect(await site.titles(attachment, { orderBy: { id: 'asc' } })).toEqual(['reused', 'published']);
  expect((await site.visit(drafts[0].image.url)).status).toBe(404);
});

test('a setting names the type, a wrong one loses nothing, and a sender who is signed in is the author', async () => {
  const site = await testSite({ plugins: [submissions], types: [defineType({ name: 'story' })] });
  const browser = await signedIn(site);
  await site.saveSettings(settings, { type: 'story' });
  expect(await submit(site, {}, { browser, type: 'story' })).toMatchObject({
    author: { id: browser.user.id },
    image: null,
  });
  await site.saveSettings(settings, { type: 'storey' });
  expect((await submit(site, { title: 'Kept' })).title).toBe('Kept');
  expect((await browser.get('/admin/screen/submissions-settings')).text()).toContain(
    '“storey” is no type for drafts',
  );
});
