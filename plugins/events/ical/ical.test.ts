import { rmSync, truncateSync } from 'node:fs';
import ICAL from 'ical.js';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFile } from '#test/site';
import { event } from '../index.js';
import { eventSite } from '../test-site.mjs';

const entry = (lines, uid = lines.replace(/\W/g, '').slice(0, 40)) =>
  `BEGIN:VEVENT\nUID:${uid}\n${lines.replaceAll(' | ', '\n')}\nEND:VEVENT`;
const calendar = (...parts) =>
  `BEGIN:VCALENDAR\nVERSION:2.0\n${parts.join('\n')}\nEND:VCALENDAR\n`.replaceAll('\n', '\r\n');
const part = (name, from, to, rule) =>
  `BEGIN:${name}\nDTSTART:16010101T020000\nTZOFFSETFROM:${from}\nTZOFFSETTO:${to}\n${rule ? `RRULE:FREQ=YEARLY;${rule}\n` : ''}END:${name}`;
const zone = (name, ...parts) => `BEGIN:VTIMEZONE\nTZID:${name}\n${parts.join('\n')}\nEND:VTIMEZONE`;
const EASTERN = [
  part('STANDARD', '-0400', '-0500', 'BYDAY=1SU;BYMONTH=11'),
  part('DAYLIGHT', '-0500', '-0400', 'BYDAY=2SU;BYMONTH=3'),
];
const utc = (start) => (start?.includes('T') ? new Date(start).toISOString().slice(0, 16) : start);

test('entries come in at the times that their programs mean', async () => {
  const site = await eventSite();
  const cases = {
    custom: [
      'DTSTART;TZID=Customized Time Zone:20200825T103500 | RRULE:FREQ=MONTHLY;INTERVAL=4;COUNT=2',
      '2020-08-25T14:35 2020-12-25T15:35',
    ],
    fixed: ['DTSTART;TZID="(UTC-04:00) Here; there":20200825T103500', '2020-08-25T14:35'],
    windows: ['DTSTART;TZID=W. Europe Standard Time:20200825T103500', '2020-08-25T08:35'],
    mozilla: ['DTSTART;TZID=/mozilla.org/20050126_1/Asia/Kathmandu:20200825T103500', '2020-08-25T04:50'],
    undescribed: ['dtstart;tzid=America/Chicago:20200825T103500', '2020-08-25T15:35'],
    floating: ['DTSTART:20200825T103500', '2020-08-25T09:35'],
    repeatedHour: ['DTSTART:20201025T013000Z', '2020-10-25T01:30'],
    bareDay: ['DTSTART:20200825', '2020-08-25'],
    moved: [
      'DTSTART:20230808T140000Z | RRULE:FREQ=WEEKLY;UNTIL=20230829T135959Z',
      '2023-08-08T14:00 2023-08-14T14:00 2023-08-22T14:00',
    ],
    excluded: [
      'DTSTART;TZID=Europe/Paris:20200101T100000 | RRULE:FREQ=DAILY;COUNT=4 | EXDATE:20200102T090000Z,20210101T090000Z | EXDATE;VALUE=DATE:20200103',
      '2020-01-01T09:00 2020-01-04T09:00',
    ],
    listed: [
      'DTSTART:20200101T100000Z | RDATE:20200101T150000Z | RDATE;VALUE=PERIOD:20200301T100000Z/PT5H',
      '2020-01-01T10:00 2020-01-01T15:00 2020-03-01T10:00',
    ],
    severalRules: [
      'DTSTART:20200101T100000Z | RRULE:FREQ=DAILY;COUNT=2 | RRULE:FREQ=YEARLY;INTERVAL=2 | RRULE:FREQ=WEEKLY;UNTIL=20200109T000000Z',
      '2020-01-01T10:00 2020-01-02T10:00 2020-01-08T10:00 2022-01-01T10:00 2024-01-01T10:00',
    ],
    noWeekends: [
      'DTSTART;VALUE=DATE:20200103 | RRULE:FREQ=DAILY;COUNT=4 | EXRULE:FREQ=WEEKLY;BYDAY=SA,SU',
      '2020-01-03 2020-01-06',
    ],
    twoExceptions: [
      'DTSTART:20200101T100000Z | RRULE:FREQ=YEARLY;BYMONTH=1,7 | EXRULE:FREQ=YEARLY;BYMONTH=7;COUNT=2 | EXRULE:FREQ=YEARLY;COUNT=3',
      '2022-07-01T10:00 2023-01-01T10:00 2023-07-01T10:00 2024-01-01T10:00',
    ],
    days: [
      'DTSTART;VALUE=DATE:20200702 | RRULE:FREQ=WEEKLY;UNTIL=20200729T230000Z | EXDATE;TZID=GMT Standard Time:20200709T000000 | EXDATE:20200715T230000Z',
      '2020-07-02 2020-07-30',
    ],
  };
  const report = await site.importText(
    calendar(
      entry('SUMMARY:moved | RECURRENCE-ID:20230815T140000Z | DTSTART:20230814T140000Z', 'moved'),
      ...Object.entries(cases).map(([name, [lines]]) => entry(`SUMMARY:${name} | ${lines}`, name)),
      entry('RECURRENCE-ID;VALUE=DATE:20200723 | STATUS:CANCELLED', 'days'),
      zone('Customized Time Zone', ...EASTERN),
      zone('(UTC-04:00) Here\\; there', part('STANDARD', '-0400', '-0400')),
    ),
  );
  expect([report.leftOut, report.changed]).toEqual([[], []]);
  const all = await site.listed('from=2020-01-01&to=2024-01-01');
  for (const [name, [, starts]] of Object.entries(cases))
    expect(all.flatMap(({ title, start }) => (title === name ? utc(start) : [])).join(' '), name).toBe(
      starts,
    );
});

test('a broken entry is named, and the rest come in', async () => {
  const site = await eventSite();
  const good = entry('SUMMARY:Good | DTSTART:20260701T100000Z | a line without a colon');
  const { leftOut, added } = await site.importText(
    calendar(
      entry('SUMMARY:No start'),
      entry('SUMMARY:No such day | DTSTART:20260230'),
      entry('SUMMARY:Backwards | DTSTART:20260701T100000Z | DTEND:20260701T090000Z'),
      entry('SUMMARY:Absurd | DTSTART:20260701T100000Z | RRULE:FREQ=SECONDLY'),
      entry('SUMMARY:Nowhere | DTSTART;TZID=Atlantis:20260701T100000'),
      'BEGIN:VEVENT\nSUMMARY:Cut off\nDTSTART:20260701',
      good,
    ),
  );
  expect(added.posts).toEqual({ event: 1 });
  expect(
    leftOut.map(
      ({ reason, examples }) =>
        `${examples} ${reason.replace('An entry could not be imported. ', '').slice(0, 24)}`,
    ),
  ).toEqual([
    '"No start" (club.ics, line 3) It has no start.',
    '"No such day" (club.ics, line 7) "20260230" is not a date',
    '"Backwards" (club.ics, line 12) The end is before the st',
    '"Absurd" (club.ics, line 18) This rule gives too many',
    '"Nowhere" (club.ics, line 24) Its time zone "Atlantis"',
    '"Cut off" (club.ics, line 29) It has no END:VEVENT.',
  ]);
  await expect(site.importText('<html>Sign in</html>')).rejects.toThrow(
    'club.ics: It has no BEGIN:VCALENDAR',
  );
});

test('an entry with two rules that never end, or with too many, is named', async () => {
  const site = await eventSite();
  const lines = 'DTSTART:20260701 | RRULE:FREQ=WEEKLY';
  const { leftOut, added } = await site.importText(
    calendar(
      entry(`SUMMARY:Twice | ${lines} | RRULE:FREQ=MONTHLY`),
      entry(`SUMMARY:Except | ${lines} | EXRULE:FREQ=MONTHLY`),
      entry(
        `SUMMARY:Many | ${lines} | ${[...'0123456789'].map((n) => `RRULE:FREQ=DAILY;COUNT=1${n}`).join(' | ')}`,
      ),
    ),
  );
  expect(added.posts).toEqual({});
  expect(leftOut).toMatchObject([
    {
      reason: 'An entry could not be imported. It has several rules without an end.',
      examples: ['"Twice" (club.ics, line 3)', '"Except" (club.ics, line 10)'],
    },
    {
      reason: expect.stringContaining('It has more than 10 rules.'),
      examples: ['"Many" (club.ics, line 17)'],
    },
  ]);
});

test.for([101 * 1024 ** 2, 5000])(
  'a file that is too large is refused without being read whole, after %i letters',
  async (letters) => {
    const site = await eventSite();
    const path = scratchFile(Buffer.alloc(letters, 'BEGIN:VCALENDAR '), 'club.ics');
    onTestFinished(() => rmSync(path));
    // The rest is a hole, which takes no room, and is more than Node reads at once.
    truncateSync(path, 3 * 1024 ** 3);
    await expect(site.import(path)).rejects.toThrow('club.ics: It holds over 100 MB of text.');
  },
);

test('a second import updates by UID, and leaves what was edited or trashed here', async () => {
  const site = await eventSite();
  const file = (day) =>
    calendar(
      entry(`SUMMARY:A | DTSTART:${day}`, 'a'),
      entry('SUMMARY:B | DTSTART:20260702', 'A'),
      entry(`SUMMARY:C | DTSTART:${day}`, 'c'),
      entry('SUMMARY:D | DTSTART:20260704 | CLASS:PRIVATE', 'd'),
    );
  await site.importText(file('20260701'));
  const idOf = async (title) => (await site.first(event, { where: { title } })).id;
  await site.save(event, { id: await idOf('B'), title: 'B, edited' });
  await site.trash(event, await idOf('C'));
  const { added, alreadyThere } = await site.importText(file('20260801'));
  expect([added.posts, alreadyThere.posts]).toEqual([{}, { event: 4 }]);
  expect((await site.listed()).map(({ title, start }) => `${title} ${start}`)).toEqual([
    'B, edited 2026-07-02',
    'A 2026-08-01',
  ]);
});

test('the admin previews a calendar, and then imports it', async () => {
  const site = await eventSite();
  const admin = await site.signIn('administrator');
  const body = new FormData();
  body.append('files', new File([calendar(entry('SUMMARY:Fair | DTSTART:20260701'))], 'club.ics'));
  const { url } = await admin.request('/admin/tools/import', { method: 'POST', body });
  await site.runJobs();
  const preview = await admin.get(url);
  expect(await site.starts()).toEqual([]);
  await preview.submit({}, { button: 'Import' });
  await site.runJobs();
  expect(await site.starts()).toEqual(['2026-07-01']);
});

test('nothing in a calendar’s text runs, and a character may be folded in two', async () => {
  const site = await eventSite();
  const text = calendar(
    entry(
      'SUMMARY:<img src=x onerror=alert(1)> Café | DTSTART:20260701 | LOCATION:Hall\\, Leeds | CATEGORIES:Folk\\, old,Art | ' +
        'DESCRIPTION:<script>alert(1)</script>[events]<br><a href="https://a.test/?a&amp;b">Book</a>\\n<a href="javascript:x">y</a>',
    ),
  );
  await site.importText(
    Buffer.from(Buffer.from(text).toString('latin1').replace('\xc3', '\xc3\r\n '), 'latin1'),
  );
  const found = await site.first(event);
  expect(found).toMatchObject({
    title: '<img src=x onerror=alert(1)> Café',
    content: '<p>&#91;events]<br>Book (https://a.test/?a&amp;b)<br>y</p>',
    fields: { venue: { name: 'Hall, Leeds' } },
    terms: { event_category: [{ name: 'Art' }, { name: 'Folk, old' }] },
  });
  expect((await site.visit(found.link)).html).not.toMatch(/<img src=x|<script>alert/);
});

/** What another program makes of a feed. */
function readBack(text, before) {
  const entries = new ICAL.Component(ICAL.parse(text)).getAllSubcomponents('vevent');
  const uidOf = (one) => one.getFirstPropertyValue('uid');
  return entries
    .filter((one) => !one.hasProperty('recurrence-id'))
    .flatMap((first) => {
      const exceptions = entries.filter((one) => one !== first && uidOf(one) === uidOf(first));
      const [series, found] = [new ICAL.Event(first, { exceptions }), []];
      const iterator = series.iterator();
      for (let next = iterator.next(); next && next.toString() < before; next = iterator.next()) {
        const { startDate, endDate, item } = series.isRecurring()
          ? series.getOccurrenceDetails(next)
          : { startDate: series.startDate, endDate: series.endDate, item: series };
        const times = startDate.isDate
          ? [startDate.toString(), new Date(Date.parse(endDate.toString()) - 1).toISOString().slice(0, 10)]
          : [startDate, endDate].map((time) => utc(time.toJSDate().toISOString()));
        found.push([item.summary, ...times].join(' '));
      }
      return found;
    })
    .sort();
}

test('ical.js, and an import, read the same occurrences from the feed', async () => {
  const site = await eventSite();
  const evening = { start: '2026-03-17T19:30', end: '2026-03-17T22:00' };
  const all = [
    {
      ...evening,
      rule: 'FREQ=WEEKLY;COUNT=9',
      cancelled: ['2026-03-17', '2026-04-07'],
      moved: [{ from: '2026-03-31', start: '2026-04-01T18:00', title: 'Special' }],
    },
    {
      ...evening,
      rule: 'FREQ=WEEKLY;INTERVAL=2;BYDAY=FR,SU;WKST=SU;COUNT=5',
      timeZone: 'Australia/Lord_Howe',
    },
    { ...evening, rule: 'FREQ=MONTHLY;BYDAY=3TU', timeZone: 'America/New_York', also: ['2026-12-24T12:00'] },
    { ...evening, also: ['2026-01-01', '2026-07-01'], timeZone: '+05:45', cancelled: ['2026-07-01'] },
    { start: '2026-01-31T10:00', rule: 'FREQ=MONTHLY;UNTIL=20260831', timeZone: 'UTC' },
    { start: '2024-02-29', rule: 'FREQ=YEARLY' },
    {
      start: '2026-10-24',
      end: '2026-10-26',
      rule: 'FREQ=WEEKLY;COUNT=3',
      moved: [{ from: '2026-10-31', start: '2026-11-01' }],
    },
    { start: '2026-10-24T20:00', end: '2026-10-25T04:00' },
  ];
  for (const [index, dates] of all.entries()) await site.add(`Event ${index}`, dates);
  const title = `A; b, \\n ${'é東😀'.repeat(20)}`;
  const { id } = await site.add(title, '2026-07-01', {
    content: 'One\r\nEND:VEVENT',
    fields: { venue: { name: 'x\u2028BEGIN:VEVENT' } },
  });

  const occurrencesOf = async (one) =>
    (await one.listed('from=2020-01-01&to=2028-12-31'))
      .map(({ title: name, start, end }) => [name, utc(start), utc(end ?? start)].join(' '))
      .sort();
  const [{ html: feed, headers }, expected] = [await site.visit('/events.ics'), await occurrencesOf(site)];
  expect([headers.get('content-type'), expected.length]).toEqual(['text/calendar; charset=utf-8', 61]);
  expect(readBack(feed, '2029')).toEqual(expected);
  expect(feed.split('\r\n').filter((line) => Buffer.byteLength(line) > 75 || /[\r\n]/.test(line))).toEqual(
    [],
  );
  expect(readBack((await site.visit(`/events.ics?event=${id}`)).html, '2029')).toEqual([
    `${title} 2026-07-01 2026-07-01`,
  ]);

  expect((await site.importText(feed)).added.posts).toEqual({});
  const other = await eventSite(undefined, undefined, { url: 'http://other.test' });
  await other.importText(feed);
  expect(await occurrencesOf(other)).toEqual(expected);
});
