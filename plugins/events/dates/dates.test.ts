import { describe, expect, test } from 'vitest';
import { fromForm, toForm } from '../input/parts.js';
import { faultOf } from './check.js';
import { knownSpans, spansOf } from './expand.js';
import { parseDates } from './value.js';
import { repeatText } from './words.js';

const BRITISH = { language: 'en-GB', dateFormat: 'long', timeFormat: 'auto' };
const daysOf = (dates) => spansOf(parseDates(dates), '2032-12-31').map(({ start }) => start.slice(0, 10));

describe('a rule', () => {
  test.each([
    [
      '2026-06-15',
      'FREQ=DAILY;INTERVAL=2;COUNT=3',
      '2026-06-15 2026-06-17 2026-06-19',
      'Every 2 days, 3 times',
    ],
    [
      '2026-06-16',
      'FREQ=WEEKLY;BYDAY=TH,TU;UNTIL=20260623',
      '2026-06-16 2026-06-18 2026-06-23',
      'Every Tuesday and Thursday, until 23 June 2026',
    ],
    [
      '2026-06-15',
      'FREQ=WEEKLY;BYDAY=FR;COUNT=3',
      '2026-06-15 2026-06-19 2026-06-26',
      'Every Friday, 3 times',
    ],
    [
      '2026-01-31',
      'FREQ=MONTHLY;COUNT=3',
      '2026-01-31 2026-03-31 2026-05-31',
      'Every month on day 31, 3 times',
    ],
    [
      '2026-01-31',
      'FREQ=MONTHLY;BYMONTHDAY=-1;COUNT=2',
      '2026-01-31 2026-02-28',
      'Every month on the last day, 2 times',
    ],
    [
      '2026-04-08',
      'FREQ=MONTHLY;BYDAY=WE;BYSETPOS=2;COUNT=2',
      '2026-04-08 2026-05-13',
      'Every month on the second Wednesday, 2 times',
    ],
    ['2024-02-29', 'FREQ=YEARLY', '2024-02-29 2028-02-29 2032-02-29', 'Every year on 29 February'],
    [
      '2031-05-26',
      'FREQ=YEARLY;BYMONTH=5;BYDAY=-1MO',
      '2031-05-26 2032-05-31',
      'Every year on the last Monday of May',
    ],
    [
      '2026-06-01',
      'FREQ=MONTHLY;BYDAY=1MO,3MO;COUNT=3',
      '2026-06-01 2026-06-15 2026-07-06',
      'On recurring dates',
    ],
    ['2026-06-15', 'FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30', '2026-06-15', 'On recurring dates'],
  ])(
    'from %s by %s gives its dates, is said in words and comes back from the form',
    (start, rule, days, words) => {
      const dates = parseDates({ start: `${start}T19:30`, rule });
      expect([daysOf(dates).join(' '), repeatText(dates, BRITISH), faultOf(dates)]).toEqual([
        days,
        words,
        undefined,
      ]);
      expect(daysOf(fromForm(toForm(dates)))).toEqual(daysOf(dates));
    },
  );

  test('that seldom comes round still has a next date', () => {
    const { spans } = knownSpans(
      parseDates({ start: '2020-07-01', rule: 'FREQ=YEARLY;INTERVAL=10' }),
      '2026-06-15',
    );
    expect(spans[1]).toEqual({ start: '2030-07-01' });
  });
});

test('the form gives back all that it was filled with', () => {
  const dates = parseDates({
    start: '2026-06-19T21:00',
    end: '2026-06-20T02:00',
    timeZone: 'Europe/Paris',
    rule: 'FREQ=WEEKLY;INTERVAL=2',
    also: ['2026-06-19T15:00:30', '2026-12-24'],
    cancelled: ['2026-06-19T21:00', '2026-07-17'],
    moved: [
      { from: '2026-07-03', start: '2026-07-04T20:00', end: '2026-07-06', title: 'Special' },
      { from: '2026-07-31', start: '2026-08-01' },
    ],
  });
  expect(parseDates(fromForm(toForm(dates)))).toEqual(dates);
});

test('a move that names only a day keeps the times', () => {
  const parts = { date: '2026-06-19', time: '21:00', endTime: '23:00', repeat: 'WEEKLY' };
  expect(
    fromForm({ ...parts, from0: '2026-06-26', change0: 'moved', date0: '2026-06-27' }).moved,
  ).toMatchObject([{ start: '2026-06-27T21:00:00', end: '2026-06-27T23:00:00' }]);
});

test.each([
  [{ end: '2026-06-14' }, 'The end is before the start.'],
  [{ end: '2026-06-15T02:00' }, 'past midnight'],
  [{ rule: 'FREQ=DAILY;UNTIL=20260101' }, 'The repeats end before the start.'],
  [{ rule: 'FREQ=WEEKLY', cancelled: ['2026-06-16'] }, 'does not take place on 2026-06-16'],
  [{ rule: 'FREQ=SECONDLY' }, 'too many dates'],
  [{ rule: 'FREQ=DAILY;COUNT=1000000000' }, 'too many dates'],
  [{ rule: 'FREQ=DAILY;UNTIL=99991231' }, 'too many dates'],
  [{ rule: 'FREQ=YEARLY;COUNT=5000' }, 'too many dates'],
])('%j is refused', (more, message) => {
  expect(faultOf(parseDates({ start: '2026-06-15T19:30', ...more }))).toContain(message);
});

test.each([
  ['2026-02-30', 'is not a date'],
  [{ start: '2026-06-15T10:00', timeZone: 'Mars/Olympus' }, 'is not a time zone'],
  [{ start: '2026-06-15', end: '2026-06-15T10:00' }, 'needs a start time'],
  [{ start: '2026-06-15', rule: 'FREQ=DAILY;INTERVAL=0' }, 'INTERVAL=0'],
  [{ start: '2026-06-15', rule: 'FREQ=DAILY\nATTACH:x' }, 'cannot be read'],
  [{ start: '2026-06-15', ends: '2026-06-16' }, 'no “ends”'],
])('%j cannot be read', (input, message) => {
  expect(() => parseDates(input)).toThrow(message);
});
