import { attachment } from '../../content/built-in.js';
import { MAX_UPLOAD_BYTES, UploadError } from '../../content/media/add.js';
import { loadPost } from '../../content/save-post.js';
import { field } from '../../fields/catalogue.js';
import { thumbnail } from '../../fields/form/picker.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { mediaOf } from '../../query/media.js';
import type { Post } from '../../query/post.js';
import { queryPosts } from '../../query/run.js';
import { mayEdit, neededForEditor, titleOf } from '../edit/subject.js';
import { FORM, Form } from '../form/form.js';
import { filesMatching } from '../form/look-up.js';
import { storeUpload } from '../form/upload.js';
import { icon } from '../frame/built.js';
import { htmlResponse, screen } from '../frame/layout.js';
import { editPath } from '../frame/navigation.js';
import { redirect } from '../frame/notice.js';
import { Heading, listTools, pager } from '../frame/parts.js';
import { type AdminRoute, adminLink, pageNumber, type Visit } from '../visit.js';

const PER_PAGE = 48;

function tile({ admin, user }: Visit, post: Post): Html {
  const media = mediaOf(post);
  return (
    <li id={`post-${post.id}`}>
      <a href={mayEdit(admin, user, post) ? adminLink(admin, editPath(post)) : media?.url}>
        {media && thumbnail(media)}
        <span class="item-label">{titleOf(post)}</span>
      </a>
    </li>
  );
}

async function library(visit: Visit, faults: readonly string[] = []): Promise<Response> {
  const { admin, user, query } = visit;
  const [search, page] = [query.get('s')?.trim() ?? '', pageNumber(visit)];
  const where = await filesMatching(visit, search);
  const { posts, total } = await queryPosts(admin, {
    types: [attachment.name],
    where,
    status: 'any',
    page,
    limit: PER_PAGE,
    as: user,
  });
  const body = (
    <>
      <Heading title={t('Media')} />
      <form {...FORM} class="drop" action={adminLink(admin, '/media')} data-library={MAX_UPLOAD_BYTES}>
        {icon('upload')}
        <p>
          <span class="with-script">{t('Drop files anywhere on this page.')} </span>
          {t('Each may be up to {most} MB.', { most: MAX_UPLOAD_BYTES / 2 ** 20 })}
        </p>
        <label class="button upload">
          {t('Choose files')}
          <input type="file" name="files" multiple />
        </label>
        <button type="submit" class="without-script primary">
          {t('Upload')}
        </button>
      </form>
      <ul class="uploads plain" aria-live="polite">
        {faults.map((fault) => (
          <li class="notice bad">{fault}</li>
        ))}
      </ul>
      {listTools(visit, [], t('Search media'))}
      <ul class="tiles">{posts.map((post) => tile(visit, post))}</ul>
      {posts.length === 0 && (
        <div class="empty card">
          {search
            ? t('No file has that in its name or its texts.')
            : t('There are no files yet. Add some above.')}
        </div>
      )}
      {pager(visit, page, total, PER_PAGE)}
    </>
  );
  return screen(visit, t('Media'), body, { status: faults.length > 0 ? 422 : 200 });
}

/** A file that is refused does not stop the others. */
async function upload(visit: Visit): Promise<Response> {
  const { admin, request } = visit;
  const [added, faults]: [Post[], string[]] = [[], []];
  for (const file of visit.files) {
    try {
      added.push(await loadPost(admin, (await storeUpload(visit, file)).id));
    } catch (error) {
      if (!(error instanceof UploadError)) throw error;
      faults.push(error.message);
    }
  }
  if (visit.files.length === 0) faults.push(t('Choose a file first.'));
  if (request.headers.has('x-quoin-script')) {
    return faults.length > 0
      ? new Response(faults.join(' '), { status: 422 })
      : htmlResponse(added.map((post) => tile(visit, post)));
  }
  const text = t.plural(added.length, 'The file was added.', '{count} files were added.');
  return faults.length > 0 ? library(visit, faults) : redirect(admin, adminLink(admin, '/media'), text);
}

/** The content of the dialog in which the editor's images are chosen. */
async function chooser(visit: Visit): Promise<Response> {
  const form = new Form(visit, { images: field.gallery({ label: t('Images') }) });
  await form.receive();
  const dialog = async (): Promise<Html> => (
    <form {...FORM} class="stack" action={adminLink(visit.admin, visit.path)}>
      <h2 id="chooser-title">{t('Add images')}</h2>
      {await form.rows()}
      <div class="buttons">
        <button type="button" class="primary" data-close="insert">
          {t('Insert')}
        </button>
        <button type="button" data-close="">
          {t('Cancel')}
        </button>
      </div>
    </form>
  );
  return (await form.part()) ?? htmlResponse(await dialog());
}

export const mediaRoutes: readonly AdminRoute[] = [
  { path: '/media', needs: ['upload_files'], get: (visit: Visit) => library(visit), post: upload },
  {
    path: '/media/choose',
    needs: neededForEditor,
    get: chooser,
    post: chooser,
  },
];
