import { type Html, Image, type View } from 'quoin';
import type { Review, reviewTypes } from './types.js';

type ReviewView = View<(typeof reviewTypes)[number]>;

function Verdict({ review }: { review: Review }) {
  const { stars } = review.fields;
  if (!stars) return null;
  return (
    <p class="verdict">
      <span class="stars" role="img" aria-label={`${stars} out of 5`}>
        {'★'.repeat(stars).padEnd(5, '☆')}
      </span>
      {review.type === 'movie_review'
        ? `Directed by ${review.fields.director}`
        : `By ${review.fields.artist}`}
    </p>
  );
}

export function ReviewList({ reviews }: { reviews: readonly Review[] }) {
  if (reviews.length === 0) return <p>There are no reviews yet.</p>;
  return (
    <ul class="review-list">
      {reviews.map((review) => (
        <li>
          {review.image && <Image media={review.image} alt="" sizes="12rem" />}
          <div>
            <p class="eyebrow">{review.terms.genre.map(({ name }) => name).join(' · ')}</p>
            <h2>
              <a href={review.link}>{review.title}</a>
            </h2>
            <Verdict review={review} />
          </div>
        </li>
      ))}
    </ul>
  );
}

export async function single({ post, content, part }: ReviewView): Promise<Html> {
  return (
    <article class="container review">
      <header class="page-header">
        <h1>{post.title}</h1>
        <Verdict review={post} />
      </header>
      {post.image && <Image media={post.image} sizes="44rem" eager />}
      <div class="prose">{await content(post)}</div>
      {await part('terms', post)}
    </article>
  );
}

export async function archive({ heading, posts, part }: ReviewView): Promise<Html> {
  return (
    <div class="container">
      <header class="page-header">
        <h1>{heading}</h1>
      </header>
      <ReviewList reviews={posts} />
      {await part('pagination')}
    </div>
  );
}
