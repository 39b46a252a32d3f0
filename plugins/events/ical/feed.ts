import { field, InvalidValue, type Post, Refusal, type Site } from 'quoin';
import { hasTime, yearOf } from '../dates/days.js';
import { idsFor } from '../occurrences/find.js';
import { visibleAmong } from '../occurrences/load.js';
import { type Series, series } from '../occurrences/tables.js';
import { t } from '../t.js';
import { addressOf, datedTypes, eventCategory, venueOf } from '../types.js';
import { seriesLines, utcText } from './series-lines.js';
import { component, escaped, toFile, zoneLines } from './write.js';

const PATH = '/events.ics';
const BATCH = 500;
const DESCRIPTION_WORDS = 300;
/** How far past its stored occurrences an endless event's zone is described. */
const ZONE_YEARS = 15;

/** The address of the site's feed, a category's or an event's. */
export function feedLink(
  site: Site,
  { category, event }: { category?: string | undefined; event?: number } = {},
): string {
  const query = event ? `?event=${event}` : category ? `?${new URLSearchParams({ category })}` : '';
  return site.link(PATH) + query;
}

/** An imported event keeps the name that its calendar knew it by. */
export const uidOf = (site: Site, { id, meta }: Post): string =>
  typeof meta._uid === 'string' ? meta._uid : `event-${id}@${new URL(site.url('/')).host}`;

async function entriesOf(site: Site, post: Post, { dates, zone }: Series): Promise<string[]> {
  const venue = venueOf(post);
  const [description, place] = [await site.excerpt(post, DESCRIPTION_WORDS), addressOf(venue)];
  const categories = post.terms[eventCategory.name] ?? [];
  const common = [
    `UID:${escaped(uidOf(site, post))}`,
    `DTSTAMP:${utcText(post.modified)}`,
    `SEQUENCE:${post.version}`,
    `URL:${new URL(site.url(post.link)).href}`,
    description && `DESCRIPTION:${escaped(description)}`,
    place && `LOCATION:${escaped(place)}`,
    venue.map && `GEO:${venue.map.lat.toFixed(6)};${venue.map.lng.toFixed(6)}`,
    categories.length > 0 && `CATEGORIES:${categories.map(({ name }) => escaped(name)).join()}`,
  ];
  try {
    return seriesLines(dates, zone, post.title, common);
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    return seriesLines({ start: dates.start, end: dates.end }, zone, post.title, common);
  }
}

function zonesOf(rows: readonly Series[]): string[] {
  const years = new Map<string, [number, number]>();
  for (const { dates, zone, through, ends_at } of rows) {
    const starts = [
      dates.start,
      ...(dates.also ?? []),
      ...(dates.moved ?? []).map(({ start }) => start),
    ].filter(hasTime);
    if (zone === 'UTC' || starts.length === 0) continue;
    const used = [...starts.map(yearOf), ...(years.get(zone) ?? [])];
    const last = (ends_at?.getUTCFullYear() ?? 0) + (through ? ZONE_YEARS : 1);
    years.set(zone, [Math.min(...used), Math.max(...used, last)]);
  }
  return [...years].flatMap(([zone, [first, last]]) => zoneLines(zone, first, last));
}

export function addFeed(site: Site): void {
  site.route(PATH, {
    needs: 'nobody',
    cached: true,
    input: { category: field.text(), event: field.integer({ min: 1 }) },
    async handle({ input: { category, event } }) {
      const term =
        category &&
        ((await site.terms.get(eventCategory, category)) ?? (await site.terms.get('category', category)));
      const ids = await idsFor(site, { category: category ? [category] : [], event });
      const rows = await site
        .table(series)
        .find({ where: { is_listed: true, post_id: ids }, orderBy: { post_id: 'asc' } });
      if ((category && !term) || (event && rows.length === 0))
        throw new Refusal(t('There is no such calendar.'), 404);

      const entries: string[][] = [];
      for (let at = 0; at < rows.length; at += BATCH) {
        const batch = new Map(rows.slice(at, at + BATCH).map((row) => [row.post_id, row]));
        const { posts } = await site.query(datedTypes(site), visibleAmong(batch.keys()));
        for (const post of posts) entries.push(await entriesOf(site, post, batch.get(post.id) as Series));
      }
      const name = term
        ? t('{site}: {category}', { site: site.settings.title, category: term.name })
        : site.settings.title;
      const calendar = component('VCALENDAR', [
        'VERSION:2.0',
        'PRODID:-//Quoin//Events//EN',
        // With a name, Outlook opens a file as a new calendar and does not add its event.
        !event && `X-WR-CALNAME:${escaped(name)}`,
        ...zonesOf(rows),
        ...entries.flat(),
      ]);
      return new Response(toFile(calendar), { headers: { 'content-type': 'text/calendar; charset=utf-8' } });
    },
  });
}
