import { isTimeZone, toInstant } from 'quoin';
import {
  asLocalTime,
  compact,
  DAY,
  fromMillis,
  hasTime,
  millisOf,
  offsetAt,
  offsetText,
  type When,
  yearOf,
} from '../dates/days.js';
import { ruleStarts } from '../dates/expand.js';
import { fromCompact, normalRule, partsOf, ruleOf } from '../dates/rule.js';
import { refuse } from '../dates/value.js';
import type { Component } from './read.js';
import { WINDOWS_ZONES } from './windows-zones.js';

interface Change {
  readonly moment: number;
  readonly from: number;
  readonly to: number;
}

function offsetIn(text: string): number | undefined {
  const [, sign, hours, minutes = 0, seconds = 0] =
    /^([+-])([01]?\d):?([0-5]\d)?([0-5]\d)?$/.exec(text) ?? [];
  return sign
    ? Number(`${sign}1`) * ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000
    : undefined;
}

/** The clock changes that a `VTIMEZONE` describes, up to the end of a year. */
function changesIn(zone: Component, year: number): Change[] {
  const changes = zone.children.flatMap((part) => {
    const [from, to] = [offsetIn(part.value('TZOFFSETFROM')), offsetIn(part.value('TZOFFSETTO'))];
    const first = fromCompact(part.value('DTSTART').replace(/Z$/, ''));
    if (to === undefined || !first) return [];
    const onsets = part
      .all('RDATE')
      .flatMap(({ value }) => value.split(',').flatMap((one) => fromCompact(one) ?? []));
    const parts = partsOf(part.value('RRULE'));
    if (parts.FREQ === 'YEARLY') {
      const until = parts.UNTIL?.slice(0, 8) ?? '9';
      const rule = normalRule(ruleOf({ ...parts, UNTIL: undefined }), first);
      onsets.push(
        ...ruleStarts(rule, asLocalTime(first), `${year}-12-31`).filter(
          (one) => compact(one).slice(0, 8) <= until,
        ),
      );
    }
    return [first, ...onsets].map((onset) => ({
      moment: millisOf(onset) - (from ?? to),
      from: from ?? to,
      to,
    }));
  });
  return changes.sort((a, b) => a.moment - b.moment);
}

const offsetBy = (changes: readonly Change[], moment: number): number =>
  changes.findLast((change) => change.moment <= moment)?.to ?? changes[0]?.from ?? 0;

/** Whether a known zone has these offsets for some years from one. */
function agrees(zone: string, changes: readonly Change[], year: number, years: number): boolean {
  const [first, last] = [Date.UTC(year, 0, 1), Date.UTC(year + years, 0, 1)];
  const quarters = Array.from({ length: years * 4 }, (_, quarter) => Date.UTC(year, quarter * 3, 15));
  // Outlook is often an hour or two out on when in the night the clocks change.
  const around = changes.flatMap(({ moment }) =>
    moment > first && moment < last ? [moment - DAY / 6, moment + DAY / 6] : [],
  );
  return [...quarters, ...around].every((moment) => offsetAt(moment, zone) === offsetBy(changes, moment));
}

/** The IANA zone that a name ends in, as Thunderbird's `/mozilla.org/20050126_1/Europe/London` does. */
function ianaIn(name: string): string | undefined {
  const steps = name.split('/');
  return [3, 2]
    .map((count) => steps.slice(-count).join('/'))
    .find((one) => one.includes('/') && isTimeZone(one));
}

/** What a name alone suggests. */
function zoneNamed(name: string): string | undefined {
  const windows = WINDOWS_ZONES.get(name.toLowerCase().replace(/ (standard|daylight) time| time$/, ''));
  const offset = offsetIn(/^(?:UTC|GMT)([+-][\d:]+)$/i.exec(name)?.[1] ?? '');
  if (/^(UTC|GMT|Z|.*\/Utc|Coordinated Universal Time)$/i.test(name)) return 'UTC';
  return windows ?? (offset === undefined ? (isTimeZone(name) ? name : undefined) : offsetText(offset));
}

/** Finds, for the zones of one calendar, those that an event can be stored with. */
export class Zones {
  /** The zone that the calendar says it is shown in. */
  readonly own: string | undefined;
  readonly siteZone: string;
  readonly #described: ReadonlyMap<string, Component>;
  readonly #found = new Map<string, string>();
  readonly #onGuess: (name: string, zone: string) => void;

  constructor(calendar: Component, siteZone: string, onGuess: (name: string, zone: string) => void) {
    const described = calendar.children.filter(({ name }) => name === 'VTIMEZONE');
    this.#described = new Map(described.map((zone) => [zone.text('TZID').replaceAll('"', ''), zone]));
    this.own = zoneNamed(calendar.text('X-WR-TIMEZONE'));
    [this.siteZone, this.#onGuess] = [siteZone, onGuess];
  }

  /** The zone in which whole days that are written as moments begin. */
  ofDays(when: When): string {
    const [only, other] = this.#described.keys();
    return this.own ?? (only && !other ? this.named(only, when) : this.siteZone);
  }

  /** The zone that a `TZID` means, for an event that starts then. */
  named(name: string, when: When): string {
    const key = `${yearOf(when)} ${name}`;
    const zone = this.#found.get(key) ?? ianaIn(name) ?? this.#match(name, when);
    this.#found.set(key, zone);
    return zone;
  }

  #match(name: string, when: When): string {
    const [year, named, described] = [yearOf(when), zoneNamed(name), this.#described.get(name)];
    const changes = described ? changesIn(described, year + 3) : [];
    if (changes.length === 0)
      return (
        named ?? refuse(`Its time zone "${name.slice(0, 60)}" is unknown, and the file does not describe it.`)
      );

    const offset = offsetBy(changes, millisOf(when));
    const fixed = offset === 0 ? 'UTC' : offsetText(offset - (offset % 60_000));
    const likely = [named, this.own, this.siteZone, fixed].filter((zone) => zone !== undefined);
    const candidates = [...likely, ...WINDOWS_ZONES.values()];
    const agreeing = (years: number): string | undefined =>
      candidates.find((zone) => agrees(zone, changes, year, years));
    const found = agreeing(3) ?? agreeing(1) ?? named;
    if (found) return found;
    this.#onGuess(name, fixed);
    return fixed;
  }
}

/** A time on one zone's clocks, as another's show it. A day stays that day. */
export function converted(when: When, from: string | undefined, to: string): When {
  if (!hasTime(when) || !from || from === to) return when;
  const moment = toInstant(when, from).getTime();
  return fromMillis(moment + offsetAt(moment, to));
}
