import { fromUtc, type LocalTime, toInstant, toLocalTime, toUtc } from '../../kernel/time.js';
import type { Moment } from '../wxr/records.js';

// One zone for each common way of changing the clocks.
const ZONES = `Europe/London Europe/Berlin Europe/Athens America/New_York America/Chicago America/Denver
  America/Los_Angeles America/Halifax America/Anchorage America/St_Johns America/Santiago Australia/Sydney
  Australia/Adelaide Pacific/Auckland Asia/Jerusalem`.split(/\s+/);
const RECENT_MONTHS = 24;

/** An export does not name its time zone, but each date comes both on the site's clock and in UTC. */
export class ZoneSurvey {
  /** The latest moment of each month, with the minutes that the site's clock was ahead. */
  readonly #months = new Map<string, { utc: LocalTime; minutes: number }>();

  add({ local, utc }: Moment): void {
    if (!local || !utc || utc <= (this.#months.get(utc.slice(0, 7))?.utc ?? '')) return;
    const minutes = minutesAhead(local, utc);
    if (Math.abs(minutes) <= 14 * 60) this.#months.set(utc.slice(0, 7), { utc, minutes });
  }

  /** A zone that explains the recent dates if their offset changes, and otherwise the latest offset. */
  conclude(now: Date): string | undefined {
    const past = [...this.#months.values()].filter(({ utc }) => utc <= toUtc(now));
    const recent = past.sort((a, b) => (a.utc < b.utc ? 1 : -1)).slice(0, RECENT_MONTHS);
    const latest = recent[0]?.minutes;
    if (latest === undefined) return undefined;
    const explains = (zone: string): boolean =>
      recent.every(({ utc, minutes }) => minutesAhead(toLocalTime(fromUtc(utc), zone), utc) === minutes);
    const zone = recent.some(({ minutes }) => minutes !== latest) ? ZONES.find(explains) : undefined;
    const offset = new Date(Math.abs(latest) * 60_000).toISOString().slice(11, 16);
    return zone ?? (latest === 0 ? 'UTC' : `${latest < 0 ? '-' : '+'}${offset}`);
  }
}

// The two times were not always taken in the same second.
const minutesAhead = (local: LocalTime, utc: LocalTime): number =>
  Math.round((fromUtc(local).getTime() - fromUtc(utc).getTime()) / 900_000) * 15;

/** Both forms of a moment, the missing one worked out from the other. */
export function completeMoment(
  { local, utc }: Moment,
  timeZone: string,
): { local: LocalTime; utc: LocalTime } | undefined {
  if (local) return { local, utc: utc ?? toUtc(toInstant(local, timeZone)) };
  return utc ? { local: toLocalTime(fromUtc(utc), timeZone), utc } : undefined;
}
