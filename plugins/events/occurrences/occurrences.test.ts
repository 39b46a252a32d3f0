import { definePlugin, post } from 'quoin';
import { expect, test } from 'vitest';
import { onBothDatabases, testSite } from '#test/site';
import plugin, { event, findOccurrences, settings, withDates } from '../index.js';
import { eventSite } from '../test-site.mjs';

const titles = async (site, query) =>
  (await findOccurrences(site, query)).occurrences.map(({ title }) => title);

onBothDatabases('occurrences', (makeSite) => {
  test('are upcoming until they end, are counted and paged, and follow their posts', async () => {
    const site = await eventSite(makeSite);
    await site.add(
      'Breakfast',
      { start: '2026-06-15T08:00', end: '2026-06-15T10:00' },
      { fields: { venue: { city: 'York' } } },
    );
    await site.add('No end', '2026-06-15T09:00', { fields: { venue: { city: 'Bath' } } });
    await site.add('Show', { start: '2026-01-01', end: '2026-06-15' });
    const folk = await site.terms.save('event_category', { name: 'Music' });
    await site.terms.save('event_category', { name: 'Folk', parent: folk });
    const weekly = await site.add(
      'Session',
      { start: '2026-06-02T20:00', rule: 'FREQ=WEEKLY;COUNT=5' },
      { terms: { event_category: ['folk'] } },
    );

    expect(await titles(site, { range: 'upcoming' })).toEqual([
      'Show',
      'No end',
      'Session',
      'Session',
      'Session',
    ]);
    expect(await titles(site, { range: 'past' })).toEqual(['Breakfast', 'Session', 'Session']);
    expect(
      await findOccurrences(site, { range: 'upcoming', category: ['music'], limit: 1, offset: 1 }),
    ).toMatchObject({
      total: 3,
      occurrences: [{ start: '2026-06-23T20:00:00' }],
    });
    expect(await titles(site, { category: ['none'] })).toEqual([]);
    const { headers, html } = await site.visit(
      '/wp-json/events/v1/occurrences?from=2026-06-15&to=2026-06-16&per_page=3',
    );
    expect([headers.get('x-wp-total'), headers.get('x-wp-totalpages')]).toEqual(['4', '2']);
    expect(JSON.parse(html)).toMatchObject([
      { title: 'Show', start: '2026-01-01', end: '2026-06-15', all_day: true },
      { start: '2026-06-15T08:00:00+01:00', end: '2026-06-15T10:00:00+01:00', all_day: false },
      { title: 'No end', end: null },
    ]);
    expect((await site.visit('/wp-json/events/v1/occurrences?from=2026-06-15&to=2026-06-01')).status).toBe(
      400,
    );

    const total = async () => (await findOccurrences(site, { limit: 1 })).total;
    await site.trash(event, weekly.id);
    expect(await total()).toBe(3);
    await site.restore(event, weekly.id);
    expect(await total()).toBe(8);
    await site.save(event, { id: weekly.id, fields: { dates: '2026-07-01' } });
    expect(await total()).toBe(4);
    await site.revisions.restore(event, weekly.id, (await site.revisions.list(weekly.id))[1].id);
    expect(await total()).toBe(8);

    const list = async (query) =>
      (await (await site.signIn('editor')).get(`/admin/content/event?${query}`)).text();
    expect(await list('view=Past')).toMatch(/Upcoming 3Past 1.*Breakfast.*08:00 – 10:00/s);
    expect(await list('orderby=times&order=desc')).toMatch(/Session.*No end.*Breakfast.*Show.*All day/s);

    expect(await list('orderby=venue-city&order=asc')).toMatch(/Venue.*City.*No end.*Bath.*Breakfast.*York/s);

    await site.updateSettings({ timeZone: 'Pacific/Auckland' });
    expect((await findOccurrences(site, { event: weekly.id })).occurrences[0].startsAt).toEqual(
      new Date('2026-06-02T08:00Z'),
    );
    await site.delete(event, weekly.id);
    expect([await total(), site.logged]).toEqual([3, []]);
  });
});

test('the second Wednesday stays at 19:30 in London all year, and whole days stay their days, in any zone of the site', async () => {
  const site = await eventSite();
  await site.add('Club', {
    start: '2026-04-08T19:30',
    timeZone: 'Europe/London',
    rule: 'FREQ=MONTHLY;BYDAY=2WE;COUNT=12',
  });
  await site.add('Fair', { start: '2026-03-28', end: '2026-03-29' });
  for (const timeZone of ['Pacific/Kiritimati', 'America/Adak']) {
    await site.updateSettings({ timeZone });
    const [fair, ...club] = await site.listed('from=2026-01-01&to=2027-12-31');
    expect(fair).toMatchObject({ start: '2026-03-28', end: '2026-03-29' });
    expect(club.map(({ start }) => start.slice(11))).toEqual([
      ...Array(7).fill('19:30:00+01:00'),
      ...Array(5).fill('19:30:00+00:00'),
    ]);
  }
});

test('a time that a clock change skips moves on for that night alone', async () => {
  const site = await eventSite();
  await site.add('Watch', { start: '2026-03-28T01:30', rule: 'FREQ=DAILY;COUNT=3' });
  expect(await site.starts()).toEqual([
    '2026-03-28T01:30:00+00:00',
    '2026-03-29T02:30:00+01:00',
    '2026-03-30T01:30:00+01:00',
  ]);
});

test('an endless rule extends itself, and answers for days beyond what is stored', async () => {
  const site = await eventSite();
  await site.add('Quiz', { start: '2026-06-16T20:00', rule: 'FREQ=WEEKLY', cancelled: ['2040-01-10'] });
  await site.add('Far', '2040-01-04');
  expect(await site.starts('from=2040-01-01&to=2040-01-17')).toEqual([
    '2040-01-03T20:00:00+00:00',
    '2040-01-04',
    '2040-01-17T20:00:00+00:00',
  ]);
  expect(await site.starts('from=2040-01-01&to=2040-01-17&offset=2')).toEqual(['2040-01-17T20:00:00+00:00']);
  expect(
    (await site.starts('from=2028-06-01&to=2028-07-31')).map((start) => start.slice(5, 10)).join(' '),
  ).toBe('06-06 06-13 06-20 06-27 07-04 07-11 07-18 07-25');
  expect((await site.visit('/wp-json/events/v1/occurrences?to=9999-12-31')).status).toBe(400);

  site.clock.now = new Date('2031-01-01T00:00Z');
  await site.runJobs();
  expect((await site.starts(''))[0]).toBe('2031-01-07T20:00:00+00:00');
});

test('what happens while the plugin is off is made up for when it starts', async () => {
  const site = await eventSite(testSite, { plugins: [plugin], types: [withDates(post)] });
  const add = (title) => site.publish(post, { title, fields: { dates: '2026-07-01' } });
  const [moved, hidden, gone] = [await add('Moved'), await add('Hidden'), await add('Gone')];
  await site.close();

  const without = await site.reopen({});
  without.clock.advance({ hours: 1 });
  await without.save(post, { id: moved.id, meta: { dates: { start: '2026-08-01T10:00' } } });
  await without.save(post, { id: hidden.id, password: 'secret' });
  await without.delete(post, gone.id);
  await without.publish(post, { title: 'New', meta: { dates: '2026-09-01' } });
  await without.updateSettings({ timeZone: 'Asia/Tokyo' });
  await without.close();

  const { occurrences, total } = await findOccurrences(await site.reopen());
  expect([total, ...occurrences.map(({ title, startsAt }) => `${title} ${startsAt.toISOString()}`)]).toEqual([
    2,
    'Moved 2026-08-01T01:00:00.000Z',
    'New 2026-08-31T15:00:00.000Z',
  ]);
});

test('the settings give dates to another type, and take them away again', async () => {
  const site = await eventSite();
  const browser = await site.signIn('administrator');
  const choose = async (isOn) => (await browser.get('/admin/screen/events-settings')).submit({ Posts: isOn });
  await choose(true);
  await site.publish(post, {
    title: 'Open day',
    fields: { dates: '2026-07-01' },
    terms: { category: [{ name: 'News' }] },
  });
  await site.publish(post, { title: 'Undated' });
  expect(await titles(site, { category: ['news'] })).toEqual(['Open day']);
  expect(await site.read('/open-day/')).toContain('Wednesday, 1 July 2026');
  await choose(false);
  expect((await findOccurrences(site, { limit: 0 })).total).toBe(0);
  await site.saveSettings(settings, { types: ['post'] });
  expect(await titles(site)).toEqual(['Open day']);
});

test('quick and bulk edit change the dates, and an end before the start is refused at the field', async () => {
  const site = await eventSite();
  const [one, two] = [await site.add('One', '2026-07-01'), await site.add('Two', '2026-07-02')];
  const browser = await site.signIn('editor');
  const quick = await browser.get(`/admin/list/event/${one.id}/edit`);
  const refused = await quick.submit({ 'fields.dates.endDate': '2026-06-30' });
  expect(refused.html).toContain('id="f-fields-dates-error" role="alert">The end is before the start.');
  await refused.submit({ 'fields.dates.endDate': '', 'fields.dates.time': '18:00' });
  expect(await site.starts()).toEqual(['2026-07-01T18:00:00+01:00', '2026-07-02']);

  const body = new URLSearchParams([
    ...Object.entries({
      action: 'edit',
      confirmed: '1',
      'edit-dates.mode': 'set',
      'edit-dates.value.date': '2026-09-09',
    }),
    ...[one, two].map(({ id }) => ['id', id]),
  ]);
  await browser.request('/admin/list/event/bulk', { method: 'POST', body });
  expect(await site.starts()).toEqual(['2026-09-09', '2026-09-09']);
});

test('the dates of another plugin’s type leave and return as that plugin is switched', async () => {
  const site = await eventSite();
  const setup = (own) => own.type(withDates(post));
  const news = definePlugin({ name: 'news', version: '1.0.0', setup });
  const total = async () => (await findOccurrences(site, { limit: 0 })).total;
  await site.plugins.activate(news);
  await site.publish(post, { title: 'Open day', fields: { dates: '2026-07-01' } });
  await site.plugins.deactivate('news');
  expect(await total()).toBe(0);
  await site.plugins.activate(news);
  expect(await total()).toBe(1);
});
