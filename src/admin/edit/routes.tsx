import { snapshotOf } from '../../content/revisions.js';
import { loadPost, requireStored, savePost } from '../../content/save-post.js';
import type { StoredPost } from '../../content/write.js';
import { withoutKeeping } from '../../db/trial.js';
import { ConflictError, ValidationError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { formatLocalTime } from '../../kernel/time.js';
import type { Post } from '../../query/post.js';
import type { PostType } from '../../schema/post-type.js';
import { renderPreview } from '../../web/pages.js';
import { editPath } from '../frame/navigation.js';
import { redirect } from '../frame/notice.js';
import { when } from '../frame/parts.js';
import { differences } from '../revisions/differences.js';
import { type Admin, type AdminRoute, adminLink, type Visit } from '../visit.js';
import { dropAutosave, readAutosave, writeAutosave } from './autosave.js';
import { boxesOf, saveBoxes } from './boxes.js';
import { postForm } from './post-form.js';
import { type EditState, editScreen } from './screen.js';
import { neededFor, storedOf, typeOf } from './subject.js';

interface Editing extends Omit<EditState, 'isUnsaved'> {
  readonly stored: StoredPost | undefined;
  /** Saves what the form holds. Gives nothing if it has faults, which the form then knows. */
  save(ifVersion?: number): Promise<{ post: Post; lostMarkup: boolean } | undefined>;
}

async function openEditing(visit: Visit): Promise<Editing> {
  const { admin, user } = visit;
  const [type, stored] = [typeOf(visit), await storedOf(visit)];
  const post = stored ? await loadPost(admin, stored.row.id) : null;
  const { form, toPatch } = await postForm(visit, type, stored);
  const boxes = await boxesOf(visit, type, post, form);
  const save: Editing['save'] = (ifVersion) =>
    form.save(async (changes) => {
      const patch = toPatch(changes);
      const saved = await savePost(admin, type, patch, { as: user, ifVersion });
      await saveBoxes(visit, boxes, saved, form);
      const marks = (html = ''): number => html.match(/<[a-z!]|\s[\w-]+=/gi)?.length ?? 0;
      return {
        post: await loadPost(admin, saved.id),
        lostMarkup: !user.can('unfiltered_html') && marks(saved.content) < marks(patch.content),
      };
    });
  return { type, stored, post, form, boxes, version: post?.version, save };
}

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
      'It is in the trash. Restore it to edit it.',
    );
  }
  const autosave = await readAutosave(visit);
  if (!autosave) return editScreen(visit, { ...editing, isUnsaved: false });
  form.load(autosave.entries);
  const banner = (
    <div class="notice warn" role="status">
      <span>These are your unsaved changes from {when(admin, autosave.date)}.</span>
      <button type="submit" class="link" form="discard">
        Discard them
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
      const removed = saved.lostMarkup ? ' Some HTML that you may not use was removed.' : '';
      return redirect(
        admin,
        adminLink(admin, editPath(saved.post)),
        savedMessage(admin, type, post, saved.post) + removed,
      );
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
    return `${labels.singular} scheduled for ${formatLocalTime(post.localDate, settings, 'dateTime')}.`;
  if (post.status === before?.status) return labels.saved;
  return post.status === 'publish'
    ? labels.published
    : post.status === 'pending'
      ? `${labels.singular} submitted for review.`
      : labels.saved;
}

/** Shows what saving would replace. Only a user who has seen that gets the version that lets them. */
async function conflictOf(visit: Visit, editing: Editing): Promise<Partial<EditState>> {
  const { admin } = visit;
  const { type, form } = editing;
  form.issues.length = 0;
  const theirs = await storedOf(visit);
  const mine = await withoutKeeping(
    (trial) => admin.write(trial),
    async () => {
      const saved = await editing.save();
      return saved && requireStored(admin.db, type, saved.post.id);
    },
  );
  if (!mine || !theirs) return {};
  const settings = ({ row }: StoredPost): Record<string, string> => ({
    Status: row.status,
    Slug: row.slug,
    Date: row.date_fixed ? row.date : '',
  });
  const banner: Html = (
    <section class="card conflict stack" aria-labelledby="conflict">
      <h2 id="conflict">Someone else saved this while you were editing</h2>
      <p>
        Nothing of yours is saved yet, and it is all in the form below. Take over what you want to keep of
        theirs, or save yours in its place.
      </p>
      {
        await differences(
          admin,
          type,
          [snapshotOf(theirs), snapshotOf(mine)],
          ['Theirs, saved', 'Yours'],
          [settings(theirs), settings(mine)],
        )
      }
      <div class="buttons">
        <button type="submit" class="primary" name="intent" value={form.node.at('intent').value}>
          Save mine over theirs
        </button>
        <button type="submit" form="discard">
          Discard mine
        </button>
      </div>
    </section>
  );
  return { banner, version: theirs.row.version, status: 409 };
}

/** The post as the form has it, in the theme. It is saved for that, and the save is undone. */
async function preview(visit: Visit): Promise<Response> {
  const { admin, user } = visit;
  const editing = await openEditing(visit);
  editing.form.load(visit.entries);
  const html = await withoutKeeping(
    (trial) => admin.write(trial),
    async () => {
      const saved = await editing.save();
      return saved && renderPreview(admin, saved.post, user);
    },
  );
  if (!html) throw new ValidationError('There is no preview, since the form', editing.form.issues);
  // It is a page of the site, whose content may have scripts and frames of its own.
  return new Response(html, {
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': "frame-ancestors 'none'",
    },
  });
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
      return redirect(
        visit.admin,
        adminLink(visit.admin, visit.path.replace(/\/discard$/, '')),
        'Your unsaved changes were discarded.',
      );
    },
  },
];
