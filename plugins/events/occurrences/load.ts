import { type Post, type PostLink, type QueryOptions, type Site, visitor } from 'quoin';
import type { Span } from '../dates/value.js';
import { t } from '../t.js';
import { datedTypes } from '../types.js';
import { findRows, type OccurrenceQuery } from './find.js';
import type { OccurrenceRow } from './tables.js';

/** One date of an event. `start` and `end` are on the clock of `timeZone`. */
export interface Occurrence<Of extends PostLink = Post> extends Span {
  readonly post: Of;
  readonly title: string;
  readonly timeZone: string;
  readonly startsAt: Date;
  /** When it is over. Without an end time, that is the midnight after its last day. */
  readonly endsAt: Date;
}

/** One page of occurrences, and how many there are on all. */
export interface FoundOccurrences<Of extends PostLink = Post> {
  readonly occurrences: Occurrence<Of>[];
  readonly total: number;
}

export const toOccurrence = <Of extends PostLink>(post: Of, row: OccurrenceRow): Occurrence<Of> => ({
  post,
  title: row.title ?? (post.title || t('Untitled')),
  start: row.local_start,
  end: row.local_end ?? undefined,
  timeZone: row.zone,
  startsAt: row.starts_at,
  endsAt: row.ends_at,
});

/** The tables only say where to look. Whether a post shows is asked of the post itself. */
export const visibleAmong = (ids: Iterable<number>): QueryOptions => ({
  where: { id: [...new Set(ids)], hasPassword: false },
  orderBy: { id: 'asc' },
  as: visitor,
  limit: 'all',
});

async function found<Of extends PostLink>(
  site: Site,
  query: OccurrenceQuery,
  load: (options: QueryOptions) => Promise<Of[]>,
): Promise<FoundOccurrences<Of>> {
  const { rows, total } = await findRows(site, query);
  const posts = rows.length > 0 ? await load(visibleAmong(rows.map((row) => row.post_id))) : [];
  const byId = new Map(posts.map((post) => [post.id, post]));
  const occurrences = rows.flatMap((row) => {
    const post = byId.get(row.post_id);
    return post ? toOccurrence(post, row) : [];
  });
  return { occurrences, total };
}

/** The dates of events, in the order of their starts. Without `to`, an endless rule gives those of the next two years. */
export const findOccurrences = (site: Site, query: OccurrenceQuery = {}): Promise<FoundOccurrences> =>
  found(site, query, async (options) => (await site.query(datedTypes(site), options)).posts);

/** The same, with only the title and link of each post. */
export const findLinked = (site: Site, query: OccurrenceQuery): Promise<FoundOccurrences<PostLink>> =>
  found(site, query, (options) => site.links(datedTypes(site), options));
