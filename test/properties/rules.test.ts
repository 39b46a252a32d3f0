import fc from 'fast-check';
import ICAL from 'ical.js';
import { expect, test } from 'vitest';
import { forAll, textOf } from '#test/seed';
import { ruleStarts } from '../../plugins/events/dates/expand.js';
import { normalRule } from '../../plugins/events/dates/rule.js';
import { parseDates } from '../../plugins/events/dates/value.js';
import { unescaped } from '../../plugins/events/ical/read.js';
import { component, escaped, toFile } from '../../plugins/events/ical/write.js';
import { fromForm, toForm } from '../../plugins/events/input/parts.js';
import { pluralRuleOf } from '../../src/languages/plural-forms.js';

const among = fc.constantFrom;

test('a plural rule works out as the same expression does in JavaScript', () => {
  const { rule } = fc.letrec((tie) => ({
    rule: fc.oneof(
      { maxDepth: 3 },
      among('n', '0', '1', '11', 'n%10', 'n % 100'),
      fc
        .tuple(tie('rule'), among('==', '!=', '<', '<=', '>', '>=', '+', '-', '*'), tie('rule'))
        .map((parts) => parts.join(' ')),
      // JavaScript gives one of the operands, where C gives 0 or 1.
      fc
        .tuple(tie('rule'), among('&&', '||'), tie('rule'), among('&&', '||'), tie('rule'))
        .map((parts) => `!!(${parts.join(' ')})`),
      fc.tuple(tie('rule'), tie('rule'), tie('rule')).map(([test, yes, no]) => `${test} ? ${yes} : ${no}`),
      tie('rule').map((inner) => `(${inner})`),
    ),
  }));
  forAll(300, rule, fc.nat(200), (text, count) => {
    expect(pluralRuleOf(`nplurals=2; plural=${text};`)(count) + 0).toBe(
      Number(new Function('n', `return ${text}`)(count)) + 0,
    );
  });
});

const day = fc.nat(1000).map((days) => new Date(Date.UTC(2026, 0, days)).toISOString().slice(0, 10));
const start = fc.tuple(day, among('', 'T19:30:00')).map((parts) => parts.join(''));
const rule = fc
  .tuple(
    among(
      'FREQ=DAILY',
      'FREQ=WEEKLY',
      'FREQ=WEEKLY;BYDAY=SU,TU',
      'FREQ=WEEKLY;BYDAY=MO,FR',
      'FREQ=MONTHLY',
      'FREQ=MONTHLY;BYDAY=WE;BYSETPOS=2',
      'FREQ=MONTHLY;BYMONTHDAY=-1',
      'FREQ=YEARLY;BYMONTH=3;BYDAY=SU;BYSETPOS=-1',
    ),
    among('', ';INTERVAL=1', ';INTERVAL=2'),
    among('', ';WKST=SU', ';WKST=TH'),
    among(';COUNT=5', ';UNTIL=20281105', ';UNTIL=20281105T120000'),
  )
  .map((parts) => parts.join(''));

test('an event’s rule gives the same dates once it is tidied, and comes back from its form', () => {
  forAll(60, start, rule, (first, text) => {
    const tidy = normalRule(text, first);
    expect(normalRule(tidy, first)).toBe(tidy);
    expect(ruleStarts(tidy, first, '2029-01-01')).toEqual(ruleStarts(text, first, '2029-01-01'));
    const dates = parseDates({ start: first, rule: text });
    expect(ruleStarts(parseDates(fromForm(toForm(dates))).rule, first, '2029-01-01')).toEqual(
      ruleStarts(tidy, first, '2029-01-01'),
    );
  });
});

test('text in a calendar reads the same here and in ical.js, in lines of 75 bytes at most', () => {
  forAll(200, textOf([...'a é😀\\;,:"n\n', 'END:VEVENT', 'ж'.repeat(30)], 12), (text) => {
    const file = toFile(component('VEVENT', [`SUMMARY:${escaped(text)}`]));
    expect(Math.max(...file.split('\r\n').map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(75);
    expect(new ICAL.Component(ICAL.parse(file)).getFirstPropertyValue('summary')).toBe(text);
    expect(unescaped(escaped(text))).toBe(text);
  });
});
