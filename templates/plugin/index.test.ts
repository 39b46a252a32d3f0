import assert from 'node:assert/strict';
import { test } from 'node:test';
import { testSite } from 'quoin/testing';
import plugin, { notes, settings } from './index.tsx';

test('a visitor’s note is kept, mailed and shown to editors', async (t) => {
  const site = await testSite({ plugins: [plugin] });
  t.after(() => site.close());
  await site.saveSettings(settings, { mailTo: 'desk@example.com' });
  const { link } = await site.publish('page', { title: 'Write to us', content: '[short-name]' });
  const page = await site.visitor().get(link);

  assert.doesNotMatch((await page.submit({ text: '' })).text(), /Thank you/);
  assert.match((await page.submit({ text: 'Lovely site.' })).text(), /Thank you/);
  assert.equal(await site.table(notes).count(), 1);

  await site.runJobs();
  assert.deepEqual(site.mail, [{ to: 'desk@example.com', subject: 'A new note', text: 'Lovely site.' }]);

  const editor = await site.signIn('editor');
  assert.match((await editor.get('/admin/screen/short-name')).text(), /Lovely site/);
});
