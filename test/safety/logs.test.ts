import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { definePlugin, field, openSite } from 'quoin';
import { browserFor } from 'quoin/testing';
import { expect, onTestFinished, test } from 'vitest';
import { quoin } from '#test/cli';
import { freePort } from '#test/programs';
import { ORIGIN, scratchFolder, testSite } from '#test/site';

const port = await freePort();
const smtpUrl = `smtp://mailer:zqsmtp%2Fword@127.0.0.1:${port}`;
const bucket = {
  url: `http://127.0.0.1:${port}/files`,
  accessKeyId: 'zqaccesskey',
  secretAccessKey: 'zqbucketkey',
};

/** An error as the libraries for mail, databases and HTTP make them. */
function carelessError() {
  const cause = new AggregateError(
    [new Error('Sent zqsmtp/word and zqbucketkey')],
    'postgres://app:zq@db.test/app',
  );
  const error = Object.assign(
    new TypeError(`No luck with ${smtpUrl} and ${ORIGIN}/admin/password?key=zqreset`, { cause }),
    {
      code: 'E_KEPT',
      input: new URL('https://api.test/?access_token=zqtoken&page=2'),
      options: { auth: { user: 'ann', pass: 'zqpass' }, apiKey: 'zqapi', bucket },
      request: { headers: { Authorization: 'zqbasic', cookie: 'zqcookie' }, body: Buffer.from('zqbody') },
      raw: ['Cookie: quoin_session=zqsession', 'Bearer zqbearer0123456789', '{"password":"zq \\" zqjson"}'],
      detail: 'Failing row contains (1, $argon2id$v=19$m=19456,t=2,p=1$zqsalt$zqhash).',
    },
  );
  return Object.assign(error, { self: error });
}

test('no secret reaches the log or a screen, wherever in an error it is', async () => {
  const lines = [];
  const fail = () => Promise.reject(carelessError());
  const plugin = definePlugin({
    name: 'careless',
    version: '1.0.0',
    setup(site) {
      site.route('/fail', { needs: 'nobody', handle: fail });
      site.restRoute('careless/v1', '/fail', { needs: 'nobody', handle: fail });
      site.job('careless.fail', fail);
    },
  });
  let now = Date.now();
  const site = await openSite({
    folder: scratchFolder(),
    url: ORIGIN,
    smtpUrl,
    bucket,
    config: { plugins: [plugin] },
    clock: () => new Date(now),
    log: pino({}, { write: (line) => lines.push(line) }),
  });
  onTestFinished(() => site.close());
  await site.users.add({
    login: 'ann',
    role: 'administrator',
    email: 'ann@site.test',
    password: 'zqownpassword',
  });
  const browser = browserFor(site);
  const shown = [
    await browser.get('/fail?password=zqquery'),
    await browser.get('/wp-json/careless/v1/fail?password=zqquery'),
  ];
  expect(shown.map(({ status }) => status)).toEqual([500, 500]);
  // No mail server listens, so the mail with its link fails until it is given up.
  await (await browser.get('/admin/forgot')).submit({ username: 'ann' });
  await site.enqueue('careless.fail', null);
  for (let attempt = 0; attempt < 6; attempt++, now += 86_400_000) await site.tick();
  shown.push(
    await (await browser.get('/admin/login')).submit({ username: 'ann', password: 'zqwrongpassword' }),
  );
  shown.push(
    await (await browser.get('/admin/login')).submit({ username: 'ann', password: 'zqownpassword' }),
  );
  expect(shown.at(-1).text()).toContain(`No luck with smtp://mailer:***@127.0.0.1:${port}`);

  const all = [...lines, ...shown.map(({ html }) => html)].join('\n');
  expect(all.match(/.{0,30}(\bzq\w*|key=[^*]).{0,10}/g)).toBeNull();
  expect(all).not.toContain(browser.cookies.get('quoin_session'));
  expect(all).toContain('did not take the mail');
  expect(JSON.parse(lines[0]).err).toMatchObject({
    type: 'TypeError',
    code: 'E_KEPT',
    input: 'https://api.test/?access_token=***&page=2',
    options: { auth: { user: 'ann', pass: '***' } },
    message: expect.stringContaining('postgres://app:***@db.test/app'),
    stack: expect.stringContaining('logs.test.ts'),
  });
});

test.each([
  { databaseUrl: `postgres://app:zqpassword@127.0.0.1:${port}/app` },
  { databaseUrl: `postgres:/app:zqpassword@127.0.0.1:${port}/app` },
  { databaseUrl: 'host=127.0.0.1 password=zqpassword' },
  { databaseUrl: 'mysql://app:zqpassword@127.0.0.1/app' },
  { smtpUrl: 'smtp://mailer:zq/pass#word@127.0.0.1' },
  { bucket: { ...bucket, url: 'http://zqaccesskey:zqbucketkey@127.0.0.1/files' } },
])('a site that cannot open with %j names the setting and not its secret', async (options) => {
  const { message } = await testSite({}, options).catch((error) => error);
  expect(message).toMatch(/DATABASE_URL|SMTP_URL|bucket/);
  expect(message).not.toContain('zq');
});

test('the command line prints no secret of an error', () => {
  const folder = scratchFolder();
  const thrown =
    'Object.assign(new Error(process.env.SMTP_URL), { sent: process.env.AWS_SECRET_ACCESS_KEY })';
  writeFileSync(join(folder, 'quoin.config.mjs'), `throw ${thrown};`);
  const { stderr } = quoin(['plugin', 'list', '--site', folder], {
    env: { SMTP_URL: smtpUrl, AWS_SECRET_ACCESS_KEY: 'zqbucketkey' },
  });
  expect(stderr).toMatch(/mailer:\*\*\*@.*quoin\.config\.mjs.*sent: '\*\*\*'/s);
  expect(stderr).not.toMatch(/zqsmtp|zqbucket/);
});

test('a secret field that is refused is not quoted', async () => {
  const setup = (site) => site.userFields({ key: field.text({ secret: true, pattern: /^sk_/ }) });
  const site = await testSite({ setup });
  await expect(site.users.add({ login: 'ann', fields: { key: 'zqkey' } })).rejects.toThrow(
    'fields.key: •••••••• is not in the expected form.',
  );
});
