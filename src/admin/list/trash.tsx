import { deletePost, restorePost } from '../../content/delete-post.js';
import { loadPost, savePost } from '../../content/save-post.js';
import { t } from '../../kernel/translate.js';
import { neededFor, titleOf, typeOf } from '../edit/subject.js';
import { screen } from '../frame/layout.js';
import { editPath, listPath } from '../frame/navigation.js';
import { redirect } from '../frame/notice.js';
import { confirmation } from '../frame/parts.js';
import { usesBox } from '../media/file-box.js';
import { type AdminRoute, adminLink, idParam, type Visit } from '../visit.js';
import { backLink } from './state.js';

async function confirmDeleting(visit: Visit): Promise<Response> {
  const { admin } = visit;
  const [type, post] = [typeOf(visit), await loadPost(admin, idParam(visit))];
  const isFile = type.name === 'attachment';
  const body = confirmation({
    question: t('Delete “{title}” for good?', { title: titleOf(post) }),
    warning: [
      <p>
        {isFile ? t('The file goes with it, in all its sizes.') : t('Its comments and revisions go with it.')}{' '}
        {t('This cannot be undone.')}
      </p>,
      isFile && (await usesBox(visit, post)),
    ],
    button: t('Delete for good'),
    cancel: backLink(visit, type.name),
  });
  return screen(visit, t('Delete for good'), body, { here: listPath(type) });
}

const needs = neededFor('delete');

export const trashRoutes: readonly AdminRoute[] = [
  {
    path: '/content/:type/:id/trash',
    needs,
    async post(visit) {
      const [{ admin, user }, type] = [visit, typeOf(visit)];
      const post = await savePost(admin, type, { id: idParam(visit), status: 'trash' }, { as: user });
      const undo = adminLink(admin, `${editPath(post)}/restore`, { back: backLink(visit, type.name) });
      return redirect(admin, backLink(visit, type.name), {
        text: t('“{title}” is in the trash.', { title: titleOf(post) }),
        undo,
      });
    },
  },
  {
    path: '/content/:type/:id/restore',
    needs,
    async post(visit) {
      const [{ admin, user }, type] = [visit, typeOf(visit)];
      const post = await restorePost(admin, type, idParam(visit), { as: user });
      return redirect(
        admin,
        backLink(visit, type.name),
        t('“{title}” was restored.', { title: titleOf(post) }),
      );
    },
  },
  {
    path: '/content/:type/:id/delete',
    needs,
    get: confirmDeleting,
    async post(visit) {
      const [{ admin, user }, type] = [visit, typeOf(visit)];
      await deletePost(admin, type, idParam(visit), { as: user });
      return redirect(admin, backLink(visit, type.name), type.labels.deleted);
    },
  },
];
