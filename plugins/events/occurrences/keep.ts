import { isDeepStrictEqual } from 'node:util';
import type { Post, Site, Where } from 'quoin';
import { addMonths, dayOf } from '../dates/days.js';
import { datedTypes, datesOf } from '../types.js';
import { lastEndOf, rowOf, spansToStore } from './rows.js';
import { occurrences, type Series, series } from './tables.js';

export const BATCH = 200;

export const today = (site: Site): string => dayOf(site.localTime());

async function forget(site: Site, ids: readonly number[]): Promise<void> {
  if (ids.length === 0) return;
  await site.table(occurrences).delete({ post_id: ids });
  await site.table(series).delete({ post_id: ids });
}

type State = Pick<Series, 'post_id' | 'dates' | 'zone' | 'site_zone' | 'is_listed'>;

/** What a post's occurrences are made from, if it has any. */
export function stateOf(site: Site, post: Post): State | undefined {
  const dates = datesOf(post);
  if (!dates || post.status === 'trash') return undefined;
  return {
    post_id: post.id,
    dates,
    zone: dates.timeZone ?? site.settings.timeZone,
    site_zone: dates.timeZone ? null : site.settings.timeZone,
    is_listed:
      post.status === 'publish' && post.password === '' && site.types.get(post.type)?.public === true,
  };
}

/** Makes the stored occurrences those of the post as it is now. */
async function store(site: Site, post: Post, known: Series | undefined): Promise<void> {
  const current = stateOf(site, post);
  if (!current) return forget(site, known ? [post.id] : []);
  const state = { ...current, seen_at: site.now() };
  const { post_id, dates } = state;
  const isDue = known?.extend_on && known.extend_on <= today(site);
  if (known?.zone === state.zone && !isDue && isDeepStrictEqual(known.dates, dates)) {
    if (known.is_listed !== state.is_listed)
      await site.table(occurrences).update({ post_id }, { is_listed: state.is_listed });
    await site.table(series).update(known.id, state);
    return;
  }

  const { spans, through, fault } = spansToStore(dates, today(site));
  if (fault) site.log.warn({ post: post_id }, `Only the first date of an event is listed. ${fault}`);
  const rows = spans.map((span) => rowOf(state, span));
  await forget(site, known ? [post_id] : []);
  await site.table(occurrences).addMany(rows);
  await site.table(series).add({
    ...state,
    through,
    extend_on: through && addMonths(today(site), 1),
    ends_at: lastEndOf(rows),
  });
}

/** Looks at these posts again, whatever has become of them. */
async function refresh(site: Site, ids: readonly number[]): Promise<void> {
  for (let at = 0; at < ids.length; at += BATCH) {
    const batch = ids.slice(at, at + BATCH);
    await site.transaction(async () => {
      const { posts } = await site.query(datedTypes(site), {
        where: { id: batch },
        status: 'any',
        limit: 'all',
      });
      const rows = await site.table(series).find({ where: { post_id: batch } });
      const known = new Map(rows.map((row) => [row.post_id, row]));
      for (const post of posts) {
        await store(site, post, known.get(post.id));
        known.delete(post.id);
      }
      await forget(site, [...known.keys()]);
    });
  }
}

/** The same, without trusting anything that is stored for them. */
export async function rebuild(site: Site, ids: readonly number[]): Promise<void> {
  await forget(site, ids);
  await refresh(site, ids);
}

/**
 * The posts whose occurrences may be wrong for a reason that no hook of a post has told of: the plugin was off, the
 * site's zone or types have changed, or an endless rule is due to be extended. It reads indexes, and loads no post.
 */
async function staleIds(site: Site): Promise<number[]> {
  const idsWhere = async (where: Where, status = 'any'): Promise<number[]> =>
    (await site.ids(datedTypes(site), { where: { dates: { exists: true }, ...where }, status, limit: 'all' }))
      .ids;
  const rows = await site.sql<
    Pick<Series, 'post_id' | 'site_zone' | 'extend_on'> & { is_listed: number; seen_at: string }
  >`
    select post_id, is_listed, site_zone, extend_on, seen_at from ${series}`;
  const publicTypes = [...site.types.values()].filter((type) => type.public).map(({ name }) => name);
  const unseen = new Set(await idsWhere({}));
  const listed = new Set(await idsWhere({ hasPassword: false, type: publicTypes }, 'publish'));
  const [day, { timeZone }] = [today(site), site.settings];
  const wrong = rows.filter(
    (row) =>
      !unseen.delete(row.post_id) ||
      Boolean(row.is_listed) !== listed.has(row.post_id) ||
      (row.site_zone ?? timeZone) !== timeZone ||
      (row.extend_on !== null && row.extend_on <= day),
  );
  // What was edited while the plugin was off is later than all that it has seen.
  const lastSeen = rows
    .map((row) => row.seen_at)
    .sort()
    .at(-1);
  const changed = lastSeen ? await idsWhere({ modifiedUtc: { gte: lastSeen } }) : [];
  return [...new Set([...changed, ...wrong.map((row) => row.post_id), ...unseen])];
}

/** Keeps the occurrences in step with the posts. */
export function keepOccurrences(site: Site): void {
  site.action('post.saved', async ({ id, type }) => {
    // An earlier handler may have saved the post again, so it is read afresh.
    if (datedTypes(site).includes(type)) await refresh(site, [id]);
  });
  site.action('post.deleted', ({ id }) => forget(site, [id]));
  site.action('import.posts', async (ids) =>
    refresh(
      site,
      (await site.ids(datedTypes(site), { where: { id: ids }, status: 'any', limit: 'all' })).ids,
    ),
  );
  async function catchUp(): Promise<void> {
    const ids = await staleIds(site);
    // All at once, since a part that was stored would move the time up to which all counts as seen.
    if (ids.length > 0) await site.transaction(() => refresh(site, ids));
  }
  site.action('ready', catchUp);
  site.action('reconfigured', catchUp);
  site.schedule('events.extend', { hours: 1 }, catchUp);
}
