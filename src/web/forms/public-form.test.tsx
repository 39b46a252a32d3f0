import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { attachment, field, page, post } from 'quoin';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { client } from '#test/admin';
import { testSite } from '#test/site';

const png = await sharp({ create: { width: 8, height: 8, channels: 3, background: 'red' } })
  .png()
  .toBuffer();

async function siteWithForm(options = {}) {
  const taken = [];
  const site = await testSite({
    setup(own) {
      const form = own.form('apply', {
        needs: 'nobody',
        fields: {
          name: field.text({ required: true }),
          agree: field.boolean({ required: true }),
          photo: field.image({ maxSize: 2000 }),
          about: field.relation(post),
          score: field.integer({ hidden: true }),
        },
        async submit(values, { context, refuse }) {
          await own.save(post, { title: values.name });
          if (values.name === 'Mallory') refuse('name', 'Not you.');
          if (values.name === 'Crash') throw new Error('A secret fault.');
          taken.push({ ...values, context });
        },
        ...options,
      });
      own.shortcode('apply', { job: field.text() }, ({ job }) => form.render({ job }));
    },
  });
  await site.publish(page, { title: 'Jobs', content: '[apply job=cook] [apply job=porter]' });
  const { html } = await site.visit('/jobs/?from=ad');
  const [cook, porter] = [...html.matchAll(/class="quoin-form[^>]*action="(.*?)#/g)].map(([, link]) =>
    link.replaceAll('&amp;', '&'),
  );
  const send = (values, { to = cook, id = 'form-apply', ip, headers, more = {} } = {}) => {
    const entries = Object.entries({ name: 'Ann', agree: 'true', ...values }).map(([name, value]) => [
      `${id}.${name}`,
      value,
    ]);
    return client(site, { ip }).post(to, [...entries, ...Object.entries(more)], 'multipart', {
      accept: 'text/html',
      ...headers,
    });
  };
  return { site, taken, html, cook, porter, send };
}

test('a form is the same for every visitor, shows faults in place, and thanks after a redirect', async () => {
  const { site, taken, html, porter, send } = await siteWithForm();
  expect((await site.visit('/jobs/?from=ad')).html).toBe(html);
  const second = { to: porter, id: 'form-apply--2' };
  const refused = await send({ name: '"><b>', agree: '' }, second);
  expect([refused.status, refused.value('form-apply--2.name'), refused.value('form-apply.name')]).toEqual([
    422,
    '"><b>',
    '',
  ]);
  expect(refused.html).toMatch(/<h1>Jobs<\/h1>.*id="form-apply--2".*Agree is required\./s);

  expect([(await send({ name: ' \r\n ' })).text(), html]).toEqual([
    expect.stringContaining('Name is required.'),
    expect.stringContaining('autocomplete="name"'),
  ]);

  const sent = await send({ name: ' Ann ', score: '99' }, second);
  expect(sent.location).toBe('/jobs/?from=ad&_sent=form-apply--2#form-apply--2');
  expect((await sent.follow()).html).toMatch(
    /<form class="quoin-form form-apply" id="form-apply".*id="form-apply--2"[^>]*>Thank you/s,
  );
  expect(taken).toEqual([
    { name: 'Ann', agree: true, photo: null, about: null, score: null, context: { job: 'porter' } },
  ]);
});

test('a submission that is refused, or fails, keeps what was typed and leaves nothing', async () => {
  const { site, send } = await siteWithForm();
  const photo = new File([png], 'me.png');
  const [refused, crashed] = [await send({ name: 'Mallory', photo }), await send({ name: 'Crash' })];
  expect([refused.status, refused.text()]).toEqual([
    422,
    expect.stringMatching(/Choose your files again.*Not you\./s),
  ]);
  expect([crashed.status, crashed.value('form-apply.name'), crashed.html.includes('secret')]).toEqual([
    500,
    'Crash',
    false,
  ]);
  expect((await send({ photo: new File(['text'], 'me.png') })).text()).toMatch(/"me\.png" /);
  expect((await send({ photo: new File([Buffer.alloc(3000)], 'big.png') })).text()).toMatch(
    /"big\.png" is (too )?large/,
  );
  await site.tick();
  const files = readdirSync(join(site.folder, 'uploads'), { recursive: true }).filter((name) =>
    name.includes('.'),
  );
  expect([await site.count([post, attachment], { status: 'any' }), files]).toEqual([0, []]);

  await site.save(page, { id: 1, content: 'Filled.' });
  expect((await send({ name: 'Mallory' })).value('form-apply.name')).toBe('Mallory');
});

test('an upload is private, and a visitor can name neither a file nor a draft', async () => {
  const { site, taken, send } = await siteWithForm();
  await send({ photo: new File([png], 'željko.png') });
  const file = await site.get(attachment, taken[0].photo, { status: 'private' });
  expect([file.title, file.fields.url]).toEqual([
    'željko',
    expect.stringMatching(/\/[\da-f]{20}-.eljko\.png$/),
  ]);
  await send({ photo: String(file.id) });
  expect(taken[1].photo).toBe(null);
  const draft = await site.save(post, { title: 'Hush' });
  expect(await send({ about: String(draft.id) })).toMatchObject({
    status: 422,
    html: expect.not.stringContaining('Hush'),
  });
});

test('programs, other sites, changed contexts and floods get nothing stored', async () => {
  const { site, taken, cook, send } = await siteWithForm({ limit: { tries: 2, minutes: 10 } });
  const forged = cook.replace(
    /_form=[^.]*/,
    `_form=${btoa('{"name":"apply","id":"form-apply","context":{"job":"boss"}}')}`,
  );
  const answers = [
    await send({}, { more: { website: 'http://spam.test' } }),
    await send({}, { headers: { origin: 'http://other.test' } }),
    await send({}, { to: forged }),
    await send({ name: 'Mallory' }),
  ];
  expect([answers.map(({ status }) => status), taken]).toEqual([[303, 403, 404, 422], []]);
  const flood = [
    await send({}),
    await send({}),
    await send({ name: 'Third' }),
    await send({}, { ip: '192.0.2.2' }),
  ];
  expect([flood.map(({ status }) => status), flood[2].value('form-apply.name')]).toEqual([
    [303, 303, 429, 303],
    'Third',
  ]);
  site.clock.now = new Date('2026-06-15T12:10:00Z');
  expect((await send({})).status).toBe(303);
  expect(() => site.form('rows', { needs: 'nobody', fields: { a: field.user() }, submit() {} })).toThrow(
    'A public form has no rows and no users',
  );
});
