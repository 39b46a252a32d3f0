import { embeddedJson, type Html, type Site } from 'quoin';
import type { Review, Score } from './tables.js';
import { t } from './translate.js';

export const decimal = (site: Site, rating: number): string =>
  rating.toLocaleString(site.language(), { minimumFractionDigits: 1, maximumFractionDigits: 1 });

const tenths = (rating: number): number => Math.round(rating * 10) / 10;

const starsOf = (rating: number): Html => (
  <span
    class="review-stars"
    role="img"
    aria-label={t('{stars} out of 5', { stars: tenths(rating) })}
    style={`--rating: ${tenths(rating)}`}
  />
);

export function reviewItem(site: Site, review: Review, scores: readonly Score[], buttons: Html): Html {
  const { id, title, text, name, kind, rating, date } = review;
  return (
    <article class="review" id={`review-${id}`}>
      <header>
        <h3 dir="auto">{title}</h3>
        {starsOf(rating)}
      </header>
      <p class="review-by">
        <bdi>{name}</bdi>
        {kind && <span>{kind}</span>}
        <time datetime={date.toISOString()}>{site.date(date)}</time>
      </p>
      <p class="review-text" dir="auto">
        {text}
      </p>
      {scores.length > 1 && (
        <dl class="review-scores">
          {scores.map(({ criterion, stars }) => (
            <div>
              <dt>{t.label(criterion)}</dt>
              <dd>{starsOf(stars)}</dd>
            </div>
          ))}
        </dl>
      )}
      {buttons}
    </article>
  );
}

export function summary(site: Site, count: number, mean: number, averages: readonly Score[]): Html {
  return (
    <div class="reviews-summary">
      <p>
        <strong aria-hidden="true">{decimal(site, mean)}</strong>
        {starsOf(mean)}
        <span>{t.plural(count, '{count} review', '{count} reviews')}</span>
      </p>
      {averages.length > 1 && (
        <dl>
          {averages.map(({ criterion, stars }) => (
            <div>
              <dt>{t.label(criterion)}</dt>
              <dd>
                {starsOf(stars)} <span aria-hidden="true">{decimal(site, stars)}</span>
              </dd>
            </div>
          ))}
        </dl>
      )}
    </div>
  );
}

/** The same as schema.org data, for search engines. */
export function linkedData(thing: object, count: number, mean: number, shown: readonly Review[]): Html {
  const scale = (rating: number): object => ({ ratingValue: tenths(rating), bestRating: 5, worstRating: 1 });
  const data = {
    '@context': 'https://schema.org',
    ...thing,
    aggregateRating: { '@type': 'AggregateRating', ...scale(mean), reviewCount: count },
    review: shown.map(({ title, text, name, date, rating }) => ({
      '@type': 'Review',
      name: title,
      reviewBody: text,
      author: { '@type': 'Person', name },
      datePublished: date.toISOString(),
      reviewRating: { '@type': 'Rating', ...scale(rating) },
    })),
  };
  return <script type="application/ld+json">{embeddedJson(data)}</script>;
}
