import { type NewRow, type Post, QuoinError, type Site, type User, visitor } from 'quoin';
import { type Review, reviews, type Score, stars, votes } from './tables.js';

/** Those of these posts that someone may see. */
export async function postsSeen(site: Site, ids: readonly number[], user?: User): Promise<Post[]> {
  const query = { where: { id: ids }, status: 'any', limit: 'all', as: user ?? visitor } as const;
  return (await site.query([...site.types.keys()], query)).posts;
}

/** The scores of some reviews, as a function that gives those of one. */
export async function scoresOf(site: Site, some: readonly Review[]): Promise<(review: Review) => Score[]> {
  const all = await site.table(stars).find({ where: { review_id: some.map(({ id }) => id) } });
  return ({ id }) => all.filter(({ review_id }) => review_id === id);
}

export const meanOf = (scores: readonly Score[]): number =>
  scores.reduce((sum, score) => sum + score.stars, 0) / scores.length;

export async function saveScores(site: Site, review_id: number, scores: readonly Score[]): Promise<void> {
  await site.table(stars).delete({ review_id });
  await site.table(stars).addMany(scores.map((score) => ({ ...score, review_id })));
}

/** Stores a review with its stars, and mails nobody. A `post_id` of 0 means the site. */
export async function addReview(
  site: Site,
  review: Omit<NewRow<typeof reviews>, 'rating'>,
  scores: readonly Score[],
): Promise<Review> {
  if (scores.length === 0 || scores.some((score) => ![1, 2, 3, 4, 5].includes(score.stars)))
    throw new QuoinError(
      'A review needs one to five stars on each of its criteria, and at least one criterion.',
    );
  return site.transaction(async () => {
    const added = await site
      .table(reviews)
      .add({ ...review, email: review.email.toLowerCase(), rating: meanOf(scores) });
    await saveScores(site, added.id, scores);
    return added;
  });
}

/** What a post's approved reviews come to, for each kind of reviewer. */
export function talliesOf(site: Site, post: number): Promise<{ kind: string; count: number; sum: number }[]> {
  return site.sql`
    select kind, count(*) as count, sum(rating) as sum from ${reviews}
    where post_id = ${post} and status = 'approved' group by kind order by count(*) desc, min(id)`;
}

/** Their average on each criterion, among one kind of reviewer or with `''` among all. */
export function averagesOf(site: Site, post: number, kind: string): Promise<Score[]> {
  return site.sql`
    select criterion, avg(s.stars) as stars from ${reviews} r join ${stars} s on s.review_id = r.id
    where post_id = ${post} and status = 'approved' and (${kind === ''} = 1 or kind = ${kind}) group by criterion`;
}

/** Deletes reviews for good, with all that belongs to them. */
export function erase(
  site: Site,
  where: { post_id: number } | { id: number; status: 'trash' },
): Promise<void> {
  return site.transaction(async () => {
    const ids = (await site.table(reviews).find({ where })).map(({ id }) => id);
    if (ids.length === 0) return;
    await site.table(stars).delete({ review_id: ids });
    await site.table(votes).delete({ review_id: ids });
    await site.table(reviews).delete({ id: ids });
  });
}
