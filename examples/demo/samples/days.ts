import type { Site } from 'quoin';

const DAY = 86_400_000;

export const daysAgo = (site: Site, days: number): Date => new Date(site.now().getTime() - days * DAY);

/** The day with this weekday, where Sunday is 0, in the seven that start some weeks from tomorrow. */
export function dayOn(site: Site, weekday: number, weeks: number): string {
  const from = new Date(Date.parse(site.localTime().slice(0, 10)) + (weeks * 7 + 1) * DAY);
  return new Date(from.getTime() + ((weekday - from.getUTCDay() + 7) % 7) * DAY).toISOString().slice(0, 10);
}
