import { InvalidValue, Refusal, type RowWhere, type Site, toInstant } from 'quoin';
import { addDays, asLocalTime, dayOf, daysBetween, withTime } from '../dates/days.js';
import { laterSpans, MOST } from '../dates/expand.js';
import { settings } from '../settings.js';
import { t } from '../t.js';
import { datedTypes, eventCategory } from '../types.js';
import { rowOf } from './rows.js';
import { LONG, type OccurrenceRow, occurrences, series } from './tables.js';

/** Which events are meant. Only those that visitors may see are ever found. */
export interface EventFilter {
  /** Slugs of event categories, or of a blog post's. Each stands for its descendants too. */
  readonly category?: readonly string[] | undefined;
  readonly type?: string | null | undefined;
  /** The id of one event. */
  readonly event?: number | null | undefined;
}

/** What `findOccurrences` takes. */
export interface OccurrenceQuery extends EventFilter {
  /** The default is `all`. Past ones come latest first. */
  readonly range?: 'upcoming' | 'past' | 'all' | undefined;
  /** Finds what overlaps these days on the site's clock, both included. */
  readonly from?: string | null | undefined;
  readonly to?: string | null | undefined;
  /** The default is all. */
  readonly limit?: number | undefined;
  readonly offset?: number | undefined;
}

type Rows = RowWhere<typeof occurrences>;

/** The ids of the posts that a filter leaves, or nothing if it leaves all. */
export async function idsFor(
  site: Site,
  { category = [], type, event }: EventFilter,
): Promise<number[] | undefined> {
  if (category.length === 0 && !type && !event) return undefined;
  const types = datedTypes(site).filter((name) => !type || name === type);
  const taxonomies = [eventCategory.name, 'category'].filter((taxonomy) =>
    types.some((name) => site.types.get(name)?.taxonomies.some((one) => one.name === taxonomy)),
  );
  const or = category.length > 0 ? taxonomies.map((name) => ({ [`terms.${name}`]: category })) : undefined;
  return (
    await site.ids(types, { where: { id: event ?? undefined, or }, orderBy: { id: 'asc' }, limit: 'all' })
  ).ids;
}

/** What ended by this moment is past. The page that asks is kept until that next changes anything. */
export async function pastUpTo(site: Site): Promise<Date> {
  const { now, holdsUntil } = site.moment();
  const { leaveAt } = site.settingsOf(settings);
  if (!leaveAt) {
    const where = { is_listed: true, ends_at: { gt: now } };
    holdsUntil(
      (
        await site.table(occurrences).find({ where, orderBy: { ends_at: 'asc', post_id: 'asc' }, limit: 1 })
      )[0]?.ends_at,
    );
    return now;
  }
  const today = withTime(site.localTime(now), leaveAt);
  const on = (days: number): Date => toInstant(addDays(today, days), site.settings.timeZone);
  const last = on(0) <= now ? 0 : -1;
  holdsUntil(on(last + 1));
  return on(last);
}

/** No occurrence that is still going on after this moment starts before what it returns. */
async function earliestStart(site: Site, after: Date): Promise<Date> {
  const [long] = await site.sql<{ first: string | null }>`
    select min(starts_at || '') as first from ${occurrences} where is_long = 1 and is_listed = 1 and ends_at > ${after}`;
  return new Date(Math.min(after.getTime() - LONG, long?.first ? Date.parse(`${long.first}Z`) : Infinity));
}

/** What endless rules give after their stored occurrences and up to a day. It is worked out, and not kept. */
async function beyondStored(
  site: Site,
  ids: number[] | undefined,
  from: string | undefined,
  to: string,
): Promise<OccurrenceRow[]> {
  // The site's days and an event's own are up to two apart.
  const last = addDays(to, 2);
  const endless = await site
    .table(series)
    .find({ where: { is_listed: true, post_id: ids, through: { lt: last } } });
  const tooFar = new Refusal(t('There are too many dates that far ahead. Ask for a shorter time.'), 400);
  const rows: OccurrenceRow[] = [];
  try {
    for (const one of endless) {
      const { start, end = start } = one.dates;
      const days = [
        addDays(one.through ?? start, 1),
        from ? addDays(from, -2 - daysBetween(start, end)) : '',
      ];
      const spans = laterSpans(one.dates, days.sort()[1] as string, last);
      if (rows.length + spans.length > MOST) throw tooFar;
      rows.push(...spans.map((span) => rowOf(one, span)));
    }
  } catch (error) {
    throw error instanceof InvalidValue ? tooFar : error;
  }
  return rows;
}

const LAST_DAY = '9990-01-01';

export async function findRows(
  site: Site,
  query: OccurrenceQuery,
): Promise<{ rows: OccurrenceRow[]; total: number }> {
  const { range = 'all', limit = Number.MAX_SAFE_INTEGER, offset = 0 } = query;
  const [from, to] = [query.from, query.to].map((day) =>
    day ? ['1000-01-01', dayOf(day), LAST_DAY].sort()[1] : undefined,
  );
  const midnight = (day: string): Date => toInstant(asLocalTime(day), site.settings.timeZone);
  const [table, ids] = [site.table(occurrences), await idsFor(site, query)];
  const border = range === 'all' ? undefined : await pastUpTo(site);
  const [past, after] = [
    range === 'past' ? border : undefined,
    [range === 'upcoming' ? border : undefined, from ? midnight(from) : undefined].sort(
      (a, b) => Number(b) - Number(a),
    )[0],
  ];
  const before = to ? midnight(addDays(to, 1)) : undefined;
  const ended: Rows = { is_listed: true, post_id: ids, ends_at: { gt: after, lte: past } };
  const where: Rows = {
    ...ended,
    starts_at: { gte: after && (await earliestStart(site, after)), lt: before, lte: past },
  };
  const direction = range === 'past' ? 'desc' : 'asc';
  const orderBy = { starts_at: direction, ends_at: direction, post_id: direction } as const;

  const later = to && !past ? await beyondStored(site, ids, from, to) : [];
  const unstored = later.filter(
    (row) => !(after && row.ends_at <= after) && !(before && row.starts_at >= before),
  );
  if (unstored.length > 0) {
    const all = [
      ...(await table.find({ where, orderBy, limit: Math.min(offset + limit, Number.MAX_SAFE_INTEGER) })),
      ...unstored,
    ].sort(
      (a, b) =>
        Number(a.starts_at) - Number(b.starts_at) ||
        Number(a.ends_at) - Number(b.ends_at) ||
        a.post_id - b.post_id,
    );
    const total = (await table.count(where)) + unstored.length;
    return { rows: all.slice(offset, offset + limit), total };
  }
  const rows = await table.find({ where, orderBy, limit, offset });
  const isLastPage = rows.length < limit && (rows.length > 0 || offset === 0);
  const total = isLastPage ? offset + rows.length : await table.count(before ? where : ended);
  return { rows, total };
}
