import { type AdminScreen, field, type Html, type Post, Refusal, type RowWhere, type Site } from 'quoin';
import { editReview } from './edit.js';
import { decimal } from './parts.js';
import { erase, postsSeen } from './store.js';
import { type Review, reviews, STATUSES, THE_SITE } from './tables.js';
import { t } from './translate.js';

const needs = 'moderate_comments';
const PER_PAGE = 20;
const PENDING = { status: 'pending' };
const REPORTED = { status: 'approved', reports: { gt: 0 } };
const ALL = { status: '', label: t.later('All'), where: { status: ['pending', 'approved'] } };
const TABS: readonly { status: string; label: string; where: RowWhere<typeof reviews> }[] = [
  ALL,
  { status: 'pending', label: t.later('Pending'), where: PENDING },
  { status: 'approved', label: t.later('Approved'), where: { status: 'approved' } },
  { status: 'reported', label: t.later('Reported'), where: REPORTED },
  { status: 'trash', label: t.later('Trash'), where: { status: 'trash' } },
];
const DONE = {
  pending: t.later('The review is waiting for approval.'),
  approved: t.later('The review is approved.'),
  trash: t.later('The review is in the trash.'),
};

export function addModeration(site: Site): void {
  const rows = site.table(reviews);
  const id = field.integer({ required: true });

  const move = site.endpoint('reviews.move', {
    needs,
    input: { id, status: field.choice(STATUSES, { required: true }), reports: field.integer({ min: 0 }) },
    async run({ input }): Promise<object> {
      const before = await rows.get(input.id);
      if (!before) throw new Refusal(t('There is no such review.'), 404);
      await rows.update(input.id, { status: input.status, reports: input.reports ?? undefined });
      const status = STATUSES.find((one) => one === before.status);
      return {
        message: t(DONE[input.status]),
        undo: move.linkWith({ id: input.id, status, reports: before.reports }),
      };
    },
  });

  const remove = site.endpoint('reviews.delete', {
    needs,
    input: { id },
    async run({ input }) {
      await erase(site, { id: input.id, status: 'trash' });
      return { message: t('The review is deleted.') };
    },
  });

  function row({ when, link }: AdminScreen, review: Review, post: Post | undefined): Html {
    const { id, status, reports } = review;
    const approve = (label: string): Html =>
      move.button(label, { id, status: 'approved', reports: 0 }, { class: 'link' });
    const hold = (label: string): Html => move.button(label, { id, status: 'pending' }, { class: 'link' });
    return (
      <tr id={`review-${id}`}>
        <th scope="row">
          <span>{review.name}</span> {status === 'pending' && <span class="badge">{t('Pending')}</span>}
          {reports > 0 && (
            <span class="badge bad">{t.plural(reports, '{count} report', '{count} reports')}</span>
          )}
          <small>{review.email}</small>
          <small>{review.kind}</small>
        </th>
        <td class="prose">
          <strong>{review.title}</strong> <span class="badge">{`★ ${decimal(site, review.rating)}`}</span>
          <p>{review.text}</p>
          <div class="actions">
            {status === 'pending' && approve(t('Approve'))}
            {status === 'approved' && [reports > 0 && approve(t('Dismiss reports')), hold(t('Unapprove'))]}
            {status === 'trash'
              ? [
                  hold(t('Restore')),
                  remove.button(
                    t('Delete for good'),
                    { id },
                    { class: 'danger', confirm: t('This cannot be undone.') },
                  ),
                ]
              : [
                  <a href={link({ edit: id })}>{t('Edit')}</a>,
                  move.button(t.context('verb', 'Trash'), { id, status: 'trash' }, { class: 'link danger' }),
                ]}
          </div>
        </td>
        <td>
          {review.post_id === THE_SITE
            ? t('The site')
            : post && <a href={post.link}>{post.title || t('Untitled')}</a>}
        </td>
        <td>{when(review.date)}</td>
      </tr>
    );
  }

  site.adminPage('reviews', {
    title: t.later('Reviews'),
    needs,
    menu: { icon: 'star', position: 51 },
    badge: () => rows.count({ or: [PENDING, REPORTED] }),
    async render(screen) {
      const { query, page, user, tabs, table, pager } = screen;
      if (query.has('edit')) return editReview(site, screen);
      const tab = TABS.find(({ status }) => status === query.get('status')) ?? ALL;
      const where = { ...tab.where, search: query.get('s') };
      const found = await rows.find({
        where,
        orderBy: { id: 'desc' },
        limit: PER_PAGE,
        offset: (page - 1) * PER_PAGE,
      });
      const posts = await postsSeen(
        site,
        found.map(({ post_id }) => post_id),
        user,
      );
      const counted = TABS.map(async (one) => ({ ...one, total: await rows.count(one.where) }));
      return [
        tabs(await Promise.all(counted), t('Search reviews')),
        table(
          [t('Reviewer'), t('Review'), t.context('what was reviewed', 'Of'), t('Date')],
          found.map((review) =>
            row(
              screen,
              review,
              posts.find((post) => post.id === review.post_id),
            ),
          ),
          where.search
            ? t('No review has that in it.')
            : t('There are no reviews here. Visitors write them wherever a post holds [reviews].'),
        ),
        pager(await rows.count(where), PER_PAGE),
      ];
    },
  });
}
