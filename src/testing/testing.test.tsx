import { existsSync } from 'node:fs';
import { definePlugin, field, post } from 'quoin';
import { testSite } from 'quoin/testing';
import { expect, onTestFinished, test } from 'vitest';

async function siteWith(setup) {
  const site = await testSite({ setup });
  onTestFinished(() => site.close());
  return site;
}

test('a site is thrown away when it closes, and a plugin that fails to start fails the test', async () => {
  const site = await testSite();
  expect(existsSync(site.folder)).toBe(true);
  await site.close();
  expect(existsSync(site.folder)).toBe(false);
  const broken = definePlugin({ name: 'broken', version: '1.0.0', setup: (own) => own.count(post) });
  await expect(testSite({ plugins: [broken] })).rejects.toThrow('The plugin "broken" failed to start.');
});

test('the clock brings posts, schedules and their mail due, and signs nobody out', async () => {
  const site = await siteWith((own) => {
    own.schedule('report', { dailyAt: '07:30' }, () =>
      own.sendMail({ to: 'a@site.test', subject: 'Report', text: '' }),
    );
  });
  const editors = [await site.signIn('editor'), await site.signIn('editor')];
  await site.publish(post, { title: 'Later', date: '2026-07-01T09:00:00' });
  await site.runJobs();
  expect([site.mail, (await site.visitor().get('/later/')).status]).toEqual([[], 404]);

  site.clock.advance({ days: 40, hours: 1 });
  await site.runJobs();
  expect([site.now().toISOString(), site.mail, (await site.visitor().get('/later')).status]).toEqual([
    '2026-07-25T13:00:00.000Z',
    [{ to: 'a@site.test', subject: 'Report', text: '' }],
    200,
  ]);
  const { link } = site.endpoint('name', {
    needs: 'read',
    input: { say: field.text() },
    run: ({ user, input }) => ({ [user.login]: input.say }),
  });
  expect((await editors[1].post(link, { say: 'Hi' })).json()).toEqual({ editor2: 'Hi' });
  expect((await site.visitor().get('/admin/')).url).toBe('http://site.test/admin/login');
});

test('a form is filled in by key or label, and what a person could not do is refused', async () => {
  const sent = [];
  const site = await siteWith((own) => {
    const form = own.form('order', {
      needs: 'nobody',
      fields: {
        name: field.text({ label: 'Your name', required: true }),
        size: field.choice(['small', 'large']),
        extras: field.choice(['milk', 'sugar', 'ice'], { many: true }),
        toGo: field.boolean(),
        note: field.file(),
      },
      thanks: 'Coming up.',
      submit: (values) => void sent.push(values),
    });
    own.shortcode('order', {}, () => form.render());
  });
  const page = await site
    .visitor()
    .get((await site.publish('page', { title: 'Order', content: '[order]' })).link);
  const note = new File(['%PDF-1.4\n'], 'note.pdf');
  const done = await page.submit({
    'Your name': 'Zoë',
    size: 'Large',
    extras: ['milk', 'ice'],
    toGo: true,
    note,
  });
  expect([done.text(), sent]).toEqual([
    expect.stringContaining('Coming up.'),
    [{ name: 'Zoë', size: 'large', extras: ['milk', 'ice'], toGo: true, note: expect.any(Number) }],
  ]);
  await expect(page.submit({ size: 'huge' })).rejects.toThrow('has no choice "huge"');
  await expect(page.submit({ nmae: 'A' })).rejects.toThrow(
    /No form .* has "nmae". Its forms have: .*form-order\.name/,
  );
  await expect(page.submit({})).rejects.toThrow('Several forms');
});

test('a form is answered with pages, as in a browser without scripts', async () => {
  const site = await siteWith((own) => {
    const form = own.form('join', {
      needs: 'nobody',
      fields: { name: field.text({ required: true }) },
      submit: () => ({ redirect: '/welcome/' }),
    });
    const leave = own.endpoint('leave', { needs: 'nobody', run: () => ({ redirect: '/welcome/' }) });
    own.shortcode('join', {}, async () => [await form.render(), leave.button('Leave')]);
  });
  await site.publish('page', { title: 'Welcome' });
  const { link } = await site.publish('page', { title: 'Club', content: '[join]' });
  const page = await site.visitor().get(link);
  const refused = await page.submit({ name: '' });
  expect([refused.status, refused.html]).toEqual([422, expect.stringContaining('<h1>Club</h1>')]);
  for (const done of [await refused.submit({ name: 'Ann' }), await page.submit({}, { button: 'Leave' })])
    expect(done.url).toBe('http://site.test/welcome/');
});

test('a form sends what a browser would, with the button that is pressed', async () => {
  const site = await siteWith((own) => {
    own.route('/echo', {
      needs: 'nobody',
      method: 'POST',
      handle: async ({ request }) => new Response(await request.text()),
    });
    own.shortcode('own', {}, () => [
      <form id="own" method="post" action="/echo">
        <input name="off" value="1" disabled />
        <input type="checkbox" name="on" checked />
        <select name="pick">
          <optgroup label="Group">
            <option>First</option>
          </optgroup>
        </select>
        <button type="submit" name="do" value="keep">
          Keep
        </button>
      </form>,
      <textarea form="own" name="text" />,
    ]);
  });
  const page = await site
    .visitor()
    .get((await site.publish('page', { title: 'Own', content: '[own]' })).link);
  expect((await page.submit({ text: 'a\nb' }, { button: 'Keep' })).html).toBe(
    'on=on&pick=First&text=a%0D%0Ab&do=keep',
  );
});
