import { ConflictError, ValidationError } from '../../kernel/errors.js';
import { forReader } from '../../kernel/language.js';
import { formatLocalTime } from '../../kernel/time.js';
import { t } from '../../kernel/translate.js';
import type { Post } from '../../query/post.js';
import type { PostType } from '../../schema/post-type.js';
import { renderPreview } from '../../web/pages.js';
import { editPath } from '../frame/navigation.js';
import { redirect } from '../frame/notice.js';
import { when } from '../frame/parts.js';
import { type Admin, type AdminRoute, adminLink, type Visit } from '../visit.js';
import { dropAutosave, newFormPath, readAutosave, unsavedNotices, writeAutosave } from './autosave.js';
import { conflictOf } from './conflict.js';
import { type Editing, openEditing, trySaving } from './editing.js';
import { type EditState, editScreen } from './screen.js';
import { neededFor } from './subject.js';

const sentVersion = ({ form }: Editing): number | undefined =>
  Number(/^\d{1,9}$/.exec(form.node.at('version').value)?.[0]) || undefined;

async function show(visit: Visit): Promise<Response> {
  const { admin } = visit;
  const editing = await openEditing(visit);
  const { type, post, form } = editing;
  if (!post && type.name === 'attachment') return redirect(admin, adminLink(admin, '/media'));
  if (post?.status === 'trash') {
    return redirect(
      admin,
      adminLink(admin, `/content/${type.name}`, { status: 'trash' }),
      t('It is in the trash. Restore it to edit it.'),
    );
  }
  if (visit.params.id === 'new') {
    const parent = visit.query.get('parent');
    if (parent) form.load([['parent', parent]]);
    const banner = await unsavedNotices(visit, type);
    return editScreen({ ...visit, path: newFormPath(type) }, { ...editing, banner, isUnsaved: false });
  }
  const autosave = await readAutosave(visit);
  if (!autosave) return editScreen(visit, { ...editing, isUnsaved: false });
  form.load(autosave.entries);
  const banner = (
    <div class="notice warn" role="status">
      <span>
        {t.html('These are your unsaved changes from {date}.', { date: when(admin, autosave.date) })}
      </span>
      <button type="submit" class="link" form="discard">
        {t('Discard them')}
      </button>
    </div>
  );
  return editScreen(visit, { ...editing, version: sentVersion(editing), banner, isUnsaved: true });
}

async function submit(visit: Visit): Promise<Response> {
  const { admin } = visit;
  const editing = await openEditing(visit);
  const { type, post, form } = editing;
  const wantsSave = await form.receive();
  const part = await form.part();
  if (part) return part;

  const state: EditState = { ...editing, version: sentVersion(editing), isUnsaved: true };
  let conflict: Partial<EditState> = {};
  try {
    const saved = wantsSave && (await editing.save(state.version));
    if (saved) {
      await dropAutosave(visit);
      const removed = saved.lostMarkup ? ` ${t('Some HTML that you may not use was removed.')}` : '';
      return redirect(admin, adminLink(admin, editPath(saved.post)), {
        text: savedMessage(admin, type, post, saved.post) + removed,
        settled: visit.path,
      });
    }
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
    conflict = await conflictOf(visit, editing);
  }
  // With the files that were uploaded in it, and not as it was sent.
  await writeAutosave({ ...visit, entries: form.node.entries() });
  return editScreen(visit, { ...state, ...conflict });
}

function savedMessage({ settings }: Admin, { labels }: PostType, before: Post | null, post: Post): string {
  if (post.status === 'future')
    return t('{item} scheduled for {date}.', {
      item: labels.singular,
      date: formatLocalTime(post.localDate, forReader(settings), 'dateTime'),
    });
  if (post.status === before?.status) return labels.saved;
  return post.status === 'publish'
    ? labels.published
    : post.status === 'pending'
      ? t('{item} submitted for review.', { item: labels.singular })
      : labels.saved;
}

/** The post as the form has it, in the theme. */
async function preview(visit: Visit): Promise<Response> {
  const { admin, user } = visit;
  const editing = await openEditing(visit);
  editing.form.load(visit.entries);
  const html = await trySaving(visit, editing, (post) => renderPreview(admin, post, user));
  if (!html)
    throw new ValidationError('The form', [
      { path: '', message: t('There is no preview, since the form has faults.') },
      ...editing.form.issues,
    ]);
  // It is a page of the site, whose content may have scripts and frames of its own.
  const headers = new Headers([...admin.headers]);
  headers.set('content-type', 'text/html; charset=utf-8');
  headers.append('content-security-policy', "frame-ancestors 'none'");
  return new Response(html, { headers });
}

const needs = neededFor('edit');

export const editRoutes: readonly AdminRoute[] = [
  { path: '/content/:type/:id', needs, resumes: true, get: show, post: submit },
  { path: '/content/:type/:id/preview', needs, post: preview },
  {
    path: '/content/:type/:id/autosave',
    needs,
    post: (visit) => writeAutosave(visit).then(() => new Response(null, { status: 204 })),
  },
  {
    path: '/content/:type/:id/discard',
    needs,
    async post(visit) {
      await dropAutosave(visit);
      const settled = visit.path.replace(/\/discard$/, '');
      return redirect(visit.admin, adminLink(visit.admin, settled), {
        text: t('Your unsaved changes were discarded.'),
        settled,
      });
    },
  },
];
