import { column, defineTable, type TableRow } from 'quoin';
import type { Dates } from '../dates/value.js';

// Both are derived from the posts, and can be made again from them at any time.

/** A row for each post that has dates, unless it is in the trash. It notes what its occurrences were made from. */
export const series = defineTable({
  name: 'events_series',
  columns: {
    post_id: column.integer(),
    dates: column.json<Dates>(),
    zone: column.text(),
    /** The same, if the zone is the site's and has to follow it. */
    site_zone: column.text({ optional: true }),
    /** Whether visitors may see it: it is published, has no password, and its type has pages. */
    is_listed: column.boolean(),
    /** For an endless rule, the day up to which its occurrences are stored, and the day on which to store more. */
    through: column.text({ optional: true }),
    extend_on: column.text({ optional: true }),
    /** When its last stored occurrence is over. */
    ends_at: column.time({ optional: true }),
    seen_at: column.time(),
  },
  unique: [['post_id']],
  indexes: [['through'], ['ends_at']],
});

export const occurrences = defineTable({
  name: 'events_occurrences',
  columns: {
    post_id: column.integer(),
    is_listed: column.boolean(),
    starts_at: column.time(),
    /** Without an end time, it is over at the midnight after its last day. */
    ends_at: column.time(),
    /** Whether it lasts longer than `LONG`. */
    is_long: column.boolean(),
    zone: column.text(),
    local_start: column.text(),
    local_end: column.text({ optional: true }),
    title: column.text({ optional: true }),
  },
  indexes: [
    ['is_listed', 'starts_at', 'ends_at', 'post_id'],
    ['is_listed', 'ends_at', 'post_id'],
    ['is_long', 'is_listed', 'ends_at', 'starts_at'],
    ['post_id', 'starts_at'],
  ],
});

/** Whatever is under way began less than this long ago, apart from the few that are long. That bounds each search. */
export const LONG = 3 * 86_400_000;

export type Series = TableRow<typeof series>;
export type OccurrenceRow = Omit<TableRow<typeof occurrences>, 'id'>;
