import type { Html } from '../../kernel/html.js';
import { renderSpot } from '../../kernel/spot.js';
import { t } from '../../kernel/translate.js';
import type { Query } from '../../query/model.js';
import { queryIds, queryPosts } from '../../query/run.js';
import { nameOf } from '../../schema/names.js';
import { commentCounts } from '../comments/comments.js';
import { mayEdit, titleOf } from '../edit/subject.js';
import { icon } from '../frame/built.js';
import { screen } from '../frame/layout.js';
import { editPath, iconOf, listPath, neededForComments } from '../frame/navigation.js';
import { redirect } from '../frame/notice.js';
import { count, Heading, PostButton, when } from '../frame/parts.js';
import { type AdminRoute, adminLink, idParam, type Visit } from '../visit.js';
import { type DashboardPanel, panelsFilter } from './panel.js';

function postPanel({ admin, user }: Visit, id: string, title: string, query: Query): DashboardPanel {
  async function render(): Promise<Html> {
    const { posts } = await queryPosts(admin, { ...query, limit: 6, as: user });
    return (
      posts.length > 0 && (
        <ul class="lines">
          {posts.map((post) => (
            <li>
              <span>
                <a href={mayEdit(admin, user, post) ? adminLink(admin, editPath(post)) : post.link}>
                  {titleOf(post)}
                </a>{' '}
                <small>{admin.schema.type(post.type).labels.singular}</small>
              </span>
              <small>{when(admin, post.localDate)}</small>
            </li>
          ))}
        </ul>
      )
    );
  }
  return { id, title, needs: 'read', render };
}

async function renderPanels({ admin, user }: Visit, usual: readonly DashboardPanel[]): Promise<Html> {
  const failed = <p class="error">{t('This panel could not be shown. The cause is in the site’s log.')}</p>;
  const shown: Html[] = [];
  for (const { id, title, needs, render } of await admin.hooks.apply(panelsFilter, usual, user)) {
    const content =
      user.can(needs) && (await renderSpot(admin.log, `The panel "${id}"`, () => render(user), failed));
    shown.push(
      content && (
        <section class="card stack">
          <h2>{t.label(title)}</h2>
          {content}
        </section>
      ),
    );
  }
  return <div class="panels">{shown}</div>;
}

async function attention(visit: Visit): Promise<Html> {
  const { admin, user } = visit;
  const pending = user.can(neededForComments(visit)) ? ((await commentCounts(visit)).get('pending') ?? 0) : 0;
  const failed = user.can('manage_options') ? await admin.jobs.failed() : [];
  return [
    pending > 0 && (
      <p class="notice warn">
        <a href={adminLink(admin, '/comments', { status: 'pending' })}>
          {t.plural(
            pending,
            'A comment is waiting for approval.',
            '{count} comments are waiting for approval.',
          )}
        </a>
      </p>
    ),
    failed.slice(0, 5).map(({ id, name, error, attempts }) => (
      <div class="notice bad">
        <span>
          {t.plural(
            attempts,
            'The job {name} failed once: {error}',
            'The job {name} failed {count} times: {error}',
            { name, error },
          )}
        </span>
        <PostButton action={adminLink(admin, `/jobs/${id}/retry`)}>{t('Try again')}</PostButton>
      </div>
    )),
  ];
}

async function dashboard(visit: Visit): Promise<Response> {
  const { admin, user } = visit;
  const own = admin.schema.typesWhere(
    ({ name, menu, capabilities }) => name !== 'attachment' && menu !== false && user.can(capabilities.edit),
  );
  const types = own.map(nameOf);
  const tiles: Html[] = [];
  for (const type of own) {
    const { total } = await queryIds(admin, { types: [type.name], limit: 0, as: user });
    tiles.push(
      <li class="card">
        <a href={adminLink(admin, listPath(type))}>
          {icon(iconOf(type))}
          <strong>{count(total)}</strong> {total === 1 ? type.labels.singular : type.labels.plural}
        </a>
        {user.can(type.capabilities.create) && (
          <a class="button" href={adminLink(admin, `/content/${type.name}/new`)}>
            {type.labels.add}
          </a>
        )}
      </li>,
    );
  }
  const panels = [
    postPanel(visit, 'drafts', t('Your drafts'), {
      types,
      status: 'draft',
      where: { author: user.id },
      orderBy: { modified: 'desc' },
    }),
    postPanel(visit, 'pending', t('Waiting for review'), {
      types,
      status: 'pending',
      orderBy: { date: 'asc' },
    }),
    postPanel(visit, 'scheduled', t('Scheduled'), { types, status: 'future', orderBy: { date: 'asc' } }),
    postPanel(visit, 'recent', t('Recently published'), { types, orderBy: { date: 'desc' } }),
  ];
  return screen(visit, t('Dashboard'), [
    <Heading title={t('Dashboard')} />,
    await attention(visit),
    tiles.length > 0 ? (
      <ul class="figures">{tiles}</ul>
    ) : (
      <div class="empty card">
        <p>{t('You are signed in as {name}.', { name: user.name })}</p>
        <a class="button" href={adminLink(admin, `/users/${user.id}`)}>
          {t('Edit your profile')}
        </a>
      </div>
    ),
    await renderPanels(visit, panels),
  ]);
}

export const dashboardRoutes: readonly AdminRoute[] = [
  { path: '/', needs: ['read'], get: dashboard },
  {
    path: '/jobs/:id/retry',
    needs: ['manage_options'],
    async post(visit: Visit) {
      await visit.admin.jobs.retry(idParam(visit));
      return redirect(visit.admin, adminLink(visit.admin, '/'), t('The job will run again in a moment.'));
    },
  },
];
