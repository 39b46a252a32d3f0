import { expect, test } from 'vitest';
import { client, signedIn } from '#test/admin';
import { press, sendForm } from '#test/forms';
import { mailServer } from '#test/mail';
import { onBothDatabases, testSite } from '#test/site';
import contact, { messages, settings } from './index.js';

const INBOX = '/admin/screen/contact';
const write = (site, values) =>
  sendForm(client(site), '/contact/', 'contact', {
    name: 'Zoë',
    email: 'zoe@site.test',
    subject: 'A table',
    message: 'For <b>two</b>',
    ...values,
  });

test('a message is mailed to the administrators, or to the setting, and adds no header', async () => {
  const mail = await mailServer();
  const site = await testSite({ plugins: [contact] }, { smtpUrl: mail.url });
  await write(site);
  expect([await site.table(messages).count(), site.logged]).toEqual([
    1,
    [expect.stringContaining('no administrator has an address')],
  ]);

  for (const role of ['administrator', 'editor'])
    await site.users.add({ login: role, role, email: `${role}@site.test` });
  await write(site, { subject: 'Hi\r\nBcc: other@site.test' });
  await site.tick();
  expect(mail.messages.splice(0)).toMatchObject([
    {
      recipients: ['administrator@site.test'],
      subject: 'Message from Zoë: Hi Bcc: other@site.test',
      headers: { 'reply-to': 'zoe@site.test' },
      text: 'For <b>two</b>\n\nZoë <zoe@site.test>\nhttp://site.test/contact/',
    },
  ]);

  await site.saveSettings(settings, { mailTo: ['a@site.test', 'b@site.test'], thanks: 'Noted.' });
  expect((await write(site, { email: 'zoe(home)@site.test' })).text()).toContain('is not an email address');
  expect((await (await write(site)).follow()).text()).toContain('Noted.');
  await site.tick();
  expect(mail.messages.map(({ to }) => to).sort()).toEqual(['a@site.test', 'b@site.test']);
});

onBothDatabases('the inbox', (makeSite) => {
  test('opens only with its capability, and finds, files and deletes messages', async () => {
    const site = await makeSite({ plugins: [contact] });
    await write(site);
    const editor = await signedIn(site, 'editor');
    const refused = [
      await editor.get(INBOX),
      await editor.post('/_actions/contact.move', { id: 1, to: 'trash' }),
      await editor.post('/_actions/contact.delete', { id: 1 }),
    ];
    expect(refused.map(({ status }) => status)).toEqual([403, 403, 403]);

    site.grant('editor', ['read_contact_messages']);
    const inbox = await editor.get(`${INBOX}?s=ZOE+two`);
    expect(inbox.html).toMatch(
      /Messages<span class="waiting">1.*For &lt;b&gt;two.*"mailto:zoe@site.test\?subject=Re%3A%20A%20table"/s,
    );
    expect((await editor.get(`${INBOX}?s=three`)).text()).toContain('No message has that in it.');

    const done = await press(editor, inbox, INBOX, 'Mark as done');
    expect(done.text()).toMatch(/marked as done.*Inbox 0Done 1/s);
    const undone = await press(editor, done, INBOX, 'Undo');
    const trash = await press(editor, undone, `${INBOX}?status=trash`, 'Trash');
    expect((await press(editor, trash, INBOX, 'Delete for good')).text()).toMatch(/Inbox 0Done 0Trash 0/);
  });
});
