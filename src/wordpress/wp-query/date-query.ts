import { Temporal } from 'temporal-polyfill';
import { isRecord } from '../../kernel/check.js';
import { type LocalTime, toUtc } from '../../kernel/time.js';
import type { AnyWhere } from '../../query/model.js';
import {
  type Arguments,
  COMPARISONS,
  checkKeys,
  isSet,
  oneOf,
  toInteger,
  toIntegers,
  toText,
  toValueTest,
  translateGroup,
  wrong,
} from './arguments.js';

const NAME = 'date_query';
const COLUMNS = {
  post_date: 'date',
  post_modified: 'modified',
  post_date_gmt: 'dateUtc',
  post_modified_gmt: 'modifiedUtc',
};
const UNITS = ['year', 'month', 'day', 'hour', 'minute', 'second'] as const;
const PARTS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(UNITS.map((unit) => [unit, unit])),
  monthnum: 'month',
  dayofweek_iso: 'weekday',
};
const TESTS = ['after', 'before', 'dayofweek', ...Object.keys(PARTS)];
const INHERITED = ['column', 'compare', 'inclusive'];

export const DATE_ARGUMENTS = [NAME, 'm', 'year', 'monthnum', 'day', 'hour', 'minute', 'second'];

const pad = (number: number, length = 2): string => String(number).padStart(length, '0');
const joinPeriod = (parts: readonly string[]): string =>
  parts
    .map((part, index) => (' --T::'[index] ?? '') + part)
    .join('')
    .trim();

/** A year, month, day or moment, as exact as it was given. */
function toPeriod(name: string, value: unknown, now: LocalTime): string {
  if (isRecord(value)) {
    checkKeys(name, value, UNITS);
    const given: Arguments = { year: now.slice(0, 4), ...value };
    const count = UNITS.findLastIndex((unit) => given[unit] !== undefined) + 1;
    return joinPeriod(
      UNITS.slice(0, count).map((unit, index) =>
        pad(toInteger(name, given[unit] ?? (index < 3 ? 1 : 0)), index ? 2 : 4),
      ),
    );
  }
  const text = toText(name, value).trim().toLowerCase();
  if (/^\d{4}(-\d\d(-\d\d([ t]\d\d:\d\d(:\d\d)?)?)?)?$/.test(text)) return text.toUpperCase();
  const moment = Temporal.PlainDateTime.from(now);
  const days = ['yesterday', 'today', 'tomorrow'].indexOf(text) - 1;
  if (days > -2) return `${moment.toPlainDate().add({ days })}T00:00:00`;
  const [, count, unit, ago] =
    /^([-+]?\d{1,3}) *(year|month|week|day|hour|minute|second)s?( ago)?$/.exec(text) ?? [];
  if (unit) return moment.add({ [`${unit}s`]: Number(count) * (ago ? -1 : 1) }).toString();
  if (text === 'now') return now;
  const written =
    text.length < 100 && /[a-z]{3}.*\b\d{4}\b/.test(text)
      ? new Date(`${text.replace(/(\d)(st|nd|rd|th)\b/, '$1')} UTC`)
      : undefined;
  if (!written || Number.isNaN(written.getTime()))
    throw wrong(name, value, 'a date such as 2026-03-29 or "2 weeks ago"');
  return toUtc(written);
}

function translateClause(clause: Arguments, now: LocalTime): AnyWhere {
  checkKeys(NAME, clause, [...TESTS, ...INHERITED]);
  const key =
    COLUMNS[
      oneOf(`${NAME}.column`, clause.column ?? 'post_date', Object.keys(COLUMNS) as (keyof typeof COLUMNS)[])
    ];
  const compare = oneOf(`${NAME}.compare`, clause.compare ?? '=', COMPARISONS);
  const test = (name: string): AnyWhere =>
    toValueTest(`${NAME}.${name}`, compare, clause[name], (item) => toInteger(`${NAME}.${name}`, item));
  const bound = (name: string, operator: string): AnyWhere[] =>
    isSet(clause[name])
      ? [
          {
            [key]: {
              [isSet(clause.inclusive) ? `${operator}e` : operator]: toPeriod(
                `${NAME}.${name}`,
                clause[name],
                now,
              ),
            },
          },
        ]
      : [];

  const given = Object.keys(PARTS).filter((name) => clause[name] !== undefined && clause[name] !== null);
  const clock = given.filter((name) => ['hour', 'minute', 'second'].includes(name));
  const isTimeOfDay = clock.length > 1 && /^(!=|[<>]=?)$/.test(compare);
  const separate = given.filter((name) => !(isTimeOfDay && clock.includes(name)));
  return {
    and: [
      ...bound('after', 'gt'),
      ...bound('before', 'lt'),
      ...separate.map((name) => ({ [`${key}.${PARTS[name]}`]: test(name) })),
      ...(isTimeOfDay
        ? [
            timeOfDay(
              key,
              compare,
              clock.map((name) => [name, toInteger(`${NAME}.${name}`, clause[name])]),
            ),
          ]
        : []),
      ...(isSet(clause.dayofweek)
        ? [{ [`${key}.weekday`]: weekdays(compare, toIntegers(`${NAME}.dayofweek`, clause.dayofweek)) }]
        : []),
    ],
  };
}

// An hour and a minute together are one time: after 9:30 includes 10:00.
function timeOfDay(key: string, compare: string, parts: readonly (readonly [string, number])[]): AnyWhere {
  const equal = (count: number): AnyWhere =>
    Object.fromEntries(parts.slice(0, count).map(([name, value]) => [`${key}.${name}`, value]));
  if (compare === '!=') return { not: equal(parts.length) };
  const beyond = parts.map(([name, value], index) => ({
    ...equal(index),
    [`${key}.${name}`]: { [compare[0] === '<' ? 'lt' : 'gt']: value },
  }));
  return { or: compare.endsWith('=') ? [...beyond, equal(parts.length)] : beyond };
}

// WordPress counts the days from Sunday, and Quoin from Monday.
function weekdays(compare: (typeof COMPARISONS)[number], values: readonly number[]): number[] {
  const [first = 0, second = first] = values;
  const passes = (day: number): boolean => {
    if (compare.endsWith('BETWEEN')) return (day >= first && day <= second) === (compare === 'BETWEEN');
    if (compare.endsWith('IN') || compare === '!=') return values.includes(day) === (compare === 'IN');
    return compare.includes(day < first ? '<' : day > first ? '>' : '=');
  };
  return [1, 2, 3, 4, 5, 6, 7].filter((weekday) => passes((weekday % 7) + 1));
}

/** `now` is the time on the site's clock. */
export function translateDates(args: Arguments, now: LocalTime): AnyWhere {
  const simple = Object.entries(args).filter(
    ([name, value]) =>
      name in PARTS &&
      DATE_ARGUMENTS.includes(name) &&
      (isSet(value) || (/hour|minute|second/.test(name) && (value === 0 || value === '0'))),
  );
  const digits = isSet(args.m) ? /^(\d{4})((?:\d\d){0,5})$/.exec(toText('m', args.m)) : undefined;
  if (digits === null) throw wrong('m', args.m, 'digits such as 202603');
  const grammar = {
    name: NAME,
    inherited: INHERITED,
    isClause: (node: Arguments) => TESTS.some((name) => name in node),
    translate: (clauses: readonly (readonly [string, Arguments])[]) =>
      clauses.map(([, clause]) => translateClause(clause, now)),
  };
  return {
    date: digits && joinPeriod([digits[1] ?? '', ...(digits[2]?.match(/../g) ?? [])]),
    ...translateGroup(grammar, [Object.fromEntries(simple), args[NAME]]),
  };
}
