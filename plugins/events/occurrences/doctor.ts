import { isDeepStrictEqual } from 'node:util';
import type { Post, Site } from 'quoin';
import { spansOf } from '../dates/expand.js';
import { datedTypes } from '../types.js';
import { BATCH, rebuild, stateOf, today } from './keep.js';
import { lastEndOf, rowOf, spansToStore } from './rows.js';
import { type OccurrenceRow, occurrences, series } from './tables.js';

const asText = (rows: readonly OccurrenceRow[]): string[] =>
  rows.map((row) => JSON.stringify(row, Object.keys(occurrences.columns))).sort();

/** Whether both tables hold for this post what its dates give. */
async function isRight(site: Site, post: Post): Promise<boolean> {
  const state = stateOf(site, post);
  const known = await site.table(series).get({ post_id: post.id });
  const stored = await site.table(occurrences).find({ where: { post_id: post.id } });
  if (!state || !known) return !state && !known && stored.length === 0;
  if (!isDeepStrictEqual(known, { ...known, ...state })) return false;

  const { spans, through } = spansToStore(state.dates, today(site));
  if (!through !== !known.through || !through !== !known.extend_on) return false;
  // An endless rule was stored on an earlier day, and so not as far as it would be today.
  const due = known.through && known.through !== through ? spansOf(state.dates, known.through) : spans;
  const rows = due.map((span) => rowOf(state, span));
  return isDeepStrictEqual([asText(stored), known.ends_at], [asText(rows), lastEndOf(rows)]);
}

async function wrongIds(site: Site): Promise<number[]> {
  const types = datedTypes(site);
  const kept = await site.sql<{ post_id: number }>`
    select post_id from ${series} union select post_id from ${occurrences}`;
  const { ids } = await site.ids(types, { where: { dates: { exists: true } }, status: 'any', limit: 'all' });
  const all = [...new Set([...ids, ...kept.map((row) => row.post_id)])].sort((a, b) => a - b);
  const right = new Set<number>();
  for (let at = 0; at < all.length; at += BATCH) {
    const where = { id: all.slice(at, at + BATCH) };
    const { posts } = await site.query(types, { where, status: 'any', limit: 'all' });
    for (const post of posts) if (await isRight(site, post)) right.add(post.id);
  }
  return all.filter((id) => !right.has(id));
}

/** Lets `quoin doctor` work out every occurrence again, and compare it with what is stored. */
export function addDoctorCheck(site: Site): void {
  site.filter('doctor.checks', (checks) => [
    ...checks,
    {
      name: 'events',
      async find() {
        const items = await wrongIds(site);
        const message = 'The stored occurrences of these posts do not match their dates.';
        return items.length > 0 ? [{ message, items, repair: () => rebuild(site, items) }] : [];
      },
    },
  ]);
}
