import { type AdminScreen, field, type Html, Refusal, type Site } from 'quoin';
import { keyOf, scoresIn, starFields, written } from './fields.js';
import { meanOf, saveScores, scoresOf } from './store.js';
import { reviews } from './tables.js';
import { t } from './translate.js';

/** A moderator's form for one review, with the criteria that it was written under. */
export async function editReview(site: Site, { query, link, form, heading }: AdminScreen): Promise<Html> {
  const id = Number(query.get('edit'));
  const review = Number.isSafeInteger(id) && (await site.table(reviews).get(id));
  if (!review) throw new Refusal(t('There is no such review.'), 404);
  const scores = (await scoresOf(site, [review]))(review);
  const criteria = scores.map(({ criterion }) => criterion);
  const { title, text, name, email, kind } = review;
  const given = scores.map((score, index) => [keyOf(score.criterion, index), score.stars]);
  heading(t('Edit review'));
  return form({
    fields: { ...written, kind: field.text({ label: t('Kind of reviewer') }), stars: starFields(criteria) },
    values: { title, text, name, email, kind, stars: Object.fromEntries(given) },
    async save({ stars, kind, email, ...rest }) {
      const changed = scoresIn(criteria, stars);
      await site
        .table(reviews)
        .update(id, { ...rest, kind: kind ?? '', email: email.toLowerCase(), rating: meanOf(changed) });
      await saveScores(site, id, changed);
      return { message: t('The review is saved.'), redirect: link({ edit: null }) };
    },
  });
}
