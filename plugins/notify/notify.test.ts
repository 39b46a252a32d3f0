import { defineType, post } from 'quoin';
import { expect, test } from 'vitest';
import { mailServer } from '#test/mail';
import { scratchFile, testSite } from '#test/site';
import notify from './index.js';

const note = defineType({ name: 'note', public: false });

test('an author is mailed once, when a post for readers is first published', async () => {
  const { url, messages } = await mailServer();
  const site = await testSite({ types: [note] }, { smtpUrl: url });
  const author = await site.users.add({ login: 'ann', role: 'author', email: 'ann@site.test' });
  const earlier = await site.publish(post, { title: 'Earlier', author });
  await site.plugins.activate(notify);

  const { id } = await site.save(post, { title: 'Two\nlines', author });
  for (const status of ['draft', 'publish', 'draft', 'publish'])
    for (const one of [id, earlier.id]) await site.save(post, { id: one, status });
  await site.publish(note, { title: 'Internal', author });
  await site.publish(post, { title: 'Nobody’s' });
  await site.publish(post, { title: 'Later', author, date: '2026-06-16T09:00' });
  await site.tick();
  expect(messages).toMatchObject([
    {
      to: 'ann@site.test',
      subject: 'Published: Two lines',
      text: expect.stringContaining('http://site.test/two-lines/'),
    },
  ]);

  site.clock.now = new Date('2026-06-16T09:00:00Z');
  await site.tick();
  expect(messages.slice(1)).toMatchObject([{ subject: 'Published: Later' }]);
});

test('an imported author whose address is none can still publish', async () => {
  const site = await testSite({ plugins: [notify] });
  await site.import(
    scratchFile(`<rss version="2.0"><channel><wp:wxr_version>1.2</wp:wxr_version><wp:author>
      <wp:author_login>old</wp:author_login><wp:author_email>none given</wp:author_email></wp:author></channel></rss>`),
  );
  const published = await site.publish(post, { title: 'A', author: await site.users.get('old') });
  expect([published.status, site.logged]).toEqual(['publish', ['old has no address that mail can go to']]);
});
