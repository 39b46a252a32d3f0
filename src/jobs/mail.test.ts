import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { filesIn } from '#test/files';
import { mailServer, parseMail } from '#test/mail';
import { scratchFolder } from '#test/site';
import { openDatabase } from '../db/open.js';
import { ValidationError } from '../kernel/errors.js';
import { Jobs } from './jobs.js';
import { MAIL_JOB, mailHandler, queueMail } from './mail.js';

const from = () => ({ name: 'Café\r\nBcc: eve@example.com', address: 'site@example.com' });
const mail = {
  to: 'ada@example.com',
  subject: `Grüße, 世界 ${'and more '.repeat(10)}!`,
  text: `Grüße\n.\nhttp://site.test/reset?key=${'a'.repeat(100)}`,
};

async function setUp(smtpUrl) {
  const [folder, logged] = [scratchFolder(), []];
  const db = await openDatabase(join(folder, 'db'));
  onTestFinished(() => db.close());
  const record = (...line) => logged.push(inspect(line, { depth: 9 }));
  const jobs = new Jobs({ db, clock: () => new Date(), log: { info: record, warn: record, error: record } });
  const outbox = join(folder, 'outbox');
  jobs.handlers.add(MAIL_JOB, mailHandler({ smtpUrl, outbox, from }), 'the test');
  return { jobs, outbox, logged };
}

test('mail reaches the SMTP server whole, and only its one recipient', async () => {
  const { url, messages } = await mailServer();
  const { jobs, outbox } = await setUp(url);
  await queueMail(jobs, { ...mail, html: '<p>Grüße</p>', replyTo: 'help@example.com' });
  expect(messages).toEqual([]);
  await jobs.runDue();
  expect(messages).toMatchObject([
    { ...mail, html: '<p>Grüße</p>', recipients: [mail.to], headers: { 'reply-to': 'help@example.com' } },
  ]);
  expect(messages[0].headers.bcc).toBeUndefined();
  expect(filesIn(outbox)).toEqual([]);
});

test('without a server, each mail is a file in the outbox', async () => {
  const { jobs, outbox } = await setUp();
  await queueMail(jobs, mail);
  await queueMail(jobs, mail);
  await jobs.runDue();
  expect(filesIn(outbox)).toEqual(Array(2).fill(expect.stringMatching(/\.eml$/)));
  expect(parseMail(readFileSync(join(outbox, filesIn(outbox)[0]), 'utf8'))).toMatchObject(mail);
});

test.each([
  ['to', 'ada@example.com\r\nBcc: eve@example.com'],
  ['to', 'ada@example.com,eve@example.com'],
  ['to', 'ada'],
  ['subject', 'Hello\nBcc: eve@example.com'],
  ['replyTo', 'ada@example.com\n'],
  ['text', { path: 'quoin.sqlite' }],
  ['bcc', 'eve@example.com'],
])('a mail whose %s is %j is refused', async (path, value) => {
  const { jobs } = await setUp();
  const error = await queueMail(jobs, { ...mail, [path]: value }).catch((error) => error);
  expect(error).toBeInstanceOf(ValidationError);
  expect(error.issues).toMatchObject([{ path }]);
  expect(await jobs.runDue()).toBe(0);
});

test('the password reaches the server and never the log', async () => {
  const given = [];
  const { url } = await mailServer({
    onAuth({ password }, _, done) {
      given.push(password);
      done(new Error(`Wrong password ${password}`));
    },
  });
  const { jobs, logged } = await setUp(url.replace('//', '//site:open%40sesame@'));
  await queueMail(jobs, mail);
  await jobs.runDue();
  expect(given).toEqual(['open@sesame']);
  expect(logged.join()).toContain('Wrong password ***');
  expect(logged.join()).not.toContain('sesame');
});

test('a malformed server address is refused without being repeated', () => {
  const make = () => mailHandler({ smtpUrl: 'http://site:sesame@127.0.0.1', outbox: scratchFolder(), from });
  expect(make).toThrow(/^SMTP_URL is not(?!.*sesame)/);
});
