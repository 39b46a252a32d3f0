import { page } from 'quoin';
import { expect, test } from 'vitest';
import { event, settings } from '../index.js';
import { eventSite } from '../test-site.mjs';

const linkedData = ({ html }) => JSON.parse(/ld\+json">(.*?)<\/script>/s.exec(html)?.[1] ?? 'null');

test('a cached list drops an event as it ends, or at the hour that the owner has set', async () => {
  const site = await eventSite();
  await site.add('Lunch', { start: '2026-06-15T12:00', end: '2026-06-15T14:00' });
  await site.publish(page, { title: 'On', content: '[events]' });
  const showsAt = async (time) => {
    site.clock.now = new Date(`${time}+01:00`);
    return (await site.read('/on/')).includes('Lunch');
  };
  expect(await showsAt('2026-06-15T13:00')).toBe(true);
  site.statements.length = 0;
  expect([await showsAt('2026-06-15T13:59:59'), site.statements]).toEqual([true, []]);
  expect(await showsAt('2026-06-15T14:00')).toBe(false);

  await site.saveSettings(settings, { leaveAt: '06:00' });
  expect([
    await showsAt('2026-06-15T23:00'),
    await showsAt('2026-06-16T05:59'),
    await showsAt('2026-06-16T06:00'),
  ]).toEqual([true, true, false]);
});

test('an event’s page has its next date, venue, markup, and a button until it is over', async () => {
  const site = await eventSite();
  const venue = { name: 'The Hall', street: '1 Mill Lane', city: 'Leeds', map: { lat: 53.8, lng: -1.55 } };
  const dates = {
    start: '2026-06-09T19:30',
    end: '2026-06-09T21:00',
    rule: 'FREQ=WEEKLY;COUNT=3',
    cancelled: ['2026-06-23'],
  };
  const { link } = await site.add('</script> Quiz', dates, {
    fields: { venue, registration: 'https://tickets.test/q' },
  });
  expect(await site.read(link)).toMatch(
    /Tuesday, 16 June 2026 19:30 – 21:00 Every Tuesday, 3 times The Hall 1 Mill Lane, Leeds.*Cancelled on 23 June 2026.*Register/s,
  );
  expect(linkedData(await site.visit(link))).toMatchObject({
    '@type': 'Event',
    name: '</script> Quiz',
    startDate: '2026-06-16T19:30:00+01:00',
    location: { name: 'The Hall', address: { addressLocality: 'Leeds' }, geo: { latitude: 53.8 } },
    offers: { url: 'https://tickets.test/q' },
  });
  site.clock.now = new Date('2026-06-16T20:00Z');
  expect(await site.read(link)).toContain('This event is over.');
  expect((await site.visit(link)).html).not.toContain('tickets.test');
});

test('lists take a range, limit, offset, category and layout, and follow the site’s formats', async () => {
  const site = await eventSite();
  await site.add('Old', '2026-06-01');
  await site.add(
    'Class',
    { start: '2026-06-16T18:00', rule: 'FREQ=DAILY;COUNT=25' },
    { terms: { event_category: [{ name: 'Art' }] } },
  );
  await site.add('Call', { start: '2026-06-15T10:00', timeZone: 'America/New_York' });
  const shown = async (content) => site.read((await site.publish(page, { content })).link);
  expect(await shown('[events range=past layout=compact]')).toMatch(/Old Monday, 1 June 2026(?! *\d\d:)/);
  expect(await shown('[events layout=featured]')).toMatch(/Call.*10:00 \(New York time\)(?!.*Class)/s);
  expect(
    (await shown('[events category=art limit=2 offset=1 layout=grid]')).match(/\d+ June 2026|Page/g),
  ).toEqual(['17 June 2026', '18 June 2026']);
  expect(await shown('[events range=all]')).toMatch(/Old.*Page 1 of 2/s);
  expect((await site.read('/event-category/art/?events-page=99')).match(/Class|Call/g)).toHaveLength(5);
  expect((await site.visit('/events/')).ids).toHaveLength(2);

  expect(await site.links(event, { orderBy: { dates: 'asc' }, limit: 1 })).toEqual([
    { id: 1, title: 'Old', link: '/events/old/' },
  ]);

  await site.placeWidgets('footer', [{ layout: 'upcoming-events', limit: 1 }]);
  await site.updateSettings({ language: 'de', timeFormat: '24' });
  expect(await site.read('/')).toContain('15. Juni 2026');
  expect(site.logged).toEqual([]);
});

test('a month has each event on its own days', async () => {
  const site = await eventSite();
  await site.add('Camp', { start: '2026-06-29', end: '2026-07-02' });
  await site.add('Party', { start: '2026-07-10T22:00', end: '2026-07-11T03:00' });
  await site.add('Abroad', { start: '2026-07-01T08:00', timeZone: 'Pacific/Auckland' });
  const { html } = await site.visit('/events/?view=month&month=2026-07');
  expect(
    [...html.matchAll(/aria-label="\w+, (\d+) July 2026: (\d)/g)].map((found) => found.slice(1).join()),
  ).toEqual(['1,2', '2,1', '10,1']);
  expect(html).toContain('<tr><td></td><td></td><td data-day');
  expect(await site.read('/events/?view=month&month=9999-99')).toContain('June 2026');
});

test('drafts, scheduled, private and protected events show and count nowhere', async () => {
  const site = await eventSite();
  const more = { fields: { venue: { name: 'Hideout' } }, terms: { event_category: [{ name: 'Art' }] } };
  await site.add('Open', '2026-06-20', { terms: more.terms });
  const hidden = [];
  for (const state of [
    { status: 'draft' },
    { status: 'private' },
    { date: '2026-06-16T00:00' },
    { password: 'x' },
  ])
    hidden.push(await site.add('Secret', '2026-06-21', { ...more, ...state }));
  for (const path of [
    '/events/',
    '/events/?view=month',
    '/event-category/art/',
    '/events.ics',
    '/events.ics?category=art',
    '/wp-json/events/v1/occurrences',
  ])
    expect((await site.visit(path)).html, path).toMatch(/^(?!.*(Secret|Hideout)).*Open/s);
  expect((await site.visit('/wp-json/events/v1/occurrences?per_page=1')).headers.get('x-wp-total')).toBe('1');
  for (const { id, link } of hidden) {
    expect((await site.visit(`/events.ics?event=${id}`)).status).toBe(404);
    expect((await site.visit(link)).html).not.toMatch(/Hideout|21 June|ld\+json/);
  }

  const preview = await (await site.signIn('editor')).get(hidden[0].link);
  expect([preview.text().includes('21 June 2026'), linkedData(preview)]).toEqual([true, null]);
  site.clock.advance({ days: 1 });
  await site.runJobs();
  expect(await site.starts()).toEqual(['2026-06-20', '2026-06-21']);
  await site.save(event, { id: hidden[2].id, status: 'draft' });
  expect(await site.read('/events/')).not.toContain('Secret');
});

test('a German site says rules in German, and gives the editor’s script its words', async () => {
  const site = await eventSite();
  await site.updateSettings({ language: 'de' });
  for (const [rule, words] of Object.entries({
    'FREQ=MONTHLY;BYDAY=2WE;COUNT=6': 'Jeden Monat am zweiten Mittwoch, 6-mal',
    'FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,WE': 'Alle 2 Wochen am Montag und Mittwoch',
    'FREQ=YEARLY;BYMONTH=7;BYDAY=2WE': 'Jedes Jahr am zweiten Mittwoch im Juli',
    'FREQ=MONTHLY;UNTIL=20261231': 'Jeden Monat am 8. Tag, bis 31. Dezember 2026',
  }))
    expect(await site.read((await site.add('Quiz', { start: '2026-07-08T19:30', rule })).link)).toContain(
      words,
    );
  const { html } = await (await site.signIn('editor')).get('/admin/content/event/new');
  expect(html).toMatch(/Absagen.*Verschieben/);
});
