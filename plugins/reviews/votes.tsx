import { field, type Html, Refusal, type Site, type User } from 'quoin';
import { settings } from './settings.js';
import { postsSeen } from './store.js';
import { type Review, reviews, THE_SITE, votes } from './tables.js';
import { t } from './translate.js';

const AGAIN = {
  helpful: t.later('You have already marked this review as helpful.'),
  reports: t.later('You have already reported this review.'),
};

/** Adds what readers can say of a review, and returns what renders its buttons. */
export function addVotes(site: Site): (review: Review) => Html {
  const [rows, cast] = [site.table(reviews), site.table(votes)];
  const access = { needs: 'nobody', input: { id: field.integer({ required: true }) } } as const;

  const count = (kind: keyof typeof AGAIN, id: number, sender: string, user?: User): Promise<Review> =>
    site.transaction(async () => {
      const review = await rows.get({ id, status: 'approved' });
      if (!review || (review.post_id !== THE_SITE && !(await postsSeen(site, [review.post_id], user))[0]))
        throw new Refusal(t('This review is no longer shown.'), 404);
      if (await cast.get({ review_id: id, kind, sender })) throw new Refusal(t(AGAIN[kind]), 409);
      await cast.add({ review_id: id, kind, sender });
      const patch = { [kind]: review[kind] + 1 };
      await rows.update(id, patch);
      return { ...review, ...patch };
    });

  const helpful = site.endpoint('reviews.helpful', {
    ...access,
    limit: { tries: 30, minutes: 10 },
    async run({ input, sender, user }) {
      const review = await count('helpful', input.id, sender, user);
      return { message: t('Thank you. Your vote is counted.'), count: review.helpful };
    },
  });

  const report = site.endpoint('reviews.report', {
    ...access,
    limit: { tries: 10, minutes: 10 },
    async run({ input, sender, user }) {
      const { reports, title, text } = await count('reports', input.id, sender, user);
      const link = site.url(site.adminLink('/screen/reviews', { status: 'reported' }));
      if (reports === 1) {
        const to = site.settingsOf(settings).mailTo;
        await site.mailOwners(() => ({
          to,
          subject: t('A review was reported: {title}', { title }),
          text: `${text}\n\n${link}`,
        }));
      }
      return { message: t('Thank you. A moderator will look at it.') };
    },
  });

  return ({ id, helpful: number }) => (
    <footer class="review-votes">
      {helpful.button([t('Helpful'), ' ', <span>{number || ''}</span>], { id }, { anchor: `review-${id}` })}
      {report.button(t('Report abuse'), { id }, { anchor: `review-${id}`, class: 'review-report' })}
      <span role="status" />
    </footer>
  );
}
