import { restoreRevision } from '../../content/restore-revision.js';
import { readRevision, revisionsOf, type Snapshot } from '../../content/revisions.js';
import { loadPost } from '../../content/save-post.js';
import { byId, distinct } from '../../kernel/collections.js';
import { t } from '../../kernel/translate.js';
import { usersById } from '../../users/users.js';
import { dropAutosave } from '../edit/autosave.js';
import { neededFor, titleOf, typeOf } from '../edit/subject.js';
import { screen } from '../frame/layout.js';
import { editPath } from '../frame/navigation.js';
import { redirect } from '../frame/notice.js';
import { changedLink, Heading, PostButton, when } from '../frame/parts.js';
import { type AdminRoute, adminLink, idParam, type Visit } from '../visit.js';
import { differences } from './differences.js';

const NOTHING: Snapshot = { title: '', content: '', excerpt: '', fields: '{}', image_id: null, termIds: [] };

async function show(visit: Visit): Promise<Response> {
  const { admin, query, path } = visit;
  const [type, post] = [typeOf(visit), await loadPost(admin, idParam(visit))];
  const revisions = await revisionsOf(admin.db, post.id);
  const users = byId(await usersById(admin, distinct(revisions.map(({ userId }) => userId))));
  const place = Math.max(
    revisions.findIndex(({ id }) => String(id) === query.get('revision')),
    0,
  );
  const [chosen, earlier] = revisions.slice(place);
  const read = async (id = 0): Promise<Snapshot> => (await readRevision(admin.db, post.id, id)) ?? NOTHING;

  const body = (
    <>
      <Heading title={t('Revisions of “{title}”', { title: titleOf(post) })}>
        <a class="button" href={adminLink(admin, editPath(post))}>
          {t('Back to editing')}
        </a>
        {chosen && place > 0 && (
          <PostButton class="primary" action={adminLink(admin, `${path}/${chosen.id}`)}>
            {t('Restore this revision')}
          </PostButton>
        )}
      </Heading>
      {chosen ? (
        <div class="columns">
          <div class="card">
            {
              await differences(
                admin,
                type,
                [await read(earlier?.id), await read(chosen.id)],
                [t('Before'), t.html('Saved {date}', { date: when(admin, chosen.date) })],
              )
            }
          </div>
          <nav class="card choices" aria-label={t('Revisions')}>
            {revisions.map(({ id, date, userId }, index) => (
              <a
                href={changedLink(visit, { revision: id })}
                aria-current={index === place ? 'page' : undefined}
              >
                {when(admin, date)}
                <small>
                  {[users.get(userId ?? 0)?.name, index === 0 && t('current')].filter(Boolean).join(', ')}
                </small>
              </a>
            ))}
          </nav>
        </div>
      ) : (
        <div class="empty card">{t('Each save from now on is kept here.')}</div>
      )}
    </>
  );
  return screen(visit, t('Revisions'), body);
}

async function restore(visit: Visit): Promise<Response> {
  const { admin, user } = visit;
  const [latest] = await revisionsOf(admin.db, idParam(visit));
  const post = await restoreRevision(admin, typeOf(visit), idParam(visit), idParam(visit, 'revision'), {
    as: user,
  });
  await dropAutosave(visit);
  const undo = latest && adminLink(admin, `${editPath(post)}/revisions/${latest.id}`);
  return redirect(admin, adminLink(admin, editPath(post)), { text: t('The revision was restored.'), undo });
}

export const revisionRoutes: readonly AdminRoute[] = [
  { path: '/content/:type/:id/revisions', needs: neededFor('edit'), get: show },
  { path: '/content/:type/:id/revisions/:revision', needs: neededFor('edit'), post: restore },
];
