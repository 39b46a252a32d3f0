import { takeIds } from '../../db/sequences.js';
import type { CommentRow } from '../../db/tables.js';
import { own } from '../../kernel/check.js';
import { increase } from '../../kernel/collections.js';
import { toUtc } from '../../kernel/time.js';
import type { WxrComment, WxrItem } from '../wxr/records.js';
import { convertMeta } from './meta.js';
import type { Run } from './run.js';
import { completeMoment } from './time-zone.js';

const STATUSES = {
  '1': 'approved',
  approve: 'approved',
  approved: 'approved',
  spam: 'spam',
  trash: 'trash',
  'post-trashed': 'trash',
};

export const commentStatus = ({ approved }: WxrComment): string => own(STATUSES, approved) ?? 'pending';

/** Adds the comments that these posts do not have yet, and returns the ids of the posts that got any. */
export async function importComments(
  run: Run,
  posts: readonly { id: number; item: WxrItem }[],
): Promise<Set<number>> {
  const { store, tally } = run;
  const { db, settings } = store;
  const commented = posts.filter(({ item }) => item.comments.length > 0);
  if (commented.length === 0) return new Set();
  const select = db.kysely.selectFrom('comments').select(['id', 'post_id', 'origin', 'date']);
  const stored = await select
    .where(
      db.isIn(
        'post_id',
        commented.map(({ id }) => id),
      ),
    )
    .execute();
  const earlier = new Map(stored.map(({ id, post_id, origin }) => [`${post_id} ${origin}`, id]));
  // This site's own export holds comments that were written here.
  const written = new Set(
    run.survey.carried ? stored.map(({ id, post_id, date }) => `${post_id} ${id} ${date}`) : [],
  );
  const wanted = commented.flatMap(({ item }) => item.comments.map(({ id }) => id));
  const taken = new Set([0, ...(await select.where(db.isIn('id', wanted)).execute()).map(({ id }) => id)]);

  const rows: CommentRow[] = [];
  for (const { id: post_id, item } of commented) {
    const ids = new Map<number, number>();
    const repeats = new Map<string, number>();
    const fresh: { id: number; origin: string; comment: WxrComment }[] = [];
    for (const comment of item.comments) {
      const key = `${comment.id} ${comment.date.local ?? ''}`;
      increase(repeats, key);
      const origin = `${key} ${repeats.get(key)}`;
      const known = written.has(`${post_id} ${key}`) ? comment.id : earlier.get(`${post_id} ${origin}`);
      const id = known ?? (taken.has(comment.id) ? await takeIds(db, 'comments') : comment.id);
      taken.add(id);
      if (comment.id && !ids.has(comment.id)) ids.set(comment.id, id);
      if (!known) fresh.push({ id, origin, comment });
      (known ? tally.alreadyThere : tally.added).comments++;
    }
    for (const { id, origin, comment } of fresh) {
      const now = toUtc(store.clock());
      const date =
        completeMoment(comment.date, settings.timeZone) ?? completeMoment(item.date, settings.timeZone);
      rows.push({
        id,
        post_id,
        parent_id: ids.get(comment.parent) ?? null,
        user_id: run.authors.byOldId(comment.user) ?? null,
        status: commentStatus(comment),
        kind: comment.kind,
        author_name: comment.author.name,
        author_email: comment.author.email,
        author_url: comment.author.url,
        author_ip: comment.author.ip,
        date: date?.local ?? now,
        date_utc: date?.utc ?? now,
        origin,
        fields: JSON.stringify(convertMeta(comment.meta)),
        content: comment.content,
      });
    }
  }
  await db.insert('comments', rows);
  return new Set(rows.map((row) => row.post_id));
}
