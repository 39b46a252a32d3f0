import { field, type PostLink, RestError, type Site, toLocalTime } from 'quoin';
import { dayOf, hasTime, millisOf, offsetText } from './dates/days.js';
import { findLinked, type Occurrence } from './occurrences/load.js';

function withOffset(moment: Date, zone: string): string {
  const local = toLocalTime(moment, zone);
  const offset = millisOf(local) - moment.getTime();
  // Before standard time, zones were some seconds off, which ISO 8601 cannot say.
  return offset % 60_000 === 0 ? local + offsetText(offset) : withOffset(moment, 'UTC');
}

/** In ISO 8601: times with their offset, and for whole days the first and the last. */
export function isoTimes({ start, end, startsAt, endsAt, timeZone }: Occurrence<PostLink>): {
  start: string;
  end: string | null;
} {
  if (!hasTime(start)) return { start, end: dayOf(end ?? start) };
  return { start: withOffset(startsAt, timeZone), end: end ? withOffset(endsAt, timeZone) : null };
}

export function addRestRoute(site: Site): void {
  site.restRoute('events/v1', '/occurrences', {
    needs: 'nobody',
    summary: 'List the dates of events',
    paged: true,
    input: {
      from: field.date({ description: 'The first day. Without it and "to", the upcoming ones are listed.' }),
      to: field.date({ description: 'The last day.' }),
      category: field.text({ many: true }),
      event: field.integer({ min: 1 }),
    },
    async handle({ input, paging }) {
      const { from, to } = input;
      if (from && to && to < from) throw new RestError(400, 'rest_invalid_param', '"to" is before "from".');
      const range = from || to ? 'all' : 'upcoming';
      const { occurrences, total } = await findLinked(site, { ...input, ...paging, range });
      const items = occurrences.map((one) => ({
        event: one.post.id,
        title: one.title,
        ...isoTimes(one),
        all_day: !hasTime(one.start),
        link: site.url(one.post.link),
      }));
      return { items, total };
    },
  });
}
