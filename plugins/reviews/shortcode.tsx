import { field, type Html, type ShortcodeRenderer, type Site } from 'quoin';
import { addForm } from './form.js';
import { linkedData, reviewItem, summary } from './parts.js';
import { settings } from './settings.js';
import { averagesOf, postsSeen, scoresOf, talliesOf } from './store.js';
import { reviews, THE_SITE } from './tables.js';
import { t } from './translate.js';
import { addVotes } from './votes.js';

const PARTS = ['summary', 'list', 'form'] as const;
const attributes = {
  of: field.choice(
    { post: t.later('A post'), site: t.later('The site') },
    { label: t.later('Reviews of'), default: 'post' },
  ),
  post: field.integer({
    label: t.later('The post’s id'),
    description: t.later('Without one, it is the post that this stands in.'),
  }),
  show: field.choice(
    { summary: t.later('Summary'), list: t.later('List'), form: t.later('Form') },
    { label: t.later('Show'), many: true, default: PARTS },
  ),
  perPage: field.integer({ label: t.later('Reviews on a page'), min: 1, max: 100, default: 10 }),
  schema: field.text({
    label: t.later('Type in schema.org'),
    description: t.later('Such as Product, Book or LocalBusiness.'),
  }),
};

const sumOf = (numbers: readonly number[]): number => numbers.reduce((sum, one) => sum + one, 0);

export function addShortcode(site: Site): void {
  const [form, buttons] = [addForm(site), addVotes(site)];

  const render: ShortcodeRenderer<typeof attributes> = async (given, context) => {
    const { of, post: named, show, perPage, schema } = given;
    const isOther = of === 'post' && named !== null && named !== context.post?.id;
    const [post] = of === 'site' ? [] : isOther ? await postsSeen(site, [named]) : [context.post];
    if (isOther && (!post || post.password)) return null;
    site.use('reviews');

    // Each list has parameters of its own, since a page may hold several.
    const [post_id, id] = [post?.id ?? THE_SITE, `reviews-${post?.id ?? 'site'}`];
    const { query, link } = site.request();
    const tallies = await talliesOf(site, post_id);
    const kind =
      (show.includes('list') && tallies.find((one) => one.kind === query.get(`${id}-kind`))?.kind) || '';
    const linkTo = (toKind: string, toPage: number): string =>
      `${link({ [`${id}-kind`]: toKind, [`${id}-page`]: toPage > 1 ? toPage : null })}#${id}`;
    const among = (wanted: string): { count: number; mean: number } => {
      const some = tallies.filter((one) => !wanted || one.kind === wanted);
      const count = sumOf(some.map((one) => one.count));
      return { count, mean: sumOf(some.map((one) => one.sum)) / count };
    };
    const [all, { count, mean }] = [among(''), among(kind)];
    const pages = Math.ceil(count / perPage);
    const page = Math.max(1, Math.min(Number.parseInt(query.get(`${id}-page`) ?? '', 10) || 1, pages));

    const where = { post_id, status: 'approved', kind: kind || undefined };
    const shown = show.includes('list')
      ? await site
          .table(reviews)
          .find({ where, orderBy: { id: 'desc' }, limit: perPage, offset: (page - 1) * perPage })
      : [];
    const scores = await scoresOf(site, shown);
    const averages = show.includes('summary') ? await averagesOf(site, post_id, kind) : [];
    const current = site
      .settingsOf(settings)
      .criteria.flatMap((name) => averages.filter((one) => one.criterion === name));

    const filter = (value: string, label: string): Html => (
      <a href={linkTo(value, 1)} rel="nofollow" aria-current={value === kind ? 'true' : undefined}>
        {label} <span>{among(value).count}</span>
      </a>
    );
    const thing = {
      '@type': schema ?? (post ? 'Product' : 'Organization'),
      name: (post ?? site.settings).title,
      url: site.url(post?.link ?? site.link('/')),
    };
    return (
      <div class="reviews" id={show.includes('list') ? id : undefined}>
        {show.includes('list') && <h2>{post ? t('Reviews') : t('What people say')}</h2>}
        {count > 0 && show.includes('summary') && summary(site, count, mean, current)}
        {count === 0 && show.some((part) => part !== 'form') && <p>{t('There are no reviews yet.')}</p>}
        {shown.length > 0 && tallies.length > 1 && (
          <p class="reviews-kinds">
            {filter('', t('All'))}
            {tallies.map((one) => one.kind && filter(one.kind, one.kind))}
          </p>
        )}
        {shown.map((review) => reviewItem(site, review, scores(review), buttons(review)))}
        {shown.length > 0 && pages > 1 && (
          <p class="reviews-pages">
            {page > 1 && <a href={linkTo(kind, page - 1)}>{t('Newer reviews')}</a>}
            <span>{t('Page {page} of {pages}', { page, pages })}</span>
            {page < pages && <a href={linkTo(kind, page + 1)}>{t('Older reviews')}</a>}
          </p>
        )}
        {shown.length > 0 && linkedData(thing, all.count, all.mean, shown)}
        {show.includes('form') && [<h2>{t('Write a review')}</h2>, await form(post_id)]}
      </div>
    );
  };
  site.shortcode('reviews', attributes, render, {
    label: t.later('Reviews'),
    description: t.later('Averages, reviews and a form to write one.'),
  });
}
