import { field, type Html, Refusal, type Site } from 'quoin';
import { keyOf, scoresIn, starFields, written } from './fields.js';
import { settings } from './settings.js';
import { addReview, postsSeen } from './store.js';
import { reviews, THE_SITE } from './tables.js';
import { t } from './translate.js';

/** Adds the form, and returns what renders it for a post's id. */
export function addForm(site: Site): (post: number) => Promise<Html> {
  const rows = site.table(reviews);
  const form = site.form('review', {
    needs: 'nobody',
    button: t.later('Send review'),
    thanks: t.later('Thank you. Your review will show here once it is approved.'),
    fields(_post: number) {
      const { criteria, kinds } = site.settingsOf(settings);
      const choices = Object.fromEntries(kinds.map((kind, index) => [keyOf(kind, index), kind]));
      const kind =
        kinds.length > 0
          ? field.choice(choices, { label: t('Which describes you best?') })
          : field.text({ hidden: true });
      return { stars: starFields(criteria), ...written, kind };
    },
    async submit({ stars, title, text, name, email: typed, kind }, { context: post_id, user, link, refuse }) {
      const { criteria, kinds, onePerPerson, moderate, mailTo } = site.settingsOf(settings);
      const [subject] = post_id === THE_SITE ? [site.settings] : await postsSeen(site, [post_id], user);
      if (!subject) throw new Refusal(t('This can no longer be reviewed.'), 410);
      const email = typed.toLowerCase();
      const hasReviewed = async (by: { email: string } | { user_id: number }): Promise<boolean> =>
        onePerPerson && (await rows.get({ post_id, status: { ne: 'trash' }, ...by })) !== undefined;
      if (user && (await hasReviewed({ user_id: user.id })))
        refuse('email', t('You have already reviewed this.'));
      // Anyone can type an address, so a refusal would tell them whose review is here.
      const isRepeat = await hasReviewed({ email });

      const scores = scoresIn(criteria, stars);
      const { id } = await addReview(
        site,
        {
          post_id,
          status: isRepeat ? 'trash' : moderate ? 'pending' : 'approved',
          title,
          text,
          name,
          email,
          user_id: user?.id,
          kind: kinds.find((one, index) => keyOf(one, index) === kind),
          date: site.now(),
        },
        scores,
      );
      if (isRepeat) return undefined;
      await site.mailOwners(() => ({
        to: mailTo,
        replyTo: typed,
        subject: t('New review of “{subject}”: {title}', { subject: subject.title, title }),
        text: [
          `${name} <${typed}>`,
          scores.map((score) => `${t.label(score.criterion)}: ${score.stars}/5`).join('\n'),
          text,
          site.url(site.adminLink('/screen/reviews', { status: moderate ? 'pending' : 'approved' })),
        ].join('\n\n'),
      }));
      // The newest review is on the first page, with no filter.
      return moderate ? undefined : { redirect: `${link.split('?')[0]}#review-${id}` };
    },
  });
  return (post) => form.render(post);
}
