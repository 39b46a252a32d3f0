import { expect, test } from 'vitest';
import { item, menuItem, OLD, php, term, wxrFile } from '#test/wxr';
import { event } from '../index.js';
import { eventSite } from '../test-site.mjs';

const tribe = (id, day, meta, more) =>
  item({
    id,
    type: 'tribe_events',
    slug: `e${id}`,
    link: `${OLD}/event/e${id}/`,
    meta: {
      _EventStartDate: `${day} 19:00:00`,
      _EventEndDate: `${day} 21:00:00`,
      _EventTimezone: 'UTC+5.75',
      ...meta,
    },
    ...more,
  });
const custom = (rule, more) => ({
  type: 'Custom',
  custom: { interval: '1', 'same-time': 'yes', ...rule },
  ...more,
});
const recurring = (rules, exclusions = []) => ({ _EventRecurrence: php({ rules, exclusions }) });

test('events of The Events Calendar come in once, with their rules, venues, categories and links', async () => {
  const site = await eventSite();
  const weekly = custom(
    { type: 'Weekly', week: { day: ['3', '7'] } },
    { 'end-type': 'After', 'end-count': '4' },
  );
  const monthly = custom(
    { type: 'Monthly', month: { 'same-day': 'no', number: 'Last', day: '5' } },
    { 'end-type': 'On', end: '2026-08-31' },
  );
  const file = wxrFile([
    term({ id: 7, taxonomy: 'tribe_events_cat', slug: 'folk' }),
    tribe(2, '2026-07-05', recurring([weekly]), { parent: 1, comments: [{ id: 1 }] }),
    tribe(
      1,
      '2026-07-01',
      {
        _EventVenueID: 9,
        _EventURL: 'tickets.test/a',
        ...recurring([weekly], [custom({ type: 'Date', date: { date: '2026-07-08' } })]),
      },
      { terms: [['tribe_events_cat', 'Folk']] },
    ),
    tribe(3, '2026-07-31', recurring([monthly])),
    tribe(4, '2026-09-01', recurring([weekly, monthly])),
    tribe(5, '2026-09-02', {}, { parent: 4 }),
    tribe(6, '', {
      _EventAllDay: 'yes',
      _EventStartDate: '2026-10-01 06:00:00',
      _EventEndDate: '2026-10-03 05:59:59',
    }),
    tribe(8, 'soon'),
    item({
      id: 9,
      type: 'tribe_venue',
      title: 'Fox &amp; Hound',
      meta: { _VenueCity: 'Leeds', _VenueLat: '53.8', _VenueLng: '-1.5' },
    }),
    menuItem(10, { term: 7 }).replace('[category]', '[tribe_events_cat]'),
  ]);
  const report = await site.import(file);
  expect(report.added.posts).toEqual({ event: 5, tribe_venue: 1 });
  expect(report.changed.map(({ reason }) => reason).join()).toMatch(
    /rules could not be converted.*has no dates/,
  );
  expect((await site.import(file)).added.posts).toEqual({});

  expect(await site.starts()).toEqual([
    ...['07-01', '07-05', '07-12', '07-31', '08-28', '09-01', '09-02'].map(
      (day) => `2026-${day}T19:00:00+05:45`,
    ),
    '2026-10-01',
  ]);
  expect((await site.get(event, 6)).fields.dates.end).toBe('2026-10-02');
  expect(await site.get(event, 1)).toMatchObject({
    commentCount: 1,
    fields: {
      registration: 'https://tickets.test/a',
      venue: { name: 'Fox & Hound', city: 'Leeds', map: { lat: 53.8 } },
    },
    terms: { event_category: [{ slug: 'folk' }] },
  });
  for (const path of ['/event/e1/', '/event/e2/'])
    expect((await site.visit(path)).location).toMatch(/\/events\/e1\/$/);
  expect(await site.menus.get('main')).toMatchObject([{ link: '/event-category/folk/' }]);
});
